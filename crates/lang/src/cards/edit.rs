//! Puts cards into the text, moves them and takes them out.

use scenarist_text::Language;

use super::{
    Card, CardBody, CardError,
    clause::Part,
    new_names::NewNames,
    parameters::removal_of_unused,
    read::{Entry, NAME_MARK, Text},
};
use crate::{
    Analysis, Edit, Span, apply,
    syntax::ast::{Item, StatementKind},
};

const INDENT: &str = "  ";

/// Cards are counted from 0.
#[derive(Clone, Debug, PartialEq)]
pub enum CardEdit {
    Add(Card),
    Replace(usize, Card),
    Copy(usize),
    /// Swaps a card with the next.
    MoveDown(usize),
    Delete(usize),
}

impl Analysis {
    /// The new text. What has to be declared for it is named in that language.
    pub fn edit_cards(&self, edit: &CardEdit, language: Language) -> Result<String, CardError> {
        let text = Text::new(self);
        let entries = if self.is_well_formed { text.entries() } else { return Err(CardError::CardIsGone) };
        let entry = |index: usize| entries.get(index).ok_or(CardError::CardIsGone);
        let mut names = NewNames::new(&text, language);
        let (edits, dropped) = match edit {
            CardEdit::Add(card) => {
                let card = with_names(card, &mut names)?;
                (vec![addition(&text, entries.last(), &card)], None)
            }
            CardEdit::Replace(index, card) => {
                let old = entry(*index)?;
                names.released = text.released(old.outer, &statement_of(card));
                let card = with_names(card, &mut names)?;
                (replacement(&text, old, &card), Some((old, statement_of(&card))))
            }
            CardEdit::Copy(index) => {
                let old = entry(*index).ok().filter(|it| !it.card.is_code()).ok_or(CardError::CardIsGone)?;
                (
                    vec![Edit::new(Span::empty_at(old.extent.end), format!("\n\n{}", text.at(old.extent)))],
                    None,
                )
            }
            CardEdit::MoveDown(index) => (swap(&text, [entry(*index)?, entry(index + 1)?]), None),
            CardEdit::Delete(index) => {
                (vec![deletion(&text, &entries, entry(*index)?)], Some((entry(*index)?, String::new())))
            }
        };
        let unused = dropped.map(|(old, new)| removal_of_unused(&text, old.outer, &new)).unwrap_or_default();
        self.keeping_slot_numbers(apply(&self.source, &[names.edits(), unused, edits].concat()))
    }

    /// Code that refers to a slot by its number has to find the same statement there afterwards.
    pub(super) fn keeping_slot_numbers(&self, source: String) -> Result<String, CardError> {
        if self.numbered.is_empty() || self.compiled.program.is_none() {
            return Ok(source);
        }
        let after = self.again(&source);
        let holds = |analysis: &Self, slot: usize| {
            (analysis.compiled.line_of(slot).is_some(), analysis.draft.slots().get(slot).copied())
        };
        let is_kept =
            |&slot: &usize| !after.numbered.contains(&slot) || holds(self, slot) == holds(&after, slot);
        if self.numbered.iter().all(is_kept) { Ok(source) } else { Err(CardError::CardWouldMoveSlots) }
    }
}

/// With a name for each terminal and parameter that it asks for.
fn with_names(card: &Card, names: &mut NewNames) -> Result<Card, CardError> {
    let mut card = Some(card.clone()).filter(Card::is_complete).ok_or(CardError::CardIsUnfinished)?;
    match &mut card.body {
        CardBody::Function(function) => {
            for (index, hole) in function.holes().iter().enumerate() {
                let subject = if card.name.is_empty() { &function.values[0] } else { &card.name };
                let role = match (function.block.name, hole.name.text.as_str()) {
                    ("pump_pair", "first" | "second") => "pump",
                    ("watering_sequence", "first" | "second" | "third" | "fourth") => "watering",
                    (_, hole) if hole.starts_with("lamp") => "lamp",
                    (_, hole) => hole,
                };
                function.values[index] = names.settle(&function.values[index], role, subject)?;
            }
        }
        CardBody::Rule(rule) => {
            // The steps go first, since a parameter is named after what they switch.
            let (steps, others): (Vec<_>, Vec<_>) =
                rule.clauses.iter_mut().partition(|it| it.form.part == Part::Then);
            let mut subject = card.name.clone();
            for clause in steps.into_iter().chain(others) {
                for value in &mut clause.values {
                    *value = names.settle(value, clause.form.name, &subject)?;
                }
                if subject.is_empty() && clause.form.part == Part::Then && clause.form.name != "wait" {
                    subject = clause.values[0].clone();
                }
            }
        }
        CardBody::Code(_) => {}
    }
    Ok(card)
}

