//! The module around the interpreter: registers, inputs, outputs, storage and time.

mod bus_master;
mod clock;
mod inputs;
mod outputs;
mod pulses;
mod ramps;
mod registers;
mod storage;

use std::{cell::Cell, collections::BTreeMap};

use scenarist_catalog::{
    Behaviour, Model, Program, Register, Role, SCENARIOS_ON, SLOT_STRIDE, Words, split_words,
};

pub(crate) use bus_master::BusRequest;
pub use inputs::FULL_SCALE;
pub use outputs::FULL_LEVEL;
pub use registers::Refusal;

use crate::{Calendar, Fault, interpreter::Interpreter};

const TICK_MS: u64 = 100;
const SECOND_MS: u64 = 1000;

#[derive(Clone)]
pub struct Machine {
    pub(crate) model: &'static Model,
    pub(crate) behaviour: Behaviour,
    /// Every register's value, laid out by the model's register map.
    cells: Vec<i16>,
    pub(crate) interpreter: Interpreter,
    /// Milliseconds since power-on.
    pub(crate) now: u64,
    pub(crate) calendar: Calendar,
    /// The copy of the clock that some firmware edits. Reading refreshes it.
    calendar_copy: Cell<Calendar>,
    storage: storage::Storage,
    inputs: inputs::Inputs,
    outputs: outputs::Outputs,
    ramps: Vec<ramps::Ramp>,
    bus: bus_master::BusMaster,
    /// The address as it was at the last start: a new one takes effect only after a restart.
    unit: u8,
    first_program_cell: usize,
    mode_cell: Option<usize>,
}

impl Machine {
    /// A module as it leaves the factory.
    pub fn factory(model: &'static Model) -> Self {
        let first_cell =
            |role| model.registers.with_role(role).first().map(|(_, location)| usize::from(location.cell));
        let mut machine = Self {
            model,
            behaviour: model.behaviour,
            cells: model.registers.defaults().to_vec(),
            interpreter: Interpreter::default(),
            now: 0,
            calendar: Calendar::default(),
            calendar_copy: Cell::default(),
            storage: storage::Storage::default(),
            inputs: inputs::Inputs::new(model),
            outputs: outputs::Outputs::default(),
            ramps: Vec::new(),
            bus: bus_master::BusMaster::default(),
            unit: 0,
            first_program_cell: first_cell(Role::Program).unwrap_or_default(),
            mode_cell: first_cell(Role::Mode),
        };
        for (index, part) in model.revision().unwrap_or_default().into_iter().enumerate() {
            machine.put(Role::Revision, index, part);
        }
        machine.put(Role::TypeId, 0, model.type_ids.first().copied().unwrap_or_default());
        machine.install();
        machine
    }

    /// A module just powered on, with this program saved in it and scenarios enabled.
    pub fn new(program: &Program) -> Self {
        let mut machine = Self::factory(program.model);
        let words = program.slots().as_flattened();
        machine.cells[machine.first_program_cell..][..words.len()].copy_from_slice(words);
        machine.put(Role::Mode, 0, SCENARIOS_ON);
        machine.install();
        machine
    }

    /// The same module, given these settings before it was powered on.
    pub fn with_settings(mut self, settings: &BTreeMap<Register, i16>) -> Self {
        for (&register, &value) in settings {
            if let Some(location) = self.model.registers.locate(register) {
                self.cells[usize::from(location.cell)] = value;
            }
        }
        self.install();
        self
    }

    /// The same module, given this address before it was powered on.
    pub fn at_unit(mut self, unit: u8) -> Self {
        if let Some(&(_, address)) = self.model.registers.with_role(Role::Address).first() {
            self.store(address, unit.into());
        }
        Self { unit, ..self }
    }

    /// The same module with a serial number, by which it can be told from others.
    pub fn with_serial(mut self, serial: i64) -> Self {
        split_words(serial)
            .into_iter()
            .enumerate()
            .for_each(|(index, word)| self.put(Role::SerialNumber, index, word));
        self.install();
        self
    }

    pub fn unit(&self) -> u8 {
        self.unit
    }

    pub fn model(&self) -> &'static Model {
        self.model
    }

    /// The next slot to run.
    pub fn next_slot(&self) -> usize {
        self.interpreter.next_slot
    }

    /// Set once a slot has faulted. No slot runs from then until a restart.
    pub fn fault(&self) -> Option<Fault> {
        self.interpreter.fault
    }

    pub fn uptime_ms(&self) -> u64 {
        self.now
    }

    pub fn scenarios_enabled(&self) -> bool {
        self.mode_cell.is_none_or(|cell| self.cells[cell] == SCENARIOS_ON)
    }

    /// The program as it stands now. A program can edit itself.
    pub fn program(&self) -> Program {
        let mut program = Program::empty(self.model);
        (0..self.model.slots).for_each(|slot| program.set(slot, &self.words(slot)));
        program
    }

    /// Lets time pass. The speed of a real scan is unknown; this runs every slot once a millisecond.
    pub fn advance(&mut self, milliseconds: u64) {
        for _ in 0..milliseconds {
            self.add_millisecond();
            self.step(self.model.slots as u64);
        }
    }

    /// Lets time pass between two slots.
    pub fn linger(&mut self, milliseconds: u64) {
        (0..milliseconds).for_each(|_| self.add_millisecond());
    }

    #[inline]
    fn add_millisecond(&mut self) {
        self.now += 1;
        if self.now.is_multiple_of(TICK_MS) {
            self.tick();
        }
        if self.now.is_multiple_of(SECOND_MS) {
            self.add_second();
        }
        self.refresh_stale_inputs();
        self.run_ramps();
        self.run_bus_master();
        self.save_when_due();
    }

    fn tick(&mut self) {
        if self.behaviour.timers_run_while_stopped || self.scenarios_enabled() {
            for (_, timer) in self.model.registers.with_role(Role::Timer) {
                let count = &mut self.cells[usize::from(timer.cell)];
                *count = (*count as u16).saturating_sub(1) as i16;
            }
        }
        self.tick_slots();
        self.measure_frequencies();
    }

    pub(crate) fn words(&self, slot: usize) -> Words {
        std::array::from_fn(|word| self.cells[self.first_program_cell + slot * SLOT_STRIDE + word])
    }

    /// The stored value of the `index`th register with a role, if the model has one.
    pub(crate) fn get(&self, role: Role, index: usize) -> Option<i16> {
        self.model
            .registers
            .with_role(role)
            .get(index)
            .map(|(_, location)| self.cells[usize::from(location.cell)])
    }

    /// Stores a value as the firmware itself would, with no side effect.
    pub(crate) fn put(&mut self, role: Role, index: usize, value: i16) {
        if let Some((_, location)) = self.model.registers.with_role(role).get(index) {
            self.cells[usize::from(location.cell)] = value;
        }
    }

    fn count(&self, role: Role) -> usize {
        self.model.registers.with_role(role).len()
    }
}
