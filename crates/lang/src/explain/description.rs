//! An explanation as a text in sections, which the page and the command line show alike.

use std::fmt;

use scenarist_catalog::{Access, Register, Role, Space};
use scenarist_text::{Explain, Language, Message, ids};

use super::{
    claims::{Account, Condition, Effect, Explanation, Gap, GapReason, Idle, IdleReason, Rule},
    phrases::{Phrases, capitalised, range},
    registers::{affects, input_of, is_same, output_of, role, slot_writes},
};
use crate::{Analysis, Lines, Problem};

#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    pub language: Language,
    /// What is said of the whole program.
    pub summary: Vec<Sentence>,
    pub sections: Vec<Section>,
    /// Those that the sentences mention: the outputs, and then the inputs.
    pub terminals: Vec<NamedTerminal>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub kind: SectionKind,
    pub title: String,
    /// What the module calls an output that goes by a name.
    pub subtitle: Option<String>,
    pub sentences: Vec<Sentence>,
}

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum SectionKind {
    Output,
    Undriven,
    Value,
    Idle,
    Warnings,
    Gaps,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sentence {
    pub text: String,
    pub line: Option<usize>,
    /// The arguments of a function, or the hint of a warning.
    pub details: Vec<String>,
    /// Where the module may not do what the sentence leads one to expect.
    pub cautions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedTerminal {
    /// What [`Analysis::name_register`] takes.
    pub register: Register,
    /// Such as "Relay 3".
    pub title: String,
    /// As people read it.
    pub name: Option<String>,
}

impl Sentence {
    fn new(text: String, line: Option<usize>) -> Self {
        Self { text, line, ..Self::default() }
    }
}

impl Analysis {
    /// What the program does, in the sentences of a language.
    pub fn describe(&self, language: Language) -> Description {
        let phrases = Phrases { analysis: self, model: self.compiled.model, language, labels: &[] };
        let mut description =
            Description { language, summary: Vec::new(), sections: Vec::new(), terminals: Vec::new() };
        match self.explain() {
            None => description.summary.extend(phrases.first_error()),
            Some(_) if phrases.model.is_device() => {
                description.summary.push(Sentence::new(phrases.say(ids::DEVICE_HAS_NO_PROGRAM, &[]), None))
            }
            Some(explanation) => {
                description.summary = phrases.summary(&explanation);
                description.sections = phrases.sections(&explanation);
                description.terminals = phrases.terminals(&explanation);
            }
        }
        description
    }
}

impl Phrases<'_> {
    fn first_error(&self) -> Option<Sentence> {
        let error = self.analysis.compiled.diagnostics.iter().find(|it| it.is_error())?;
        let text =
            self.say(ids::EXPLAIN_HAS_ERRORS, &[("cause", &error.problem.message().text(self.language))]);
        Some(Sentence::new(text, Some(Lines::new(&self.analysis.source).line(error.span.start))))
    }

    fn summary(&self, explanation: &Explanation) -> Vec<Sentence> {
        let count = match explanation.slots.len() {
            0 => Message::of(ids::EXPLAIN_EMPTY),
            used => Message::of(ids::EXPLAIN_COUNT)
                .with("used", used)
                .with("left", explanation.slots_not_explained()),
        };
        let helpers: Vec<_> = explanation
            .slots
            .iter()
            .filter(|(_, it)| *it == Account::Helper)
            .map(|&(slot, _)| slot)
            .collect();
        let runs = helpers
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| range([run[0], run[run.len() - 1]].map(|it| it.to_string())));
        let runs = runs.collect::<Vec<_>>().join(", ");
        let mut messages = vec![count];
        messages.extend((!helpers.is_empty()).then(|| Message::of(ids::EXPLAIN_HELPERS).with("slots", runs)));
        messages.extend(explanation.may_stop.then(|| Message::of(ids::EXPLAIN_MAY_STOP)));
        let texts = messages.iter().map(|message| message.text(self.language));
        let mut sentences: Vec<_> = texts.map(|text| Sentence::new(text, None)).collect();
        let line = self
            .analysis
            .scope
            .clocks
            .first()
            .map(|it| Lines::new(&self.analysis.source).line(it.span.start));
        sentences.extend(self.clocks().map(|text| Sentence::new(text, line)));
        sentences
    }

    /// The outputs in their order, and then what else the rules write or only read.
    fn subjects(&self, explanation: &Explanation) -> Vec<Register> {
        let doubtful = explanation
            .gaps
            .iter()
            .flat_map(|gap| &gap.targets)
            .copied()
            .filter(|&it| output_of(self.model, it).is_some());
        let is_value = |&it: &Register| {
            let is_writable = self
                .model
                .registers
                .locate(it)
                .is_some_and(|at| at.access != Access::Read && at.role != Role::RelayMask);
            let is_declared = self.analysis.compiled.parameter_at(it).is_some()
                || self.analysis.remote_at(it).is_some()
                || self.symbol(it).is_some_and(|it| it.terminal().is_some());
            is_writable && !is_declared && output_of(self.model, it).is_none()
        };
        let read = explanation.rules.iter().flat_map(Rule::reads).filter(is_value);
        let mut subjects = Vec::new();
        for register in explanation.rules.iter().map(|rule| rule.target).chain(doubtful).chain(read) {
            if !subjects.iter().any(|&known| is_same(self.model, known, register)) {
                subjects.push(register);
            }
        }
        subjects.sort_by_key(|&register| output_of(self.model, register).unwrap_or(usize::MAX));
        subjects
    }

    fn sections(&self, explanation: &Explanation) -> Vec<Section> {
        let part = |kind: SectionKind, sentences| Section {
            kind,
            title: self.say(ids::EXPLAIN_HEADING, &[("part", kind.into())]),
            subtitle: None,
            sentences,
        };
        let mut sections: Vec<_> =
            self.subjects(explanation).into_iter().map(|it| self.section(explanation, it)).collect();
        if !explanation.undriven.is_empty() && !explanation.slots.is_empty() {
            let outputs: Vec<_> = explanation.undriven.iter().map(|&it| self.subject(it)).collect();
            let text = self.say(ids::EXPLAIN_UNDRIVEN, &[("outputs", &outputs.join(", "))]);
            let place = sections.iter().take_while(|it| it.kind == SectionKind::Output).count();
            sections.insert(place, part(SectionKind::Undriven, vec![Sentence::new(text, None)]));
        }
        sections.push(part(SectionKind::Idle, explanation.idle.iter().map(|idle| self.idle(idle)).collect()));
        sections.push(part(SectionKind::Warnings, self.warnings()));
        sections.push(part(SectionKind::Gaps, explanation.gaps.iter().map(|gap| self.gap(gap)).collect()));
        sections.retain(|section| !section.sentences.is_empty());
        sections
    }

    fn section(&self, explanation: &Explanation, register: Register) -> Section {
        let rules: Vec<_> =
            explanation.rules.iter().filter(|rule| is_same(self.model, rule.target, register)).collect();
        let mut sentences = Vec::new();
        for (place, rule) in rules.iter().enumerate() {
            let sentence =
                Sentence::new(self.sentence(rule, rules[..place].last().copied()), Some(rule.line));
            let mut cautions = self.cautions(rule, rules.len() > 1);
            cautions.retain(|new| sentences.iter().all(|told: &Sentence| !told.cautions.contains(new)));
            if !is_told_already(rule, &rules[..place]) {
                sentences.push(Sentence { details: self.arguments(rule), cautions, ..sentence });
            }
        }
        sentences.extend(self.one_way(explanation, register, &rules));
        let sent = self.sent(register);
        sentences.extend(sent.clone().map(|text| Sentence::new(text, None)));
        let mut note = |id, line| sentences.push(Sentence::new(self.say(id, &[]), line));
        if register.space == Space::Timer {
            note(ids::EXPLAIN_COUNTS_DOWN, None);
        } else if sent.is_none()
            && !self.is_written(register)
            && !explanation.gaps.iter().any(|gap| gap.may_write(self.model, register))
        {
            note(ids::EXPLAIN_NEVER_WRITTEN, None);
        }
        if rules.len() > 1 && explanation.contested.iter().any(|&it| is_same(self.model, it, register)) {
            note(ids::EXPLAIN_PRIORITY, None);
        }
        if let Some(gap) = explanation.gaps.iter().find(|gap| gap.may_write(self.model, register)) {
            note(ids::EXPLAIN_ALSO_CHANGED, Some(gap.line));
        }
        let is_output = output_of(self.model, register).is_some();
        let own = capitalised(&self.terminal(register).unwrap_or_else(|| self.described(register)));
        let name = self.name(register);
        Section {
            kind: if is_output { SectionKind::Output } else { SectionKind::Value },
            subtitle: (name.is_some() && is_output).then(|| own.clone()),
            title: name.unwrap_or(own),
            sentences,
        }
    }

    fn one_way(&self, explanation: &Explanation, output: Register, rules: &[&Rule]) -> Option<Sentence> {
        let first =
            rules.first().filter(|it| it.event.is_some() || it.condition != Condition::Fixed(true))?;
        let Effect::Switch(on) = first.effect else { return None };
        let is_one_way = output_of(self.model, output).is_some()
            && explanation
                .rules
                .iter()
                .all(|it| !affects(self.model, it.target, output) || it.effect == first.effect)
            && !explanation.gaps.iter().any(|gap| gap.may_write(self.model, output))
            && !explanation.idle.iter().any(|it| matches!(it.why, IdleReason::Overridden(_)));
        is_one_way.then(|| {
            Sentence::new(self.say(ids::EXPLAIN_ONE_WAY, &[("way", if on { "on" } else { "off" })]), None)
        })
    }

    fn is_written(&self, register: Register) -> bool {
        self.analysis.draft.used().any(|(_, words)| {
            let (targets, spaces) = slot_writes(self.model, words);
            spaces.contains(&register.space) || targets.iter().any(|&it| affects(self.model, it, register))
        })
    }

    fn cautions(&self, rule: &Rule, has_rivals: bool) -> Vec<String> {
        let mut cautions = Vec::new();
        if let Some((setting, mask)) =
            self.analysis.setting_of(Role::AdcOffMask).filter(|&(it, _)| !self.is_written(it))
        {
            let unmeasured = rule.reads().into_iter().filter(|&it| self.model.is_switched_off(it, mask));
            for (input, needs_adc) in unmeasured.filter_map(|it| self.model.measurement(it)) {
                let id = if needs_adc { ids::EXPLAIN_NOT_MEASURED } else { ids::EXPLAIN_NOT_COUNTED };
                cautions.push(
                    self.say(id, &[("n", &(input + 1).to_string()), ("setting", &setting.to_string())]),
                );
            }
            cautions.dedup();
        }
        cautions.extend(self.unanswered(rule));
        match rule.effect {
            Effect::Alternate if has_rivals => cautions.push(self.say(ids::EXPLAIN_OWN_MEMORY, &[])),
            Effect::Dimmer { .. } if role(self.model, rule.target) != Some(Role::Level) => {
                cautions.push(self.say(ids::EXPLAIN_CANNOT_DIM, &[("register", &rule.target.to_string())]))
            }
            _ => {}
        }
        cautions
    }

    fn idle(&self, Idle { why, line }: &Idle) -> Sentence {
        let slot = if let IdleReason::SwitchedOff(slot) = why { slot.to_string() } else { String::new() };
        let name =
            if let IdleReason::Overridden(target) = why { self.subject(*target) } else { String::new() };
        Sentence::new(
            self.say(ids::EXPLAIN_IDLE, &[("why", why.into()), ("slot", &slot), ("name", &name)]),
            Some(*line),
        )
    }

    fn gap(&self, Gap { why, line, .. }: &Gap) -> Sentence {
        let instruction = self.model.instructions.values().find(|it| *why == GapReason::Instruction(it.runs));
        let title = instruction
            .map(|it| format!("{} ({})", it.name, it.title().text(self.language)))
            .unwrap_or_default();
        Sentence::new(self.say(ids::EXPLAIN_GAP, &[("why", why.into()), ("title", &title)]), Some(*line))
    }

    /// What never runs has a section of its own.
    fn warnings(&self) -> Vec<Sentence> {
        let lines = Lines::new(&self.analysis.source);
        let warnings = self
            .analysis
            .compiled
            .diagnostics
            .iter()
            .filter(|it| !matches!(it.problem, Problem::Unreachable | Problem::NeverCalled { .. }));
        let mut told: Vec<Sentence> = Vec::new();
        for warning in warnings {
            let message = warning.problem.message();
            let hint =
                message.hint(self.language).filter(|hint| told.iter().all(|it| !it.details.contains(hint)));
            let sentence = Sentence::new(message.text(self.language), Some(lines.line(warning.span.start)));
            told.push(Sentence { details: Vec::from_iter(hint), ..sentence });
        }
        told
    }

    fn terminals(&self, explanation: &Explanation) -> Vec<NamedTerminal> {
        let mentioned =
            self.subjects(explanation).into_iter().chain(explanation.rules.iter().flat_map(Rule::reads));
        let mut terminals: Vec<NamedTerminal> = Vec::new();
        for own in mentioned.chain(explanation.undriven.iter().copied()) {
            let is_terminal = output_of(self.model, own).or(input_of(self.model, own)).is_some();
            let register = self.symbol(own).and_then(|symbol| symbol.register()).unwrap_or(own);
            if is_terminal && !terminals.iter().any(|known| is_same(self.model, known.register, register)) {
                let title = capitalised(&self.terminal(own).unwrap_or_default());
                terminals.push(NamedTerminal { register, title, name: self.name(own) });
            }
        }
        terminals.sort_by_key(|it| {
            output_of(self.model, it.register)
                .unwrap_or_else(|| 100 + input_of(self.model, it.register).unwrap_or(100))
        });
        terminals
    }
}

