//! THRS, TRG and EQU: they write only when something has changed.

use scenarist_catalog::{Operand, Runs, behaviour};

use super::{
    Hidden, Step,
    op::{Fields, low_byte},
    timed::Duration,
};
use crate::Machine;

/// A block's output, and the coil that the classic set switches along with it.
#[derive(Clone, Copy)]
struct Outputs {
    out: Operand,
    coil: Operand,
}

#[derive(Clone, Copy)]
pub(super) struct Threshold {
    outputs: Outputs,
    input: Operand,
    level: Operand,
    band: i16,
    inverted: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Toggle {
    outputs: Outputs,
    input: Operand,
    level: i16,
    delay_ms: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Follow {
    outputs: Outputs,
    input: Operand,
    inverted: bool,
}

impl Outputs {
    fn decode(fields: &Fields) -> Option<Self> {
        let coil = fields.operand("coil").filter(|coil| coil.number != 0).unwrap_or_default();
        Some(Self { out: fields.operand("out")?, coil })
    }
}

impl Threshold {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let invert =
            fields.number("invert").unwrap_or((fields.instruction.runs == Runs::InverseThreshold).into());
        let reads_low_byte = fields.model.behaviour.threshold == behaviour::Threshold::AtLevel;
        Some(Self {
            outputs: Outputs::decode(fields)?,
            input: fields.source("input")?,
            level: fields.source("at")?,
            band: fields.number("band")?,
            inverted: if reads_low_byte { low_byte(invert) } else { invert } != 0,
        })
    }
}

impl Toggle {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self {
            outputs: Outputs::decode(fields)?,
            input: fields.source("input")?,
            level: fields.number("at")?,
            delay_ms: fields.duration("delay").map_or(0, Duration::milliseconds),
        })
    }
}

impl Follow {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let inverted = fields.number("invert")? != 0;
        Some(Self { outputs: Outputs::decode(fields)?, input: fields.operand("input")?, inverted })
    }
}

impl Machine {
    pub(super) fn run_threshold(&mut self, op: &Threshold, hidden: &mut Hidden) -> Step {
        let (input, level) = (i32::from(self.load(op.input)?), i32::from(self.load(op.level)?));
        let band = i32::from(op.band);
        let (rises, falls) = match self.behaviour.threshold {
            behaviour::Threshold::Centred => (input > level + band / 2, input < level - (band - band / 2)),
            behaviour::Threshold::AtLevel => (input >= level, input < level - i32::from(op.band as u16)),
            behaviour::Threshold::AboveLevel => (input > level, input < level - band),
        };
        let on = &mut hidden.first;
        let changes = if *on { falls } else { rises };
        if changes {
            *on = !*on;
            self.drive(op.outputs, i16::from(*on != op.inverted))?;
        }
        Ok(())
    }

    pub(super) fn run_toggle(&mut self, op: &Toggle, hidden: &mut Hidden) -> Step {
        let Hidden { first: armed, second: bit, third: pending, since: [since, _], .. } = hidden;
        if self.load(op.input)? >= op.level {
            *armed = true;
        } else if std::mem::take(armed) {
            (*bit, *pending, *since) = (!*bit, true, self.millis());
        }
        if *pending && self.elapsed(*since) >= op.delay_ms {
            *pending = false;
            self.drive(op.outputs, i16::from(*bit))?;
        }
        Ok(())
    }

    /// The output register is what EQU compares with, so a coil switched from outside stays as it is.
    pub(super) fn run_follow(&mut self, op: &Follow, hidden: &mut Hidden) -> Step {
        let input = self.load(op.input)?;
        let value = if op.inverted { 1_i16.wrapping_sub(input) } else { input };
        let last = std::mem::replace(&mut hidden.level, value);
        let present = if op.outputs.out.register().is_some() { self.load(op.outputs.out)? } else { last };
        if present == value { Ok(()) } else { self.drive(op.outputs, value) }
    }

    fn drive(&mut self, outputs: Outputs, value: i16) -> Step {
        self.save_to(outputs.out, value)?;
        self.save_to(outputs.coil, value)
    }
}
