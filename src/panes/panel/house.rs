//! The parts of the panel that a program's own declarations add: sensors in their units, and parameters.

use leptos::prelude::*;
use scenarist_catalog::{Curve, Register, Unit};
use scenarist_lang::OwnerValue;
use scenarist_sim::{FULL_SCALE, Terminal};
use scenarist_text::{Explain, Message, ids};

use super::label::Label;
use crate::{
    state::simulator::Simulator,
    ui::words::{language, say, t, text},
};

#[component]
pub fn Sensor(
    simulator: Simulator,
    terminal: Terminal,
    adc: Register,
    unit: Unit,
    curve: Curve,
) -> impl IntoView {
    let level = simulator.watch_module(terminal.module, move |machine| machine.input_level(terminal.input));
    let is_wired = simulator.watch(move |bench| bench.is_wired(terminal));
    let ([low, high], can_break) = (curve.declared, !curve.is_sound(FULL_SCALE));
    let (last, curve) = (StoredValue::new(low.midpoint(high)), StoredValue::new(curve));
    let value = move || {
        Some(level.get()).filter(|&it| curve.read_value().is_sound(it)).map(|it| curve.read_value().value(it))
    };
    let set = move |value: i16| {
        last.set_value(value);
        simulator.act(|bench| bench.set_level(terminal, curve.read_value().reading_for(value)));
    };
    let toggle_wire = move |_| match untrack(value) {
        Some(_) => simulator.act(|bench| bench.set_level(terminal, FULL_SCALE)),
        None => set(last.get_value()),
    };
    let shown = move || value().map_or_else(t(ids::VALUE_NO_SENSOR), |value| unit.show(value, language()));
    view! {
        <div class="sensor" class:broken=move || value().is_none()>
            <label class="analogue">
                <Label register=adc name=simulator.name_of(terminal.module, vec![adc]) />
                <span class="value">{shown}</span>
                <input
                    type="range"
                    min=low
                    max=high
                    disabled=is_wired
                    aria-valuetext=shown
                    prop:value=move || value().unwrap_or(last.get_value())
                    on:input=move |event| event_target_value(&event).parse().into_iter().for_each(set)
                />
            </label>
            <Show when=move || can_break && !is_wired.get()>
                <button class="link" on:click=toggle_wire>{move || t(if value().is_some() { ids::BREAK_WIRE } else { ids::MEND_WIRE })()}</button>
            </Show>
        </div>
    }
}

/// Where the button of an input would be, if that had no sensor on it.
#[component]
pub fn SensorKey(simulator: Simulator, contact: Register, adc: Register) -> impl IntoView {
    view! {
        <div class="contact">
            <button class="key" disabled>
                <Label register=contact name=simulator.name_of(0, vec![adc]) />
            </button>
        </div>
    }
}

#[component]
pub fn Parameters(simulator: Simulator) -> impl IntoView {
    let all = Memo::new(move |_| simulator.source.read().parameters.clone());
    let cost = move || text(&simulator.source.read().cost_of_a_change());
    let row = move |parameter| view! { <Parameter simulator parameter /> };
    view! {
        <Show when=move || !all.read().is_empty()>
            <section class="parameters" aria-labelledby="parameters-title">
                <h3 id="parameters-title" title=cost>{t(ids::PARAMETERS)}</h3>
                {move || all.get().into_iter().map(row).collect_view()}
                <p class="note">{t(ids::PARAMETERS_NOTE)}</p>
            </section>
        </Show>
    }
}

#[component]
fn Parameter(simulator: Simulator, parameter: OwnerValue) -> impl IntoView {
    let (name, register, unit) = (parameter.name.clone(), parameter.register, parameter.unit);
    let (word, refusal) = (simulator.value(0, register), RwSignal::<Option<Message>>::default());
    let write = move |word| simulator.act(|bench| bench.write(0, register, word));
    let [low, high] = parameter.range.map(|end| move || unit.show(end, language()));
    let control = if unit == Unit::Flag {
        let is_on = move || word.get().is_some_and(|word| word != 0);
        view! { <input type="checkbox" prop:checked=is_on on:change=move |event| write(event_target_checked(&event).into()) /> }.into_any()
    } else {
        let take = move |event| {
            refusal
                .set(parameter.parse(&event_target_value(&event)).map(write).err().map(|why| why.message()))
        };
        let shown = move || word.get().map(|word| unit.show(word, language())).unwrap_or_default();
        view! {
            <span class="note">{low} "…" {high}</span>
            <input type="text" aria-invalid=move || refusal.read().is_some().to_string() prop:value=shown on:change=take />
        }
        .into_any()
    };
    view! {
        <label><span class="name">{name}</span> {control}</label>
        {move || refusal.get().map(|why| view! { <p class="mark bad" role="alert">{say(why)}</p> })}
    }
}
