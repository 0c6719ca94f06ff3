//! One run of the main program's slots.

use super::{slot, tree::Step};
use crate::Span;

/// A statement at the top of the file, or something that the compiler puts before those.
pub struct Part {
    pub purpose: Purpose,
    pub pin: Option<(i64, Span)>,
    pub span: Span,
    /// Set if the statement is one slot as it stands. Its steps then serve only the warnings.
    pub single_slot: Option<slot::Slot>,
    pub steps: Vec<Step>,
    /// The steps were read off the slot's words, so their spans are not in the source.
    pub is_decoded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// With its place among the items.
    Statement(usize),
    InitialValue,
    Prologue,
    /// It puts a parameter's word back into its range, and is left out if there is no room.
    WriteBack,
}

impl Part {
    pub fn own(purpose: Purpose, steps: Vec<Step>, span: Span) -> Self {
        Self { purpose, pin: None, span, single_slot: None, steps, is_decoded: false }
    }

    pub fn item(&self) -> Option<usize> {
        if let Purpose::Statement(item) = self.purpose { Some(item) } else { None }
    }

    /// The compiler has written it, and has seen to all that a warning or a copy would be for.
    pub fn is_prologue(&self) -> bool {
        matches!(self.purpose, Purpose::Prologue | Purpose::WriteBack)
    }
}
