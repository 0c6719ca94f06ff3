//! Breakpoints, and registers whose change stops the program.

use leptos::prelude::*;
use scenarist_catalog::Formula;
use scenarist_lang::{Analysis, Problem};
use scenarist_sim::Stops;

use super::Simulator;

#[derive(Clone, PartialEq)]
pub struct Breakpoint {
    pub line: usize,
    /// Empty for one that always stops.
    pub condition: String,
}

impl Breakpoint {
    pub fn only_if(&self, analysis: &Analysis) -> Result<Option<Formula>, Problem> {
        (!self.condition.trim().is_empty())
            .then(|| analysis.condition(&self.condition, Some(self.line)))
            .transpose()
    }
}

impl Simulator {
    /// A breakpoint whose condition has an error stops every time, which is the safer mistake.
    pub(super) fn keep_stops(self) {
        Effect::new(move || {
            self.document.opened.track();
            self.breakpoints.set(Vec::new());
            self.watched.set(Vec::new());
        });
        Effect::new(move || {
            let (analysis, source) = (self.document.analysis.get(), self.source.get());
            let placed = |it: &Breakpoint| {
                Some((analysis.slot_of_line(it.line)?, it.only_if(&analysis).unwrap_or_default()))
            };
            let breakpoints = self
                .breakpoints
                .read()
                .iter()
                .filter(|_| analysis.compiled.program.is_some())
                .filter_map(placed)
                .collect();
            let stops =
                Stops { breakpoints, changes: self.watched.get(), invariants: source.invariants.clone() };
            self.act(|bench| bench.stops = stops);
        });
    }

    pub fn toggle_breakpoint(self, line: usize) {
        self.breakpoints.update(|all| match all.iter().position(|it| it.line == line) {
            Some(index) => drop(all.remove(index)),
            None => all.insert(
                all.partition_point(|it| it.line < line),
                Breakpoint { line, condition: String::new() },
            ),
        });
    }
}
