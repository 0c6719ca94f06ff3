use scenarist_catalog::Register;
use scenarist_text::{Explain, Message, ids};
use serde::Serialize;

/// A point at which the real firmware would touch stray memory. What it does next cannot be known,
/// so the simulator stops there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub slot: usize,
    pub kind: FaultKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum FaultKind {
    StrayRead { register: Register },
    StrayWrite { register: Register },
    UndefinedOperand { code: i16 },
    NegativeIndex { index: i16 },
    StackOverflow { depth: usize },
    ReturnWithoutCall,
}

impl Explain for FaultKind {}

impl Fault {
    pub fn message(&self) -> Message {
        Message::of(ids::FAULT).with("slot", self.slot).with("cause", self.kind.message())
    }
}
