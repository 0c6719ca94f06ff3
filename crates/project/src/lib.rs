//! A building's modules: how they are kept, brought in from other tools, and held against the bus.

mod autosave;
mod broker;
mod building;
mod building_tests;
mod comparison;
mod compat;
mod declarations;
mod dispute;
mod dump;
mod entry;
mod file;
mod id;
mod install;
mod list;
mod module_match;
mod moves;
mod parameter;
mod pinning;
mod project;
mod renaming;
mod rooms;
mod round;
mod scale;
mod sheets;
mod table;
mod terminals;
mod widget;
mod widget_names;
mod widget_proposals;

pub use autosave::{Autosave, Change, Field, Key, Version, removed_modules, surplus_versions};
pub use broker::{BrokerError, Publication, Publications, broker_url};
pub use building::{Building, BuiltModule};
pub use comparison::SettingDifferences;
pub use compat::*;
pub use dispute::{Dispute, Verdict};
pub use dump::{Dump, DumpError, read_dump};
pub use entry::{KeptBackup, ModuleEntry};
pub use file::{MAX_PROJECT_BYTES, ProjectError, read_project, write_project};
pub use id::{Id, Ids};
pub use install::{Install, InstallError, Installed, Pause, Question, Shell, install};
pub use list::{
    FORMULA_MARKS, ListError, ListedDevice, is_register_list, read_register_list, read_register_lists,
};
pub use module_match::{Answering, Mismatch, Origin, ReadInto, source_of};
pub use moves::Moves;
pub use parameter::{ParameterRefusal, change_parameter, marks_of_stored_value};
pub use project::Project;
pub use rooms::{Fixtures, FloorPlan, Room, is_same_room};
pub use round::{Finding, ModuleStatus, Round};
pub use scale::Scale;
pub use scenarist_lang::BuildingTests;
pub use sheets::{Adjustable, OwnerSection, OwnerSheet, SettingLine, WiringLine};
pub use terminals::Terminal;
pub use widget::{Kind, Widget, WidgetError, parse_quantity};
pub use widget_proposals::Proposal;
