//! Operands as a program sees them, including numbers that the firmware fails to check.

use scenarist_catalog::{Model, Operand, Register, Role, Space};

use super::Step;
use crate::{
    FaultKind, Machine,
    machine::{is_scratch, is_worked_out},
};

const TIMERS: u16 = 16;
const VARIABLES: u16 = 1000;
/// Where a written IR number wraps, on firmware that wraps it.
const VARIABLE_WRAP: u16 = 1024;

/// A type that no slot can have: the number is a cell, which was looked up when the slot was decoded.
pub(super) const CELL: i16 = 0x100;

/// A register that reads as just what its cell holds becomes that cell.
pub(super) fn readable(model: &Model, operand: Operand) -> Operand {
    let location = operand.register().and_then(|register| model.registers.locate(register));
    location
        .filter(|it| it.role != Role::Stray && !is_worked_out(it.role))
        .map_or(operand, |it| Operand { code: CELL, number: it.cell as i16 })
}

/// A plain variable, which a write does nothing to but change, becomes its cell.
pub(super) fn writable(model: &Model, operand: Operand) -> Operand {
    let variable =
        operand.register().filter(|register| register.space == Space::Input && register.number < VARIABLES);
    let is_plain = variable.and_then(|register| model.registers.locate(register)).is_some_and(is_scratch);
    if is_plain { readable(model, operand) } else { operand }
}

impl Machine {
    #[inline(always)]
    pub(super) fn load(&self, operand: Operand) -> Step<i16> {
        match operand.code {
            CELL => Ok(self.cells[operand.number as usize]),
            Operand::CONSTANT => Ok(operand.number),
            _ => self.look_up(operand),
        }
    }

    #[inline(never)]
    fn look_up(&self, operand: Operand) -> Step<i16> {
        let Some(register) = operand.register() else {
            let undefined =
                matches!(operand.code, Operand::GOTO | Operand::CALL) && !self.behaviour.high_types_write_ir;
            return if undefined {
                Err(FaultKind::UndefinedOperand { code: operand.code })
            } else {
                Ok(operand.number)
            };
        };
        let register = if register.space == Space::Timer { self.wrapped(register, TIMERS) } else { register };
        match self.model.registers.locate(register) {
            Some(location) if location.role == Role::Channel && self.coil_reads_level() => {
                Ok(self.get(Role::Level, location.index.into()).unwrap_or_default())
            }
            Some(location) if location.role != Role::Stray => Ok(self.read_at(location)),
            _ if self.is_stray(register) => Err(FaultKind::StrayRead { register }),
            _ => self.read(register).map_err(|_| FaultKind::StrayRead { register }),
        }
    }

    #[inline(always)]
    pub(super) fn save_to(&mut self, target: Operand, value: i16) -> Step {
        if target.code == CELL {
            self.cells[target.number as usize] = value;
            self.mark_changed(target.number as u16);
            return Ok(());
        }
        self.save_to_register(target, value)
    }

    #[inline(never)]
    fn save_to_register(&mut self, target: Operand, value: i16) -> Step {
        let Some(register) = self.destination(target) else { return Ok(()) };
        if self.is_stray(register) {
            return Err(FaultKind::StrayWrite { register });
        }
        // A program never hears of a refusal.
        let _ = self.write(register, value);
        Ok(())
    }

    /// Junk that is thrown away is no fault.
    #[inline(always)]
    pub(super) fn assign(&mut self, target: Operand, value: impl FnOnce(&Self) -> Step<i16>) -> Step {
        match value(self) {
            Ok(value) => self.save_to(target, value),
            Err(_) if target.code != CELL && self.destination(target).is_none() => Ok(()),
            Err(fault) => Err(fault),
        }
    }

    pub(super) fn flip(&mut self, coil: Operand) -> Step {
        self.assign(coil, |machine| Ok(i16::from(machine.load(coil)? == 0)))
    }

    /// FOR, PID and TIMER use some numbers as they are, where other instructions wrap them.
    pub(super) fn unchecked(&self, operand: Operand) -> Step<Operand> {
        let limit = if operand.code == Space::Timer.code() { TIMERS } else { VARIABLES };
        match operand.register() {
            Some(register) if register.number >= limit && self.behaviour.numbers_wrap => {
                Err(FaultKind::StrayWrite { register })
            }
            _ => Ok(operand),
        }
    }

    /// The register that a write reaches, or `None` if the firmware drops it.
    #[inline]
    fn destination(&self, target: Operand) -> Option<Register> {
        let register = match target.register() {
            None if target.code != Operand::CONSTANT && self.behaviour.high_types_write_ir => {
                Space::Input.at(target.number as u16)
            }
            register => register?,
        };
        match register.space {
            Space::Discrete => None,
            Space::Coil => self.model.registers.locate(register).map(|_| register),
            Space::Holding => Some(register),
            Space::Input => {
                Some(self.wrapped(register, VARIABLE_WRAP)).filter(|wrapped| wrapped.number < VARIABLES)
            }
            Space::Timer => Some(self.wrapped(register, TIMERS)).filter(|wrapped| wrapped.number < TIMERS),
        }
    }

    fn wrapped(&self, register: Register, modulus: u16) -> Register {
        if self.behaviour.numbers_wrap { register.space.at(register.number % modulus) } else { register }
    }

    #[inline]
    fn is_stray(&self, register: Register) -> bool {
        match register.space {
            Space::Holding => register.number >= self.behaviour.stray_holdings_from,
            Space::Coil => self.model.registers.locate(register).is_some_and(|coil| coil.role == Role::Stray),
            _ => false,
        }
    }

    fn coil_reads_level(&self) -> bool {
        self.behaviour.dimming.is_some_and(|dimming| dimming.coil_reads_level)
    }
}
