//! Getting the adapter and the bridge for all of a project's modules.

use leptos::prelude::*;
use scenarist_link::Cancel;
use scenarist_project::{ModuleEntry, Round};

use super::borrow_line;
use crate::state::bus::{Bus, line::Line};

/// A round of the modules that are due. It ends the connection to one module.
pub async fn with_round(
    bus: Bus,
    is_due: fn(&ModuleEntry) -> bool,
    cancel: Cancel,
    work: impl AsyncFnOnce(&mut Round<Line>),
) {
    let project = bus.document.store.project.get_untracked();
    let mut places = project.modules.values().filter(|entry| is_due(entry)).filter_map(|entry| entry.bus);
    let wants_bridge = places.clone().any(|place| place.via.is_some());
    let wants_adapter = !wants_bridge || places.any(|place| place.via.is_none());
    if let Some(master) = borrow_line(bus, wants_adapter, wants_bridge).await {
        bus.access.run_round(master, cancel, work).await;
    }
}
