//! Says why a statement fits no spelling.

use scenarist_catalog::{Model, models};

use super::{Context, best_attempt};
use crate::{
    Diagnostic, Problem, library,
    semantics::scope::Meaning,
    syntax::{
        ast::{Call, Expr, ExprKind, Name, Statement, StatementKind},
        diagnostic::nearest,
        parser::parse_statement,
        spelling::{Spelling, spellings},
    },
};

pub fn explain(statement: &Statement, context: Context) -> Vec<Diagnostic> {
    let fits = |model: &'static Model| {
        best_attempt(statement, Context { model, registers: &model.registers, ..context }).is_some()
    };
    let others: Vec<_> = models().filter(|model| fits(model)).map(|model| model.id.as_str()).collect();
    let cause = match statement.call() {
        _ if !others.is_empty() => {
            Problem::InstructionNotOnModel { model: &context.model.id, others }.at(statement.span)
        }
        Some(call) => explain_call(statement, call, context),
        None => Problem::NeedsSeveralSlots.at(statement.span),
    };
    let mut diagnostics = vec![cause];
    unknown_names_in_statement(statement, context, &mut diagnostics);
    diagnostics
}

fn explain_call(statement: &Statement, call: &Call, context: Context) -> Diagnostic {
    let calls =
        || spellings(context.model).iter().filter_map(|spelling| Some((spelling, spelling.pattern.call()?)));
    let name = call.name.text.clone();
    let namesakes = calls().filter(|(_, pattern)| call.name.is(&pattern.name.text));
    let Some((spelling, pattern)) = namesakes.min_by_key(|(_, pattern)| distance(pattern, call)) else {
        let own = context.scope.symbols().iter().filter(|it| matches!(it.meaning, Meaning::Block));
        let blocks = library().iter().map(|block| block.name).chain(own.map(|it| it.name.text.as_str()));
        if blocks.clone().any(|block| block == name) {
            return Problem::BlockHasNoValue { name }.at(call.name.span);
        }
        let nearest = nearest(&name, calls().map(|(_, pattern)| pattern.name.text.as_str()).chain(blocks));
        return match context.scope.has(&name) {
            true => Problem::ExpectedAssignment { text: name }.at(call.name.span),
            false => Problem::UnknownInstruction { name, nearest }.at(call.name.span),
        };
    };
    let spelling = sample(spelling, pattern);
    if let Some(label) = labels_missing_from(pattern, call).next() {
        Problem::UnknownArgument { argument: label.text.clone(), spelling }.at(label.span)
    } else if let Some(label) = labels_missing_from(call, pattern).next() {
        Problem::MissingArgument { argument: label.text.clone(), spelling }.at(call.name.span)
    } else if matches!(&statement.kind, StatementKind::Call { block: Some(block), .. } if block.len() > 1) {
        Problem::NeedsSeveralSlots.at(statement.span)
    } else {
        Problem::WrongArguments { name, spelling }.at(statement.span)
    }
}

/// The instruction's example if it shows this spelling, which is kinder than a bare pattern.
fn sample(spelling: &Spelling, pattern: &Call) -> String {
    let example = &spelling.instruction.example;
    let alike = |call: &Call| call.name.is(&pattern.name.text) && distance(pattern, call).1 == 0;
    let shows_it = parse_statement(example).is_ok_and(|statement| statement.call().is_some_and(alike));
    if shows_it { example.clone() } else { spelling.form.text.clone() }
}

fn labels_missing_from<'a>(call: &'a Call, other: &'a Call) -> impl Iterator<Item = &'a Name> {
    let labels = other.arguments.iter().filter_map(|argument| argument.label.as_ref());
    labels.filter(|label| call.labelled(&label.text).is_none())
}

/// How unlike two calls are. A shared first word, such as `weekly`, counts for most.
fn distance(pattern: &Call, given: &Call) -> (bool, usize) {
    let same_word = match (pattern.arguments.first(), given.arguments.first()) {
        (Some(ours), Some(theirs)) => {
            matches!(&ours.value.kind, ExprKind::Name(word) if theirs.value.is_word(word))
        }
        _ => false,
    };
    (!same_word, labels_missing_from(pattern, given).count() + labels_missing_from(given, pattern).count())
}

fn unknown_names_in_statement(statement: &Statement, context: Context, found: &mut Vec<Diagnostic>) {
    statement.visit(&mut |inner| {
        if !matches!(inner.kind, StatementKind::Call { .. }) {
            inner.expressions().into_iter().for_each(|expr| unknown_names(expr, context, found));
        }
    });
}

/// Arguments are passed over, because without a spelling a word in them may be a choice.
fn unknown_names(expr: &Expr, context: Context, found: &mut Vec<Diagnostic>) {
    match &expr.kind {
        ExprKind::Name(name) if !expr.is_word("none") && !context.scope.has(name) => {
            found.extend(context.scope.term(expr).err().flatten());
        }
        ExprKind::Indexed(_, inner) | ExprKind::Unary(_, inner) => unknown_names(inner, context, found),
        ExprKind::Binary(_, left, right) => {
            [left, right].into_iter().for_each(|side| unknown_names(side, context, found))
        }
        _ => {}
    }
}
