//! KEY, JAL, TIMER and RTC.

use scenarist_catalog::Operand;

use super::{Flow, Hidden, Step, flow::Action, op::Fields};
use crate::{Calendar, Machine};

/// The value at which KEY takes its input as released.
pub(super) const RELEASED: i16 = 1;

#[derive(Clone, Copy)]
pub(super) struct Duration {
    pub count: u16,
    pub unit_ms: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Key {
    pub input: Operand,
    short: Operand,
    long: LongPress,
    hold: Duration,
}

#[derive(Clone, Copy)]
enum LongPress {
    Flip(Operand),
    Write(Operand, i16),
    ClearBits(Operand, i16),
    SetBits(Operand, i16),
}

#[derive(Clone, Copy)]
pub(super) struct Blind {
    input: Operand,
    level: i32,
    open: Operand,
    close: Operand,
    pub run: Duration,
}

#[derive(Clone, Copy)]
pub(super) struct Timer {
    pub timer: Operand,
    pub period: Operand,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub(super) struct Schedule {
    pub moment: Option<Moment>,
    pub action: Action,
}

/// The parts of the clock that have to match. `None` matches anything.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    day: Option<i16>,
    weekdays: Option<i16>,
    hour: Option<i16>,
    minute: Option<i16>,
    second: Option<i16>,
}

impl Duration {
    pub fn milliseconds(self) -> u32 {
        u32::from(self.count) * self.unit_ms
    }
}

impl Key {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let behaviour = &fields.model.behaviour;
        let mut input = fields.operand("input")?;
        let long = match fields.operand("long") {
            Some(coil) => LongPress::Flip(coil),
            None => {
                if behaviour.key_number_is_type {
                    input.number = fields.field("input")?.word(fields.words, 0);
                }
                let (out, mask, value) =
                    (fields.operand("out")?, fields.operand("mask")?, fields.number("value")?);
                match out.code {
                    Operand::CLEAR_BITS if behaviour.key_has_masks => LongPress::ClearBits(mask, value),
                    Operand::SET_BITS if behaviour.key_has_masks => LongPress::SetBits(mask, value),
                    _ => LongPress::Write(out, value),
                }
            }
        };
        Some(Self { input, short: fields.operand("short")?, long, hold: fields.duration("hold")? })
    }
}

impl Blind {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let level = fields.number("at")?;
        Some(Self {
            input: fields.operand("input")?,
            level: if fields.model.behaviour.blind_level_is_unsigned {
                (level as u16).into()
            } else {
                level.into()
            },
            open: fields.operand("open")?,
            close: fields.operand("close")?,
            run: fields.duration("run")?,
        })
    }
}

impl Timer {
    pub fn decode(fields: &Fields) -> Option<Self> {
        Some(Self {
            timer: fields.operand("timer")?,
            period: fields.source("period")?,
            action: fields.action()?,
        })
    }
}

impl Schedule {
    pub fn decode(fields: &Fields) -> Option<Self> {
        let [day, hour, minute, second] = ["day", "hour", "minute", "second"].map(|name| fields.number(name));
        let daily = Moment { hour, minute, second, ..Moment::default() };
        let moment = match fields.number("kind")? {
            1 => Some(Moment { day, ..daily }),
            2 => Some(Moment { weekdays: day, ..daily }),
            3 => Some(daily),
            4 => Some(Moment { hour: None, ..daily }),
            5 => Some(Moment { second, ..Moment::default() }),
            _ => None,
        };
        Some(Self { moment, action: fields.action()? })
    }

    /// The RTC of firmware that compares nothing but the second. Its other words only switch it off.
    pub fn decode_by_second(fields: &Fields) -> Option<Self> {
        let zero = |name| fields.number(name) == Some(0);
        let on_second = (zero("r6") && zero("r7"))
            .then_some(Moment { second: fields.number("second"), ..Moment::default() });
        let always = |holds: bool| holds.then(Moment::default);
        let moment = match fields.number("kind")? {
            0 => on_second.filter(|_| zero("r2") && zero("r3") && zero("r4")),
            1 => on_second.filter(|_| zero("r2")),
            3 => on_second,
            4 => always(zero("r6")),
            5 => always(zero("r7")),
            6 => always(!zero("r7")),
            _ => None,
        };
        Some(Self { moment, action: fields.action()? })
    }
}

