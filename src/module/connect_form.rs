use leptos::prelude::*;
use scenarist_link::{BAUD_RATES, Settings};
use scenarist_text::Message;

use super::port_fields::{PortFields, PortSignals};
use crate::{
    browser::serial,
    words::{Explained, t},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Adapter,
    Virtual,
    Scan,
    Rescue,
}

#[component]
pub fn ConnectForm(last: (Route, Settings), answer: Callback<Option<(Route, Settings)>>) -> impl IntoView {
    let has_no_adapter = serial::obstacle().is_some();
    let is_virtual = RwSignal::new(has_no_adapter || last.0 == Route::Virtual);
    let port = PortSignals::new(last.1);
    let go = move |route| answer.run(Some((route, port.get())));
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        go(if is_virtual.get_untracked() { Route::Virtual } else { Route::Adapter });
    };
    let route = move |to_virtual: bool, title: &'static str, note: AnyView| {
        view! {
            <label class="route">
                <input
                    type="radio"
                    name="route"
                    disabled=has_no_adapter && !to_virtual
                    checked=is_virtual.get_untracked() == to_virtual
                    on:change=move |_| is_virtual.set(to_virtual)
                />
                <span class="explained"><strong>{t(title)}</strong> {note}</span>
            </label>
        }
    };
    let adapter_note = match serial::obstacle() {
        Some(message) => view! { <Explained message /> }.into_any(),
        None => view! { <span class="hint">{t("via-adapter-note")}</span> }.into_any(),
    };
    view! {
        <form on:submit=submit>
            {route(false, "via-adapter", adapter_note)}
            <fieldset class="under-route" disabled=is_virtual>
                <PortFields port />
                <div class="row">
                    <button type="button" class="link" on:click=move |_| go(Route::Scan)>{t("scan-link")}</button>
                    <button type="button" class="link" on:click=move |_| go(Route::Rescue)>{t("rescue-link")}</button>
                </div>
            </fieldset>
            {route(true, "via-virtual", view! { <span class="hint">{t("via-virtual-note")}</span> }.into_any())}
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                <button class="primary" autofocus>{t("connect")}</button>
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
