//! Making a project ready for another system to rely on its addresses.

use crate::{Id, ModuleEntry, Project};

impl Project {
    /// A lone program, for whatever takes a project.
    pub fn of_one(entry: ModuleEntry) -> Self {
        let mut project = Self { name: entry.name.clone(), ..Self::default() };
        project.add(Id(1), entry);
        project
    }

    /// Writes the address of each parameter into its line, and gives the modules that this has changed.
    pub fn pin_parameters(&mut self) -> Vec<Id> {
        let mut changed = Vec::new();
        for module in self.build().modules {
            if let Some(pinned) = module.pinned_source() {
                self.change(module.id, |entry| entry.source = pinned);
                changed.push(module.id);
            }
        }
        changed
    }
}
