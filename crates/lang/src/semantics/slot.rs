//! One slot before it has a place.

use scenarist_catalog::Words;

use crate::Span;

/// A label of the source has its symbol's id, and so has the start of a subroutine.
pub type Label = usize;

#[derive(Clone, Debug)]
pub struct Slot {
    pub words: Words,
    /// Where its jump leads, once that has a number.
    pub label: Option<Label>,
    /// The statement that it comes from.
    pub span: Span,
    /// The source spells this very instruction.
    pub is_single_slot: bool,
}
