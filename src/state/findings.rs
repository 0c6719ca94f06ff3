//! What the last round of the bus found at each of the project's modules.

use std::{collections::BTreeMap, sync::Arc};

use leptos::prelude::*;
use scenarist_project::{Finding, Id, ModuleEntry, ModuleStatus};

use super::{bus::Bus, moves::MoveMarks, project_store::ProjectStore};
use crate::browser::time;

/// A finding, with the entry that it was found for.
pub type Noted = (Arc<ModuleEntry>, Arc<Finding>);

#[derive(Clone, Copy)]
pub struct Findings {
    store: ProjectStore,
    moves: MoveMarks,
    is_virtual: RwSignal<bool>,
    noted: RwSignal<BTreeMap<Id, Noted>>,
    /// When the last round began, in seconds since 1970.
    pub begun: RwSignal<Option<i64>>,
}

impl Findings {
    pub fn new(bus: Bus) -> Self {
        let findings = Self {
            store: bus.document.store,
            moves: bus.document.moves,
            is_virtual: bus.virtual_house.is_open,
            noted: RwSignal::default(),
            begun: RwSignal::default(),
        };
        Effect::new(move || {
            // What a round found before an upload is out of date.
            bus.connection.has_uploaded.track();
            // And what it found in the virtual house says nothing of the real one.
            findings.is_virtual.track();
            findings.noted.write().clear();
            findings.begun.set(None);
        });
        findings
    }

    pub fn begin_round(self) {
        self.noted.write().clear();
        self.begun.set(Some(time::unix_seconds()));
    }

    /// Nothing, if the entry has since changed in a way that matters.
    pub fn of(self, id: Id, entry: &ModuleEntry) -> Option<Arc<Finding>> {
        let noted = self.noted.read();
        let (then, finding) = noted.get(&id)?;
        (then.is_same_for_bus(entry) && !(finding.is_settled() && self.moves.is_marked(id)))
            .then(|| finding.clone())
    }

    pub fn all(self) -> BTreeMap<Id, Noted> {
        self.noted.get_untracked()
    }

    pub fn note(self, id: Id, finding: Finding) {
        if finding.standing == ModuleStatus::MatchesEntry && !self.is_virtual.get_untracked() {
            self.moves.settle(id);
        }
        if let Some(entry) = self.store.entry(id) {
            self.noted.write().insert(id, (entry, Arc::new(finding)));
        }
    }

    pub fn forget(self, id: Id) {
        self.noted.write().remove(&id);
    }
}
