//! Breakpoints, and registers whose change stops the program.

use leptos::prelude::*;
use scenarist_lang::{Breakpoint, Breakpoints};
use scenarist_sim::Stops;

use super::Simulator;
use crate::{browser::storage, state::examples::Example};

impl Simulator {
    /// A breakpoint whose condition has an error stops every time, which is the safer mistake.
    pub(super) fn stops(self) -> Stops {
        let analysis = self.document.analysis.get();
        let placed = |it: &Breakpoint| {
            Some((analysis.slot_of_line(it.line)?, it.only_if(&analysis).unwrap_or_default()))
        };
        let breakpoints = self.breakpoints.read();
        let sound = breakpoints.all().iter().filter(|_| analysis.compiled.program.is_some());
        let invariants = self.source.read_untracked().invariants.clone();
        Stops { breakpoints: sound.filter_map(placed).collect(), changes: self.watched.get(), invariants }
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
