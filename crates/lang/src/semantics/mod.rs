//! What a syntax tree means: its model, its names, and each statement as steps or as the words of one slot.
//!
//! Every error about a statement is found here, before any slot is placed.

pub mod arithmetic;
pub mod blocks;
pub mod checks;
mod curves;
pub mod declare;
pub mod decode;
pub mod device;
pub mod encode;
pub mod meaning;
pub mod model;
pub mod part;
pub mod places;
mod prologue;
pub mod remote;
pub mod resolve;
pub mod scope;
pub mod script;
mod simplify;
pub mod single_slot;
pub mod slot;
pub mod subroutines;
pub mod sun;
pub mod terminal;
pub mod things;
pub mod tree;
pub mod typed;
mod unanswered;
