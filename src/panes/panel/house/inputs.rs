use leptos::prelude::*;
use scenarist_catalog::{PressTimes, Reading as GaugeReading};
use scenarist_lang::{HouseTerminal, TerminalKind};
use scenarist_sim::{Press, Terminal};
use scenarist_text::{Message, ids, shown_name};

use super::title;
use crate::{
    panes::panel::{feed::Feed, inputs::Key, sensor::Sensor},
    state::simulator::Simulator,
    ui::words::{language, say, t},
};

/// A meter tells no presses apart, so its pulses may follow each other closely.
const PULSE_TIMES: PressTimes = PressTimes { long_ms: 1000, double_ms: 0 };

pub fn input(feed: Feed, declared: &HouseTerminal) -> AnyView {
    let Feed::Simulated(simulator, module) = feed else { return reading(feed, declared, ().into_any()) };
    let terminal = Terminal { module, input: declared.index };
    match (declared.kind, &declared.gauge.reading) {
        (TerminalKind::Button(times), _) => button(simulator, terminal, declared, times),
        (TerminalKind::Contact, _) => contact(simulator, terminal, declared),
        (_, GaugeReading::Curve(curve)) => view! {
            <Sensor simulator terminal adc=declared.register unit=declared.gauge.unit curve=curve.clone() in_house=declared.name.clone() />
        }
        .into_any(),
        _ => reading(feed, declared, press_button(simulator, terminal, declared, Press::Short, PULSE_TIMES)),
    }
}

/// An input that is only shown.
fn reading(feed: Feed, declared: &HouseTerminal, control: AnyView) -> AnyView {
    let (reading, kind, gauge) = (feed.reading(declared.register), declared.kind, declared.gauge.clone());
    let words = match kind {
        TerminalKind::Button(_) => Some([ids::PANEL_RELEASED, ids::PANEL_PRESSED]),
        TerminalKind::Contact => Some([ids::PANEL_OPEN, ids::PANEL_CLOSED]),
        _ => None,
    };
    let gauge = StoredValue::new(gauge);
    let value = move || reading.get().value.map(|word| gauge.read_value().value(word));
    let is_closed = move || words.is_some() && value() == Some(Some(1));
    let shown = move || {
        reading.get().shown(|word| match words {
            Some(words) => t(words[usize::from(is_closed())])(),
            None => gauge.read_value().show(word, language()),
        })
    };
    view! {
        <div class="item" class:closed=is_closed class:broken=move || value() == Some(None) class:stale=move || reading.get().is_doubtful()>
            {title(&declared.name, ().into_any())}
            <output class="reading" aria-live="off" aria-label=shown_name(&declared.name)>{shown}</output>
            {control}
        </div>
    }
    .into_any()
}

fn button(simulator: Simulator, terminal: Terminal, declared: &HouseTerminal, times: PressTimes) -> AnyView {
    let is_closed = simulator.watch_module(terminal.module, move |machine| machine.is_closed(terminal.input));
    let label = title(
        &declared.name,
        view! { <span class="register">{declared.register.to_string()}</span> }.into_any(),
    );
    let presses = Press::ALL.map(|press| press_button(simulator, terminal, declared, press, times));
    view! {
        <div class="push" class:closed=is_closed>
            <Key simulator terminal pressed=RwSignal::new(false)>{label}</Key>
            <div class="presses">{presses}</div>
        </div>
    }
    .into_any()
}

fn press_button(
    simulator: Simulator,
    terminal: Terminal,
    declared: &HouseTerminal,
    press: Press,
    times: PressTimes,
) -> AnyView {
    let word = match press {
        _ if declared.kind == TerminalKind::Meter => "pulse",
        Press::Short => "short",
        Press::Long => "long",
        Press::Double => "double",
    };
    let name =
        say(Message::of(ids::PANEL_PRESS_NAME).with("name", shown_name(&declared.name)).with("press", word));
    view! {
        <button
            class="press"
            class:busy=simulator.watch(move |bench| bench.press_under_way_at(terminal) == Some(press))
            title=name.clone()
            aria-label=name
            data-repeats
            disabled=simulator.watch(move |bench| bench.is_wired(terminal))
            on:click=move |_| simulator.act(|bench| bench.press_at(terminal, press, times))
        >
            {say(Message::of(ids::PANEL_PRESS).with("press", word))}
        </button>
    }
    .into_any()
}

fn contact(simulator: Simulator, terminal: Terminal, declared: &HouseTerminal) -> AnyView {
    let is_closed = simulator.watch_module(terminal.module, move |machine| machine.is_closed(terminal.input));
    let state = move || t(if is_closed.get() { ids::PANEL_CLOSED } else { ids::PANEL_OPEN })();
    view! {
        <label class="item" class:closed=is_closed title=declared.register.to_string()>
            {title(&declared.name, ().into_any())}
            <span class="note">{state}</span>
            <input
                type="checkbox"
                class="toggle"
                role="switch"
                aria-label=shown_name(&declared.name)
                disabled=simulator.watch(move |bench| bench.is_wired(terminal))
                prop:checked=is_closed
                on:change=move |event| simulator.act(|bench| bench.set_closed(terminal, event_target_checked(&event)))
            />
        </label>
    }
    .into_any()
}
