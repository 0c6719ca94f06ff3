//! The project's own tests, compiled against its modules.

use scenarist_lang::{BuildingTests, TestedModule};

use crate::{Building, BuiltModule, Project};

impl Project {
    /// They can be run if the building has [`members`](Building::members).
    pub fn tests_of(&self, building: &Building) -> BuildingTests {
        BuildingTests::compile(&self.tests, &building.tested_modules())
    }
}

impl Building {
    pub fn tested_modules(&self) -> Vec<TestedModule<'_>> {
        self.modules.iter().map(BuiltModule::tested).collect()
    }
}

impl BuiltModule {
    /// Its tests and `never` lines would mean nothing without the other modules.
    pub fn is_tested_in_building(&self) -> bool {
        self.analysis.names_modules()
    }

    fn tested(&self) -> TestedModule<'_> {
        TestedModule { name: self.name(), unit: self.unit, analysis: &self.analysis }
    }
}
