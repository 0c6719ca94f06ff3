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
};

impl Writer<'_> {
    pub(super) fn power_cut(&self) -> Vec<String> {
        let phrases = &self.phrases;
        let (mut lines, mut acts) = (Vec::new(), false);
        for rule in &self.explanation.rules {
            let Effect::Function { block, arguments, .. } = &rule.effect else { continue };
            let is_press = |(_, value): &(String, Value)| value.clone().truth().is_pulse();
            // Only what an owner would not expect gets a line of its own.
            let own = match &block[..] {
                // Nothing presses a button as the power returns.
                "push_button_light" | "one_button_dimmer" | "two_button_dimmer" => continue,
                "scene" if arguments.iter().any(is_press) => continue,
                "window_blind" | "one_button_blind" => "blind",
                own @ ("leak_shutoff" | "meter_total" | "wall_switches" | "watering_sequence") => own,
                _ => {
                    acts = true;
                    continue;
                }
            };
            push_new(&mut lines, phrases.say(ids::MANUAL_CUT_FUNCTION, &[("block", own)]));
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
        if acts
            || told().any(|it| matches!(&it.event, Some(Event::Becomes(condition)) if !condition.is_pulse()))
        {
            lines.insert(0, phrases.say(ids::MANUAL_CUT_ACTS, &[]));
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
