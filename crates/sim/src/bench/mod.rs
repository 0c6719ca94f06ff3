//! A simulated bus with a person at its panels, who can stop it, go back and try again.

mod building;
mod history;
mod motion;
mod outputs;
mod script;
mod sensors;

use std::{collections::BTreeMap, ops::Range};

use history::{History, Moment};
use motion::Motion;
pub use motion::{Goal, Speed};
use scenarist_catalog::{
    BlindDrive, PressTimes, Program, Register, Role, Runs, Thing,
    behaviour::Sampling,
    script::{Invariant, Member, Peer},
};
pub use script::STEADY_MS;

use crate::{
    Action, BlindPosition, Calendar, Cause, Fault, Machine, Mark, Network, Press, Recording, Stop, Stops,
    TestRun, ThingState, blinds::Blinds, network::uses_bus, world::World,
};

/// A pass with loops in it is kept shorter than this, or warned of.
const SHORTEST_PRESS_MS: u64 = 80;

pub struct Bench {
    /// In a building, that of the focused member.
    setup: Setup,
    members: Vec<Member>,
    focused: usize,
    present: Moment,
    history: History,
    motion: Motion,
    recording: Recording,
    /// The time up to which the waveforms are known.
    recorded: u64,
    /// Those of module 0.
    pub stops: Stops,
    other_stops: BTreeMap<usize, Stops>,
    /// A project's own.
    invariants: Vec<Invariant>,
    /// The inputs whose ADC the person needed, and so switched on.
    measured: Vec<Terminal>,
    /// The level at which each declared sensor starts, by its module and its input.
    sensors: BTreeMap<usize, BTreeMap<usize, i16>>,
    /// The blinds whose positions are estimated, by their module.
    blinds: BTreeMap<usize, Vec<BlindDrive>>,
    /// The focused module's slots that wait for the inputs at power-on, which stepping passes over.
    wait: Range<usize>,
}

/// What is on the bench at power-on.
#[derive(Clone, PartialEq)]
pub struct Setup {
    pub program: Program,
    pub settings: BTreeMap<Register, i16>,
    pub peers: Vec<Peer>,
    pub peer_programs: Vec<(u8, Program)>,
    pub things: Vec<Thing>,
    /// Slots a millisecond, if not the model's own.
    pub rate: Option<u64>,
}

/// An input of one of the bench's modules. Module 0 runs the program, and its peers follow. In a building,
/// the modules are its members.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terminal {
    pub module: usize,
    pub input: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BenchState {
    Running,
    Paused {
        next_slot: usize,
    },
    Faulted(Fault),
    /// The program has switched scenarios off.
    Disabled,
}

/// A setting that the bench changed from the factory's, and that a real module needs too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChangedSetting {
    pub role: Role,
    pub register: Register,
    pub value: i16,
}

impl Setup {
    pub fn new(program: Program, peers: Vec<Peer>) -> Self {
        let (settings, peer_programs, things) = Default::default();
        Self { program, settings, peers, peer_programs, things, rate: None }
    }

    fn needs_bus(&self) -> bool {
        !self.peers.is_empty() || uses_bus(&self.program)
    }

    fn wait(&self) -> Range<usize> {
        self.program.wait().map_or(0..0, |(_, slots)| slots)
    }

    pub fn power_on(&self, calendar: Calendar) -> World {
        World::new(self.network(calendar), &self.things)
    }

    fn network(&self, calendar: Calendar) -> Network {
        let main = Machine::new(&self.program).with_settings(&self.settings);
        let rate = self.rate.unwrap_or(main.rate());
        let mut network = Network::with_programs(main.at_rate(rate), &self.peers, &self.peer_programs);
        network.machines.iter_mut().for_each(|machine| machine.set_calendar(calendar));
        if let Some(master) = self.program.model.registers.first(Role::BusMaster).filter(|_| self.needs_bus())
        {
            network.machines[0].preset(master, 1);
        }
        network
    }
}

impl Bench {
    pub fn new(program: Program, peers: Vec<Peer>, calendar: Calendar) -> Self {
        Self::with_setup(Setup::new(program, peers), calendar)
    }

    pub fn with_setup(setup: Setup, calendar: Calendar) -> Self {
        let present = Moment { world: setup.power_on(calendar), actions_done: 0 };
        let (history, (motion, recording, stops, measured, sensors, blinds)) =
            (History::new(&present), Default::default());
        let wait = setup.wait();
        Self {
            setup,
            members: Vec::new(),
            focused: 0,
            present,
            history,
            motion,
            recording,
            recorded: 0,
            stops,
            other_stops: BTreeMap::new(),
            invariants: Vec::new(),
            measured,
            sensors,
            blinds,
            wait,
        }
    }

