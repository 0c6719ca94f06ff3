//! Sums and comparisons of values that have units.

use scenarist_catalog::{Comparison, FULL_PERCENT, MINUTES_IN_A_DAY, Operation, Role, Unit, show_duration};

use super::Resolver;
use crate::{
    Diagnostic, Fix, Problem, Span,
    semantics::{
        tree::Value,
        typed::{Kind, MINUTE, SECOND, TICK, Typed},
    },
    syntax::ast::{Expr, ExprKind},
};

/// One per cent is 10.23 counts. This is within 0.01% of that, and 246 times its top still fits a word.
const ONE_PERCENT: [i16; 2] = [133, 13];

/// A value, and the expression that it is of.
pub(super) type Side<'a> = (Typed, &'a Expr);

/// The side that has the unit which the other has to take.
pub(super) struct Wanted<'a> {
    pub unit: Unit,
    pub by: &'a str,
}

fn time_step(typed: &Typed) -> Option<u32> {
    match (typed.kind, &typed.value) {
        (Kind::Of(Unit::Time(step)), _) => Some(step),
        (_, Value::Time(time, _)) => {
            [MINUTE, SECOND].into_iter().find(|&step| time.is_multiple_of(step.into())).or(Some(TICK))
        }
        (Kind::Duration, _) => Some(TICK),
        _ => None,
    }
}

/// The whole number of per cent that a constant is.
fn whole_percent(typed: &Typed) -> Option<i16> {
    let (Kind::Of(Unit::Percent), &Value::Constant(word)) = (typed.kind, &typed.value) else { return None };
    Some(Unit::Percent.amount(word)).filter(|amount| amount.fract() == 0.0).map(|amount| amount as i16)
}

/// The quick fix gives a literal the unit that is wanted.
pub(super) fn mismatch((typed, expr): &Side, wanted: &Wanted) -> Diagnostic {
    let (given, other) = (expr.show(), wanted.by.to_owned());
    let (kind, other_kind) = (typed.kind.title(), Kind::Of(wanted.unit).title());
    let problem = match expr.kind {
        ExprKind::Number(_) => {
            Problem::NeedsUnit { given, other, other_kind, sample: wanted.unit.literal(wanted.unit.sample()) }
        }
        _ => Problem::MixedUnits { given, kind, other, other_kind },
    };
    let amount = match expr.kind {
        ExprKind::Number(number) => Some(number as f64),
        ExprKind::Quantity(word, unit) => Some(unit.amount(word)),
        ExprKind::Duration(_) => scenarist_catalog::split_amount(&expr.show()).0.parse().ok(),
        _ => None,
    };
    let texts = amount.map_or(Vec::new(), |amount| match wanted.unit {
        Unit::Flag => vec![Unit::Flag.literal((amount != 0.0).into())],
        Unit::Time(_) => vec![format!("{amount}s"), format!("{amount}min")],
        Unit::TimeOfDay => {
            Vec::from_iter((0.0..24.0).contains(&amount).then(|| format!("{:02}:00", amount as u8)))
        }
        unit => vec![format!("{amount}{}", unit.symbol())],
    });
    problem.at(expr.span).fixed_by(texts.into_iter().map(|text| Fix::replace(expr.span, text)))
}

