//! Registers as Modbus sees them. Programs go through the same door.

use scenarist_catalog::{Access, Location, Register, Role, SLOT_STRIDE, Space, behaviour::Sampling};

use super::{Machine, pulses::SHORTEST_PERIOD_MS};

/// A Modbus exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    IllegalAddress = 2,
    IllegalValue = 3,
}

const UNMAPPED: i16 = -1;
const HIGHEST_MODE: u16 = 3;

impl Machine {
    #[inline]
    pub fn read(&self, register: Register) -> Result<i16, Refusal> {
        match (self.model.registers.locate(register), register.space) {
            (Some(location), _) => Ok(self.read_at(location)),
            (None, _) if self.model.is_device() => self.read_missing(),
            (None, Space::Holding | Space::Input) => Ok(UNMAPPED),
            (None, Space::Discrete) if self.behaviour.missing_inputs_read_one => Ok(1),
            (None, _) => Err(Refusal::IllegalAddress),
        }
    }

    /// Like `read`, but it leaves no trace. `None` for a register that is refused.
    #[inline]
    pub fn inspect(&self, register: Register) -> Option<i16> {
        match self.model.registers.locate(register) {
            Some(location) if location.role == Role::SetClock => Some(self.clock_part(location.index.into())),
            Some(location) if location.role == Role::RelayMask => Some(self.relay_mask()),
            Some(location) => Some(self.read_at(location)),
            None => self.read(register).ok(),
        }
    }

    /// Like `inspect`, but a register that is refused is 0.
    #[inline]
    pub fn peek(&self, register: Register) -> i16 {
        self.inspect(register).unwrap_or_default()
    }

    /// A register as the number that it means: signed or unsigned.
    #[inline]
    pub fn number(&self, register: Register) -> Option<i32> {
        self.model.registers.info(register)?.available(self.peek(register))
    }

    #[inline]
    pub(crate) fn read_at(&self, location: Location) -> i16 {
        let index = usize::from(location.index);
        match location.role {
            Role::RelayMask => self.keep_relays(),
            Role::ContactMask => self.contact_mask(),
            Role::Channel => self.channel_coil(index),
            Role::Clock => self.clock_part(index),
            Role::SetClock => self.clock_setting(index),
            Role::Random => self.random(),
            _ => self.cells[usize::from(location.cell)],
        }
    }

    #[inline]
    pub fn write(&mut self, register: Register, value: i16) -> Result<(), Refusal> {
        let value = if register.space == Space::Coil { i16::from(value != 0) } else { value };
        match self.model.registers.locate(register) {
            _ if self.model.is_device() => self.write_device(register, value),
            Some(location) => self.write_at(location, value),
            None if register.space == Space::Coil || self.behaviour.refuses_unmapped_writes => {
                Err(Refusal::IllegalAddress)
            }
            None => Ok(()),
        }
    }

    fn write_at(&mut self, location: Location, value: i16) -> Result<(), Refusal> {
        let index = usize::from(location.index);
        if !matches!(location.role, Role::Plain | Role::Timer | Role::Relay) {
            self.changed_cells = u64::MAX;
            self.wake();
        }
        match location.role {
            _ if location.access == Access::Read && self.held_at(location).is_some() => {}
            Role::Plain | Role::Timer => self.store(location, value),
            Role::Stray | Role::Counter | Role::ScaledCounter | Role::ScaledFrequency | Role::ContactMask => {
            }
            // Such firmware keeps its readings apart from the variables.
            Role::Adc | Role::Scaled if self.behaviour.sampling == Sampling::InRotation => {}
            Role::Program => self.write_program(location, value),
            Role::Save => self.save_on_command(),
            Role::Restart => self.request_restart(),
            Role::SetClock => return self.set_clock_part(index, value),
            Role::Relay | Role::Channel => self.switch_output(index, value != 0),
            Role::RelayMask => self.set_relay_mask(value),
            Role::Level => return self.set_level(location, value),
            Role::MasterLevel => self.set_master_level(location, value),
            Role::SweepMode => self.set_sweep_mode(index, value),
            Role::BusStart => self.write_bus_start(location, value),
            Role::BusRequest => self.store_if_allowed(location, value),
            Role::ResetLogins => self.reset_logins(),
            _ => self.write_setting(location, value),
        }
        Ok(())
    }

    /// Any of these may change what the inputs show.
    fn write_setting(&mut self, location: Location, value: i16) {
        self.catch_up_inputs();
        let changes = self.changes;
        match location.role {
            Role::Mode => self.write_mode(location, value),
            Role::CalibrationChannel => self.choose_calibration_input(location, value),
            Role::CalibrationValue => self.calibrate(location.index.into(), value),
            Role::ClearCounters => self.clear_counters(value),
            Role::CounterDivisor | Role::FrequencyN if value == 0 => self.store(location, 1),
            Role::FrequencyPeriod => self.store(location, value.max(SHORTEST_PERIOD_MS)),
            Role::RampTime if self.saves_ramps_with_sweep() => self.set_cell(location, value),
            Role::SweepTime if self.saves_ramps_with_sweep() => {
                self.store(location, value);
                self.mark_unsaved();
            }
            _ => self.store_if_allowed(location, value),
        }
        if self.changes != changes {
            self.rescale_at_once();
            self.scale_pulses();
            self.expect_input_change();
        }
    }

    fn saves_ramps_with_sweep(&self) -> bool {
        let registers = &self.model.registers;
        registers.first(Role::RampTime).and_then(|first| registers.info(first)?.saved_with).is_some()
    }

    pub(super) fn store_if_allowed(&mut self, location: Location, value: i16) {
        let registers = &self.model.registers;
        let register = registers.with_role(location.role).iter().find(|(_, other)| *other == location);
        let is_ignored = register.is_some_and(|&(register, _)| {
            registers.info(register).is_some_and(|info| info.is_checked && !info.allows(register, value))
        });
        if !is_ignored {
            self.store(location, value);
        }
    }

    fn write_program(&mut self, location: Location, value: i16) {
        let index = usize::from(location.index);
        if index % SLOT_STRIDE < self.model.slot_words {
            let changed = self.cells[usize::from(location.cell)] != value;
            self.store(location, value);
            if changed {
                self.reload_slot(index / SLOT_STRIDE);
            }
        }
    }

    /// No source says what they are from the factory, so here they are empty.
    fn reset_logins(&mut self) {
        let registers = &self.model.as_static().registers;
        for &(_, location) in
            [Role::Login, Role::Password].into_iter().flat_map(|role| registers.with_role(role))
        {
            self.store(location, 0);
        }
    }

    fn write_mode(&mut self, location: Location, value: i16) {
        let value =
            self.behaviour.mode_above_3_becomes.filter(|_| value as u16 > HIGHEST_MODE).unwrap_or(value);
        if self.behaviour.mode_marks_unsaved {
            self.store(location, value);
        } else {
            self.set_cell(location, value);
        }
    }

    /// Scattered but repeatable, so that a test gives the same result on every run.
    fn random(&self) -> i16 {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let mixed = (self.now << 8 | self.next_slot() as u64).wrapping_mul(GOLDEN_RATIO);
        ((mixed ^ mixed >> 29).wrapping_mul(GOLDEN_RATIO) >> 48) as i16
    }
}
