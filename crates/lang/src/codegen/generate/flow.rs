//! `if` and `else`.

use scenarist_catalog::Comparison;

use super::{Generator, emit::Action};
use crate::{
    Span,
    semantics::{
        subroutines::Way,
        tree::{self, Destination, Step, StepKind, Value, as_choice},
    },
};

impl Generator<'_> {
    pub(super) fn if_else(&mut self, condition: &Value, then: &[Step], otherwise: &[Step]) {
        let condition = self.with_countdowns(condition);
        let has_label =
            |block| tree::any(block, |step| matches!(step.kind, StepKind::Label(_) | StepKind::Wait(_)));
        match (&condition, as_choice(&condition, then, otherwise)) {
            (Value::Constant(0), _) if !has_label(then) => self.steps(otherwise),
            (Value::Constant(..0 | 1..), _) if !has_label(otherwise) => self.steps(then),
            (_, Some((out, choice))) => self.compute(out, &choice),
            _ if otherwise.is_empty() => self.only_if(&condition, then),
            // One slot tests two plain values, but it takes two to test the opposite.
            (Value::Compare(Comparison::Either, a, b), _)
                if then.is_empty()
                    && self.is_house
                    && self.if_repeats()
                    && a.plain().and(b.plain()).is_some() =>
            {
                let end = self.new_label();
                self.branch(&condition, end);
                self.steps(otherwise);
                self.place(end);
            }
            _ if then.is_empty() => self.only_if(&condition.negated(), otherwise),
            _ if leaves(then) => {
                self.only_if(&condition, then);
                self.steps(otherwise);
            }
            _ => {
                let (second, end) = (self.new_label(), self.new_label());
                self.branch(&condition.negated(), second);
                self.steps(then);
                self.goto(end);
                self.place(second);
                self.steps(otherwise);
                self.place(end);
            }
        }
    }

    pub(super) fn only_if(&mut self, condition: &Value, body: &[Step]) {
        let calls = !self.if_repeats();
        if body.is_empty() {
        } else if let Some(action) = self.action(body, calls || self.model.actions_can_call) {
            self.act_if(condition, action);
        } else if let Some(writes) = self.as_writes(condition, body) {
            for (span, action) in writes {
                let outer = std::mem::replace(&mut self.span, span);
                self.act_if(condition, action);
                self.mark_as_action();
                self.span = outer;
            }
        } else if calls && !tree::any(body, Step::is_detour) {
            let test = self.scoped(|this| this.test(condition));
            self.call_if(test, |this| this.steps(body));
        } else {
            let end = self.new_label();
            self.branch(&condition.clone().negated(), end);
            self.steps(body);
            self.place(end);
        }
    }

    /// A block of plain writes needs no jump round it, if each can look at the condition for itself.
    fn as_writes(&self, condition: &Value, block: &[Step]) -> Option<Vec<(Span, Action)>> {
        if !self.is_house || !self.if_repeats() || !self.is_steady(condition) {
            return None;
        }
        let each = block.iter().map(|step| match &step.kind {
            StepKind::Assign { target: Value::Register(out), value } if !condition.reads().contains(out) => {
                Some(vec![(step.span, Action::Write(*out, value.plain()?))])
            }
            StepKind::Call(id) if self.subroutines.way(*id) == Way::InPlace => {
                self.as_writes(condition, self.subroutines.body(*id))
            }
            _ => None,
        });
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    }

    /// A block as the action of one slot, if it is no more than that.
    pub(super) fn action(&mut self, block: &[Step], can_call: bool) -> Option<Action> {
        let [step] = block else { return None };
        match &step.kind {
            StepKind::Assign { target: Value::Register(out), value } => {
                Some(Action::Write(*out, value.plain()?))
            }
            StepKind::Jump { to, returns: false } => Some(Action::Jump(*to)),
            StepKind::Jump { to, returns: true } => can_call.then_some(Action::Call(*to)),
            StepKind::Return => Some(Action::Jump(Destination::Label(self.exit))),
            StepKind::Call(subroutine) => self.call_as_action(*subroutine, can_call),
            _ => None,
        }
    }
}

/// The block never runs on into what follows it.
fn leaves(block: &[Step]) -> bool {
    matches!(
        block.last().map(|step| &step.kind),
        Some(StepKind::Jump { returns: false, .. } | StepKind::Return)
    )
}
