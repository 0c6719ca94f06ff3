//! Breakpoints, and registers whose change stops the program.

use leptos::prelude::*;
use scenarist_lang::{Breakpoints, LineStop};
use scenarist_sim::Stops;

use super::Simulator;
use crate::{browser::storage, state::examples::Example};

impl Simulator {
    /// A breakpoint whose condition has an error stops every time, which is the safer mistake.
    pub(super) fn stops(self) -> Stops {
        let analysis = self.document.analysis.get();
        let invariants = self.source.read_untracked().invariants.clone();
        let mut stops = Stops { changes: self.watched.get(), invariants, ..Stops::default() };
        for breakpoint in self.breakpoints.read().all().iter().filter(|_| analysis.compiled.program.is_some())
        {
            let only_if = breakpoint.only_if(&analysis).unwrap_or_default();
            for LineStop { slot, acts } in analysis.stops_of_line(breakpoint.line) {
                match acts {
                    Some(acts) => stops.actions.push((slot, acts, only_if.clone())),
                    None => stops.breakpoints.push((slot, only_if.clone())),
                }
            }
        }
        stops
    }

    /// The line of the breakpoint that has stopped the program before a slot.
    pub fn line_of_breakpoint(self, slot: usize) -> Option<usize> {
        let analysis = self.document.analysis.read();
        let lines: Vec<_> = self
            .breakpoints
            .read()
            .all()
            .iter()
            .map(|it| it.line)
            .filter(|&line| analysis.stops_of_line(line).iter().any(|stop| stop.slot == slot))
            .collect();
        if let [only] = lines[..] { Some(only) } else { self.line_of(slot) }
    }

    /// The preference that has the open program's breakpoints. One from a link has none.
    fn breakpoints_name(self) -> Option<String> {
        let document = self.document;
        match document.module.get() {
            Some(module) => Some(format!("breakpoints/{}/{module}", document.store.id())),
            None => {
                let example = Example::matching(&document.text.read_untracked())?;
                Some(format!("breakpoints/{}", example.file_stem()))
            }
        }
    }

    pub(super) fn restore_breakpoints(self) {
        let name = untrack(|| self.breakpoints_name());
        let kept =
            name.as_deref().and_then(storage::preference).and_then(|json| serde_json::from_str(&json).ok());
        let breakpoints =
            Breakpoints::restored(kept.unwrap_or_default(), &self.document.text.read_untracked());
        self.kept_breakpoints.set_value((name, breakpoints.all().to_vec()));
        self.breakpoints.set(breakpoints);
        self.watched.set(Vec::new());
    }

    /// Only what has changed here is written, so as not to undo what another tab has set.
    pub(super) fn keep_breakpoints(self) {
        let now = (self.breakpoints_name(), self.breakpoints.read().all().to_vec());
        if std::mem::replace(&mut *self.kept_breakpoints.write_value(), now.clone()) == now {
            return;
        }
        match (now.0, serde_json::to_string(&now.1)) {
            (Some(name), Ok(json)) if !now.1.is_empty() => storage::prefer(&name, &json),
            (Some(name), _) => storage::forget(&name),
            (None, _) => {}
        }
    }

    pub fn toggle_breakpoint(self, line: usize) {
        self.breakpoints.write().toggle(line, &self.document.text.read_untracked());
    }
}
