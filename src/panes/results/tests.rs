//! The Tests pane.

use leptos::prelude::*;
use scenarist_sim::{Failure, Outcome, View};
use scenarist_text::{Message, ids};

use crate::{
    panes::shared::line_link::LineLink,
    state::{
        document::{Document, Score},
        scope::Scope,
        test_runs::TestRuns,
    },
    ui::{
        long_list::{ShowMore, row_limit},
        subscriptions::short_lived_memo,
        words::{Explained, t},
    },
};

/// More links than this would fill the pane. The code has them all.
const MOST_UNTESTED: usize = 12;

#[derive(Clone, PartialEq)]
struct Listed {
    index: usize,
    name: String,
    line: usize,
    is_over: bool,
    why: Option<Message>,
}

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
    let (limit, total) = (row_limit(), short_lived_memo(move || document.score.get().total));
    // In a list that is not all drawn, failures come first.
    let listed = short_lived_memo(move || {
        let (compiled, outcomes) = (document.compiled.read(), runs.outcomes.read());
        let mut order: Vec<_> = (0..total.get().min(compiled.tests.len())).collect();
        if order.len() > limit.get() {
            order.sort_by_key(|&index| outcomes.get(index).is_none_or(|it| *it == Outcome::Passed));
        }
        let row = |index: usize| {
            let (test, outcome) = (&compiled.tests[index], outcomes.get(index));
            let failure = outcome.and_then(|it| it.failure(|slot| compiled.line_of(slot)));
            let line = failure.as_ref().map_or(test.line, |&(line, _)| line);
            Listed {
                index,
                name: test.name.clone(),
                line,
                is_over: outcome.is_some(),
                why: failure.map(|(_, why)| why),
            }
        };
        order.into_iter().take(limit.get()).map(row).collect::<Vec<_>>()
    });
    let lack = short_lived_memo(move || match (&document.compiled.read().program, total.get()) {
        (None, _) => Some(ids::TESTS_NEED_PROGRAM),
        (_, 0) => Some(ids::NO_TESTS),
        _ => None,
    });
    let rows = move || {
        match lack.get() {
        Some(why) => view! { <p class="empty">{t(why)}</p> }.into_any(),
        None => view! {
            <ul class="marked">
                <For each=move || listed.get() key=|it| (it.index, it.name.clone(), it.line, it.is_over, format!("{:?}", it.why)) let(test)>
                    <Row runs document test replay />
                </For>
            </ul>
            <ShowMore limit total />
        }
        .into_any(),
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
    test: Listed,
    replay: impl Fn(usize) + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let Listed { index, name, line, is_over, why } = test;
    let mark = match &why {
        Some(_) => view! { <span class="mark bad">{t(ids::TEST_FAILED)}</span> }.into_any(),
        None if is_over => view! { <span class="mark good">{t(ids::TEST_PASSED)}</span> }.into_any(),
        None => {
            let label = move || match runs.progress.get() {
                Some(share @ 1..) if runs.outcomes.read().len() == index => {
                    format!("{} {share}%", t(ids::TEST_RUNNING)())
                }
                Some(_) => t(ids::TEST_RUNNING)(),
                None => t(ids::TEST_STOPPED)(),
            };
            view! { <span class="mark">{short_lived_memo(label)}</span> }.into_any()
        }
    };
    let can_replay = why.is_some() && runs.failed.read_value().contains_key(&index);
    view! {
        <li>
            {mark}
            <span class="explained">
                <span>{name}</span>
                {why.map(|message| view! { <Explained message /> })}
                {can_replay.then(|| view! { <button class="link" on:click=move |_| replay(index)>{t(ids::TEST_REPLAY)}</button> })}
            </span>
            <LineLink document line />
        </li>
    }
}