/// A function's own output may fill another of its holes too, which its arguments show.
fn is_told_already(rule: &Rule, earlier: &[&Rule]) -> bool {
    let is_function = |rule: &Rule| matches!(rule.effect, Effect::Function { .. });
    let arguments = |rule: &Rule| {
        if let Effect::Function { arguments, .. } = &rule.effect { arguments.clone() } else { Vec::new() }
    };
    is_function(rule) && earlier.iter().any(|it| it.line == rule.line && arguments(it) == arguments(rule))
}

impl Description {
    fn write_sentence(&self, f: &mut fmt::Formatter, indent: &str, sentence: &Sentence) -> fmt::Result {
        write!(f, "{indent}{}", sentence.text)?;
        if let Some(line) = sentence.line {
            write!(f, " ({})", Message::of(ids::LINE).with("line", line).text(self.language))?;
        }
        writeln!(f)?;
        sentence.details.iter().chain(&sentence.cautions).try_for_each(|more| writeln!(f, "{indent}  {more}"))
    }
}

/// As plain text.
impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.summary.iter().try_for_each(|sentence| self.write_sentence(f, "", sentence))?;
        for Section { title, subtitle, sentences, .. } in &self.sections {
            match subtitle {
                Some(subtitle) => writeln!(f, "\n{title} ({subtitle})")?,
                None => writeln!(f, "\n{title}")?,
            }
            sentences.iter().try_for_each(|sentence| self.write_sentence(f, "  ", sentence))?;
        }
        Ok(())
    }
}
