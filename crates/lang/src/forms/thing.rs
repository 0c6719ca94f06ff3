//! The form in which a `thing` line is filled in.

use scenarist_catalog::{Register, Takes, ThingKind, ThingParameter};

use super::{Choice, register_name};
use crate::{
    Analysis, Edit, Lines, Span, apply,
    semantics::things::calls,
    syntax::{
        ast::Item,
        literal::{show_duration, show_time_of_day},
    },
};

impl Analysis {
    /// What a parameter can be wired to, under the source's names. Those that have a name come first.
    pub fn wire_choices(&self, parameter: &ThingParameter) -> Vec<Choice> {
        let (Takes::Wire { to, .. }, model) = (parameter.takes, self.compiled.model) else {
            return Vec::new();
        };
        let choice = |(index, register): (usize, Register)| {
            let named =
                self.compiled.names.iter().find(|(_, named)| to.index_of(model, *named) == Some(index));
            let text = named.map_or_else(|| register.to_string(), |(name, _)| name.clone());
            (named.is_none(), Choice { text, note: register_name(model, register) })
        };
        let mut choices: Vec<_> = to.registers(model).into_iter().enumerate().map(choice).collect();
        choices.sort_by_key(|(is_unnamed, _)| *is_unnamed);
        choices.into_iter().map(|(_, choice)| choice).collect()
    }

    /// What a form for a new thing starts with. A wire that is not needed is empty.
    pub fn thing_texts(&self, kind: ThingKind) -> Vec<String> {
        let mut texts: Vec<String> = Vec::new();
        for parameter in kind.parameters() {
            let text = match parameter.takes {
                Takes::Wire { is_needed: false, .. } => None,
                Takes::Wire { .. } => {
                    self.wire_choices(parameter).into_iter().map(|it| it.text).find(|it| !texts.contains(it))
                }
                Takes::Number { usual, .. } => Some(usual.to_string()),
                Takes::Duration { usual, .. } => Some(show_duration(usual as u64)),
                Takes::TimeOfDay { usual } => {
                    Some(show_time_of_day([3_600_000, 60_000, 1000].map(|unit| (usual / unit % 60) as i16)))
                }
            };
            texts.push(text.unwrap_or_default());
        }
        texts
    }

    pub fn thing_line(&self, kind: ThingKind, texts: &[String]) -> String {
        let given = kind.parameters().iter().zip(texts).filter(|(_, text)| !text.trim().is_empty());
        let arguments: Vec<_> =
            given.map(|(parameter, text)| format!("{}: {}", parameter.name, text.trim())).collect();
        format!("thing {}({})", kind.name(), arguments.join(", "))
    }

    pub fn with_line(&self, line: &str) -> String {
        apply(&self.source, &[self.addition(line)])
    }

    /// Adds a line above the tests.
    pub(crate) fn addition(&self, line: &str) -> Edit {
        let lines = Lines::new(&self.source);
        let test = self
            .items
            .iter()
            .find_map(|item| if let Item::Test { name, .. } = item { Some(name.span) } else { None });
        let start = test.map(|test| lines.around(test.start).start).filter(|&start| {
            self.source[start..]
                .trim_start()
                .get(.."test".len())
                .is_some_and(|word| word.eq_ignore_ascii_case("test"))
        });
        let end = start.unwrap_or(self.source.len());
        let gap = if start.is_some() { "\n" } else { "" };
        let blank = Span { start: self.source[..end].trim_end().len(), end };
        Edit::new(blank, format!("\n\n{line}\n{gap}"))
    }

    /// The line of each thing.
    pub fn thing_lines(&self) -> Vec<usize> {
        let lines = Lines::new(&self.source);
        calls(&self.items).map(|call| lines.line(call.name.span.start)).collect()
    }
}
