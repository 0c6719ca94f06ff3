use std::{collections::BTreeMap, fmt};

use serde::Deserialize;

use crate::{Behaviour, Instruction, RegisterMap};

/// One module with one firmware or instruction set.
pub struct Model {
    /// `name@revision` for an observed firmware, `name@set` for "as its manual says".
    pub id: String,
    /// As printed on the module.
    pub name: String,
    /// The bare name means this model.
    pub default: bool,
    pub set: String,
    pub basis: Basis,
    pub slots: usize,
    /// How many words of a slot are stored.
    pub slot_words: usize,
    /// What IR9003 may read. Empty where no source says.
    pub type_ids: Vec<i16>,
    pub behaviour: Behaviour,
    pub instructions: BTreeMap<i16, Instruction>,
    pub registers: RegisterMap,
}

/// What a model's behaviour rests on. None of it has been checked on hardware.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
pub enum Basis {
    /// This revision of the firmware was run in a CPU emulator.
    Observed { revision: [i16; 2] },
    /// The manual, and where that is silent the observed firmware with this id.
    Manual { nearest: String },
}

impl Model {
    /// The name with its revision or set, such as `DRM88R 4.1`.
    pub fn title(&self) -> String {
        format!("{} {}", self.name, self.id.split_once('@').unwrap_or_default().1)
    }

    pub fn revision(&self) -> Option<[i16; 2]> {
        match self.basis {
            Basis::Observed { revision } => Some(revision),
            Basis::Manual { .. } => None,
        }
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.id)
    }
}
