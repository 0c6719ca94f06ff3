use std::collections::BTreeMap;

use crate::{Program, Register};

/// What a module holds, or is to hold: a program, and any of its settings.
#[derive(Clone, Debug, PartialEq)]
pub struct Contents {
    pub program: Program,
    pub settings: BTreeMap<Register, i16>,
}

impl From<Program> for Contents {
    fn from(program: Program) -> Self {
        Self { program, settings: BTreeMap::new() }
    }
}
