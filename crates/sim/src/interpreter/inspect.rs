//! What the firmware remembers for a slot, in words.

use scenarist_catalog::behaviour::Pid;
use scenarist_text::{Message, ids};

use super::op::Op;
use crate::Machine;

/// How a slot has been gone through since the marks were last taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mark {
    pub visited: bool,
    /// It jumped, or did its action.
    pub acted: bool,
}

impl Machine {
    /// Each part of a slot's hidden state that its instruction uses, with its value.
    pub fn hidden_state(&self, slot: usize) -> Vec<(Message, i32)> {
        let (Some(op), Some(hidden)) = (self.interpreter.ops.get(slot), self.interpreter.hidden.get(slot))
        else {
            return Vec::new();
        };
        let [first, second, third] = [hidden.first, hidden.second, hidden.third].map(i32::from);
        let (count, level) = (hidden.count.into(), hidden.level.into());
        let ticks = self.behaviour.holds_count_ticks.then_some(("ticks", count));
        let parts = match op {
            Op::If(op) if !op.repeats => vec![("fired", first)],
            Op::Schedule(_) => vec![("fired", first)],
            Op::Threshold(_) => vec![("on", first)],
            Op::Toggle(_) => vec![("armed", first), ("bit", second)],
            Op::Key(_) => [("down", first), ("fired", second)].into_iter().chain(ticks).collect(),
            Op::Blind(_) => [("open", first), ("stopped", second)].into_iter().chain(ticks).collect(),
            Op::Pid(_) if self.behaviour.pid == Pid::Gated => vec![("error", level), ("gate", first)],
            Op::Pid(_) => vec![("error", level)],
            Op::Dimmer(_) => vec![("down", first | second), ("lit", third), ("level", level)],
            Op::ToggleDimmer(_) => vec![("down", first), ("rising", second), ("level", level)],
            Op::Follow(_) => vec![("level", level)],
            Op::Bus(op) if op.period().is_none() => vec![("down", first), ("bit", second)],
            _ => Vec::new(),
        };
        parts
            .into_iter()
            .map(|(name, value)| (Message::of(ids::HIDDEN_STATE).with("part", name), value))
            .collect()
    }

    /// The slots of the calls that have not returned, the latest last.
    pub fn call_stack(&self) -> Vec<usize> {
        self.interpreter.calls.iter().copied().collect()
    }

    pub fn marks(&self) -> &[Mark] {
        &self.interpreter.marks
    }

    pub(crate) fn clear_marks(&mut self) {
        self.interpreter.marks.fill(Mark::default());
    }
}
