//! The Tests pane.

use leptos::prelude::*;
use scenarist_sim::{Failure, Outcome, View};
use scenarist_text::ids;

use crate::{
    panes::shared::line_link::LineLink,
    state::{
        document::{Document, Score},
        scope::Scope,
        test_runs::TestRuns,
    },
    ui::{
        subscriptions::short_lived_memo,
        words::{Explained, t},
    },
};

/// More links than this would fill the pane. The code has them all.
const MOST_UNTESTED: usize = 12;

#[component]
pub fn Count(document: Document) -> impl IntoView {
    move || {
        let Score { passed, failed, total } = document.score.get();
        (total > 0).then(|| view! { <span class="count" class:good=passed == total class:bad={failed > 0}>{passed} "/" {total}</span> })
    }
}

#[component]
pub fn Tests(
    runs: TestRuns,
    scope: Scope,
    on_replay: impl Fn() + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let (simulator, document) = (scope.simulator, scope.simulator.document);
    let is_running = Memo::new(move |_| runs.progress.get().is_some());
    let control = move || {
        (runs.outcomes.read().len() < document.score.get().total).then(|| match is_running.get() {
            true => {
                view! { <button class="link" on:click=move |_| runs.stop()>{t(ids::STOP_TESTS)}</button> }
                    .into_any()
            }
            false => {
                view! { <button class="link" on:click=move |_| runs.restart()>{t(ids::RUN_TESTS)}</button> }
                    .into_any()
            }
        })
    };
    let replay = move |index: usize| {
        if let Some(Outcome::Failed { failure: Failure::Unexpected { subject, .. }, .. }) =
            runs.outcomes.read_untracked().get(index)
        {
            subject.parse().into_iter().for_each(|register| scope.show(register));
        }
        simulator.is_hidden.set(false);
        runs.failed
            .read_value()
            .get(&index)
            .into_iter()
            .for_each(|run| simulator.act(|bench| bench.replay(run)));
        scope.view.set(View::Whole);
        scope.cursors.set(Vec::new());
        on_replay();
    };
    let rows = move || {
        let compiled = document.compiled.get();
        let rows = compiled.tests.iter().enumerate().map(|(index, test)| view! { <Row runs document index name=test.name.clone() line=test.line replay /> });
        match (&compiled.program, compiled.tests.len()) {
            (None, _) => view! { <p class="empty">{t(ids::TESTS_NEED_PROGRAM)}</p> }.into_any(),
            (_, 0) => view! { <p class="empty">{t(ids::NO_TESTS)}</p> }.into_any(),
            _ => view! { <ul class="marked">{rows.collect_view()}</ul> }.into_any(),
        }
    };
    let untested = move || {
        let lines = Some(document.untested.get()).filter(|lines| !lines.is_empty())?;
        let links =
            lines.iter().take(MOST_UNTESTED).map(|&line| view! { <LineLink document line /> }).collect_view();
        Some(
            view! { <p class="row untested"><span class="mark warn">{t(ids::UNTESTED)}</span> {links} {(lines.len() > MOST_UNTESTED).then_some("…")}</p> },
        )
    };
    let record = move |_| {
        simulator.is_hidden.set(false);
        simulator.start_recording();
    };
    view! {
        {rows} {untested}
        <p class="row test-tools">
            <button class="link" disabled=move || document.compiled.read().program.is_none() on:click=record>{t(ids::RECORD)}</button>
            {control}
        </p>
    }
}

#[component]
fn Row(
    runs: TestRuns,
    document: Document,
    index: usize,
    name: String,
    line: usize,
    replay: impl Fn(usize) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let outcome = short_lived_memo(move || runs.outcomes.read().get(index).cloned());
    let is_running = short_lived_memo(move || runs.progress.get().is_some());
    let progress = short_lived_memo(move || {
        let share = runs.progress.get().filter(|&share| share > 0 && runs.outcomes.read().len() == index)?;
        Some(format!(" {share}%"))
    });
    let failure =
        short_lived_memo(move || outcome.get()?.failure(|slot| document.compiled.read().line_of(slot)));
    move || {
        let outcome = outcome.get();
        let (class, label) = match outcome {
            Some(Outcome::Passed) => ("mark good", t(ids::TEST_PASSED)),
            Some(_) => ("mark bad", t(ids::TEST_FAILED)),
            None if is_running.get() => ("mark", t(ids::TEST_RUNNING)),
            None => ("mark", t(ids::TEST_STOPPED)),
        };
        let (line, why) = failure.get().map_or((line, None), |(line, why)| (line, Some(why)));
        let can_replay = why.is_some() && runs.failed.read_value().contains_key(&index);
        let name = name.clone();
        view! {
            <li>
                <span class=class>{label} {progress}</span>
                <span class="explained">
                    <span>{name}</span>
                    {why.map(|message| view! { <Explained message /> })}
                    {can_replay.then(|| view! { <button class="link" on:click=move |_| replay(index)>{t(ids::TEST_REPLAY)}</button> })}
                </span>
                <LineLink document line />
            </li>
        }
    }
}
