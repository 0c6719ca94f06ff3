//! The `.scn` language: text to slot words, and slot words back to text.
//!
//! Spellings come from the catalog. This crate knows the grammar, and no instruction by name.

mod ast;
mod backup;
mod compile;
mod convert;
mod decode;
mod diagnostic;
mod encode;
mod file;
mod highlight;
mod lexer;
mod lint;
mod literal;
mod model;
mod notation;
mod parser;
mod position;
mod scope;
mod script;
mod spelling;

pub use backup::{BackupError, read_backup, write_backup};
pub use compile::{Compiled, compile};
pub use convert::{Converted, Difference, Finding, convert};
pub use decode::{Change, changes, decode, decode_slot, listing};
pub use diagnostic::{Diagnostic, Problem};
pub use file::{FileError, MAX_FILE_BYTES, read_text};
pub use highlight::{Highlight, highlight};
pub use model::with_full_model_id;
pub use position::{Lines, Position, Span};
