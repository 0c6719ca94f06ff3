use crate::{Register, Space};

/// A type word and a number word, as slots store them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Operand {
    pub code: i16,
    pub number: i16,
}

impl Operand {
    pub const CONSTANT: i16 = 0;
    /// As the target of an action, the number is a slot to jump to.
    pub const GOTO: i16 = 6;
    /// As the target of an action, the number is a slot to call.
    pub const CALL: i16 = 7;
    /// As the target of a long key press, the number is an HR whose bits are cleared.
    pub const CLEAR_BITS: i16 = 13;
    /// As the target of a long key press, the number is an HR whose bits are set.
    pub const SET_BITS: i16 = 23;

    pub fn constant(number: i16) -> Self {
        Self { code: Self::CONSTANT, number }
    }

    pub fn register(self) -> Option<Register> {
        Space::from_code(self.code).map(|space| space.at(self.number as u16))
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self { code: register.space.code(), number: register.number as i16 }
    }
}

/// How a condition relates its operands. The number is its code in a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal = 0,
    NotEqual = 1,
    Greater = 2,
    Less = 3,
    GreaterOrEqual = 4,
    LessOrEqual = 5,
    /// The first operand is 0; the second is unused.
    Not = 6,
    Both = 7,
    Either = 8,
}

impl Comparison {
    pub const ALL: [Self; 9] = [
        Self::Equal,
        Self::NotEqual,
        Self::Greater,
        Self::Less,
        Self::GreaterOrEqual,
        Self::LessOrEqual,
        Self::Not,
        Self::Both,
        Self::Either,
    ];

    pub fn code(self) -> i16 {
        self as i16
    }

    pub fn from_code(code: i16) -> Option<Self> {
        Self::ALL.into_iter().find(|comparison| comparison.code() == code)
    }

    pub fn symbol(self) -> &'static str {
        ["==", "!=", ">", "<", ">=", "<=", "!", "&&", "||"][self as usize]
    }

    pub fn from_symbol(symbol: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|comparison| comparison.symbol() == symbol)
    }

    pub fn holds(self, a: i16, b: i16) -> bool {
        match self {
            Self::Equal => a == b,
            Self::NotEqual => a != b,
            Self::Greater => a > b,
            Self::Less => a < b,
            Self::GreaterOrEqual => a >= b,
            Self::LessOrEqual => a <= b,
            Self::Not => a == 0,
            Self::Both => a != 0 && b != 0,
            Self::Either => a != 0 || b != 0,
        }
    }
}
