//! The project's own tests: their text, and how they fare. They run only while they are on show.

use std::sync::Arc;

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::script::{Member, Test};
use scenarist_lang::{BuildingTests, starter_test};
use scenarist_project::{Id, Key};
use scenarist_sim::TestRun;

use super::{
    document::{Document, Score},
    test_queue::{Ended, TestQueue},
};
use crate::{
    browser::monaco::Monaco,
    ui::{static_ref::StaticRef, words::language},
};

pub type ProjectTests = StaticRef<ProjectTestsState>;

pub struct ProjectTestsState {
    pub document: Document,
    /// With the project that it is of.
    text: Memo<(Id, String)>,
    pub compiled: Memo<BuildingTests>,
    /// `None` while a module has errors.
    plan: Memo<Option<Arc<Plan>>>,
    pub queue: TestQueue,
    pub score: RwSignal<Score>,
    pub is_shown: RwSignal<bool>,
    /// The text has been written in during this visit, so its editor stays even when it is empty.
    pub is_begun: RwSignal<bool>,
    /// It outlasts the project's page, and so does its undo history.
    pub editor: RwSignal<Option<Monaco>, LocalStorage>,
    pub has_asked_for_editor: StoredValue<bool>,
}

/// All that the outcomes depend on.
#[derive(PartialEq)]
struct Plan {
    members: Vec<Member>,
    tests: Vec<Test>,
}

impl ProjectTests {
    pub fn start(document: Document) -> Self {
        let store = document.store;
        let compiled = Memo::new(move |_| {
            let building = store.building.get();
            store.project.read().tests_of(&building)
        });
        let tests = StaticRef::of(ProjectTestsState {
            document,
            text: Memo::new(move |_| (store.id(), store.project.read().tests.clone())),
            compiled,
            plan: Memo::new(move |_| {
                let members = store.building.get().members().filter(|members| !members.is_empty())?;
                Some(Arc::new(Plan { members, tests: compiled.read().tests.clone() }))
            }),
            queue: TestQueue::new(),
            score: RwSignal::default(),
            is_shown: RwSignal::default(),
            is_begun: RwSignal::default(),
            editor: RwSignal::new_local(None),
            has_asked_for_editor: StoredValue::default(),
        });
        tests.follow_project();
        tests.run_while_shown();
        tests
    }

    pub fn text(self) -> String {
        self.text.read().1.clone()
    }

    /// Takes over what another tab, the history or a renaming did to the text.
    fn follow_project(self) {
        Effect::new(move |before: Option<Id>| {
            let (project, text) = self.text.get();
            let is_same = before == Some(project);
            if let Some(editor) = self.editor.read_untracked().as_ref() {
                if is_same { editor.edit(&text) } else { editor.open(&text) }
            }
            let is_begun = !text.is_empty() || (is_same && self.is_begun.get_untracked());
            if is_begun != self.is_begun.get_untracked() {
                self.is_begun.set(is_begun);
            }
            project
        });
    }

    fn run_while_shown(self) {
        // Work on the bus has a dialog open, and must not wait for a slice of a test at each frame.
        let may_run = Memo::new(move |_| self.is_shown.get() && !self.document.dialogs.is_open());
        Effect::new(move |last: Option<Option<Arc<Plan>>>| {
            let last = last.flatten();
            if !may_run.get() {
                let was_running = self.queue.progress.get_untracked().is_some();
                self.queue.stop();
                return last.filter(|_| !was_running);
            }
            let plan = self.plan.get();
            if plan.is_none() || plan != last {
                self.restart();
            }
            plan
        });
    }

    pub fn restart(self) {
        let (turn, plan) = (self.queue.clear(), self.plan.get_untracked());
        self.score.set(Score { total: plan.as_ref().map_or(0, |plan| plan.tests.len()), ..Score::default() });
        let Some(plan) = plan else { return self.queue.stop() };
        spawn_local(async move {
            let mut waiting = plan.tests.iter().map(|test| TestRun::in_building(&plan.members, 0, test));
            let mut count = |ended: &[Ended]| {
                self.score.update(|score| ended.iter().for_each(|(outcome, _)| score.count(outcome)));
            };
            self.queue.run(turn, &mut waiting, &mut count).await;
        });
    }

    pub fn typed(self, text: String) {
        self.document.store.change(|project| project.tests = text);
    }

    /// Puts in another text, and leaves the present one in the history.
    pub fn rewrite(self, text: String) {
        self.document.store.close_version(Key::TESTS);
        self.typed(text);
    }

    pub fn begin(self) {
        let building = self.document.store.building.get_untracked();
        self.rewrite(starter_test(&building.tested_modules(), untrack(language)));
    }

    pub fn show_line(self, line: usize) {
        self.editor.read_untracked().iter().for_each(|editor| editor.go_to_line(line));
    }
}
