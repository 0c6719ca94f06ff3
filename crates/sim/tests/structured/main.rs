//! Structured programs, compiled and then run in the simulator.

mod differential;
mod economy;
mod evaluator;
mod random;
mod source;
mod statements;
