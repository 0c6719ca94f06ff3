//! Lending the adapter and the bridge to all of a project's modules.

use std::rc::Rc;

use leptos::prelude::*;
use scenarist_link::{Cancel, Master, Settings};
use scenarist_project::{Entry, Round};
use scenarist_text::Message;

use super::{Connection, Line, connecting::give_up, scan};
use crate::browser::{serial::WebPort, storage::BrowserStore};

impl Connection {
    /// Ends the session, and keeps its adapter open.
    async fn take_adapter(self) -> Option<(WebPort, Settings)> {
        let shared = self.shared();
        shared.poll.borrow().request();
        let link = shared.link.lock().await.take();
        self.connected.set(None);
        let master = link?.master;
        let settings = master.settings();
        match master.port {
            Line::Real { adapter: Some(adapter), is_remote: false, .. } => Some((adapter, settings)),
            other => {
                other.close().await;
                None
            }
        }
    }

    pub(super) async fn turn_to(self, mut master: Master<Line>, settings: Settings) -> bool {
        let begun = match master.switch_to(settings).await {
            Ok(()) => self.begin(master, None, Rc::new(BrowserStore)).await,
            Err(error) => Err(give_up(master, &error).await),
        };
        self.arrive(begun).await
    }

    /// Waits until a dashboard has given the bus up.
    pub(super) async fn end_watch(self) {
        let shared = self.shared();
        shared.watch.borrow().request();
        drop(shared.round.lock().await);
    }

    /// With the adapter in use, or else the last one, or else one that the user picks. Of two, either will do.
    pub(super) async fn borrow_line(self, wants_adapter: bool, wants_bridge: bool) -> Option<Master<Line>> {
        let has_bridge = wants_bridge && self.ask_for_bridge().await;
        if !wants_adapter && !has_bridge {
            return None;
        }
        self.end_watch().await;
        let settings = Settings { via: None, ..self.last.get_value().1 };
        if let Some((adapter, settings)) = self.take_adapter().await {
            return Some(self.real_master(Some(adapter), settings));
        } else if !wants_adapter {
            return Some(self.real_master(None, settings));
        }
        match self.adapter(settings, true).await {
            Err(why) if !has_bridge => {
                self.dialogs.tell(Message::new("not-connected-title"), vec![why]).await;
                None
            }
            adapter => Some(self.real_master(adapter.ok(), settings)),
        }
    }

    /// A round of the modules that are `due`. It ends the connection to one module, and frees the adapter afterwards.
    /// Whoever next needs the bus requests `cancel`.
    pub async fn with_round(
        self,
        is_due: fn(&Entry) -> bool,
        cancel: Cancel,
        work: impl AsyncFnOnce(&mut Round<Line>),
    ) {
        let project = self.document.keeper.project.get_untracked();
        let mut places = project.modules.values().filter(|entry| is_due(entry)).filter_map(|entry| entry.bus);
        let wants_bridge = places.clone().any(|place| place.via.is_some());
        let wants_adapter = !wants_bridge || places.any(|place| place.via.is_none());
        let Some(master) = self.borrow_line(wants_adapter, wants_bridge).await else { return };
        let shared = self.shared();
        let _held = shared.round.lock().await;
        shared.watch.replace(cancel.clone());
        let mut round = Round::new(master, Rc::new(BrowserStore));
        round.cancel = cancel;
        work(&mut round).await;
        if let Some(master) = round.finish() {
            master.port.close().await;
        }
    }

    pub async fn add_from_scan(self) {
        let Some(search) = scan::choose_range(self.dialogs).await else { return };
        let Some(mut master) = self.borrow_line(true, false).await else { return };
        match scan::pick(self.document, &mut master, &search).await {
            Some(picked) => _ = self.turn_to(master, picked).await,
            None => master.port.close().await,
        }
    }
}
