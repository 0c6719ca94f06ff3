//! The command line and the simulator against the stock firmware in a CPU emulator.

mod examples;
mod module;
#[expect(dead_code, reason = "the races' part of it is not needed here")]
#[path = "../../../sim/tests/structured/random.rs"]
mod random;
mod random_programs;
#[expect(dead_code, reason = "the evaluator's part of it is not needed here")]
#[path = "../../../sim/tests/structured/source.rs"]
mod source;
mod uploads;
