//! The `thing` lines, which wire the simulated module to something.

use scenarist_catalog::{Takes, Thing, ThingKind, Unit, ValueError};

use super::{
    encode::Context,
    scope::{Failure, Term},
    terminal::Wiring,
};
use crate::{
    Diagnostic, Problem,
    syntax::{
        ast::{Call, Expr, Item},
        literal::show_duration,
    },
};

const MOST_THINGS: usize = 32;

pub fn calls(items: &[Item]) -> impl Iterator<Item = &Call> {
    items.iter().filter_map(|item| if let Item::Thing(call) = item { Some(call) } else { None })
}

pub fn things(items: &[Item], context: Context, diagnostics: &mut Vec<Diagnostic>) -> Vec<Thing> {
    let too_many = |call: &Call| Problem::TooManyOf { word: "thing", most: MOST_THINGS }.at(call.name.span);
    diagnostics.extend(calls(items).nth(MOST_THINGS).map(too_many));
    let things = calls(items).take(MOST_THINGS).map(|call| thing(call, context));
    things.filter_map(|thing| thing.map_err(|failure| diagnostics.extend(failure)).ok()).collect()
}

fn thing(call: &Call, context: Context) -> Result<Thing, Failure> {
    let kind = *ThingKind::ALL.iter().find(|kind| call.name.is(kind.name())).ok_or_else(|| {
        let things = ThingKind::ALL.iter().map(|kind| kind.name()).collect();
        Problem::UnknownThing { name: call.name.text.clone(), things }.at(call.name.span)
    })?;
    let spelling = || {
        let arguments: Vec<_> =
            kind.parameters().iter().map(|parameter| format!("{}: …", parameter.name)).collect();
        format!("thing {}({})", kind.name(), arguments.join(", "))
    };
    for argument in &call.arguments {
        match &argument.label {
            Some(label) if !kind.parameters().iter().any(|parameter| label.is(parameter.name)) => {
                return Err(Some(
                    Problem::UnknownArgument { argument: label.text.clone(), spelling: spelling() }
                        .at(label.span),
                ));
            }
            Some(label) if call.labelled(&label.text).is_some_and(|first| std::ptr::eq(first, argument)) => {}
            _ => {
                return Err(Some(
                    Problem::WrongArguments { name: call.name.text.clone(), spelling: spelling() }
                        .at(argument.value.span),
                ));
            }
        }
    }
    let values =
        kind.parameters().iter().map(|parameter| match (call.labelled(parameter.name), parameter.takes) {
            (Some(argument), takes) => value(takes, &argument.value, context).map(Some),
            (None, Takes::Wire { is_needed: true, .. }) => Err(Some(
                Problem::MissingArgument { argument: parameter.name.to_owned(), spelling: spelling() }
                    .at(call.name.span),
            )),
            (None, takes) => Ok(takes.usual()),
        });
    let sensor = call.labelled("sensor").and_then(|sensor| context.scope.terminal(&sensor.value));
    let curve = sensor.and_then(|it| {
        if let Wiring::Analogue { curve, .. } = &it.wiring { Some(curve.clone()) } else { None }
    });
    Ok(Thing { kind, values: values.collect::<Result<_, _>>()?, curve })
}

fn value(takes: Takes, given: &Expr, Context { model, scope, .. }: Context) -> Result<i64, Failure> {
    let term = match scope
        .terminal(given)
        .map_or_else(|| scope.term(given), |it| Ok(Term::Register(it.register)))?
    {
        Term::Quantity(tenths, Unit::Temperature) if tenths % 10 == 0 => Term::Number((tenths / 10).into()),
        Term::Quantity(_, Unit::Temperature) => {
            return Err(Some(
                Problem::BadQuantity { cause: ValueError::QuantityTooFine { step: "1°C".to_owned() } }
                    .at(given.span),
            ));
        }
        Term::Quantity(word, _) => Term::Number(word.into()),
        term => term,
    };
    let value = match (takes, term) {
        (Takes::Wire { to, .. }, term) => {
            let index = if let Term::Register(register) = term { to.index_of(model, register) } else { None };
            index.map(|index| index as i64).ok_or(Problem::NeedsWire { wire: to.into() })
        }
        (Takes::Number { range: [low, high], .. }, Term::Number(number))
            if (low..=high).contains(&number) =>
        {
            Ok(number)
        }
        (Takes::Number { range: [low, high], .. }, _) => Err(Problem::NumberOutOfRange { low, high }),
        (Takes::Duration { longest, .. }, Term::Duration(time)) if time <= longest as u64 => Ok(time as i64),
        (Takes::Duration { longest, .. }, Term::Duration(_)) => {
            Err(Problem::TimeTooLong { longest: show_duration(longest as u64) })
        }
        (Takes::Duration { .. }, _) => Err(Problem::NeedsTime),
        (Takes::TimeOfDay { .. }, _) => {
            Ok(scope.time_of_day(given)?.into_iter().fold(0, |sum, part| sum * 60 + i64::from(part)) * 1000)
        }
    };
    value.map_err(|problem| Some(problem.at(given.span)))
}
