//! The blocks of events, and the waits in them.
//!
//! A block with a wait cannot run where it stands, since what is round it may stop running while it waits. So the
//! event only starts it, and the block itself follows the outermost statement.

use scenarist_catalog::{Operation, Register, Storage};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::tree::{self, Step, StepKind, Trigger, Value},
    syntax::ast::{Expr, Statement},
};

/// What is round the statement that is being resolved.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    pub depth: usize,
    pub is_in_event: bool,
    pub is_in_loop: bool,
}

impl Resolver<'_> {
    pub(super) fn inner_block(&mut self, statements: &[Statement], nesting: Nesting) -> Vec<Step> {
        let outer = std::mem::replace(&mut self.nesting, Nesting { depth: nesting.depth + 1, ..nesting });
        let steps = self.block(statements);
        self.nesting = outer;
        steps
    }

    pub(super) fn event_block(&mut self, statements: &[Statement], span: Span) -> Vec<Step> {
        let is_in_event = self.subroutine.is_none() && !self.nesting.is_in_loop;
        let body = self.inner_block(statements, Nesting { is_in_event, ..self.nesting });
        if !tree::any(&body, |step| matches!(step.kind, StepKind::Wait(_))) {
            return body;
        } else if body.iter().all(|step| matches!(step.kind, StepKind::Wait(_))) {
            return Vec::new();
        }
        let state = self.hidden(span);
        self.switch_off_at_power_on(&body, span);
        self.sequences.push(Step::guarded(Trigger::Sequence(state), body, span));
        vec![Step::assign(state, Value::Register(state).with(Operation::Max, 1), span)]
    }

    pub(super) fn wait(&mut self, time: &Expr, span: Span) -> Option<StepKind> {
        let delay = self.delay(time);
        if !self.nesting.is_in_event {
            return self.fail(Problem::WaitOutsideEvent.at(span));
        }
        Some(StepKind::Wait(delay?.running()?))
    }

    /// A power cut ends the wait, but a relay stays as it was. Nothing would then switch off what the block has
    /// switched on for the length of the wait.
    fn switch_off_at_power_on(&mut self, body: &[Step], span: Span) {
        let (mut switched_on, mut waited_for) = (Vec::new(), Vec::new());
        let mut unattended: Vec<Register> = Vec::new();
        tree::visit(body, &mut |step| match &step.kind {
            StepKind::Wait(_) => waited_for.append(&mut switched_on),
            StepKind::Assign { target, value: Value::Constant(0) } => {
                unattended
                    .extend(self.outputs_of(target, body).into_iter().filter(|it| waited_for.contains(it)));
            }
            StepKind::Assign { target, .. } => switched_on.extend(self.outputs_of(target, body)),
            _ => {}
        });
        for register in unattended {
            if self.found.off_at_power_on.iter().all(|&(known, _)| known != register) {
                self.found.off_at_power_on.push((register, span));
            }
        }
    }

    /// Those of the registers that a target may be which outlast a power cut.
    fn outputs_of(&self, target: &Value, body: &[Step]) -> Vec<Register> {
        const MOST_OUTPUTS: i32 = 8;
        let registers = match target {
            Value::Register(register) => vec![*register],
            Value::Element(space, index) => {
                let [low, high] = self.bounds.with_counters_of(body).range(index);
                (low..=high)
                    .filter(|_| high - low < MOST_OUTPUTS)
                    .map(|number| space.at(number as u16))
                    .collect()
            }
            _ => Vec::new(),
        };
        let is_kept =
            |&it: &Register| self.model().registers.locate(it).is_some_and(|at| at.storage == Storage::Kept);
        registers.into_iter().filter(is_kept).collect()
    }
}
