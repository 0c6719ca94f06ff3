//! A program for one model as a program for another.
//!
//! Spellings mean the same on every model, so most lines stay as they are, with their names and
//! comments. A line with no equal stays too, as an error: nothing is dropped, and nothing that is
//! missing can be uploaded.

mod differences;
mod registers;
mod spelling;

use scenarist_catalog::{Model, Quirk, Register, slot_address};
use scenarist_text::{Explain, Message};
use serde::Serialize;

use crate::{
    Analysis, Lines, Problem, analyse, apply,
    rewrite::renumber::{placements, renumber},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Converted {
    pub source: String,
    /// In line order. Conversion keeps every line where it was.
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub line: usize,
    /// The line as it was before.
    pub text: String,
    pub difference: Difference,
}

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Difference {
    NoEqual { cause: Problem },
    GainsQuirk { model: &'static str, quirk: Quirk },
    LosesQuirk { model: &'static str, quirk: Quirk },
    RegisterMissing { register: Register, model: &'static str },
    RegisterDiffers { register: Register, before: Message, after: Message },
    InputReversed { register: Register, zero: bool },
    CoilReadsLevel { register: Register, model: &'static str },
    YearDigits { register: Register, two: bool },
    SlotWordsMove { register: Register },
    PointerUnchecked,
    SettingMissing { name: Message, model: &'static str },
    ReadingDiffers { register: Register },
    PolarityAssumed { model: &'static str, zero: bool },
    GainsWarning { cause: Problem },
}

impl Explain for Difference {}

impl Converted {
    /// Each line that is no longer as in `source`, with its number. The `model` line is among them.
    pub fn changed_lines<'a>(&'a self, source: &'a str) -> Vec<(usize, &'a str, &'a str)> {
        let pairs = (1..).zip(source.lines().zip(self.source.lines()));
        pairs
            .filter(|(_, (old, new))| old != new)
            .map(|(line, (old, new))| (line, old.trim(), new.trim()))
            .collect()
    }
}

impl Finding {
    /// The converted source does not build until this line is rewritten.
    pub fn is_error(&self) -> bool {
        matches!(self.difference, Difference::NoEqual { .. } | Difference::SettingMissing { .. })
    }
}

/// `None` if the source has errors of its own.
pub fn convert(source: &str, target: &'static Model) -> Option<Converted> {
    convert_analysed(&analyse(source), target)
}

/// The same for a program that may name other modules.
pub fn convert_analysed(before: &Analysis, target: &'static Model) -> Option<Converted> {
    let (source, analyse) = (before.source(), |source: &str| before.again(source).kept());
    before.compiled.program.as_ref()?;
    // Raw words are spelled out first, so that the registers in them can be converted like any others.
    let as_statements = analyse(&apply(source, &spelling::slot_edits(before, target)));
    let edits =
        [spelling::model_edits(&as_statements, target), registers::register_edits(&as_statements, target)]
            .concat();
    let mut converted = apply(as_statements.source(), &edits);

    let mut after = analyse(&converted);
    let mut found = differences::lost_settings(before, target);
    // A line may take more slots on the target, or fewer, and numbered jumps have to allow for that.
    if before
        .statement_units()
        .zip(after.statement_units())
        .any(|(ours, theirs)| ours.slots.len() != theirs.slots.len() && !theirs.slots.is_empty())
    {
        match renumber(&converted, &before.scope.neighbours, placements(before)) {
            Ok(renumbered) => converted = renumbered,
            Err(slot) => found.push((1, Difference::SlotWordsMove { register: slot_address(slot) })),
        }
        after = analyse(&converted);
    }
    let lines = Lines::new(&converted);
    let errors = after.compiled.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let lost_settings: Vec<_> = found
        .iter()
        .filter(|(_, it)| matches!(it, Difference::SettingMissing { .. }))
        .map(|&(line, _)| line)
        .collect();
    let errors =
        errors.map(|it| (lines.line(it.span.start), Difference::NoEqual { cause: it.problem.clone() }));
    found.extend(errors.filter(|(line, _)| !lost_settings.contains(line)));
    for (ours, theirs) in before.statement_units().zip(after.statement_units()) {
        let (slot, moved) = (ours.slots.start, theirs.slots.start);
        let Some(line) = before.compiled.line_of(slot).filter(|_| ours.is_single_slot) else { continue };
        if moved >= target.slots && !found.iter().any(|(at, _)| *at == line) {
            let cause =
                Problem::NoSuchSlot { slot: moved as i64, last: target.slots - 1, others: Vec::new() };
            found.push((line, Difference::NoEqual { cause }));
        }
    }
    found.extend(differences::in_slots(before, &after));
    found.extend(differences::outside_slots(before, target));
    found.extend(differences::assumed_polarity(before, target));
    for warning in after.compiled.diagnostics.iter().filter(|it| !it.is_error()) {
        let (line, kind) = (lines.line(warning.span.start), std::mem::discriminant(&warning.problem));
        let is_old = before.compiled.diagnostics.iter().any(|it| std::mem::discriminant(&it.problem) == kind);
        if !is_old && found.iter().all(|(at, _)| *at != line) {
            found.push((line, Difference::GainsWarning { cause: warning.problem.clone() }));
        }
    }
    found.sort_by_key(|&(line, _)| line);
    let texts: Vec<&str> = source.lines().collect();
    let text = |line: usize| texts.get(line - 1).map_or("", |text| text.trim()).to_owned();
    let findings =
        found.into_iter().map(|(line, difference)| Finding { line, text: text(line), difference }).collect();
    Some(Converted { source: converted, findings })
}
