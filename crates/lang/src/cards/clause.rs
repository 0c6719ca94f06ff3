//! The parts of a rule. One pattern serves both to read each and to write it.

use scenarist_catalog::Unit;

use super::value::Kind;
use crate::{
    Span,
    semantics::{
        scope::{Meaning, Neighbour, Scope},
        terminal::Wiring,
    },
    syntax::{
        lexer::{self, Kind as TokenKind, Token},
        literal::weekday,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    When,
    OnlyIf,
    Then,
}

#[derive(Debug, PartialEq)]
pub struct Form {
    /// It selects the texts in the message files.
    pub name: &'static str,
    pub part: Part,
    /// `A` and `B` stand for the values.
    pattern: &'static str,
    kinds: &'static [Kind],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub form: &'static Form,
    pub values: Vec<String>,
}

/// In the unit of the clause's sensor.
const LEVEL: Kind = Kind::Quantity(Unit::PLAIN);

const fn form(part: Part, name: &'static str, pattern: &'static str, kinds: &'static [Kind]) -> Form {
    Form { name, part, pattern, kinds }
}

/// A broken wire reads as an extreme, so a level counts only while its sensor is sound.
pub const FORMS: &[Form] = {
    use Kind::*;
    use Part::*;
    &[
        form(When, "short", "when A.short", &[Button]),
        form(When, "long", "when A.long", &[Button]),
        form(When, "double", "when A.double", &[Button]),
        form(When, "pressed", "when A.pressed", &[Button]),
        form(When, "released", "when A.released", &[Button]),
        form(When, "closes", "when A", &[Contact]),
        form(When, "opens", "when not A", &[Contact]),
        form(When, "stays-closed", "when held(A, B)", &[Contact, Time]),
        form(When, "stays-open", "when held(not A, B)", &[Contact, Time]),
        form(When, "at", "at A B", &[Clock, Days]),
        form(When, "sunset", "at sunset A B", &[Offset, Days]),
        form(When, "sunrise", "at sunrise A B", &[Offset, Days]),
        form(When, "rises", "when A.ok and A > B", &[Sensor(None), LEVEL]),
        form(When, "falls", "when A.ok and A < B", &[Sensor(None), LEVEL]),
        form(When, "comes-on", "when A", &[Output]),
        form(When, "goes-off", "when not A", &[Output]),
        form(When, "stays-on", "when held(A, B)", &[Output, Time]),
        form(OnlyIf, "closed", "A", &[Contact]),
        form(OnlyIf, "open", "not A", &[Contact]),
        form(OnlyIf, "is-on", "A", &[Output]),
        form(OnlyIf, "is-off", "not A", &[Output]),
        form(OnlyIf, "held", "A", &[Button]),
        form(OnlyIf, "dark", "during sunset..sunrise", &[]),
        form(OnlyIf, "daylight", "during sunrise..sunset", &[]),
        form(OnlyIf, "between", "during A..B", &[TimeOfDay, TimeOfDay]),
        form(OnlyIf, "days", "during A", &[Days]),
        form(OnlyIf, "above", "A.ok and A > B", &[Sensor(None), LEVEL]),
        form(OnlyIf, "below", "A.ok and A < B", &[Sensor(None), LEVEL]),
        form(OnlyIf, "switch-on", "A", &[Switch]),
        form(OnlyIf, "switch-off", "not A", &[Switch]),
        form(Then, "on", "A = on", &[Output]),
        form(Then, "off", "A = off", &[Output]),
        form(Then, "toggle", "A = not A", &[Output]),
        form(Then, "dim", "A = B", &[Channel, Quantity(Unit::Percent)]),
        form(Then, "wait", "wait A", &[Time]),
    ]
};

pub fn form_named(name: &str) -> Option<&'static Form> {
    FORMS.iter().find(|form| form.name == name)
}

fn value_number(word: &str) -> Option<usize> {
    ["A", "B"].iter().position(|letter| *letter == word)
}