fn statement_of(card: &Card) -> String {
    match &card.body {
        CardBody::Function(function) => function.text(),
        CardBody::Rule(rule) => rule.text(),
        CardBody::Code(code) => code.clone(),
    }
}

fn switched(statement: &str, is_on: bool) -> String {
    if is_on {
        statement.to_owned()
    } else {
        format!("if off {{\n{INDENT}{}\n}}", statement.replace('\n', "\n  "))
    }
}

/// After the last card, or else before the first test.
fn addition(text: &Text, last: Option<&Entry>, card: &Card) -> Edit {
    let name = if card.name.is_empty() { String::new() } else { format!("{NAME_MARK} {}\n", card.name) };
    let new = format!("{name}{}", switched(&statement_of(card), card.is_on));
    let first_test = text.analysis.items.iter().find_map(|item| match item {
        Item::Test { name, .. } => Some(text.with_comments_above(text.whole_lines(name.span)).start),
        _ => None,
    });
    let before = text.source[..first_test.unwrap_or(text.source.len())].trim_end();
    let end = last.map_or_else(|| text.lines.around(before.len()).end, |last| last.extent.end);
    let after = if end == text.source.len() || text.has_text(text.line_below(Span::empty_at(end))) {
        "\n"
    } else {
        ""
    };
    Edit::new(Span::empty_at(end), format!("\n\n{new}{after}"))
}

fn replacement(text: &Text, old: &Entry, new: &Card) -> Vec<Edit> {
    let mut edits = Vec::from_iter(renaming(text, old, &new.name));
    let Some(statement) = old.statement else { return edits };
    let in_place = match (&old.card.body, &new.body, &statement.kind) {
        (CardBody::Function(old), CardBody::Function(new), StatementKind::Call { call, .. }) => {
            old.edits_to(new, call, text.source)
        }
        (CardBody::Rule(rule), CardBody::Rule(new), _) => rule.edits_to(new, &old.clauses),
        _ => None,
    };
    let (restated, kept) = match in_place {
        Some(changes) if old.card.is_on == new.is_on => return [edits, changes].concat(),
        Some(changes) if changes.is_empty() => {
            let own = text.at(statement.span);
            (if old.card.is_on { own.to_owned() } else { own.replace("\n  ", "\n") }, statement.span)
        }
        _ => (statement_of(new), Span::default()),
    };
    // A comment whose line has gone moves to above the card. It must not turn into the card's name there.
    let homeless = text.comments.iter().filter(|&&it| old.outer.contains(it) && !kept.contains(it));
    let comments: String =
        homeless.map(|&it| format!("#{}\n", text.at(it).trim_start_matches('#'))).collect();
    edits.push(Edit::new(old.outer, comments + &switched(&restated, new.is_on)));
    edits
}

fn renaming(text: &Text, old: &Entry, name: &str) -> Option<Edit> {
    match old.name_line {
        _ if old.card.name == name => None,
        // Without a blank line in its place, code would join the card above.
        Some(line) if name.is_empty() && old.card.is_code() && text.has_text(text.line_above(old.extent)) => {
            Some(Edit::new(line, ""))
        }
        Some(line) if name.is_empty() => Some(Edit::new(Span { start: line.start, end: line.end + 1 }, "")),
        Some(line) => Some(Edit::new(line, format!("{NAME_MARK} {name}"))),
        None => Some(Edit::new(Span::empty_at(old.extent.start), format!("{NAME_MARK} {name}\n"))),
    }
}

fn swap(text: &Text, [first, second]: [&Entry; 2]) -> Vec<Edit> {
    let has_code = first.card.is_code() || second.card.is_code();
    let gap = |line| if has_code && text.has_text(line) { "\n" } else { "" };
    let above_second = text.line_above(second.extent).filter(|line| line.end != first.extent.end);
    let put = |new: &Entry, old: &Entry, above| {
        let (before, after) = (gap(above), gap(text.line_below(old.extent)));
        Edit::new(old.extent, format!("{before}{}{after}", text.at(new.extent)))
    };
    vec![put(second, first, text.line_above(first.extent)), put(first, second, above_second)]
}

fn deletion(text: &Text, entries: &[Entry], old: &Entry) -> Edit {
    let touches =
        |other: &Entry| other.extent.end + 1 == old.extent.start || old.extent.end + 1 == other.extent.start;
    let keeps_code_apart = entries.iter().filter(|other| other.card.is_code() && touches(other)).count() == 2;
    Edit::new(if keeps_code_apart { old.extent } else { text.to_remove(old.extent) }, "")
}
