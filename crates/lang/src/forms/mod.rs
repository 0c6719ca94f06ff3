//! A source as a table of slots and as forms. Each change made in them is a change to the text.

mod choices;
mod edit;
mod error;
mod form;
mod table;
mod thing;

pub use choices::{Choice, ChoiceGroup};
pub(crate) use choices::{is_writable, register_name, useful_registers};
pub use edit::{Edited, SlotEdit};
pub use error::SlotError;
pub(crate) use form::field_label;
pub use form::{Control, SlotForm};
pub use table::{RowKind, SlotRow};
