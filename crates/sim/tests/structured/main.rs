//! Structured programs, compiled and then run in the simulator.

mod differential;
mod economy;
mod evaluator;
mod power_on;
mod races;
mod random;
mod run;
mod source;
mod statements;
