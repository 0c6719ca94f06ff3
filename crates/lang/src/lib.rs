//! The `.scn` language: text to slot words, and slot words back to text.
//!
//! Spellings come from the catalog. A statement that is not the spelling of one slot is resolved
//! into steps, and those are generated as slots.

mod assemble;
mod ast;
mod backup;
mod compile;
mod convert;
mod debugging;
mod declare;
mod decode;
mod device;
mod diagnostic;
mod encode;
mod file;
mod fix;
mod format;
mod generate;
mod highlight;
mod ide;
mod layout;
mod lexer;
mod lint;
mod literal;
mod meaning;
mod model;
mod notation;
mod parser;
mod pass;
mod places;
mod position;
mod probe;
mod resolve;
mod scope;
mod script;
mod slots;
mod spelled;
mod spelling;
mod things;
mod tree;

pub use assemble::NoWait;
pub use backup::{BackupError, read_backup, write_backup};
pub use compile::{Analysis, Compiled, analyse, compile};
pub use convert::{Converted, Difference, Finding, convert};
pub use debugging::{Activity, Until};
pub use decode::{Change, changes, decode, decode_slot, listing};
pub use diagnostic::{Diagnostic, Problem};
pub use file::{FileError, MAX_FILE_BYTES, read_text, read_text_within};
pub use fix::{Edit, Fix, apply};
pub use format::format;
pub use highlight::{Highlight, highlight};
pub use ide::{Completion, CompletionKind, Hover, Paragraph, Parameter, RenameError, Signature, Signatures};
pub use model::{model_of, with_full_model_id};
pub use pass::Pass;
pub use position::{Lines, Position, Span};
pub use probe::{Observation, Probe};
pub use slots::{Choice, ChoiceGroup, Control, Edited, RowKind, SlotEdit, SlotError, SlotForm, SlotRow};
