//! What names stand for, and simple expressions as slot words.

use std::collections::BTreeMap;

use scenarist_catalog::{Register, TimeUnit};

use crate::{
    Diagnostic, Lines, Problem,
    ast::{Expr, ExprKind, Name},
    diagnostic::nearest,
    literal::show_duration,
};

/// A simple expression with its name, if it was one, looked up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Number(i64),
    Duration(u64),
    TimeOfDay([i16; 3]),
    Register(Register),
}

/// Why an expression has no value. `None` means that its definition has already been reported.
pub type Failure = Option<Diagnostic>;

#[derive(Default)]
pub struct Scope {
    names: BTreeMap<String, Definition>,
}

struct Definition {
    line: usize,
    term: Option<Term>,
}

impl Scope {
    pub fn define(&mut self, name: &Name, value: Option<&Expr>, lines: &Lines) -> Result<(), Failure> {
        if let Some(earlier) = self.names.get(&name.text) {
            return Err(Some(
                Problem::NameTaken { name: name.text.clone(), line: earlier.line }.at(name.span),
            ));
        }
        let term = value.map_or(Err(None), |value| self.term(value));
        let definition = Definition { line: lines.line(name.span.start), term: term.as_ref().ok().copied() };
        self.names.insert(name.text.clone(), definition);
        term.map(drop)
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// The names that stand for registers, in the order of their lines.
    pub fn registers(&self) -> Vec<(String, Register)> {
        let mut names: Vec<_> = self.names.iter().collect();
        names.sort_by_key(|(_, definition)| definition.line);
        let registers = names.into_iter().filter_map(|(name, definition)| match definition.term {
            Some(Term::Register(register)) => Some((name.clone(), register)),
            _ => None,
        });
        registers.collect()
    }

    pub fn term(&self, expr: &Expr) -> Result<Term, Failure> {
        match &expr.kind {
            ExprKind::Number(number) => Ok(Term::Number(*number)),
            ExprKind::Duration(milliseconds) => Ok(Term::Duration(*milliseconds)),
            ExprKind::TimeOfDay(time) => Ok(Term::TimeOfDay(*time)),
            ExprKind::Register(register) => Ok(Term::Register(*register)),
            ExprKind::Name(name) => match self.names.get(name) {
                Some(definition) => definition.term.ok_or(None),
                None => {
                    let nearest = nearest(name, self.names.keys().map(String::as_str));
                    Err(Some(Problem::UnknownName { name: name.clone(), nearest }.at(expr.span)))
                }
            },
            _ => Err(Some(Problem::NotSimple.at(expr.span))),
        }
    }

    pub fn register(&self, expr: &Expr) -> Result<Register, Failure> {
        match self.term(expr)? {
            Term::Register(register) => Ok(register),
            _ => Err(Some(Problem::NeedsRegister.at(expr.span))),
        }
    }

    /// A number, signed or unsigned, or a time counted in `unit`s.
    pub fn constant(&self, expr: &Expr, unit: Option<TimeUnit>) -> Result<i16, Failure> {
        let word = match (self.term(expr)?, unit) {
            (Term::Number(number), _) => word(number),
            (Term::Duration(milliseconds), Some(unit)) => counts(milliseconds, unit),
            (Term::Duration(_), None) => Err(Problem::TimeNotAllowed),
            (Term::TimeOfDay(_) | Term::Register(_), _) => Err(Problem::NeedsConstant),
        };
        word.map_err(|problem| Some(problem.at(expr.span)))
    }
}

fn word(number: i64) -> Result<i16, Problem> {
    let (low, high) = (i16::MIN.into(), u16::MAX.into());
    if (low..=high).contains(&number) {
        Ok(number as i16)
    } else {
        Err(Problem::NumberOutOfRange { low, high })
    }
}

/// A time stops at 32767 counts, because firmware takes some larger ones as negative.
fn counts(milliseconds: u64, unit: TimeUnit) -> Result<i16, Problem> {
    let step = unit.milliseconds();
    if !milliseconds.is_multiple_of(step) {
        return Err(Problem::TimeTooFine { step: show_duration(step) });
    }
    let longest = || Problem::TimeTooLong { longest: show_duration(step * i16::MAX as u64) };
    (milliseconds / step).try_into().map_err(|_| longest())
}
