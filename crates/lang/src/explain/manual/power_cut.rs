//! What a program does when the power returns.

use scenarist_catalog::Register;
use scenarist_text::ids;

use super::{Writer, push_new};
use crate::{
    explain::{
        claims::{Effect, Event, Value},
        registers::slot_writes,
    },
    semantics::scope::Meaning,
    syntax::library::library_block,
};

impl Writer<'_> {
    pub(super) fn power_cut(&self) -> Vec<String> {
        let phrases = &self.phrases;
        let mut lines = Vec::new();
        for rule in &self.explanation.rules {
            let Effect::Function { block, arguments, .. } = &rule.effect else { continue };
            let is_press = |(_, value): &(String, Value)| value.clone().truth().is_pulse();
            // Nothing presses a button as the power returns.
            let is_idle =
                *block == "push_button_light" || (*block == "scene" && arguments.iter().any(is_press));
            let Some(block) = library_block(block).filter(|_| !is_idle) else { continue };
            let [title, own] = ["title", "power-on"].map(|key| block.text(key, phrases.language));
            let arguments = [("block", block.name), ("title", &title), ("own", &own)];
            push_new(&mut lines, phrases.say(ids::MANUAL_CUT_FUNCTION, &arguments));
        }
        for (id, registers) in
            [(ids::MANUAL_CUT_OFF, self.off_at_power_on()), (ids::MANUAL_CUT_FORGETS, self.forgotten())]
        {
            if !registers.is_empty() {
                lines.push(phrases.say(id, &[("names", &self.names(&registers))]));
            }
        }
        // A function has said its own.
        let told = || {
            self.explanation
                .rules
                .iter()
                .filter(|rule| phrases.is_plain(rule) && !self.is_told_elsewhere(rule))
        };
        if told().any(|it| it.delay.is_some() || matches!(it.event, Some(Event::At(_) | Event::AtValue(_)))) {
            lines.push(phrases.say(ids::MANUAL_CUT_MISSES, &[]));
        }
        if told().any(|it| matches!(&it.event, Some(Event::Becomes(condition)) if !condition.is_pulse())) {
            lines.push(phrases.say(ids::MANUAL_CUT_ACTS, &[]));
        }
        lines
    }

    /// The compiler switches off what a block has switched on for the length of a wait.
    fn off_at_power_on(&self) -> Vec<Register> {
        let (analysis, model) = (self.phrases.analysis, self.phrases.model);
        let mut outputs = Vec::new();
        for (slot, words) in analysis.draft.used().filter(|&(slot, _)| analysis.is_prepared(slot)) {
            // On some dimmers it also writes each level back as it is.
            let is_kept = |output| analysis.draft.inputs().any(|input| input == (slot, output));
            let written = slot_writes(model, words).0.into_iter();
            written
                .filter(|&it| self.is_output(it) && !is_kept(it))
                .for_each(|it| push_new(&mut outputs, it));
        }
        outputs
    }

    /// The variables that an event sets, and that are not stored.
    fn forgotten(&self) -> Vec<Register> {
        let is_variable = |it: &Register| {
            self.phrases.symbol(*it).is_some_and(|it| matches!(it.meaning, Meaning::Variable(_)))
        };
        let steps =
            self.deeds.iter().filter(|deed| deed.event != Event::PowerOn).flat_map(|deed| &deed.steps);
        steps.filter_map(|step| step.target).filter(is_variable).collect()
    }
}
