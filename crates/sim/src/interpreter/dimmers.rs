//! DIMM with two keys, and the one-key dimmer that some firmware has in TRG's place.

use scenarist_catalog::{Operand, slot_address};

use super::{Hidden, Step, op::Fields};
use crate::Machine;

const FULL_LEVEL: i32 = crate::FULL_LEVEL as i32;

const RAMP_AFTER_MS: u32 = 1000;
const RAMP_STEP_MS: u32 = 10;
const ONE_KEY_RAMP_STEP_MS: u32 = 13;
/// A press counts as short if it ends this long before the ramp would start.
const SHORT_PRESS_MARGIN_MS: u32 = 10;
/// The one-key dimmer's `min` may not lie above this, nor its `max` below.
const MIDDLE_LEVEL: i32 = 500;

const NO_FADE: u16 = 0;
const FADE_UP: u16 = 1;
const FADE_DOWN: u16 = 2;

#[derive(Clone, Copy)]
pub(super) struct Dimmer {
    out: Operand,
    /// Up, then down.
    keys: [Operand; 2],
}

#[derive(Clone, Copy)]
pub(super) struct ToggleDimmer {
    out: Operand,
    input: Operand,
    level: u16,
    hold_ms: u32,
    min: i32,
    max: i32,
    /// The words that hold `min` and `max`, which the firmware repairs in place.
    limit_words: [u16; 2],
}

impl Dimmer {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self { out: fields.operand("out")?, keys: [fields.operand("up")?, fields.operand("down")?] })
    }
}

impl ToggleDimmer {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let unsigned = |name| fields.number(name).map(|number| number as u16);
        let word = |name| fields.field(name).map(|field| field.words[0] as u16);
        Some(Self {
            out: fields.operand("out")?,
            input: fields.operand("input")?,
            level: unsigned("at")?,
            hold_ms: unsigned("hold")?.into(),
            min: unsigned("min")?.into(),
            max: unsigned("max")?.into(),
            limit_words: [word("min")?, word("max")?],
        })
    }

    fn raised(&self, output: i32) -> i16 {
        let raised = (output + 1).max(self.min);
        (if raised > self.max { FULL_LEVEL } else { raised }) as i16
    }

    /// Below `min` a lamp is taken to be dark, so the level drops straight to 2.
    fn lowered(&self, output: i32) -> i16 {
        let lowered = output - 1;
        (if lowered > 2 && lowered < self.min { 2 } else { lowered }).min(self.max) as i16
    }
}

impl Machine {
    pub(super) fn run_dimmer(&mut self, op: &Dimmer, hidden: &mut Hidden) -> Step {
        let output = self.load(op.out)?;
        // The firmware that takes non-zero as pressed also takes the output as unsigned.
        let mut output =
            if self.behaviour.pressed_reads_zero { i32::from(output) } else { i32::from(output as u16) };
        let Hidden { first, second, third: lit, level, since, .. } = hidden;
        for (((key, down), since), up) in
            op.keys.into_iter().zip([first, second]).zip(since).zip([true, false])
        {
            let pressed = (self.load(key)? == 0) == self.behaviour.pressed_reads_zero;
            let was_down = std::mem::replace(down, pressed);
            if pressed {
                if !was_down {
                    *since = self.millis();
                }
                let has_room = if up { output < self.behaviour.dimmer_ramps_to.into() } else { output != 0 };
                if self.elapsed(*since) >= RAMP_AFTER_MS && has_room {
                    output += if up { 1 } else { -1 };
                    self.save_to(op.out, output as i16)?;
                    *since = since.wrapping_add(RAMP_STEP_MS);
                    *lit = false;
                }
            } else if was_down && self.elapsed(*since) < RAMP_AFTER_MS - SHORT_PRESS_MARGIN_MS {
                if up && (*level < 2 || *lit) {
                    *level = FULL_LEVEL as i16;
                } else if !up && output > 2 {
                    *level = output as i16;
                }
                self.save_to(op.out, if up { *level } else { 0 })?;
                *lit = up;
            }
        }
        Ok(())
    }

    pub(super) fn run_toggle_dimmer(&mut self, op: &ToggleDimmer, slot: usize, hidden: &mut Hidden) -> Step {
        let op = self.repair_limits(*op, slot)?;
        let Hidden { first: down, second: up, count: fade, level, since: [since, _], .. } = hidden;
        if *level == 0 {
            *level = FULL_LEVEL as i16;
        }
        let output = i32::from(self.load(op.out)? as u16);
        if i32::from(self.load(op.input)?) >= i32::from(op.level) {
            if !std::mem::replace(down, true) {
                *since = self.millis();
            }
            if self.elapsed(*since) >= op.hold_ms {
                *up |= output == 0;
                if if *up { output < FULL_LEVEL } else { output > 2 } {
                    self.save_to(op.out, if *up { op.raised(output) } else { op.lowered(output) })?;
                    *since = since.wrapping_add(ONE_KEY_RAMP_STEP_MS);
                }
            }
            return Ok(());
        }
        if std::mem::take(down) {
            *up |= output == 0;
            if self.elapsed(*since) < op.hold_ms.wrapping_sub(SHORT_PRESS_MARGIN_MS) {
                *up &= output == 0 || output == i32::from(*level);
                *fade = if *up { FADE_UP } else { FADE_DOWN };
                if !*up && output > 2 {
                    *level = output as i16;
                }
            }
            *up = !*up;
        }
        match *fade {
            FADE_UP if output < i32::from(*level) => self.save_to(op.out, op.raised(output))?,
            FADE_DOWN if output != 0 => self.save_to(op.out, op.lowered(output))?,
            _ => *fade = NO_FADE,
        }
        Ok(())
    }

    fn repair_limits(&mut self, mut op: ToggleDimmer, slot: usize) -> Step<ToggleDimmer> {
        let [min_word, max_word] = op.limit_words.map(|word| Operand::from(slot_address(slot).plus(word)));
        if op.min > MIDDLE_LEVEL {
            op.min = 0;
            self.save_to(min_word, 0)?;
        }
        if op.max < MIDDLE_LEVEL {
            op.max = FULL_LEVEL;
            self.save_to(max_word, FULL_LEVEL as i16)?;
        }
        Ok(op)
    }
}
