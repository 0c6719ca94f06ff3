//! A watched value, parts of which are worked out in other modules.
//!
//! Each such part stands in the expression as a register that no module has, so that its unit is checked as any
//! other's is. The part's own formula then takes that register's place.

use scenarist_catalog::{Formula, Model, Register, Space};

use super::without_slots;
use crate::{
    Problem,
    semantics::{
        encode::Context,
        scope::Failure,
        tree::{Bounds, Value},
        typed::{Kind, Typed},
    },
    syntax::ast::Expr,
};

/// Such as `Heating.floor`, with what that is in the module at `unit`.
pub struct Elsewhere<'a> {
    pub part: &'a Expr,
    pub unit: u8,
    pub model: &'static Model,
    pub typed: Typed,
}

const MOST_PARTS: usize = 200;

pub fn watched_across<'a>(
    context: Context<'a>,
    expr: &Expr,
    parts: Vec<Elsewhere<'a>>,
) -> Result<(Formula, Kind), Failure> {
    if parts.len() > MOST_PARTS {
        return Err(Some(Problem::TooDeep.at(expr.span)));
    }
    let mut formulas = Vec::new();
    let (value, kind) = without_slots(context, |resolver| {
        for (Elsewhere { part, unit, model, typed }, number) in parts.into_iter().zip((0..u16::MAX).rev()) {
            let value = match (&typed.value, typed.value.formula()) {
                (&Value::Constant(word), _) => Value::Constant(word),
                (&Value::Time(time, _), _) => Value::Time(time, part.span),
                (_, None) => return resolver.fail(Problem::CannotBeWatched.at(part.span)),
                (value, Some(formula)) => {
                    // Only a timer can be compared with a time.
                    let is_timer = matches!(value, Value::Register(Register { space: Space::Timer, .. }));
                    let stand_in = if is_timer { Space::Timer } else { Space::Input }.at(number);
                    resolver.bounds.note(stand_in, Bounds::new(model).range(value));
                    formulas.push((stand_in, Formula::At(unit, Box::new(formula))));
                    Value::Register(stand_in)
                }
            };
            resolver.elsewhere.push((part, Typed { value, kind: typed.kind }));
        }
        let Typed { value, kind } = resolver.typed(expr);
        Some((resolver.settle(value, false), kind))
    })?;
    let mut formula = value.formula().ok_or(Problem::CannotBeWatched.at(expr.span))?;
    fill_in(&mut formula, &formulas);
    Ok((formula, kind))
}

fn fill_in(formula: &mut Formula, formulas: &[(Register, Formula)]) {
    let parts = match formula {
        Formula::Register(register) => {
            if let Some((_, own)) = formulas.iter().find(|(stand_in, _)| stand_in == register) {
                *formula = own.clone();
            }
            return;
        }
        Formula::Constant(_) | Formula::At(..) => return,
        Formula::Element(_, index) => std::slice::from_mut(&mut **index),
        Formula::Compute(_, sides) | Formula::Compare(_, sides) => &mut sides[..],
        Formula::Choose(parts) => &mut parts[..],
    };
    parts.iter_mut().for_each(|part| fill_in(part, formulas));
}
