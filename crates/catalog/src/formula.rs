//! An expression that is worked out beside a program and not in it: an invariant, or a breakpoint's condition.

use crate::{Comparison, Operation, Register, Space};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Constant(i16),
    Register(Register),
    Element(Space, Box<Formula>),
    Compute(Operation, Box<[Formula; 2]>),
    Compare(Comparison, Box<[Formula; 2]>),
    /// The second if the first is not 0, and otherwise the third.
    Choose(Box<[Formula; 3]>),
}

impl Formula {
    pub fn value(&self, read: &impl Fn(Register) -> i16) -> i16 {
        match self {
            Self::Constant(constant) => *constant,
            Self::Register(register) => read(*register),
            Self::Element(space, index) => read(space.at(index.value(read) as u16)),
            Self::Compute(operation, sides) => {
                operation.exact(sides[0].value(read), sides[1].value(read)).unwrap_or_default() as i16
            }
            Self::Choose(parts) => parts[if parts[0].value(read) != 0 { 1 } else { 2 }].value(read),
            Self::Compare(comparison, sides) => {
                comparison.holds(sides[0].value(read), sides[1].value(read)).into()
            }
        }
    }
}

impl Operation {
    /// The result before it wraps, for the operations that mean the same on every model.
    pub fn exact(self, a: i16, b: i16) -> Option<i32> {
        let (a, b) = (i32::from(a), i32::from(b));
        let places = (b & 0xFF).min(16);
        Some(match self {
            Self::Not => !a,
            Self::Abs => a.abs(),
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a.checked_div(b).unwrap_or(0),
            Self::Remainder => a.checked_rem(b).unwrap_or(a),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a << places,
            Self::ShiftRight => a >> places,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Average => (a + b) / 2,
            _ => return None,
        })
    }
}