/// Whether a declared name can stand for a value of a kind.
pub fn fits(scope: &Scope, name: &str, kind: Kind) -> bool {
    if let Some((theirs, name)) = in_other_module(scope, name) {
        return fits_remote(theirs, name, kind);
    }
    let Some((_, symbol)) = scope.find(name, 0) else { return false };
    let is_measure = |unit: Option<Unit>| matches!(unit, None | Some(Unit::Measure(_)));
    match (&symbol.meaning, kind) {
        (Meaning::Terminal(terminal), _) => match (&terminal.wiring, kind) {
            (Wiring::Analogue { unit, .. }, Kind::Sensor(Some(Unit::PLAIN))) => is_measure(*unit),
            (Wiring::Analogue { unit, .. }, Kind::Sensor(wanted)) => wanted.is_none() || *unit == wanted,
            (Wiring::Relay | Wiring::Channel, Kind::Output)
            | (Wiring::Channel, Kind::Channel)
            | (Wiring::Button(_), Kind::Button)
            | (Wiring::Contact, Kind::Contact)
            | (Wiring::Pulses { .. }, Kind::Pulse) => true,
            _ => false,
        },
        (Meaning::Parameter(parameter), _) => match (parameter.unit, kind) {
            (Some(Unit::Flag), Kind::Switch)
            | (Some(Unit::Time(_)), Kind::Time)
            | (Some(Unit::TimeOfDay), Kind::Clock | Kind::TimeOfDay) => true,
            (unit, Kind::Quantity(wanted)) => unit.unwrap_or(Unit::PLAIN) == wanted,
            (unit, Kind::Number(_)) => is_measure(unit),
            _ => false,
        },
        (Meaning::Variable(_) | Meaning::Stored(_), Kind::Total) => is_measure(symbol.unit),
        _ => false,
    }
}

/// The scope of the module that `Lights.hall` names, and the name there.
fn in_other_module<'a>(scope: &'a Scope, value: &'a str) -> Option<(&'a Scope, &'a str)> {
    let (neighbour, name) = scope.split_remote(value)?;
    Some((&neighbour.declared.as_ref()?.scope, name))
}

/// Presses do not cross the bus. A flag there can be switched like an output.
pub fn fits_remote(theirs: &Scope, name: &str, kind: Kind) -> bool {
    let symbol = theirs.find(name, 0).map(|(_, symbol)| symbol);
    let is_flag =
        symbol.is_some_and(|it| matches!(it.meaning, Meaning::Variable(_)) && it.unit == Some(Unit::Flag));
    match kind {
        Kind::Output if is_flag => true,
        Kind::Output | Kind::Channel | Kind::Contact | Kind::Sensor(_) => fits(theirs, name, kind),
        _ => false,
    }
}

impl Scope {
    /// The module and the name that `Lights.hall` stands for.
    pub(super) fn split_remote<'a>(&'a self, value: &'a str) -> Option<(&'a Neighbour, &'a str)> {
        let (word, name) = value.split_once('.')?;
        let (_, neighbour) =
            self.neighbours.others().find(|(_, it)| it.word == word && !self.is_declared(word))?;
        Some((neighbour, name))
    }
}

impl Form {
    /// They may depend on the first value, which is a declared sensor or the wiring of a new one.
    pub fn kinds(&self, first: &str, scope: &Scope) -> Vec<Kind> {
        let (scope, first) = in_other_module(scope, first).unwrap_or((scope, first));
        let unit = match scope.find(first, 0).and_then(|(_, symbol)| symbol.terminal()) {
            Some(terminal) => terminal.unit().unwrap_or(Unit::PLAIN),
            None if first.starts_with("sensor(") => Unit::Percent,
            None => Unit::Temperature,
        };
        self.kinds.iter().map(|&kind| if kind == LEVEL { Kind::Quantity(unit) } else { kind }).collect()
    }
}

impl Clause {
    pub fn kinds(&self, scope: &Scope) -> Vec<Kind> {
        self.form.kinds(self.values.first().map_or("", String::as_str), scope)
    }

    pub fn is_complete(&self) -> bool {
        let may_be_empty = |kind: &Kind| kind.may_be_empty() && self.form.part == Part::When;
        self.values.iter().zip(self.form.kinds).all(|(value, kind)| !value.is_empty() || may_be_empty(kind))
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for letter in self.form.pattern.chars() {
            match value_number(letter.encode_utf8(&mut [0; 4])) {
                Some(number) if self.values[number].is_empty() => text.truncate(text.trim_end().len()),
                Some(number) => text += &self.values[number],
                None => text.push(letter),
            }
        }
        text
    }
}

