use std::{collections::BTreeMap, sync::Arc};

use scenarist_link::{Found, Settings};

use crate::{Answering, Dispute, Id, ModuleEntry};

/// A building. Cloning it copies no module.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    pub name: String,
    pub notes: String,
    /// The `test` blocks and `never` lines of the whole building, as source text.
    pub tests: String,
    pub modules: BTreeMap<Id, Arc<ModuleEntry>>,
}

impl Project {
    /// Adds a module, under a name that no other has.
    pub fn add(&mut self, id: Id, mut entry: ModuleEntry) {
        let numbered = (2..).map(|number| format!("{} ({number})", entry.name));
        let mut names = [entry.name.clone()].into_iter().chain(numbered);
        entry.name = names.find(|name| self.named(name).is_empty()).unwrap_or_default();
        self.modules.insert(id, Arc::new(entry));
    }

    pub fn change(&mut self, id: Id, change: impl FnOnce(&mut ModuleEntry)) {
        self.modules.get_mut(&id).map(Arc::make_mut).map(change);
    }

    /// Renaming can leave several with one name.
    pub fn named(&self, name: &str) -> Vec<Id> {
        self.modules.iter().filter(|(_, entry)| entry.name == name).map(|(&id, _)| id).collect()
    }

    /// For a module that is added by hand: the last one's port settings, and a unit that none has.
    pub fn free_address(&self) -> Settings {
        let taken: Vec<Settings> =
            self.modules.values().filter_map(|entry| entry.bus).filter(|bus| bus.via.is_none()).collect();
        let unit = Settings::UNITS.into_iter().find(|&unit| taken.iter().all(|bus| bus.unit != unit));
        Settings { unit: unit.unwrap_or(1), ..taken.last().copied().unwrap_or_default() }
    }

    /// The module that a real one is: by its serial number, or else the one that is expected at its address.
    pub fn owner(&self, bus: Settings, serial: Option<&str>) -> Option<Id> {
        let has_serial = |entry: &ModuleEntry| serial.is_some() && entry.serial.as_deref() == serial;
        self.find(|entry| has_serial(entry) && entry.is_at(bus))
            .or_else(|| self.find(has_serial))
            .or_else(|| self.find(|entry| entry.is_at(bus)))
    }

    /// Adds the modules that a scan found and the project lacks. Gives those that it has at another address.
    pub fn add_new<'a>(&mut self, found: &'a [Found], mut new_id: impl FnMut() -> Id) -> Vec<&'a Found> {
        let mut disputed = Vec::new();
        for one in found {
            let Some(module) = Answering::of_found(one) else { continue };
            // If the entry's own module has answered too, the two share a serial number.
            let is_second = |dispute: &Dispute| {
                let own = &self.modules[&dispute.by_serial];
                found
                    .iter()
                    .filter_map(Answering::of_found)
                    .any(|it| it.serial == module.serial && own.is_at(it.bus))
            };
            match (self.dispute(&module), self.owner(module.bus, module.serial.as_deref())) {
                (Some(dispute), _) if is_second(&dispute) && dispute.by_address.is_none() => {
                    self.add(new_id(), ModuleEntry::of_found(one))
                }
                (Some(_), _) => disputed.push(one),
                (None, Some(id)) => self.change(id, |entry| entry.bus = Some(module.bus)),
                (None, None) => self.add(new_id(), ModuleEntry::of_found(one)),
            }
        }
        disputed
    }

    pub fn with_topic(&self, topic: &str) -> Option<Id> {
        self.find(|entry| entry.topic.as_deref() == Some(topic))
    }

    /// Makes an MQTT topic that of one module, or of none.
    pub fn give_topic(&mut self, owner: Option<Id>, topic: &str) {
        while let Some(id) = self.with_topic(topic) {
            self.change(id, |entry| entry.topic = None);
        }
        owner.into_iter().for_each(|id| self.change(id, |entry| entry.topic = Some(topic.to_owned())));
    }

    fn find(&self, is_it: impl Fn(&ModuleEntry) -> bool) -> Option<Id> {
        self.modules.iter().find(|(_, entry)| is_it(entry)).map(|(&id, _)| id)
    }
}
