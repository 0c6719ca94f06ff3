//! A building's modules: how they are kept, brought in from other tools, and held against the bus.

mod autosave;
mod broker;
mod dump;
mod entry;
mod file;
mod id;
mod list;
mod project;
mod round;
mod table;
mod widget;

pub use autosave::{Autosave, Change, Key, Version, removed_modules};
pub use broker::{BrokerError, Publication, Publications, broker_url};
pub use dump::{Dump, DumpError, read_dump};
pub use entry::{Entry, KeptBackup, Terminal};
pub use file::{MAX_PROJECT_BYTES, ProjectError, read_project, write_project};
pub use id::{Id, Ids};
pub use list::{ListError, is_register_list, read_register_list};
pub use project::Project;
pub use round::{Finding, Round, Standing};
pub use widget::{Kind, Scale, Widget, WidgetError, parse_quantity};
