//! Messages, dialogs and controls. Nothing here knows of modules or projects.

pub mod code;
pub mod dialog;
pub mod fields;
pub mod file_picker;
pub mod fold;
pub mod help_link;
pub mod icons;
pub mod live_field;
pub mod long_list;
pub mod questions;
pub mod splitter;
pub mod static_ref;
pub mod subscriptions;
pub mod tabs;
pub mod theme;
pub mod words;
