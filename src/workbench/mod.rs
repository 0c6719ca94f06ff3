//! The simulator as a workbench: its state, its controls, and the Debug pane.

mod controls;
mod inspector;
mod questions;
mod simulator;
mod stops;
mod things;

pub use controls::{Banners, Controls, WhyButton};
pub use inspector::Debug;
pub use questions::{ask_register, ask_text};
pub use simulator::Simulator;
pub use simulator::setup_of;
pub use stops::Breakpoint;
pub use things::{AddThing, Things};
