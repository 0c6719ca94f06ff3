//! The Modbus master, and what Scenarist does with it: identify, download and upload.
//!
//! Bytes and time come through [`Port`], so the same code runs on Web Serial, on a native port and
//! in virtual time.

mod download;
mod error;
mod frame;
mod identify;
mod master;
mod notice;
mod port;
mod progress;
mod upload;

pub use download::{Snapshot, download};
pub use error::LinkError;
pub use identify::{Identity, Module, identify};
pub use master::Master;
pub use notice::Notice;
pub use port::{BAUD_RATES, Format, Parity, Port, Settings};
pub use progress::{Cancel, Progress, Stage};
pub use upload::{Aftermath, Plan, UploadError, upload};
