//! Which of the project's modules the connected one is.

use std::net::Ipv4Addr;

use leptos::prelude::*;
use scenarist_catalog::Model;
use scenarist_link::{Endpoint, Settings};
use scenarist_project::Id;
use scenarist_text::Message;

use super::{Connected, Connection};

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

    /// Ends a connection that no longer reaches its module. If that was to the `old` address, the project notes the new.
    pub async fn leave_for(self, old: Ipv4Addr, new: Ipv4Addr) {
        let via = self
            .real()
            .and_then(|it| it.settings.via)
            .filter(|via| via.host() == old.to_string() && !new.is_unspecified());
        let moved = via.and_then(|via| Endpoint::new(via.carrier, &format!("{new}:{}", via.port)).ok());
        if let Some((id, moved)) = self.owner().zip(moved) {
            self.document.keeper.change(|project| {
                project.change(id, |entry| entry.bus.iter_mut().for_each(|bus| bus.via = Some(moved)))
            });
        }
        self.disconnect().await;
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
        let is_there = |bus: Settings| {
            bus.is_same_place(&connected.settings) || self.owner() == self.document.module.get_untracked()
        };
        let Some(bus) = entry.bus.filter(|&bus| !is_there(bus)) else { return true };
        let question = Message::new("elsewhere-text")
            .with("name", entry.name.as_str())
            .with("wanted", bus.description())
            .with("connected", connected.settings.description());
        let choices =
            vec![Message::new("elsewhere-stay"), Message::new("elsewhere-go").with("unit", bus.unit)];
        match self.dialogs.ask(Message::new("elsewhere-title"), vec![question], choices).await {
            Some(0) => true,
            Some(_) => match self.borrow_line(bus.via.is_none(), bus.via.is_some()).await {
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
}
