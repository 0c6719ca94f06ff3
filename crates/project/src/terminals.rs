//! A module's terminals, with their names and notes.

use scenarist_catalog::{Register, Wire};
use scenarist_lang::{Analysis, analyse_draft};

use crate::{BuiltModule, ModuleEntry};

#[derive(Clone, Debug, PartialEq)]
pub struct Terminal {
    pub register: Register,
    /// What the program calls it.
    pub name: Option<String>,
    pub wired_to: String,
}

impl BuiltModule {
    /// The model's outputs and inputs, and any other that still has a note.
    pub fn terminals(&self) -> Vec<Terminal> {
        self.entry.terminals_in(&self.analysis)
    }
}

impl ModuleEntry {
    /// For a module that is in no project.
    pub fn terminals(&self) -> Vec<Terminal> {
        self.terminals_in(&analyse_draft(&self.source))
    }

    /// `analysis` is that of its source.
    pub fn terminals_in(&self, analysis: &Analysis) -> Vec<Terminal> {
        let (compiled, model, house) = (&analysis.compiled, analysis.model(), analysis.house());
        let named = |wires: &[Wire], index| {
            let is_there = |register| wires.iter().any(|wire| wire.index_of(model, register) == Some(index));
            let by_register = compiled.names.iter().find(|(_, register)| is_there(*register));
            // A meter's name stands for its total, and not for a register of the terminal.
            let declared = house.terminal(wires == [Wire::Output], index);
            declared.map(|it| &it.name).or(by_register.map(|(name, _)| name)).cloned()
        };
        let rows = [&[Wire::Output][..], &[Wire::Contact, Wire::Analogue]].into_iter().flat_map(|wires| {
            let registers = wires[0].registers(model).into_iter().enumerate();
            registers.map(move |(index, register)| (register, named(wires, index)))
        });
        let mut rows: Vec<_> = rows.collect();
        let others = self.wiring.keys().filter(|&it| rows.iter().all(|(register, _)| register != it));
        rows.extend(others.map(|&register| (register, None)).collect::<Vec<_>>());
        let terminal = |(register, name)| Terminal {
            register,
            name,
            wired_to: self.wiring.get(&register).cloned().unwrap_or_default(),
        };
        rows.into_iter().map(terminal).collect()
    }
}
