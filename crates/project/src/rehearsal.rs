//! A project as it stands on a virtual bus, where an upload can be rehearsed.

use scenarist_link::Settings;

use crate::{Building, Project};

impl Project {
    /// The same modules on one line, and with no serial numbers. One that is reached over the network takes that line's
    /// speed, and one with no address still has none.
    pub fn on_virtual_bus(&self, building: &Building) -> Self {
        let mut places = self.modules.values().filter_map(|entry| entry.bus);
        let line = places.find(|place| place.via.is_none()).unwrap_or_default();
        let mut project = self.clone();
        for module in &building.modules {
            project.change(module.id, |entry| {
                let on_line = |own: Settings| own.via.map_or(own, |_| Settings { unit: module.unit, ..line });
                (entry.bus, entry.serial) = (entry.bus.map(on_line), None);
            });
        }
        project
    }
}
