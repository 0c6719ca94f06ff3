//! The marks on masters that need a new upload because of a change in another module.

use leptos::prelude::*;
use scenarist_project::{Id, Moves};

use super::project_store::ProjectStore;
use crate::browser::storage;

#[derive(Clone, Copy)]
pub struct MoveMarks(RwSignal<Moves>);

impl MoveMarks {
    pub fn follow(store: ProjectStore) -> Self {
        let moves = RwSignal::new(Moves::default());
        let preference = |project: Id| format!("moved/{project}");
        Effect::new(move |earlier: Option<Id>| {
            // Most projects have no master, and need not be compiled for this.
            let (may_have_master, project) = (store.project.read().may_have_master(), store.id());
            if earlier != Some(project) {
                moves.set(Moves::from_text(&storage::preference(&preference(project)).unwrap_or_default()));
            }
            if may_have_master {
                moves.write().observe(&store.building.read());
            }
            project
        });
        let marks = Memo::new(move |_| moves.read().to_text());
        Effect::watch(
            move || marks.get(),
            move |marks, _, _| storage::prefer(&preference(store.id()), marks),
            false,
        );
        Self(moves)
    }

    pub fn is_marked(self, id: Id) -> bool {
        self.0.read().is_marked(id)
    }

    pub fn settle(self, id: Id) {
        self.0.write().settle(id);
    }
}
