//! Released names of what has since been renamed.

pub use crate::script::TestCommand as Command;
