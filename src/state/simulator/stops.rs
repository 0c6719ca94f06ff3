//! Breakpoints, and registers whose change stops the program.

use std::sync::Arc;

use leptos::prelude::*;
use scenarist_lang::{Analysis, Breakpoints, LineStop};
use scenarist_project::Id;
use scenarist_sim::{Bench, Stop, Stops};

use super::Simulator;
use crate::{browser::storage, state::examples::Example};

/// A breakpoint whose condition has an error stops every time, which is the safer mistake.
fn add_breakpoints(stops: &mut Stops, breakpoints: &Breakpoints, analysis: &Analysis) {
    for breakpoint in breakpoints.all().iter().filter(|_| analysis.compiled.program.is_some()) {
        let only_if = breakpoint.only_if(analysis).unwrap_or_default();
        for LineStop { slot, acts } in analysis.stops_of_line(breakpoint.line) {
            match acts {
                Some(acts) => stops.actions.push((slot, acts, only_if.clone())),
                None => stops.breakpoints.push((slot, only_if.clone())),
            }
        }
    }
}

fn stored(name: Option<&str>, source: &str) -> Breakpoints {
    let kept = name.and_then(storage::preference).and_then(|json| serde_json::from_str(&json).ok());
    Breakpoints::restored(kept.unwrap_or_default(), source)
}

fn store(name: &str, breakpoints: &Breakpoints) {
    match serde_json::to_string(breakpoints.all()) {
        Ok(json) if !breakpoints.all().is_empty() => storage::prefer(name, &json),
        _ => storage::forget(name),
    }
}

impl Simulator {
    pub(super) fn set_stops(self) {
        let (run, watched) = (self.house_run.get_untracked(), self.watched.get());
        self.other_breakpoints.track();
        let mut all = Vec::new();
        for (index, module) in self.modules.get_untracked().iter().enumerate() {
            let member = run.as_ref().and_then(|run| run.members.get(index));
            let invariants = member.map_or(&module.analysis.compiled.invariants, |it| &it.invariants).clone();
            let changes = watched.iter().filter(|(id, _)| *id == module.id).map(|&(_, it)| it).collect();
            let mut stops = Stops { changes, invariants, ..Stops::default() };
            if let Some((breakpoints, analysis)) = untrack(|| self.breakpoints_of(index)) {
                add_breakpoints(&mut stops, &breakpoints, &analysis);
            }
            all.push(stops);
        }
        if let Some(bench) = self.bench.write().as_mut() {
            for (module, stops) in all.into_iter().enumerate() {
                bench.set_stops(module, stops);
            }
            bench.set_invariants(run.map(|run| run.invariants).unwrap_or_default());
        }
    }

    /// With the text whose lines they are on.
    fn breakpoints_of(self, module: usize) -> Option<(Breakpoints, Arc<Analysis>)> {
        if self.focus.get() == Some(module) {
            return Some((self.breakpoints.get(), self.document.analysis.get()));
        }
        let (_, breakpoints) = self.other_breakpoints.get().into_iter().find(|(it, _)| *it == module)?;
        Some((breakpoints, self.module(module)?.analysis))
    }

    /// The line of the breakpoint that has stopped a module before a slot.
    pub fn line_of_breakpoint(self, module: usize, slot: usize) -> Option<usize> {
        let (breakpoints, analysis) = self.breakpoints_of(module)?;
        let lines: Vec<_> = breakpoints
            .all()
            .iter()
            .map(|it| it.line)
            .filter(|&line| analysis.stops_of_line(line).iter().any(|stop| stop.slot == slot))
            .collect();
        if let [only] = lines[..] { Some(only) } else { self.line_in(module, slot) }
    }

    /// Opens the module in which a breakpoint has stopped the house, and then calls `show_code`. It never takes a
    /// program away from someone who is typing in it or answering a question about it.
    pub fn follow_breakpoints(self, is_on_show: Signal<bool>, show_code: impl Fn() + 'static) {
        let stopped = self.watch(|bench: &Bench| match bench.stop()? {
            Stop::Breakpoint { .. } if !bench.is_running() => Some((bench.stopped_module()?, bench.time())),
            _ => None,
        });
        Effect::new(move |before: Option<Option<(usize, u64)>>| {
            let (now, before, document) = (stopped.get(), before.flatten(), self.document);
            // Filling in a waveform comes to the same stop again.
            let is_rewinding = self.look(Bench::is_seeking);
            let Some((module, _)) = now.filter(|_| now != before) else {
                return if is_rewinding { before } else { now };
            };
            untrack(|| {
                let is_busy = document.dialogs.is_open() || document.has_unfinished_card.get_value();
                let is_watching = self.is_attended.get_value() && is_on_show.get() && !self.is_hidden.get();
                if is_watching && !is_busy && self.focus.get() != Some(module) {
                    self.open_at(module, None);
                    show_code();
                }
            });
            now
        });
    }

    fn preference_of(self, module: Id) -> String {
        format!("breakpoints/{}/{module}", self.document.store.id())
    }

    /// The preference that has the open program's breakpoints. One from a link has none.
    fn breakpoints_name(self) -> Option<String> {
        let document = self.document;
        match document.module.get() {
            Some(module) => Some(self.preference_of(module)),
            None => {
                let example = Example::matching(&document.text.read_untracked())?;
                Some(format!("breakpoints/{}", example.file_stem()))
            }
        }
    }

    pub(super) fn restore_breakpoints(self) {
        let name = untrack(|| self.breakpoints_name());
        let breakpoints = stored(name.as_deref(), &self.document.text.read_untracked());
        self.kept_breakpoints.set_value((name, breakpoints.all().to_vec()));
        self.breakpoints.set(breakpoints);
    }

    pub(super) fn restore_other_breakpoints(self) {
        let mut others = Vec::new();
        for (index, module) in self.modules.get().iter().enumerate() {
            if let Some(id) = module.id.filter(|_| self.focus.get() != Some(index)) {
                others.push((index, stored(Some(&self.preference_of(id)), module.analysis.source())));
            }
        }
        if *self.other_breakpoints.read() != others {
            self.other_breakpoints.set(others);
        }
    }

    pub fn remove_other_breakpoint(self, module: usize, line: usize) {
        let Some(own) = untrack(|| self.module(module)) else { return };
        for (_, breakpoints) in self.other_breakpoints.write().iter_mut().filter(|(it, _)| *it == module) {
            breakpoints.toggle(line, own.analysis.source());
            if let Some(id) = own.id {
                store(&self.preference_of(id), breakpoints);
            }
        }
    }

    /// Only what has changed here is written, so as not to undo what another tab has set.
    pub(super) fn keep_breakpoints(self) {
        let now = (self.breakpoints_name(), self.breakpoints.read().all().to_vec());
        if std::mem::replace(&mut *self.kept_breakpoints.write_value(), now.clone()) == now {
            return;
        }
        if let Some(name) = now.0 {
            store(&name, &self.breakpoints.read());
        }
    }

    pub fn toggle_breakpoint(self, line: usize) {
        self.is_attended.set_value(true);
        self.breakpoints.write().toggle(line, &self.document.text.read_untracked());
    }
}
