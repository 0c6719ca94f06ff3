//! The commands of a test in the words of the house: each value is in its own unit.

use scenarist_catalog::{
    ADC_TOP, Comparison, Formula, Role, Unit,
    script::{Check, Test, TestCommand},
};

use super::{Cast, Site, is_of_peer};
use crate::{
    Problem,
    semantics::{
        resolve::{fixed_in, watched_typed},
        scope::{BuiltIn, Failure, Meaning},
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

/// `hold` is the wait while it is down, unless that is the usual one.
pub fn press(site: &Site, hold: Option<TestCommand>, test: &Test) -> Result<Vec<TestCommand>, Failure> {
    let Site { context, expr: button, .. } = site;
    let input = match context.scope.terminal(button) {
        Some(terminal) => terminal.register,
        None => context.scope.register(button)?,
    };
    if context.registers.locate(input).is_none_or(|location| location.role != Role::Contact) {
        return Err(Some(Problem::NeedsButton.at(button.span)));
    }
    let hold = hold.unwrap_or(TestCommand::Wait { milliseconds: PRESS_MS });
    let closed = i16::from(!context.model.behaviour.pressed_reads_zero);
    let (down, up) =
        (TestCommand::Set(site.place(input), closed), TestCommand::Set(site.place(input), 1 - closed));
    let starts = |command| match command {
        TestCommand::Power { unit, is_on } => is_on && Some(unit) == site.unit,
        _ => matches!(command, TestCommand::Outage { .. }),
    };
    let mut earlier = test.commands.iter().rev().map(|&(_, command)| command);
    let last = earlier.find(|&it| it == up || starts(it) || matches!(it, TestCommand::Wait { .. }));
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

pub fn set(site: &Site, value: &Site) -> Result<TestCommand, Failure> {
    let (context, scope, target) = (site.context, site.context.scope, &site.expr);
    let set_to = |register, word| TestCommand::Set(site.place(register), word);
    let word = |unit| fixed_in(value.context, &value.expr, unit, &target.show());
    let built_in = value.context.scope.built_in(&value.expr);
    if let ExprKind::Member(owner, member) = &target.kind
        && let Some(Terminal { register, wiring: Wiring::Analogue { .. }, .. }) = scope.terminal(owner)
        && member.is("ok")
        && built_in == Some(BuiltIn::Flag(0))
    {
        // A broken wire leaves the input pulled up.
        return Ok(set_to(*register, ADC_TOP));
    }
    if let Some(Terminal { register, wiring: Wiring::Pulses { .. }, .. }) = scope.terminal(target)
        && let Some(BuiltIn::Flag(closed)) = built_in
    {
        return Ok(set_to(*register, ((closed == 0) == context.model.behaviour.pressed_reads_zero).into()));
    }
    let symbol = scope.named(scope.followed(target)).map(|(_, symbol)| symbol);
    match symbol.and_then(|symbol| Some((&symbol.meaning, symbol.register()?, symbol.unit))) {
        Some((Meaning::Terminal(terminal), register, _)) => {
            let (gauge, wanted) = (terminal.gauge(context.model), word(terminal.unit())?);
            match &terminal.wiring {
                Wiring::Analogue { curve, .. } if !curve.reaches(wanted) => {
                    let [low, high] = curve.range().map(|end| gauge.unit.literal(end));
                    Err(Some(Problem::CannotMeasure { low, high }.at(value.expr.span)))
                }
                _ => Ok(set_to(register, gauge.word_for(wanted))),
            }
        }
        Some((Meaning::Parameter(parameter), register, _)) => Ok(set_to(register, word(parameter.unit)?)),
        Some((_, register, unit)) => Ok(set_to(register, word(unit)?)),
        None => Err(Some(Problem::CannotBeSet.at(target.span))),
    }
}

/// A sensor reads 0 until it has been measured, and the program waits for that. So does the condition.
pub fn invariant(condition: &Expr, cast: Cast) -> Result<Formula, Failure> {
    let (never, _) = cast.watched(condition)?;
    let mut parts = cast.paths_in(condition)?;
    if parts.is_empty() {
        parts.push(condition);
    } else {
        // The names of its own, which stand beside those of other modules.
        condition.visit(&mut |part| parts.extend(cast.own.scope.named(part).map(|_| part)));
    }
    let mut readings = Vec::new();
    for part in parts {
        let site = cast.site(part)?;
        let reads = watched_typed(site.context, &site.expr)?.value.reads();
        readings.extend(site.context.scope.terminals().filter_map(|(_, terminal)| match terminal.wiring {
            Wiring::Analogue { scaled, .. }
                if reads.contains(&scaled) || reads.contains(&terminal.register) =>
            {
                Some(site.formula(Formula::Register(terminal.register)))
            }
            _ => None,
        }));
    }
    Ok(readings
        .into_iter()
        .fold(never, |never, reading| Formula::Compare(Comparison::Both, Box::new([reading, never]))))
}

/// In a house, the failure of a plain variable is told by its name too.
pub fn is_check(condition: &Expr, cast: Cast) -> bool {
    let scope = cast.own.scope;
    let is_variable = |expr| {
        scope
            .named(expr)
            .is_some_and(|(_, it)| matches!(it.meaning, Meaning::Variable(_) | Meaning::Stored(_)))
    };
    let mut has_variable = false;
    condition.visit(&mut |part| has_variable |= is_variable(part));
    let is_of_house = scope.mentions_house(condition) || (has_variable && scope.terminals().next().is_some());
    cast.is_of_project || (is_of_house && !is_of_peer(condition))
}

pub fn check(condition: &Expr, cast: Cast, test: &mut Test) -> Result<TestCommand, Failure> {
    let ((holds, _), mut shown) = (cast.watched(condition)?, Vec::new());
    values_in(condition, cast, &mut shown);
    let text = cast.own.source.get(condition.span.range()).unwrap_or_default().to_owned();
    test.checks.push(Check { text, holds, shown });
    Ok(TestCommand::Check(test.checks.len() - 1))
}

/// The parts of a condition that are not fixed.
fn values_in(expr: &Expr, cast: Cast, found: &mut Vec<(String, Formula, Option<Unit>)>) {
    match &expr.kind {
        ExprKind::Unary(_, inner) => values_in(inner, cast, found),
        ExprKind::Binary(_, left, right) => {
            [left, right].into_iter().for_each(|side| values_in(side, cast, found))
        }
        _ => {
            let (Ok((formula, kind)), name) = (cast.watched(expr), expr.show()) else { return };
            let unit = if let Kind::Of(unit) = kind { Some(unit) } else { None };
            if !matches!(formula, Formula::Constant(_)) && found.iter().all(|(known, ..)| *known != name) {
                found.push((name, formula, unit));
            }
        }
    }
}
