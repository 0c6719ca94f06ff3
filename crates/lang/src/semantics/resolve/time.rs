//! Times with units, as the module counts them.

use scenarist_catalog::{Operation, TimeUnit};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::{
        arithmetic,
        scope::counts,
        tree::{Delay, Value},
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
const SHORTEST_COUNTDOWN: i16 = 2;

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
                    let count = bounded(Operation::Max, bounded(Operation::Min, *count, i16::MAX / unit), 1);
                    bounded(Operation::Multiply, count, unit)
                }
                unit => bounded(Operation::Max, Value::compute(Operation::Multiply, *count, unit), fewest),
            },
            _ => bounded(Operation::Max, ticks, fewest),
        }
    }

    /// The time of `every`.
    pub(super) fn period(&mut self, expr: &Expr) -> Option<Delay> {
        self.ticks(expr, 1)
    }

    /// The time of `after` or `recently`.
    pub(super) fn delay(&mut self, expr: &Expr) -> Option<Delay> {
        self.ticks(expr, SHORTEST_COUNTDOWN)
    }

    /// A plain number would leave its unit to be guessed.
    fn ticks(&mut self, expr: &Expr, fewest: i16) -> Option<Delay> {
        let faults = self.faults;
        let delay = match self.expression(expr) {
            _ if self.faults > faults => return None,
            Value::Time(milliseconds, _) => rounds(milliseconds)
                .map(|delay| Delay { ticks: self.countable(delay.ticks, fewest), ..delay }),
            value if value.has(&|part| matches!(part, Value::Time(..))) => {
                let ticks = self.settle(value, true);
                Ok(Delay { ticks: self.countable(ticks, fewest), rounds: 1 })
            }
            _ => Err(Problem::NeedsTime),
        };
        self.checked(delay.map_err(|problem| Some(problem.at(expr.span))))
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
    Ok(Delay { ticks: Value::Constant((ticks / rounds) as i16), rounds: rounds as i16 })
}
