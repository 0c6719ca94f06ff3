//! A `test` block as the language hands it to the simulator.

use std::{collections::BTreeMap, fmt};

pub use crate::compat::Command;
use crate::{Comparison, Formula, Model, Program, Register, Thing, Unit};

#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub name: String,
    /// Counted from 1, like the lines of the commands.
    pub line: usize,
    /// The module has them saved when the test starts.
    pub settings: BTreeMap<Register, i16>,
    pub peers: Vec<Peer>,
    /// By unit, for the peers that run one.
    pub peer_programs: Vec<(u8, Program)>,
    pub things: Vec<Thing>,
    /// Each counts from the `Never` command that names it.
    pub invariants: Vec<Invariant>,
    pub checks: Vec<Check>,
    pub commands: Vec<(usize, TestCommand)>,
}

/// An expectation that is more than a comparison of two words.
#[derive(Clone, Debug, PartialEq)]
pub struct Check {
    /// As the source has it.
    pub text: String,
    pub holds: Formula,
    /// What a failure shows: each name in it, with its value and its unit.
    pub shown: Vec<(String, Formula, Option<Unit>)>,
}

/// Something that must not be so after any slot.
#[derive(Clone, Debug, PartialEq)]
pub struct Invariant {
    pub line: usize,
    pub never: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TestCommand {
    Set(Place, i16),
    Step(u64),
    Wait {
        milliseconds: u64,
    },
    Clock(jiff::civil::DateTime),
    Expect(Probe, Comparison, Probe),
    /// One of the test's `checks`.
    Check(usize),
    Never(usize),
    /// An input that `Set` holds follows its terminal again.
    Release(Register),
    Outage {
        has_battery: bool,
    },
    /// `Release`, in any module.
    ReleaseAt(Place),
    /// A module joins the bus or leaves it. It goes on running either way.
    Plug {
        unit: u8,
        is_plugged: bool,
    },
    /// One module's power. It comes back as after an outage with a battery.
    Power {
        unit: u8,
        is_on: bool,
    },
}

/// One side of an expectation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Probe {
    Constant(i16),
    Register(Place),
    NextSlot,
}

/// Another module on the simulated bus, with the factory's settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peer {
    pub unit: u8,
    pub model: &'static Model,
}

/// One module of a building, as the simulator runs it.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
    pub unit: u8,
    pub program: Program,
    pub settings: BTreeMap<Register, i16>,
    pub things: Vec<Thing>,
    /// The `never` lines of its own source.
    pub invariants: Vec<Invariant>,
}

/// A register of the program's own module, or of the peer or member at `unit`.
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

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Constant(constant) => constant.fmt(f),
            Self::Register(place) => place.fmt(f),
            Self::NextSlot => f.write_str("PC"),
        }
    }
}
