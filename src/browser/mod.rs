//! Everything that touches a browser API.

pub mod files;
pub mod glue;
pub mod monaco;
pub mod mqtt;
pub mod plot;
pub mod serial;
pub mod storage;
pub mod time;
mod timer;
pub mod tunnel;
