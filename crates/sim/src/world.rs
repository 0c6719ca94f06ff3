//! Modules and the things wired to them. What happens in it follows from its actions alone.

use scenarist_catalog::{PressTimes, Register, Role, Thing, script::Place};

use crate::{
    Calendar, Machine, Network, Press, Terminal, ThingState, schedule::Schedule, surroundings::Surroundings,
    watch::Watch,
};

#[derive(Clone)]
pub struct World {
    pub network: Network,
    /// One for each machine.
    pub(crate) surroundings: Vec<Surroundings>,
}

/// Something done to a world from outside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Close(Terminal, bool),
    /// This switches the terminal's ADC on too.
    Level(Terminal, i16),
    /// An input is held at the value, and anything else is written.
    Force(Place, i16),
    Release(Register),
    SetClock(Calendar),
    PowerCut {
        has_battery: bool,
    },
    /// Slots with the clock standing still.
    Step(u64),
    /// A whole press of a button of the program's module. The world carries it out as its time passes.
    Press {
        input: usize,
        press: Press,
        times: PressTimes,
    },
    /// `Press`, in any module.
    PressAt {
        terminal: Terminal,
        press: Press,
        times: PressTimes,
    },
    /// `Release`, in any module.
    ReleaseAt(Place),
    /// `Step`, in any module.
    StepAt {
        module: usize,
        steps: u64,
    },
    /// A module joins the bus or leaves it. It goes on running either way.
    Plug {
        module: usize,
        is_plugged: bool,
    },
    /// Without power a module's outputs drop, and it is silent. It then starts as after a cut with a battery.
    Power {
        module: usize,
        is_on: bool,
    },
}

impl Action {
    /// How many slots it runs.
    pub(crate) fn steps(self) -> u64 {
        if let Self::Step(steps) | Self::StepAt { steps, .. } = self { steps } else { 0 }
    }
}

impl World {
    /// The things are wired to the first machine.
    pub fn new(network: Network, things: &[Thing]) -> Self {
        Self::with_things(network, &[things])
    }

    /// `things` has those of each machine in turn.
    pub fn with_things(mut network: Network, things: &[&[Thing]]) -> Self {
        let wire =
            |(module, machine)| Surroundings::new(things.get(module).copied().unwrap_or_default(), machine);
        let surroundings = network.machines.iter_mut().enumerate().map(wire).collect();
        Self { network, surroundings }
    }

    pub fn main(&self) -> &Machine {
        self.network.main()
    }

    /// In ticks.
    pub fn time(&self) -> u64 {
        self.network.time()
    }

    /// Ticks a millisecond.
    pub fn rate(&self) -> u64 {
        self.network.rate()
    }

    pub fn milliseconds(&self) -> f64 {
        self.time() as f64 / self.rate() as f64
    }

    pub fn things(&self) -> Vec<ThingState> {
        self.things_of(0)
    }

    pub fn things_of(&self, module: usize) -> Vec<ThingState> {
        self.surroundings.get(module).map(|it| it.things.states()).unwrap_or_default()
    }

    /// A thing decides what is on this terminal.
    pub fn is_wired(&self, module: usize, input: usize) -> bool {
        self.surroundings.get(module).is_some_and(|it| it.things.drives(input))
    }

    pub fn machine_at(&self, unit: Option<u8>) -> usize {
        self.network.peer_at(unit).unwrap_or(0)
    }

    pub(crate) fn place(&self, module: usize, register: Register) -> Place {
        Place { register, unit: self.network.unit_of(module) }
    }

    /// Lets time pass, with nothing watching.
    pub fn advance(&mut self, milliseconds: u64) {
        let end = self.time().saturating_add(milliseconds.saturating_mul(self.rate()));
        self.run_to(end, &mut { u64::MAX }, &mut Watch::default());
    }

    /// As over the bus.
    pub fn write(&mut self, register: Register, value: i16) {
        self.write_at(None, register, value);
    }

