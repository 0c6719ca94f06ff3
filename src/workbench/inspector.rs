//! The Debug pane: larger steps, time, and what the module keeps to itself.

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::{ANY_WORD, Role, parse_word};
use scenarist_lang::Until;
use scenarist_sim::{Action, Goal, Machine};
use scenarist_text::{Explain, Message};

use super::{Simulator, ask_register, ask_text, stops::StopList};
use crate::{
    results::LineLink,
    shell::icons::{self, IconButton},
    words::{say, t, text},
};

const RATES: [i32; 2] = [1, 1000];
/// A runaway stack is all one slot, over and over.
const MOST_CALLS: usize = 12;

impl Simulator {
    async fn run_until(self) {
        let read = move |text: &str| {
            self.document.analysis.read_untracked().until(text).map_err(|why| why.message())
        };
        let Some(until) =
            ask_text(self.document.dialogs, Message::new("until-title"), ("text", String::new()), read).await
        else {
            return;
        };
        self.act(|bench| {
            bench.go(match until {
                Until::Elapsed(milliseconds) => Goal::Milliseconds(milliseconds),
                Until::Moment { time, days } => {
                    Goal::Milliseconds(bench.machine().milliseconds_until(time, days))
                }
                Until::Condition(condition) => Goal::Condition(condition),
            });
        });
    }

    async fn set_clock(self) {
        let now = self
            .look(|bench| bench.machine().calendar().date_time())
            .map(|now| now.to_string())
            .unwrap_or_default();
        let read = |text: &str| {
            let moment = text
                .parse::<jiff::civil::DateTime>()
                .ok()
                .filter(|moment| (2018..=2118).contains(&moment.year()));
            moment.ok_or(Message::new("clock-out-of-range"))
        };
        if let Some(moment) =
            ask_text(self.document.dialogs, Message::new("clock-title"), ("datetime-local", now), read).await
        {
            self.act(|bench| bench.act(Action::SetClock(moment.into())));
        }
    }

    async fn cut_power(self) {
        let choices = vec![Message::new("power-cut-flat"), Message::new("power-cut-battery")];
        if let Some(choice) = self
            .document
            .dialogs
            .ask(Message::new("power-cut-title"), vec![Message::new("power-cut-text")], choices)
            .await
        {
            self.act(|bench| bench.act(Action::PowerCut { has_battery: choice == 1 }));
        }
    }

    async fn set_rate(self) {
        let present = ("text", self.look(|bench| bench.machine().rate()).to_string());
        let read = |text: &str| parse_word(text, RATES).map_err(|why| why.message());
        if let Some(rate) = ask_text(self.document.dialogs, Message::new("rate-title"), present, read).await {
            self.rate.set(Some(rate as u64));
        }
    }

    async fn force(self) {
        let Some(register) = ask_register(self.document, "force-title").await else { return };
        let title = Message::new("force-value").with("name", self.label(register));
        let read = |text: &str| parse_word(text, ANY_WORD).map_err(|why| why.message());
        if let Some(value) = ask_text(self.document.dialogs, title, ("text", String::new()), read).await {
            self.act(|bench| bench.force(register, value));
        }
    }
}

#[component]
pub fn Debug(simulator: Simulator) -> impl IntoView {
    let rate = simulator.watch(|bench| bench.machine().rate() as usize);
    let go = move |goal: Goal| simulator.act(|bench| bench.go(goal));
    view! {
        <div class="row debug-tools">
            <button on:click=move |_| go(Goal::Statement(simulator.source.read_untracked().slot_lines.clone()))>{t("step-statement")}</button>
            <button on:click=move |_| go(Goal::Pass)>{t("step-pass")}</button>
            <button on:click=move |_| spawn_local(simulator.run_until())>{t("until")}</button>
            <button on:click=move |_| spawn_local(simulator.set_clock())>{t("clock")}</button>
            <button on:click=move |_| spawn_local(simulator.cut_power())>{t("power-cut")}</button>
        </div>
        <div class="debug">
            <div><StopList simulator /> <Held simulator /></div>
            <div><Timers simulator /> <HiddenState simulator /> <CallStack simulator /></div>
        </div>
        <p class="note">
            {move || text(&Message::new("rate-note").with("rate", rate.get()))} " "
            <button class="link" on:click=move |_| spawn_local(simulator.set_rate())>{t("rate-change")}</button>
        </p>
    }
}

