//! Which of the open project's modules the connected one is. The rules are in the `project` crate.

use std::net::Ipv4Addr;

use leptos::prelude::*;
use scenarist_catalog::Model;
use scenarist_link::Settings;
use scenarist_project::{Answering, Id, Project};

use super::connection::Connection;
use crate::state::document::Document;

#[derive(Clone, Copy)]
pub struct ModuleMatch {
    pub document: Document,
    pub connection: Connection,
}

impl ModuleMatch {
    /// A virtual module is nobody's.
    pub fn answering(self) -> Option<Answering> {
        let connected =
            self.connection.connected.get_untracked().filter(|connected| !connected.is_virtual)?;
        Some(Answering { bus: connected.settings, serial: connected.serial })
    }

    fn project(self) -> Project {
        self.document.store.project.get_untracked()
    }

    fn open(self) -> Option<Id> {
        self.document.module.get_untracked()
    }

    pub fn owner(self) -> Option<Id> {
        self.project().entry_of(&self.answering()?).map(|(id, _)| id)
    }

    /// Not if the entry expects another serial number.
    pub fn certain_owner(self) -> Option<Id> {
        self.project().certain_entry_of(&self.answering()?)
    }

    pub fn is_open_unplaced(self) -> bool {
        self.project().is_unplaced(self.open())
    }

    pub fn expected_at(self, bus: Settings) -> Option<&'static Model> {
        self.project().expected_at(bus, self.open(), &self.document.model.read_untracked())
    }

    /// The open module's address, if the connected module is another.
    pub fn address_elsewhere(self) -> Option<Settings> {
        self.project().address_elsewhere(self.open(), &self.answering()?)
    }

    /// Notes where the `owner` answers now. It has to be looked up before the work that may move it.
    pub fn bind(self, owner: Option<Id>) {
        if let (Some(id), Some(module)) = (owner, self.answering()) {
            self.document.store.change(|project| project.bind(id, &module));
        }
    }

    /// The same for the address alone, where the module may not be the `owner`'s own.
    pub fn follow(self, owner: Option<Id>) {
        let moved = owner.zip(self.answering()).filter(|(id, module)| {
            self.document.store.entry(*id).is_some_and(|entry| !entry.is_at(module.bus))
        });
        if let Some((id, module)) = moved {
            self.document.store.change(|project| project.change(id, |entry| entry.bus = Some(module.bus)));
        }
    }

    /// The open program has just been read from the module or written to it. If neither had a partner, they pair up.
    pub fn pair_with_open(self) {
        let is_stranger = |it: Answering| self.project().owner(it.bus, it.serial.as_deref()).is_none();
        if self.answering().is_some_and(is_stranger) && self.is_open_unplaced() {
            self.document.change(|_| ());
            self.bind(self.open());
        } else {
            self.bind(self.owner());
        }
    }

    pub fn follow_ip_address(self, old: Ipv4Addr, new: Ipv4Addr) {
        if let Some(module) = self.answering() {
            self.document.store.change(|project| project.follow_ip_address(&module, old, new));
        }
    }
}
