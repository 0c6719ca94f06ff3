//! Changes to the source: quick fixes, and the edits that they are made of.

use scenarist_text::Message;

use crate::{Diagnostic, Lines, Problem, Span, ast::Item};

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
            title: Message::new("fix-replace").with("text", text.as_str()),
            edits: vec![Edit { span, text }],
        }
    }

    /// `text` is `shown` with what separates it from its neighbours.
    pub(crate) fn insert(offset: usize, shown: &str, text: String) -> Self {
        Self {
            title: Message::new("fix-insert").with("text", shown),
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

/// Adds the fixes that follow from the problem alone.
pub(crate) fn offer(diagnostic: Diagnostic, source: &str, items: &[Item], lines: &Lines) -> Diagnostic {
    let span = diagnostic.span;
    let instead = |text: &str| Fix::replace(span, text);
    let fixes = match &diagnostic.problem {
        Problem::UnknownName { name, nearest } => {
            let declaration = Fix::declare(&format!("var {name}"), items, lines);
            nearest.as_deref().map(instead).into_iter().chain(declaration).collect()
        }
        Problem::UnknownInstruction { nearest, .. } => nearest.as_deref().map(instead).into_iter().collect(),
        Problem::UnknownModel { nearest, .. } => nearest.iter().copied().map(instead).collect(),
        Problem::NoModel { example } => {
            vec![Fix::insert(0, &format!("model {example}"), format!("model {example}\n"))]
        }
        Problem::AssignmentInCondition => vec![instead("==")],
        Problem::JumpOutOfRange { .. } if is_number(source, span) => vec![instead("0")],
        Problem::NeedsTime if is_number(source, span) => {
            ["s", "min"].map(|unit| instead(&format!("{}{unit}", &source[span.range()]))).into()
        }
        _ => Vec::new(),
    };
    diagnostic.fixed_by(fixes)
}

fn is_number(source: &str, span: Span) -> bool {
    source.get(span.range()).is_some_and(|text| text.parse::<i64>().is_ok())
}
