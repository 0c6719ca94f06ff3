//! The time of day and the date: `now`, the sun, `during` and `at`.

use scenarist_catalog::{
    Comparison, MINUTES_IN_A_DAY, Operation, Role, Space, Unit, Words, slot_address, stored,
};

use super::{Resolver, units::Wanted};
use crate::{
    Problem, Span,
    semantics::{
        scope::{BuiltIn, Term},
        sun::{self, Sun, SunTable},
        tree::{Step, Trigger, Value, weekday_is_in},
        typed::{Kind, Typed},
    },
    syntax::{
        ast::{Expr, ExprKind},
        literal::is_time_of_day,
    },
};

/// Places among the clock's registers.
const DAY: usize = 0;
const WEEKDAY: usize = 1;
const MONTH: usize = 2;
const HOUR: usize = 4;
pub const MINUTE: usize = 5;

const NOON: i16 = MINUTES_IN_A_DAY / 2;
/// What the manual promises, in minutes.
const SUN_TOLERANCE: f64 = 10.0;

/// The value is from `first` to `last`, round the end if `first` is the later.
fn between(value: Value, first: i16, last: i16) -> Value {
    let (from, to) = (
        value.clone().is(Comparison::GreaterOrEqual, first),
        value.clone().is(Comparison::LessOrEqual, last),
    );
    match first.cmp(&last) {
        std::cmp::Ordering::Equal => value.is(Comparison::Equal, first),
        std::cmp::Ordering::Less => from.and(to),
        std::cmp::Ordering::Greater => from.or(to),
    }
}