    /// The same in the module at a unit, or else in the first.
    pub fn write_at(&mut self, unit: Option<u8>, register: Register, value: i16) {
        self.apply(Action::Force(Place { register, unit }, value), &mut Watch::default());
    }

    /// The watch can stop a `Step`.
    pub(crate) fn apply(&mut self, action: Action, watch: &mut Watch) {
        match action {
            Action::Close(Terminal { module, input }, is_closed) => {
                self.change(module, |machine, surroundings| surroundings.close(machine, input, is_closed));
            }
            Action::Press { input, press, times } => {
                self.apply(Action::PressAt { terminal: Terminal { module: 0, input }, press, times }, watch);
            }
            Action::PressAt { terminal: Terminal { module, input }, press, times } => {
                self.change(module, |machine, it| it.presses.add(machine, input, press, times));
            }
            Action::Level(Terminal { module, input }, level) => self.change(module, |machine, it| {
                it.presses.give_up(input, machine.time());
                machine.enable_adc(input);
                machine.set_input_level(input, level);
            }),
            Action::Force(place, value) => self.force(place, value),
            Action::Release(register) => self.change(0, |machine, _| machine.release(register)),
            Action::ReleaseAt(Place { register, unit }) => {
                self.change(self.machine_at(unit), |machine, _| machine.release(register));
            }
            Action::SetClock(calendar) => self.change_all(|machine, surroundings| {
                machine.set_calendar(calendar);
                surroundings.things.update(machine, 0);
            }),
            Action::PowerCut { has_battery } => self.change_all(|machine, _| machine.cut_power(has_battery)),
            Action::Plug { module, is_plugged } => self.change(module, |it, _| it.set_plugged(is_plugged)),
            Action::Power { module, is_on } => self.change(module, |it, _| it.set_powered(is_on)),
            Action::Step(steps) => self.step(0, steps, watch),
            Action::StepAt { module, steps } => self.step(module, steps, watch),
        }
    }

    fn change(&mut self, module: usize, change: impl FnOnce(&mut Machine, &mut Surroundings)) {
        if let Some((machine, surroundings)) =
            self.network.machines.get_mut(module).zip(self.surroundings.get_mut(module))
        {
            change(machine, surroundings);
            machine.expect_change();
        }
    }

    fn change_all(&mut self, change: impl Fn(&mut Machine, &mut Surroundings)) {
        (0..self.surroundings.len()).for_each(|module| self.change(module, &change));
    }

    fn force(&mut self, Place { register, unit }: Place, value: i16) {
        self.change(self.machine_at(unit), |machine, surroundings| {
            match machine.model_ref().registers.locate(register).filter(|it| it.role == Role::Contact) {
                Some(contact) => {
                    let is_closed = (value == 0) == machine.behaviour.pressed_reads_zero;
                    surroundings.close(machine, contact.index.into(), is_closed);
                }
                None => machine.force(register, value),
            }
        });
    }

    fn step(&mut self, module: usize, steps: u64, watch: &mut Watch) {
        // A condition of several modules is judged between slots.
        let (turns, length) = if watch.spans_modules() { (steps, 1) } else { (1, steps) };
        for _ in 0..turns {
            let Some(machine) = self.network.machines.get_mut(module) else { return };
            machine.step_watched(length, &mut watch.watching(module));
            watch.judge(&self.network);
            if watch.stop.is_some() {
                return;
            }
        }
    }

    /// Lets go of each button that is in the middle of a press.
    pub(crate) fn end_presses(&mut self) {
        self.change_all(|machine, surroundings| {
            while let Some(change) = surroundings.presses.take_due(u64::MAX) {
                machine.set_closed(change.input, false);
            }
        });
    }

    /// Runs until a time, until `effort` is used up, or until the watch has a stop. Gives the effort that it took.
    pub(crate) fn run_to(&mut self, end: u64, effort: &mut u64, watch: &mut Watch) -> u64 {
        Schedule { network: &mut self.network, surroundings: &mut self.surroundings, watch }
            .run_to(end, effort)
    }
}