    /// The focused one.
    pub fn machine(&self) -> &Machine {
        &self.machines()[self.focused]
    }

    pub fn machines(&self) -> &[Machine] {
        &self.present.world.network.machines
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn program(&self) -> &Program {
        &self.setup.program
    }

    pub fn things(&self) -> Vec<ThingState> {
        self.things_of(self.focused)
    }

    pub fn things_of(&self, module: usize) -> Vec<ThingState> {
        self.present.world.things_of(module)
    }

    /// A fault of the program, or of any member, with its module. Nothing runs after it.
    pub fn fault(&self) -> Option<(usize, Fault)> {
        self.own_machines().iter().enumerate().find_map(|(module, it)| Some((module, it.fault()?)))
    }

    /// All but a program's peers.
    fn own_machines(&self) -> &[Machine] {
        &self.machines()[..self.members.len().clamp(1, self.machines().len())]
    }

    /// The time of day that a fresh start goes on from: that of a module that has not lost it, if there is one.
    fn calendar(&self) -> Calendar {
        let steady = self.own_machines().iter().find(|it| it.is_powered() && it.restarts() == 0);
        steady.unwrap_or(&self.machines()[0]).calendar()
    }

    pub fn state(&self) -> BenchState {
        match self.fault() {
            Some((_, fault)) => BenchState::Faulted(fault),
            None if !self.machine().scenarios_enabled() => BenchState::Disabled,
            None if self.is_running() => BenchState::Running,
            None => BenchState::Paused { next_slot: self.machine().next_slot() },
        }
    }

    /// Why it last stopped by itself, until it moves again.
    pub fn stop(&self) -> Option<Stop> {
        self.motion.stop
    }

    /// The module that the stop is of. `None` for a project's invariant, and for having arrived.
    pub fn stopped_module(&self) -> Option<usize> {
        self.motion.stop.and(self.motion.stopped_module)
    }

    /// Starts a changed program afresh. An edit that changes no word disturbs nothing.
    pub fn load(&mut self, program: Program, peers: Vec<Peer>) {
        self.set_up(Setup { program, peers, ..self.setup.clone() });
    }

    /// True if that is a change, and so everything has started afresh.
    pub fn set_up(&mut self, setup: Setup) -> bool {
        let [old, new] = [&self.setup, &setup].map(|setup| setup.program.model_ref());
        if self.members.is_empty() && setup == self.setup && old.behaviour == new.behaviour {
            return false;
        }
        let keeps_wiring = self.members.is_empty()
            && (old, &setup.peers, &setup.things) == (new, &self.setup.peers, &self.setup.things);
        if !keeps_wiring || setup.settings != self.setup.settings {
            self.measured.clear();
        }
        if !keeps_wiring {
            self.sensors.clear();
        }
        let calendar = self.calendar();
        self.leave_building();
        (self.wait, self.setup) = (setup.wait(), setup);
        self.power_on(calendar, &|_| keeps_wiring);
        true
    }

    /// Powers everything on again, with no history. The clock and what is wired to the inputs stay.
    pub fn reset(&mut self) {
        self.power_on(self.calendar(), &|_| true);
    }

    fn power_on(&mut self, calendar: Calendar, keeps_wiring: &dyn Fn(usize) -> bool) {
        self.present.world.end_presses();
        let mut network = if self.members.is_empty() {
            self.setup.network(calendar)
        } else {
            building::network_of(&self.members, self.setup.rate, calendar)
        };
        for (module, (machine, before)) in network
            .machines
            .iter_mut()
            .zip(self.machines())
            .enumerate()
            .filter(|&(module, _)| keeps_wiring(module))
        {
            for input in 0..machine.model.registers.with_role(Role::Contact).len() {
                if self.measured.contains(&Terminal { module, input }) {
                    machine.enable_adc(input);
                }
                machine.set_input_level(input, before.input_level(input));
            }
        }
        let mut things: Vec<_> = self.members.iter().map(|member| &member.things[..]).collect();
        things.extend(self.members.is_empty().then_some(&self.setup.things[..]));
        self.begin(World::with_things(network, &things));
    }

    fn begin(&mut self, mut world: World) {
        for (module, surroundings) in world.surroundings.iter_mut().enumerate() {
            surroundings.blinds = Blinds::new(self.blinds.get(&module).map_or(&[], Vec::as_slice));
        }
        self.present = Moment { world, actions_done: 0 };
        self.history = History::new(&self.present);
        self.motion.begin();
        self.recording.forget_after(-1.0);
        self.recorded = 0;
    }

    /// Runs a test again on the bench, with waveforms, as far as it got. A test of a building brings its members.
    pub fn replay(&mut self, run: &TestRun) {
        if run.members.is_empty() && !self.members.is_empty() {
            self.set_up(Setup { program: run.start.main().program(), ..self.setup.clone() });
        }
        self.set_members(&run.members, self.setup.rate);
        self.focus(run.first);
        self.begin(run.start.clone());
        (self.history.actions, self.history.end) = (run.actions.clone(), run.time());
        self.go(Goal::Time(run.time()));
    }

    pub fn act(&mut self, action: Action) {
        self.history.add(&mut self.present, action);
        self.recorded = self.recorded.min(self.time());
        self.recording.forget_after(self.milliseconds());
        self.motion.give_up_seeking();
        // The next slot may now be another, or its condition may have come true.
        self.motion.is_fresh |= self.is_running()
            || matches!(action, Action::PowerCut { .. } | Action::Power { is_on: true, .. });
        self.run_to(self.time(), &mut 1, None);
    }

    /// A thing drives it, so the panel should leave it alone.
    pub fn is_wired(&self, terminal: Terminal) -> bool {
        self.present.world.is_wired(terminal.module, terminal.input)
    }

    pub fn set_closed(&mut self, terminal: Terminal, closed: bool) {
        let noticing = if self.speed() == Speed::Slots { 0 } else { self.noticing_ms(terminal.module) };
        // A button that is down in the first pass was held at power-on, which a click never is.
        if noticing >= SHORTEST_PRESS_MS && self.machines()[terminal.module].uptime_ms() < noticing {
            self.advance(noticing);
        }
        self.act(Action::Close(terminal, closed));
        if noticing > 0 {
            self.advance(noticing);
        }
    }

    /// One whole press of a button of the focused module. It is timed in simulated time, and so is the same at any
    /// speed. While the bench is paused, it waits.
    pub fn press(&mut self, input: usize, press: Press, times: PressTimes) {
        self.press_at(Terminal { module: self.focused, input }, press, times);
    }

    pub fn press_at(&mut self, terminal: Terminal, press: Press, times: PressTimes) {
        self.act(Action::PressAt { terminal, press, times });
    }

    /// The press that a button is in the middle of, or is about to get.
    pub fn press_under_way(&self, input: usize) -> Option<Press> {
        self.press_under_way_at(Terminal { module: self.focused, input })
    }

    pub fn press_under_way_at(&self, terminal: Terminal) -> Option<Press> {
        self.present.world.surroundings.get(terminal.module)?.presses.under_way(terminal.input)
    }

    /// Follows the positions of a program's blinds. A change starts everything afresh.
    pub fn set_blinds(&mut self, blinds: Vec<BlindDrive>) {
        self.set_blinds_of(self.focused, blinds);
    }

    pub fn set_blinds_of(&mut self, module: usize, blinds: Vec<BlindDrive>) {
        if blinds != *self.blinds.entry(module).or_default() {
            self.blinds.insert(module, blinds);
            self.reset();
        }
    }

    pub fn blind_position(&self, blind: usize) -> Option<BlindPosition> {
        self.blind_position_of(self.focused, blind)
    }

    pub fn blind_position_of(&self, module: usize, blind: usize) -> Option<BlindPosition> {
        self.present.world.surroundings.get(module)?.blinds.position(blind, self.machines().get(module)?)
    }

    /// A press is given this long at once, so that the quickest click is sampled and seen by every slot.
    fn noticing_ms(&self, module: usize) -> u64 {
        let Some(machine) = self.machines().get(module) else { return 0 };
        let sampling = match machine.behaviour.sampling {
            Sampling::EveryTurn => 0,
            Sampling::InRotation => Sampling::ROTATION_INPUTS as u64 * Sampling::ROTATION_STEP_MS,
        };
        let program = machine.program();
        let has_loop =
            program.used().any(|(slot, _)| program.instruction(slot).is_some_and(|it| it.runs == Runs::Loop));
        let pass =
            if has_loop { SHORTEST_PRESS_MS } else { (machine.model.slots as u64).div_ceil(machine.rate()) };
        sampling + pass + 1
    }

    /// When an output last changed, and what changed it.
    pub fn last_change(&self, module: usize, output: usize) -> Option<(u64, Cause)> {
        self.present.world.network.last_change(module, output)
    }

    pub fn set_level(&mut self, terminal: Terminal, level: i16) {
        if self.machines().get(terminal.module).is_some_and(|machine| !machine.is_measured(terminal.input)) {
            self.measured.push(terminal);
        }
        self.act(Action::Level(terminal, level));
    }

    pub fn force(&mut self, register: Register, value: i16) {
        self.write(self.focused, register, value);
    }

    /// As a write over the bus, to any module.
    pub fn write(&mut self, module: usize, register: Register, value: i16) {
        self.act(Action::Force(self.present.world.place(module, register), value));
    }

    /// An input that is held follows its terminal again.
    pub fn release(&mut self, module: usize, register: Register) {
        self.act(Action::ReleaseAt(self.present.world.place(module, register)));
    }

    pub fn changed_settings(&self, module: usize) -> Vec<ChangedSetting> {
        let measures = self.measured.iter().any(|terminal| terminal.module == module);
        let is_made_master = match self.members.get(module) {
            Some(member) => building::lacks_master_mode(member),
            None => module == 0 && self.setup.needs_bus(),
        };
        let roles = [(Role::AdcOffMask, measures), (Role::BusMaster, is_made_master)];
        let changed = roles.into_iter().filter(|&(_, changed)| changed).filter_map(|(role, _)| {
            let machine = self.machines().get(module)?;
            Some(ChangedSetting {
                role,
                register: machine.model.registers.first(role)?,
                value: machine.get(role, 0)?,
            })
        });
        changed.collect()
    }

    /// In ticks. They are the slots of the program, or of a building's fastest module.
    pub fn time(&self) -> u64 {
        self.present.world.time()
    }

    /// Ticks a millisecond.
    pub fn rate(&self) -> u64 {
        self.present.world.rate()
    }

    pub fn milliseconds(&self) -> f64 {
        self.present.world.milliseconds()
    }

    /// The first and the last time that can be gone to.
    pub fn timeline(&self) -> [u64; 2] {
        [self.history.start(), self.history.end]
    }

    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// The millisecond up to which the waveforms are known.
    pub fn recorded_ms(&self) -> f64 {
        self.recorded as f64 / self.rate() as f64
    }

    /// What to add to a waveform's time to have it by the clock. `None` if the clock has not run evenly.
    pub fn clock_origin(&self) -> Option<f64> {
        let is_set = |(time, action): &(u64, Action)| {
            *time > 0 && matches!(action, Action::SetClock(_) | Action::PowerCut { .. })
        };
        let is_even = |it: &&Machine| it.is_powered() && it.restarts() == 0 && !it.was_clock_written;
        let machine = self.own_machines().iter().find(is_even)?;
        (!self.history.actions.iter().any(is_set)).then(|| {
            machine.calendar().origin(machine.uptime_ms() as f64, (machine.uptime_ms() % 1000) as f64)
        })
    }

    /// The past of a new register is found by running the history again.
    pub fn trace(&mut self, registers: &[Register]) {
        self.trace_all(&Vec::from_iter(registers.iter().map(|&register| (self.focused, register))));
    }

    /// The same, each register with its module.
    pub fn trace_all(&mut self, registers: &[(usize, Register)]) {
        let is_known = |wanted: &(usize, Register)| {
            self.recording.traces().iter().any(|it| (it.module, it.register) == *wanted)
        };
        let has_new = !registers.iter().all(is_known);
        self.recording.follow_all(registers);
        if has_new {
            self.recording.forget_after(-1.0);
            self.recorded = self.history.start();
            self.run_again();
        }
    }

    /// How the slots have been gone through since this was last asked.
    pub fn take_marks(&mut self) -> Vec<Mark> {
        self.take_marks_of(self.focused)
    }

    pub fn take_marks_of(&mut self, module: usize) -> Vec<Mark> {
        let Some(machine) = self.present.world.network.machines.get_mut(module) else { return Vec::new() };
        let marks = machine.marks().to_vec();
        machine.clear_marks();
        marks
    }

    /// About how much memory its history and waveforms take.
    pub fn bytes(&self) -> usize {
        self.history.bytes() + self.recording.bytes()
    }
}
