//! A declared sensor of the simulated module, in its own unit.

use leptos::prelude::*;
use scenarist_catalog::{Curve, Register, Unit};
use scenarist_sim::{FULL_SCALE, Terminal};
use scenarist_text::{Explain, Message, ids, shown_name};

use super::{label::Label, value_box::ValueBox};
use crate::{
    state::simulator::Simulator,
    ui::words::{language, say, t},
};

#[component]
pub fn Sensor(
    simulator: Simulator,
    terminal: Terminal,
    adc: Register,
    unit: Unit,
    curve: Curve,
    /// Its name, if it stands in the house and not in the drawing.
    #[prop(optional)]
    in_house: Option<String>,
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
    let label =
        in_house.as_deref().map(|name| say(Message::of(ids::PANEL_SLIDER).with("name", shown_name(name))));
    let slider = view! {
        <input
            type="range"
            min=low
            max=high
            disabled=is_wired
            aria-label=move || label.as_ref().map(|label| label())
            aria-valuetext=shown
            prop:value=move || value().unwrap_or(last.get_value())
            on:input=move |event| event_target_value(&event).parse().into_iter().for_each(set)
        />
    };
    let is_in_house = in_house.is_some();
    let body = match in_house {
        Some(name) => {
            let take = Callback::new(move |typed: String| {
                let value =
                    unit.parse(&typed).and_then(|value| unit.check(value, curve.read_value().range()));
                value.map(set).err().map(|why| why.message())
            });
            view! {
                <span class="title">
                    <span class="name">{shown_name(&name)}</span>
                    {move || is_wired.get().then(|| view! { <span class="note">{t(ids::HOUSE_SENSOR_WIRED)}</span> })}
                </span>
                <ValueBox name=shown_name(&name) shown=Signal::derive(shown) is_locked=is_wired take />
                {slider}
            }
            .into_any()
        }
        None => view! {
            <label class="analogue">
                <Label register=adc name=simulator.name_of(terminal.module, vec![adc]) />
                <span class="value">{shown}</span>
                {slider}
            </label>
        }
        .into_any(),
    };
    view! {
        <div class="sensor" class:item=is_in_house class:broken=move || value().is_none()>
            {body}
            <Show when=move || can_break && !is_wired.get()>
                <button class="link" on:click=toggle_wire>{move || t(if value().is_some() { ids::BREAK_WIRE } else { ids::MEND_WIRE })()}</button>
            </Show>
        </div>
    }
}

/// Where the button of an input would be, if that had no sensor on it.
#[component]
pub fn SensorKey(simulator: Simulator, module: usize, contact: Register, adc: Register) -> impl IntoView {
    view! {
        <div class="contact">
            <button class="key" disabled>
                <Label register=contact name=simulator.name_of(module, vec![adc]) />
            </button>
        </div>
    }
}
