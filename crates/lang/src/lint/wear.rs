//! Writes that wear out the flash memory.

use scenarist_catalog::Storage;

use super::{
    Linter,
    writes::{GuardKind, Write},
};
use crate::{Diagnostic, Fix, Problem};

/// Flash lasts about 10,000 saves, which at this rate is nearly seven years.
const SHORTEST_SAFE_PERIOD_MS: u64 = 6 * 60 * 60 * 1000;

impl Linter<'_> {
    pub(super) fn wear(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let stored = writes.iter().filter(|write| self.is_stored(write));
        let warnings = stored.filter(|write| self.is_frequent(write)).map(|write| {
            let fixes =
                self.act_once(write).into_iter().chain(self.if_slots_may_move(self.only_on_change(write)));
            Problem::WearsFlash { name: self.name(write.register) }.at(write.span).fixed_by(fixes)
        });
        warnings.collect()
    }

    pub(super) fn is_stored(&self, write: &Write) -> bool {
        let storage = self.context.model.registers.locate(write.register).map(|it| it.storage);
        matches!(storage, Some(Storage::Stored | Storage::Immediate))
    }

    /// A condition that looks at the register is taken to stop the writing.
    pub(super) fn is_frequent(&self, write: &Write) -> bool {
        write.guards.iter().all(|guard| match &guard.kind {
            GuardKind::While { condition, .. } => !condition.reads().contains(&write.register),
            GuardKind::Event | GuardKind::AfterWait => false,
            GuardKind::Period(milliseconds) => *milliseconds < SHORTEST_SAFE_PERIOD_MS,
            GuardKind::Sometimes => !self.program.inputs().any(|(slot, input)| {
                input == write.register
                    && self
                        .program
                        .instruction(slot)
                        .is_some_and(|it| it.jump(&self.program.slot(slot)).is_some())
            }),
        })
    }

    /// No help for a value that follows a sensor, as that changes all the time.
    fn only_on_change(&self, write: &Write) -> Option<Fix> {
        let is_steady = |register| register != write.register && !self.context.model.is_live(register);
        let value = write
            .value
            .as_ref()
            .filter(|value| write.by.is_none() && value.reads().into_iter().all(is_steady))?;
        let text = self.text(write.span);
        let (target, source) =
            text.split_once('=').filter(|(target, _)| target.trim() == self.name(write.register))?;
        let source =
            if value.plain().is_some() { source.trim().to_owned() } else { format!("({})", source.trim()) };
        Some(Fix::replace(write.span, format!("if {} != {source} {{ {text} }}", target.trim())))
    }
}
