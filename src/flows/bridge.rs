//! Telling the user about `scenarist bridge`, and taking what it printed.

use leptos::prelude::*;
use scenarist_link::{Endpoint, LinkError};
use scenarist_text::{Explain, Message, ids};

use crate::{
    state::bus::Bus,
    ui::{
        fields::{field, paragraph},
        words::t,
    },
};

fn endpoints(bus: Bus) -> Vec<Endpoint> {
    bus.document.store.project.read_untracked().modules.values().filter_map(|entry| entry.bus?.via).collect()
}

/// What the bridge is for, the command to run, and the field to paste into.
pub fn bridge_fields(bus: Bus, is_for_broker: bool) -> AnyView {
    let (access, command) = (bus.bridge.access, bus.bridge.command(&endpoints(bus), is_for_broker));
    let pasted = RwSignal::new(access.get_untracked().map(|access| access.to_string()).unwrap_or_default());
    Effect::new(move || access.set(pasted.read().parse().ok()));
    let refusal = move || {
        let is_wrong = !pasted.read().trim().is_empty() && access.read().is_none();
        is_wrong.then(|| paragraph("banner bad", LinkError::NotATicket.message()))
    };
    view! {
        <p class="hint">{t(ids::BRIDGE_EXPLAINED)}</p>
        <pre class="listing command">{command}</pre>
        {field(ids::BRIDGE_TICKET, "text", pasted)}
        {refusal}
    }
    .into_any()
}

/// Asks only if the project has a module that the present bridge does not reach. False if the user gave up.
pub async fn ask_for_bridge(bus: Bus) -> bool {
    let reached = untrack(|| bus.bridge.targets());
    if endpoints(bus).iter().all(|endpoint| reached.contains(endpoint)) {
        return true;
    }
    let is_pasted =
        move || bus.bridge.access.get().map(drop).ok_or_else(|| Message::of(ids::BRIDGE_NOT_PASTED));
    bus.dialogs
        .fill(ids::VIA_NETWORK, ids::OK, move || vec![bridge_fields(bus, false)], is_pasted)
        .await
        .is_some()
}
