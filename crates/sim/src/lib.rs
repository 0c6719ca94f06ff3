//! A RazumDom module in software: the interpreter, its Modbus slave and the test runner.
//!
//! It runs slot words, never source, and reads no clock: time is an argument.

mod bench;
mod calendar;
mod fault;
mod interpreter;
mod machine;
mod network;
mod runner;
mod slave;

pub use bench::{Bench, BenchState, ChangedSetting, Terminal};
pub use calendar::Calendar;
pub use fault::{Fault, FaultKind};
pub use machine::{FULL_LEVEL, FULL_SCALE, Machine, Refusal};
pub use network::Network;
pub use runner::{Failure, Outcome, TestRun, run_test};
pub use slave::Slave;
