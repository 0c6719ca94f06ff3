//! What a syntax tree means: its model, its names, and each statement as steps or as the words of one slot.
//!
//! Every error about a statement is found here, before any slot is placed.

pub mod arithmetic;
pub mod checks;
pub mod declare;
pub mod decode;
pub mod device;
pub mod encode;
pub mod meaning;
pub mod model;
pub mod places;
pub mod resolve;
pub mod scope;
pub mod script;
pub mod single_slot;
pub mod slot;
pub mod subroutines;
pub mod things;
pub mod tree;
