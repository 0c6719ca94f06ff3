use std::collections::BTreeMap;

use crate::{Program, Register};

/// What a module holds, or is to hold: a program, and any of its settings.
#[derive(Clone, Debug, PartialEq)]
pub struct Contents {
    pub program: Program,
    pub settings: BTreeMap<Register, i16>,
}

impl Contents {
    /// A backup of a whole module, as against a program and the settings that it needs.
    pub fn is_whole_module(&self) -> bool {
        let registers = &self.program.model.registers;
        self.settings
            .keys()
            .any(|&register| registers.locate(register).is_some_and(|at| at.role.is_of_port()))
    }

    /// Stored variables go on from the module's values, unless a whole module is being restored.
    pub fn continuing(mut self, present: &Program) -> Self {
        if !self.is_whole_module() {
            self.program = self.program.with_stored_values_of(present);
        }
        self
    }
}

impl From<Program> for Contents {
    fn from(program: Program) -> Self {
        Self { program, settings: BTreeMap::new() }
    }
}