impl Moment {
    /// For how many seconds it is sure to go on matching, or not matching. The day is not looked at.
    pub fn seconds_off(&self, clock: &Calendar) -> u64 {
        let parts =
            [(self.second, clock.second, 60), (self.minute, clock.minute, 60), (self.hour, clock.hour, 24)];
        let (mut ahead, mut cycle) = (0, 1);
        for (wanted, actual, count) in
            parts.into_iter().filter_map(|(wanted, actual, count)| Some((wanted?, actual, count)))
        {
            ahead += (i64::from(wanted) - i64::from(actual)) * cycle;
            cycle *= count;
        }
        ahead.rem_euclid(cycle).max(1) as u64
    }

    fn is(&self, clock: &Calendar) -> bool {
        let parts = [
            (self.second, clock.second),
            (self.minute, clock.minute),
            (self.hour, clock.hour),
            (self.day, clock.day),
        ];
        parts.iter().all(|&(wanted, actual)| wanted.is_none_or(|wanted| wanted == actual))
            && self.weekdays.is_none_or(|mask| clock.weekday > 0 && mask >> (clock.weekday - 1) & 1 == 1)
    }
}

impl Machine {
    fn start(&self, time: Duration, hidden: &mut Hidden) {
        hidden.count = time.count;
        hidden.since[0] = self.millis();
    }

    fn has_expired(&self, time: Duration, hidden: &Hidden) -> bool {
        if self.behaviour.holds_count_ticks {
            hidden.count == 0
        } else {
            self.elapsed(hidden.since[0]) >= time.milliseconds()
        }
    }

    pub(super) fn run_key(&mut self, op: &Key, hidden: &mut Hidden) -> Step {
        let expired = self.has_expired(op.hold, hidden);
        let Hidden { first: down, second: fired, .. } = hidden;
        if self.load(op.input)? == RELEASED {
            if *down && !expired {
                self.flip(op.short)?;
            }
            (*down, *fired) = (false, false);
            self.start(op.hold, hidden);
        } else {
            *down = true;
            if expired && !std::mem::replace(fired, true) {
                self.long_press(op.long)?;
            }
        }
        Ok(())
    }

    fn long_press(&mut self, long: LongPress) -> Step {
        match long {
            LongPress::Flip(coil) => self.flip(coil),
            LongPress::Write(out, value) => self.save_to(out, value),
            LongPress::ClearBits(mask, bits) => self.save_to(mask, self.load(mask)? & !bits),
            LongPress::SetBits(mask, bits) => self.save_to(mask, self.load(mask)? | bits),
        }
    }

    pub(super) fn run_blind(&mut self, op: &Blind, hidden: &mut Hidden) -> Step {
        let opening = i32::from(self.load(op.input)?) >= op.level;
        if std::mem::replace(&mut hidden.first, opening) != opening {
            let (on, off) = if opening { (op.open, op.close) } else { (op.close, op.open) };
            self.save_to(on, 1)?;
            self.save_to(off, 0)?;
            self.start(op.run, hidden);
        }
        let expired = self.has_expired(op.run, hidden);
        let stopped = std::mem::replace(&mut hidden.second, expired);
        if expired && !stopped {
            self.save_to(op.open, 0)?;
            self.save_to(op.close, 0)?;
        }
        Ok(())
    }

    pub(super) fn run_timer(&mut self, op: &Timer) -> Step<Flow> {
        let timer = self.unchecked(op.timer)?;
        let (left, period) = (self.load(timer)? as u16, self.load(op.period)?);
        if left != 0 && i32::from(left) <= i32::from(period) {
            return Ok(Flow::Next);
        }
        self.save_to(timer, period)?;
        self.act(op.action)
    }

    pub(super) fn run_schedule(&mut self, op: &Schedule, hidden: &mut Hidden) -> Step<Flow> {
        let matches = op.moment.is_some_and(|moment| moment.is(&self.calendar));
        let fired = std::mem::replace(&mut hidden.first, matches);
        let repeats = op.action.jumps() && self.behaviour.schedule_jumps_repeat;
        if matches && (repeats || !fired) { self.act(op.action) } else { Ok(Flow::Next) }
    }
}
