//! Modules and the things wired to them. What happens in it follows from its actions alone.

use std::collections::VecDeque;

use scenarist_catalog::{PressTimes, Register, Role, Thing, script::Place};

use crate::{
    Calendar, Machine, Network, Press, Terminal, ThingState, blinds::Blinds, machine::Watching,
    presses::Presses, things::Things,
};

#[derive(Clone)]
pub struct World {
    pub network: Network,
    things: Things,
    pub(crate) presses: Presses,
    pub(crate) blinds: Blinds,
    /// The changes that bouncing contacts have yet to make, in order of time.
    bounces: VecDeque<(u64, usize, bool)>,
    /// When the things were last updated.
    updated: u64,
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
}

impl World {
    pub fn new(mut network: Network, things: &[Thing]) -> Self {
        let things = Things::new(things, &mut network.machines[0]);
        let (presses, blinds, bounces) = Default::default();
        Self { network, things, presses, blinds, bounces, updated: 0 }
    }

    pub fn main(&self) -> &Machine {
        self.network.main()
    }

    pub fn time(&self) -> u64 {
        self.main().time()
    }

    pub fn things(&self) -> Vec<ThingState> {
        self.things.states()
    }

    /// A thing decides what is on this terminal.
    pub fn is_wired(&self, module: usize, input: usize) -> bool {
        module == 0 && self.things.drives(input)
    }

    pub fn machine_at(&self, unit: Option<u8>) -> usize {
        self.network.peer_at(unit).unwrap_or(0)
    }

    /// Lets time pass, with nothing watching.
    pub fn advance(&mut self, milliseconds: u64) {
        let end = self.time().saturating_add(milliseconds.saturating_mul(self.main().rate()));
        self.run_to(end, &mut { u64::MAX }, &mut None);
    }

    /// As over the bus.
    pub fn write(&mut self, register: Register, value: i16) {
        self.apply(Action::Force(Place { register, unit: None }, value), &mut None);
    }

    /// True if the watcher stopped a `Step`.
    pub(crate) fn apply(&mut self, action: Action, watcher: Watching) -> bool {
        match action {
            Action::Close(terminal, is_closed) => self.close(terminal, is_closed),
            Action::Press { input, press, times } => {
                self.presses.add(self.network.main(), input, press, times)
            }
            Action::Level(Terminal { module, input }, level) => {
                self.take_over(Terminal { module, input });
                if let Some(machine) = self.network.machines.get_mut(module) {
                    machine.enable_adc(input);
                    machine.set_input_level(input, level);
                }
            }
            Action::Force(Place { register, unit }, value) => {
                let module = self.machine_at(unit);
                let machine = &mut self.network.machines[module];
                match machine
                    .model_ref()
                    .registers
                    .locate(register)
                    .filter(|location| location.role == Role::Contact)
                {
                    Some(contact) => {
                        let is_closed = (value == 0) == machine.behaviour.pressed_reads_zero;
                        self.close(Terminal { module, input: contact.index.into() }, is_closed);
                    }
                    None => machine.force(register, value),
                }
            }
            Action::Release(register) => self.network.machines[0].release(register),
            Action::SetClock(calendar) => {
                self.network.machines.iter_mut().for_each(|machine| machine.set_calendar(calendar));
                self.things.update(&mut self.network.machines[0], 0);
            }
            Action::PowerCut { has_battery } => {
                self.network.machines.iter_mut().for_each(|machine| machine.cut_power(has_battery));
            }
            Action::Step(steps) => return self.network.machines[0].step_watched(steps, watcher),
        }
        self.network.machines.iter_mut().for_each(Machine::expect_change);
        false
    }

    /// Lets go of each button that is in the middle of a press.
    pub(crate) fn end_presses(&mut self) {
        while let Some(change) = self.presses.take_due(u64::MAX) {
            self.network.machines[0].set_closed(change.input, false);
        }
    }

    fn take_over(&mut self, terminal: Terminal) {
        if terminal.module == 0 {
            self.presses.give_up(terminal.input, self.time());
        }
    }

    fn close(&mut self, terminal: Terminal, is_closed: bool) {
        self.take_over(terminal);
        self.move_contact(terminal, is_closed);
    }

    /// A bouncing contact flies back every other millisecond before it settles.
    fn move_contact(&mut self, Terminal { module, input }: Terminal, is_closed: bool) {
        let (now, rate) = (self.time(), self.main().rate());
        let Some(machine) = self.network.machines.get_mut(module) else { return };
        if module == 0 && machine.is_closed(input) != is_closed {
            let changes = 1..=self.things.bounce_ms(input) / 2 * 2;
            self.bounces.retain(|&(_, other, _)| other != input);
            self.bounces
                .extend(changes.map(|ms| (now + ms * rate, input, is_closed == ms.is_multiple_of(2))));
            self.bounces.make_contiguous().sort_unstable();
        } else if module == 0 {
            self.bounces.retain(|&(_, other, _)| other != input);
        }
        machine.set_closed(input, is_closed);
    }

    /// Runs until a time, or until `effort` is used up. True if the watcher stopped it.
    pub(crate) fn run_to(&mut self, end: u64, effort: &mut u64, watcher: Watching) -> bool {
        let period = self.things.period_ms();
        while self.time() < end && *effort > 0 {
            let update = period.map_or(u64::MAX, |period| self.updated + period * self.main().rate());
            let bounce = self.bounces.front().map_or(u64::MAX, |&(time, ..)| time);
            let press = self.presses.next_time().unwrap_or(u64::MAX);
            let blinds = self.blinds.next_update(self.main()).unwrap_or(u64::MAX);
            let next = end.min(update).min(bounce).min(press).min(blinds);
            let is_stopped = self.network.run_to(next, effort, watcher);
            let (now, main) = (self.time(), &mut self.network.machines[0]);
            if let Some(period) = period.filter(|_| now == update) {
                self.things.update(main, period);
                self.updated = now;
            }
            while let Some(&(_, input, is_closed)) = self.bounces.front().filter(|(time, ..)| *time <= now) {
                main.set_closed(input, is_closed);
                self.bounces.pop_front();
            }
            self.blinds.update_if_due(main);
            while let Some(change) = self.presses.take_due(now) {
                self.move_contact(Terminal { module: 0, input: change.input }, change.is_closed);
                self.network.machines.iter_mut().for_each(Machine::expect_change);
            }
            if is_stopped {
                return true;
            }
        }
        false
    }
}
