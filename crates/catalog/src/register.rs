use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// A kind of register. The number is its operand type in a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
pub enum Space {
    #[serde(rename = "Co")]
    Coil = 1,
    #[serde(rename = "DI")]
    Discrete = 2,
    #[serde(rename = "HR")]
    Holding = 3,
    #[serde(rename = "IR")]
    Input = 4,
    #[serde(rename = "Tim")]
    Timer = 5,
}

impl Space {
    pub const ALL: [Self; 5] = [Self::Coil, Self::Discrete, Self::Holding, Self::Input, Self::Timer];

    pub fn code(self) -> i16 {
        self as i16
    }

    pub fn from_code(code: i16) -> Option<Self> {
        Self::ALL.into_iter().find(|space| space.code() == code)
    }

    pub fn prefix(self) -> &'static str {
        match self {
            Self::Coil => "Co",
            Self::Discrete => "DI",
            Self::Holding => "HR",
            Self::Input => "IR",
            Self::Timer => "Tim",
        }
    }

    pub fn from_prefix(prefix: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|space| space.prefix().eq_ignore_ascii_case(prefix))
    }

    pub const fn at(self, number: u16) -> Register {
        Register { space: self, number }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Register {
    pub space: Space,
    pub number: u16,
}

impl Register {
    /// The register `count` places further on.
    pub fn plus(self, count: u16) -> Self {
        self.space.at(self.number.wrapping_add(count))
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.space.prefix(), self.number)
    }
}

impl FromStr for Register {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (prefix, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or_default());
        match (Space::from_prefix(prefix), digits.parse()) {
            (Some(space), Ok(number)) => Ok(space.at(number)),
            _ => Err(format!("{text} is not a register")),
        }
    }
}

impl TryFrom<String> for Register {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Register> for String {
    fn from(register: Register) -> Self {
        register.to_string()
    }
}
