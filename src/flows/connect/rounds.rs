//! Getting the adapter and the bridge, or the virtual house, for all of a project's modules.

use leptos::prelude::*;
use scenarist_link::{Cancel, Master, Settings};
use scenarist_project::{ModuleEntry, Round};

use super::{borrow_line, virtual_house::reach_twin};
use crate::{
    flows::heap::on_heap,
    state::bus::{Bus, line::Line},
};

/// A round of the modules that are due. It ends the connection to one module.
pub async fn with_round(
    bus: Bus,
    is_due: fn(&ModuleEntry) -> bool,
    cancel: Cancel,
    work: impl AsyncFnOnce(&mut Round<Line>),
) {
    let Some(master) = on_heap(|| master_for(bus, is_due)).await else { return };
    let work = async |round: &mut Round<Line>| {
        // The virtual house's session may have begun again while the round waited for its turn.
        bus.connection.disconnect().await;
        work(round).await;
    };
    bus.access.run_round(master, cancel, work).await;
    on_heap(|| reach_twin(bus)).await;
}

async fn master_for(bus: Bus, is_due: fn(&ModuleEntry) -> bool) -> Option<Master<Line>> {
    if bus.virtual_house.is_open.get_untracked() {
        bus.access.end_round().await;
        return Some(bus.access.master(Line::to_virtual(bus.virtual_house.line()?), Settings::default()));
    }
    let project = bus.document.store.project.get_untracked();
    let mut places = project.modules.values().filter(|entry| is_due(entry)).filter_map(|entry| entry.bus);
    let wants_bridge = places.clone().any(|place| place.via.is_some());
    let wants_adapter = !wants_bridge || places.any(|place| place.via.is_none());
    borrow_line(bus, wants_adapter, wants_bridge).await
}
