//! Expressions. They are made through `compute` and `compare`, which fold what is constant.

use scenarist_catalog::{Comparison, Formula, Operand, Operation, Register, Space};

use super::{Delay, Native};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Constant(i16),
    /// In milliseconds, until its place in an expression says what it is counted in.
    Time(u64, Span),
    Register(Register),
    Element(Space, Box<Value>),
    /// An operation with one operand has 0 as its second.
    Compute(Operation, Box<Value>, Box<Value>),
    Compare(Comparison, Box<Value>, Box<Value>),
    /// The second value if the first is not 0, and otherwise the third.
    Choose(Box<[Value; 3]>),
    Recently(Box<Value>, Box<Delay>),
    Held(Box<Value>, Box<Delay>),
    /// The first value, from 0 to 3, picks one of the other four.
    Select(Box<[Value; 5]>),
    Function(Box<Native>),
}

use Value::{Compare, Compute, Constant};

impl Value {
    pub fn compute(operation: Operation, a: Self, b: Self) -> Self {
        use Operation::*;
        if let (&Constant(a), &Constant(b)) = (&a, &b)
            && let Some(exact) = operation.exact(a, b)
        {
            return Constant(exact as i16);
        }
        // Wrapping arithmetic may be regrouped freely, which brings constants together.
        match (operation, a, b) {
            (Add | Multiply | And | Or | Xor, a @ Constant(_), b) => Self::compute(operation, b, a),
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, a, Constant(0))
            | (Multiply | Divide, a, Constant(1))
            | (And, a, Constant(-1)) => a,
            (Multiply | And, _, Constant(0)) => Constant(0),
            (Add | Subtract, Compute(inner @ (Add | Subtract), a, first), second @ Constant(_))
                if matches!(*first, Constant(_)) =>
            {
                let together = if inner == operation { Add } else { Subtract };
                Self::compute(inner, *a, Self::compute(together, *first, second))
            }
            (Multiply | And | Or | Xor, Compute(inner, a, first), second @ Constant(_))
                if inner == operation && matches!(*first, Constant(_)) =>
            {
                Self::compute(operation, *a, Self::compute(operation, *first, second))
            }
            (_, a, b) => Compute(operation, Box::new(a), Box::new(b)),
        }
    }

    pub fn compare(comparison: Comparison, a: Self, b: Self) -> Self {
        use Comparison::*;
        match (comparison, a, b) {
            (_, Constant(a), Constant(b)) => Constant(comparison.holds(a, b).into()),
            (_, a @ Constant(_), b) => Self::compare(mirrored(comparison), b, a),
            (Both | Either, a, Constant(b)) if (b == 0) == (comparison == Either) => a.into_flag(),
            (Both | Either, _, Constant(b)) => Constant((b != 0).into()),
            (Both | Either, a, b) => Compare(comparison, Box::new(a.into_truth()), Box::new(b.into_truth())),
            (_, a @ Compare(..), Constant(b)) => match [0, 1].map(|a| comparison.holds(a, b)) {
                [false, true] => a,
                [true, false] => a.negated(),
                [same, _] => Constant(same.into()),
            },
            (_, a, b) => Compare(comparison, Box::new(a), Box::new(b)),
        }
    }

    pub fn choose(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition {
            Constant(0) => otherwise,
            Constant(_) => then,
            _ => Self::Choose(Box::new([condition.into_truth(), then, otherwise])),
        }
    }

    pub fn with(self, operation: Operation, constant: i16) -> Self {
        Self::compute(operation, self, Constant(constant))
    }

    pub fn is(self, comparison: Comparison, constant: i16) -> Self {
        Self::compare(comparison, self, Constant(constant))
    }

    pub fn and(self, other: Self) -> Self {
        Self::compare(Comparison::Both, self, other)
    }

    pub fn or(self, other: Self) -> Self {
        Self::compare(Comparison::Either, self, other)
    }

    pub fn within(self, [low, high]: [i16; 2]) -> Self {
        self.with(Operation::Min, high).with(Operation::Max, low)
    }

    /// 1 if the value is not 0, and otherwise 0.
    pub fn into_flag(self) -> Self {
        Self::compare(Comparison::NotEqual, self, Constant(0))
    }

    /// The simplest value that is 0 exactly when this one is.
    pub fn into_truth(self) -> Self {
        match self {
            Compare(Comparison::NotEqual, value, zero) if *zero == Constant(0) => *value,
            other => other,
        }
    }

    pub fn negated(self) -> Self {
        use Comparison::*;
        let Compare(comparison, a, b) = self else { return Self::compare(Equal, self, Constant(0)) };
        let opposite = match comparison {
            Both => return Self::compare(Either, a.negated(), b.negated()),
            Either => return Self::compare(Both, a.negated(), b.negated()),
            Equal | Not => NotEqual,
            NotEqual => Equal,
            Greater => LessOrEqual,
            LessOrEqual => Greater,
            Less => GreaterOrEqual,
            GreaterOrEqual => Less,
        };
        Compare(opposite, a, b)
    }

    /// `None` if it needs slots of its own, or an instruction of the firmware.
    pub fn formula(&self) -> Option<Formula> {
        let sides = |a: &Self, b: &Self| Some(Box::new([a.formula()?, b.formula()?]));
        Some(match self {
            Constant(constant) => Formula::Constant(*constant),
            Self::Register(register) => Formula::Register(*register),
            Self::Element(space, index) => Formula::Element(*space, Box::new(index.formula()?)),
            Compute(operation, a, b) => Formula::Compute(*operation, sides(a, b)?),
            Compare(comparison, a, b) => Formula::Compare(*comparison, sides(a, b)?),
            Self::Choose(parts) => {
                Formula::Choose(Box::new([parts[0].formula()?, parts[1].formula()?, parts[2].formula()?]))
            }
            Self::Time(..) | Self::Select(_) | Self::Recently(..) | Self::Held(..) | Self::Function(_) => {
                return None;
            }
        })
    }

    /// The value as a slot can hold it, if it needs no working out.
    pub fn plain(&self) -> Option<Operand> {
        match *self {
            Constant(number) => Some(Operand::constant(number)),
            Self::Register(register) => Some(register.into()),
            _ => None,
        }
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Constant(_) | Self::Time(..) | Self::Register(_) => Vec::new(),
            Self::Element(_, index) => vec![index],
            Compute(_, a, b) | Compare(_, a, b) => vec![a, b],
            Self::Choose(parts) => parts.iter().collect(),
            Self::Select(parts) => parts.iter().collect(),
            Self::Recently(condition, delay) | Self::Held(condition, delay) => {
                vec![condition, &delay.ticks, &delay.rounds]
            }
            Self::Function(native) => native.values().collect(),
        }
    }

    /// The same kind of value, made anew from changed parts.
    pub fn map_parts(self, change: &mut impl FnMut(Self) -> Self) -> Self {
        match self {
            Self::Element(space, index) => Self::Element(space, Box::new(change(*index))),
            Compute(operation, a, b) => Self::compute(operation, change(*a), change(*b)),
            Compare(comparison, a, b) => Self::compare(comparison, change(*a), change(*b)),
            Self::Choose(parts) => {
                let [condition, then, otherwise] = parts.map(change);
                Self::choose(condition, then, otherwise)
            }
            Self::Select(parts) => Self::Select(Box::new(parts.map(change))),
            Self::Recently(condition, delay) => {
                Self::Recently(Box::new(change(*condition)), Box::new(delay.map(change)))
            }
            Self::Held(condition, delay) => {
                Self::Held(Box::new(change(*condition)), Box::new(delay.map(change)))
            }
            Self::Function(mut native) => {
                native.inputs =
                    native.inputs.into_iter().map(|(field, input)| (field, change(input))).collect();
                Self::Function(native)
            }
            Constant(_) | Self::Time(..) | Self::Register(_) => self,
        }
    }

    /// Whether this holds of the value or of anything in it.
    pub fn has(&self, holds: &impl Fn(&Self) -> bool) -> bool {
        holds(self) || self.parts().into_iter().any(|part| part.has(holds))
    }

    pub fn reads(&self) -> Vec<Register> {
        let own = match self {
            Self::Register(register) => vec![*register],
            Self::Function(native) => native.reads.clone(),
            _ => Vec::new(),
        };
        own.into_iter().chain(self.parts().into_iter().flat_map(Self::reads)).collect()
    }

    /// Working it out when it is not needed changes nothing, and cannot reach stray memory.
    pub fn is_harmless(&self) -> bool {
        !self.has(&|part| matches!(part, Self::Element(..) | Self::Function(_))) && !self.remembers()
    }

    /// It has a time running, and so has to be worked out on every pass.
    pub fn remembers(&self) -> bool {
        self.has(&|part| matches!(part, Self::Recently(..) | Self::Held(..)))
    }

    /// With each part that `change` has another for replaced.
    pub fn replaced(self, change: &impl Fn(&Self) -> Option<Self>) -> Self {
        change(&self).unwrap_or_else(|| self.map_parts(&mut |part| part.replaced(change)))
    }
}

/// The comparison that gives the same answer with its operands swapped.
pub fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Greater => Comparison::Less,
        Comparison::Less => Comparison::Greater,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        symmetric => symmetric,
    }
}

/// One comparison serves the usual runs of days.
pub fn weekday_is_in(weekday: Value, mask: i16) -> Value {
    let simple =
        [Comparison::Equal, Comparison::LessOrEqual, Comparison::GreaterOrEqual, Comparison::NotEqual];
    let mut tests = simple.into_iter().flat_map(|comparison| (1..=7).map(move |day| (comparison, day)));
    let agrees = |&(comparison, day): &(Comparison, i16)| {
        (1..=7).all(|today| comparison.holds(today, day) == (mask >> (today - 1) & 1 == 1))
    };
    match tests.find(agrees) {
        Some((comparison, day)) => Value::compare(comparison, weekday, Value::Constant(day)),
        None => {
            let shifted = Value::compute(Operation::ShiftRight, Value::Constant(mask << 1), weekday);
            Value::compute(Operation::And, shifted, Value::Constant(1))
        }
    }
}
