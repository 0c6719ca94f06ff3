//! Saving to flash, and what a restart brings back.

use scenarist_catalog::{Location, Register, Role, Storage::*, behaviour::Saving};

use super::{Cause, Machine, NEVER};
use crate::{Calendar, interpreter::Interpreter};

/// A module that saves by itself does so within 200 turns of its main loop. A millisecond a turn
/// is slower than any real one, which makes the simulator the harder case for an upload.
const AUTOMATIC_SAVE_MS: u64 = 200;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Storage {
    /// The cells as a restart would leave them.
    retained: Vec<i16>,
    /// When the oldest unsaved change was made.
    unsaved_since: Option<u64>,
    restart_requested: bool,
    saves: u32,
    restarts: u32,
}

impl Machine {
    /// How often the flash has been written.
    pub fn saves(&self) -> u32 {
        self.storage.saves
    }

    pub fn restarts(&self) -> u32 {
        self.storage.restarts
    }

    /// Restarts without saving. The calendar clock and the wiring stay as they are.
    pub fn restart(&mut self) {
        self.storage.restarts += 1;
        self.boot();
    }

    /// Without a battery, the clock and the outputs' states are lost too.
    pub fn cut_power(&mut self, has_battery: bool) {
        if !has_battery {
            let kept = self.model.registers.originals().filter(|(_, location)| location.storage == Kept);
            for cell in kept.map(|(_, location)| usize::from(location.cell)) {
                self.storage.retained[cell] = self.model.registers.defaults()[cell];
            }
            self.calendar = Calendar::default();
        }
        self.restart();
    }

    /// Gives a register a value as if it had been saved long ago.
    pub(crate) fn preset(&mut self, register: Register, value: i16) {
        if let Some(cell) = self.model.registers.locate(register).map(|location| usize::from(location.cell)) {
            (self.cells[cell], self.storage.retained[cell]) = (value, value);
        }
    }

    /// The millisecond at which it next saves by itself.
    pub(super) fn next_save(&self) -> u64 {
        match (self.storage.unsaved_since, self.behaviour.saving) {
            (None, _) => NEVER,
            (Some(since), Saving::Automatic) => since + AUTOMATIC_SAVE_MS,
            (Some(_), Saving::OnCommand) => self.after_seconds((60 - self.calendar.second).max(1) as u64),
        }
    }

    /// Takes the cells as the state to power on with.
    pub(super) fn install(&mut self) {
        self.storage.retained = self.cells.clone();
        self.plant = None;
        self.boot();
    }

    pub(super) fn reset_to_factory(&mut self) {
        let registers = &self.model.registers;
        for (_, location) in registers.originals().filter(|(_, location)| location.storage != Volatile) {
            self.store(location, registers.defaults()[usize::from(location.cell)]);
        }
        self.unit = self.get(Role::Address, 0).unwrap_or_default() as u8;
    }

    fn boot(&mut self) {
        self.cells.clone_from(&self.storage.retained);
        self.storage.unsaved_since = None;
        self.storage.restart_requested = false;
        self.now = 0;
        self.interpreter = Interpreter::new(self);
        self.unit = self.get(Role::Address, 0).map_or(self.unit, |unit| unit as u8);
        self.bus = Default::default();
        self.ramps = vec![Default::default(); self.count(Role::Level)];
        self.reset_outputs();
        self.refresh_inputs();
        self.start_plant();
        self.changes += 1;
        self.note_outputs(Cause::Restart);
    }

    pub(super) fn request_restart(&mut self) {
        self.storage.restart_requested = true;
    }

    /// A write only asks for the restart, so that the slot or the request in hand can end first.
    #[inline]
    pub(crate) fn restart_if_requested(&mut self) -> bool {
        let requested = self.storage.restart_requested;
        if requested {
            self.restart();
        }
        requested
    }

    #[inline]
    pub(super) fn store(&mut self, location: Location, value: i16) {
        let cell = usize::from(location.cell);
        self.set_cell(location, value);
        match location.storage {
            Volatile => {}
            Immediate | Kept => self.storage.retained[cell] = value,
            Stored => {
                self.storage.unsaved_since.get_or_insert(self.now);
                self.put(Role::Unsaved, 0, 1);
            }
        }
    }

    pub(super) fn save(&mut self) {
        self.storage.saves += 1;
        self.put(Role::Save, 0, self.get(Role::Save, 0).unwrap_or_default().wrapping_add(1));
        for (_, location) in
            self.model.registers.originals().filter(|(_, location)| location.storage == Stored)
        {
            self.storage.retained[usize::from(location.cell)] = self.cells[usize::from(location.cell)];
        }
    }

    fn save_changes(&mut self) {
        if self.storage.unsaved_since.take().is_some() {
            self.put(Role::Unsaved, 0, 0);
            self.save();
        }
    }

    pub(super) fn save_at_minute(&mut self) {
        if self.behaviour.saving == Saving::OnCommand {
            self.save_changes();
        }
    }

    pub(super) fn save_when_due(&mut self) {
        let due = self.storage.unsaved_since.is_some_and(|since| self.now - since >= AUTOMATIC_SAVE_MS);
        if due && self.behaviour.saving == Saving::Automatic {
            self.save_changes();
        }
    }
}
