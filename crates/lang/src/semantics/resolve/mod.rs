//! The syntax tree to its meaning. Every error about a statement is found here, before any slot is made.

mod assignment;
mod calendar;
mod elsewhere;
mod events;
mod expression;
mod inputs;
mod native;
mod remotes;
mod statement;
mod time;
mod units;
mod uses;

use std::collections::BTreeMap;

pub use calendar::MINUTE;
pub use elsewhere::{Elsewhere, watched_across};
pub use inputs::{ITSELF, Prepared, converted};
use scenarist_catalog::{Formula, Model, Register, Space, Unit, Wait};

use super::{
    encode::Context,
    places::Places,
    remote::Sent,
    scope::Failure,
    sun::Sun,
    tree::{Bounds, Step, SymbolId, Value},
    typed::Typed,
};
use crate::{
    Diagnostic, Problem, Span,
    syntax::ast::{Expr, Statement},
};

pub struct Resolver<'a> {
    context: Context<'a>,
    bounds: Bounds,
    subroutine: Option<SymbolId>,
    /// The statement is already a slot, and is read only for what may be wrong with it.
    is_single_slot: bool,
    /// The value is for the simulator to work out, and can have no slots.
    is_watching: bool,
    pub is_house: bool,
    is_in_use: bool,
    nesting: events::Nesting,
    /// Those of the loops round the statement.
    counters: Vec<Register>,
    /// The blocks with waits that are to follow the outermost statement.
    sequences: Vec<Step>,
    /// The events that have been asked for.
    pulses: Vec<Value>,
    /// What the names of holes stand for.
    fillings: BTreeMap<SymbolId, Typed>,
    /// The parts of a watched value that are of other modules, and what stands in for each.
    elsewhere: Vec<(&'a Expr, Typed)>,
    /// Each with its range.
    suns: Vec<(Sun, (Value, [i32; 2]))>,
    pub empty_slots: Vec<usize>,
    pub places: Places,
    /// How many errors there have been, counting those reported elsewhere.
    pub faults: usize,
    pub found: Findings,
}

/// What resolving finds out, beside the steps.
#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// Registers that the program reaches without naming them.
    pub claims: Vec<Register>,
    /// Writes through an index that may be anything.
    pub wild_writes: Vec<(Space, Span)>,
    /// Inputs that an index may read, and that are wrong at power-on.
    pub indexed_inputs: Vec<(Span, Register)>,
    /// What a read through an index that may be anything would have to wait for.
    pub wild_wait: Option<Wait>,
    /// Each comes after those that it reads.
    pub prepared: Vec<Prepared>,
    /// They hold what fills a hole, and nothing outside the program looks at them.
    pub own_registers: Vec<Register>,
    /// In the order of their rows.
    pub sent: Vec<Sent>,
    pub off_at_power_on: Vec<(Register, Span)>,
    /// For the variables that have no unit yet, by name.
    pub assigned_units: BTreeMap<String, Unit>,
}