impl Resolver<'_> {
    /// The value as a count of the wanted unit. `None` after an error.
    pub(super) fn converted(&mut self, side: Side, wanted: &Wanted) -> Option<Value> {
        let (Typed { value, kind }, expr) = side.clone();
        let converted = match (kind, wanted.unit) {
            (Kind::Raw, Unit::TimeOfDay) if self.reads_clock(&value) => {
                Err(Problem::NotTheTimeOfDay.at(expr.span))
            }
            (Kind::Raw | Kind::Nothing, _) | (Kind::Number, Unit::Flag) => Ok(value),
            (Kind::Number, Unit::Percent) if value == Value::Constant(0) => Ok(value),
            (Kind::Duration | Kind::Of(Unit::Time(_)), Unit::Time(step)) => {
                self.in_steps(side.0, step).map_err(|problem| problem.at(expr.span))
            }
            (Kind::Of(unit), wanted) if unit == wanted => Ok(value),
            (Kind::Of(Unit::Flag), Unit::Percent) => {
                Ok(Value::choose(value, Value::Constant(FULL_PERCENT), Value::Constant(0)))
            }
            _ => Err(mismatch(&side, wanted)),
        };
        self.checked(converted.map_err(Some))
    }

    fn reads_clock(&self, value: &Value) -> bool {
        let register = value.plain().and_then(|operand| operand.register());
        register.and_then(|it| self.model().registers.locate(it)).is_some_and(|it| it.role == Role::Clock)
    }

    fn in_steps(&mut self, typed: Typed, step: u32) -> Result<Value, Problem> {
        match (time_step(&typed).unwrap_or(step), typed.value) {
            (_, Value::Time(time, _)) if !time.is_multiple_of(step.into()) => {
                Err(Problem::TimeTooFine { step: show_duration(step.into()) })
            }
            (_, Value::Time(time, _)) => i16::try_from(time / u64::from(step))
                .map(Value::Constant)
                .map_err(|_| Problem::TimeTooLong { longest: Unit::Time(step).literal(i16::MAX) }),
            (own, value) => {
                let value = self.settle(value, true);
                let [more, fewer] = [own / step, step / own].map(|ratio| ratio as i16);
                Ok(match more {
                    0 => value.with(Operation::Divide, fewer),
                    _ if self.fits_times(&value, more) => value.with(Operation::Multiply, more),
                    _ => value.with(Operation::Min, i16::MAX / more).with(Operation::Multiply, more),
                })
            }
        }
    }

    pub(super) fn fits_times(&self, value: &Value, factor: i16) -> bool {
        self.bounds.range(value).iter().all(|end| i16::try_from(end * i32::from(factor)).is_ok())
    }

    /// The finer of their steps, if both fit a word in that.
    fn common_step(&self, a: &Typed, b: &Typed) -> Option<u32> {
        let step = time_step(a)?.min(time_step(b)?);
        let holds = |typed: &Typed| match (&typed.value, time_step(typed)) {
            (Value::Time(time, _), _) => time / u64::from(step) <= i16::MAX as u64,
            (value, own) => self.fits_times(value, (own.unwrap_or(step) / step) as i16),
        };
        (holds(a) && holds(b)).then_some(step)
    }

    /// Both in one unit. At least one of them has a real one.
    fn aligned(&mut self, a: Side, b: Side) -> Option<(Value, Value, Unit)> {
        // A literal is the likelier mistake, and the one that can be fixed.
        let is_literal = |side: &Side| matches!(side.1.kind, ExprKind::Quantity(..) | ExprKind::TimeOfDay(_));
        let leads = a.0.real_unit().is_some() && !(is_literal(&a) && b.0.real_unit().is_some());
        let (leader, by) = if leads { (&a.0, a.1.show()) } else { (&b.0, b.1.show()) };
        let unit = match self.common_step(&a.0, &b.0) {
            Some(step) => Unit::Time(step),
            None if a.0.real_unit().and(b.0.real_unit()).is_some() && a.0.is_time() && b.0.is_time() => {
                return self.fail(
                    Problem::TimeStepsDiffer { first: a.1.show(), second: b.1.show() }
                        .at(a.1.span.to(b.1.span)),
                );
            }
            None => leader.real_unit()?,
        };
        let wanted = Wanted { unit, by: &by };
        let (a, b) = (self.converted(a, &wanted), self.converted(b, &wanted));
        Some((a?, b?, unit))
    }

    pub(super) fn compare_units(&mut self, comparison: Comparison, a: Side, b: Side) -> Option<Value> {
        let is_switched = |lamp: &Side, flag: &Side| {
            lamp.0.kind == Kind::Of(Unit::Percent) && flag.0.kind == Kind::Of(Unit::Flag)
        };
        // A lamp is `on` at any level.
        let (a, b) = match (is_switched(&a, &b), is_switched(&b, &a)) {
            (true, _) => (a.0.value.into_flag(), b.0.value),
            (_, true) => (a.0.value, b.0.value.into_flag()),
            _ => self.aligned(a, b).map(|(a, b, _)| (a, b))?,
        };
        Some(Value::compare(comparison, a, b))
    }

    pub(super) fn compute_units(
        &mut self,
        operation: Operation,
        a: Side,
        b: Side,
        span: Span,
    ) -> Option<Typed> {
        use Operation::{Abs, Add, Average, Divide, Max, Min, Multiply, Remainder, Subtract};
        let is_count = |side: &Side| side.0.real_unit().is_none() && !side.0.is_time();
        let is_moment = |side: &Side| side.0.kind == Kind::Of(Unit::TimeOfDay);
        match operation {
            Add | Subtract if is_moment(&a) && b.0.is_time() => self.later(operation, a.0.value, b),
            Add if is_moment(&b) && a.0.is_time() => self.later(operation, b.0.value, a),
            Add if is_moment(&a) && is_moment(&b) => self.fail(Problem::BadUnitArithmetic.at(span)),
            Add | Subtract | Min | Max | Average | Remainder => {
                let (a, b, unit) = self.aligned(a, b)?;
                let is_length = operation == Subtract && unit == Unit::TimeOfDay;
                Some(Typed::of(
                    self.compute(operation, a, b, span),
                    if is_length { Unit::Time(MINUTE) } else { unit },
                ))
            }
            Abs => Some(Typed { value: self.compute(operation, a.0.value, b.0.value, span), ..a.0 }),
            Multiply if is_count(&a) => Some(self.times(b.0, a.0.value, span)),
            Multiply if is_count(&b) => Some(self.times(a.0, b.0.value, span)),
            Divide if is_count(&b) && a.0.is_time() => {
                // A part of a time is counted as finely as its range allows.
                let own = time_step(&a.0)?;
                let mut finer = [TICK, SECOND, own].into_iter().filter(|&step| step <= own);
                let step = finer.find(|&step| self.fits_times(&a.0.value, (own / step) as i16))?;
                let whole = self.in_steps(a.0, step).ok()?;
                Some(Typed::of(self.compute(operation, whole, b.0.value, span), Unit::Time(step)))
            }
            Divide if is_count(&b) => {
                Some(Typed { value: self.compute(operation, a.0.value, b.0.value, span), ..a.0 })
            }
            Divide if !is_count(&a) => self.ratio(a, b, span),
            Multiply | Divide => self.fail(Problem::BadUnitArithmetic.at(span)),
            _ => Some(Typed::raw(self.compute(operation, a.0.value, b.0.value, span))),
        }
    }

    fn times(&mut self, typed: Typed, count: Value, span: Span) -> Typed {
        let value = match (whole_percent(&typed), count) {
            (Some(percent), Value::Constant(count))
                if let Ok(word) = Unit::Percent.word(f64::from(percent) * f64::from(count)) =>
            {
                Value::Constant(word)
            }
            (Some(1), count) => {
                count.with(Operation::Multiply, ONE_PERCENT[0]).with(Operation::Divide, ONE_PERCENT[1])
            }
            (_, count) => self.compute(Operation::Multiply, typed.value, count, span),
        };
        Typed { value, ..typed }
    }

    fn ratio(&mut self, a: Side, b: Side, span: Span) -> Option<Typed> {
        let is_in_percent = whole_percent(&b.0) == Some(1);
        let (a, b, _) = self.aligned(a, b)?;
        let value = match is_in_percent {
            true => (a.with(Operation::Multiply, ONE_PERCENT[1]).with(Operation::Add, ONE_PERCENT[0] / 2))
                .with(Operation::Divide, ONE_PERCENT[0]),
            false => self.compute(Operation::Divide, a, b, span),
        };
        Some(Typed { value, kind: Kind::Number })
    }

    /// A time of day so much later, or earlier.
    fn later(&mut self, operation: Operation, moment: Value, time: Side) -> Option<Typed> {
        let minutes = self.converted(time, &Wanted { unit: Unit::Time(MINUTE), by: "" })?;
        Some(self.time_of_day(Value::compute(operation, moment, minutes)))
    }

    /// Round the clock, if it may have gone past midnight.
    pub(super) fn time_of_day(&self, minutes: Value) -> Typed {
        let day = i32::from(MINUTES_IN_A_DAY);
        let round = |value: Value| value.with(Operation::Remainder, MINUTES_IN_A_DAY);
        let value = match self.bounds.range(&minutes) {
            [low, high] if low >= 0 && high < day => minutes,
            [low, _] if low >= 0 => round(minutes),
            [low, _] if low >= -day => round(minutes.with(Operation::Add, MINUTES_IN_A_DAY)),
            _ => round(round(minutes).with(Operation::Add, MINUTES_IN_A_DAY)),
        };
        Typed::of(value, Unit::TimeOfDay)
    }
}
