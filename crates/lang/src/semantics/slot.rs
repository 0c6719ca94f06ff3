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
    /// The statement is only the slot's action, and the condition is that of a statement round it.
    pub is_only_action: bool,
}

impl Slot {
    pub fn single(words: Words, label: Option<Label>, span: Span) -> Self {
        Self { words, label, span, is_single_slot: true, is_only_action: false }
    }
}
