//! Registers that do not do what the program expects of them.

use std::collections::BTreeMap;

use scenarist_catalog::{Register, Role, Space};

use super::{Linter, writes::Write};
use crate::{Diagnostic, Fix, Problem, semantics::tree::Value, syntax::ast::Item};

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
