//! Tests and how each has fared, as the Tests pane and the project's page show them.

use leptos::prelude::*;
use scenarist_catalog::script::Test;
use scenarist_sim::Outcome;
use scenarist_text::{Message, ids};

use crate::{
    state::{document::Score, test_queue::TestQueue},
    ui::{
        subscriptions::short_lived_memo,
        words::{Explained, say, t},
    },
};

#[derive(Clone, PartialEq)]
pub struct Listed {
    index: usize,
    name: String,
    line: usize,
    is_over: bool,
    why: Option<Message>,
}

/// In a list that is not all drawn, failures come first.
pub fn listed(
    tests: &[Test],
    outcomes: &[Outcome],
    limit: usize,
    line_of_slot: &dyn Fn(usize) -> Option<usize>,
) -> Vec<Listed> {
    let mut order: Vec<_> = (0..tests.len()).collect();
    if order.len() > limit {
        order.sort_by_key(|&index| outcomes.get(index).is_none_or(|it| *it == Outcome::Passed));
    }
    let row = |index: usize| {
        let (test, outcome) = (&tests[index], outcomes.get(index));
        let failure = outcome.and_then(|it| it.failure(line_of_slot));
        let line = failure.as_ref().map_or(test.line, |&(line, _)| line);
        Listed {
            index,
            name: test.name.clone(),
            line,
            is_over: outcome.is_some(),
            why: failure.map(|(_, why)| why),
        }
    };
    order.into_iter().take(limit).map(row).collect()
}

#[component]
pub fn Count(score: RwSignal<Score>) -> impl IntoView {
    move || {
        let Score { passed, failed, total } = score.get();
        (total > 0).then(|| view! { <span class="count" class:good=passed == total class:bad={failed > 0}>{passed} "/" {total}</span> })
    }
}

/// `replay` takes the index of a failed test.
#[component]
pub fn TestList(
    queue: TestQueue,
    listed: Memo<Vec<Listed>>,
    replay: Callback<usize>,
    show_line: Callback<usize>,
) -> impl IntoView {
    view! {
        <ul class="marked">
            <For each=move || listed.get() key=|it| (it.index, it.name.clone(), it.line, it.is_over, format!("{:?}", it.why)) let(test)>
                <Row queue test replay show_line />
            </For>
        </ul>
    }
}

/// Stops the tests, or runs them again once they have been stopped.
#[component]
pub fn StopOrRun(queue: TestQueue, score: RwSignal<Score>, restart: Callback<()>) -> impl IntoView {
    let is_running = Memo::new(move |_| queue.progress.get().is_some());
    let title = move || t(if is_running.get() { ids::STOP_TESTS } else { ids::RUN_TESTS })();
    let press = move |_| if is_running.get_untracked() { queue.stop() } else { restart.run(()) };
    view! {
        <Show when=move || queue.outcomes.read().len() < score.get().total>
            <button class="link" on:click=press>{title}</button>
        </Show>
    }
}

#[component]
fn Row(queue: TestQueue, test: Listed, replay: Callback<usize>, show_line: Callback<usize>) -> impl IntoView {
    let Listed { index, name, line, is_over, why } = test;
    let mark = match &why {
        Some(_) => view! { <span class="mark bad">{t(ids::TEST_FAILED)}</span> }.into_any(),
        None if is_over => view! { <span class="mark good">{t(ids::TEST_PASSED)}</span> }.into_any(),
        None => {
            let label = move || match queue.progress.get() {
                Some(share @ 1..) if queue.outcomes.read().len() == index => {
                    format!("{} {share}%", t(ids::TEST_RUNNING)())
                }
                Some(_) => t(ids::TEST_RUNNING)(),
                None => t(ids::TEST_STOPPED)(),
            };
            view! { <span class="mark">{short_lived_memo(label)}</span> }.into_any()
        }
    };
    let can_replay = why.is_some() && queue.failed.read_value().contains_key(&index);
    view! {
        <li>
            {mark}
            <span class="explained">
                <span>{name}</span>
                {why.map(|message| view! { <Explained message /> })}
                {can_replay.then(|| view! { <button class="link" on:click=move |_| replay.run(index)>{t(ids::TEST_REPLAY)}</button> })}
            </span>
            <button class="link" on:click=move |_| show_line.run(line)>{say(Message::of(ids::LINE).with("line", line))}</button>
        </li>
    }
}
