//! The drawn module. What it has comes from the roles of the model's registers.

use leptos::{ev, prelude::*};
use scenarist_catalog::{Model, Register, Role};
use scenarist_sim::{Bench, FULL_SCALE};
use scenarist_text::Message;

use super::Simulator;
use crate::{
    shell::icons::{self, Icon},
    words::{say, t, text},
};

#[component]
pub fn Face(simulator: Simulator, model: &'static Model) -> impl IntoView {
    let map = &model.registers;
    let group =
        |title: &'static str, class: &'static str, role: Role, part: &dyn Fn(usize, Register) -> AnyView| {
            let parts: Vec<_> = map
                .with_role(role)
                .iter()
                .enumerate()
                .map(|(index, &(register, _))| part(index, register))
                .collect();
            (!parts.is_empty()).then(|| {
                view! {
                    <h3>{t(title)}</h3>
                    <div class=class>{parts}</div>
                }
            })
        };
    let setting = simulator.watch(Bench::changed_setting);
    let setting_note = move || {
        let (register, value) = setting.get()?;
        let note = Message::new("adc-enabled").with("register", register.to_string()).with("value", value);
        Some(view! { <p class="note">{say(note)}</p> })
    };
    view! {
        <div class="face">
            <div class="plate">
                <strong>{model.title()}</strong>
                <Clock simulator />
            </div>
            {group("relays", "keys", Role::Relay, &|_, coil| view! { <Relay simulator coil /> }.into_any())}
            {group("buttons", "keys", Role::Contact, &|terminal, contact| {
                view! { <Contact simulator terminal contact state=map.nth(Role::InputState, terminal) /> }.into_any()
            })}
            {group("analogue-inputs", "sliders", Role::Adc, &|terminal, adc| {
                view! { <Slider simulator terminal adc scaled=map.nth(Role::Scaled, terminal).unwrap_or(adc) /> }.into_any()
            })}
            {setting_note}
        </div>
    }
}

#[component]
fn Clock(simulator: Simulator) -> impl IntoView {
    let calendar = simulator.watch(|bench| bench.machine().calendar());
    let shown = move || {
        let now = calendar.get();
        let time = format!("{:02}:{:02}:{:02}", now.hour, now.minute, now.second);
        text(&Message::new("clock-time").with("weekday", now.weekday).with("time", time))
    };
    view! { <span class="clock">{shown}</span> }
}

#[component]
fn Label(register: Register, name: Memo<Option<String>>) -> impl IntoView {
    view! {
        <span class="register">{register.to_string()}</span>
        <span class="name" title=name>{name}</span>
    }
}

#[component]
fn Relay(simulator: Simulator, coil: Register) -> impl IntoView {
    let value = simulator.value(coil);
    let is_on = move || value.get() == Some(1);
    let state = move || format!("{coil}: {}", if is_on() { t("output-on")() } else { t("output-off")() });
    view! {
        <div class="relay" class:on=is_on>
            <span class="lamp" role="img" aria-label=state />
            <Label register=coil name=simulator.name_of(vec![coil]) />
        </div>
    }
}

/// A push button, with a latch beside it for inputs that have a wall switch.
#[component]
fn Contact(
    simulator: Simulator,
    terminal: usize,
    contact: Register,
    state: Option<Register>,
) -> impl IntoView {
    let closed = simulator.watch(move |bench| bench.machine().is_closed(terminal));
    let pressed = RwSignal::new(false);
    let press = move |down: bool| {
        if pressed.get_untracked() != down {
            pressed.set(down);
            simulator.act(|bench| bench.set_closed(terminal, down));
        }
    };
    let key = move |event: ev::KeyboardEvent, down| {
        if matches!(event.key().as_str(), " " | "Enter") {
            press(down);
        }
    };
    let latch_label = say(Message::new("hold-closed").with("register", contact.to_string()));
    view! {
        <div class="contact" class:closed=closed>
            <button
                class="key"
                on:pointerdown=move |event| press(event.button() == 0)
                on:pointerup=move |_| press(false)
                on:pointerleave=move |_| press(false)
                on:keydown=move |event| key(event, true)
                on:keyup=move |event| key(event, false)
                on:blur=move |_| press(false)
            >
                <Label register=contact name=simulator.name_of([contact].into_iter().chain(state).collect()) />
            </button>
            <button
                class="latch"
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
fn Slider(simulator: Simulator, terminal: usize, adc: Register, scaled: Register) -> impl IntoView {
    let level = simulator.watch(move |bench| bench.machine().input_level(terminal));
    let measured = simulator.watch(move |bench| bench.machine().is_measured(terminal));
    let value = simulator.value(scaled);
    let slide = move |event| {
        if let Ok(level) = event_target_value(&event).parse() {
            simulator.act(|bench| bench.set_level(terminal, level));
        }
    };
    let reading =
        move || value.get().filter(|_| measured.get()).map_or_else(t("adc-off"), |value| value.to_string());
    view! {
        <label class="slider" class:idle=move || !measured.get()>
            <Label register=scaled name=simulator.name_of(vec![scaled, adc]) />
            <span class="value">{reading}</span>
            <input type="range" min=0 max=FULL_SCALE prop:value=level on:input=slide />
        </label>
    }
}
