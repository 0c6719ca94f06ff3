//! The quick fix that writes the wait at power-on into a source, where the compiler may not add it unasked.

use scenarist_catalog::{Runs, WAIT_SLOTS, Wait, behaviour::Returns};
use scenarist_text::{Message, ids};

use super::renumber::{NEW, Placement, placements, renumber};
use crate::{
    Analysis, Edit, Fix, Problem, Span, apply,
    compile::{Safeguards, run},
    decode_slot,
};

const LABEL: &str = "inputs_ready";

impl Analysis {
    pub(crate) fn offer_wait(&mut self, wait: Wait) {
        let is_early = |problem: &Problem| matches!(problem, Problem::ReadsTooEarly { .. });
        let Some(warning) = self.compiled.diagnostics.iter().position(|it| is_early(&it.problem)) else {
            return;
        };
        let Some(source) = self.with_wait(wait) else { return };
        let fixed = run(&source, &self.scope.neighbours, Safeguards::Added).compiled;
        if fixed.program.is_some() && !fixed.diagnostics.iter().any(|it| is_early(&it.problem)) {
            let fix =
                Fix { title: Message::of(ids::FIX_WAIT), edits: vec![Edit::between(&self.source, &source)] };
            self.compiled.diagnostics[warning].fixes.insert(0, fix);
        }
    }

    fn with_wait(&self, wait: Wait) -> Option<String> {
        if self.lands_on_slot_one() {
            return None;
        }
        let top_statements = self.top_statements();
        let (index, first) = top_statements.iter().enumerate().min_by_key(|(_, entry)| entry.slots.start)?;
        let source =
            apply(&self.source, &[Edit::new(Span::empty_at(first.span.start), self.wait_lines(wait)?)]);
        if self.numbered.is_empty() && top_statements.iter().all(|entry| entry.pins.is_empty()) {
            return Some(source);
        }
        let mut placements = placements(self);
        for taker in placements
            .iter_mut()
            .flat_map(|placement| &mut placement.taken_by)
            .filter(|taker| **taker >= index)
        {
            *taker += WAIT_SLOTS;
        }
        let placement = |entry| Placement { slots: 0..0, taken_by: Some(entry), inherits: NEW, stays: false };
        placements.splice(..0, (index..index + WAIT_SLOTS).map(placement));
        renumber(&source, &self.scope.neighbours, placements).ok()
    }

    /// The firmware itself sends such a program to slot 1, and no number in the text can move that.
    fn lands_on_slot_one(&self) -> bool {
        let model = self.draft.model;
        self.draft.used().any(|(slot, words)| {
            let Some(instruction) = self.draft.instruction(slot) else { return false };
            (instruction.runs == Runs::Return && model.behaviour.returns == Returns::ToSlotOne)
                || instruction.jump(words).is_some_and(|jump| jump.slot != 1 && model.landing(jump.slot) == 1)
        })
    }

    fn wait_lines(&self, wait: Wait) -> Option<String> {
        let (model, mut places) = (self.draft.model, self.places.clone());
        let variable = places.hidden()?;
        let timer = if wait.needs_timer(model) { places.timer()? } else { variable };
        let mut labels =
            (1..).map(|number| if number == 1 { LABEL.to_owned() } else { format!("{LABEL}_{number}") });
        let label = labels.find(|label| !self.scope.has(label))?;
        let mut lines = String::new();
        for words in wait.words(model, WAIT_SLOTS as i16, variable, timer)? {
            let mut line = decode_slot(model, &words);
            for jump in ["goto", "exit:"] {
                line = line.replace(&format!("{jump} {WAIT_SLOTS}"), &format!("{jump} {label}"));
            }
            lines += &format!("{line}\n");
        }
        Some(format!("{lines}{label}:\n"))
    }
}
