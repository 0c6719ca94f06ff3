//! Settings that take more than a write: the address, calibration and the counters.

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_catalog::{COUNTER_WORDS, Model, Role, join_words};
use scenarist_link::Hazard;
use scenarist_text::{Explain, Message, ids};

use crate::{
    flows::{
        calibration::{describe_point, put_back, take_point},
        commissioning::change_port,
        port_fields::{PortFields, PortSignals, Select},
        transfer::run_and_announce,
    },
    state::{bus::connection::Connected, live::Live},
    ui::words::{say, t},
};

#[component]
pub fn Address(live: Live, connected: Connected) -> impl IntoView {
    let (port, bus) = (PortSignals::new(connected.settings), live.bus);
    let is_device = connected.module.model.is_device();
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let new = port.get();
        spawn_local(async move {
            change_port(bus, new).await;
            // It may have kept the one that it had.
            if let Some(now) = bus.connection.connected.get_untracked() {
                port.show_line(now.settings);
            }
        });
    };
    view! {
        <form class="procedure" on:submit=submit>
            <p>{t(if is_device { ids::DEVICE_ADDRESS_NOTE } else { ids::ADDRESS_NOTE })}</p>
            <PortFields port rates=connected.baud_rates />
            <button class="primary">{t(if is_device { ids::CHANGE_DEVICE_ADDRESS } else { ids::CHANGE_ADDRESS })}</button>
        </form>
    }
}

#[component]
fn InputChoice(count: usize, input: RwSignal<usize>) -> impl IntoView {
    view! { <label class="field">{t(ids::INPUT)} <Select options=(1..=count).collect() chosen=input /></label> }
}

/// One value that takes several registers, or just one.
#[component]
fn LiveValue(live: Live, model: &'static Model, role: Role, index: usize, width: usize) -> impl IntoView {
    let registers = &model.registers.with_role(role)[index * width..][..width];
    let name = model.registers.info(registers[0].0).map(|info| say(info.name(registers[0].0)));
    let words =
        StoredValue::new(registers.iter().map(|&(register, _)| live.watch(register)).collect::<Vec<_>>());
    let value = move || match words
        .read_value()
        .iter()
        .map(|word| word.get().value)
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        Some([word]) => word.to_string(),
        Some(words) => join_words(words.iter().copied()).to_string(),
        None => "—".to_owned(),
    };
    view! { <dt>{name}</dt> <dd class:stale=move || words.read_value().iter().any(|word| word.get().is_doubtful())>{value}</dd> }
}

#[component]
pub fn Calibration(live: Live, model: &'static Model) -> impl IntoView {
    let (value, bus) = (RwSignal::new(String::new()), live.bus);
    let first_point = bus.connection.first_point;
    let input = RwSignal::new(first_point.get_untracked().map_or(1, |(input, _)| input + 1));
    let first = move || Some(first_point.get().filter(|&(own, _)| own + 1 == input.get())?.1);
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        if let Ok(value) = value.read_untracked().parse::<f64>() {
            spawn_local(take_point(bus, input.get_untracked() - 1, value as i16));
        }
    };
    let start_again = move || {
        Some(view! {
            <p class="row">
                {say(describe_point(1, first()?))}
                <button type="button" class="link" on:click=move |_| first_point.set(None)>{t(ids::START_AGAIN)}</button>
            </p>
        })
    };
    let earlier = move || {
        let own = bus.connection.scalings.get().into_iter().filter(|(own, _)| own + 1 == input.get());
        own.map(|(input, old)| view! {
            <p class="row">
                {say(Message::of(ids::EARLIER_SCALING).with("k", old.k).with("n", old.n).with("b", old.b))}
                <button type="button" class="link" on:click=move |_| spawn_local(put_back(bus, input, old))>{t(ids::PUT_SCALING_BACK)}</button>
            </p>
        })
        .collect_view()
    };
    let readings = move || {
        [Role::Adc, Role::Scaled]
            .map(|role| view! { <LiveValue live model role index=input.get() - 1 width=1 /> })
    };
    view! {
        <form class="procedure" on:submit=submit>
            <p>{t(ids::CALIBRATION_NOTE)}</p>
            <div class="fields">
                <InputChoice count=model.registers.with_role(Role::ScaleK).len() input />
                <label class="field">{t(ids::TRUE_VALUE)} <input type="number" required min=i16::MIN max=i16::MAX bind:value=value /></label>
                <button>{move || say(Message::of(ids::TAKE_POINT).with("n", if first().is_some() { 2 } else { 1 }))}</button>
            </div>
            {start_again}
            <dl class="facts">{readings}</dl>
            {earlier}
        </form>
    }
}

#[component]
pub fn Counters(live: Live, model: &'static Model) -> impl IntoView {
    /// Far above any dial, and exact in the browser's numbers.
    const HIGHEST_DIAL: u64 = 999_999_999_999;
    let (input, dial, bus) = (RwSignal::new(1), RwSignal::new(String::new()), live.bus);
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let (input, Ok(dial)) = (input.get_untracked() - 1, dial.read_untracked().parse::<f64>()) else {
            return;
        };
        spawn_local(async move {
            _ = run_and_announce(bus, ids::DIAL_MATCHED, async |link| {
                link.match_dial(input, dial as i64).await
            })
            .await
        });
    };
    let clear = move |_| {
        spawn_local(async move {
            let (title, choices) = (Message::of(ids::PAGE_COUNTERS), vec![Message::of(ids::ZERO_COUNTERS)]);
            if bus.dialogs.ask(title, vec![Hazard::ClearsCounters.message()], choices).await.is_some() {
                run_and_announce(bus, ids::COUNTERS_CLEARED, async |link| link.clear_counters().await).await;
            }
        });
    };
    let readings = move || {
        [Role::Counter, Role::ScaledCounter]
            .map(|role| view! { <LiveValue live model role index=input.get() - 1 width=COUNTER_WORDS /> })
    };
    view! {
        <form class="procedure" on:submit=submit>
            <p>{t(ids::COUNTER_NOTE)}</p>
            <div class="fields">
                <InputChoice count=model.registers.with_role(Role::Counter).len() / COUNTER_WORDS input />
                <label class="field">{t(ids::DIAL)} <input type="number" required min=0 max=HIGHEST_DIAL bind:value=dial /></label>
                <button>{t(ids::MATCH_DIAL)}</button>
            </div>
            <dl class="facts">{readings}</dl>
            <button type="button" class="link" on:click=clear>{t(ids::CLEAR_COUNTERS)}</button>
        </form>
    }
}
