//! Registers that do not do what the program expects of them.

use std::collections::BTreeMap;

use scenarist_catalog::{Register, Role, Space, Unit};

use super::{Linter, writes::Write};
use crate::{
    Diagnostic, Fix, Problem, Span,
    semantics::tree::Value,
    syntax::ast::{ExprKind, Item, StatementKind},
};

impl Linter<'_> {
    pub(super) fn switched_off_inputs(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let model = self.context.model;
        let Some((setting, mask)) = self.adc_mask(writes) else { return Vec::new() };
        let mut first_reads = BTreeMap::new();
        for (slot, register) in self.program.inputs().filter(|&(_, it)| model.is_switched_off(it, mask)) {
            first_reads.entry(model.measurement(register)).or_insert((slot, register));
        }
        let value = first_reads.keys().flatten().fold(mask, |mask, (terminal, _)| mask ^ 1 << terminal);
        let is_written = writes.iter().any(|write| write.register == setting);
        let warnings = first_reads.into_iter().filter_map(|(measurement, (slot, register))| {
            let problem = match measurement? {
                (_, true) => Problem::AdcIsOff { register, setting, value },
                (_, false) => Problem::CounterIsOff { register, setting, value },
            };
            let statement = self.span_of(slot)?;
            let span = self.mentions(statement, register).first().copied().unwrap_or(statement);
            Some(problem.at(span).fixed_by(self.ask_for(setting, value).filter(|_| !is_written)))
        });
        warnings.collect()
    }

    /// Registers that a manual calls inputs, and that do not follow the terminals.
    pub(super) fn unreliable_inputs(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let slowdown = self.context.model.registers.first(Role::CounterSlowdown);
        let is_written = |register| writes.iter().any(|write| write.register == register);
        let (mut found, mut told) = (Vec::new(), Vec::new());
        for (slot, register) in self.program.inputs() {
            let Some(statement) = self.span_of(slot).filter(|_| !told.contains(&register)) else { continue };
            let (problem, fix) = match (self.role(register), slowdown) {
                (Some(Role::UnfilledInput), _) if !is_written(register) => {
                    (Problem::InputIsUnfilled { register }, None)
                }
                (Some(Role::ContactMask), Some(setting))
                    if self.setting(setting) != 0 && !is_written(setting) =>
                {
                    (Problem::MaskFlickers { register, setting }, self.ask_for(setting, 0))
                }
                _ => continue,
            };
            let span = self.mentions(statement, register).first().copied().unwrap_or(statement);
            found.push(problem.at(span).fixed_by(fix));
            told.push(register);
        }
        found
    }

    /// `if DI1 { on } else { off }` reads like "if pressed", and does the opposite on such a model.
    pub(super) fn inverted_contacts(&self) -> Vec<Diagnostic> {
        let statements = self
            .items
            .iter()
            .flat_map(Item::statements)
            .filter(|_| self.context.model.behaviour.pressed_reads_zero);
        let warnings = statements.filter_map(|statement| {
            let StatementKind::Branch { once: false, condition, otherwise: Some(_), .. } = &statement.kind
            else {
                return None;
            };
            let ExprKind::Register(register) = condition.kind else { return None };
            let fixes =
                [0, 1].map(|reading| Fix::replace(condition.span, format!("{register} == {reading}")));
            let problem = Problem::ClosedReadsZero { register, number: register.number };
            (self.role(register) == Some(Role::Contact)).then(|| problem.at(condition.span).fixed_by(fixes))
        });
        warnings.collect()
    }

    /// A level of 10 is 1%, which is hardly ever what was meant.
    pub(super) fn faint_levels(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let warnings = writes
            .iter()
            .filter(|write| self.role(write.register) == Some(Role::Level))
            .filter_map(|write| {
                let level = write.constant().filter(|level| (5..=100).contains(level) && level % 5 == 0)?;
                let (_, given) = self
                    .text(write.span)
                    .rsplit_once('=')
                    .filter(|(_, given)| given.trim() == level.to_string())?;
                let span = Span { start: write.span.end - given.trim_start().len(), ..write.span };
                let problem = Problem::FaintLevel { level, percent: Unit::Percent.literal(level) };
                Some(problem.at(span).fixed_by([Fix::replace(span, format!("{level}%"))]))
            });
        warnings.collect()
    }

    /// As the program writes it, or else as a `setting` line gives it, or else as the factory does.
    pub(super) fn adc_mask(&self, writes: &[Write]) -> Option<(Register, i16)> {
        let model = self.context.model;
        let setting = model.registers.first(Role::AdcOffMask)?;
        let written: Vec<_> = writes.iter().filter(|write| write.register == setting).collect();
        let mask = match written[..] {
            [] => self
                .meaning
                .settings
                .get(&setting)
                .copied()
                .or(Some(model.factory_value(Role::AdcOffMask)? as i16)),
            [Write { value: Some(Value::Constant(mask)), .. }] => Some(*mask),
            _ => None,
        };
        Some((setting, mask?))
    }

    pub(super) fn ask_for(&self, setting: Register, wanted: i16) -> Option<Fix> {
        let line = format!("setting {setting} = {wanted}");
        let present = self.items.iter().find_map(|item| match item {
            Item::Setting { register, value } if self.context.scope.register(register) == Ok(setting) => {
                Some(value.span)
            }
            _ => None,
        });
        present
            .map(|span| Fix::replace(span, wanted.to_string()))
            .or_else(|| Fix::declare(&line, self.items, self.lines))
    }

    pub(super) fn unbounded_indexes(&self) -> impl Iterator<Item = Diagnostic> {
        let has_storage = self.meaning.storage.used().next().is_some();
        let is_at_risk =
            move |space| self.assembly.places.has_given(space) || (space == Space::Holding && has_storage);
        let wild = self.meaning.wild_writes.iter().filter(move |(space, _)| is_at_risk(*space));
        wild.map(|&(_, span)| Problem::IndexUnbounded.at(span))
    }
}
