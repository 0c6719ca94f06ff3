//! Runs the document's tests after every edit, and finds the lines that none of them reaches.

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::Activity;
use scenarist_sim::TestRun;

use super::{
    document::{Document, Score},
    test_queue::{Ended, TestQueue},
};

#[derive(Clone, Copy)]
pub struct TestRuns {
    document: Document,
    pub queue: TestQueue,
}

impl TestRuns {
    pub fn start(document: Document) -> Self {
        let runs = Self { document, queue: TestQueue::new() };
        Effect::new(move || {
            document.compiled.track();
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
        let mut waiting = compiled
            .program
            .iter()
            .flat_map(|program| compiled.tests.iter().map(|test| TestRun::new(program, test)));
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