/// Goes through the tokens of one statement.
#[derive(Clone)]
pub struct Reader<'a> {
    pub source: &'a str,
    pub scope: &'a Scope,
    /// Those that are left, without comments.
    pub tokens: &'a [Token],
}

impl<'a> Reader<'a> {
    fn word(&self, ahead: usize) -> &'a str {
        self.tokens.get(ahead).map_or("", |token| &self.source[token.span.range()])
    }

    /// The text of so many tokens, which are then left behind.
    fn take(&mut self, count: usize) -> &'a str {
        let (taken, rest) = self.tokens.split_at(count.min(self.tokens.len()));
        self.tokens = rest;
        taken
            .first()
            .zip(taken.last())
            .map_or("", |(first, last)| &self.source[first.span.to(last.span).range()])
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_next = self.word(0).eq_ignore_ascii_case(word);
        self.take(is_next.into());
        is_next
    }

    pub fn skip_separators(&mut self) {
        while self.eat("\n") || self.eat(";") {}
    }

    pub fn clause(&mut self, part: Part) -> Option<(Clause, Span)> {
        let ends: &[&str] = if part == Part::Then { &["", "\n", ";", "}"] } else { &["", "{", "and"] };
        for form in FORMS.iter().filter(|form| form.part == part) {
            let mut ahead = self.clone();
            if let Some(values) = ahead.values(form).filter(|_| ends.contains(&ahead.word(0))) {
                let taken = &self.tokens[..self.tokens.len() - ahead.tokens.len()];
                *self = ahead;
                return Some((Clause { form, values }, taken.first()?.span.to(taken.last()?.span)));
            }
        }
        None
    }

    fn values(&mut self, form: &'static Form) -> Option<Vec<String>> {
        let mut values: Vec<String> = Vec::new();
        for token in lexer::tokens(form.pattern) {
            let word = &form.pattern[token.span.range()];
            match value_number(word) {
                Some(number) if number == values.len() => {
                    let kind = form.kinds(values.first().map_or("", String::as_str), self.scope)[number];
                    let length = self.length_of(kind)?;
                    values.push(self.take(length).to_owned());
                }
                Some(number) if self.take(lexer::tokens(&values[number]).len()) == values[number] => {}
                // A declared name wins over a word of the language.
                None if !self.scope.is_declared(word) && self.eat(word) => {}
                _ => return None,
            }
        }
        Some(values).filter(|values| Clause { form, values: values.clone() }.is_complete())
    }

    /// How many of the next tokens make a value of a kind.
    fn length_of(&self, kind: Kind) -> Option<usize> {
        let token = |ahead: usize| self.tokens.get(ahead).map(|token| &token.kind);
        let offset_at = |ahead: usize| match (self.word(ahead), token(ahead + 1)) {
            ("+" | "-", Some(TokenKind::Duration(_))) => 2,
            _ => 0,
        };
        let sign = usize::from(self.word(0) == "-");
        match (kind, token(sign)) {
            (Kind::Offset, _) => Some(offset_at(0)),
            (Kind::Days, _) => {
                let is_of_days = |word: &str| weekday(word).is_some() || matches!(word, ".." | "|");
                Some((0..).take_while(|&ahead| is_of_days(self.word(ahead))).count())
            }
            _ if fits(self.scope, self.word(0), kind) => Some(1),
            _ if self.word(1) == "." && fits(self.scope, self.clone().take(3), kind) => Some(3),
            (Kind::Quantity(wanted), Some(TokenKind::Quantity(_, unit))) if wanted == *unit => Some(sign + 1),
            (Kind::Quantity(Unit::PLAIN), Some(TokenKind::Number(_))) => Some(sign + 1),
            (Kind::Time, Some(TokenKind::Duration(_)))
            | (Kind::Clock | Kind::TimeOfDay, Some(TokenKind::TimeOfDay(_)))
                if sign == 0 =>
            {
                Some(1)
            }
            (Kind::TimeOfDay, _) if matches!(self.word(0), "sunrise" | "sunset") => Some(1 + offset_at(1)),
            _ => None,
        }
    }
}
