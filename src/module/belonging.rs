//! Which of the project's modules the connected one is, and lending the bus to all of them.

use std::rc::Rc;

use leptos::prelude::*;
use scenarist_catalog::Model;
use scenarist_link::{Master, Settings};
use scenarist_project::{Id, Round};
use scenarist_text::Message;

use super::{Connected, Connection, Line, connecting::give_up, scan};
use crate::browser::storage::BrowserStore;

impl Connection {
    /// A virtual module is nobody's.
    pub(super) fn real(self) -> Option<Connected> {
        self.connected.get_untracked().filter(|connected| !connected.is_virtual)
    }

    pub(super) fn owner(self) -> Option<Id> {
        let connected = self.real()?;
        self.document.keeper.project.read_untracked().owner(connected.settings, connected.serial.as_deref())
    }

    /// The model that the project has at these settings, or else that of an open module with no address yet.
    pub(super) fn expected_at(self, bus: Settings) -> Option<&'static Model> {
        let owner = self.document.keeper.project.read_untracked().owner(bus, None);
        let is_free = self.document.entry.get_untracked().is_none_or(|entry| entry.bus.is_none());
        match owner {
            Some(id) => self.document.keeper.entry(id)?.model(),
            None => is_free.then(|| self.document.compiled.read_untracked().model),
        }
    }

    /// Notes where a module of the project now answers, and its serial number if it had none.
    pub(super) fn bind(self, id: Id) {
        let Some(Connected { settings, serial, .. }) = self.real() else { return };
        self.document.keeper.change(|project| {
            project.change(id, |entry| {
                (entry.bus, entry.serial) = (Some(settings), entry.serial.take().or(serial))
            });
        });
    }

    /// The open program has just been read from the module or written to it. If neither had a partner, they pair up.
    pub(super) fn adopt(self) {
        let is_free = self.document.entry.get_untracked().is_none_or(|entry| entry.bus.is_none());
        if self.real().is_some() && self.owner().is_none() && is_free {
            self.document.change(|_| ());
            self.document.module.get_untracked().into_iter().for_each(|id| self.bind(id));
        } else {
            self.owner().into_iter().for_each(|id| self.bind(id));
        }
    }

    /// The project expects another serial number at this address.
    pub(super) fn is_swapped(self) -> bool {
        let expected = self.owner().and_then(|id| self.document.keeper.entry(id)?.serial.clone());
        expected.is_some() && self.real().is_some_and(|connected| connected.serial != expected)
    }

    /// Asks first, if the open module has an address and the connected one is another.
    pub async fn is_at_open_module(self) -> bool {
        let (Some(connected), Some(entry)) = (self.real(), self.document.entry.get_untracked()) else {
            return true;
        };
        let is_there =
            |bus| bus == connected.settings || self.owner() == self.document.module.get_untracked();
        let Some(bus) = entry.bus.filter(|&bus| !is_there(bus)) else { return true };
        let question = Message::new("elsewhere-text")
            .with("name", entry.name.as_str())
            .with("wanted", bus.description())
            .with("connected", connected.settings.description());
        let choices =
            vec![Message::new("elsewhere-stay"), Message::new("elsewhere-go").with("unit", bus.unit)];
        match self.dialogs.ask(Message::new("elsewhere-title"), vec![question], choices).await {
            Some(0) => true,
            Some(_) => match self.take_adapter().await {
                Some(master) => self.turn_to(master, bus).await,
                None => false,
            },
            None => false,
        }
    }

    /// Whose program an upload is about to replace, if that is not the open one's own.
    pub(super) fn whose_notice(self) -> Option<Message> {
        let (owner, is_swapped) = (self.owner()?, self.is_swapped());
        let entry = self.document.keeper.entry(owner)?;
        let id = if is_swapped { "module-was-swapped" } else { "module-is-another" };
        (is_swapped || Some(owner) != self.document.module.get_untracked())
            .then(|| Message::new(id).with("name", entry.name.as_str()))
    }

    /// Ends the session, and keeps its port open.
    async fn take_adapter(self) -> Option<Master<Line>> {
        self.real()?;
        let shared = self.shared();
        shared.poll.borrow().request();
        let link = shared.link.lock().await.take();
        self.connected.set(None);
        link.map(|link| link.master)
    }

    async fn turn_to(self, mut master: Master<Line>, settings: Settings) -> bool {
        let begun = match master.switch_to(settings).await {
            Ok(()) => self.begin(master, None, Rc::new(BrowserStore)).await,
            Err(error) => Err(give_up(master, &error).await),
        };
        self.arrive(begun).await
    }

    /// The adapter in use, or else the last one, or else one that the user picks.
    async fn borrow_adapter(self) -> Option<Master<Line>> {
        if let Some(master) = self.take_adapter().await {
            return Some(master);
        }
        self.disconnect().await;
        match self.adapter(self.last.get_value().1, true).await {
            Ok(master) => Some(master),
            Err(why) => {
                self.dialogs.tell(Message::new("not-connected-title"), vec![why]).await;
                None
            }
        }
    }

    /// It ends the connection to one module, and frees the adapter afterwards.
    pub async fn with_round(self, work: impl AsyncFnOnce(&mut Round<Line>)) {
        let Some(master) = self.borrow_adapter().await else { return };
        let mut round = Round::new(master, Rc::new(BrowserStore));
        work(&mut round).await;
        if let Some(master) = round.finish() {
            master.port.close().await;
        }
    }

    pub async fn add_from_scan(self) {
        let Some(search) = scan::choose_range(self.dialogs).await else { return };
        let Some(mut master) = self.borrow_adapter().await else { return };
        match scan::pick(self.document, &mut master, &search).await {
            Some(picked) => _ = self.turn_to(master, picked).await,
            None => master.port.close().await,
        }
    }
}
