//! The Tests pane.

use leptos::prelude::*;
use scenarist_sim::{Failure, Outcome, View};
use scenarist_text::ids;

use crate::{
    panes::shared::{
        line_link::LineLink,
        test_list::{self, StopOrRun, TestList, listed},
    },
    state::{
        document::Document,
        scope::Scope,
        test_runs::{Stage, TestRuns},
    },
    ui::{
        long_list::{ShowMore, row_limit},
        subscriptions::short_lived_memo,
        words::t,
    },
};

/// More links than this would fill the pane. The code has them all.
const MOST_UNTESTED: usize = 12;

#[component]
pub fn Count(document: Document) -> impl IntoView {
    view! { <test_list::Count score=document.score /> }
}

#[component]
pub fn Tests(
    runs: TestRuns,
    scope: Scope,
    on_replay: impl Fn() + Copy + Send + Sync + 'static,
) -> impl IntoView {
    let (simulator, document) = (scope.simulator, scope.simulator.document);
    let queue = runs.queue;
    let replay = move |index: usize| {
        if let Some(Outcome::Failed { failure: Failure::Unexpected { subject, .. }, .. }) =
            queue.outcomes.read_untracked().get(index)
        {
            subject.parse().into_iter().for_each(|register| scope.show(register));
        }
        simulator.is_hidden.set(false);
        queue.failed.read_value().get(&index).into_iter().for_each(|run| simulator.replay(run));
        scope.view.set(View::Whole);
        scope.cursors.set(Vec::new());
        on_replay();
    };
    let (limit, total) = (row_limit(), short_lived_memo(move || document.score.get().total));
    let listed = short_lived_memo(move || {
        let compiled = document.compiled.read();
        let running = &compiled.tests[..total.get().min(compiled.tests.len())];
        listed(running, &queue.outcomes.read(), limit.get(), &|slot| compiled.line_of(slot))
    });
    let (replay, show_line) =
        (Callback::new(replay), Callback::new(move |line| document.wanted_line.set(Some(line))));
    let lack = short_lived_memo(move || match (&document.compiled.read().program, total.get()) {
        (None, _) => Some(ids::TESTS_NEED_PROGRAM),
        (_, 0) if document.module.get().is_some() && !document.store.project.read().tests.is_empty() => {
            Some(ids::ONLY_HOUSE_HAS_TESTS)
        }
        (_, 0) => Some(ids::NO_TESTS),
        _ => (*runs.stage.read() == Stage::Missing).then_some(ids::TESTS_NEED_OTHER_MODULES),
    });
    let rows = move || match lack.get() {
        Some(why) => view! { <p class="empty">{t(why)}</p> }.into_any(),
        None => view! { <TestList queue listed replay show_line /> <ShowMore limit total /> }.into_any(),
    };
    let untested = move || {
        let lines = Some(document.untested.get()).filter(|lines| !lines.is_empty())?;
        let links =
            lines.iter().take(MOST_UNTESTED).map(|&line| view! { <LineLink document line /> }).collect_view();
        Some(
            view! { <p class="row untested"><span class="mark warn">{t(ids::UNTESTED)}</span> {links} {(lines.len() > MOST_UNTESTED).then_some("…")}</p> },
        )
    };
    let restart = Callback::new(move |()| runs.restart());
    let record = move |_| {
        simulator.is_hidden.set(false);
        simulator.start_recording();
    };
    view! {
        {rows} {untested}
        <p class="row test-tools">
            <button class="link" disabled=move || document.compiled.read().program.is_none() on:click=record>{t(ids::RECORD)}</button>
            <Show when=move || lack.get().is_none()><StopOrRun queue score=document.score restart /></Show>
        </p>
    }
}
