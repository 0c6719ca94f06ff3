//! What names stand for, and constant expressions as slot words.

mod fold;
mod house;
mod neighbours;

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Register, TimeUnit, Unit};

pub use house::{BuiltIn, OwnerValue};
pub use neighbours::{Declared, ModulePort, Neighbour, Neighbours, ProjectModule};

use super::{
    remote::{KeptClock, Remote},
    terminal::{Parameter, Terminal},
    tree::SymbolId,
};
use crate::{
    Diagnostic, Lines, Problem, Span,
    syntax::{
        ast::{Expr, ExprKind, Item, Location, Name, USE_MARK, plain},
        diagnostic::nearest,
        literal::{self, show_duration},
    },
};

/// An expression whose value is known before the program runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Number(i64),
    Duration(u64),
    TimeOfDay([i16; 3]),
    Weekdays(i16),
    Quantity(i16, Unit),
    Register(Register),
}

/// Why an expression has no value. `None` means that its definition has already been reported.
pub type Failure = Option<Diagnostic>;

#[derive(Default)]
pub struct Scope {
    symbols: Vec<Symbol>,
    /// Only the counters of separate loops share a name. They are in source order.
    by_name: BTreeMap<String, Vec<SymbolId>>,
    /// Every name that the file declares, even further down.
    declared: BTreeSet<String>,
    pub location: Option<Location>,
    pub neighbours: Neighbours,
    pub clocks: Vec<KeptClock>,
}

pub struct Symbol {
    pub name: Name,
    pub meaning: Meaning,
    /// A variable's.
    pub unit: Option<Unit>,
}

pub enum Meaning {
    Alias(Term),
    /// An expression that is worked out wherever its name stands. `size` counts its parts.
    Formula {
        expr: Expr,
        size: usize,
        is_of_house: bool,
    },
    Variable(Register),
    Stored(Register),
    Counter {
        register: Register,
        within: Span,
    },
    Label {
        subroutine: Option<SymbolId>,
    },
    Subroutine,
    Terminal(Terminal),
    Parameter(Parameter),
    /// Its name has the module's before it, as in `Lights.hall`.
    Remote(Box<Remote>),
    Block,
    /// Its definition has an error.
    Broken,
}

impl Symbol {
    /// For an input or a parameter it is the register that shows it, which a program does not read as it is.
    pub fn register(&self) -> Option<Register> {
        match self.meaning {
            Meaning::Terminal(ref terminal) => Some(terminal.shown_in()),
            Meaning::Parameter(parameter) => Some(parameter.register),
            Meaning::Alias(Term::Register(register))
            | Meaning::Variable(register)
            | Meaning::Stored(register)
            | Meaning::Counter { register, .. } => Some(register),
            _ => None,
        }
    }

    pub fn is_visible_at(&self, offset: usize) -> bool {
        !matches!(self.meaning, Meaning::Counter { within, .. } if !within.touches(offset))
    }

    /// It belongs to one use of a block, and the source cannot name it from outside.
    pub fn is_of_use(&self) -> bool {
        self.name.text.contains(USE_MARK)
    }

    pub fn is_counter(&self) -> bool {
        matches!(self.meaning, Meaning::Counter { .. })
    }
}

impl Scope {
    pub fn expecting(items: &[Item], neighbours: &Neighbours) -> Self {
        let declared = items.iter().filter_map(Item::name).map(|name| name.text.clone()).collect();
        Self { declared, neighbours: neighbours.clone(), ..Self::default() }
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared.contains(name)
    }

