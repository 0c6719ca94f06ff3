//! What was done on the bench, as the commands of a test.

use scenarist_catalog::{
    Comparison, Register, Role, Wire,
    script::{Place, Probe, TestCommand},
};

use super::Bench;
use crate::{Action, FULL_SCALE, Terminal, world::World};

/// A test's expectations are safe from a tick, and from another scan rate, if the output has been
/// as it is for this long.
pub const STEADY_MS: u64 = 150;

struct Script {
    commands: Vec<TestCommand>,
    /// Each output as it was last expected.
    expected: Vec<(Place, Option<i16>)>,
    milliseconds: u64,
}

impl Bench {
    /// From the start of the history to the present. Before each thing that was done, and at the end,
    /// it expects those outputs that have changed.
    pub fn script(&self) -> Vec<TestCommand> {
        let first = self.history.copy_before(0);
        let mut world = first.world.clone();
        let mut script = Script::starting(&world);
        let settings = self.changed_settings(0).into_iter();
        script.commands.splice(
            ..0,
            settings.map(|it| TestCommand::Set(Place { register: it.register, unit: None }, it.value)),
        );
        let actions = self.history.actions[first.actions_done..self.present.actions_done]
            .iter()
            .zip(first.actions_done..);
        for (&(time, action), done) in actions {
            let copy = self.history.copy_before(time);
            if copy.actions_done == done && copy.world.time() > world.time() {
                world.clone_from(&copy.world);
            }
            world.run_to(time, &mut { u64::MAX }, &mut None);
            script.catch_up(&world);
            script.commands.extend(command(action, &world));
            world.apply(action, &mut None);
        }
        script.catch_up(&self.present.world);
        script.commands
    }
}

fn place(world: &World, module: usize, register: Register) -> Place {
    Place { register, unit: (module > 0).then(|| world.network.machines[module].unit()) }
}

fn command(action: Action, world: &World) -> Option<TestCommand> {
    let set = |Terminal { module, input }, role, value| {
        let register = world.network.machines.get(module)?.model_ref().registers.nth(role, input)?;
        Some(TestCommand::Set(place(world, module, register), value))
    };
    match action {
        Action::Close(terminal, is_closed) => {
            let reads_zero = world.network.machines.get(terminal.module)?.behaviour.pressed_reads_zero;
            set(terminal, Role::Contact, (is_closed != reads_zero).into())
        }
        Action::Level(terminal, level) => set(terminal, Role::Adc, level),
        Action::Force(place, value) => Some(TestCommand::Set(place, value)),
        Action::SetClock(calendar) => calendar.date_time().map(TestCommand::Clock),
        Action::PowerCut { has_battery } => Some(TestCommand::Outage { has_battery }),
        Action::Step(steps) => Some(TestCommand::Step(steps)),
        Action::Release(register) => Some(TestCommand::Release(register)),
    }
}

impl Script {
    fn starting(world: &World) -> Self {
        let mut commands = Vec::from_iter(world.main().calendar().date_time().map(TestCommand::Clock));
        let mut expected = Vec::new();
        for (module, machine) in world.network.machines.iter().enumerate() {
            for input in (0..machine.count(Role::Contact)).filter(|&input| !world.is_wired(module, input)) {
                let terminal = Terminal { module, input };
                commands.extend(match machine.input_level(input) {
                    FULL_SCALE => None,
                    0 => command(Action::Close(terminal, true), world),
                    level => command(Action::Level(terminal, level), world),
                });
            }
            let outputs =
                machine.model_ref().registers.with_role(Role::Level).iter().map(|&(level, _)| level);
            let outputs = Some(outputs.collect::<Vec<_>>()).filter(|levels| !levels.is_empty());
            let outputs = outputs.unwrap_or_else(|| Wire::Output.registers(machine.model_ref()));
            expected.extend(
                outputs.into_iter().map(|output| (place(world, module, output), machine.read(output).ok())),
            );
        }
        Self { commands, expected, milliseconds: world.time() / world.main().rate() }
    }

    fn catch_up(&mut self, world: &World) {
        let (now, rate) = (world.time(), world.main().rate());
        let milliseconds = now / rate - std::mem::replace(&mut self.milliseconds, now / rate);
        self.commands.extend((milliseconds > 0).then_some(TestCommand::Wait { milliseconds }));
        for (place, expected) in &mut self.expected {
            let module = world.machine_at(place.unit);
            let machine = &world.network.machines[module];
            let output = Wire::Output.index_of(machine.model_ref(), place.register);
            let changed = output.and_then(|output| world.network.last_change(module, output));
            let value = machine.read(place.register).ok();
            let is_steady = changed.is_none_or(|(since, _)| now.saturating_sub(since) >= STEADY_MS * rate);
            if let Some(value) = value.filter(|_| is_steady && value != *expected) {
                self.commands.push(TestCommand::Expect(
                    Probe::Register(*place),
                    Comparison::Equal,
                    Probe::Constant(value),
                ));
                *expected = Some(value);
            }
        }
    }
}
