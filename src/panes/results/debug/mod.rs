//! The Debug pane: larger steps, time, and what the module keeps to itself.

mod stops;

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::TimeLeft;
use scenarist_sim::Goal;
use scenarist_text::{Message, MessageId, ids};

use stops::StopList;

use crate::{
    flows::debugging::{cut_power, force_register, run_until, set_simulated_clock, set_slot_rate},
    panes::shared::line_link::LineLink,
    state::simulator::Simulator,
    ui::{
        icons::{self, IconButton},
        words::{say, t, text},
    },
};

/// A runaway stack is all one slot, over and over.
const MOST_CALLS: usize = 12;

#[component]
pub fn Debug(simulator: Simulator) -> impl IntoView {
    let is_left_out = Memo::new(move |_| simulator.is_whole() && simulator.focus.get().is_none());
    move || match is_left_out.get() {
        true => view! { <p class="empty">{t(ids::HOUSE_OPEN_LEFT_OUT)}</p> }.into_any(),
        false => view! { <Tools simulator /> }.into_any(),
    }
}

#[component]
fn Tools(simulator: Simulator) -> impl IntoView {
    let rate = simulator.watch(|bench| bench.machine().rate() as usize);
    let go = move |goal: Goal| simulator.act(|bench| bench.go(goal));
    view! {
        <div class="row debug-tools">
            <button data-repeats on:click=move |_| go(Goal::Statement(simulator.source.read_untracked().slot_lines.clone()))>{t(ids::STEP_STATEMENT)}</button>
            <button data-repeats on:click=move |_| go(Goal::Pass)>{t(ids::STEP_PASS)}</button>
            <button on:click=move |_| spawn_local(run_until(simulator))>{t(ids::UNTIL)}</button>
            <button on:click=move |_| spawn_local(set_simulated_clock(simulator))>{t(ids::CLOCK)}</button>
            <button on:click=move |_| spawn_local(cut_power(simulator))>{t(ids::POWER_CUT)}</button>
        </div>
        <div class="debug">
            <div><StopList simulator /> <Held simulator /></div>
            <div><Timers simulator /> <HiddenState simulator /> <CallStack simulator /></div>
        </div>
        <p class="note">
            {move || text(&Message::of(ids::RATE_NOTE).with("rate", rate.get()))} " "
            <button class="link" on:click=move |_| spawn_local(set_slot_rate(simulator))>{t(ids::RATE_CHANGE)}</button>
        </p>
    }
}

#[component]
fn Held(simulator: Simulator) -> impl IntoView {
    let held = simulator.watch(|bench| bench.machine().held_inputs());
    let row = move |(register, value): (_, i16)| {
        view! {
            <li>
                <span class="grows">{simulator.label(register)} " = " {value}</span>
                <IconButton shape=icons::CLOSE label=ids::RELEASE press=move || simulator.act(|bench| bench.release(bench.focused(), register)) />
            </li>
        }
    };
    view! {
        <section>
            <h3>{t(ids::HELD)}</h3>
            <ul class="entries">{move || held.get().into_iter().map(row).collect_view()}</ul>
            <button class="link" on:click=move |_| spawn_local(force_register(simulator))>{t(ids::FORCE_ADD)}</button>
        </section>
    }
}

/// A list under a heading, or a word that there is nothing in it.
#[component]
fn Listing<T: Clone + PartialEq + Send + Sync + 'static, V: IntoView + 'static>(
    title: MessageId,
    items: Memo<Vec<T>>,
    row: impl Fn(T) -> V + Copy + Send + Sync + 'static,
) -> impl IntoView {
    view! {
        <section>
            <h3>{t(title)} <Show when=move || items.read().is_empty()><span class="note">{t(ids::LISTING_EMPTY)}</span></Show></h3>
            <ul class="entries">{move || items.get().into_iter().map(|item| view! { <li>{row(item)}</li> }).collect_view()}</ul>
        </section>
    }
}

fn place(simulator: Simulator, slot: usize) -> impl IntoView {
    let line = simulator.line_of(slot).map(|line| view! { <LineLink document=simulator.document line /> });
    view! { <span class="note">{say(Message::of(ids::SLOT_TITLE).with("slot", slot))}</span> {line} }
}

#[component]
fn Timers(simulator: Simulator) -> impl IntoView {
    let items =
        simulator.watch(move |bench| simulator.running.read().times_left(|it| bench.machine().peek(it)));
    let row = move |TimeLeft { timer, line, milliseconds }| {
        let line = line.filter(|_| simulator.document.compiled.read().program.is_some());
        let (minutes, tenths) = (milliseconds / 60_000, milliseconds % 60_000 / 100);
        let left = Message::of(ids::TIMER_LEFT)
            .with("hours", minutes as usize / 60)
            .with("minutes", minutes as usize % 60)
            .with("seconds", tenths as usize / 10)
            .with("tenths", tenths as usize % 10);
        view! {
            {line.map(|line| view! { <LineLink document=simulator.document line /> })}
            <span class="grows">{timer.map(|timer| simulator.label(timer))}</span>
            <span class="value">{text(&left)}</span>
        }
    };
    view! { <Listing title=ids::RUNNING_TIMERS items row /> }
}

#[component]
fn HiddenState(simulator: Simulator) -> impl IntoView {
    let items = simulator.watch(|bench| {
        let machine = bench.machine();
        let slots = (0..machine.model_ref().slots).map(|slot| (slot, machine.hidden_state(slot)));
        slots.filter(|(_, parts)| !parts.is_empty()).collect::<Vec<_>>()
    });
    let row = move |(slot, parts): (usize, Vec<(Message, i32)>)| {
        let parts: Vec<_> = parts.iter().map(|(name, value)| format!("{} {value}", text(name))).collect();
        view! { {place(simulator, slot)} <span class="value">{parts.join(", ")}</span> }
    };
    view! { <Listing title=ids::HIDDEN_STATES items row /> }
}

#[component]
fn CallStack(simulator: Simulator) -> impl IntoView {
    let items = simulator.watch(|bench| {
        bench.machine().call_stack().into_iter().enumerate().rev().take(MOST_CALLS).collect::<Vec<_>>()
    });
    let row = move |(depth, slot): (usize, usize)| view! { {depth + 1} "." {place(simulator, slot)} };
    view! { <Listing title=ids::CALL_STACK items row /> }
}
