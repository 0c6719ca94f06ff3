//! Runs the document's tests after every edit, in slices that leave the page responsive.

use std::{collections::BTreeMap, time::Duration};

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::Activity;
use scenarist_sim::{Outcome, TestRun};

use super::document::{Document, Score};
use crate::{browser::time, ui::static_ref::StaticRef};

const TYPING_PAUSE: Duration = Duration::from_millis(250);
const SLICE: Duration = Duration::from_millis(10);
/// Simulated milliseconds of a busy program between looks at the real clock.
const BUDGET: u64 = 1000;
/// Each is a whole simulated bus.
const MOST_KEPT: usize = 50;

pub type TestRuns = StaticRef<TestRunsState>;

pub struct TestRunsState {
    document: Document,
    /// The outcomes of the first tests, in order.
    pub outcomes: RwSignal<Vec<Outcome>>,
    /// How far the running test is, in per cent. `None` when none is running.
    pub progress: RwSignal<Option<u8>>,
    /// The tests that failed, as they stopped.
    pub failed: StoredValue<BTreeMap<usize, TestRun>, LocalStorage>,
    /// A run ends when it is no longer the latest.
    latest: StoredValue<u64>,
}

impl TestRuns {
    pub fn start(document: Document) -> Self {
        let (outcomes, progress, latest) = Default::default();
        let runs = StaticRef::of(TestRunsState {
            document,
            outcomes,
            progress,
            failed: StoredValue::new_local(BTreeMap::new()),
            latest,
        });
        Effect::new(move || {
            document.compiled.track();
            runs.restart();
        });
        runs
    }

    pub fn stop(self) {
        self.latest.update_value(|latest| *latest += 1);
        self.progress.set(None);
    }

    pub fn restart(self) {
        self.stop();
        let compiled = self.document.compiled.read_untracked();
        self.document.score.set(Score {
            total: compiled.program.as_ref().map_or(0, |_| compiled.tests.len()),
            ..Score::default()
        });
        self.document.untested.set(Vec::new());
        self.outcomes.set(Vec::new());
        self.failed.write_value().clear();
        self.progress.set(Some(0));
        spawn_local(self.run(self.latest.get_value()));
    }

    async fn run(self, turn: u64) {
        let analysis = self.document.analysis.get_untracked();
        let compiled = &analysis.compiled;
        let mut waiting = compiled
            .program
            .iter()
            .flat_map(|program| compiled.tests.iter().map(|test| TestRun::new(program, test)));
        let mut reached = vec![(false, false); compiled.model.slots];
        time::sleep(TYPING_PAUSE).await;
        let mut run = waiting.next();
        while self.latest.get_value() == turn {
            let slice_end = time::now() + SLICE;
            let mut over = Vec::new();
            time::measure("test", || {
                while let Some(current) = run.as_mut().filter(|_| time::now() < slice_end) {
                    let Some(outcome) = current.proceed(BUDGET) else { continue };
                    reached
                        .iter_mut()
                        .zip(current.marks())
                        .for_each(|(all, mark)| *all = (all.0 || mark.visited, all.1 || mark.acted));
                    over.push((outcome, std::mem::replace(&mut run, waiting.next())));
                }
            });
            self.note(over);
            let progress = run.as_ref().map(|run| (run.progress() * 100.0) as u8);
            if progress != self.progress.get_untracked() {
                self.progress.set(progress);
            }
            if run.is_none() {
                let activity = analysis
                    .activity(|slot| reached[slot])
                    .into_iter()
                    .filter(|_| !self.outcomes.read_untracked().is_empty());
                let untested = activity
                    .filter(|(_, activity)| matches!(activity, Activity::Unreached | Activity::Waited));
                return self.document.untested.set(untested.map(|(line, _)| line).collect());
            }
            time::give_way().await;
        }
    }

    /// A slice at a time, because the page hears of each call.
    fn note(self, over: Vec<(Outcome, Option<TestRun>)>) {
        if over.is_empty() {
            return;
        }
        let (mut score, mut outcomes) = (self.document.score.write(), self.outcomes.write());
        for (outcome, run) in over {
            let has_passed = outcome == Outcome::Passed;
            *(if has_passed { &mut score.passed } else { &mut score.failed }) += 1;
            let run = run.filter(|_| !has_passed && self.failed.read_value().len() < MOST_KEPT);
            self.failed.write_value().extend(run.map(|run| (outcomes.len(), run)));
            outcomes.push(outcome);
        }
    }
}
