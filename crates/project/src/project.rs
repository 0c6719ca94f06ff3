use std::{collections::BTreeMap, sync::Arc};

use scenarist_link::{Device, Found, Settings};

use crate::{Id, ModuleEntry};

/// A building. Cloning it copies no module.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    pub name: String,
    pub notes: String,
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
        let by_serial = serial.and_then(|serial| self.find(|entry| entry.serial.as_deref() == Some(serial)));
        by_serial.or_else(|| self.find(|entry| entry.is_at(bus)))
    }

    /// Adds what a scan found, and notes the new address of a known module. Says how many were new.
    pub fn add_found(&mut self, found: &[Found], mut new_id: impl FnMut() -> Id) -> usize {
        let before = self.modules.len();
        for Found { settings, what } in found {
            let Device::Module { model, serial, .. } = what else { continue };
            match self.owner(*settings, serial.as_deref()) {
                Some(id) => self.change(id, |entry| entry.bus = Some(*settings)),
                None => {
                    let name = format!("{} {}", model.map_or("RazumDom", |model| &model.name), settings.unit);
                    let source = model.map(|model| format!("model {}\n", model.id)).unwrap_or_default();
                    self.add(
                        new_id(),
                        ModuleEntry {
                            bus: Some(*settings),
                            serial: serial.clone(),
                            ..ModuleEntry::new(name, source)
                        },
                    );
                }
            }
        }
        self.modules.len() - before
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
