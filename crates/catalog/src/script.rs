//! A `test` block as the language hands it to the simulator.

use std::fmt;

use crate::{Comparison, Model, Register};

#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub name: String,
    /// Counted from 1, like the lines of the commands.
    pub line: usize,
    pub peers: Vec<Peer>,
    pub commands: Vec<(usize, Command)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Set(Place, i16),
    Step(u64),
    Wait { milliseconds: u64 },
    Clock(jiff::civil::DateTime),
    Expect(Probe, Comparison, Probe),
}

/// One side of an expectation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Probe {
    Constant(i16),
    Register(Place),
    NextSlot,
}

/// Another module on the simulated bus, as it leaves the factory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peer {
    pub unit: u8,
    pub model: &'static Model,
}

/// A register of the program's own module, or of the peer at `unit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub register: Register,
    pub unit: Option<u8>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.register)?;
        self.unit.map_or(Ok(()), |unit| write!(f, "@{unit}"))
    }
}
