//! Runs the document's tests after every edit, in slices that leave the page responsive.

use std::time::Duration;

use leptos::{prelude::*, task::spawn_local};
use scenarist_sim::{Outcome, TestRun};

use super::LineLink;
use crate::{
    browser::time,
    document::Document,
    words::{Explained, t},
};

const TYPING_PAUSE: Duration = Duration::from_millis(250);
const SLICE: Duration = Duration::from_millis(10);
/// Simulated milliseconds between looks at the real clock.
const BUDGET: u64 = 100;

#[derive(Clone, Copy)]
pub struct Runs {
    document: Document,
    /// The outcomes of the first tests, in order.
    outcomes: RwSignal<Vec<Outcome>>,
    running: RwSignal<bool>,
    /// A run ends when it is no longer the latest.
    latest: StoredValue<u64>,
}

impl Runs {
    pub fn start(document: Document) -> Self {
        let runs = Self {
            document,
            outcomes: RwSignal::default(),
            running: RwSignal::new(false),
            latest: StoredValue::new(0),
        };
        Effect::new(move || {
            document.compiled.track();
            runs.restart();
        });
        runs
    }

    fn stop(self) {
        self.latest.update_value(|latest| *latest += 1);
        self.running.set(false);
    }

    fn restart(self) {
        self.stop();
        self.outcomes.set(Vec::new());
        self.running.set(true);
        spawn_local(self.run(self.latest.get_value()));
    }

    async fn run(self, turn: u64) {
        let compiled = self.document.compiled.get_untracked();
        let mut runs = compiled
            .program
            .iter()
            .flat_map(|program| compiled.tests.iter().map(|test| TestRun::new(program, test)));
        time::sleep(TYPING_PAUSE).await;
        let mut run = runs.next();
        while self.latest.get_value() == turn {
            let slice_end = time::now() + SLICE;
            while time::now() < slice_end {
                let Some(current) = &mut run else { return self.running.set(false) };
                if let Some(outcome) = current.proceed(BUDGET) {
                    self.outcomes.write().push(outcome);
                    run = runs.next();
                }
            }
            time::sleep(Duration::ZERO).await;
        }
    }

    fn total(self) -> usize {
        self.document.compiled.with(|compiled| compiled.program.as_ref().map_or(0, |_| compiled.tests.len()))
    }
}

#[component]
pub fn Score(runs: Runs) -> impl IntoView {
    move || {
        let (outcomes, total) = (runs.outcomes.read(), runs.total());
        let passed = outcomes.iter().filter(|outcome| **outcome == Outcome::Passed).count();
        let (all_passed, any_failed) = (passed == total, passed < outcomes.len());
        (total > 0).then(|| view! { <span class="count" class:good=all_passed class:bad=any_failed>{passed} "/" {total}</span> })
    }
}

#[component]
pub fn Tests(runs: Runs) -> impl IntoView {
    let document = runs.document;
    let is_unfinished = move || runs.outcomes.read().len() < runs.total();
    let control = move || {
        is_unfinished().then(|| match runs.running.get() {
            true => view! { <button class="link" on:click=move |_| runs.stop()>{t("stop-tests")}</button> }
                .into_any(),
            false => {
                view! { <button class="link" on:click=move |_| runs.restart()>{t("run-tests")}</button> }
                    .into_any()
            }
        })
    };
    let control = StoredValue::new(control);
    move || {
        let compiled = document.compiled.get();
        if runs.total() == 0 {
            let why = if compiled.program.is_some() { t("no-tests") } else { t("tests-need-program") };
            return view! { <p class="empty">{why}</p> }.into_any();
        }
        let rows = compiled.tests.iter().enumerate().map(|(index, test)| {
            view! { <Row runs index name=test.name.clone() line=test.line /> }
        });
        view! { <ul class="marked">{rows.collect_view()}</ul> <p class="empty">{control.get_value()}</p> }
            .into_any()
    }
}

#[component]
fn Row(runs: Runs, index: usize, name: String, line: usize) -> impl IntoView {
    let document = runs.document;
    let outcome = Memo::new(move |_| runs.outcomes.read().get(index).cloned());
    move || {
        let outcome = outcome.get();
        let (class, label) = match outcome {
            Some(Outcome::Passed) => ("mark good", t("test-passed")),
            Some(_) => ("mark bad", t("test-failed")),
            None if runs.running.get() => ("mark", t("test-running")),
            None => ("mark", t("test-stopped")),
        };
        let failure =
            outcome.and_then(|outcome| outcome.failure(|slot| document.compiled.read().line_of(slot)));
        let (line, why) = failure.map_or((line, None), |(line, why)| (line, Some(why)));
        let name = name.clone();
        view! {
            <li>
                <span class=class>{label}</span>
                <span class="explained">
                    <span>{name}</span>
                    {why.map(|message| view! { <Explained message /> })}
                </span>
                <LineLink document line />
            </li>
        }
    }
}