impl Resolver<'_> {
    fn clock(&self, part: usize) -> Value {
        self.model().registers.nth(Role::Clock, part).map_or(Value::Constant(0), Value::Register)
    }

    pub(super) fn now(&mut self, span: Span) -> Value {
        let minutes = Value::compute(
            Operation::Add,
            self.clock(HOUR).with(Operation::Multiply, 60),
            self.clock(MINUTE),
        );
        self.prepared(minutes, span)
    }

    pub(super) fn literal_time_of_day(&mut self, time: [i16; 3], span: Span) -> Option<Typed> {
        match time {
            _ if !is_time_of_day(time) => self.fail(Problem::NeedsTimeOfDay.at(span)),
            [hour, minute, 0] => Some(Typed::of(Value::Constant(hour * 60 + minute), Unit::TimeOfDay)),
            _ => self.fail(Problem::TimeTooFine { step: "1min".to_owned() }.at(span)),
        }
    }

    pub(super) fn sun(&mut self, sun: Sun, span: Span) -> Option<Typed> {
        if let Some((_, known)) = self.suns.iter().find(|(known, _)| *known == sun).cloned() {
            return Some(self.sun_in_range(known));
        }
        let Some(location) = self.context.scope.location else {
            return self.fail(Problem::NeedsLocation.at(span));
        };
        let Some(table) = sun::table(location, sun) else { return self.fail(Problem::NoSunset.at(span)) };
        if table.worst_miss > SUN_TOLERANCE - 2.0 {
            let minutes = table.worst_miss.ceil() as u32 + 2;
            self.report(Problem::SunIsRough { minutes }.at(location.span));
        }
        let minutes = if self.is_watching {
            self.sun_by_formula(&table)
        } else {
            self.sun_by_table(&table, location.span)?
        };
        self.suns.push((sun, (minutes.clone(), table.range)));
        Some(self.sun_in_range((minutes, table.range)))
    }

    fn sun_in_range(&mut self, (minutes, range): (Value, [i32; 2])) -> Typed {
        if let Value::Register(register) = minutes {
            self.bounds.replace(register, range);
        }
        self.time_of_day(minutes)
    }

    fn sun_of_day(&self, start: Value, slope: Value) -> Value {
        let change = Value::compute(Operation::Multiply, slope, self.clock(DAY));
        Value::compute(Operation::Add, start, change).with(Operation::Divide, sun::PARTS)
    }

    fn sun_by_formula(&self, table: &SunTable) -> Value {
        let of_month = |words: [i16; 12]| {
            let pick = |others, (word, month)| {
                Value::choose(self.clock(MONTH).is(Comparison::Equal, month), Value::Constant(word), others)
            };
            words.into_iter().zip(1..).fold(Value::Constant(0), pick)
        };
        self.sun_of_day(of_month(table.starts), of_month(table.slopes))
    }

    /// Each table is the words of a NOP slot, with January in R1.
    fn sun_by_table(&mut self, table: &SunTable, span: Span) -> Option<Value> {
        let mut tables = Vec::new();
        for months in [table.starts, table.slopes] {
            let Some(slot) = self.empty_slots.pop() else {
                return self.fail(Problem::NoFreeRegister.at(span));
            };
            let mut words = Words::default();
            words[1..=12].copy_from_slice(&months);
            words[1] = stored::unlike_mark(words[1]);
            tables.push((slot, words));
        }
        let look_up = |(slot, _): &(usize, Words)| {
            let address = self.clock(MONTH).with(Operation::Add, slot_address(*slot).number as i16);
            Value::Element(Space::Holding, Box::new(address))
        };
        let minutes = self.prepared(self.sun_of_day(look_up(&tables[0]), look_up(&tables[1])), span);
        self.found.prepared.last_mut()?.tables = tables;
        Some(minutes)
    }

    pub(super) fn during(&mut self, periods: &[Expr]) -> Option<Value> {
        let each: Vec<_> = periods.iter().map(|period| self.period(period, true)).collect();
        each.into_iter().try_fold(Value::Constant(1), |all, one| Some(all.and(one?)))
    }

    /// A `steady` date is the one that goes with `now`. Otherwise it is read where it is needed.
    fn period(&mut self, given: &Expr, is_steady: bool) -> Option<Value> {
        let (scope, span) = (self.context.scope, given.span);
        let mut date =
            |part| if is_steady { self.prepared(self.clock(part), span) } else { self.clock(part) };
        let month =
            |expr| if let Some(BuiltIn::Month(month)) = scope.built_in(expr) { Some(month) } else { None };
        let period = scope.followed(given);
        if let Some(mask) = scope.weekday_mask(period) {
            return Some(weekday_is_in(date(WEEKDAY), mask));
        } else if let Some(only) = month(period) {
            return Some(between(date(MONTH), only, only));
        }
        match &period.kind {
            ExprKind::Binary("..", first, last) => match month(first).zip(month(last)) {
                Some((first, last)) => Some(between(date(MONTH), first, last)),
                None => self.window(first, last, span),
            },
            ExprKind::Binary("|", a, b) => Some(self.period(a, is_steady)?.or(self.period(b, is_steady)?)),
            ExprKind::During(periods) => periods
                .iter()
                .try_fold(Value::Constant(1), |all, one| Some(all.and(self.period(one, is_steady)?))),
            ExprKind::Unary("day", days) => {
                let day = date(DAY);
                let ends = if let ExprKind::Binary("..", first, last) = &days.kind {
                    [first, last]
                } else {
                    [days; 2]
                };
                match ends.map(|end| scope.term(end)) {
                    [Ok(Term::Number(first @ 1..=31)), Ok(Term::Number(last @ 1..=31))] => {
                        Some(between(day, first as i16, last as i16))
                    }
                    _ => self.fail(Problem::NumberOutOfRange { low: 1, high: 31 }.at(days.span)),
                }
            }
            _ => self.fail(if is_steady { Problem::NeedsPeriod } else { Problem::NeedsWeekdays }.at(span)),
        }
    }

    /// `Some(None)` for a hole that has nothing in it.
    fn moment(&mut self, expr: &Expr) -> Option<Option<Value>> {
        let faults = self.faults;
        match self.typed(expr) {
            _ if self.faults > faults => None,
            Typed { kind: Kind::Nothing, .. } => Some(None),
            Typed { kind: Kind::Raw, .. } => {
                self.fail(Problem::NeedsTimeOfDayValue { name: expr.show() }.at(expr.span))
            }
            Typed { kind: Kind::Number | Kind::Duration, .. } => {
                self.fail(Problem::NeedsTimeOfDay.at(expr.span))
            }
            typed => self.converted((typed, expr), &Wanted { unit: Unit::TimeOfDay, by: "now" }).map(Some),
        }
    }

    /// From the first time up to the second. With the sun at one end it crosses midnight only from an afternoon
    /// to a morning, so that `sunset..21:00` is empty in summer, and not nearly the whole day.
    fn window(&mut self, first: &Expr, last: &Expr, span: Span) -> Option<Value> {
        let (Some(start), Some(end)) = (self.moment(first)?, self.moment(last)?) else {
            return Some(Value::Constant(0));
        };
        let wraps = match self.mentions_sun(first) || self.mentions_sun(last) {
            true => {
                start.clone().is(Comparison::GreaterOrEqual, NOON).and(end.clone().is(Comparison::Less, NOON))
            }
            false => Value::compare(Comparison::Greater, start.clone(), end.clone()),
        };
        let wraps = self.bounds.decides(&wraps).map_or(wraps, |wraps| Value::Constant(wraps.into()));
        let now = self.now(span);
        let once_started = Value::choose(wraps.clone(), Value::Constant(-1), now.clone());
        let until_then = Value::choose(wraps, now.clone(), Value::Constant(MINUTES_IN_A_DAY));
        // It is below the end exactly while the window is open.
        let mark =
            Value::choose(Value::compare(Comparison::GreaterOrEqual, now, start), once_started, until_then);
        let is_prepared = |register| self.found.prepared.iter().any(|known| known.register == register);
        let mark = if mark.reads().into_iter().all(is_prepared) && mark.is_harmless() {
            self.prepared(mark, span)
        } else {
            mark
        };
        Some(Value::compare(Comparison::Less, mark, end))
    }

    fn mentions_sun(&self, expr: &Expr) -> bool {
        let (scope, mut found) = (self.context.scope, false);
        scope.followed(expr).visit(&mut |part| {
            let is_named = !std::ptr::eq(scope.followed(part), part);
            found |= matches!(scope.built_in(part), Some(BuiltIn::Sun(_)))
                || (is_named && self.mentions_sun(part));
        });
        found
    }

    /// The module's own schedule serves a fixed time and its weekdays. The rest is looked at when that comes.
    pub(super) fn schedule(
        &mut self,
        time: &Expr,
        days: Option<&Expr>,
        body: Vec<Step>,
        span: Span,
    ) -> Option<Step> {
        let scope = self.context.scope;
        let is_fixed = matches!(scope.term(time), Ok(Term::TimeOfDay(_)));
        let mask = days.and_then(|days| scope.weekday_mask(days)).filter(|_| is_fixed);
        let filter = days.filter(|_| mask.is_none()).map(|days| self.period(days, false));
        let trigger = match is_fixed {
            true => Trigger::At { time: self.checked(scope.time_of_day(time))?, days: mask },
            false => match self.moment(time)?? {
                Value::Constant(minutes) => Trigger::At { time: [minutes / 60, minutes % 60, 0], days: None },
                moment => Trigger::When(Value::compare(Comparison::Equal, self.now(time.span), moment)),
            },
        };
        let body = match filter {
            Some(filter) => vec![Step::guarded(Trigger::While(filter?), body, span)],
            None => body,
        };
        Some(Step::guarded(trigger, body, span))
    }
}
