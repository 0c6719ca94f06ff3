//! A program for one model as a program for another.
//!
//! Spellings mean the same on every model, so most lines stay as they are, with their names and
//! comments. A line with no equal stays too, as an error: nothing is dropped, and nothing that is
//! missing can be uploaded.

use std::collections::BTreeMap;

use scenarist_catalog::{Model, Quirk, Register, Role, Words, slot_address, slot_at};
use scenarist_text::{Explain, Message, ids};
use serde::Serialize;

use crate::{
    Analysis, Lines, Problem, Span, analyse,
    codegen::layout::Origin,
    decode_slot,
    rewrite::renumber::{placements, renumber},
    syntax::ast::{Content, Item},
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
}

impl Explain for Difference {}

impl Finding {
    /// The converted source does not build until this line is rewritten.
    pub fn is_error(&self) -> bool {
        matches!(self.difference, Difference::NoEqual { .. })
    }
}

/// `None` if the source has errors of its own.
pub fn convert(source: &str, target: &'static Model) -> Option<Converted> {
    let before = analyse(source);
    before.compiled.program.as_ref()?;
    let mut converted = source.to_owned();
    for (span, text) in replacements(&before, target).into_iter().rev() {
        converted.replace_range(span.range(), &text);
    }

    let mut after = analyse(&converted);
    let mut found = Vec::new();
    // A line may take more slots on the target, or fewer, and numbered jumps have to allow for that.
    if before
        .units
        .iter()
        .zip(&after.units)
        .any(|(ours, theirs)| ours.slots.len() != theirs.slots.len() && !theirs.slots.is_empty())
    {
        match renumber(&converted, placements(&before)) {
            Ok(renumbered) => converted = renumbered,
            Err(slot) => found.push((1, Difference::SlotWordsMove { register: slot_address(slot) })),
        }
        after = analyse(&converted);
    }
    let lines = Lines::new(&converted);
    let errors = after.compiled.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    found.extend(
        errors.map(|error| {
            (lines.line(error.span.start), Difference::NoEqual { cause: error.problem.clone() })
        }),
    );
    for (ours, theirs) in before.units.iter().zip(&after.units) {
        let (slot, moved) = (ours.slots.start, theirs.slots.start);
        let Some(line) = before.compiled.line_of(slot).filter(|_| ours.is_single_slot) else { continue };
        if moved >= target.slots && !found.iter().any(|(at, _)| *at == line) {
            let cause =
                Problem::NoSuchSlot { slot: moved as i64, last: target.slots - 1, others: Vec::new() };
            found.push((line, Difference::NoEqual { cause }));
        }
    }
    found.extend(slot_differences(&before, &after));
    found.sort_by_key(|&(line, _)| line);
    let texts: Vec<&str> = source.lines().collect();
    let text = |line: usize| texts.get(line - 1).map_or("", |text| text.trim()).to_owned();
    let findings =
        found.into_iter().map(|(line, difference)| Finding { line, text: text(line), difference }).collect();
    Some(Converted { source: converted, findings })
}

/// The model's name, and the slots whose text belongs to the old model: raw words and its manual's notation.
fn replacements(before: &Analysis, target: &Model) -> Vec<(Span, String)> {
    let (source, program) = (before.source(), &before.draft);
    let replacement = |(index, item): (usize, &Item)| match item {
        Item::Model(name) => Some((name.span, target.id.clone())),
        // What was found on one firmware says nothing of another.
        Item::Behaviour { name, value } if target != program.model => {
            let start = source[..name.span.start].trim_end().len().saturating_sub("behaviour".len());
            Some((Span { start, end: value.span.end }, String::new()))
        }
        Item::Slot(slot) => {
            let unit = before.units.iter().find(|unit| unit.item == Some(index) && unit.is_single_slot)?;
            let words = program.slot(unit.slots.start);
            let text = match slot.content.as_ref()? {
                Content::Notation(_) => decode_slot(program.model, &words),
                Content::Words(_) => respell(program.model, &words, target)?,
                // A plain number there counts in the old model's unit; decoded, it is a time.
                Content::Statement { .. } if changes_time_unit(program.model, &words, target) => {
                    decode_slot(program.model, &words)
                }
                Content::Statement { .. } => return None,
            };
            let pin = slot.pin.map(|(pin, _)| format!("{pin}: ")).unwrap_or_default();
            let line_ends = "\n".repeat(source[slot.span.range()].matches('\n').count());
            Some((slot.span, pin + &text + &line_ends))
        }
        _ => None,
    };
    before.items.iter().enumerate().filter_map(replacement).collect()
}

