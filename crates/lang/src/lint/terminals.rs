//! Declared terminals that are used in a way that harms what is wired to the module.

use scenarist_catalog::{ADC_TOP, Unit};

use super::Linter;
use crate::{
    Diagnostic, Fix, Problem, Span,
    semantics::{
        scope::{Meaning, Symbol},
        terminal::Wiring,
    },
    syntax::ast::{Expr, ExprKind, Item, Statement, StatementKind},
};

impl Linter<'_> {
    /// A thermistor with a broken wire reads as very cold, so a heater that trusts it never stops.
    pub(super) fn unchecked_thermistors(&self, expanded: &[Item]) -> Vec<Diagnostic> {
        let (mut compared, mut checked) = (Vec::new(), Vec::new());
        let mut note = |part: &Expr| match &part.kind {
            ExprKind::Member(owner, member) if member.is("ok") => checked.extend(self.thermistors_in(owner)),
            ExprKind::Binary("<" | "<=" | ">" | ">=", ..) => compared.extend(self.thermistors_in(part)),
            _ => {}
        };
        for item in expanded {
            if let Item::Let { value: Some(value), .. } = item {
                value.visit(&mut note);
            }
            for statement in item.statements() {
                statement
                    .visit(&mut |inner| inner.expressions().iter().for_each(|expr| expr.visit(&mut note)));
            }
        }
        let declared = self.context.scope.terminals().map(|(symbol, _)| &symbol.name);
        let unchecked =
            declared.filter(|name| compared.contains(&name.span) && !checked.contains(&name.span));
        unchecked.map(|name| Problem::SensorIsUnchecked { name: name.text.clone() }.at(name.span)).collect()
    }

    /// Each by the place of its declaration.
    fn thermistors_in(&self, expr: &Expr) -> Vec<Span> {
        let mut found = Vec::new();
        expr.visit(&mut |part| match self.context.scope.named(part) {
            Some((_, Symbol { meaning: Meaning::Formula { expr, .. }, .. })) => {
                found.extend(self.thermistors_in(expr))
            }
            Some((_, symbol)) if is_thermistor(symbol) => found.push(symbol.name.span),
            _ => {}
        });
        found
    }

    /// `if door { lamp = not lamp }` switches on every pass, for as long as the button is down.
    pub(super) fn chattering_outputs(&self) -> Vec<Diagnostic> {
        let scope = self.context.scope;
        let flips = |statement: &Statement| match &statement.kind {
            StatementKind::Assign { target, operator: "=", value: Some(value) } => {
                let ExprKind::Unary("not" | "!", operand) = &value.kind else { return false };
                scope.terminal(target).is_some_and(|output| scope.terminal(operand) == Some(output))
            }
            _ => false,
        };
        let warnings = self.items.iter().flat_map(Item::statements).filter_map(|statement| {
            let StatementKind::Branch { once: false, condition, then, .. } = &statement.kind else {
                return None;
            };
            let flip = then.iter().find(|inner| flips(inner))?;
            let keyword = Span { end: statement.span.start + "if".len(), ..statement.span };
            let is_input = scope.terminal(condition).is_some_and(|terminal| !terminal.is_output());
            is_input.then(|| Problem::OutputChatters.at(flip.span).fixed_by([Fix::replace(keyword, "when")]))
        });
        warnings.collect()
    }
}

fn is_thermistor(symbol: &Symbol) -> bool {
    matches!(
        symbol.terminal().map(|terminal| &terminal.wiring),
        Some(Wiring::Analogue { unit: Some(Unit::Temperature), curve, .. })
            if !curve.is_sound(ADC_TOP) && curve.value(curve.sound[1]) < curve.value(curve.sound[0])
    )
}