    pub fn define(
        &mut self,
        name: &Name,
        meaning: Meaning,
        unit: Option<Unit>,
        lines: &Lines,
    ) -> Result<SymbolId, Diagnostic> {
        if let Some((_, earlier)) = self.find(&name.text, name.span.start) {
            let line = lines.line(earlier.name.span.start);
            return Err(Problem::NameTaken { name: plain(&name.text).to_owned(), line }.at(name.span));
        }
        let id = self.symbols.len();
        self.by_name.entry(name.text.clone()).or_default().push(id);
        self.symbols.push(Symbol { name: name.clone(), meaning, unit });
        Ok(id)
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// A symbol's id is its place here.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// What a name means at a place in the source.
    pub fn find(&self, name: &str, offset: usize) -> Option<(SymbolId, &Symbol)> {
        let namesakes = self.by_name.get(name)?;
        let started = namesakes.partition_point(|&id| self.symbols[id].name.span.start <= offset);
        let id = namesakes[started.saturating_sub(1)];
        Some((id, &self.symbols[id])).filter(|(_, symbol)| symbol.is_visible_at(offset))
    }

    pub fn named(&self, expr: &Expr) -> Option<(SymbolId, &Symbol)> {
        match &expr.kind {
            ExprKind::Name(name) => self.find(name, expr.span.start),
            ExprKind::Member(owner, member) => {
                self.find(&format!("{}.{}", self.module(owner)?.word, member.text), 0)
            }
            _ => None,
        }
    }

    pub fn label(&self, expr: &Expr) -> Option<SymbolId> {
        let (id, symbol) = self.named(expr)?;
        matches!(symbol.meaning, Meaning::Label { .. }).then_some(id)
    }

    pub fn subroutine(&self, name: &str) -> Option<SymbolId> {
        let (id, symbol) = self.find(name, 0)?;
        matches!(symbol.meaning, Meaning::Subroutine).then_some(id)
    }

    /// The names that stand for registers all through the file, in the order of their lines.
    pub fn registers(&self) -> Vec<(String, Register)> {
        let file_wide = self.symbols.iter().filter(|symbol| !symbol.is_counter() && !symbol.is_of_use());
        file_wide.filter_map(|symbol| Some((symbol.name.text.clone(), symbol.register()?))).collect()
    }

    pub fn term(&self, expr: &Expr) -> Result<Term, Failure> {
        match &expr.kind {
            ExprKind::Number(number) => Ok(Term::Number(*number)),
            ExprKind::Duration(milliseconds) => Ok(Term::Duration(*milliseconds)),
            ExprKind::TimeOfDay(time) => Ok(Term::TimeOfDay(*time)),
            &ExprKind::Quantity(word, unit) => Ok(Term::Quantity(word, unit)),
            ExprKind::Register(register) => Ok(Term::Register(*register)),
            ExprKind::Name(name) => self.named_term(name, expr.span),
            _ => self.fold(expr),
        }
    }

    fn named_term(&self, name: &str, span: Span) -> Result<Term, Failure> {
        let Some((_, symbol)) = self.find(name, span.start) else {
            return match BuiltIn::named(name).filter(|_| !self.is_declared(name)) {
                Some(BuiltIn::Flag(word)) => Ok(Term::Quantity(word, Unit::Flag)),
                Some(_) => Err(Some(Problem::NotSimple.at(span))),
                None => Err(Some(self.unknown(plain(name)).at(span))),
            };
        };
        match (&symbol.meaning, symbol.register()) {
            (Meaning::Terminal(terminal), _) if !terminal.is_output() => {
                Err(Some(Problem::NotSimple.at(span)))
            }
            (Meaning::Parameter(_), _) => Err(Some(Problem::NotSimple.at(span))),
            (Meaning::Block, _) => Err(Some(Problem::BlockHasNoValue { name: name.to_owned() }.at(span))),
            (_, Some(register)) => Ok(Term::Register(register)),
            (Meaning::Alias(term), _) => Ok(*term),
            (Meaning::Formula { .. }, _) => Err(Some(Problem::NotSimple.at(span))),
            (Meaning::Broken, _) => Err(None),
            _ => Err(Some(Problem::NotAValue { name: plain(name).to_owned() }.at(span))),
        }
    }

    fn unknown(&self, name: &str) -> Problem {
        // The variables of a block's use cannot be named from outside it.
        let known = self.by_name.keys().map(String::as_str).filter(|&it| it != name && plain(it) == it);
        let nearest = self.in_other_module(name).or_else(|| nearest(name, known));
        Problem::UnknownName { name: name.to_owned(), nearest }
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
            (Term::Quantity(word, _), _) => Ok(word),
            (Term::Duration(milliseconds), Some(unit)) => counts(milliseconds, unit),
            (Term::Duration(_), None) => Err(Problem::TimeNotAllowed),
            (Term::TimeOfDay(_) | Term::Weekdays(_) | Term::Register(_), _) => Err(Problem::NeedsConstant),
        };
        word.map_err(|problem| Some(problem.at(expr.span)))
    }

    pub fn time_of_day(&self, expr: &Expr) -> Result<[i16; 3], Failure> {
        match self.term(expr)? {
            Term::TimeOfDay(time) if literal::is_time_of_day(time) => Ok(time),
            _ => Err(Some(Problem::NeedsTimeOfDay.at(expr.span))),
        }
    }

    pub fn weekdays(&self, expr: &Expr) -> Result<i16, Failure> {
        self.weekday_mask(expr).ok_or_else(|| Some(Problem::NeedsWeekdays.at(expr.span)))
    }

    /// `Sat`, `Mon..Fri`, `Fri..Mon`, a name for one of those, or several of them joined by `|`.
    pub fn weekday_mask(&self, expr: &Expr) -> Option<i16> {
        let day = |expr: &Expr| (0..7).find(|&day| expr.is_word(literal::WEEKDAYS[day]));
        match (&expr.kind, self.named(expr).map(|(_, symbol)| &symbol.meaning)) {
            (_, Some(Meaning::Alias(Term::Weekdays(mask)))) => Some(*mask),
            (ExprKind::Binary("|", left, right), _) => {
                Some(self.weekday_mask(left)? | self.weekday_mask(right)?)
            }
            (ExprKind::Binary("..", first, last), _) => {
                Some(literal::weekdays_between(day(first)?, day(last)?))
            }
            _ => day(expr).map(|day| 1 << day),
        }
    }
}

pub fn word(number: i64) -> Result<i16, Problem> {
    let (low, high) = (i16::MIN.into(), u16::MAX.into());
    if (low..=high).contains(&number) {
        Ok(number as i16)
    } else {
        Err(Problem::NumberOutOfRange { low, high })
    }
}

/// A time stops at 32767 counts, because firmware takes some larger ones as negative.
pub fn counts(milliseconds: u64, unit: TimeUnit) -> Result<i16, Problem> {
    let step = unit.milliseconds();
    if !milliseconds.is_multiple_of(step) {
        return Err(Problem::TimeTooFine { step: show_duration(step) });
    }
    let longest = || Problem::TimeTooLong { longest: show_duration(step * i16::MAX as u64) };
    (milliseconds / step).try_into().map_err(|_| longest())
}