/// Structured statements mean the same anywhere, so only their registers and instructions can differ.
fn slot_differences(before: &Analysis, after: &Analysis) -> Vec<(usize, Difference)> {
    let (model, target) = (before.compiled.model, after.compiled.model);
    let mut found = Vec::new();
    let mut counterparts = single_slots_by_line(after);
    for (line, slots) in single_slots_by_line(before) {
        for (ours, theirs) in slots.iter().zip(counterparts.remove(&line).unwrap_or_default()) {
            if theirs != Words::default() {
                found
                    .extend(quirk_differences(model, ours, target, &theirs).into_iter().map(|it| (line, it)));
            }
        }
    }
    let storage = before.draft.storage_slots();
    for (slot, words) in before.draft.used().filter(|_| model != target) {
        let Some((line, instruction)) = before.compiled.line_of(slot).zip(before.draft.instruction(slot))
        else {
            continue;
        };
        let mut registers = instruction.registers(words);
        registers.retain(|&register| !slot_at(register).is_some_and(|slot| storage.contains(&slot)));
        registers.sort_unstable();
        let differences =
            registers.into_iter().filter_map(|register| register_difference(register, model, target));
        let is_single_slot = |analysis: &Analysis| single_slots_by_line(analysis).contains_key(&line);
        for difference in differences.chain(instruction.is_indexed().then_some(Difference::PointerUnchecked))
        {
            let is_moot = matches!(difference, Difference::CoilReadsLevel { .. })
                && !is_single_slot(before)
                && !is_single_slot(after);
            if !is_moot && !found.contains(&(line, difference.clone())) {
                found.push((line, difference));
            }
        }
    }
    found
}

/// The words of the slots that the source spells.
fn single_slots_by_line(analysis: &Analysis) -> BTreeMap<usize, Vec<Words>> {
    let mut lines = BTreeMap::<_, Vec<_>>::new();
    for (slot, origin) in analysis.origins.iter().enumerate() {
        if let (Some(Origin::SingleSlot(_)), Some(line)) = (origin, analysis.compiled.line_of(slot)) {
            lines.entry(line).or_default().push(analysis.draft.slot(slot));
        }
    }
    lines
}

/// `None` where the words mean the same on the target as they stand.
fn respell(model: &'static Model, words: &Words, target: &Model) -> Option<String> {
    let layout = |model: &Model| model.instructions.get(&words[0]).map(|instruction| instruction.id.clone());
    let line = decode_slot(model, words);
    match line.strip_prefix("WORDS ") {
        None => Some(line),
        Some(_) if layout(model) == layout(target) => None,
        Some(raw) => Some(format!("no_equal({})", raw.replace(' ', ", "))),
    }
}

fn changes_time_unit(model: &Model, words: &Words, target: &Model) -> bool {
    let Some(ours) = model.instructions.get(&words[0]) else { return false };
    let counterparts = target.instructions.values().filter(|theirs| theirs.runs == ours.runs);
    let mut fields = counterparts.flat_map(|theirs| &theirs.fields);
    fields.any(|(name, theirs)| ours.fields.get(name).is_some_and(|field| field.unit != theirs.unit))
}

fn quirk_differences(
    model: &'static Model,
    before: &Words,
    target: &'static Model,
    after: &Words,
) -> Vec<Difference> {
    let (old, new) = (model.quirks(before), target.quirks(after));
    let gained = new.iter().filter(|quirk| !old.contains(quirk));
    let mut found: Vec<_> =
        gained.map(|&quirk| Difference::GainsQuirk { model: &target.id, quirk }).collect();
    let lost = old.iter().filter(|quirk| !new.contains(quirk));
    found.extend(lost.map(|&quirk| Difference::LosesQuirk { model: &model.id, quirk }));
    found
}

fn register_difference(
    register: Register,
    model: &'static Model,
    target: &'static Model,
) -> Option<Difference> {
    let (old, new) = (&model.behaviour, &target.behaviour);
    let Some(after) = meaning(register, target) else {
        return Some(Difference::RegisterMissing { register, model: &target.id });
    };
    let before = meaning(register, model).unwrap_or(Message::of(ids::REGISTER_UNLISTED));
    let location = target.registers.locate(register)?;
    let reads_level =
        |model: &&'static Model| model.behaviour.dimming.is_some_and(|dimming| dimming.coil_reads_level);
    match location.role {
        _ if !before.reads_as(&after) => Some(Difference::RegisterDiffers { register, before, after }),
        Role::Contact | Role::InputState | Role::ContactMask
            if old.pressed_reads_zero != new.pressed_reads_zero =>
        {
            Some(Difference::InputReversed { register, zero: new.pressed_reads_zero })
        }
        Role::Channel if reads_level(&model) != reads_level(&target) => [model, target]
            .into_iter()
            .find(reads_level)
            .map(|model| Difference::CoilReadsLevel { register, model: &model.id }),
        Role::Clock | Role::SetClock
            if location.index == YEAR && old.year_has_two_digits != new.year_has_two_digits =>
        {
            Some(Difference::YearDigits { register, two: new.year_has_two_digits })
        }
        Role::Program if !same_layouts(model, target) => Some(Difference::SlotWordsMove { register }),
        _ => None,
    }
}

/// The year's place among the clock's registers.
const YEAR: u16 = 3;

fn same_layouts(model: &Model, target: &Model) -> bool {
    let mut shared =
        model.instructions.iter().filter_map(|(opcode, ours)| Some((ours, target.instructions.get(opcode)?)));
    shared.all(|(ours, theirs)| ours.id == theirs.id)
}

/// A register's name. Two registers mean the same if they are called the same.
fn meaning(register: Register, model: &Model) -> Option<Message> {
    Some(model.registers.info(register)?.name(register))
}
