//! Why an output is as it is.

use leptos::prelude::*;
use scenarist_catalog::Register;
use scenarist_sim::{Cause, Goal};

use super::Simulator;

/// It is shown for as long as the bench stays at `shown_at`.
#[derive(Clone, Copy, PartialEq)]
pub struct Answer {
    pub register: Register,
    pub module: usize,
    pub change: Option<(u64, Cause)>,
    pub shown_at: u64,
}

impl Simulator {
    /// The answer to "why", while the bench stands where that took it.
    pub fn present_answer(self) -> Memo<Option<Answer>> {
        let moment = self.watch(|bench| (!bench.is_running()).then(|| bench.time()));
        Memo::new(move |_| self.answer.get().filter(|answer| Some(answer.shown_at) == moment.get()))
    }

    /// The slot of the program that the answer blames.
    pub fn blamed_slot(self) -> Memo<Option<usize>> {
        let answer = self.present_answer();
        Memo::new(move |_| match answer.get()? {
            Answer { module: 0, change: Some((_, Cause::Slot(slot))), .. } => Some(slot),
            _ => None,
        })
    }

    /// Goes back to the output's last change, if the timeline still reaches it.
    pub fn ask_why(self, module: usize, output: usize, register: Register) {
        self.act(|bench| {
            let change = bench.last_change(module, output);
            let shown_at = change
                .map(|(time, _)| time)
                .filter(|&time| time >= bench.timeline()[0])
                .unwrap_or(bench.time());
            bench.go(Goal::Time(shown_at));
            self.answer.set(Some(Answer { register, module, change, shown_at }));
        });
    }
}
