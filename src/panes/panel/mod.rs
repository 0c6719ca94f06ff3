//! The drawn module and its named values: in the simulator, or following the real one.

mod controls;
mod face;
mod house;
mod inputs;
mod label;
mod live;
mod outputs;
mod things;

use leptos::prelude::*;
use scenarist_catalog::{Gauge, ModelRef, Register};
use scenarist_sim::Bench;
use scenarist_text::{Message, MessageId, ids};

use controls::{Banners, Controls};
use things::{AddThing, Things};

use crate::{
    state::{live::Live, simulator::Simulator},
    ui::{
        splitter::{Edge, Splitter},
        words::{language, say, t},
    },
};

/// More rows than a panel has any use for.
const MOST_NAMES: usize = 200;

#[component]
pub fn Panel(simulator: Simulator, live: Live) -> impl IntoView {
    let (wants_live, module) = (simulator.is_hidden, live.bus.connection.module());
    // A new connection must never find the panel already switching real outputs.
    Effect::new(move || {
        module.track();
        wants_live.set(false);
    });
    let choice = move |to_live: bool, title: MessageId| {
        view! { <button aria-pressed=move || (wants_live.get() == to_live).to_string() on:click=move |_| wants_live.set(to_live)>{t(title)}</button> }
    };
    let heading = move || {
        match module.get() {
        None => view! { <h2 id="panel-title">{t(ids::SIMULATOR)}</h2> <span class="note">{t(ids::SIMULATOR_NOTE)}</span> }.into_any(),
        Some(_) => {
            view! { <div class="switch">{choice(false, ids::SIMULATOR)} {choice(true, live.bus.connection.title())}</div> }.into_any()
        }
    }
    };
    let body = move || match module.get().filter(|_| wants_live.get()) {
        None => view! { <Simulated simulator /> }.into_any(),
        Some(module) => view! {
            <p class="note">{t(ids::LIVE_NOTE)}</p>
            <div class="panel-body"><live::LiveFace live simulator model=module.model /></div>
        }
        .into_any(),
    };
    view! { <section class="panel"><Splitter label=ids::PANEL_SIZE edge=Edge::Left /><header>{heading} <Show when=move || !wants_live.get() && !simulator.source.read().model.is_device()><AddThing document=simulator.document /></Show></header> {body}</section> }
}

#[component]
fn Simulated(simulator: Simulator) -> impl IntoView {
    let (models, is_seeking) = (simulator.models(), simulator.watch(Bench::is_seeking));
    let face = move |(module, model)| view! { <face::Face simulator module model /> };
    let is_current = move || simulator.document.compiled.read().program.is_some();
    let outdated = move || {
        let why = if !models.read().is_empty() { t(ids::OLDER_PROGRAM) } else { t(ids::NO_PROGRAM) };
        view! { <footer class="outdated">{why}</footer> }
    };
    view! {
        <Controls simulator />
        <div class="panel-body" inert=move || is_seeking.get()>
            <Banners simulator />
            <Things simulator />
            {move || models.get().into_iter().enumerate().map(face).collect_view()}
            <house::Parameters simulator />
            <NamedValues simulator />
            {move || simulator.source.read().circuit_note().map(|note| view! { <p class="note assumed">{say(note)}</p> })}
        </div>
        // In the footer, so that the panel does not jump about while a line is being typed.
        <Show when=is_current fallback=outdated><SlotsUsed simulator /></Show>
    }
}

#[component]
fn NamedValues(simulator: Simulator) -> impl IntoView {
    let names = Memo::new(move |_| {
        let source = simulator.source.read();
        source
            .names
            .iter()
            .filter(|(_, register)| source.parameter_at(*register).is_none())
            .take(MOST_NAMES)
            .cloned()
            .collect::<Vec<_>>()
    });
    let models = simulator.models();
    let rows = move || {
        let model = models.read().first()?.clone();
        let row = |(name, register)| view! { <ValueRow model=model.clone() name register value=simulator.value(0, register) gauge=simulator.gauge(0, register) /> };
        Some(names.get().into_iter().map(row).collect_view())
    };
    view! { <ul class="values" aria-label=t(ids::VALUES)>{rows}</ul> }
}

#[component]
fn ValueRow(
    #[prop(into)] model: ModelRef,
    name: String,
    register: Register,
    #[prop(into)] value: Signal<Option<i16>>,
    gauge: Memo<Option<Gauge>>,
) -> impl IntoView {
    let title = model.registers.info(register).map(|info| say(info.name(register)));
    let shown = move || {
        value.get().zip(model.registers.info(register)).map_or("—".to_owned(), |(value, info)| match &*gauge
            .read()
        {
            Some(gauge) => gauge.show(value, language()),
            None if model.is_device() => info.reading(value, language()),
            None => info.number(value).to_string(),
        })
    };
    view! {
        <li title=title>
            <span class="name">{name}</span>
            <span class="register">{register.to_string()}</span>
            <span class="value">{shown}</span>
        </li>
    }
}

#[component]
fn SlotsUsed(simulator: Simulator) -> impl IntoView {
    let usage = simulator.watch(|bench| Some((bench.program().used().count(), bench.program().model.slots)));
    let pass = move || {
        let compiled = simulator.document.compiled.read();
        let pass =
            compiled.pass.filter(|_| compiled.program.as_ref().is_some_and(|it| it.used().count() > 0))?;
        let message = Message::of(ids::LONGEST_PASS)
            .with("bound", if pass.is_bounded { "known" } else { "open" })
            .with("milliseconds", pass.milliseconds(compiled.model).ceil() as u32);
        Some(
            view! { <span data-testid="longest-pass" title=message.hint(language())>{say(message.clone())}</span> },
        )
    };
    move || {
        let (used, slots) = usage.get().filter(|&(_, slots)| slots > 0)?;
        Some(view! {
            <footer class="slots-used">
                <span id="slots-used">{say(Message::of(ids::SLOTS_USED).with("used", used).with("slots", slots))}</span>
                <progress aria-labelledby="slots-used" max=slots value=used />
                {pass}
            </footer>
        })
    }
}
