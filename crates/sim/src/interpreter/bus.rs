//! MB IN, MB OUT and MB TRIGGER. They only ask; the module's master does the talking.

use scenarist_catalog::{Operand, Runs};

use super::{Hidden, Step, op::Fields, timed::Duration};
use crate::{Machine, machine::BusRequest};

#[derive(Clone, Copy)]
pub(super) struct Bus {
    request: BusRequest,
    cause: Cause,
}

#[derive(Clone, Copy)]
enum Cause {
    /// At once, and then after each period. The value is a count or what to write.
    Period { every: Duration, value: Operand },
    /// Each time the input rises to the level, the values by turns.
    Press { input: Operand, level: u16, on: i16, off: i16 },
}

impl Bus {
    pub fn period(&self) -> Option<Duration> {
        if let Cause::Period { every, .. } = self.cause { Some(every) } else { None }
    }

    pub fn decode(fields: &Fields) -> Option<Self> {
        let cause = match fields.instruction.runs {
            Runs::BusToggle => Cause::Press {
                input: fields.operand("input")?,
                level: fields.number("at")? as u16,
                on: fields.number("on")?,
                off: fields.number("off")?,
            },
            _ => Cause::Period {
                every: fields.duration("every")?,
                value: fields.operand("value").or(fields.operand("count"))?,
            },
        };
        let request = BusRequest {
            unit: fields.number("unit")?,
            function: fields.number("function")?,
            register: fields.number("holding")?,
            value: 0,
            result: fields.field("result")?.word(fields.words, 0),
        };
        Some(Self { request, cause })
    }
}

impl Machine {
    pub(super) fn run_bus(&mut self, op: &Bus, slot: usize, hidden: &mut Hidden) -> Step {
        let value = match op.cause {
            Cause::Period { every, value } => {
                let has_started = std::mem::replace(&mut hidden.first, true);
                if has_started && self.elapsed(hidden.since[0]) < every.milliseconds() {
                    return Ok(());
                }
                hidden.since[0] = self.millis();
                self.load(value)?
            }
            Cause::Press { input, level, on, off } => {
                let pressed = i32::from(self.load(input)?) >= i32::from(level);
                if std::mem::replace(&mut hidden.first, pressed) || !pressed {
                    return Ok(());
                }
                hidden.second = !hidden.second;
                if hidden.second { on } else { off }
            }
        };
        self.queue_bus_request(slot, BusRequest { value, ..op.request });
        Ok(())
    }
}