#[component]
fn Held(simulator: Simulator) -> impl IntoView {
    let held = simulator.watch_module(0, Machine::held_inputs);
    let row = move |(register, value): (_, i16)| {
        view! {
            <li>
                <span class="grows">{simulator.label(register)} " = " {value}</span>
                <IconButton shape=icons::CLOSE label="release" press=move || simulator.act(|bench| bench.act(Action::Release(register))) />
            </li>
        }
    };
    view! {
        <section>
            <h3>{t("held")}</h3>
            <ul class="entries">{move || held.get().into_iter().map(row).collect_view()}</ul>
            <button class="link" on:click=move |_| spawn_local(simulator.force())>{t("force-add")}</button>
        </section>
    }
}

/// A list under a heading, or a word that there is nothing in it.
#[component]
fn Listing<T: Clone + PartialEq + Send + Sync + 'static, V: IntoView + 'static>(
    title: &'static str,
    items: Memo<Vec<T>>,
    row: impl Fn(T) -> V + Copy + Send + Sync + 'static,
) -> impl IntoView {
    view! {
        <section>
            <h3>{t(title)} <Show when=move || items.read().is_empty()><span class="note">{t("listing-empty")}</span></Show></h3>
            <ul class="entries">{move || items.get().into_iter().map(|item| view! { <li>{row(item)}</li> }).collect_view()}</ul>
        </section>
    }
}

fn place(simulator: Simulator, slot: usize) -> impl IntoView {
    let line = simulator.line_of(slot).map(|line| view! { <LineLink document=simulator.document line /> });
    view! { <span class="note">{say(Message::new("slot-title").with("slot", slot))}</span> {line} }
}

#[component]
fn Timers(simulator: Simulator) -> impl IntoView {
    let items = simulator.watch_module(0, |machine| {
        let timers = machine
            .model()
            .registers
            .with_role(Role::Timer)
            .iter()
            .map(|&(timer, _)| (timer, machine.peek(timer) as u16));
        timers.filter(|&(_, ticks)| ticks > 0).collect::<Vec<_>>()
    });
    let row = move |(timer, ticks): (_, u16)| {
        let left = Message::new("timer-left").with("seconds", format!("{}.{}", ticks / 10, ticks % 10));
        view! { <span class="grows">{simulator.label(timer)}</span> <span class="value">{text(&left)}</span> }
    };
    view! { <Listing title="running-timers" items row /> }
}

#[component]
fn HiddenState(simulator: Simulator) -> impl IntoView {
    let items = simulator.watch_module(0, |machine| {
        let slots = (0..machine.model().slots).map(|slot| (slot, machine.hidden_state(slot)));
        slots.filter(|(_, parts)| !parts.is_empty()).collect::<Vec<_>>()
    });
    let row = move |(slot, parts): (usize, Vec<(Message, i32)>)| {
        let parts: Vec<_> = parts.iter().map(|(name, value)| format!("{} {value}", text(name))).collect();
        view! { {place(simulator, slot)} <span class="value">{parts.join(", ")}</span> }
    };
    view! { <Listing title="hidden-states" items row /> }
}

#[component]
fn CallStack(simulator: Simulator) -> impl IntoView {
    let items = simulator.watch_module(0, |machine| {
        machine.call_stack().into_iter().enumerate().rev().take(MOST_CALLS).collect::<Vec<_>>()
    });
    let row = move |(depth, slot): (usize, usize)| view! { {depth + 1} "." {place(simulator, slot)} };
    view! { <Listing title="call-stack" items row /> }
}
