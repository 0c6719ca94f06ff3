use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::Register;
use scenarist_sim::FULL_LEVEL;

use crate::{flows::commissioning::write_register, state::live::Live, ui::live_field::Grip};

/// Sets the level of a connected module's dimmer channel, when it is let go.
pub fn level_slider(live: Live, level: Register, name: String) -> AnyView {
    let (reading, grip) = (live.watch(level), Grip::default());
    let write = move |event| {
        grip.release();
        event_target_value(&event)
            .parse()
            .into_iter()
            .for_each(|value| spawn_local(write_register(live.bus, level, value)))
    };
    view! {
        <input
            type="range"
            aria-label=name
            min=0
            max=FULL_LEVEL
            prop:value=move || grip.position_or(reading.get().value.unwrap_or_default().to_string())
            on:input=move |event| grip.hold(event_target_value(&event))
            on:pointerup=move |_| grip.release()
            on:change=write
        />
    }
    .into_any()
}
