//! Compound expressions whose value is known before the program runs.

use scenarist_catalog::{Comparison, Operation};

use super::{Failure, Meaning, Scope, Term, word};
use crate::{
    Problem, Span,
    semantics::{
        arithmetic::{on_times, operation_of, portable},
        tree::Value,
    },
    syntax::ast::{Expr, ExprKind},
};

type Folded = Result<Value, Failure>;

const ZERO: Folded = Ok(Value::Constant(0));

impl Scope {
    pub(super) fn fold(&self, expr: &Expr) -> Result<Term, Failure> {
        let mut is_constant = true;
        expr.visit(&mut |part| is_constant &= self.can_fold(part));
        match is_constant.then(|| self.folded(expr)).transpose()? {
            Some(Value::Constant(number)) => Ok(Term::Number(number.into())),
            Some(Value::Time(milliseconds, _)) => Ok(Term::Duration(milliseconds)),
            _ => Err(Some(Problem::NotSimple.at(expr.span))),
        }
    }

    /// False for a part that rules out folding. An unknown name does not, so that folding reports it.
    fn can_fold(&self, part: &Expr) -> bool {
        match &part.kind {
            _ if self.is_of_house(part) => false,
            ExprKind::Register(_) | ExprKind::Indexed(..) => false,
            ExprKind::Call(call) => portable(call).is_some(),
            _ => self.named(part).is_none_or(|(_, symbol)| {
                symbol.register().is_none() && !matches!(symbol.meaning, Meaning::Formula { .. })
            }),
        }
    }

    fn folded(&self, expr: &Expr) -> Folded {
        let span = expr.span;
        let fail = |problem: Problem| Some(problem.at(span));
        match &expr.kind {
            ExprKind::Unary("!", operand) => Ok(without_time(self.folded(operand))?.negated()),
            ExprKind::Unary("-", operand) => compute(Operation::Subtract, ZERO, self.folded(operand), span),
            ExprKind::Unary(_, operand) => compute(Operation::Not, self.folded(operand), ZERO, span),
            ExprKind::Binary(operator, left, right) => {
                binary(operator, self.folded(left), self.folded(right), span)
            }
            ExprKind::Call(call) => {
                let argument =
                    |index: usize| call.arguments.get(index).map_or(ZERO, |it| self.folded(&it.value));
                compute(portable(call).ok_or(fail(Problem::NotSimple))?, argument(0), argument(1), span)
            }
            _ => match self.term(expr)? {
                Term::Number(number) => word(number).map(Value::Constant).map_err(fail),
                Term::Duration(milliseconds) => Ok(Value::Time(milliseconds, span)),
                _ => Err(fail(Problem::NeedsConstant)),
            },
        }
    }
}

fn binary(operator: &str, a: Folded, b: Folded, span: Span) -> Folded {
    if let Some(operation) = operation_of(operator) {
        return compute(operation, a, b, span);
    }
    let (a, b) = both(a, b)?;
    match Comparison::from_symbol(operator) {
        Some(comparison) => Ok(Value::compare(comparison, without_time(Ok(a))?, without_time(Ok(b))?)),
        None => Err(Some(Problem::MisplacedOperator { operator: operator.to_owned() }.at(span))),
    }
}

fn compute(operation: Operation, a: Folded, b: Folded, span: Span) -> Folded {
    let (a, b) = both(a, b)?;
    match on_times(operation, &a, &b, span) {
        Some(time) => time.map_err(|problem| Some(problem.at(span))),
        None => Ok(Value::compute(operation, a, b)),
    }
}

/// A failure that has been reported elsewhere must not hide one that has not.
fn both(a: Folded, b: Folded) -> Result<(Value, Value), Failure> {
    match (a, b) {
        (Ok(a), Ok(b)) => Ok((a, b)),
        (a, b) => Err(a.err().flatten().or(b.err().flatten())),
    }
}

fn without_time(value: Folded) -> Folded {
    match value? {
        Value::Time(_, span) => Err(Some(Problem::TimeNotAllowed.at(span))),
        value => Ok(value),
    }
}
