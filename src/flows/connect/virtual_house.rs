//! Entering the virtual house, and keeping a session with its twin of the open module.

use leptos::{prelude::*, task::spawn_local};
use scenarist_link::{LinkError, Session, identify_expecting};
use scenarist_project::Id;
use scenarist_text::Explain;

use super::disconnect;
use crate::{
    flows::heap::on_heap,
    state::bus::{Bus, connection::Link, line::Line},
};

/// The session goes with the open module, and the house is left with its project.
pub fn follow_virtual_house(bus: Bus) {
    let (document, house) = (bus.document, bus.virtual_house);
    let twin = Memo::new(move |_| {
        let building = house.is_open.get().then(|| document.store.building.get())?;
        let open = document.module.get().and_then(|id| building.get(id));
        let open = open.map(|module| (module.id, module.unit, module.compiled().model_ref()));
        Some((document.store.id(), open))
    });
    Effect::new(move |project: Option<Option<Id>>| {
        let now = twin.read().as_ref().map(|&(project, _)| project);
        match (project.flatten(), now) {
            (Some(before), Some(now)) if before != now => spawn_local(disconnect(bus)),
            (_, Some(_)) => spawn_local(reach_twin(bus)),
            (_, None) => {}
        }
        now
    });
}

/// It asks nothing and shows no progress, since the user has asked only to see another module. While a round has the
/// bus it does nothing, and the round calls it afterwards.
pub async fn reach_twin(bus: Bus) {
    let open = || bus.document.module.get_untracked();
    let reach = async || {
        while bus.virtual_house.is_open.get_untracked() {
            let wanted = open();
            bus.connection.disconnect().await;
            let session = on_heap(|| open_session(bus, wanted)).await;
            if wanted == open() && bus.virtual_house.is_open.get_untracked() {
                return match session {
                    Ok(Some(link)) => bus.connection.begin(link).await,
                    Ok(None) => {}
                    Err(error) => bus.dialogs.announce(vec![error.message()]),
                };
            }
        }
    };
    bus.access.unless_in_round(reach).await;
}

/// `None` if what is open is no module of the project.
async fn open_session(bus: Bus, id: Option<Id>) -> Result<Option<Link>, LinkError> {
    let place = bus.document.store.project.read_untracked().modules.keys().position(|&own| Some(own) == id);
    let Some((line, place)) = bus.virtual_house.line().zip(place) else { return Ok(None) };
    let Some((model, settings)) = line.module(place) else { return Ok(None) };
    let mut master = bus.access.master(Line::to_virtual(line.clone()), settings);
    let module = identify_expecting(&mut master, Some(model)).await?.settle(Some(model))?;
    Session::open(master, module, line.store()).await.map(Some).map_err(|(error, _)| error)
}
