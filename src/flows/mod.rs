//! A user's task from its start to its end, with its dialogs.

pub mod add_module;
pub mod backups;
pub mod batch;
pub mod bridge;
pub mod calibration;
pub mod check_firmware;
pub mod commissioning;
pub mod compare;
pub mod connect;
pub mod convert;
pub mod dashboard;
pub mod debugging;
pub mod export;
pub mod heap;
pub mod history;
pub mod import;
pub mod install;
pub mod model_form;
pub mod port_fields;
pub mod progress;
pub mod project_list;
pub mod read;
pub mod rooms;
pub mod share_link;
pub mod transfer;
pub mod upload;
