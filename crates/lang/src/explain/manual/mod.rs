//! What a program does, for the owner of the house: by button and by event, with no register and no keyword.
//!
//! It tells the same rules as the description does. One that needs code to be told is left out, and the manual says so.

mod deeds;
mod functions;
mod plain;
mod power_cut;
mod signals;

use deeds::Deed;
use scenarist_catalog::{Register, Wire};
use scenarist_text::{Language, ids, shown_name};

use super::{
    claims::{Effect, Explanation, Rule, Value},
    phrases::{Phrases, listed},
    registers::{affects, is_same, output_of},
};
use crate::Analysis;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Manual {
    /// In the order of their inputs.
    pub buttons: Vec<ManualButton>,
    /// What happens by itself, in the order of the program.
    pub automatic: Vec<ManualLine>,
    /// What the program does when the power returns.
    pub power_cut: Vec<String>,
    /// What the rest leaves out.
    pub cautions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ManualButton {
    pub input: Register,
    pub name: String,
    /// A way to press it, and what that does.
    pub presses: Vec<[String; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ManualLine {
    /// The outputs that it works. If there are none, what it reads.
    pub about: Vec<Register>,
    /// That of a ready function.
    pub title: Option<String>,
    pub text: String,
}

/// Writes one program's manual.
struct Writer<'a> {
    phrases: Phrases<'a>,
    explanation: &'a Explanation,
    /// Those of its project.
    modules: &'a [&'a Analysis],
    deeds: Vec<Deed>,
    /// Each with its line in the source.
    automatic: Vec<(usize, ManualLine)>,
    /// The targets of the rules that are left out.
    untold: Vec<Register>,
}

impl Analysis {
    /// `labels` say what is wired to the terminals that have no name. `modules` are those of its project, for what
    /// one sets off in another. `None` for a source with errors.
    pub fn manual(
        &self,
        labels: &[(Register, String)],
        modules: &[&Self],
        language: Language,
    ) -> Option<Manual> {
        let explanation = self.explain()?;
        let mut writer = Writer::new(self, &explanation, labels, modules, language);
        for rule in &explanation.rules {
            writer.take(rule);
        }
        Some(writer.finish())
    }
}

impl<'a> Writer<'a> {
    fn new(
        analysis: &'a Analysis,
        explanation: &'a Explanation,
        labels: &'a [(Register, String)],
        modules: &'a [&'a Analysis],
        language: Language,
    ) -> Self {
        Self {
            phrases: Phrases { analysis, model: analysis.compiled.model, language, labels },
            explanation,
            modules,
            deeds: Vec::new(),
            automatic: Vec::new(),
            untold: explanation.gaps.iter().flat_map(|gap| &gap.targets).copied().collect(),
        }
    }

    fn take(&mut self, rule: &Rule) {
        if self.is_only_a_step(rule) {
            return;
        }
        if !self.phrases.is_plain(rule) {
            self.untold.push(rule.target);
        } else if matches!(rule.effect, Effect::Function { .. }) {
            self.function(rule);
        } else if !self.is_told_elsewhere(rule) && !self.add_to_deeds(rule) {
            let mut text = self.phrases.sentence(rule, None);
            if self.explanation.contested.iter().any(|&it| is_same(self.phrases.model, it, rule.target)) {
                text = format!("{text} {}", self.phrases.say(ids::MANUAL_CONTESTED, &[]));
            }
            text.extend(self.phrases.unanswered(rule).map(|caution| format!(" {caution}")));
            self.tell(rule.line, vec![rule.target], None, text);
        }
    }

    /// It works out a variable that no sentence mentions, since they give its formula in its place.
    fn is_only_a_step(&self, rule: &Rule) -> bool {
        let is_formula = matches!(rule.effect, Effect::Follow(_)) && rule.event.is_none();
        is_formula
            && self.phrases.analysis.is_plain_variable(rule.target)
            && self.explanation.rules.iter().all(|other| !other.reads().contains(&rule.target))
    }

    fn tell(&mut self, line: usize, about: Vec<Register>, title: Option<String>, text: String) {
        let place = self.automatic.partition_point(|(earlier, _)| *earlier <= line);
        self.automatic.insert(place, (line, ManualLine { about, title, text }));
    }

    fn finish(mut self) -> Manual {
        let power_cut = self.power_cut();
        let buttons = self.tell_deeds();
        let cautions = self.cautions();
        if let Some(clocks) = self.phrases.clocks() {
            self.tell(usize::MAX, Vec::new(), None, clocks);
        }
        Manual {
            buttons,
            automatic: self.automatic.into_iter().map(|(_, line)| line).collect(),
            power_cut,
            cautions,
        }
    }

    fn cautions(&self) -> Vec<String> {
        let (model, mut cautions) = (self.phrases.model, Vec::new());
        if !self.untold.is_empty() || !self.explanation.gaps.is_empty() {
            let may_change = |output: &Register| {
                self.untold.iter().any(|&target| affects(model, target, *output))
                    || self.explanation.gaps.iter().any(|gap| gap.may_write(model, *output))
            };
            let mut outputs: Vec<_> = Wire::Output.registers(model).into_iter().filter(may_change).collect();
            outputs.extend(self.untold.iter().filter(|&&it| self.phrases.analysis.remote_at(it).is_some()));
            let names = if outputs.is_empty() { "none".to_owned() } else { self.names(&outputs) };
            cautions.push(self.phrases.say(ids::MANUAL_UNTOLD, &[("names", &names)]));
        }
        if self.explanation.may_stop {
            cautions.push(self.phrases.say(ids::MANUAL_MAY_STOP, &[]));
        }
        cautions
    }

    fn is_output(&self, register: Register) -> bool {
        output_of(self.phrases.model, register).is_some()
    }

    /// Its name in quotes, or else such as "relay 3".
    fn name(&self, register: Register) -> String {
        self.phrases.quoted(register).or_else(|| self.phrases.terminal(register)).unwrap_or_default()
    }

    /// A parameter as its starting value, with its name beside it. `None` for any other value.
    fn setting(&self, value: &Value) -> Option<String> {
        let &Value::Register(register) = value else { return None };
        let parameter = self.phrases.analysis.compiled.parameter_at(register)?;
        let initial = parameter.unit.show(parameter.initial, self.phrases.language);
        Some(
            self.phrases
                .say(ids::MANUAL_SETTING, &[("value", &initial), ("name", &shown_name(&parameter.name))]),
        )
    }

    fn amount(&self, value: &Value) -> String {
        self.setting(value).unwrap_or_else(|| self.phrases.value(value))
    }

    fn amount_for(&self, value: &Value, target: Register) -> String {
        self.setting(value).unwrap_or_else(|| self.phrases.value_for(value, target))
    }

    fn names(&self, registers: &[Register]) -> String {
        let mut names = Vec::new();
        for &register in registers {
            push_new(&mut names, self.name(register));
        }
        listed(&names, self.phrases.language)
    }
}

fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}
