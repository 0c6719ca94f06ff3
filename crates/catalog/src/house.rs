//! What a program says of its buttons and blinds, for the simulator to act on.

use crate::Register;

/// How a button's presses are told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PressTimes {
    /// A press is long once it has lasted this long.
    pub long_ms: u64,
    /// A second press makes a double one if it comes this soon after the first has ended.
    pub double_ms: u64,
}

/// A blind's two outputs, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlindDrive {
    pub up: usize,
    pub down: usize,
    pub travel: Travel,
}

/// How long a blind takes from end to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Travel {
    Milliseconds(u64),
    Parameter {
        register: Register,
        step_ms: u32,
        range: [i16; 2],
    },
    /// The program works it out.
    Unknown,
}

impl Travel {
    pub fn register(self) -> Option<Register> {
        if let Self::Parameter { register, .. } = self { Some(register) } else { None }
    }

    /// `word` is what its register holds, if it has one.
    pub fn milliseconds(self, word: Option<i16>) -> Option<u64> {
        match self {
            Self::Milliseconds(milliseconds) => Some(milliseconds),
            Self::Parameter { step_ms, range: [low, high], .. } => {
                Some(u64::try_from(word?.max(low).min(high)).ok()? * u64::from(step_ms))
            }
            Self::Unknown => None,
        }
    }
}
