//! What the table shows.

use std::ops::Range;

use scenarist_catalog::slot_at;

use crate::{Analysis, Lines, codegen::layout::Origin, decode_slot, semantics::decode::with_names};

#[derive(Clone, Debug, PartialEq)]
pub struct SlotRow {
    /// More than one only for a run of empty slots.
    pub slots: Range<usize>,
    pub kind: RowKind,
    pub meaning: String,
    /// Without the zeros at the end.
    pub words: Vec<i16>,
    pub comment: String,
    /// The line that the slot comes from.
    pub line: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RowKind {
    Empty,
    /// A line of the source is this very slot.
    Spelled,
    /// The first slot of a structured statement has that statement's first line.
    Generated {
        heading: Option<String>,
    },
    EndOfPass,
    Storage,
    /// Part of the wait for the inputs at power-on.
    Wait,
}

impl SlotRow {
    pub fn starts_statement(&self) -> bool {
        matches!(self.kind, RowKind::Spelled | RowKind::Generated { heading: Some(_) })
    }
}

impl Analysis {
    /// `None` while the source has errors.
    pub fn slot_rows(&self) -> Option<Vec<SlotRow>> {
        let program = self.compiled.program.as_ref()?;
        let top_statements = self.top_statements();
        let mut rows: Vec<SlotRow> = Vec::new();
        for (slot, (words, origin)) in program.slots().iter().zip(&self.origins).enumerate() {
            let entry =
                top_statements.iter().find(|entry| entry.slots.start == slot && !entry.slots.is_empty());
            let text = entry.map(|entry| self.text(entry.statement));
            let (kind, meaning) = match (origin, text) {
                (None, _) => (RowKind::Empty, String::new()),
                (Some(Origin::Storage), _) => (RowKind::Storage, self.stored_in(slot).join(", ")),
                (Some(Origin::EndOfPass), _) => (RowKind::EndOfPass, self.meaning_of(slot)),
                (Some(Origin::Wait), _) => (RowKind::Wait, self.meaning_of(slot)),
                (_, Some(text))
                    if entry.is_some_and(|entry| entry.is_single_slot)
                        && !text.to_lowercase().starts_with("words") =>
                {
                    (RowKind::Spelled, text.split_whitespace().collect::<Vec<_>>().join(" "))
                }
                _ if entry.is_some_and(|entry| entry.is_single_slot) => {
                    (RowKind::Spelled, self.meaning_of(slot))
                }
                (_, text) => {
                    let heading = text.map(|text| match text.split_once('\n') {
                        Some((first, _)) => {
                            format!("{} …", first.split('#').next().unwrap_or_default().trim_end())
                        }
                        None => text.to_owned(),
                    });
                    (RowKind::Generated { heading }, self.meaning_of(slot))
                }
            };
            match rows.last_mut() {
                Some(last) if last.kind == RowKind::Empty && kind == RowKind::Empty => last.slots.end += 1,
                _ => rows.push(SlotRow {
                    slots: slot..slot + 1,
                    kind,
                    meaning,
                    words: words[..words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)]
                        .to_vec(),
                    comment: entry.map(|entry| self.comment_text(entry.statement)).unwrap_or_default(),
                    line: self.compiled.line_of(slot),
                }),
            }
        }
        Some(rows)
    }

    /// A slot as one line, with the source's names.
    pub(crate) fn meaning_of(&self, slot: usize) -> String {
        with_names(decode_slot(self.draft.model, &self.draft.slot(slot)), &self.compiled.names_of_words())
    }

    fn stored_in(&self, slot: usize) -> Vec<&str> {
        let stored = self.compiled.names.iter().filter(|(_, register)| slot_at(*register) == Some(slot));
        stored.map(|(name, _)| name.as_str()).collect()
    }

    /// For each line that has slots, their numbers: `4`, `4–6`, or `4+` if more lie further on.
    pub fn slot_numbers(&self) -> Vec<(usize, String)> {
        let lines = Lines::new(&self.source);
        let origins = self.origins.iter().enumerate().filter(|_| self.compiled.program.is_some());
        let mut slots: Vec<_> =
            origins.filter_map(|(slot, origin)| Some((lines.line((*origin)?.span()?.start), slot))).collect();
        slots.sort_unstable();
        let numbers = slots.chunk_by(|a, b| a.0 == b.0).map(|slots| match *slots {
            [(line, first), .., (_, last)] if last - first + 1 == slots.len() => {
                (line, format!("{first}–{last}"))
            }
            [(line, first), _, ..] => (line, format!("{first}+")),
            _ => (slots[0].0, slots[0].1.to_string()),
        });
        numbers.collect()
    }
}
