//! The simulator pane: its controls, the drawn module and the named values.

mod face;
mod inputs;
mod outputs;
mod simulator;

use leptos::prelude::*;
use scenarist_sim::{Bench, BenchState};
use scenarist_text::Message;

pub use simulator::Simulator;

use crate::{
    results::LineLink,
    shell::icons::{self, Icon},
    words::{Explained, say, t, text},
};

#[component]
pub fn Panel(simulator: Simulator) -> impl IntoView {
    let models = simulator.models();
    let face = move |(module, model)| view! { <face::Face simulator module model /> };
    let is_current = move || simulator.document.compiled.read().program.is_some();
    let outdated = move || {
        let why = if !models.read().is_empty() { t("older-program") } else { t("no-program") };
        view! { <footer class="outdated">{why}</footer> }
    };
    view! {
        <section class="panel" aria-labelledby="panel-title">
            <header>
                <h2 id="panel-title">{t("simulator")}</h2>
                <span class="note">{t("simulator-note")}</span>
            </header>
            <Controls simulator />
            <div class="panel-body">
                <FaultBanner simulator />
                {move || models.get().into_iter().enumerate().map(face).collect_view()}
                <NamedValues simulator />
            </div>
            // In the footer, so that the panel does not jump about while a line is being typed.
            <Show when=is_current fallback=outdated><SlotsUsed simulator /></Show>
        </section>
    }
}

#[component]
fn Controls(simulator: Simulator) -> impl IntoView {
    let running = simulator.watch(Bench::is_running);
    let state = simulator.watch(|bench| Some(bench.state()));
    let label = move || {
        Some(text(&match state.get()? {
            BenchState::Running => Message::new("state-running"),
            BenchState::Paused { next_slot } => Message::new("state-paused").with("slot", next_slot),
            BenchState::Faulted(_) => Message::new("state-faulted"),
            BenchState::Disabled => Message::new("state-disabled"),
        }))
    };
    view! {
        <div class="transport">
            <button class="run" on:click=move |_| simulator.act(|bench| bench.set_running(!bench.is_running()))>
                {move || match running.get() {
                    true => view! { <Icon shape=icons::PAUSE /> {t("pause")} },
                    false => view! { <Icon shape=icons::RUN /> {t("run")} },
                }}
            </button>
            <button on:click=move |_| simulator.act(Bench::step)><Icon shape=icons::STEP />{t("step")}</button>
            <button on:click=move |_| simulator.act(Bench::reset)><Icon shape=icons::RESET />{t("reset")}</button>
            <span class="state" class:good=move || state.get() == Some(BenchState::Running)>{label}</span>
        </div>
    }
}

#[component]
fn FaultBanner(simulator: Simulator) -> impl IntoView {
    let fault = simulator.watch(|bench| bench.machine().fault());
    move || {
        let fault = fault.get()?;
        let link =
            simulator.line_of(fault.slot).map(|line| view! { <LineLink document=simulator.document line /> });
        Some(
            view! { <p class="banner bad explained" role="alert"><Explained message=fault.message() /> {link}</p> },
        )
    }
}

#[component]
fn NamedValues(simulator: Simulator) -> impl IntoView {
    /// More rows than a panel has any use for.
    const MOST: usize = 200;
    let names =
        Memo::new(move |_| simulator.source.read().names.iter().take(MOST).cloned().collect::<Vec<_>>());
    let models = simulator.models();
    let rows = move || {
        let registers = &models.read().first().copied()?.registers;
        let rows = names.get().into_iter().map(|(name, register)| {
            let (value, info) = (simulator.value(0, register), registers.info(register));
            let shown = move || {
                value.get().zip(info).map_or("—".to_owned(), |(value, info)| info.number(value).to_string())
            };
            view! {
                <li title=info.map(|info| say(info.name(register)))>
                    <span class="name">{name}</span>
                    <span class="register">{register.to_string()}</span>
                    <span class="value">{shown}</span>
                </li>
            }
        });
        Some(rows.collect_view())
    };
    view! { <ul class="values" aria-label=t("values")>{rows}</ul> }
}

#[component]
fn SlotsUsed(simulator: Simulator) -> impl IntoView {
    let usage = simulator.watch(|bench| Some((bench.program().used().count(), bench.program().model.slots)));
    move || {
        let (used, slots) = usage.get()?;
        Some(view! {
            <footer class="slots-used">
                <span id="slots-used">{say(Message::new("slots-used").with("used", used).with("slots", slots))}</span>
                <progress aria-labelledby="slots-used" max=slots value=used />
            </footer>
        })
    }
}
