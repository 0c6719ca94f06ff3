//! The commands of a `test` block, with their names looked up.

use scenarist_catalog::{
    Comparison, Register, Space, TimeUnit,
    script::{Command, Probe},
};

use crate::{
    Problem,
    ast::{CommandKind, Expr, ExprKind},
    encode::Context,
    scope::{Failure, Term},
};

pub fn command(kind: &CommandKind, context: Context) -> Result<Command, Failure> {
    match kind {
        CommandKind::Set { register, value } => {
            let register = listed(register, context)?;
            Ok(Command::Set(register, context.scope.constant(value, unit_of(register))?))
        }
        CommandKind::Step(count) => match context.scope.term(count)? {
            Term::Number(count @ 0..) => Ok(Command::Step(count as u64)),
            _ => Err(Some(Problem::NumberOutOfRange { low: 0, high: u32::MAX.into() }.at(count.span))),
        },
        CommandKind::Wait(time) => match context.scope.term(time)? {
            Term::Duration(milliseconds) => Ok(Command::Wait { milliseconds }),
            _ => Err(Some(Problem::ExpectedDuration.at(time.span))),
        },
        CommandKind::Clock(moment) => Ok(Command::Clock(*moment)),
        CommandKind::Expect(expectation) => expect(expectation, context),
    }
}

fn expect(expectation: &Expr, context: Context) -> Result<Command, Failure> {
    if let ExprKind::Binary(symbol, left, right) = &expectation.kind
        && let Some(comparison) = Comparison::from_symbol(symbol)
    {
        let actual = probe(left, None, context)?;
        let unit = if let Probe::Register(register) = actual { unit_of(register) } else { None };
        return Ok(Command::Expect(actual, comparison, probe(right, unit, context)?));
    }
    Err(Some(Problem::ExpectedComparison.at(expectation.span)))
}

fn probe(expr: &Expr, unit: Option<TimeUnit>, context: Context) -> Result<Probe, Failure> {
    if expr.is_word("pc") {
        return Ok(Probe::NextSlot);
    }
    match context.scope.term(expr)? {
        Term::Register(_) => listed(expr, context).map(Probe::Register),
        _ => context.scope.constant(expr, unit).map(Probe::Constant),
    }
}

/// A test may reach any HR or IR, as Modbus can. Other registers have to exist.
fn listed(expr: &Expr, context: Context) -> Result<Register, Failure> {
    let register = context.scope.register(expr)?;
    if matches!(register.space, Space::Holding | Space::Input)
        || context.model.registers.locate(register).is_some()
    {
        return Ok(register);
    }
    Err(Some(Problem::NoSuchRegister { register, model: &context.model.id }.at(expr.span)))
}

fn unit_of(register: Register) -> Option<TimeUnit> {
    (register.space == Space::Timer).then_some(TimeUnit::Tick)
}
