use scenarist_catalog::{Register, Space};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::{
        checks::{bad_jump, risky_write},
        encode::expand_compound,
        scope::{Failure, Meaning},
        tree::{Destination, Step, StepKind, SymbolId, Trigger, Value},
    },
    syntax::{
        ast::{Expr, ExprKind, Name, Statement, StatementKind},
        diagnostic::MAX_DIAGNOSTICS,
    },
};

impl Resolver<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Vec<Step> {
        let step = |statement: &Statement| {
            let has_given_up = self.faults > MAX_DIAGNOSTICS;
            let kind = (!has_given_up).then(|| self.statement(statement)).flatten()?;
            Some(Step { kind, span: statement.span })
        };
        statements.iter().filter_map(step).collect()
    }

    /// `None` for a statement that has an error, or nothing to do.
    fn statement(&mut self, statement: &Statement) -> Option<StepKind> {
        let scope = self.context.scope;
        let (trigger, body) = match &statement.kind {
            StatementKind::Assign { target, operator: "=", value } => {
                return self.assignment(target, value.as_ref()?);
            }
            StatementKind::Assign { .. } => return self.statement(&expand_compound(statement)?),
            StatementKind::Jump { returns, slot } => return self.jump(*returns, slot),
            StatementKind::Label(name) => {
                return Some(StepKind::Label(scope.find(&name.text, name.span.start)?.0));
            }
            StatementKind::For { counter, from, to, body } => {
                return self.counted_loop(counter, from, to, body);
            }
            StatementKind::Call { call, block } => {
                let is_bare = call.arguments.is_empty() && block.is_none();
                return match scope.subroutine(&call.name.text) {
                    Some(subroutine) if is_bare => Some(StepKind::Call(subroutine)),
                    None if is_bare && call.name.is("return") && self.subroutine.is_some() => {
                        Some(StepKind::Return)
                    }
                    _ => self.native_statement(statement),
                };
            }
            StatementKind::Branch { once, condition, then, otherwise } => {
                let condition = self.condition(condition, !once);
                let trigger = if *once { Trigger::When(condition) } else { Trigger::While(condition) };
                let (then, otherwise) =
                    (self.block(then), self.block(otherwise.as_deref().unwrap_or_default()));
                return Some(StepKind::Guarded { trigger, then, otherwise });
            }
            StatementKind::Every { period, body } => (self.period(period).map(Trigger::Every), body),
            StatementKind::After { delay, condition, body } => {
                let (delay, condition) = (self.delay(delay), self.condition(condition, true));
                (delay.map(|delay| Trigger::After(delay, condition)), body)
            }
            StatementKind::At { time, days, body } => {
                let time = self.checked(scope.time_of_day(time));
                let days = self.checked(days.as_ref().map(|days| scope.weekdays(days)).transpose());
                (time.zip(days).map(|(time, days)| Trigger::At { time, days }), body)
            }
        };
        let then = self.block(body);
        Some(StepKind::Guarded { trigger: trigger?, then, otherwise: Vec::new() })
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) -> Option<StepKind> {
        let place = match &target.kind {
            ExprKind::Indexed(space, index) => Some(self.element(*space, index, true)),
            _ if target.is_word("none") => None,
            _ => self.checked(self.target(target)).map(|register| self.register(register, target.span)),
        };
        let space = match place {
            Some(Value::Register(register)) => {
                self.check_write(register, target.span);
                Some(register.space)
            }
            Some(Value::Element(space, _)) => Some(space),
            _ => None,
        };
        let value = self.value(value, space.is_none_or(|space| space == Space::Timer));
        // A coil takes anything but 0 as on.
        let value = if space == Some(Space::Coil) { value.into_truth() } else { value };
        Some(StepKind::Assign { target: place?, value })
    }

    fn target(&self, target: &Expr) -> Result<Register, Failure> {
        match self.context.scope.named(target) {
            Some((_, symbol)) if matches!(symbol.meaning, Meaning::Formula { .. }) => {
                Err(Some(Problem::NeedsRegister.at(target.span)))
            }
            _ => self.context.scope.register(target),
        }
    }

    pub(super) fn check_write(&mut self, register: Register, span: Span) {
        let scope = self.context.scope;
        let named = self.context.source.get(span.range()).and_then(|name| scope.find(name, span.start));
        match named.filter(|(_, symbol)| symbol.is_counter()) {
            Some((_, counter)) => {
                self.report(Problem::WritesCounter { name: counter.name.text.clone() }.at(span))
            }
            None => self.found.diagnostics.extend(risky_write(register, span, self.model())),
        }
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
        let body = self.block(body);
        self.bounds = outer;
        let most_rounds = u64::try_from(range[1] - range[0] + 1).unwrap_or(0);
        Some(StepKind::For { counter: counter?, from, to, most_rounds, body })
    }
}
