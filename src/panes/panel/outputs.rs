use leptos::prelude::*;
use scenarist_catalog::Register;
use scenarist_sim::FULL_LEVEL;
use scenarist_text::ids;

use super::{controls::WhyButton, label::Label};
use crate::{state::simulator::Simulator, ui::words::t};

#[component]
pub fn Relay(simulator: Simulator, module: usize, output: usize, coil: Register) -> impl IntoView {
    let value = simulator.value(module, coil);
    let is_on = move || value.get() == Some(1);
    let state =
        move || format!("{coil}: {}", if is_on() { t(ids::OUTPUT_ON)() } else { t(ids::OUTPUT_OFF)() });
    view! {
        <div class="relay" class:on=is_on>
            <span class="lamp" role="img" aria-label=state />
            <Label register=coil name=simulator.name_of(module, vec![coil]) />
            <WhyButton simulator module output register=coil name=coil.to_string() />
        </div>
    }
}

/// The bar shows what the channel really gives, and the number is its level register.
#[component]
pub fn Channel(
    simulator: Simulator,
    module: usize,
    channel: usize,
    coil: Register,
    level: Register,
) -> impl IntoView {
    let output = simulator.watch_module(module, move |machine| machine.output_level(channel));
    let (value, is_on) = (simulator.value(module, level), move || output.get() > 0);
    let value = move || Some(simulator.show(module, level, value.get()?));
    view! {
        <div class="channel" class:on=is_on>
            <Label register=coil name=simulator.name_of(module, vec![coil, level]) />
            <span class="level"><span class="register">{level.to_string()}</span> <span class="value">{value}</span></span>
            <progress aria-label=coil.to_string() max=FULL_LEVEL value=output />
            <WhyButton simulator module output=channel register=coil name=coil.to_string() />
        </div>
    }
}
