//! Changes to the source: quick fixes, and the edits that they are made of.

use scenarist_text::{Message, ids};

use super::ast::Item;
use crate::{Lines, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: Message,
    pub edits: Vec<Edit>,
}

impl Edit {
    pub(crate) fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// The one edit that makes the new text of the old, with what they share at both ends left alone.
    pub(crate) fn between(old: &str, new: &str) -> Self {
        let length = |(same, _): (char, char)| same.len_utf8();
        let start: usize = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).map(length).sum();
        let ends = old[start..].chars().rev().zip(new[start..].chars().rev());
        let end: usize = ends.take_while(|(a, b)| a == b).map(length).sum();
        Self::new(Span { start, end: old.len() - end }, &new[start..new.len() - end])
    }
}

/// The edits must not overlap. Insertions at one place keep their order.
pub fn apply(source: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let (mut text, mut copied) = (String::new(), 0);
    for edit in edits {
        text += source.get(copied..edit.span.start).unwrap_or_default();
        text += &edit.text;
        copied = edit.span.end.max(copied);
    }
    text + source.get(copied..).unwrap_or_default()
}

impl Fix {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            title: Message::of(ids::FIX_REPLACE).with("text", text.as_str()),
            edits: vec![Edit { span, text }],
        }
    }

    /// `text` is `shown` with what separates it from its neighbours.
    pub(crate) fn insert(offset: usize, shown: &str, text: String) -> Self {
        Self {
            title: Message::of(ids::FIX_INSERT).with("text", shown),
            edits: vec![Edit::new(Span::empty_at(offset), text)],
        }
    }

    /// Adds a line below the `model` line.
    pub(crate) fn declare(line: &str, items: &[Item], lines: &Lines) -> Option<Self> {
        let model =
            items.iter().find_map(|item| if let Item::Model(name) = item { Some(name) } else { None })?;
        Some(Self::insert(lines.around(model.span.start).end, line, format!("\n{line}")))
    }
}
