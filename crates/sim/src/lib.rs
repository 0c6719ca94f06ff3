//! A RazumDom module in software: the interpreter, its Modbus slave and the test runner.
//!
//! It runs slot words, never source, and reads no clock: time is an argument.

mod bench;
mod calendar;
mod fault;
mod interpreter;
mod machine;
mod runner;
mod slave;

pub use bench::{Bench, BenchState};
pub use calendar::Calendar;
pub use fault::{Fault, FaultKind};
pub use machine::{FULL_SCALE, Machine, Refusal};
pub use runner::{Failure, Outcome, TestRun, run_test};
pub use slave::Slave;