impl<'a> Resolver<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let bounds = Bounds::new(context.model);
        Self {
            context,
            bounds,
            subroutine: None,
            is_single_slot: false,
            is_watching: false,
            is_house: false,
            is_in_use: false,
            nesting: events::Nesting::default(),
            counters: Vec::new(),
            sequences: Vec::new(),
            pulses: Vec::new(),
            fillings: BTreeMap::new(),
            elsewhere: Vec::new(),
            suns: Vec::new(),
            empty_slots: Vec::new(),
            places: Places::new(context.model),
            faults: 0,
            found: Findings::default(),
        }
    }

    fn watching(context: Context<'a>) -> Self {
        Self { is_watching: true, ..Self::new(context) }
    }

    pub fn structured(&mut self, statements: &[Statement], subroutine: Option<SymbolId>) -> Vec<Step> {
        (self.subroutine, self.is_single_slot) = (subroutine, false);
        self.block(statements)
    }

    /// What a statement of one slot means. It keeps the warnings, and the errors that involve other statements.
    pub fn single_slot(&mut self, statement: &Statement) -> Vec<Step> {
        (self.subroutine, self.is_single_slot) = (None, true);
        let (before, faults) = (self.found.diagnostics.len(), self.faults);
        let steps = self.block(std::slice::from_ref(statement));
        let new = self.found.diagnostics.split_off(before);
        let stands = |found: &Diagnostic| {
            !found.is_error()
                || matches!(found.problem, Problem::JumpLeavesSubroutine | Problem::NeedsOwnRegisters { .. })
        };
        self.found.diagnostics.extend(new.into_iter().filter(stands));
        self.faults = faults;
        steps
    }

    /// The warnings about an expression in a declaration, whose errors are found as it is declared.
    pub fn inspect(&mut self, expr: &Expr) {
        let mut inner = Self::watching(self.context);
        inner.typed(expr);
        let overflows = |found: &Diagnostic| matches!(found.problem, Problem::Overflows { .. });
        self.found.diagnostics.extend(inner.found.diagnostics.into_iter().filter(overflows));
    }

    fn model(&self) -> &'static Model {
        self.context.model
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.faults += usize::from(diagnostic.is_error());
        self.found.diagnostics.push(diagnostic);
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    fn hidden(&mut self, span: Span) -> Register {
        let register = self.places.hidden().or_else(|| self.fail(Problem::NoFreeRegister.at(span)));
        register.unwrap_or(Space::Input.at(0))
    }

    fn checked<T>(&mut self, result: Result<T, Failure>) -> Option<T> {
        let failed = |failure: Failure| {
            self.faults += 1;
            self.found.diagnostics.extend(failure);
        };
        result.map_err(failed).ok()
    }
}

/// What `resolve` gives for something that has no slots, unless it finds an error.
fn without_slots<'a, T>(
    context: Context<'a>,
    resolve: impl FnOnce(&mut Resolver<'a>) -> Option<T>,
) -> Result<T, Failure> {
    let mut resolver = Resolver::watching(context);
    let result = resolve(&mut resolver);
    let is_missing =
        |found: &Diagnostic| found.is_error() || matches!(found.problem, Problem::UnlistedRegister { .. });
    match resolver.found.diagnostics.into_iter().find(is_missing) {
        Some(Diagnostic { problem: Problem::UnlistedRegister { register, model }, span, .. }) => {
            Err(Some(Problem::NoSuchRegister { register, model }.at(span)))
        }
        failure if resolver.faults > 0 => Err(failure),
        _ => result.ok_or(None),
    }
}

/// A condition for the simulator to watch.
pub fn watched(context: Context, expr: &Expr) -> Result<Formula, Failure> {
    let value = without_slots(context, |resolver| Some(resolver.value(expr, false)))?;
    value.formula().ok_or(Some(Problem::CannotBeWatched.at(expr.span)))
}

/// A value for the simulator to show.
pub fn watched_typed(context: Context, expr: &Expr) -> Result<Typed, Failure> {
    without_slots(context, |resolver| Some(resolver.typed(expr)))
}

/// A value that is known before the program runs.
pub fn fixed(context: Context, expr: &Expr) -> Result<Typed, Failure> {
    let typed = watched_typed(context, expr)?;
    let is_fixed = matches!(typed.value, Value::Constant(_) | Value::Time(..));
    is_fixed.then_some(typed).ok_or(Some(Problem::NeedsFixedValue.at(expr.span)))
}

/// The same as a word in a unit, or as a bare number. `by` is what asks for that.
pub fn fixed_in(context: Context, expr: &Expr, unit: Option<Unit>, by: &str) -> Result<i16, Failure> {
    let typed = fixed(context, expr)?;
    let value = without_slots(context, |resolver| match unit.or(typed.real_unit().map(|_| Unit::PLAIN)) {
        Some(unit) => resolver.converted((typed, expr), &units::Wanted { unit, by }),
        None => Some(resolver.settle(typed.value, false)),
    })?;
    if let Value::Constant(word) = value { Ok(word) } else { Err(None) }
}
