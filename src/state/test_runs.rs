//! Runs the document's tests after every edit, and finds the lines that none of them reaches.

use std::sync::Arc;

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::script::Member;
use scenarist_lang::{Activity, Compiled};
use scenarist_project::{Building, Id};
use scenarist_sim::TestRun;

use super::{
    document::{Document, Score},
    test_queue::{Ended, TestQueue},
};

#[derive(Clone, Copy)]
pub struct TestRuns {
    document: Document,
    pub queue: TestQueue,
    pub stage: Memo<Stage>,
}

/// Where a module's own tests run.
#[derive(Clone, PartialEq)]
pub enum Stage {
    Alone,
    /// With its place among the members.
    Building(Arc<[Member]>, usize),
    /// It needs the building, which has errors.
    Missing,
}

impl Stage {
    pub fn of(building: &Building, id: Id) -> Self {
        let own =
            building.modules.iter().position(|module| module.id == id && module.is_tested_in_building());
        own.map_or(Self::Alone, |own| {
            building.members().map_or(Self::Missing, |members| Self::Building(members.into(), own))
        })
    }

    pub fn runs(&self, compiled: &Compiled) -> impl Iterator<Item = TestRun> {
        compiled.tests.iter().filter_map(move |test| match self {
            Self::Alone => Some(TestRun::new(compiled.program.as_ref()?, test)),
            Self::Building(members, own) => Some(TestRun::in_building(members, *own, test)),
            Self::Missing => None,
        })
    }
}

impl TestRuns {
    pub fn start(document: Document) -> Self {
        let stage = Memo::new(move |_| {
            match document.module.get().filter(|_| document.analysis.read().names_modules()) {
                Some(id) => Stage::of(&document.store.building.get(), id),
                None => Stage::Alone,
            }
        });
        let runs = Self { document, queue: TestQueue::new(), stage };
        Effect::new(move || {
            document.compiled.track();
            stage.track();
            runs.restart();
        });
        runs
    }

    pub fn restart(self) {
        let compiled = self.document.compiled.read_untracked();
        self.document.score.set(Score {
            total: compiled.program.as_ref().map_or(0, |_| compiled.tests.len()),
            ..Score::default()
        });
        self.document.untested.set(Vec::new());
        spawn_local(self.run(self.queue.clear()));
    }

    async fn run(self, turn: u64) {
        let analysis = self.document.analysis.get_untracked();
        let compiled = &analysis.compiled;
        let stage = self.stage.get_untracked();
        let mut waiting = stage.runs(compiled);
        let mut reached = vec![(false, false); compiled.model.slots];
        let mut note = |ended: &[Ended]| {
            let mut score = self.document.score.write();
            for (outcome, run) in ended {
                score.count(outcome);
                for (all, mark) in reached.iter_mut().zip(run.marks()) {
                    *all = (all.0 || mark.visited, all.1 || mark.acted);
                }
            }
        };
        if self.queue.run(turn, &mut waiting, &mut note).await
            && !self.queue.outcomes.read_untracked().is_empty()
        {
            let activity = analysis.activity(|slot| reached[slot]).into_iter();
            let untested =
                activity.filter(|(_, activity)| matches!(activity, Activity::Unreached | Activity::Waited));
            self.document.untested.set(untested.map(|(line, _)| line).collect());
        }
    }
}
