//! A simulated bus with a person at its panels, who can stop it, go back and try again.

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
    script::{Peer, Place},
};
pub use script::STEADY_MS;

use crate::{
    Action, BlindPosition, Calendar, Cause, Fault, Machine, Mark, Network, Press, Recording, Stop, Stops,
    TestRun, ThingState, blinds::Blinds, network::uses_bus, runner::world_of, world::World,
};

/// A pass with loops in it is kept shorter than this, or warned of.
const SHORTEST_PRESS_MS: u64 = 80;

pub struct Bench {
    setup: Setup,
    present: Moment,
    history: History,
    motion: Motion,
    recording: Recording,
    /// The time up to which the waveforms are known.
    recorded: u64,
    pub stops: Stops,
    /// The inputs whose ADC the person needed, and so switched on.
    measured: Vec<Terminal>,
    /// The level at which each declared sensor of the program's module starts, by its input.
    sensors: BTreeMap<usize, i16>,
    /// The blinds whose positions are estimated.
    blinds: Vec<BlindDrive>,
    /// The slots that wait for the inputs at power-on, which stepping passes over.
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

/// An input of one of the bench's modules. Module 0 runs the program, and its peers follow.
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
            present,
            history,
            motion,
            recording,
            recorded: 0,
            stops,
            measured,
            sensors,
            blinds,
            wait,
        }
    }

    pub fn machine(&self) -> &Machine {
        self.present.world.main()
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
        self.present.world.things()
    }

    pub fn state(&self) -> BenchState {
        match self.machine().fault() {
            Some(fault) => BenchState::Faulted(fault),
            None if !self.machine().scenarios_enabled() => BenchState::Disabled,
            None if self.is_running() => BenchState::Running,
            None => BenchState::Paused { next_slot: self.machine().next_slot() },
        }
    }

    /// Why it last stopped by itself, until it moves again.
    pub fn stop(&self) -> Option<Stop> {
        self.motion.stop
    }

    /// Starts a changed program afresh. An edit that changes no word disturbs nothing.
    pub fn load(&mut self, program: Program, peers: Vec<Peer>) {
        self.set_up(Setup { program, peers, ..self.setup.clone() });
    }

    /// True if that is a change, and so everything has started afresh.
    pub fn set_up(&mut self, setup: Setup) -> bool {
        let [old, new] = [&self.setup, &setup].map(|setup| setup.program.model_ref());
        if setup == self.setup && old.behaviour == new.behaviour {
            return false;
        }
        let keeps_wiring = (old, &setup.peers, &setup.things) == (new, &self.setup.peers, &self.setup.things);
        if !keeps_wiring || setup.settings != self.setup.settings {
            self.measured.clear();
        }
        if !keeps_wiring {
            self.sensors.clear();
        }
        (self.wait, self.setup) = (setup.wait(), setup);
        self.power_on(keeps_wiring);
        true
    }

    /// Powers everything on again, with no history. The clock and what is wired to the inputs stay.
    pub fn reset(&mut self) {
        self.power_on(true);
    }

    fn power_on(&mut self, keeps_wiring: bool) {
        self.present.world.end_presses();
        let mut network = self.setup.network(self.machine().calendar());
        for (module, (machine, before)) in
            network.machines.iter_mut().zip(self.machines()).enumerate().filter(|_| keeps_wiring)
        {
            for input in 0..machine.model.registers.with_role(Role::Contact).len() {
                if self.measured.contains(&Terminal { module, input }) {
                    machine.enable_adc(input);
                }
                machine.set_input_level(input, before.input_level(input));
            }
        }
        self.begin(World::new(network, &self.setup.things));
    }

    fn begin(&mut self, mut world: World) {
        world.blinds = Blinds::new(&self.blinds);
        self.present = Moment { world, actions_done: 0 };
        self.history = History::new(&self.present);
        self.motion.begin();
        self.recording.forget_after(-1.0);
        self.recorded = 0;
    }

    /// Runs a test again on the bench, with waveforms, as far as it got.
    pub fn replay(&mut self, run: &TestRun) {
        self.begin(world_of(&self.setup.program, run.test()));
        (self.history.actions, self.history.end) = (run.actions.clone(), run.time());
        self.go(Goal::Time(run.time()));
    }

    pub fn act(&mut self, action: Action) {
        self.history.add(&mut self.present, action);
        self.recorded = self.recorded.min(self.time());
        self.recording.forget_after(self.machine().milliseconds());
        self.motion.give_up_seeking();
        // The next slot may now be another, or its condition may have come true.
        self.motion.is_fresh |= self.is_running() || matches!(action, Action::PowerCut { .. });
        self.run_to(self.time(), &mut 1, None);
    }

    /// A thing drives it, so the panel should leave it alone.
    pub fn is_wired(&self, terminal: Terminal) -> bool {
        self.present.world.is_wired(terminal.module, terminal.input)
    }

    pub fn set_closed(&mut self, terminal: Terminal, closed: bool) {
        let noticing = if self.speed() == Speed::Slots { 0 } else { self.noticing_ms(terminal.module) };
        // A button that is down in the first pass was held at power-on, which a click never is.
        if noticing >= SHORTEST_PRESS_MS && self.machine().uptime_ms() < noticing {
            self.advance(noticing);
        }
        self.act(Action::Close(terminal, closed));
        if noticing > 0 {
            self.advance(noticing);
        }
    }

    /// One whole press of a button of the program's module. It is timed in simulated time, and so is the same at any
    /// speed. While the bench is paused, it waits.
    pub fn press(&mut self, input: usize, press: Press, times: PressTimes) {
        self.act(Action::Press { input, press, times });
    }

    /// The press that a button is in the middle of, or is about to get.
    pub fn press_under_way(&self, input: usize) -> Option<Press> {
        self.present.world.presses.under_way(input)
    }

    /// Follows the positions of a program's blinds. A change starts everything afresh.
    pub fn set_blinds(&mut self, blinds: Vec<BlindDrive>) {
        if blinds != self.blinds {
            self.blinds = blinds;
            self.reset();
        }
    }

    pub fn blind_position(&self, blind: usize) -> Option<BlindPosition> {
        self.present.world.blinds.position(blind, self.machine())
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
        self.act(Action::Force(Place { register, unit: None }, value));
    }

    /// As a write over the bus, to the program's module or to one of its peers.
    pub fn write(&mut self, module: usize, register: Register, value: i16) {
        let unit = module.checked_sub(1).and_then(|peer| self.setup.peers.get(peer)).map(|peer| peer.unit);
        self.act(Action::Force(Place { register, unit }, value));
    }

    pub fn changed_settings(&self, module: usize) -> Vec<ChangedSetting> {
        let measures = self.measured.iter().any(|terminal| terminal.module == module);
        let roles = [(Role::AdcOffMask, measures), (Role::BusMaster, module == 0 && self.setup.needs_bus())];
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

    pub fn time(&self) -> u64 {
        self.present.world.time()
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
        self.recorded as f64 / self.machine().rate() as f64
    }

    /// What to add to a waveform's time to have it by the clock. `None` if the clock has not run evenly.
    pub fn clock_origin(&self) -> Option<f64> {
        let is_set = |(time, action): &(u64, Action)| {
            *time > 0 && matches!(action, Action::SetClock(_) | Action::PowerCut { .. })
        };
        let machine = self.machine();
        let is_even =
            machine.restarts() == 0 && !machine.was_clock_written && !self.history.actions.iter().any(is_set);
        is_even.then(|| {
            machine.calendar().origin(machine.uptime_ms() as f64, (machine.uptime_ms() % 1000) as f64)
        })
    }

    /// The past of a new register is found by running the history again.
    pub fn trace(&mut self, registers: &[Register]) {
        let is_known =
            |register: &Register| self.recording.traces().iter().any(|trace| trace.register == *register);
        let has_new = !registers.iter().all(is_known);
        self.recording.follow(registers);
        if has_new {
            self.recording.forget_after(-1.0);
            self.recorded = self.history.start();
            self.run_again();
        }
    }

    /// How the slots have been gone through since this was last asked.
    pub fn take_marks(&mut self) -> Vec<Mark> {
        let marks = self.machine().marks().to_vec();
        self.present.world.network.machines[0].clear_marks();
        marks
    }

    /// About how much memory its history and waveforms take.
    pub fn bytes(&self) -> usize {
        self.history.bytes() + self.recording.bytes()
    }
}
