//! What the words of a claim mean, frame by frame. It shares nothing with the code that makes the claims.

use scenarist_catalog::{Reading, Register, Space, Unit};
use scenarist_lang::{
    Compiled,
    explain::{Condition, Event, Fact, Press, Value},
};
use scenarist_sim::Calendar;

use crate::trace::{FRAME_MS, Trace};

/// `None` where the frames are too coarse to tell.
pub type Series<T> = Vec<Option<T>>;

/// By how many frames a time may be off.
const SLACK: usize = 2;
/// A press of this many frames is short on any button.
const SHORT_FRAMES: usize = 5;

pub struct Reader<'a> {
    pub compiled: &'a Compiled,
    pub trace: &'a Trace,
    /// A short press then comes late.
    pub has_double_presses: bool,
}

fn both<A: Copy, B: Copy, T>(a: &Series<A>, b: &Series<B>, join: impl Fn(A, B) -> Option<T>) -> Series<T> {
    a.iter().zip(b).map(|(a, b)| join((*a)?, (*b)?)).collect()
}

fn is_between(value: i16, [first, last]: [i16; 2]) -> bool {
    if first <= last { (first..=last).contains(&value) } else { value >= first || value <= last }
}

/// Whether a condition has been `wanted` for so many frames. Before power-on it was false.
fn lasted(series: &Series<bool>, wanted: bool, frames: usize) -> Series<bool> {
    let start = if wanted { 0 } else { usize::MAX / 2 };
    let (mut surely, mut maybe) = (start, start);
    let each = series.iter().map(|&now| {
        surely = if now == Some(wanted) { surely + 1 } else { 0 };
        maybe = if now == Some(!wanted) { 0 } else { maybe + 1 };
        if surely > frames + SLACK {
            Some(true)
        } else {
            (maybe == 0 || maybe + SLACK <= frames).then_some(false)
        }
    });
    each.collect()
}

/// True in the frame in which a condition comes true.
pub fn rises(series: &Series<bool>) -> Series<bool> {
    let (mut edges, mut last) = (vec![Some(false); series.len()], None);
    for (frame, &now) in series.iter().enumerate() {
        match (last, now) {
            (_, None) => edges[frame] = None,
            (Some((before, false)), Some(true)) if frame - before <= 2 * SLACK + 1 => {
                edges[before..frame].iter_mut().skip(1).for_each(|it| *it = Some(false));
                edges[(before + frame).div_ceil(2)] = Some(true);
            }
            _ => {}
        }
        last = now.map(|now| (frame, now)).or(last);
    }
    edges
}

