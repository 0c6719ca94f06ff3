//! A card, read back in words.

use scenarist_text::{Language, Message, MessageId, ids, shown_name};

use super::{
    Card, CardBody, Function, Rule,
    clause::{Clause, Part, Reader},
    new_names::{NEW_TOTAL, asked_wiring},
    value::{Kind, NONE, shown},
    wiring::TerminalId,
};
use crate::{
    Analysis,
    semantics::scope::Neighbour,
    syntax::{
        lexer,
        literal::{WEEKDAYS, weekday},
    },
};

/// Puts values into words, in one language.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub analysis: &'a Analysis,
    pub language: Language,
}

impl Wording<'_> {
    pub fn say(self, id: MessageId) -> String {
        Message::of(id).text(self.language)
    }

    pub fn name(self, name: &str) -> String {
        match asked_wiring(name) {
            Some((form, number, _)) => TerminalId { is_output: form.is_output, number }.title(self.language),
            None => self.remote_name(name).unwrap_or_else(|| {
                Message::of(ids::CARD_QUOTED).with("name", shown_name(name)).text(self.language)
            }),
        }
    }

    /// Such as `“hall” in Lights`.
    fn remote_name(self, value: &str) -> Option<String> {
        let (neighbour, name) = self.analysis.scope.split_remote(value)?;
        Some(self.in_module(self.name(name), neighbour))
    }

    pub fn in_module(self, names: String, neighbour: &Neighbour) -> String {
        let message = Message::of(ids::EXPLAIN_IN_MODULE).with("module", neighbour.module.name.as_str());
        message.with("names", names).text(self.language)
    }

    pub fn joined(self, how: &str, texts: impl IntoIterator<Item = String>) -> Option<String> {
        let join = |first: String, next: String| {
            Message::of(ids::CARD_JOINED)
                .with("how", how)
                .with("first", first)
                .with("next", next)
                .text(self.language)
        };
        texts.into_iter().reduce(join)
    }

    pub fn value(self, value: &str, kind: Kind) -> String {
        if let Some(first) = self.analysis.first_value_of(value).filter(|_| kind.is_typed()) {
            let message = Message::of(ids::CARD_OWNERS_VALUE).with("value", shown(first, self.language));
            return message.text(self.language);
        }
        match kind {
            _ if value == NONE || (value.is_empty() && kind.may_be_empty()) => NONE.to_owned(),
            _ if value.is_empty() => "…".to_owned(),
            _ if value == NEW_TOTAL => self.say(ids::CARD_NEW_TOTAL),
            _ if kind.is_typed() => shown(value, self.language),
            Kind::Days => self.days(value),
            Kind::Condition | Kind::Event => self.condition(value),
            Kind::Pulse => self.name(value.trim_end_matches(".pulse")),
            _ if self.analysis.first_value_of(value).is_some() && !self.analysis.scope.is_declared(value) => {
                self.say(ids::CARD_NEW_SWITCH)
            }
            _ => self.name(value),
        }
    }

    pub fn days(self, days: &str) -> String {
        let word = |token: lexer::Token| match (&days[token.span.range()], weekday(&days[token.span.range()]))
        {
            (_, Some(day)) => Message::of(ids::CARD_WEEKDAY).with("day", WEEKDAYS[day]).text(self.language),
            ("..", _) => "–".to_owned(),
            _ => ", ".to_owned(),
        };
        lexer::tokens(days).into_iter().map(word).collect()
    }

    /// What goes in a block's flag. Anything that a rule could not say stays as it is written.
    pub fn condition(self, condition: &str) -> String {
        let (scope, event) = (&self.analysis.scope, format!("when {condition}"));
        let read = |source: &str, part| {
            let tokens = lexer::tokens(source);
            let mut reader = Reader { source, scope, tokens: &tokens };
            let mut clauses = vec![self.clause(&reader.clause(part)?.0)];
            while part == Part::OnlyIf && reader.eat("and") {
                clauses.push(self.clause(&reader.clause(part)?.0));
            }
            self.joined("and", clauses).filter(|_| reader.tokens.is_empty())
        };
        let either = || {
            self.joined(
                "or",
                condition.split(" or ").map(|it| read(it, Part::OnlyIf)).collect::<Option<Vec<_>>>()?,
            )
        };
        let of_new = || {
            let (form, _, span) = asked_wiring(condition)?;
            let name = match (form.name, &condition[..span.start], &condition[span.end..]) {
                ("contact", "", "") => "closed",
                ("contact", "not ", "") => "open",
                (_, _, member) => member.strip_prefix('.')?,
            };
            Some(self.clause(&Clause {
                form: super::clause::form_named(name)?,
                values: vec![condition[span.range()].to_owned()],
            }))
        };
        match self.analysis.first_value_of(condition).filter(|_| !scope.is_declared(condition)) {
            Some(_) => self.say(ids::CARD_NEW_SWITCH),
            None if matches!(condition, "on" | "off") => {
                Message::of(ids::CARD_ALWAYS).with("state", condition).text(self.language)
            }
            None => either()
                .or_else(|| read(&event, Part::When))
                .or_else(of_new)
                .unwrap_or_else(|| condition.to_owned()),
        }
    }

    fn clause(self, clause: &Clause) -> String {
        let mut message = Message::of(ids::CLAUSE_PHRASE).with("form", clause.form.name);
        for ((letter, value), kind) in
            ["a", "b"].into_iter().zip(&clause.values).zip(clause.kinds(&self.analysis.scope))
        {
            message = message.with(letter, self.value(value, kind));
        }
        message.text(self.language)
    }

    fn rule(self, rule: &Rule) -> String {
        let part = |how, part| self.joined(how, rule.of(part).map(|clause| self.clause(clause)));
        let is_timed = rule.of(Part::When).any(|it| matches!(it.form.name, "at" | "sunset" | "sunrise"));
        let message = Message::of(ids::RULE_SENTENCE)
            .with("start", if is_timed { "time" } else { "event" })
            .with("when", part("and", Part::When).unwrap_or("…".to_owned()))
            .with("conditions", part("and", Part::OnlyIf).unwrap_or(NONE.to_owned()))
            .with("steps", part("next", Part::Then).unwrap_or("…".to_owned()));
        message.text(self.language)
    }

    fn function(self, function: &Function) -> String {
        let mut message = Message::of(ids::FUNCTION_SENTENCE).with("block", function.block.name);
        for (index, (hole, value)) in function.holes().iter().zip(&function.values).enumerate() {
            // A sentence leaves out a condition that always holds, as it does a value that is not given.
            let is_unsaid = matches!(value.as_str(), "on" | "off") && function.default(index) == Some(value);
            let words = if is_unsaid { NONE.to_owned() } else { self.value(value, function.kind(index)) };
            message = message.with(&hole.name.text, words);
        }
        message.text(self.language)
    }

    pub fn sentence(self, card: &Card) -> String {
        let sentence = match &card.body {
            CardBody::Function(function) => self.function(function),
            CardBody::Rule(rule) if rule.clauses.is_empty() => self.say(ids::RULE_IS_EMPTY),
            CardBody::Rule(rule) => self.rule(rule),
            CardBody::Code(_) => self.say(ids::CARD_IS_CODE),
        };
        tidied(&sentence)
    }
}

/// Closes the gaps that the parts left out of a sentence leave.
pub fn tidied(sentence: &str) -> String {
    sentence.split_whitespace().collect::<Vec<_>>().join(" ").replace(" ,", ",").replace(" .", ".")
}
