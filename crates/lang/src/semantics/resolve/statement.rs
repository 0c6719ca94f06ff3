use super::{Resolver, events::Nesting, time::SHORTEST_COUNTDOWN};
use crate::{
    Problem, Span,
    semantics::{
        checks::bad_jump,
        encode::expand_compound,
        scope::Meaning,
        tree::{Delay, Destination, Step, StepKind, SymbolId, Trigger, Value},
    },
    syntax::{
        ast::{Expr, Name, Statement, StatementKind},
        diagnostic::MAX_DIAGNOSTICS,
    },
};

impl Resolver<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Vec<Step> {
        let mut steps = Vec::new();
        for statement in statements {
            if self.faults <= MAX_DIAGNOSTICS {
                steps.extend(self.statement(statement).into_iter().flatten());
            }
            if self.nesting.depth == 0 {
                steps.append(&mut self.sequences);
            }
        }
        steps
    }

    /// `None` for a statement that has an error, or nothing to do.
    fn statement(&mut self, statement: &Statement) -> Option<Vec<Step>> {
        let (scope, span) = (self.context.scope, statement.span);
        let kind = match &statement.kind {
            StatementKind::Assign { target, operator: "=", value } => {
                return self.assignment(target, value.as_ref()?, span);
            }
            StatementKind::Assign { .. } => return self.statement(&expand_compound(statement)?),
            StatementKind::Use { block, fillings, body } => {
                return Some(self.block_use(block, fillings, body, span));
            }
            StatementKind::Branch { .. } if scope.switched_off(statement).is_some() => {
                return Some(Vec::new());
            }
            StatementKind::Branch { once, condition, then, otherwise } => {
                return Some(self.branch(
                    *once,
                    condition,
                    [then, otherwise.as_deref().unwrap_or_default()],
                    span,
                ));
            }
            StatementKind::Jump { returns, slot } => self.jump(*returns, slot)?,
            StatementKind::Label(name) => StepKind::Label(scope.find(&name.text, name.span.start)?.0),
            StatementKind::For { counter, from, to, body } => self.counted_loop(counter, from, to, body)?,
            StatementKind::Wait(time) => self.wait(time, span)?,
            StatementKind::Call { call, block } => {
                let is_bare = call.arguments.is_empty() && block.is_none();
                match scope.subroutine(&call.name.text) {
                    Some(subroutine) if is_bare => StepKind::Call(subroutine),
                    None if is_bare && call.name.is("return") && self.subroutine.is_some() => {
                        StepKind::Return
                    }
                    _ => self.native_statement(statement)?,
                }
            }
            StatementKind::Every { period, body } => {
                let trigger = self.every(period).map(Trigger::Every);
                self.event(trigger, body, span)?
            }
            StatementKind::After { delay, condition, body } => {
                let (delay, condition) = (self.delay(delay), self.condition(condition, true));
                let trigger = delay.map(|delay| match delay.running() {
                    Some(delay) => Trigger::After(delay, condition),
                    None => Trigger::After(Delay::short(Value::Constant(SHORTEST_COUNTDOWN)), condition),
                });
                self.event(trigger, body, span)?
            }
            StatementKind::At { time, days, body } => {
                let body = self.event_block(body, span);
                self.schedule(time, days.as_deref(), body, span)?.kind
            }
        };
        Some(vec![Step { kind, span }])
    }

    fn event(&mut self, trigger: Option<Trigger>, body: &[Statement], span: Span) -> Option<StepKind> {
        let then = self.event_block(body, span);
        Some(StepKind::Guarded { trigger: trigger?, then, otherwise: Vec::new() })
    }

    fn branch(
        &mut self,
        once: bool,
        given: &Expr,
        [then, otherwise]: [&[Statement]; 2],
        span: Span,
    ) -> Vec<Step> {
        let faults = self.faults;
        let condition = self.condition(given, !once);
        if self.is_in_use && self.faults == faults {
            // The other branch is not for what this use was given, and its units need not fit.
            match condition {
                Value::Constant(0) => return self.block(otherwise),
                Value::Constant(_) if !once => return self.block(then),
                _ => {}
            }
        }
        let is_pulse = self.is_pulse(&condition);
        if once && !is_pulse && !self.counters.is_empty() && self.varies_by_round(&condition) {
            self.report(Problem::EventInLoop.at(given.span));
        }
        let then = if once || is_pulse {
            self.event_block(then, span)
        } else {
            self.inner_block(then, self.nesting)
        };
        let otherwise = self.inner_block(otherwise, self.nesting);
        let trigger = match (is_pulse, once) {
            (true, _) => Trigger::Pulse(condition),
            (_, true) => Trigger::When(condition),
            _ => Trigger::While(condition),
        };
        vec![Step { kind: StepKind::Guarded { trigger, then, otherwise }, span }]
    }

    /// One `when` has one memory, which all the rounds would share.
    fn varies_by_round(&self, condition: &Value) -> bool {
        let is_indexed = |part: &Value| matches!(part, Value::Element(_, index) if index.reads().iter().any(|it| self.counters.contains(it)));
        condition.has(&is_indexed)
    }

    fn jump(&mut self, returns: bool, slot: &Expr) -> Option<StepKind> {
        let scope = self.context.scope;
        let to = match scope.named(slot).map(|(id, symbol)| (id, &symbol.meaning, &symbol.name.text)) {
            Some((id, Meaning::Subroutine, _)) if returns => return Some(StepKind::Call(id)),
            Some((_, Meaning::Subroutine, name)) => {
                self.report(Problem::GoesToSubroutine { name: name.clone() }.at(slot.span));
                return None;
            }
            Some((id, Meaning::Label { .. }, _)) => Destination::Label(id),
            _ => {
                let number = self.checked(scope.constant(slot, None))?;
                self.found.diagnostics.extend(bad_jump(number, slot.span, self.model()));
                Destination::Slot(number)
            }
        };
        self.check_jump(scope.label(slot), slot.span);
        Some(StepKind::Jump { to, returns })
    }

    /// A subroutine is entered by `call` and left by `return`, or the module loses its way back.
    pub(super) fn check_jump(&mut self, label: Option<SymbolId>, span: Span) {
        let home = label.and_then(|label| match self.context.scope.symbols()[label].meaning {
            Meaning::Label { subroutine } => subroutine,
            _ => None,
        });
        if home != self.subroutine {
            self.report(Problem::JumpLeavesSubroutine.at(span));
        }
    }

    fn counted_loop(
        &mut self,
        counter: &Name,
        from: &Expr,
        to: &Expr,
        body: &[Statement],
    ) -> Option<StepKind> {
        let counter =
            self.context.scope.find(&counter.text, counter.span.start).and_then(|(_, it)| it.register());
        let (span, faults) = (from.span.to(to.span), self.faults);
        let (from, to) = (self.value(from, false), self.value(to, false));
        let range = [self.bounds.range(&from)[0], self.bounds.range(&to)[1]];
        let outer = self.bounds.clone();
        if range[0] > range[1] && self.faults == faults {
            self.report(Problem::EmptyLoop.at(span));
        } else if let Some(counter) = counter.filter(|_| range[0] <= range[1]) {
            self.bounds = outer.with(counter, range);
        }
        self.counters.extend(counter);
        // A loop that is inside a waiting block may wait, but an event inside a loop may not.
        let body = self.inner_block(body, Nesting { is_in_loop: true, ..self.nesting });
        self.counters.retain(|&other| Some(other) != counter);
        self.bounds = outer;
        let most_rounds = u64::try_from(range[1] - range[0] + 1).unwrap_or(0);
        Some(StepKind::For { counter: counter?, from, to, most_rounds, body })
    }
}
