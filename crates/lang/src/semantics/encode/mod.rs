//! One statement to one slot: find the spelling that it fits, and fill in the words.

mod field;
mod mismatch;
mod pattern;

use std::mem::discriminant;

use scenarist_catalog::{Field, Model, RegisterMap, SLOT_STRIDE, Words};

use super::{scope::Scope, tree::SymbolId};
use crate::{
    Diagnostic, Span,
    syntax::{
        ast::{Expr, ExprKind, Statement, StatementKind},
        spelling::{Spelling, spellings},
    },
};

/// A slot's words. Those that its spelling does not use are `None`.
pub type UsedWords = [Option<i16>; SLOT_STRIDE];

pub struct Encoded {
    pub words: Option<UsedWords>,
    pub diagnostics: Vec<Diagnostic>,
    /// The label that the slot jumps to. Its number is not in the words yet.
    pub label: Option<SymbolId>,
}

/// A spelling that a statement has the shape of, and the text that stands in each of its fields.
pub struct Fit {
    pub spelling: &'static Spelling,
    pub fields: Vec<(&'static Field, Span)>,
}

/// A statement and what is needed to read it.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub model: &'static Model,
    /// The model's, or those of a device's list.
    pub registers: &'a RegisterMap,
    pub scope: &'a Scope,
    pub source: &'a str,
}

/// The state of trying one spelling.
struct Attempt<'a> {
    context: Context<'a>,
    spelling: &'static Spelling,
    /// Each word so far, and the text that gave it.
    words: [Option<(i16, Span)>; SLOT_STRIDE],
    diagnostics: Vec<Diagnostic>,
    faults: usize,
    label: Option<SymbolId>,
    fields: Vec<(&'static Field, Span)>,
    /// Within a call's brackets the spelling is settled, so a compound value is a fault there.
    /// Elsewhere it only means that another spelling is meant.
    in_arguments: bool,
    /// The value being read is assigned to a timer, so it may be a time.
    counts_ticks: bool,
}

pub fn filled(words: &UsedWords) -> Words {
    words.map(Option::unwrap_or_default)
}

pub fn encode(statement: &Statement, context: Context) -> Encoded {
    best_attempt(statement, context).map(Encoded::from).unwrap_or_else(|| Encoded {
        words: None,
        diagnostics: mismatch::explain(statement, context),
        label: None,
    })
}

/// `None` unless the statement is the spelling of one slot.
pub fn one_slot(statement: &Statement, context: Context) -> Option<Encoded> {
    best_attempt(statement, context).filter(|attempt| attempt.faults == 0).map(Encoded::from)
}

pub fn fit(statement: &Statement, context: Context) -> Option<Fit> {
    best_attempt(statement, context).map(|attempt| Fit { spelling: attempt.spelling, fields: attempt.fields })
}

impl From<Attempt<'_>> for Encoded {
    fn from(attempt: Attempt) -> Self {
        Self {
            words: (attempt.faults == 0).then(|| attempt.words.map(|word| word.map(|(value, _)| value))),
            diagnostics: attempt.diagnostics,
            label: attempt.label,
        }
    }
}

/// The first spelling that fits without fault, or else the one with the fewest faults.
fn best_attempt<'a>(statement: &Statement, context: Context<'a>) -> Option<Attempt<'a>> {
    let expanded = expand_compound(statement);
    let mut best: Option<Attempt> = None;
    for candidate in std::iter::once(statement).chain(&expanded) {
        for spelling in spellings(context.model) {
            if discriminant(&spelling.pattern.kind) != discriminant(&candidate.kind) {
                continue;
            }
            let mut attempt = Attempt::new(spelling, context);
            if !attempt.statement(&spelling.pattern, candidate) {
                continue;
            } else if attempt.faults == 0 {
                return Some(attempt);
            } else if best.as_ref().is_none_or(|best| attempt.faults < best.faults) {
                best = Some(attempt);
            }
        }
    }
    best
}

/// `a *= b` as `a = a * b`, and `a++` as `a = a + 1`.
pub fn expand_compound(statement: &Statement) -> Option<Statement> {
    let StatementKind::Assign { target, operator, value } = &statement.kind else { return None };
    let operator = Some(&operator[..operator.len() - 1]).filter(|operator| !operator.is_empty())?;
    let span = statement.span;
    let operand = value.clone().unwrap_or(Expr { kind: ExprKind::Number(1), span });
    let value = Expr { kind: ExprKind::Binary(operator, Box::new(target.clone()), Box::new(operand)), span };
    Some(Statement {
        kind: StatementKind::Assign { target: target.clone(), operator: "=", value: Some(value) },
        span,
    })
}

impl<'a> Attempt<'a> {
    fn new(spelling: &'static Spelling, context: Context<'a>) -> Self {
        let mut words = [None; SLOT_STRIDE];
        for &(word, value) in [(0, spelling.instruction.opcode)].iter().chain(&spelling.form.fixed) {
            words[word] = Some((value, Span::default()));
        }
        Self {
            context,
            spelling,
            words,
            diagnostics: Vec::new(),
            faults: 0,
            label: None,
            fields: Vec::new(),
            in_arguments: false,
            counts_ticks: false,
        }
    }
}
