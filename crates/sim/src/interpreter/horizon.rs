//! How long a slot is sure to go on doing what it does now, if nothing but time changes.
//!
//! A horizon is the first millisecond at which it may act otherwise. One that comes too early costs
//! only speed, so whatever is rare or brief simply answers "at once".

use scenarist_catalog::{Comparison, Operand, Register, Role, Space, behaviour::Pid};

use super::{
    Hidden,
    flow::Condition,
    op::Op,
    operands::CELL,
    timed::{Duration, RELEASED},
};
use crate::{Calendar, Machine, machine::NEVER};

impl Machine {
    pub(crate) fn horizon_of(&self, slot: usize) -> u64 {
        let hidden = &self.interpreter.hidden[slot];
        let soon = |is_busy: bool| if is_busy { self.now + 1 } else { NEVER };
        let own = match self.interpreter.ops[slot] {
            Op::Nothing | Op::Goto(_) | Op::Call(_) | Op::Return => return NEVER,
            Op::If(op) => {
                let conditions =
                    [Some(op.condition), op.second.map(|(second, _)| second)].into_iter().flatten();
                let sources = [op.action.source]
                    .into_iter()
                    .chain(op.otherwise)
                    .map(|source| self.operand_horizon(source));
                return conditions.map(|it| self.condition_horizon(it)).chain(sources).min().unwrap_or(NEVER);
            }
            Op::Timer(op) => {
                let left = self.load(op.timer).map_or(0, |left| left as u16);
                let others = self.operand_horizon(op.period).min(self.operand_horizon(op.action.source));
                return self.after_ticks(u64::from(left).max(1)).min(others);
            }
            Op::Schedule(op) => {
                let moment =
                    op.moment.map_or(NEVER, |moment| self.after_seconds(moment.seconds_off(&self.calendar)));
                return moment.min(self.operand_horizon(op.action.source));
            }
            Op::WriteIndexed(element, _) | Op::ReadIndexed(element, _) => {
                self.element(element).map_or(NEVER, |element| self.operand_horizon(element))
            }
            Op::Key(op) => {
                let is_pending = hidden.first && (!hidden.second || self.load(op.input) == Ok(RELEASED));
                soon(is_pending).min(self.operand_horizon(op.input))
            }
            Op::Blind(op) => self.expiry(op.run, hidden),
            Op::Toggle(_) => soon(hidden.third),
            Op::Dimmer(_) => soon(hidden.first || hidden.second),
            Op::ToggleDimmer(_) => soon(hidden.first || hidden.count != 0),
            Op::Pid(op) if self.behaviour.pid == Pid::PerCycle => self.after(hidden.since[0], op.cycle_ms()),
            Op::Bus(op) => {
                op.period().map_or(NEVER, |period| self.after(hidden.since[0], period.milliseconds()))
            }
            _ => NEVER,
        };
        self.interpreter.changing[slot]
            .iter()
            .fold(own, |horizon, &operand| horizon.min(self.operand_horizon(operand)))
    }

    /// The tick moves a PID's gate whether or not the slot is visited.
    pub(crate) fn has_gate(&self) -> bool {
        self.behaviour.pid == Pid::Gated
            && self.interpreter.timed.iter().any(|&slot| matches!(self.interpreter.ops[slot], Op::Pid(_)))
    }

    fn operand_horizon(&self, operand: Operand) -> u64 {
        match self.timer_of(operand) {
            Some(0) => NEVER,
            Some(_) => self.after_ticks(1),
            None => operand.register().map_or(NEVER, |register| self.register_horizon(register)),
        }
    }

    pub(crate) fn register_horizon(&self, register: Register) -> u64 {
        let Some(location) = self.model.registers.locate(register) else { return NEVER };
        match (location.role, usize::from(location.index)) {
            (Role::Timer, _) if self.cells[usize::from(location.cell)] != 0 => self.after_ticks(1),
            (Role::Clock, Calendar::MINUTE) => self.after_seconds(self.calendar.rest_of_minute()),
            (Role::Clock, ..Calendar::MINUTE) => self.after_seconds(self.calendar.rest_of_hour()),
            // Reading these copies the whole clock on some firmware.
            (Role::Clock | Role::SetClock, _) => self.after_seconds(1),
            (Role::Random, _) => self.now + 1,
            (Role::ContactMask, _) if self.does_contact_mask_flicker() => self.now + 1,
            _ => NEVER,
        }
    }

    /// What is left of the timer that an operand names, if it names one.
    fn timer_of(&self, operand: Operand) -> Option<u16> {
        let is_timer = match operand.register() {
            Some(Register { space: Space::Timer, .. }) => true,
            _ => operand.code == CELL && self.timer_cells.contains(&(operand.number as usize)),
        };
        is_timer.then(|| self.load(operand).unwrap_or_default() as u16)
    }

    /// A running timer matters only when it comes to the value that it is compared with.
    fn condition_horizon(&self, Condition { left, right, comparison }: Condition) -> u64 {
        let (timer, other) = match (self.timer_of(left), self.timer_of(right)) {
            (Some(timer), None) => (timer, right),
            (None, Some(timer)) => (timer, left),
            _ => return self.operand_horizon(left).min(self.operand_horizon(right)),
        };
        let compared =
            if comparison == Some(Comparison::Not) { 0 } else { self.load(other).unwrap_or_default() as u16 };
        // It counts down unsigned and is compared signed, so its sign turns on the way.
        let turns =
            [compared, compared.wrapping_sub(1), i16::MAX as u16, 0].into_iter().filter(|&turn| turn < timer);
        turns
            .max()
            .map_or(NEVER, |turn| self.after_ticks((timer - turn).into()))
            .min(self.operand_horizon(other))
    }

    fn expiry(&self, time: Duration, hidden: &Hidden) -> u64 {
        match (self.behaviour.holds_count_ticks, hidden.count) {
            (true, 0) => NEVER,
            (true, count) => self.after_ticks(count.into()),
            (false, _) if hidden.second => self.now + u64::from(u32::MAX - self.elapsed(hidden.since[0])) + 1,
            (false, _) => self.after(hidden.since[0], time.milliseconds()),
        }
    }

    fn after(&self, since: u32, milliseconds: u32) -> u64 {
        self.now + u64::from(milliseconds.saturating_sub(self.elapsed(since)).max(1))
    }
}
