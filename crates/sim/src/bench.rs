//! A machine with a person at its panel.

use scenarist_catalog::{Program, Register, Role};

use crate::{Calendar, Fault, Machine};

/// A press is given this long at once, so that the quickest click is seen by every slot.
const SETTLE_MS: u64 = 2;

pub struct Bench {
    program: Program,
    machine: Machine,
    running: bool,
    /// The terminals whose ADC the person needed, and so switched on.
    measured: Vec<usize>,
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

impl Bench {
    pub fn new(program: Program, calendar: Calendar) -> Self {
        let mut machine = Machine::new(&program);
        machine.set_calendar(calendar);
        Self { program, machine, running: true, measured: Vec::new() }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn is_running(&self) -> bool {
        self.running
    }

    pub fn state(&self) -> BenchState {
        match self.machine.fault() {
            Some(fault) => BenchState::Faulted(fault),
            None if !self.machine.scenarios_enabled() => BenchState::Disabled,
            None if self.running => BenchState::Running,
            None => BenchState::Paused { next_slot: self.machine.next_slot() },
        }
    }

    /// Starts a changed program afresh. An edit that changes no word disturbs nothing.
    pub fn load(&mut self, program: Program) {
        if program.model != self.program.model {
            *self = Self { running: self.running, ..Self::new(program, self.machine.calendar()) };
        } else if program != self.program {
            self.program = program;
            self.reset();
        }
    }

    /// Powers the program on again. The clock and what is wired to the inputs stay.
    pub fn reset(&mut self) {
        let old = std::mem::replace(&mut self.machine, Machine::new(&self.program));
        self.machine.set_calendar(old.calendar());
        self.measured.iter().for_each(|&terminal| self.machine.enable_adc(terminal));
        for terminal in 0..self.program.model.registers.with_role(Role::Contact).len() {
            self.machine.set_input_level(terminal, old.input_level(terminal));
        }
    }

    pub fn set_running(&mut self, running: bool) {
        self.running = running;
        if !running {
            self.machine.pass_idle();
        }
    }

    /// Pauses, and runs the next slot that does something.
    pub fn step(&mut self) {
        self.set_running(false);
        self.machine.step(1);
        self.machine.pass_idle();
    }

    pub fn advance(&mut self, milliseconds: u64) {
        if self.running && self.machine.fault().is_none() {
            self.machine.advance(milliseconds);
        }
    }

    pub fn set_closed(&mut self, terminal: usize, closed: bool) {
        self.machine.set_closed(terminal, closed);
        self.advance(SETTLE_MS);
    }

    pub fn set_level(&mut self, terminal: usize, level: i16) {
        if !self.machine.is_measured(terminal) {
            self.measured.push(terminal);
            self.machine.enable_adc(terminal);
        }
        self.machine.set_input_level(terminal, level);
    }

    /// The setting that `set_level` had to change, which a real module needs too.
    pub fn changed_setting(&self) -> Option<(Register, i16)> {
        let register =
            self.program.model.registers.first(Role::AdcOffMask).filter(|_| !self.measured.is_empty())?;
        Some((register, self.machine.read(register).ok()?))
    }
}
