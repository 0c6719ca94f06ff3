//! Why a slot cannot be changed.

use scenarist_text::{Explain, Message};
use serde::Serialize;

use crate::Problem;

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum SlotError {
    NoStatementThere,
    SlotIsData { slot: usize },
    WouldNotBuild { cause: Problem },
}

impl Explain for SlotError {}

impl SlotError {
    /// With the hint of its cause.
    pub fn reason(&self) -> Message {
        if let Self::WouldNotBuild { cause } = self { cause.message() } else { self.message() }
    }
}
