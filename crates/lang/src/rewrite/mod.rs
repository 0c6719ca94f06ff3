//! Changes to a source that move its slots.

pub mod renumber;
pub mod statements;
pub mod wait;
