//! What is printed when a building is handed over.

mod installer;
mod owner;
mod power_cut;

pub use installer::{SettingLine, WiringLine};
pub use owner::{Adjustable, OwnerSection, OwnerSheet};
