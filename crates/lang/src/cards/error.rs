use scenarist_catalog::ValueError;
use scenarist_text::Explain;
use serde::Serialize;

use crate::{Problem, RenameError};

/// Why a change was not made. The text is then as it was.
#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum CardError {
    CardIsGone,
    CardIsUnfinished,
    CardValueIsWrong { cause: ValueError },
    CardNeedsTime,
    CardNeedsTimeOfDay,
    CardNeedsRange,
    CardNeedsPlace,
    CardNameIsWrong { name: String },
    CardNameIsTaken { name: String },
    CardNotRenamed { cause: RenameError },
    CardNameIsUsed { name: String, line: usize },
    CardWouldBreak { line: usize, cause: Problem },
    CardWouldBeCode { line: usize },
    CardWouldMoveSlots,
    CardTerminalIsTaken { number: usize },
}

impl Explain for CardError {}

impl From<ValueError> for CardError {
    fn from(cause: ValueError) -> Self {
        Self::CardValueIsWrong { cause }
    }
}
