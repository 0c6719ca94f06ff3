//! The module at the other end of the wire: connecting, reading and uploading.

mod belonging;
mod bridge;
mod connect_form;
mod connecting;
mod connection;
mod lending;
mod line;
mod live;
mod port_fields;
mod review;
mod review_all;
mod scan;
mod transfers;

use leptos::{prelude::*, task::spawn_local};
use scenarist_link::Settings;
use scenarist_text::Message;

pub use connection::{Connected, Connection, Failure};
pub use line::Line;
pub use live::{Live, Reading};
pub use port_fields::{PortFields, PortSignals, Select, ask_address};
pub use review_all::{Noted, review_all};

use crate::words::{t, text};

#[component]
pub fn ModuleBar(connection: Connection) -> impl IntoView {
    let is_connected = move || connection.connected.read().is_some();
    let summary =
        move || connection.connected.read().as_ref().map_or_else(t("not-connected"), |it| text(&summary(it)));
    let why_not = move || (!is_connected()).then(t("connect-first"));
    let toggle = move |_| match untrack(is_connected) {
        true => spawn_local(connection.leave()),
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

fn summary(connected: &Connected) -> Message {
    let Settings { unit, baud, format, via } = connected.settings;
    let message = match via {
        Some(endpoint) => Message::new("connected-network").with("endpoint", endpoint.to_string()),
        None => Message::new(if connected.is_virtual { "connected-virtual" } else { "connected-serial" }),
    };
    message
        .with("model", connected.module.model.title())
        .with("unit", unit)
        .with("baud", baud)
        .with("format", format.to_string())
}
