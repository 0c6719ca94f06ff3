//! What operators and functions compute, where that is the same on every model.

use scenarist_catalog::Operation;

use super::tree::Value;
use crate::{Problem, Span, syntax::ast::Call};

const OPERATORS: [(&str, Operation); 10] = [
    ("+", Operation::Add),
    ("-", Operation::Subtract),
    ("*", Operation::Multiply),
    ("/", Operation::Divide),
    ("%", Operation::Remainder),
    ("&", Operation::And),
    ("|", Operation::Or),
    ("^", Operation::Xor),
    ("<<", Operation::ShiftLeft),
    (">>", Operation::ShiftRight),
];

/// The functions that mean the same on every model, with the number of their arguments.
const FUNCTIONS: [(&str, usize, Operation); 4] = [
    ("min", 2, Operation::Min),
    ("max", 2, Operation::Max),
    ("average", 2, Operation::Average),
    ("abs", 1, Operation::Abs),
];

pub fn operation_of(operator: &str) -> Option<Operation> {
    OPERATORS.iter().find(|(symbol, _)| *symbol == operator).map(|&(_, operation)| operation)
}

pub fn portable(call: &Call) -> Option<Operation> {
    let fits = |(name, count, _): &&(&str, usize, Operation)| {
        call.name.is(name)
            && call.arguments.len() == *count
            && call.arguments.iter().all(|it| it.label.is_none())
    };
    FUNCTIONS.iter().find(fits).map(|&(.., operation)| operation)
}

/// Arithmetic on fixed times is exact, and may go far beyond 16 bits. `None` if this is no such arithmetic.
pub fn on_times(operation: Operation, a: &Value, b: &Value, span: Span) -> Option<Result<Value, Problem>> {
    use Value::{Constant, Time};
    let count = |number: i16| u64::try_from(number).ok();
    let milliseconds = match (operation, a, b) {
        (Operation::Add, &Time(a, _), &Time(b, _)) => a.checked_add(b),
        (Operation::Subtract, &Time(a, _), &Time(b, _)) => a.checked_sub(b),
        (Operation::Min, &Time(a, _), &Time(b, _)) => Some(a.min(b)),
        (Operation::Max, &Time(a, _), &Time(b, _)) => Some(a.max(b)),
        (Operation::Multiply, &Time(time, _), &Constant(number))
        | (Operation::Multiply, &Constant(number), &Time(time, _)) => {
            count(number).and_then(|it| time.checked_mul(it))
        }
        (Operation::Divide, &Time(time, _), &Constant(number)) => {
            count(number).and_then(|it| time.checked_div(it))
        }
        (Operation::Divide, &Time(a, _), &Time(b, _)) => match a.checked_div(b).map(i16::try_from) {
            Some(Ok(ratio)) => return Some(Ok(Constant(ratio))),
            _ => None,
        },
        // `5s + 1` could mean a second more, or a tenth.
        (_, Time(..), Time(..) | Constant(_)) | (_, Constant(_), Time(..)) => None,
        _ => return None,
    };
    Some(milliseconds.map(|milliseconds| Time(milliseconds, span)).ok_or(Problem::BadTimeArithmetic))
}
