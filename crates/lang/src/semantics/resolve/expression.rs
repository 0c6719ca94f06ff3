use scenarist_catalog::{Comparison, Operation, Register, Space, Wait};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::{
        arithmetic::{operation_of, portable},
        checks::unlisted,
        scope::{Meaning, Term, word},
        tree::Value,
    },
    syntax::ast::{Call, Expr, ExprKind},
};

/// An index with a wider range than this is taken as unbounded.
const WIDEST_TABLE: i32 = 400;

/// Stands in for what has an error, so that the rest is still checked.
const BROKEN: Value = Value::Constant(0);

impl Resolver<'_> {
    /// A value in which no time is left. `counts_ticks` says whether one may stand there.
    pub(super) fn value(&mut self, expr: &Expr, counts_ticks: bool) -> Value {
        let value = self.expression(expr);
        self.settle(value, counts_ticks)
    }

    pub(super) fn expression(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            ExprKind::Indexed(space, index) => {
                let element = self.element(*space, index, false);
                self.as_switch(element)
            }
            ExprKind::Unary("!", operand) => self.value(operand, false).negated(),
            ExprKind::Unary(operator, operand) => match (*operator, self.expression(operand)) {
                ("-", value) => self.compute(Operation::Subtract, Value::Constant(0), value, expr.span),
                (_, value) => self.compute(Operation::Not, value, Value::Constant(0), expr.span),
            },
            ExprKind::Binary(operator, left, right) => self.binary(operator, left, right, expr.span),
            ExprKind::Call(call) => self.function(call, expr),
            _ => self.simple(expr),
        }
    }

    fn simple(&mut self, expr: &Expr) -> Value {
        let scope = self.context.scope;
        if let Some((_, symbol)) = scope.named(expr)
            && let Meaning::Formula { expr: formula, .. } = &symbol.meaning
        {
            return self.expression(formula);
        }
        let value = match self.checked(scope.term(expr)) {
            Some(Term::Number(number)) => word(number).map(Value::Constant),
            Some(Term::Duration(milliseconds)) => Ok(Value::Time(milliseconds, expr.span)),
            Some(Term::Register(register)) => Ok(self.register(register, expr.span)),
            Some(Term::TimeOfDay(_) | Term::Weekdays(_)) => Err(Problem::NeedsConstant),
            None => Ok(BROKEN),
        };
        let value = self.checked(value.map_err(|problem| Some(problem.at(expr.span))));
        self.as_switch(value.unwrap_or(BROKEN))
    }

    pub(super) fn register(&mut self, register: Register, span: Span) -> Value {
        self.found.diagnostics.extend(unlisted(register, span, self.model(), self.context.registers));
        Value::Register(register)
    }

    /// A coil reads as 0 or 1, even where the firmware gives its channel's level.
    fn as_switch(&self, value: Value) -> Value {
        let model = self.model();
        let gives_level = match value {
            Value::Register(register) => model.reads_as_level(register),
            Value::Element(Space::Coil, _) => model.behaviour.dimming.is_some_and(|it| it.coil_reads_level),
            _ => false,
        };
        if gives_level && !self.is_single_slot { value.into_flag() } else { value }
    }

    pub(super) fn element(&mut self, space: Space, index: &Expr, is_written: bool) -> Value {
        let value = self.value(index, false);
        let model = self.model();
        let wait = |register| Wait::for_register(model, register);
        match self.bounds.range(&value) {
            [low, high] if high - low <= WIDEST_TABLE => {
                let registers = (low..=high).map(|number| space.at(number as u16));
                self.found.claims.extend(registers.clone());
                let input = registers.max_by_key(|&it| wait(it)).filter(|&it| wait(it).is_some());
                let is_read = !is_written && low < high;
                self.found.indexed_inputs.extend(input.filter(|_| is_read).map(|input| (index.span, input)));
            }
            _ if is_written => self.found.wild_writes.push((space, index.span)),
            // Each kind of input starts at number 1.
            _ => self.found.wild_wait = self.found.wild_wait.max(wait(space.at(1))),
        }
        match value {
            Value::Constant(number) => self.register(space.at(number as u16), index.span),
            value => Value::Element(space, Box::new(value)),
        }
    }

    fn binary(&mut self, operator: &str, left: &Expr, right: &Expr, span: Span) -> Value {
        let (a, b) = (self.expression(left), self.expression(right));
        let comparison = Comparison::from_symbol(operator);
        let operation = operation_of(operator);
        if matches!(operator, "<" | ">" | "<=" | ">=" | "/" | "%") {
            [left, right].into_iter().for_each(|side| self.warn_if_negative(side));
        }
        match (comparison, operation) {
            (Some(comparison), _) => {
                let reads_timer = |part: &Value| {
                    matches!(
                        part,
                        Value::Register(Register { space: Space::Timer, .. })
                            | Value::Element(Space::Timer, _)
                    )
                };
                let counts_ticks = a.has(&reads_timer) || b.has(&reads_timer);
                Value::compare(comparison, self.settle(a, counts_ticks), self.settle(b, counts_ticks))
            }
            (_, Some(operation)) => self.compute(operation, a, b, span),
            _ => {
                self.report(Problem::MisplacedOperator { operator: operator.to_owned() }.at(span));
                BROKEN
            }
        }
    }

    /// A number from 32768 up is a fine mask, but as a size it is below 0.
    fn warn_if_negative(&mut self, expr: &Expr) {
        if expr.is_simple()
            && (self.context.scope.named(expr).is_some() || matches!(expr.kind, ExprKind::Number(_)))
            && let Ok(Term::Number(exact @ 32768..=65535)) = self.context.scope.term(expr)
        {
            self.report(Problem::Overflows { exact, wrapped: exact as i16 }.at(expr.span));
        }
    }

    fn compute(&mut self, operation: Operation, a: Value, b: Value, span: Span) -> Value {
        if let Some(time) = self.fold_times(operation, &a, &b, span) {
            return time;
        }
        if let (&Value::Constant(a), &Value::Constant(b)) = (&a, &b)
            && let Some(exact) = operation.exact(a, b)
        {
            let is_mask = operation == Operation::ShiftLeft && u16::try_from(exact).is_ok();
            if i16::try_from(exact).is_err() && !is_mask {
                self.report(Problem::Overflows { exact: exact.into(), wrapped: exact as i16 }.at(span));
            }
        }
        Value::compute(operation, a, b)
    }

    fn function(&mut self, call: &Call, expr: &Expr) -> Value {
        let unnamed: Vec<_> =
            call.arguments.iter().filter(|it| it.label.is_none()).map(|it| &it.value).collect();
        let bounds = call.labelled("min").zip(call.labelled("max"));
        match (unnamed.as_slice(), portable(call), bounds) {
            ([a, rest @ ..], Some(operation), _) => {
                let (a, b) =
                    (self.expression(a), rest.first().map_or(Value::Constant(0), |b| self.expression(b)));
                self.compute(operation, a, b, expr.span)
            }
            ([value], _, Some((low, high))) if call.name.is("limit") && call.arguments.len() == 3 => {
                let [value, low, high] = [value, &low.value, &high.value].map(|part| self.expression(part));
                Value::compute(Operation::Max, Value::compute(Operation::Min, value, high), low)
            }
            ([condition, time], ..) if call.name.is("recently") && call.arguments.len() == 2 => {
                let condition = self.condition(condition, true);
                self.delay(time).map_or(BROKEN, |delay| Value::Recently(Box::new(condition), Box::new(delay)))
            }
            _ if call.name.is("recently") => {
                let spelling = "recently(DI1 == 0, 5min)".to_owned();
                self.report(Problem::WrongArguments { name: call.name.text.clone(), spelling }.at(expr.span));
                BROKEN
            }
            _ => self.native_function(expr).map_or(BROKEN, |native| Value::Function(Box::new(native))),
        }
    }

    /// `when 1 { }` need not vary: it is how a program acts once at power-on.
    pub(super) fn condition(&mut self, expr: &Expr, must_vary: bool) -> Value {
        let faults = self.faults;
        let condition = self.value(expr, false);
        match self.bounds.decides(&condition).filter(|_| self.faults == faults) {
            Some(false) => self.report(Problem::NeverTrue.at(expr.span)),
            Some(true) if must_vary || !self.is_literal(expr) => {
                self.report(Problem::AlwaysTrue.at(expr.span))
            }
            _ => {}
        }
        condition
    }

    fn is_literal(&self, expr: &Expr) -> bool {
        matches!(self.context.scope.term(expr), Ok(Term::Number(_)))
    }
}
