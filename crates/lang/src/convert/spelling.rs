//! The text that belongs to the old model: its name, its raw words and its manual's notation.

use scenarist_catalog::{Model, Words};

use crate::{
    Analysis, Edit, Span, decode_slot,
    syntax::ast::{Content, Item},
};

pub fn model_edits(before: &Analysis, target: &Model) -> Vec<Edit> {
    let edit = |item: &Item| match item {
        Item::Model(name) => Some(Edit::new(name.span, target.id.clone())),
        // What was found on one firmware says nothing of another.
        Item::Behaviour { name, value } if target != before.draft.model => {
            let start = before.source[..name.span.start].trim_end().len().saturating_sub("behaviour".len());
            Some(Edit::new(Span { start, end: value.span.end }, ""))
        }
        _ => None,
    };
    before.items.iter().filter_map(edit).collect()
}

pub fn slot_edits(before: &Analysis, target: &Model) -> Vec<Edit> {
    let (source, program) = (before.source(), &before.draft);
    let edit = |(index, item): (usize, &Item)| {
        let Item::Slot(slot) = item else { return None };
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
        Some(Edit::new(slot.span, pin + &text + &line_ends))
    };
    before.items.iter().enumerate().filter_map(edit).collect()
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
