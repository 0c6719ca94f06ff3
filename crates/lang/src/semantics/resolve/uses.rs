//! One use of a block: what is in its holes, and where its errors are shown.

use scenarist_catalog::Unit;

use super::{
    Resolver,
    units::{Wanted, mismatch},
};
use crate::{
    Diagnostic, Problem, Span,
    semantics::{
        scope::Meaning,
        terminal::Wiring,
        tree::{Step, Value},
        typed::{Kind, SECOND, Typed},
    },
    syntax::ast::{ExprKind, Filling, HoleKind, Name, Statement},
};

fn unit_of(kind: HoleKind) -> Option<Unit> {
    match kind {
        HoleKind::Flag => Some(Unit::Flag),
        HoleKind::Temperature => Some(Unit::Temperature),
        HoleKind::Percent => Some(Unit::Percent),
        HoleKind::Time => Some(Unit::Time(SECOND)),
        HoleKind::TimeOfDay => Some(Unit::TimeOfDay),
        HoleKind::Output | HoleKind::Button | HoleKind::Number => None,
    }
}

impl Resolver<'_> {
    pub(super) fn block_use(
        &mut self,
        block: &Name,
        fillings: &[Filling],
        body: &[Statement],
        span: Span,
    ) -> Vec<Step> {
        let (was_in_use, before, faults) = (self.is_in_use, self.found.diagnostics.len(), self.faults);
        self.is_in_use = true;
        let mut steps: Vec<Step> = fillings.iter().filter_map(|filling| self.fill(filling, span)).collect();
        // What is wrong in a hole would be wrong again at each mention.
        if self.faults == faults {
            steps.extend(self.block(body));
        }
        self.is_in_use = was_in_use;
        if !was_in_use {
            let found = self.found.diagnostics.split_off(before);
            self.found
                .diagnostics
                .extend(found.into_iter().map(|it| at_use(it, block, span, self.context.source)));
        }
        steps
    }

    /// Gives the step that works the value out, unless it costs no more to do that at each mention.
    fn fill(&mut self, filling: &Filling, span: Span) -> Option<Step> {
        let (scope, faults) = (self.context.scope, self.faults);
        let typed = self.typed(&filling.value);
        if self.faults > faults || typed.kind == Kind::Nothing {
            return None;
        }
        let fault = self.wrong_filling(filling, &typed).map(|fault| self.report(fault));
        let (id, _) = scope.named(&filling.value).filter(|(_, symbol)| {
            fault.is_none()
                && symbol.is_of_use()
                && matches!(symbol.meaning, Meaning::Formula { .. } | Meaning::Alias(_))
        })?;
        let typed = if filling.kind == HoleKind::Flag { Typed::flag(typed.value.into_flag()) } else { typed };
        let is_one_test =
            matches!(&typed.value, Value::Compare(_, a, b) if a.plain().and(b.plain()).is_some());
        let is_cheap = typed.value.plain().is_some() || is_one_test || filling.mentions <= 1;
        if self.fillings.contains_key(&id) || !filling.is_own {
            return None;
        } else if typed.kind == Kind::Duration || (is_cheap && !typed.value.remembers()) {
            self.fillings.insert(id, typed);
            return None;
        }
        let register = self.hidden(span);
        self.found.own_registers.push(register);
        self.bounds.note(register, self.bounds.range(&typed.value));
        self.pulses.extend(self.is_pulse(&typed.value).then_some(Value::Register(register)));
        self.fillings.insert(id, Typed { value: Value::Register(register), ..typed });
        Some(Step::assign(register, typed.value, span))
    }

    fn wrong_filling(&self, filling: &Filling, typed: &Typed) -> Option<Diagnostic> {
        let scope = self.context.scope;
        let given = scope.followed(&filling.value);
        let fits = match (filling.kind, typed.kind) {
            (HoleKind::Output, _) => {
                matches!(given.kind, ExprKind::Indexed(..))
                    || self.remote_named(given).is_some()
                    || self.target(given).is_ok()
            }
            (HoleKind::Button, _) => {
                scope.terminal(given).is_some_and(|it| matches!(it.wiring, Wiring::Button(_)))
            }
            (HoleKind::Time, _) => typed.is_time(),
            (HoleKind::Flag, Kind::Number | Kind::Of(Unit::Percent)) | (_, Kind::Raw) => true,
            (HoleKind::Number, kind) => {
                matches!(kind, Kind::Number | Kind::Of(Unit::Measure(_) | Unit::Flag))
            }
            (hole, kind) => unit_of(hole).map(Kind::Of) == Some(kind),
        };
        let shown =
            if filling.is_own { scope.formula_of(&filling.value).unwrap_or(given) } else { &filling.value };
        (!fits).then(|| match unit_of(filling.kind) {
            Some(unit) => mismatch(&(typed.clone(), shown), &Wanted { unit, by: &filling.hole }),
            None => Problem::WrongKind {
                given: shown.show(),
                hole: filling.hole.clone(),
                kind: filling.kind.into(),
            }
            .at(shown.span),
        })
    }
}

/// A problem inside a block is shown at the use that brought it about. A fix there would change every use.
fn at_use(found: Diagnostic, block: &Name, span: Span, source: &str) -> Diagnostic {
    if found.span == span {
        return found.problem.at(span);
    } else if span.contains(found.span) {
        return found;
    } else if !found.is_error() {
        return found.problem.at(span);
    }
    let line = source.get(..found.span.start).unwrap_or_default().matches('\n').count() + 1;
    Problem::InBlock { block: block.text.clone(), line, cause: Box::new(found.problem) }.at(span)
}