impl Reader<'_> {
    pub fn frames(&self) -> usize {
        self.trace.clock.len()
    }

    fn always<T: Copy>(&self, value: Option<T>) -> Series<T> {
        vec![value; self.frames()]
    }

    fn of_clock<T>(&self, read: impl Fn(&Calendar) -> T) -> Series<T> {
        self.trace.clock.iter().map(|clock| Some(read(clock))).collect()
    }

    fn of_word<T>(&self, register: Register, read: impl Fn(i16) -> T) -> Series<T> {
        self.trace.words[&register].iter().map(|&word| Some(read(word))).collect()
    }

    fn of_terminal(&self, register: Register, read: impl Fn(i16) -> Option<bool>) -> Series<bool> {
        let terminal = self.compiled.model.registers.locate(register).expect("an input").index;
        self.trace.levels[&terminal.into()].iter().map(|&level| read(level)).collect()
    }

    /// A fixed time, or the first value of a parameter.
    pub fn length(&self, time: &Value) -> Option<usize> {
        let milliseconds = match time {
            Value::Time(milliseconds) => *milliseconds,
            Value::Register(register) => {
                let parameter = self.compiled.parameter_at(*register)?;
                let Unit::Time(step) = parameter.unit else { return None };
                parameter.initial as u64 * u64::from(step)
            }
            _ => return None,
        };
        Some((milliseconds / FRAME_MS) as usize)
    }

    pub fn value(&self, value: &Value) -> Series<i16> {
        match value {
            Value::Number(word) | Value::Quantity(word, _) => self.always(Some(*word)),
            // A timer that is about to end may have ended for the program.
            Value::Register(register) if register.space == Space::Timer => {
                self.trace.words[register].iter().map(|&ticks| Some(ticks).filter(|&it| it != 1)).collect()
            }
            Value::Register(register) => self.of_word(*register, |word| word),
            Value::Sensor(register) => {
                let Reading::Curve(curve) = &self.compiled.gauges[register].reading else {
                    panic!("no sensor")
                };
                self.of_word(*register, |word| curve.value(word))
            }
            Value::Now => self.of_clock(|clock| clock.hour * 60 + clock.minute),
            Value::Flag(condition) => self.holds(condition).into_iter().map(|it| it.map(i16::from)).collect(),
            Value::Compute(operation, sides) => {
                both(&self.value(&sides[0]), &self.value(&sides[1]), |a, b| {
                    Some(operation.exact(a, b)? as i16)
                })
            }
            Value::Choose(condition, sides) => {
                let sides = sides.each_ref().map(|side| self.value(side));
                self.holds(condition)
                    .iter()
                    .enumerate()
                    .map(|(frame, holds)| sides[usize::from(!(*holds)?)][frame])
                    .collect()
            }
            _ => self.always(None),
        }
    }

    pub fn holds(&self, condition: &Condition) -> Series<bool> {
        let joined = |parts: &[Condition], decides: bool| {
            parts.iter().fold(self.always(Some(!decides)), |all, part| {
                let pairs = all.into_iter().zip(self.holds(part));
                pairs
                    .map(
                        |(a, b)| {
                            if a == Some(decides) || b == Some(decides) { Some(decides) } else { a.and(b) }
                        },
                    )
                    .collect()
            })
        };
        match condition {
            Condition::Fixed(holds) => self.always(Some(*holds)),
            Condition::All(parts) => joined(parts, false),
            Condition::Any(parts) => joined(parts, true),
            Condition::Compare(comparison, sides) => {
                both(&self.value(&sides[0]), &self.value(&sides[1]), |a, b| Some(comparison.holds(a, b)))
            }
            Condition::Is(fact, is_so) => {
                self.fact(fact).into_iter().map(|it| it.map(|it| it == *is_so)).collect()
            }
        }
    }

    fn fact(&self, fact: &Fact) -> Series<bool> {
        match fact {
            Fact::Closed(input) => {
                self.of_terminal(*input, |level| Some(level <= self.compiled.model.behaviour.closed_up_to))
            }
            Fact::WasClosed(input) => {
                let closed = self.fact(&Fact::Closed(*input));
                (0..closed.len())
                    .map(|frame| closed[frame].filter(|_| closed[frame] == closed[frame.saturating_sub(1)]))
                    .collect()
            }
            Fact::High(input) => self.of_terminal(*input, |level| Some(level >= 1000)),
            Fact::On(register) => {
                self.value(&Value::Register(*register)).into_iter().map(|it| it.map(|it| it != 0)).collect()
            }
            Fact::Sound(register) => {
                self.of_word(*register, |word| self.compiled.gauges[register].value(word).is_some())
            }
            Fact::Press(input, press) => self.press(&self.fact(&Fact::Closed(*input)), *press),
            Fact::Held(inner, time) => match self.length(time) {
                Some(frames) => lasted(&self.holds(inner), true, frames),
                None => self.always(None),
            },
            Fact::Recently(inner, time) => match self.length(time) {
                Some(frames) => {
                    lasted(&self.holds(inner), false, frames).into_iter().map(|it| it.map(|it| !it)).collect()
                }
                None => self.always(None),
            },
            Fact::Hours(ends) => {
                let ends =
                    both(&self.value(&ends[0]), &self.value(&ends[1]), |first, end| Some([first, end - 1]));
                both(&self.value(&Value::Now), &ends, |now, ends| Some(is_between(now, ends)))
            }
            Fact::Weekdays(mask) => self.of_clock(|clock| mask >> (clock.weekday - 1) & 1 == 1),
            Fact::Months(ends) => self.of_clock(|clock| is_between(clock.month, *ends)),
            Fact::Days(ends) => self.of_clock(|clock| is_between(clock.day, *ends)),
        }
    }

    fn press(&self, closed: &Series<bool>, press: Press) -> Series<bool> {
        let mut down = 0;
        let each = closed.iter().map(|&closed| {
            let (is_closed, before) = (closed?, down);
            down = if is_closed { down + 1 } else { 0 };
            match press {
                Press::Pressed | Press::Pulse => Some(down == 1),
                Press::Released => Some(down == 0 && before > 0),
                Press::Short if !self.has_double_presses => {
                    Some(down == 0 && (1..=SHORT_FRAMES).contains(&before))
                }
                Press::Long if !(SHORT_FRAMES..30).contains(&down) => Some(false),
                _ => None,
            }
        });
        each.collect()
    }

    /// True in the frame in which it happens.
    pub fn happens(&self, event: &Event) -> Series<bool> {
        let at =
            |wanted: &[i16]| rises(&self.of_clock(|it| [it.hour, it.minute, it.second].ends_with(wanted)));
        match event {
            Event::Becomes(condition) => rises(&self.holds(condition)),
            Event::PowerOn => self.always(Some(false)),
            Event::At(time) => at(time),
            Event::Hourly(time) => at(time),
            Event::Minutely(second) => at(&[*second]),
            Event::AtValue(time) => {
                rises(&both(&self.value(&Value::Now), &self.value(time), |a, b| Some(a == b)))
            }
            Event::After(condition, time) => match self.length(time) {
                Some(frames) => rises(&lasted(&self.holds(condition), false, frames)),
                None => self.always(None),
            },
            Event::Brief(condition, time) => {
                let holds = self.holds(condition);
                let is_long =
                    self.length(time).map_or(self.always(None), |frames| lasted(&holds, true, frames));
                let ends = rises(&holds.iter().map(|it| it.map(|it| !it)).collect());
                // A key that is down at power-on counts as having been held.
                let was_up = |frame| holds[..frame].contains(&Some(false));
                let brief = |frame: usize| {
                    if ends[frame]? {
                        is_long[frame - 1].map(|it| !it).filter(|_| was_up(frame))
                    } else {
                        Some(false)
                    }
                };
                (0..self.frames()).map(brief).collect()
            }
            // Each period may be a tick off, so only the first few can be foretold.
            Event::Every(period) => {
                let period = self.length(period).filter(|&frames| frames >= 20);
                (0..self.frames())
                    .map(|frame| period.filter(|it| frame < 2 * it + it / 2).map(|it| frame % it == 0))
                    .collect()
            }
        }
    }
}
