//! The module at the other end of the wire: connecting, reading and uploading.

mod connect_form;
mod connection;
mod line;
mod review;
mod transfers;

use leptos::{prelude::*, task::spawn_local};

pub use connection::Connection;

use crate::words::{t, text};

#[component]
pub fn ModuleBar(connection: Connection) -> impl IntoView {
    let status = connection.status;
    let is_connected = move || status.read().is_some();
    let summary = move || status.read().as_ref().map_or_else(t("not-connected"), text);
    let why_not = move || (!is_connected()).then(t("connect-first"));
    let toggle = move |_| match untrack(is_connected) {
        true => spawn_local(connection.disconnect()),
        false => spawn_local(connection.connect()),
    };
    view! {
        <div class="module-bar">
            <span class="state" class:good=is_connected data-testid="connection">{summary}</span>
            <button class:primary=move || !is_connected() on:click=toggle>
                {move || if is_connected() { t("disconnect")() } else { t("connect")() }}
            </button>
            <button disabled=move || !is_connected() title=why_not on:click=move |_| spawn_local(connection.read())>
                {t("read")}
            </button>
            <button
                class:primary=is_connected
                disabled=move || !is_connected()
                title=why_not
                on:click=move |_| spawn_local(connection.upload())
            >
                {t("upload")}
            </button>
        </div>
    }
}
