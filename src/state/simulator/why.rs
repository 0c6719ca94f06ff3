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

    /// The module that the answer blames, and its lines that may have done it.
    pub fn blamed(self, answer: Answer) -> Option<(usize, Vec<usize>)> {
        match answer.change?.1 {
            Cause::Slot(slot) => Some((answer.module, Vec::from_iter(self.line_in(answer.module, slot)))),
            Cause::Bus { master, register, slot, .. } => {
                let unit = self.look(|bench| Some(bench.machines().get(answer.module)?.unit()))?;
                let mut lines = self.lines_that_write(master, unit, register);
                if lines.is_empty() {
                    lines.extend(slot.and_then(|slot| self.line_in(master, slot)));
                }
                Some((master, lines))
            }
            _ => None,
        }
    }

    /// What a line of a module depends on and another module writes: the register, that module, and its lines.
    pub fn written_from_afar(self, module: usize, line: usize) -> Vec<(Register, usize, Vec<usize>)> {
        let unit = self.look(|bench| Some(bench.machines().get(module)?.unit()));
        let Some((own, unit)) = self.module(module).zip(unit) else { return Vec::new() };
        let mut found = Vec::new();
        for register in own.analysis.variables_round(line) {
            // The bus writes a variable through the holding register that mirrors it.
            let written = own.analysis.model().registers.mirror_of(register).unwrap_or(register);
            for writer in 0..self.modules.read().len() {
                let lines = self.lines_that_write(writer, unit, written);
                if !lines.is_empty() {
                    found.push((register, writer, lines));
                }
            }
        }
        found
    }

    /// None while the text has errors: the lines of an older version may have moved.
    fn lines_that_write(self, writer: usize, unit: u8, register: Register) -> Vec<usize> {
        let is_outdated = self.focus.get() == Some(writer) && self.document.compiled.read().program.is_none();
        let own = self.module(writer).filter(|_| !is_outdated);
        own.map(|own| own.analysis.lines_that_write(unit, register)).unwrap_or_default()
    }

    /// The line of the open program that the answer blames, if it can be only one.
    pub fn blamed_line(self) -> Memo<Option<usize>> {
        let answer = self.present_answer();
        Memo::new(move |_| {
            let (module, lines) = self.blamed(answer.get()?)?;
            lines.first().copied().filter(|_| lines.len() == 1 && self.focus.get() == Some(module))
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
