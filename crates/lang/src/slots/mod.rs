//! A source as a table of slots, and changes to that table as changes to the text.

mod choices;
mod edit;
mod form;
mod renumber;
mod table;
mod wait;

pub use choices::{Choice, ChoiceGroup};
pub(crate) use choices::{is_writable, register_name, useful_registers};
pub use edit::{Edited, SlotEdit, SlotError};
pub(crate) use form::field_label;
pub use form::{Control, SlotForm};
pub(crate) use renumber::{Seat, renumber, seats};
pub use table::{RowKind, SlotRow};

use std::ops::Range;

use crate::{
    Analysis, Span,
    ast::{Content, Item, Slot, Statement, StatementKind},
};

/// A statement at the top of the file, with the labels that stand straight before it.
pub(crate) struct Entry<'a> {
    item: &'a Slot,
    slots: Range<usize>,
    is_spelled: bool,
    /// From the first label, or the pin, to the statement's end.
    span: Span,
    /// The statement alone.
    statement: Span,
    /// Each pin with what follows it, up to the label or the statement.
    pins: Vec<Span>,
}

fn is_label(item: &Slot) -> bool {
    matches!(
        item.content,
        Some(Content::Statement { statement: Statement { kind: StatementKind::Label(_), .. }, .. })
    )
}

impl Analysis {
    /// In source order.
    pub(crate) fn entries(&self) -> Vec<Entry<'_>> {
        let mut entries = Vec::new();
        let mut labels: Vec<(usize, &Slot)> = Vec::new();
        for unit in &self.units {
            let Some((index, Item::Slot(item))) = unit.item.map(|index| (index, &self.items[index])) else {
                continue;
            };
            if labels.last().is_some_and(|(last, _)| last + 1 != index) {
                labels.clear();
            }
            labels.push((index, item));
            if !is_label(item) {
                entries.push(Entry {
                    item,
                    slots: unit.slots.clone(),
                    is_spelled: unit.is_spelled,
                    span: labels[0].1.span.to(item.span),
                    statement: Span {
                        start: self.pin_of(item).map_or(item.span.start, |pin| pin.end),
                        ..item.span
                    },
                    pins: labels.drain(..).filter_map(|(_, item)| self.pin_of(item)).collect(),
                });
            }
        }
        entries
    }

    fn pin_of(&self, item: &Slot) -> Option<Span> {
        let (_, number) = item.pin?;
        let rest = self.text(Span { start: number.end, ..item.span });
        let statement = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ':' | '.'));
        Some(Span { start: number.start, end: item.span.end - statement.len() })
    }

    /// The comment that ends the line on which a statement ends, from its `#` on.
    fn comment_after(&self, statement: Span) -> Option<Span> {
        let rest = self.source[statement.end..].split('\n').next()?;
        let comment = Some(rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';'))
            .filter(|it| it.starts_with('#'))?;
        let end = statement.end + rest.len();
        Some(Span { start: end - comment.len(), end })
    }

    fn comment_text(&self, statement: Span) -> String {
        self.comment_after(statement).map_or("", |comment| self.text(comment)[1..].trim()).to_owned()
    }
}
