//! The classic set's FORM and LIMIT.

use scenarist_catalog::Operand;

use super::{Step, op::Fields};
use crate::Machine;

#[derive(Clone, Copy)]
pub(super) struct Formula {
    out: Operand,
    x: Operand,
    formula: i16,
    coefficients: [i16; 3],
}

#[derive(Clone, Copy)]
pub(super) struct Clamp {
    out: Operand,
    input: Operand,
    /// In either order.
    bounds: [i16; 2],
}

impl Formula {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self {
            out: fields.operand("out")?,
            x: fields.operand("x")?,
            formula: fields.number("formula")?,
            coefficients: [fields.number("k")?, fields.number("n")?, fields.number("b")?],
        })
    }
}

impl Clamp {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let bounds = [fields.number("a")?, fields.number("b")?];
        Some(Self { out: fields.operand("out")?, input: fields.operand("input")?, bounds })
    }
}

impl Machine {
    /// The division comes last: the manual's own example has K below N. A divisor of 0 counts as 1.
    pub(super) fn run_formula(&mut self, op: &Formula) -> Step {
        let divisor = |value: i64| if value == 0 { 1 } else { value };
        let [k, n, b] = op.coefficients.map(i64::from);
        self.assign(op.out, |machine| {
            let x = i64::from(machine.load(op.x)?);
            Ok(match op.formula {
                0 => k * x / divisor(n) + b,
                1 => k / divisor(n) / divisor(x) + b,
                2 => (x + b) * k / divisor(n),
                _ => 0,
            } as i16)
        })
    }

    pub(super) fn run_clamp(&mut self, op: &Clamp) -> Step {
        let [a, b] = op.bounds;
        self.assign(op.out, |machine| Ok(machine.load(op.input)?.clamp(a.min(b), a.max(b))))
    }
}
