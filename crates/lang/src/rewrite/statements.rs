//! Where the statements of a source stand, in the text and in the slots.

use std::ops::Range;

use crate::{
    Analysis, Span,
    syntax::ast::{Content, Item, Slot, Statement, StatementKind},
};

/// A statement at the top of the file, with the labels that stand straight before it.
pub struct TopStatement<'a> {
    pub item: &'a Slot,
    pub slots: Range<usize>,
    pub is_single_slot: bool,
    /// From the first label, or the pin, to the statement's end.
    pub span: Span,
    /// The statement alone.
    pub statement: Span,
    /// Each pin with what follows it, up to the label or the statement.
    pub pins: Vec<Span>,
}

pub fn is_label(item: &Slot) -> bool {
    matches!(
        item.content,
        Some(Content::Statement { statement: Statement { kind: StatementKind::Label(_), .. }, .. })
    )
}

impl Analysis {
    /// In source order.
    pub(crate) fn top_statements(&self) -> Vec<TopStatement<'_>> {
        let mut top_statements = Vec::new();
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
                top_statements.push(TopStatement {
                    item,
                    slots: unit.slots.clone(),
                    is_single_slot: unit.is_single_slot,
                    span: labels[0].1.span.to(item.span),
                    statement: Span {
                        start: self.pin_of(item).map_or(item.span.start, |pin| pin.end),
                        ..item.span
                    },
                    pins: labels.drain(..).filter_map(|(_, item)| self.pin_of(item)).collect(),
                });
            }
        }
        top_statements
    }

    fn pin_of(&self, item: &Slot) -> Option<Span> {
        let (_, number) = item.pin?;
        let rest = self.text(Span { start: number.end, ..item.span });
        let statement = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ':' | '.'));
        Some(Span { start: number.start, end: item.span.end - statement.len() })
    }

    /// The comment that ends the line on which a statement ends, from its `#` on.
    pub(crate) fn comment_after(&self, statement: Span) -> Option<Span> {
        let rest = self.source[statement.end..].split('\n').next()?;
        let comment = Some(rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';'))
            .filter(|it| it.starts_with('#'))?;
        let end = statement.end + rest.len();
        Some(Span { start: end - comment.len(), end })
    }

    pub(crate) fn comment_text(&self, statement: Span) -> String {
        self.comment_after(statement).map_or("", |comment| self.text(comment)[1..].trim()).to_owned()
    }
}
