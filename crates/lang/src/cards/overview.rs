//! What each card shows of itself: its sentence, its cost, its outputs, and what is wrong with it.

use std::collections::BTreeSet;

use scenarist_catalog::Register;
use scenarist_text::{Explain, Language, Message, ids, shown_name};

use super::{
    Card, CardBody, TerminalId,
    clause::Part,
    declarations::needs_location,
    read::{Entry, Text},
    sentence::Wording,
    value::Kind,
};
use crate::{Analysis, Diagnostic, LibraryBlock, Problem, library};

/// The library's areas, in the order of the gallery.
const AREAS: [&str; 5] = ["lights", "heating", "air", "water", "any"];

#[derive(Clone, Debug, PartialEq)]
pub struct CardView {
    pub card: Card,
    pub title: String,
    pub sentence: String,
    /// The comments just above it.
    pub remark: String,
    /// `None` until it is in the text.
    pub line: Option<usize>,
    /// Without the reading of its inputs, which cards share. `None` while the program has errors.
    pub slots: Option<usize>,
    /// What it switches, by name.
    pub outputs: Vec<(String, Register)>,
    pub notes: Vec<CardNote>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CardNote {
    Error(Message),
    Warning(Message),
    Remark(Message),
}

/// The blocks that have every word of a search in their texts, each with its title and the start of its description.
pub fn gallery(search: &str, language: Language) -> Vec<(&'static LibraryBlock, String, String)> {
    let plain = |text: &str| text.to_lowercase().replace('ё', "е");
    // A Russian word is found whatever its ending.
    let stem =
        |word: &str| word.chars().take(word.chars().count().saturating_sub(3).max(3)).collect::<String>();
    let stems: Vec<_> = plain(search).split_whitespace().map(stem).collect();
    let mut found = Vec::new();
    for block in library() {
        let title = block.text("title", language);
        let about = Message::of(ids::FUNCTION_ABOUT).with("block", block.name);
        let (words, about) = (about.hint(language).unwrap_or_default(), about.text(language));
        let has_all = |text: &str| stems.iter().all(|stem| plain(text).contains(stem));
        if has_all(&format!("{title} {about} {words} {}", block.text("about", language))) {
            let area = AREAS.iter().position(|area| *area == block.note("area"));
            found.push((
                (!has_all(&title), !has_all(&format!("{title} {about}")), area),
                block,
                title,
                about,
            ));
        }
    }
    // The usual light and the usual blind come before their kin.
    let is_usual = |name| matches!(name, "push_button_light" | "window_blind");
    found.sort_by_key(|(order, block, ..)| (*order, !is_usual(block.name)));
    found.into_iter().map(|(_, block, title, about)| (block, title, about)).collect()
}

fn note_of(diagnostic: &Diagnostic) -> CardNote {
    match &diagnostic.problem {
        problem if needs_location(problem) => CardNote::Error(Message::of(ids::CARD_NEEDS_LOCATION)),
        Problem::InBlock { cause, .. } => CardNote::Error(cause.message()),
        problem if diagnostic.is_error() => CardNote::Error(problem.message()),
        problem => CardNote::Warning(problem.message()),
    }
}

impl Analysis {
    /// The cards, and then the problems that belong to none. `None` while the text has a line that cannot be read.
    pub fn card_views(&self, language: Language) -> Option<(Vec<CardView>, Vec<CardNote>)> {
        let text = self.is_well_formed.then(|| Text::new(self))?;
        let entries = text.entries();
        let driven: Vec<_> = entries.iter().map(|entry| self.driven_by(entry)).collect();
        let mut views: Vec<_> = entries.iter().map(|entry| self.card_view(&entry.card, language)).collect();
        let titles: Vec<_> = views.iter().map(|view| view.title.clone()).collect();
        let mut others = Vec::new();
        for diagnostic in &self.compiled.diagnostics {
            let index = entries.partition_point(|entry| entry.extent.end < diagnostic.span.start);
            let is_on_card =
                entries.get(index).is_some_and(|entry| entry.extent.touches(diagnostic.span.start));
            let (notes, note) =
                (if is_on_card { &mut views[index].notes } else { &mut others }, note_of(diagnostic));
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        for (index, (view, entry)) in views.iter_mut().zip(&entries).enumerate() {
            let units =
                self.units.iter().filter(|unit| unit.item.is_some_and(|item| entry.items.contains(&item)));
            let above =
                text.comments.iter().filter(|it| (entry.extent.start..entry.outer.start).contains(&it.start));
            let remarks = above.filter(|&&it| entry.name_line.is_none_or(|line| !line.contains(it)));
            view.remark =
                remarks.map(|&it| text.at(it).trim_start_matches('#').trim()).collect::<Vec<_>>().join(" ");
            view.line = Some(text.lines.line(entry.outer.start));
            view.slots = self.compiled.program.as_ref().map(|_| units.map(|unit| unit.cost).sum());
            for &(terminal, register) in &driven[index] {
                let name =
                    self.compiled.name_of(register).map_or_else(|| terminal.title(language), shown_name);
                let drives =
                    |other: &usize| *other != index && driven[*other].iter().any(|(it, _)| *it == terminal);
                let rivals = (0..entries.len()).filter(drives).map(|other| {
                    Message::of(ids::CARD_NUMBERED)
                        .with("title", titles[other].as_str())
                        .with("number", other + 1)
                        .text(language)
                });
                if let Some(rivals) = (Wording { analysis: self, language }).joined("next", rivals) {
                    let note = Message::of(ids::CARD_SHARES_OUTPUT)
                        .with("name", name.as_str())
                        .with("others", rivals);
                    view.notes.push(CardNote::Remark(note));
                }
                view.outputs.push((name, register));
            }
        }
        others.extend(self.clocks_note(language));
        Some((views, others))
    }

    /// The `clocks` line is no statement, and so has no card.
    fn clocks_note(&self, language: Language) -> Option<CardNote> {
        let modules = Wording { analysis: self, language }.joined("next", self.clocks_kept())?;
        let master = self.scope.neighbours.all[self.scope.neighbours.own].module.name.as_str();
        Some(CardNote::Remark(
            Message::of(ids::EXPLAIN_CLOCKS).with("master", master).with("modules", modules),
        ))
    }

    /// For a card that need not be in the text.
    pub fn card_view(&self, card: &Card, language: Language) -> CardView {
        let words = Wording { analysis: self, language };
        let title = match &card.body {
            _ if !card.name.is_empty() => card.name.clone(),
            CardBody::Function(function) => function.block.text("title", language),
            CardBody::Rule(_) => words.say(ids::RULE),
            CardBody::Code(_) => words.say(ids::CODE),
        };
        let mut notes = Vec::new();
        if !card.is_on {
            notes.push(ids::CARD_IS_OFF);
        } else if let CardBody::Function(function) = &card.body {
            notes.extend(function.runs_blind().then_some(ids::FUNCTION_RUNS_BLIND));
        } else if let CardBody::Rule(rule) = &card.body {
            for clause in rule.of(Part::When) {
                let is_level = matches!(clause.form.name, "rises" | "falls");
                let is_state = matches!(clause.form.name, "closes" | "opens" | "comes-on" | "goes-off");
                notes.extend((is_level || is_state).then_some(ids::RULE_ACTS_AT_POWER_ON));
                notes.extend(is_level.then_some(ids::RULE_NEEDS_ITS_SENSOR));
                let lasts = is_level || is_state || clause.form.name.starts_with("stays-");
                notes.extend(
                    (lasts && rule.of(Part::OnlyIf).next().is_some()).then_some(ids::RULE_CHECKS_ONCE),
                );
            }
        }
        CardView {
            card: card.clone(),
            title,
            sentence: words.sentence(card),
            remark: String::new(),
            line: None,
            slots: None,
            outputs: Vec::new(),
            notes: notes.into_iter().map(|id| CardNote::Remark(Message::of(id))).collect(),
        }
    }

    fn driven_by(&self, entry: &Entry) -> Vec<(TerminalId, Register)> {
        let is_output = |kind: &Kind| matches!(kind, Kind::Output | Kind::Channel);
        let names: Vec<&String> = match &entry.card.body {
            _ if !entry.card.is_on => Vec::new(),
            CardBody::Function(function) => (0..function.values.len())
                .filter(|&it| is_output(&function.kind(it)))
                .map(|it| &function.values[it])
                .collect(),
            CardBody::Rule(rule) => rule.of(Part::Then).map(|step| &step.values[0]).collect(),
            CardBody::Code(_) => Vec::new(),
        };
        let mut registers: Vec<_> = names.into_iter().filter_map(|name| self.register(name).ok()).collect();
        if entry.card.is_code() {
            let units =
                self.units.iter().filter(|unit| unit.item.is_some_and(|item| entry.items.contains(&item)));
            registers
                .extend(units.flat_map(|unit| unit.slots.clone()).flat_map(|slot| self.written_by(slot)));
        }
        let mut seen = BTreeSet::new();
        let terminals =
            registers.into_iter().filter_map(|register| Some((self.terminal_of(register)?, register)));
        terminals.filter(|(terminal, _)| terminal.is_output && seen.insert(*terminal)).collect()
    }
}
