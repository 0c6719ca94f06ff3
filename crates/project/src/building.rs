//! A project with every module compiled, each knowing the others' names.

use std::sync::Arc;

use scenarist_catalog::{Contents, Role, script::Member};
use scenarist_lang::{Analysis, Compiled, analyse_draft};
use scenarist_link::Settings;

use crate::{Id, ModuleEntry, Project};

#[derive(Clone, Default, PartialEq)]
pub struct Building {
    /// In the project's order.
    pub modules: Vec<BuiltModule>,
}

#[derive(Clone, PartialEq)]
pub struct BuiltModule {
    pub id: Id,
    /// Where it is on the simulated bus: at its own unit, unless it has none or an earlier module has the same.
    pub unit: u8,
    pub entry: Arc<ModuleEntry>,
    /// A draft.
    pub analysis: Arc<Analysis>,
}

impl Project {
    pub fn build(&self) -> Building {
        self.rebuild(&Building::default())
    }

    /// Compiles only what has changed since `earlier`.
    pub fn rebuild(&self, earlier: &Building) -> Building {
        let built = |((&id, entry), unit): ((&Id, &Arc<ModuleEntry>), u8)| {
            let same = earlier.get(id).filter(|it| it.entry.source == entry.source);
            let analysis = same.map_or_else(|| analyse_draft(&entry.source).into(), |it| it.analysis.clone());
            BuiltModule { id, unit, entry: entry.clone(), analysis }
        };
        Building { modules: self.modules.iter().zip(self.simulated_units()).map(built).collect() }
    }

    fn simulated_units(&self) -> Vec<u8> {
        let own: Vec<_> = self.modules.values().map(|entry| entry.bus.map(|bus| bus.unit)).collect();
        let mut free = Settings::UNITS.filter(|&unit| !own.contains(&Some(unit)));
        let unit = |(index, unit): (usize, &Option<u8>)| {
            unit.filter(|_| !own[..index].contains(unit)).or_else(|| free.next()).unwrap_or_default()
        };
        own.iter().enumerate().map(unit).collect()
    }
}

impl Building {
    pub fn get(&self, id: Id) -> Option<&BuiltModule> {
        self.modules.iter().find(|module| module.id == id)
    }

    pub fn has_errors(&self) -> bool {
        self.modules.iter().any(|module| module.compiled().program.is_none())
    }

    /// What the simulator runs. `None` if a module has errors.
    pub fn members(&self) -> Option<Vec<Member>> {
        self.modules.iter().map(BuiltModule::member).collect()
    }
}

impl BuiltModule {
    pub fn name(&self) -> &str {
        &self.entry.name
    }

    pub fn compiled(&self) -> &Compiled {
        &self.analysis.compiled
    }

    /// Its program switches master mode on.
    pub fn is_master(&self) -> bool {
        let switch = self.analysis.model().registers.first(Role::BusMaster);
        switch.and_then(|switch| self.compiled().settings.get(&switch)).is_some_and(|&mode| mode != 0)
    }

    /// What the module should hold. `None` if its source has errors.
    pub fn target(&self) -> Option<Contents> {
        Some(self.entry.with_kept_settings(self.compiled().contents()?))
    }

    /// `None` if its source has errors.
    pub fn member(&self) -> Option<Member> {
        let compiled = self.compiled();
        Some(Member {
            name: self.entry.name.clone(),
            unit: self.unit,
            program: compiled.program.clone()?,
            settings: compiled.settings.clone(),
            things: compiled.things.clone(),
            invariants: compiled.invariants.clone(),
        })
    }
}
