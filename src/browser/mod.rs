//! Everything that touches a browser API.

pub mod files;
pub mod monaco;
pub mod serial;
pub mod storage;
pub mod time;
mod timer;
