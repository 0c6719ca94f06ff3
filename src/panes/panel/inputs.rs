use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_catalog::Register;
use scenarist_sim::{Action, FULL_SCALE, Terminal};
use scenarist_text::{Message, ids};

use super::label::Label;
use crate::{
    state::simulator::Simulator,
    ui::{
        icons::{self, Icon},
        words::{say, t},
    },
};

/// A button that is down for as long as it is held, with a pointer or a key.
#[component]
pub fn Key(
    simulator: Simulator,
    terminal: Terminal,
    pressed: RwSignal<bool>,
    children: Children,
) -> impl IntoView {
    let press = move |down: bool| {
        // A button that has gone with its program may still lose the focus.
        if pressed.try_get_untracked() == Some(!down) {
            pressed.set(down);
            simulator.act(|bench| bench.set_closed(terminal, down));
        }
    };
    // A breakpoint in another module takes the button away from under the finger, while the house stays as it is.
    on_cleanup(move || {
        if pressed.try_get_untracked() == Some(true) && untrack(|| simulator.is_whole()) {
            spawn_local(async move { simulator.adjust(|bench| bench.act(Action::Close(terminal, false))) });
        }
    });
    let key = move |event: ev::KeyboardEvent, down| {
        if matches!(event.key().as_str(), " " | "Enter") {
            press(down);
        }
    };
    view! {
        <button
            class="key"
            title=t(ids::PANEL_HOLD)
            data-repeats
            disabled=simulator.watch(move |bench| bench.is_wired(terminal))
            on:pointerdown=move |event| press(event.button() == 0)
            on:pointerup=move |_| press(false)
            on:pointerleave=move |_| press(false)
            on:contextmenu=|event| event.prevent_default()
            on:keydown=move |event| key(event, true)
            on:keyup=move |event| key(event, false)
            on:blur=move |_| press(false)
        >
            {children()}
        </button>
    }
}

/// A push button, with a latch beside it for inputs that have a wall switch.
#[component]
pub fn Contact(
    simulator: Simulator,
    terminal: Terminal,
    contact: Register,
    state: Option<Register>,
) -> impl IntoView {
    let closed = simulator.watch_module(terminal.module, move |machine| machine.is_closed(terminal.input));
    let is_wired = simulator.watch(move |bench| bench.is_wired(terminal));
    let pressed = RwSignal::new(false);
    let latch_label = say(Message::of(ids::HOLD_CLOSED).with("register", contact.to_string()));
    view! {
        <div class="contact" class:closed=closed>
            <Key simulator terminal pressed>
                <Label register=contact name=simulator.name_of(terminal.module, [contact].into_iter().chain(state).collect()) />
            </Key>
            <button
                class="latch"
                disabled=is_wired
                title=latch_label.clone()
                aria-label=latch_label
                aria-pressed=move || (closed.get() && !pressed.get()).to_string()
                on:click=move |_| simulator.act(|bench| bench.set_closed(terminal, !closed.get_untracked()))
            >
                <Icon shape=icons::LATCH />
            </button>
        </div>
    }
}

#[component]
pub fn Slider(simulator: Simulator, terminal: Terminal, adc: Register, scaled: Register) -> impl IntoView {
    let level = simulator.watch_module(terminal.module, move |machine| machine.input_level(terminal.input));
    let measured =
        simulator.watch_module(terminal.module, move |machine| machine.is_measured(terminal.input));
    let is_wired = simulator.watch(move |bench| bench.is_wired(terminal));
    let value = simulator.value(terminal.module, scaled);
    let slide = move |event| {
        if let Ok(level) = event_target_value(&event).parse() {
            simulator.act(|bench| bench.set_level(terminal, level));
        }
    };
    let reading = move || {
        value.get().filter(|_| measured.get()).map_or_else(t(ids::ADC_OFF), |value| value.to_string())
    };
    view! {
        <label class="analogue" class:idle=move || !measured.get()>
            <Label register=scaled name=simulator.name_of(terminal.module, vec![scaled, adc]) />
            <span class="value">{reading}</span>
            <input type="range" min=0 max=FULL_SCALE disabled=is_wired prop:value=level on:input=slide />
        </label>
    }
}
