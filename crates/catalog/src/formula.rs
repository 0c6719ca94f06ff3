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
    /// Worked out in the module at that unit.
    At(u8, Box<Formula>),
}

impl Formula {
    /// For a formula whose registers are all of one module.
    pub fn value(&self, read: &impl Fn(Register) -> i16) -> i16 {
        self.value_at(None, &|_, register| read(register))
    }

    /// `read` is told each register's unit: that of the nearest `At` round it, or else `unit`.
    pub fn value_at(&self, unit: Option<u8>, read: &impl Fn(Option<u8>, Register) -> i16) -> i16 {
        let value = |operand: &Self| operand.value_at(unit, read);
        match self {
            Self::Constant(constant) => *constant,
            Self::Register(register) => read(unit, *register),
            Self::Element(space, index) => read(unit, space.at(value(index) as u16)),
            Self::Compute(operation, sides) => {
                operation.exact(value(&sides[0]), value(&sides[1])).unwrap_or_default() as i16
            }
            Self::Choose(parts) => value(&parts[if value(&parts[0]) != 0 { 1 } else { 2 }]),
            Self::Compare(comparison, sides) => comparison.holds(value(&sides[0]), value(&sides[1])).into(),
            Self::At(unit, formula) => formula.value_at(Some(*unit), read),
        }
    }

    /// The formulas that it is made of.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Constant(_) | Self::Register(_) => &[],
            Self::Element(_, operand) | Self::At(_, operand) => std::slice::from_ref(operand),
            Self::Compute(_, sides) | Self::Compare(_, sides) => &sides[..],
            Self::Choose(parts) => &parts[..],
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
