//! The connection, and the buttons that act on it.

use leptos::{prelude::*, task::spawn_local};
use scenarist_link::Settings;
use scenarist_text::{Message, ids};

use crate::{
    flows::{
        connect::{connect, disconnect},
        read::read_module,
        upload::upload_open_program,
    },
    state::bus::{Bus, connection::Connected},
    ui::words::{t, text},
};

#[component]
pub fn ModuleBar(bus: Bus) -> impl IntoView {
    let is_connected = move || bus.connection.connected.read().is_some();
    let is_on_bus = move || bus.is_connected();
    let summary = move || {
        if bus.virtual_house.is_open.get() {
            return t(ids::CONNECTED_VIRTUAL_HOUSE)();
        }
        bus.connection.connected.read().as_ref().map_or_else(t(ids::NOT_CONNECTED), |it| text(&summary(it)))
    };
    let why_not = move || (!is_connected()).then(t(ids::CONNECT_FIRST));
    let toggle = move |_| match untrack(is_on_bus) {
        true => spawn_local(disconnect(bus)),
        false => spawn_local(connect(bus)),
    };
    view! {
        <div class="module-bar">
            <span class="state" class:good=is_on_bus data-testid="connection">{summary}</span>
            <button class:primary=move || !is_on_bus() on:click=toggle>
                {move || if is_on_bus() { t(ids::DISCONNECT)() } else { t(ids::CONNECT)() }}
            </button>
            <button disabled=move || !is_connected() title=why_not on:click=move |_| spawn_local(read_module(bus))>
                {t(ids::READ)}
            </button>
            <button
                class:primary=is_connected
                disabled=move || !is_connected()
                title=why_not
                on:click=move |_| spawn_local(upload_open_program(bus))
            >
                {t(ids::UPLOAD)}
            </button>
        </div>
    }
}

fn summary(connected: &Connected) -> Message {
    let Settings { unit, baud, format, via } = connected.settings;
    let message = match via {
        Some(endpoint) => Message::of(ids::CONNECTED_NETWORK).with("endpoint", endpoint.to_string()),
        None => {
            Message::of(if connected.is_virtual { ids::CONNECTED_VIRTUAL } else { ids::CONNECTED_SERIAL })
        }
    };
    message
        .with("model", connected.module.model.title())
        .with("unit", unit)
        .with("baud", baud)
        .with("format", format.to_string())
}
