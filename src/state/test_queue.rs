//! Runs tests one after another, in slices that leave the page responsive.

use std::{collections::BTreeMap, time::Duration};

use leptos::prelude::*;
use scenarist_sim::{Outcome, TestRun};

use super::document::Score;
use crate::{browser::time, ui::static_ref::StaticRef};

const TYPING_PAUSE: Duration = Duration::from_millis(250);
const SLICE: Duration = Duration::from_millis(10);
/// Simulated milliseconds of a busy program between looks at the real clock.
const BUDGET: u64 = 1000;
/// Each is a whole simulated bus.
const MOST_KEPT: usize = 50;

pub type TestQueue = StaticRef<TestQueueState>;

pub struct TestQueueState {
    /// The outcomes of the first tests, in order.
    pub outcomes: RwSignal<Vec<Outcome>>,
    /// How far the running test is, in per cent. `None` when none is running.
    pub progress: RwSignal<Option<u8>>,
    /// The tests that failed, as they stopped.
    pub failed: StoredValue<BTreeMap<usize, TestRun>, LocalStorage>,
    /// A run ends when it is no longer the latest.
    latest: StoredValue<u64>,
}

/// A test that is over.
pub type Ended = (Outcome, TestRun);

impl Score {
    pub fn count(&mut self, outcome: &Outcome) {
        *(if *outcome == Outcome::Passed { &mut self.passed } else { &mut self.failed }) += 1;
    }
}

impl TestQueue {
    pub fn new() -> Self {
        let (outcomes, progress, latest) = Default::default();
        StaticRef::of(TestQueueState {
            outcomes,
            progress,
            failed: StoredValue::new_local(BTreeMap::new()),
            latest,
        })
    }

    pub fn stop(self) {
        self.latest.update_value(|latest| *latest += 1);
        self.progress.set(None);
    }

    /// Forgets what has run, and gives the turn for `run`.
    pub fn clear(self) -> u64 {
        self.stop();
        self.outcomes.set(Vec::new());
        self.failed.write_value().clear();
        self.progress.set(Some(0));
        self.latest.get_value()
    }

    /// False if it was stopped. `ended` is told a slice at a time, because the page hears of each change.
    pub async fn run(
        self,
        turn: u64,
        waiting: &mut dyn Iterator<Item = TestRun>,
        ended: &mut dyn FnMut(&[Ended]),
    ) -> bool {
        time::sleep(TYPING_PAUSE).await;
        let mut run = None;
        while self.latest.get_value() == turn {
            let (slice_end, mut over) = (time::now() + SLICE, Vec::new());
            time::measure("test", || {
                run = run.take().or_else(|| waiting.next());
                while let Some(current) = run.as_mut().filter(|_| time::now() < slice_end) {
                    let Some(outcome) = current.proceed(BUDGET) else { continue };
                    over.extend(std::mem::replace(&mut run, waiting.next()).map(|run| (outcome, run)));
                }
            });
            if !over.is_empty() {
                ended(&over);
                self.note(over);
            }
            let progress = run.as_ref().map(|run| (run.progress() * 100.0) as u8);
            if progress != self.progress.get_untracked() {
                self.progress.set(progress);
            }
            if run.is_none() {
                return true;
            }
            time::give_way().await;
        }
        false
    }

    fn note(self, over: Vec<Ended>) {
        let (mut outcomes, mut failed) = (self.outcomes.write(), self.failed.write_value());
        for (outcome, run) in over {
            if outcome != Outcome::Passed && failed.len() < MOST_KEPT {
                failed.insert(outcomes.len(), run);
            }
            outcomes.push(outcome);
        }
    }
}
