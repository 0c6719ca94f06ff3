//! The words of the house. None is reserved: a name that the program declares always wins.

use std::collections::BTreeMap;

use scenarist_catalog::{Gauge, Model, Register, Unit, ValueError};

use super::{Meaning, Scope, Symbol, Term};
use crate::{
    semantics::{
        sun::Sun,
        terminal::{Parameter, Terminal},
    },
    syntax::{
        ast::{Expr, ExprKind, Item, Statement, StatementKind, plain},
        literal::{MONTHS, WEEKDAYS},
        wirings::WiringForm,
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum BuiltIn {
    Flag(i16),
    Now,
    Sun(Sun),
    /// From 1.
    Month(i16),
}

/// A `parameter` line.
#[derive(Clone, Debug, PartialEq)]
pub struct OwnerValue {
    pub name: String,
    pub register: Register,
    pub unit: Unit,
    pub initial: i16,
    pub range: [i16; 2],
}

impl OwnerValue {
    /// The word for what a person has typed, if that is in its range.
    pub fn parse(&self, text: &str) -> Result<i16, ValueError> {
        self.unit.check(self.unit.parse(text)?, self.range)
    }
}

impl BuiltIn {
    pub const VALUES: [&str; 5] = ["on", "off", "now", "sunrise", "sunset"];

    pub fn named(name: &str) -> Option<Self> {
        let is = |word: &&str| plain(name).eq_ignore_ascii_case(word);
        let values = [Self::Flag(1), Self::Flag(0), Self::Now, Self::Sun(Sun::Rise), Self::Sun(Sun::Set)];
        let value = Self::VALUES.iter().position(is).map(|index| values[index]);
        value.or_else(|| MONTHS.iter().position(is).map(|index| Self::Month(index as i16 + 1)))
    }
}

impl Symbol {
    pub fn terminal(&self) -> Option<&Terminal> {
        if let Meaning::Terminal(terminal) = &self.meaning { Some(terminal) } else { None }
    }
}

impl Scope {
    pub fn built_in(&self, expr: &Expr) -> Option<BuiltIn> {
        let ExprKind::Name(name) = &expr.kind else { return None };
        (self.named(expr).is_none() && !self.is_declared(name)).then(|| BuiltIn::named(name)).flatten()
    }

    /// What stands in `if off { }`, which takes no slots and is not checked. A label in it could still be jumped to.
    pub fn switched_off<'a>(&self, statement: &'a Statement) -> Option<&'a [Statement]> {
        let StatementKind::Branch { once: false, condition, then, otherwise: None } = &statement.kind else {
            return None;
        };
        let mut is_off = self.built_in(condition) == Some(BuiltIn::Flag(0));
        if is_off {
            statement.visit(&mut |inner| is_off &= !matches!(inner.kind, StatementKind::Label(_)));
        }
        is_off.then_some(then)
    }

    /// What a name given with `let` stands for, through any number of them.
    pub fn followed<'a>(&'a self, mut expr: &'a Expr) -> &'a Expr {
        while let Some(inner) = self.formula_of(expr) {
            expr = inner;
        }
        expr
    }

    pub fn formula_of(&self, expr: &Expr) -> Option<&Expr> {
        if let Meaning::Formula { expr, .. } = &self.named(expr)?.1.meaning { Some(expr) } else { None }
    }

    /// A word that means something by itself where periods or holes are.
    pub fn is_bare_word(&self, expr: &Expr) -> bool {
        let is_word = WEEKDAYS.iter().chain(&["none"]).any(|word| expr.is_word(word));
        is_word && matches!(&expr.kind, ExprKind::Name(name) if !self.is_declared(name))
    }

    pub fn terminal<'a>(&'a self, expr: &'a Expr) -> Option<&'a Terminal> {
        self.named(self.followed(expr))?.1.terminal()
    }

    pub fn terminals(&self) -> impl Iterator<Item = (&Symbol, &Terminal)> {
        self.symbols.iter().filter_map(|symbol| Some((symbol, symbol.terminal()?)))
    }

    /// The number of the first terminal that can take a wiring and has none.
    pub fn free_terminal(&self, form: &WiringForm, model: &Model) -> Option<usize> {
        let is_free = |index: &usize| {
            self.terminals().all(|(_, it)| (it.is_output(), it.index) != (form.is_output, *index))
        };
        (0..model.registers.with_role(form.role).len()).find(is_free).map(|index| index + 1)
    }

    pub fn gauges(&self, model: &Model) -> BTreeMap<Register, Gauge> {
        let gauge = |symbol: &Symbol| match &symbol.meaning {
            Meaning::Terminal(terminal) => Some(terminal.gauge(model)),
            Meaning::Parameter(parameter) => parameter.unit.map(Gauge::plain),
            _ => symbol.unit.map(Gauge::plain),
        };
        self.symbols.iter().filter_map(|symbol| symbol.register().zip(gauge(symbol))).collect()
    }

    pub fn parameters(&self) -> Vec<OwnerValue> {
        let values = self.symbols.iter().filter_map(|symbol| {
            let Meaning::Parameter(Parameter { register, unit, initial, range }) = symbol.meaning else {
                return None;
            };
            Some(OwnerValue {
                name: symbol.name.text.clone(),
                register,
                unit: unit.unwrap_or(Unit::PLAIN),
                initial,
                range,
            })
        });
        values.collect()
    }

    /// This part itself, whatever is inside it.
    pub fn is_of_house(&self, part: &Expr) -> bool {
        match (&part.kind, self.named(part)) {
            (ExprKind::Quantity(..) | ExprKind::Member(..) | ExprKind::During(_), _) => true,
            (ExprKind::Call(call), _) => call.name.is("held"),
            (_, Some((_, symbol))) => match symbol.meaning {
                Meaning::Terminal(_) | Meaning::Parameter(_) | Meaning::Alias(Term::Quantity(..)) => true,
                Meaning::Formula { is_of_house, .. } => is_of_house,
                _ => symbol.unit.is_some(),
            },
            (_, None) => self.built_in(part).is_some() || self.module(part).is_some(),
        }
    }

    pub fn mentions_house(&self, expr: &Expr) -> bool {
        let mut found = false;
        expr.visit(&mut |part| found |= self.is_of_house(part));
        found
    }

    /// Such a statement is never the spelling of one slot, since its units have to be checked.
    pub fn statement_mentions_house(&self, statement: &Statement) -> bool {
        let mut found = false;
        statement.visit(&mut |inner| {
            // The `off` of `rtc(off)` is a word of that instruction.
            let own_words = usize::from(inner.call().is_some_and(|call| call.name.is("rtc")));
            found |= matches!(inner.kind, StatementKind::Use { .. } | StatementKind::Wait(_))
                || inner.expressions().into_iter().skip(own_words).any(|expr| self.mentions_house(expr));
        });
        found
    }

    /// Tests do not count, so that adding one never changes the program's words.
    pub fn is_house(&self, items: &[Item]) -> bool {
        items.iter().any(|item| match item {
            Item::Terminal(_) | Item::Parameter(_) | Item::Location(_) | Item::Clocks { .. } => true,
            Item::Variable(variable) => variable.initial.as_ref().is_some_and(|it| self.has_unit(it)),
            _ => item.statements().iter().any(|statement| self.statement_mentions_house(statement)),
        })
    }

    /// A variable that starts as this has a unit.
    pub fn has_unit(&self, initial: &Expr) -> bool {
        self.mentions_house(initial)
            || matches!(self.term(initial), Ok(Term::Duration(_) | Term::TimeOfDay(_)))
    }
}
