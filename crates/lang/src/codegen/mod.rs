//! A file's meaning to the slots of a program: making them, placing them, and timing a pass.

pub mod assemble;
mod costs;
pub mod generate;
pub mod layout;
pub mod pass;
