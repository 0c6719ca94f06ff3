//! What was done on the bench, as the commands of a test.

use scenarist_catalog::{
    Comparison, Role, Wire,
    script::{Place, Probe, TestCommand},
};

use super::{Bench, outputs::Outputs};
use crate::{Action, FULL_SCALE, Terminal, watch::Watch, world::World};

/// A test's expectations are safe from a tick, and from another scan rate, this far from a change of the output.
pub const STEADY_MS: u64 = 150;
/// The outputs are looked at this often round a change.
const LOOK_MS: u64 = 10;

impl Bench {
    /// From the start of the history to the present. It expects each change of an output: the old value shortly before
    /// it, and the new one shortly after.
    pub fn script(&self) -> Vec<TestCommand> {
        let first = self.history.copy_before(0);
        let (mut world, rate) = (first.world.clone(), first.world.rate());
        let mut commands = Vec::new();
        for module in 0..self.own_machines().len() {
            let settings = self.changed_settings(module).into_iter();
            commands.extend(settings.map(|it| TestCommand::Set(world.place(module, it.register), it.value)));
        }
        commands.extend(starting_commands(&world));

        let (mut outputs, mut done) = (Outputs::of(&world, watched_outputs(&world)), Vec::new());
        for &(time, action) in &self.history.actions[first.actions_done..self.present.actions_done] {
            done.extend(presses_until(time, &world));
            follow(&mut world, time, &mut outputs);
            done.extend(command(action, &world).map(|command| (time / rate, command)));
            world.apply(action, &mut Watch::default());
        }
        done.extend(presses_until(self.time(), &world));
        follow(&mut world, self.time(), &mut outputs);

        let expect = |(time, place, value)| {
            (time, TestCommand::Expect(Probe::Register(place), Comparison::Equal, Probe::Constant(value)))
        };
        // The sort is stable, so what is expected comes before what is done in the same millisecond.
        let mut timed: Vec<_> = outputs.expectations(STEADY_MS).into_iter().map(expect).chain(done).collect();
        timed.sort_by_key(|&(time, _)| time);
        let mut now = first.world.time() / rate;
        for (time, command) in
            timed.into_iter().map(|(time, it)| (time, Some(it))).chain([(self.time() / rate, None)])
        {
            commands.extend((time > now).then(|| TestCommand::Wait { milliseconds: time - now }));
            commands.extend(command);
            now = time;
        }
        commands
    }
}

/// What the presses that are under way will do up to a time, each at its millisecond.
fn presses_until(time: u64, world: &World) -> Vec<(u64, TestCommand)> {
    let mut commands = Vec::new();
    for (module, (machine, surroundings)) in
        world.network.machines.iter().zip(&world.surroundings).enumerate()
    {
        for change in surroundings.presses.until(machine.time_of(time, world.rate())) {
            let close = Action::Close(Terminal { module, input: change.input }, change.is_closed);
            commands.extend(command(close, world).map(|command| (change.time / machine.rate(), command)));
        }
    }
    commands
}

/// Runs on in ever longer strides, and takes one again in short steps if an output has changed in it.
fn follow(world: &mut World, end: u64, outputs: &mut Outputs) {
    let shortest = LOOK_MS * world.rate();
    let mut stride = shortest;
    while world.time() < end {
        let mut later = world.clone();
        later.run_to(end.min(world.time().saturating_add(stride)), &mut { u64::MAX }, &mut Watch::default());
        if !outputs.have_changed(&later) {
            stride = stride.saturating_mul(2);
        } else if stride > shortest {
            stride = shortest;
            continue;
        }
        *world = later;
        outputs.look(world);
    }
}

/// Each relay, and each dimmer channel's coil and level, with the number of its output.
fn watched_outputs(world: &World) -> Vec<(usize, usize, Place)> {
    let mut watched = Vec::new();
    for (module, machine) in world.network.machines.iter().enumerate() {
        let model = machine.model_ref();
        let levels = model.registers.with_role(Role::Level).iter().map(|&(level, _)| level);
        for (output, register) in
            Wire::Output.registers(model).into_iter().enumerate().chain(levels.enumerate())
        {
            let output = (module, output, world.place(module, register));
            watched.extend((!watched.contains(&output)).then_some(output));
        }
    }
    watched
}

fn command(action: Action, world: &World) -> Option<TestCommand> {
    let set = |Terminal { module, input }, role, value| {
        let register = world.network.machines.get(module)?.model_ref().registers.nth(role, input)?;
        Some(TestCommand::Set(world.place(module, register), value))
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
        Action::Step(steps) | Action::StepAt { steps, .. } => Some(TestCommand::Step(steps)),
        Action::Release(register) | Action::ReleaseAt(Place { register, unit: None }) => {
            Some(TestCommand::Release(register))
        }
        Action::ReleaseAt(place) => Some(TestCommand::ReleaseAt(place)),
        Action::Plug { module, is_plugged } => {
            Some(TestCommand::Plug { unit: world.network.unit_of(module)?, is_plugged })
        }
        Action::Power { module, is_on } => {
            Some(TestCommand::Power { unit: world.network.unit_of(module)?, is_on })
        }
        // Its changes are written as they come, since a later action may cut it short.
        Action::Press { .. } | Action::PressAt { .. } => None,
    }
}

/// The clock, and whatever was on the inputs at power-on.
fn starting_commands(world: &World) -> Vec<TestCommand> {
    let mut commands = Vec::from_iter(world.main().calendar().date_time().map(TestCommand::Clock));
    for (module, machine) in world.network.machines.iter().enumerate() {
        for input in (0..machine.count(Role::Contact)).filter(|&input| !world.is_wired(module, input)) {
            let terminal = Terminal { module, input };
            commands.extend(match machine.input_level(input) {
                FULL_SCALE => None,
                0 => command(Action::Close(terminal, true), world),
                level => command(Action::Level(terminal, level), world),
            });
        }
    }
    commands
}
