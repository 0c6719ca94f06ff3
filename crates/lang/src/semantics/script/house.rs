//! The commands of a test in the words of the house: each value is in its own unit.

use scenarist_catalog::{
    ADC_TOP, Comparison, Formula, Register, Role, Unit,
    script::{Check, Place, Test, TestCommand},
};

use super::wait;
use crate::{
    Problem,
    semantics::{
        encode::Context,
        resolve::{fixed_in, watched, watched_typed},
        scope::{BuiltIn, Failure, Meaning, Scope},
        terminal::{Terminal, Wiring},
        typed::Kind,
    },
    syntax::ast::{Expr, ExprKind},
};

const PRESS_MS: u64 = 200;
/// A button that is down at power-on makes no event, so a press lets the module start first.
const START_MS: u64 = 500;
/// Two presses with nothing between them would be one.
const GAP_MS: u64 = 100;

fn own(register: Register, word: i16) -> TestCommand {
    TestCommand::Set(Place { register, unit: None }, word)
}

pub fn press(
    button: &Expr,
    time: Option<&Expr>,
    context: Context,
    test: &Test,
) -> Result<Vec<TestCommand>, Failure> {
    let input = match context.scope.terminal(button) {
        Some(terminal) => terminal.register,
        None => context.scope.register(button)?,
    };
    if context.registers.locate(input).is_none_or(|location| location.role != Role::Contact) {
        return Err(Some(Problem::NeedsButton.at(button.span)));
    }
    let hold = time.map_or(Ok(TestCommand::Wait { milliseconds: PRESS_MS }), |time| wait(time, context))?;
    let closed = i16::from(!context.model.behaviour.pressed_reads_zero);
    let (down, up) = (own(input, closed), own(input, 1 - closed));
    let mut earlier = test.commands.iter().rev().map(|&(_, command)| command);
    let last =
        earlier.find(|&it| it == up || matches!(it, TestCommand::Wait { .. } | TestCommand::Outage { .. }));
    let pause = match last {
        Some(TestCommand::Wait { .. }) => None,
        Some(TestCommand::Set(..))
            if test.commands.iter().any(|(_, it)| matches!(it, TestCommand::Wait { .. })) =>
        {
            Some(GAP_MS)
        }
        _ => Some(START_MS),
    };
    Ok(pause
        .map(|milliseconds| TestCommand::Wait { milliseconds })
        .into_iter()
        .chain([down, hold, up])
        .collect())
}

pub fn set(target: &Expr, value: &Expr, context: Context) -> Result<TestCommand, Failure> {
    let scope = context.scope;
    let word = |unit| fixed_in(context, value, unit, &target.show());
    if let ExprKind::Member(owner, member) = &target.kind
        && let Some(Terminal { register, wiring: Wiring::Analogue { .. }, .. }) = scope.terminal(owner)
        && member.is("ok")
        && scope.built_in(value) == Some(BuiltIn::Flag(0))
    {
        // A broken wire leaves the input pulled up.
        return Ok(own(*register, ADC_TOP));
    }
    if let Some(Terminal { register, wiring: Wiring::Pulses { .. }, .. }) = scope.terminal(target)
        && let Some(BuiltIn::Flag(closed)) = scope.built_in(value)
    {
        return Ok(own(*register, ((closed == 0) == context.model.behaviour.pressed_reads_zero).into()));
    }
    let symbol = scope.named(scope.followed(target)).map(|(_, symbol)| symbol);
    match symbol.and_then(|symbol| Some((&symbol.meaning, symbol.register()?, symbol.unit))) {
        Some((Meaning::Terminal(terminal), register, _)) => {
            let (gauge, wanted) = (terminal.gauge(context.model), word(terminal.unit())?);
            match &terminal.wiring {
                Wiring::Analogue { curve, .. } if !curve.reaches(wanted) => {
                    let [low, high] = curve.range().map(|end| gauge.unit.literal(end));
                    Err(Some(Problem::CannotMeasure { low, high }.at(value.span)))
                }
                _ => Ok(own(register, gauge.word_for(wanted))),
            }
        }
        Some((Meaning::Parameter(parameter), register, _)) => Ok(own(register, word(parameter.unit)?)),
        Some((_, register, unit)) => Ok(own(register, word(unit)?)),
        None => Err(Some(Problem::CannotBeSet.at(target.span))),
    }
}

/// A sensor reads 0 until it has been measured, and the program waits for that. So does the condition.
pub fn invariant(condition: &Expr, context: Context) -> Result<Formula, Failure> {
    let reads = watched_typed(context, condition)?.value.reads();
    let sensors = context.scope.terminals().filter_map(|(_, terminal)| match terminal.wiring {
        Wiring::Analogue { scaled, .. } if reads.contains(&scaled) || reads.contains(&terminal.register) => {
            Some(Formula::Register(terminal.register))
        }
        _ => None,
    });
    Ok(sensors.fold(watched(context, condition)?, |never, reading| {
        Formula::Compare(Comparison::Both, Box::new([reading, never]))
    }))
}

/// In a house, the failure of a plain variable is told by its name too.
pub fn is_check(condition: &Expr, scope: &Scope) -> bool {
    let is_variable = |expr| {
        scope
            .named(expr)
            .is_some_and(|(_, it)| matches!(it.meaning, Meaning::Variable(_) | Meaning::Stored(_)))
    };
    let mut has_variable = false;
    condition.visit(&mut |part| has_variable |= is_variable(part));
    scope.mentions_house(condition) || (has_variable && scope.terminals().next().is_some())
}

pub fn check(condition: &Expr, context: Context, test: &mut Test) -> Result<TestCommand, Failure> {
    let mut shown = Vec::new();
    values_in(condition, context, &mut shown);
    let text = context.source.get(condition.span.range()).unwrap_or_default().to_owned();
    test.checks.push(Check { text, holds: watched(context, condition)?, shown });
    Ok(TestCommand::Check(test.checks.len() - 1))
}

/// The parts of a condition that are not fixed.
fn values_in(expr: &Expr, context: Context, found: &mut Vec<(String, Formula, Option<Unit>)>) {
    match &expr.kind {
        ExprKind::Unary(_, inner) => values_in(inner, context, found),
        ExprKind::Binary(_, left, right) => {
            [left, right].into_iter().for_each(|side| values_in(side, context, found))
        }
        _ => {
            let (Ok(typed), name) = (watched_typed(context, expr), expr.show()) else { return };
            let formula = typed.value.formula().filter(|it| !matches!(it, Formula::Constant(_)));
            let unit = if let Kind::Of(unit) = typed.kind { Some(unit) } else { None };
            let is_new = found.iter().all(|(known, ..)| *known != name);
            found.extend(formula.filter(|_| is_new).map(|formula| (name, formula, unit)));
        }
    }
}
