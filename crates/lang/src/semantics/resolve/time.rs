//! Times with units, as the module counts them.

use scenarist_catalog::{Operation, TimeUnit, Unit};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::{
        arithmetic,
        scope::counts,
        tree::{Delay, Value},
        typed::{Kind, TICK, Typed},
    },
    syntax::{ast::Expr, literal::show_duration},
};

const TICK_MS: u64 = TimeUnit::Tick as u64;
const LONGEST_ROUND: u64 = i16::MAX as u64;
const MINUTE_MS: u64 = 60_000;

/// Any whole number of minutes up to here divides into rounds.
const LONGEST_DELAY_MS: u64 = 21 * 24 * 60 * MINUTE_MS;

/// A tick can fall between the slot that loads a timer and the one that looks at it. With only one tick to
/// run, the time would then be over while its condition still held.
pub(super) const SHORTEST_COUNTDOWN: i16 = 2;

impl Resolver<'_> {
    /// Turns the times in a value into ticks, or reports them.
    pub(super) fn settle(&mut self, value: Value, counts_ticks: bool) -> Value {
        match value {
            Value::Time(milliseconds, span) => {
                let ticks = if counts_ticks {
                    counts(milliseconds, TimeUnit::Tick)
                } else {
                    Err(Problem::TimeNotAllowed)
                };
                Value::Constant(
                    self.checked(ticks.map_err(|problem| Some(problem.at(span)))).unwrap_or_default(),
                )
            }
            Value::Compute(..) => value.map_parts(&mut |part| self.settle(part, counts_ticks)),
            settled => settled,
        }
    }

    pub(super) fn fold_times(
        &mut self,
        operation: Operation,
        a: &Value,
        b: &Value,
        span: Span,
    ) -> Option<Value> {
        let folded = arithmetic::on_times(operation, a, b, span)?;
        let folded = self.checked(folded.map_err(|problem| Some(problem.at(span))));
        Some(folded.unwrap_or(Value::Time(TICK_MS, span)))
    }

    /// A time that wrapped round, or is 0, would act on every pass.
    fn countable(&self, ticks: Value, fewest: i16) -> Value {
        let bounded = |operation, value, bound| Value::compute(operation, value, Value::Constant(bound));
        match ticks {
            _ if self.bounds.range(&ticks)[0] >= fewest.into() => ticks,
            Value::Compute(Operation::Multiply, count, unit) => match *unit {
                Value::Constant(unit @ 1..) => {
                    let count = bounded(
                        Operation::Max,
                        bounded(Operation::Min, *count, i16::MAX / unit),
                        fewest.min(1),
                    );
                    bounded(Operation::Multiply, count, unit)
                }
                unit => bounded(Operation::Max, Value::compute(Operation::Multiply, *count, unit), fewest),
            },
            _ => bounded(Operation::Max, ticks, fewest),
        }
    }

    /// The time of `every`.
    pub(super) fn every(&mut self, expr: &Expr) -> Option<Delay> {
        self.ticks(expr, 1, false)
    }

    /// The time of `after`, `recently` or `wait`.
    pub(super) fn delay(&mut self, expr: &Expr) -> Option<Delay> {
        self.ticks(expr, SHORTEST_COUNTDOWN, self.is_in_use)
    }

    pub(super) fn held_for(&mut self, expr: &Expr) -> Option<Delay> {
        self.ticks(expr, 0, true)
    }

    /// A plain number would leave its unit to be guessed. In a block, a time may be left out, or be 0.
    fn ticks(&mut self, expr: &Expr, fewest: i16, may_be_zero: bool) -> Option<Delay> {
        let faults = self.faults;
        let Typed { value, kind } = self.typed(expr);
        let delay = match (value, kind) {
            _ if self.faults > faults => return None,
            (Value::Time(0, _), _) | (_, Kind::Nothing) if may_be_zero => {
                Ok(Delay::short(Value::Constant(0)))
            }
            (Value::Time(milliseconds, _), _) => rounds(milliseconds)
                .map(|delay| Delay { ticks: self.countable(delay.ticks, fewest), ..delay }),
            (value, Kind::Duration) => {
                let ticks = self.settle(value, true);
                Ok(Delay::short(self.countable(ticks, fewest)))
            }
            (count, Kind::Of(Unit::Time(step))) => Ok(self.of_steps(count, (step / TICK) as i16, fewest)),
            _ => Err(Problem::NeedsTime),
        };
        self.checked(delay.map_err(|problem| Some(problem.at(expr.span))))
    }

    /// Each step is a round of its own if all of them may be too long for one.
    fn of_steps(&self, count: Value, ticks: i16, fewest: i16) -> Delay {
        if self.fits_times(&count, ticks) {
            return Delay::short(self.countable(count.with(Operation::Multiply, ticks), fewest));
        }
        let ([low, high], fewest) = (self.bounds.range(&count), fewest.min(1));
        let count = if high < i16::MAX.into() { count } else { count.with(Operation::Min, i16::MAX - 1) };
        let rounds = if low < fewest.into() { count.with(Operation::Max, fewest) } else { count };
        Delay { ticks: Value::Constant(ticks), rounds }
    }
}

fn rounds(milliseconds: u64) -> Result<Delay, Problem> {
    let too_fine = |step| Problem::TimeTooFine { step: show_duration(step) };
    if milliseconds == 0 || !milliseconds.is_multiple_of(TICK_MS) {
        return Err(too_fine(TICK_MS));
    } else if milliseconds > LONGEST_DELAY_MS {
        return Err(Problem::TimeTooLong { longest: show_duration(LONGEST_DELAY_MS) });
    }
    let ticks = milliseconds / TICK_MS;
    let mut candidates = ticks.div_ceil(LONGEST_ROUND)..=MINUTE_MS / TICK_MS;
    let rounds = candidates.find(|&rounds| ticks.is_multiple_of(rounds)).ok_or(too_fine(MINUTE_MS))?;
    Ok(Delay { ticks: Value::Constant((ticks / rounds) as i16), rounds: Value::Constant(rounds as i16) })
}
