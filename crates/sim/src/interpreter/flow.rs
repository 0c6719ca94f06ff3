//! Conditions, actions and jumps.

use scenarist_catalog::{Comparison, Operand, Runs, behaviour::Returns};

use super::{Flow, Step, op::Fields};
use crate::{FaultKind, Machine};

/// The size that one manual gives. No program without a leak nests deeper than this.
const MAX_CALL_DEPTH: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Condition {
    pub left: Operand,
    pub right: Operand,
    /// An unknown code is never true.
    pub comparison: Option<Comparison>,
}

#[derive(Clone, Copy)]
pub(super) struct Action {
    pub target: Operand,
    pub source: Operand,
}

#[derive(Clone, Copy)]
pub(super) struct If {
    pub condition: Condition,
    /// A second condition, and the result of the first that makes it decide.
    pub second: Option<(Condition, bool)>,
    pub action: Action,
    pub repeats: bool,
    pub otherwise: Option<Operand>,
}

#[derive(Clone, Copy)]
pub(super) struct Loop {
    counter: Operand,
    from: Operand,
    to: Operand,
    exit: i16,
}

impl If {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let behaviour = &fields.model.behaviour;
        let mode = fields.number("mode").unwrap_or(0);
        let has_else = mode >= 2 || (mode < 0 && behaviour.if_mode_is_unsigned);
        let second = fields.condition("second").filter(|_| behaviour.second_comparison_counts);
        let call = fields.number("slot").map(|number| Operand { code: Operand::CALL, number });
        Some(Self {
            condition: fields.condition("condition").or(fields.condition("first"))?,
            second: second.map(|second| (second, fields.instruction.runs == Runs::IfAnd)),
            action: call.map(|target| Action { target, source: Operand::default() }).or(fields.action())?,
            repeats: mode & 1 == 1 || fields.instruction.runs == Runs::IfCall,
            otherwise: fields.source("otherwise").filter(|_| has_else),
        })
    }
}

impl Loop {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self {
            counter: fields.operand("counter")?,
            from: fields.operand("from")?,
            to: fields.operand("to")?,
            exit: fields.number("exit")?,
        })
    }
}

impl Action {
    pub fn jumps(&self) -> bool {
        matches!(self.target.code, Operand::GOTO | Operand::CALL)
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn run_if(&mut self, op: &If, slot: usize) -> Step<Flow> {
        let holds = match (self.holds(&op.condition)?, &op.second) {
            (first, Some((second, decides_after))) if first == *decides_after => self.holds(second)?,
            (first, _) => first,
        };
        let fired = std::mem::replace(&mut self.interpreter.hidden[slot].first, holds);
        if holds && (op.repeats || !fired) {
            return self.act(op.action);
        }
        // The else branch is a plain write: it acts on every pass, and never jumps.
        if let Some(otherwise) = op.otherwise.filter(|_| !holds) {
            self.assign(op.action.target, |machine| machine.load(otherwise))?;
        }
        Ok(Flow::Next)
    }

    #[inline(always)]
    fn holds(&self, condition: &Condition) -> Step<bool> {
        let Some(comparison) = condition.comparison else { return Ok(false) };
        let right = if comparison == Comparison::Not { 0 } else { self.load(condition.right)? };
        Ok(comparison.holds(self.load(condition.left)?, right))
    }

    #[inline(always)]
    pub(super) fn act(&mut self, action: Action) -> Step<Flow> {
        self.interpreter.marks[self.interpreter.next_slot].acted = true;
        match action.target.code {
            Operand::GOTO => Ok(self.jump(action.target.number)),
            Operand::CALL => self.call(action.target.number),
            _ => self.assign(action.target, |machine| machine.load(action.source)).map(|()| Flow::Next),
        }
    }

    pub(super) fn jump(&self, target: i16) -> Flow {
        Flow::Jump(self.model.landing(target))
    }

    pub(super) fn call(&mut self, target: i16) -> Step<Flow> {
        if self.interpreter.calls.len() == MAX_CALL_DEPTH {
            if !self.behaviour.call_stack_forgets {
                return Err(FaultKind::StackOverflow { depth: MAX_CALL_DEPTH });
            }
            self.interpreter.calls.pop_front();
        }
        self.interpreter.calls.push_back(self.interpreter.next_slot);
        Ok(self.jump(target))
    }

    pub(super) fn run_return(&mut self) -> Step<Flow> {
        let Some(caller) = self.interpreter.calls.pop_back() else {
            return self
                .behaviour
                .stray_return_starts_over
                .then_some(Flow::Jump(0))
                .ok_or(FaultKind::ReturnWithoutCall);
        };
        Ok(Flow::Jump(match self.behaviour.returns {
            Returns::ToCaller => caller + 1,
            Returns::ToSlotOne => 1,
        }))
    }

    pub(super) fn run_loop(&mut self, op: &Loop) -> Step<Flow> {
        let counter = self.unchecked(op.counter)?;
        let (from, to, count) = (self.load(op.from)?, self.load(op.to)?, self.load(counter)?);
        let count = if (from..=to).contains(&count) { count.wrapping_add(1) } else { from };
        let exits = Some(count) == to.checked_add(1);
        self.save_to(counter, count.wrapping_add(exits.into()))?;
        Ok(if exits { self.jump(op.exit) } else { Flow::Next })
    }
}
