//! The `thing` lines, which wire the simulated module to something.

use scenarist_catalog::{Register, Takes, Thing, ThingKind, ThingParameter};

use crate::{
    Analysis, Choice, Diagnostic, Edit, Lines, Problem, Span, apply,
    ast::{Call, Expr, Item},
    encode::Context,
    literal::{show_duration, show_time_of_day},
    scope::{Failure, Term},
    slots::register_name,
};

const MOST_THINGS: usize = 32;

fn calls(items: &[Item]) -> impl Iterator<Item = &Call> {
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
    Ok(Thing { kind, values: values.collect::<Result<_, _>>()? })
}

fn value(takes: Takes, given: &Expr, Context { model, scope, .. }: Context) -> Result<i64, Failure> {
    let value = match (takes, scope.term(given)?) {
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

impl Analysis {
    /// What a parameter can be wired to, under the source's names. Those that have a name come first.
    pub fn wire_choices(&self, parameter: &ThingParameter) -> Vec<Choice> {
        let (Takes::Wire { to, .. }, model) = (parameter.takes, self.compiled.model) else {
            return Vec::new();
        };
        let choice = |(index, register): (usize, Register)| {
            let named =
                self.compiled.names.iter().find(|(_, named)| to.index_of(model, *named) == Some(index));
            let text = named.map_or_else(|| register.to_string(), |(name, _)| name.clone());
            (named.is_none(), Choice { text, note: register_name(model, register) })
        };
        let mut choices: Vec<_> = to.registers(model).into_iter().enumerate().map(choice).collect();
        choices.sort_by_key(|(is_unnamed, _)| *is_unnamed);
        choices.into_iter().map(|(_, choice)| choice).collect()
    }

    /// What a form for a new thing starts with. A wire that is not needed is empty.
    pub fn thing_texts(&self, kind: ThingKind) -> Vec<String> {
        let mut texts: Vec<String> = Vec::new();
        for parameter in kind.parameters() {
            let text = match parameter.takes {
                Takes::Wire { is_needed: false, .. } => None,
                Takes::Wire { .. } => {
                    self.wire_choices(parameter).into_iter().map(|it| it.text).find(|it| !texts.contains(it))
                }
                Takes::Number { usual, .. } => Some(usual.to_string()),
                Takes::Duration { usual, .. } => Some(show_duration(usual as u64)),
                Takes::TimeOfDay { usual } => {
                    Some(show_time_of_day([3_600_000, 60_000, 1000].map(|unit| (usual / unit % 60) as i16)))
                }
            };
            texts.push(text.unwrap_or_default());
        }
        texts
    }

    pub fn thing_line(&self, kind: ThingKind, texts: &[String]) -> String {
        let given = kind.parameters().iter().zip(texts).filter(|(_, text)| !text.trim().is_empty());
        let arguments: Vec<_> =
            given.map(|(parameter, text)| format!("{}: {}", parameter.name, text.trim())).collect();
        format!("thing {}({})", kind.name(), arguments.join(", "))
    }

    pub fn with_line(&self, line: &str) -> String {
        apply(&self.source, &[self.addition(line)])
    }

    /// Adds a line above the tests.
    pub(crate) fn addition(&self, line: &str) -> Edit {
        let lines = Lines::new(&self.source);
        let test = self
            .items
            .iter()
            .find_map(|item| if let Item::Test { name, .. } = item { Some(name.span) } else { None });
        let start = test.map(|test| lines.around(test.start).start).filter(|&start| {
            self.source[start..]
                .trim_start()
                .get(.."test".len())
                .is_some_and(|word| word.eq_ignore_ascii_case("test"))
        });
        let end = start.unwrap_or(self.source.len());
        let gap = if start.is_some() { "\n" } else { "" };
        let blank = Span { start: self.source[..end].trim_end().len(), end };
        Edit::new(blank, format!("\n\n{line}\n{gap}"))
    }

    /// The line of each thing.
    pub fn thing_lines(&self) -> Vec<usize> {
        let lines = Lines::new(&self.source);
        calls(&self.items).map(|call| lines.line(call.name.span.start)).collect()
    }
}
