//! `parameter` lines, and `var` lines with their units and pins.

use scenarist_catalog::{Register, Space, Unit};

use super::{Declarer, storage::pinned_register};
use crate::{
    Problem,
    semantics::{
        places::VARIABLES,
        resolve::{fixed, fixed_in},
        scope::{Failure, Meaning},
        terminal::Parameter,
        typed::{Kind, Typed},
    },
    syntax::ast::{self, Expr, Name, Variable, plain},
};

impl Declarer<'_> {
    pub(super) fn parameter(&mut self, given: &ast::Parameter) -> Result<Meaning, Failure> {
        let first = given.initial.as_ref().ok_or(None)?;
        let ends = given.range.as_deref().into_iter().flatten();
        let values = [first].into_iter().chain(ends).map(|expr| fixed(self.context(), expr));
        let unit = unit_for(&values.collect::<Result<Vec<_>, _>>()?);
        let word = |expr: &Expr| fixed_in(self.context(), expr, unit, &given.name.text);
        let (initial, range) = match (given.range.as_deref(), unit) {
            (Some([low, high]), _) => (word(first)?, [word(low)?, word(high)?]),
            (None, Some(unit @ (Unit::Flag | Unit::TimeOfDay))) => (word(first)?, unit.usual_range()),
            (None, _) => {
                return Err(Some(Problem::NeedsRange { name: given.name.text.clone() }.at(first.span)));
            }
        };
        if !(range[0]..=range[1]).contains(&initial) {
            let [low, high] = range.map(|end| unit.unwrap_or(Unit::PLAIN).literal(end));
            return Err(Some(Problem::OutsideRange { low, high }.at(first.span)));
        }
        let key = key(given.was.as_ref().unwrap_or(&given.name), unit);
        let register = self.storage.add(&given.name, &key, given.pin.as_ref(), initial)?;
        let parameter = Parameter { register, unit, initial, range };
        Ok(Meaning::Parameter(parameter))
    }

    /// With its unit, if it has one.
    pub(super) fn variable(&mut self, variable: &Variable) -> Result<(Meaning, Option<Unit>), Failure> {
        let Variable { name, stored, was, initial, pin } = variable;
        let (unit, word) = match initial {
            Some(initial) if self.found.scope.has_unit(initial) => {
                let unit = unit_for(&[fixed(self.context(), initial)?]);
                (unit, fixed_in(self.context(), initial, unit, &name.text)?)
            }
            Some(initial) => (None, self.found.scope.constant(initial, None)?),
            None => (None, 0),
        };
        let unit = unit.or(self.assigned_units.get(&name.text).copied().filter(|_| word == 0));
        if *stored {
            let register =
                self.storage.add(name, &key(was.as_ref().unwrap_or(name), unit), pin.as_ref(), word)?;
            return Ok((Meaning::Stored(register), unit));
        }
        let register = match pin {
            Some(pin) => self.pinned_variable(name, pin)?,
            None => self.places.variable(&name.text).ok_or(Problem::NoFreeRegister.at(name.span))?,
        };
        self.found.initial_values.extend((word != 0).then(|| (name.clone(), register, word)));
        Ok((Meaning::Variable(register), unit))
    }

    fn pinned_variable(&mut self, name: &Name, pin: &Expr) -> Result<Register, Failure> {
        let registers = &self.model.registers;
        let is_variable = |it: &Register| it.space == Space::Input && VARIABLES.contains(&it.number);
        let Some(register) = pinned_register(pin).map(|it| registers.original(it)).filter(is_variable) else {
            let [first, last] = [VARIABLES.start(), VARIABLES.end()].map(|&number| Space::Input.at(number));
            let [first, last] = [first, last].map(|it| registers.mirror_of(it).unwrap_or(it));
            return Err(Some(Problem::BadVariablePin { first, last }.at(pin.span)));
        };
        match self.pinned_variables.insert(register, plain(&name.text).to_owned()) {
            Some(other) => Err(Some(Problem::PinTaken { other }.at(pin.span))),
            None => Ok(register),
        }
    }
}

/// The first value decides the kind, and all of them the step of a time.
fn unit_for(values: &[Typed]) -> Option<Unit> {
    match values.first()?.kind {
        Kind::Duration => Some(Typed::time_unit_for(values)),
        Kind::Of(unit) => Some(unit),
        _ => values.iter().find_map(Typed::real_unit),
    }
}

/// A time's step is part of it, so that a word which counted minutes is never taken for seconds.
fn key(name: &Name, unit: Option<Unit>) -> String {
    match unit {
        Some(Unit::Time(step)) => format!("{}:{step}ms", name.text),
        Some(Unit::TimeOfDay) => format!("{}:clock", name.text),
        _ => name.text.clone(),
    }
}
