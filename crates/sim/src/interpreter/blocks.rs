//! THRS and TRG: they write only when their own state changes.

use scenarist_catalog::{Operand, behaviour};

use super::{
    Hidden, Step,
    op::{Fields, low_byte},
};
use crate::Machine;

#[derive(Clone, Copy)]
pub(super) struct Threshold {
    out: Operand,
    input: Operand,
    level: Operand,
    band: i16,
    inverted: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Toggle {
    out: Operand,
    input: Operand,
    level: i16,
}

impl Threshold {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let invert = fields.number("invert")?;
        let invert = if fields.model.behaviour.threshold == behaviour::Threshold::AtLevel {
            low_byte(invert)
        } else {
            invert
        };
        Some(Self {
            out: fields.operand("out")?,
            input: fields.operand("input")?,
            level: fields.operand("at")?,
            band: fields.number("band")?,
            inverted: invert != 0,
        })
    }
}

impl Toggle {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self {
            out: fields.operand("out")?,
            input: fields.operand("input")?,
            level: fields.number("at")?,
        })
    }
}

impl Machine {
    pub(super) fn run_threshold(&mut self, op: Threshold, hidden: &mut Hidden) -> Step {
        let (input, level) = (i32::from(self.load(op.input)?), i32::from(self.load(op.level)?));
        let band = i32::from(op.band);
        let (rises, falls) = match self.behaviour.threshold {
            behaviour::Threshold::Centred => (input > level + band / 2, input < level - (band - band / 2)),
            behaviour::Threshold::AtLevel => (input >= level, input < level - i32::from(op.band as u16)),
        };
        let on = &mut hidden.first;
        if if *on { falls } else { rises } {
            *on = !*on;
            self.save_to(op.out, i16::from(*on != op.inverted))?;
        }
        Ok(())
    }

    pub(super) fn run_toggle(&mut self, op: Toggle, hidden: &mut Hidden) -> Step {
        let Hidden { first: armed, second: bit, .. } = hidden;
        if self.load(op.input)? >= op.level {
            *armed = true;
        } else if std::mem::take(armed) {
            *bit = !*bit;
            self.save_to(op.out, i16::from(*bit))?;
        }
        Ok(())
    }
}
