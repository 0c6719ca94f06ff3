//! A `test` block as the language hands it to the simulator.

use crate::{Comparison, Register};

#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub name: String,
    /// Counted from 1, like the lines of the commands.
    pub line: usize,
    pub commands: Vec<(usize, Command)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Set(Register, i16),
    Step(u64),
    Wait { milliseconds: u64 },
    Clock(jiff::civil::DateTime),
    Expect(Probe, Comparison, Probe),
}

/// One side of an expectation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Probe {
    Constant(i16),
    Register(Register),
    NextSlot,
}
