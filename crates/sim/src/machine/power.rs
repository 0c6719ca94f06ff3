//! Restarts and power cuts, and what comes back after them.

use scenarist_catalog::{Register, Role, Storage::*, behaviour::ClockMemory};

use super::{Cause, Machine, SECOND_MS};
use crate::interpreter::Interpreter;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Power {
    restart_requested: bool,
    restarts: u32,
    was_wiped: bool,
    is_off: bool,
    is_unplugged: bool,
}

impl Machine {
    pub fn restarts(&self) -> u32 {
        self.power.restarts
    }

    /// A restart or a power cut has come in the middle of a save, and left it as from the factory.
    pub fn was_wiped(&self) -> bool {
        self.power.was_wiped
    }

    /// Restarts without saving. The wiring stays as it is.
    pub fn restart(&mut self) {
        if self.flash.pages_left > 0 && self.behaviour.cut_save_wipes {
            self.power.was_wiped = true;
            self.forget(|storage| matches!(storage, Stored | Immediate));
        }
        self.power.restarts += 1;
        self.restart_clock();
        self.boot();
    }

    /// Without a battery, the clock and the outputs' states are lost too.
    pub fn cut_power(&mut self, has_battery: bool) {
        if !has_battery {
            self.empty_battery();
        }
        self.cut_clock_power(has_battery);
        self.restart();
    }

    #[inline]
    pub fn is_powered(&self) -> bool {
        !self.power.is_off
    }

    /// Its bus terminals are connected.
    pub fn is_plugged(&self) -> bool {
        !self.power.is_unplugged
    }

    pub(crate) fn set_plugged(&mut self, is_plugged: bool) {
        self.power.is_unplugged = !is_plugged;
    }

    pub(crate) fn is_on_bus(&self) -> bool {
        self.is_powered() && self.is_plugged()
    }

    /// Without power it does nothing. It then starts as after a cut with a battery.
    pub(crate) fn set_powered(&mut self, is_on: bool) {
        if is_on == self.is_powered() {
            return;
        }
        self.power.is_off = !is_on;
        if is_on {
            self.cut_power(true);
        } else {
            self.drop_outputs();
        }
    }

    /// What the battery keeps of them stays.
    fn drop_outputs(&mut self) {
        for role in [Role::Relay, Role::Channel, Role::Level, Role::OutputLevel] {
            for (_, output) in self.model.registers.with_role(role) {
                self.cells[usize::from(output.cell)] = 0;
            }
        }
        self.bus = Default::default();
        self.note_outputs(Cause::PowerOff);
    }

    /// Gives the seconds that have passed. Only a clock with a battery of its own counts them.
    pub(super) fn stay_off(&mut self, end: u64) -> u64 {
        let second = SECOND_MS * self.rate;
        let seconds = end / second - self.time / second;
        if self.behaviour.clock_memory == ClockMemory::Kept {
            (0..seconds).for_each(|_| self.move_clock());
        }
        self.stand_still(end - self.time);
        seconds
    }

    fn empty_battery(&mut self) {
        self.forget(|storage| storage == Kept);
        self.outputs.kept_relays.set(0);
        self.forget_master_level();
    }

    fn forget(&mut self, is_lost: impl Fn(scenarist_catalog::Storage) -> bool) {
        let registers = &self.model.registers;
        for (_, location) in registers.originals().filter(|(_, location)| is_lost(location.storage)) {
            self.flash.retained[usize::from(location.cell)] =
                registers.defaults()[usize::from(location.cell)];
        }
    }

    /// The battery has none until one is written.
    fn forget_master_level(&mut self) {
        for (_, location) in self.model.registers.with_role(Role::MasterLevel) {
            if location.storage == Kept {
                self.flash.retained[usize::from(location.cell)] = 0;
            }
        }
    }

    /// Gives a register a value as if it had been saved long ago.
    pub(crate) fn preset(&mut self, register: Register, value: i16) {
        if let Some(cell) = self.model.registers.locate(register).map(|location| usize::from(location.cell)) {
            (self.cells[cell], self.flash.retained[cell]) = (value, value);
        }
    }

    /// Takes the cells as the state to power on with.
    pub(super) fn install(&mut self) {
        self.flash.retained = self.cells.clone();
        self.forget_master_level();
        self.plant = None;
        self.boot();
    }

    pub(super) fn reset_to_factory(&mut self) {
        let model = self.model.clone();
        let registers = &model.registers;
        for (_, location) in registers.originals().filter(|(_, location)| location.storage != Volatile) {
            self.store(location, registers.defaults()[usize::from(location.cell)]);
        }
        self.unit = self.get(Role::Address, 0).unwrap_or_default() as u8;
    }

    fn boot(&mut self) {
        self.cells.clone_from(&self.flash.retained);
        (self.flash.has_changes, self.flash.pages_left, self.flash.delay) = (false, 0, 0);
        self.power.restart_requested = false;
        (self.now, self.turn_origin) = (0, self.time);
        self.interpreter = Interpreter::new(self);
        self.unit = self.get(Role::Address, 0).map_or(self.unit, |unit| unit as u8);
        (self.bus, self.counters) = Default::default();
        self.start_ramps();
        self.start_outputs();
        self.reset_buttons();
        self.start_sampling();
        self.show_held_inputs();
        self.scale_pulses();
        self.expect_input_change();
        self.start_plant();
        (self.changes, self.changed_cells) = (self.changes + 1, u64::MAX);
        if self.is_powered() {
            self.note_outputs(Cause::Restart);
        } else {
            self.drop_outputs();
        }
    }

    pub(super) fn request_restart(&mut self) {
        self.power.restart_requested = true;
    }

    /// A write only asks for the restart, so that the slot or the request in hand can end first.
    #[inline]
    pub(crate) fn restart_if_requested(&mut self) -> bool {
        let requested = self.power.restart_requested;
        if requested {
            self.restart();
        }
        requested
    }
}
