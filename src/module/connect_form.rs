use leptos::prelude::*;
use scenarist_link::{BAUD_RATES, Carrier, Settings};
use scenarist_text::Message;

use super::{
    Connection,
    port_fields::{PortFields, PortSignals, UnitField},
};
use crate::{
    browser::serial,
    fields::{as_typed, button, choice, paragraph},
    words::{Explained, t},
};

/// What Ethernet modules have from the factory.
const ETHERNET_UNIT: u8 = 34;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Adapter,
    Network,
    Virtual,
    Scan,
    Rescue,
}

impl Route {
    pub fn to(settings: Settings) -> Self {
        if settings.via.is_some() { Self::Network } else { Self::Adapter }
    }
}

#[component]
pub fn ConnectForm(
    connection: Connection,
    last: (Route, Settings),
    answer: Callback<Option<(Route, Settings)>>,
) -> impl IntoView {
    let has_no_adapter = serial::obstacle().is_some();
    let chosen = RwSignal::new(match last.0 {
        Route::Network => Route::Network,
        _ if has_no_adapter || last.0 == Route::Virtual => Route::Virtual,
        _ => Route::Adapter,
    });
    let (port, unit) =
        (PortSignals::new(last.1), RwSignal::new(last.1.via.map_or(ETHERNET_UNIT, |_| last.1.unit)));
    let targets = Memo::new(move |_| {
        let named = connection.ticket.get().map(|ticket| ticket.targets).unwrap_or_default();
        named.into_iter().filter(|target| target.carrier != Carrier::Mqtt).collect::<Vec<_>>()
    });
    let target = RwSignal::new(0);
    Effect::new(move || {
        target.set(targets.read().iter().position(|&it| Some(it) == last.1.via).unwrap_or_default())
    });
    let endpoint = move || targets.read().get(target.get()).copied();
    let go = move |route| {
        let remote = Settings { unit: unit.get_untracked(), via: untrack(endpoint), ..Settings::default() };
        answer.run(Some((route, if route == Route::Network { remote } else { port.get() })));
    };
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        go(chosen.get_untracked());
    };
    let route = move |route: Route, title: &'static str, note: AnyView| {
        view! {
            <label class="route">
                <input
                    type="radio"
                    name="route"
                    disabled=has_no_adapter && route == Route::Adapter
                    checked=chosen.get_untracked() == route
                    on:change=move |_| chosen.set(route)
                />
                <span class="explained"><strong>{t(title)}</strong> {note}</span>
            </label>
        }
    };
    let hint = |id| view! { <span class="hint">{t(id)}</span> }.into_any();
    let adapter_note = serial::obstacle()
        .map_or_else(|| hint("via-adapter-note"), |message| view! { <Explained message /> }.into_any());
    let is_remote = Memo::new(move |_| chosen.get() == Route::Network);
    let of_adapter = move || {
        view! {
            <fieldset class="under-route" disabled=move || chosen.get() != Route::Adapter>
                <PortFields port />
                <div class="row">
                    {button("link", "scan-link", Box::new(move || go(Route::Scan)))}
                    {button("link", "rescue-link", Box::new(move || go(Route::Rescue)))}
                </div>
            </fieldset>
        }
    };
    let of_target = move || {
        let names: Vec<_> = targets.read().iter().map(|target| as_typed(target.to_string())).collect();
        (!names.is_empty()).then(|| view! {
            <div class="fields wide-first">{choice("network-target", names, target)} <UnitField label="unit" unit /></div>
            {move || endpoint().map(|endpoint| paragraph("note", endpoint.carrier.description()))}
        })
    };
    view! {
        <form on:submit=submit>
            {route(Route::Adapter, "via-adapter", adapter_note)}
            {move || (!is_remote.get()).then(of_adapter)}
            {route(Route::Network, "via-network", hint("via-network-note"))}
            {move || is_remote.get().then(|| view! { <div class="under-route">{connection.bridge_fields(false)} {of_target}</div> })}
            {route(Route::Virtual, "via-virtual", hint("via-virtual-note"))}
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                <button class="primary" autofocus disabled=move || is_remote.get() && endpoint().is_none()>{t("connect")}</button>
            </footer>
        </form>
    }
}

#[component]
pub fn RescueForm(last: Settings, answer: Callback<Option<Settings>>) -> impl IntoView {
    let port = PortSignals::new(last);
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        answer.run(Some(port.get()));
    };
    view! {
        <form on:submit=submit>
            <p class="banner explained"><Explained message=Message::new("rescue-warning") /></p>
            <PortFields port rates=&BAUD_RATES />
            <label class="route"><input type="checkbox" required />{t("rescue-confirm")}</label>
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                <button class="primary">{t("rescue")}</button>
            </footer>
        </form>
    }
}
