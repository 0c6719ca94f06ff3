//! The expressions of a source as values and conditions.

use scenarist_catalog::{Comparison, Operation, Register, Unit};
use strum::VariantArray;

use super::{
    claims::{Condition, Fact, GapReason, Press, Value},
    path::Path,
    walker::{Told, Walker},
};
use crate::{
    semantics::{
        arithmetic::{operation_of, portable},
        remote::{Remote, Shape},
        scope::{BuiltIn, Meaning, Term},
        sun::Sun,
        terminal::Wiring,
    },
    syntax::ast::{Argument, Call, Expr, ExprKind, Name},
};

fn so(fact: Fact) -> Condition {
    Condition::Is(fact, true)
}

impl Walker<'_> {
    /// With what the variables are known to hold.
    pub fn value(&mut self, path: &Path, expr: &Expr) -> Told<Value> {
        let value = self.written_value(path, expr);
        self.follow(path, value)
    }

    pub fn condition(&mut self, path: &Path, expr: &Expr) -> Told<Condition> {
        Ok(self.value(path, expr)?.truth())
    }

    /// As the source has it.
    pub fn written_value(&mut self, path: &Path, expr: &Expr) -> Told<Value> {
        let scope = &self.analysis.scope;
        let expr = scope.followed(expr);
        if let Some(remote) = scope.named(expr).and_then(|(_, symbol)| symbol.remote()) {
            return Ok(self.remote(remote));
        }
        match (scope.term(expr), &expr.kind) {
            (Ok(Term::Number(number)), _) => Ok(Value::Number(number as i16)),
            (Ok(Term::Duration(milliseconds)), _) => Ok(Value::Time(milliseconds)),
            (Ok(Term::Quantity(word, Unit::Flag)), _) => Ok(Condition::Fixed(word != 0).flag()),
            (Ok(Term::Quantity(word, unit)), _) => Ok(Value::Quantity(word, unit)),
            (Ok(Term::TimeOfDay([hour, minute, _])), _) => {
                Ok(Value::Quantity(hour * 60 + minute, Unit::TimeOfDay))
            }
            (Ok(Term::Register(register)), _) => self.read(register),
            (_, ExprKind::Indexed(..)) => {
                let register = self.place_of(path, expr)?;
                self.read(register)
            }
            (_, ExprKind::Unary("!", operand)) => {
                Ok(self.written_value(path, operand)?.truth().negated().flag())
            }
            (_, ExprKind::Unary("-", operand)) => {
                Ok(computed(Operation::Subtract, Value::Number(0), self.written_value(path, operand)?))
            }
            (_, ExprKind::Unary("~", operand)) => {
                Ok(computed(Operation::Not, self.written_value(path, operand)?, Value::Number(0)))
            }
            (_, ExprKind::Binary(operator, left, right)) => {
                let (a, b) = (self.written_value(path, left)?, self.written_value(path, right)?);
                match Comparison::from_symbol(operator) {
                    Some(comparison) => Ok(compared(comparison, a, b).flag()),
                    None => Ok(computed(operation_of(operator).ok_or(GapReason::Formula)?, a, b)),
                }
            }
            (_, ExprKind::Call(call)) => self.function(path, call),
            (_, ExprKind::Member(owner, member)) => Ok(self.member(path, owner, member)?.flag()),
            (_, ExprKind::During(_)) => Ok(self.period(path, expr)?.flag()),
            _ => self.named(expr),
        }
    }

    fn remote(&self, remote: &Remote) -> Value {
        let word = remote.answer.word();
        match (&remote.shape, self.analysis.scope.wiring_of(remote)) {
            (Shape::Presence, _) => so(Fact::Sound(remote.answer.ok())).flag(),
            (Shape::Sensor { .. }, _) => Value::Sensor(word),
            (_, Some(Wiring::Contact | Wiring::Button(_))) => so(Fact::Closed(word)).flag(),
            _ if self.analysis.is_switch(word) => so(Fact::On(word)).flag(),
            _ => Value::Register(word),
        }
    }

    fn named(&self, expr: &Expr) -> Told<Value> {
        let scope = &self.analysis.scope;
        match (scope.named(expr).map(|(_, symbol)| &symbol.meaning), scope.built_in(expr)) {
            (Some(Meaning::Terminal(terminal)), _) => Ok(match terminal.wiring {
                Wiring::Contact | Wiring::Button(_) => so(Fact::Closed(terminal.register)).flag(),
                Wiring::Analogue { .. } => Value::Sensor(terminal.register),
                _ => Value::Register(terminal.shown_in()),
            }),
            (Some(Meaning::Parameter(parameter)), _) => self.read(parameter.register),
            (_, Some(BuiltIn::Now)) => Ok(Value::Now),
            (_, Some(BuiltIn::Sun(Sun::Rise))) => Ok(Value::Sunrise),
            (_, Some(BuiltIn::Sun(Sun::Set))) => Ok(Value::Sunset),
            _ if expr.is_word("none") => Ok(Value::Nothing),
            _ => Err(GapReason::Formula),
        }
    }

    /// The register that can be written through an expression.
    pub fn place_of(&mut self, path: &Path, expr: &Expr) -> Told<Register> {
        let scope = &self.analysis.scope;
        let expr = scope.followed(expr);
        match &expr.kind {
            ExprKind::Register(register) => Ok(*register),
            ExprKind::Indexed(space, index) => {
                Ok(space.at(self.value(path, index)?.constant().ok_or(GapReason::Index)? as u16))
            }
            _ => {
                let (_, symbol) = scope.named(expr).ok_or(GapReason::Register)?;
                symbol.register().or(symbol.remote().map(|it| it.answer.word())).ok_or(GapReason::Register)
            }
        }
    }

    fn function(&mut self, path: &Path, call: &Call) -> Told<Value> {
        let mut argument = |argument: Option<&Argument>| match argument {
            Some(argument) => self.written_value(path, &argument.value),
            None => Ok(Value::Number(0)),
        };
        let unlabelled = |place| call.arguments.iter().filter(|it| it.label.is_none()).nth(place);
        let (first, second) = (argument(unlabelled(0))?, argument(unlabelled(1))?);
        if let Some(operation) = portable(call) {
            return Ok(computed(operation, first, second));
        } else if call.name.is("limit") {
            let below = computed(Operation::Min, first, argument(call.labelled("max"))?);
            return Ok(computed(Operation::Max, below, argument(call.labelled("min"))?));
        }
        let timed = match &call.name {
            name if name.is("held") => Fact::Held,
            name if name.is("recently") => Fact::Recently,
            _ => return Err(GapReason::Formula),
        };
        match (first.truth(), second) {
            (condition, Value::Time(0) | Value::Nothing) | (condition @ Condition::Fixed(false), _) => {
                Ok(condition.flag())
            }
            (condition, time) => {
                self.can_time(path)?;
                Ok(so(timed(Box::new(condition), Box::new(time))).flag())
            }
        }
    }

    fn member(&mut self, path: &Path, owner: &Expr, member: &Name) -> Told<Condition> {
        let scope = &self.analysis.scope;
        let value = self.written_value(path, owner)?;
        if value == Value::Nothing {
            return Ok(Condition::Fixed(false));
        } else if member.is("ok") {
            let is_sensor = |&register: &Register| {
                scope
                    .terminals()
                    .any(|(_, it)| it.register == register && matches!(it.wiring, Wiring::Analogue { .. }))
            };
            let checked = value.reads().into_iter().filter_map(|it| match self.analysis.remote_at(it) {
                Some(remote) => Some(remote.answer.ok()),
                None => Some(it).filter(is_sensor),
            });
            return Ok(Condition::all(checked.map(|it| so(Fact::Sound(it))).collect()));
        }
        let press = Press::VARIANTS.iter().find(|&&press| member.is(press.into()));
        let (terminal, &press) = scope.terminal(owner).zip(press).ok_or(GapReason::Formula)?;
        Ok(so(Fact::Press(terminal.register, press)))
    }

    /// What may follow `during`, or the time of an `at`.
    pub fn period(&mut self, path: &Path, expr: &Expr) -> Told<Condition> {
        let scope = &self.analysis.scope;
        let expr = scope.followed(expr);
        let month =
            |expr| if let Some(BuiltIn::Month(month)) = scope.built_in(expr) { Some(month) } else { None };
        if let Some(mask) = scope.weekday_mask(expr) {
            return Ok(so(Fact::Weekdays(mask)));
        } else if let Some(only) = month(expr) {
            return Ok(so(Fact::Months([only; 2])));
        }
        match &expr.kind {
            ExprKind::Binary("..", first, last) => match month(first).zip(month(last)) {
                Some(months) => Ok(so(Fact::Months(months.into()))),
                None => Ok(match [self.written_value(path, first)?, self.written_value(path, last)?] {
                    [first, last] if first == last => Condition::Fixed(false),
                    ends if ends.contains(&Value::Nothing) => Condition::Fixed(false),
                    ends => so(Fact::Hours(Box::new(ends))),
                }),
            },
            ExprKind::Binary("|", a, b) => {
                Ok(Condition::any(vec![self.period(path, a)?, self.period(path, b)?]))
            }
            ExprKind::During(periods) => {
                Ok(Condition::all(periods.iter().map(|it| self.period(path, it)).collect::<Told<_>>()?))
            }
            ExprKind::Unary("day", days) => {
                let ends = if let ExprKind::Binary("..", first, last) = &days.kind {
                    [first, last]
                } else {
                    [days; 2]
                };
                let [Ok(first), Ok(last)] = ends.map(|end| scope.constant(end, None)) else {
                    return Err(GapReason::Formula);
                };
                Ok(so(Fact::Days([first, last])))
            }
            _ => Err(GapReason::Formula),
        }
    }
}

/// Arithmetic with `none` gives `none`, and logic takes it as `off`.
fn computed(operation: Operation, a: Value, b: Value) -> Value {
    let is_logic = matches!(operation, Operation::And | Operation::Or | Operation::Xor);
    match [a, b] {
        sides if sides.contains(&Value::Nothing) && !is_logic => Value::Nothing,
        sides => {
            let [a, b] = sides.map(|side| if side == Value::Nothing { Value::Number(0) } else { side });
            Value::compute(operation, a, b)
        }
    }
}

/// `none` equals only itself, and is neither above nor below anything.
fn compared(comparison: Comparison, a: Value, b: Value) -> Condition {
    let [is_first_empty, is_second_empty] = [&a, &b].map(|side| *side == Value::Nothing);
    match comparison {
        Comparison::Both | Comparison::Either => Condition::compare(comparison, a, b),
        _ if !is_first_empty && !is_second_empty => Condition::compare(comparison, a, b),
        Comparison::Equal | Comparison::NotEqual => {
            Condition::Fixed(comparison.holds(is_first_empty.into(), is_second_empty.into()))
        }
        _ => Condition::Fixed(false),
    }
}
