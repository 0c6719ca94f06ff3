//! The syntax tree to its meaning. Every error about a statement is found here, before any slot is made.

mod expression;
mod native;
mod statement;
mod time;

use scenarist_catalog::{Formula, Model, Register, Space, Wait};

use super::{
    encode::Context,
    scope::Failure,
    tree::{Bounds, Step, SymbolId},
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
}

impl<'a> Resolver<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let bounds = Bounds::new(context.model);
        Self {
            context,
            bounds,
            subroutine: None,
            is_single_slot: false,
            faults: 0,
            found: Findings::default(),
        }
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
        let mut inner = Self::new(self.context);
        inner.expression(expr);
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

    fn checked<T>(&mut self, result: Result<T, Failure>) -> Option<T> {
        let failed = |failure: Failure| {
            self.faults += 1;
            self.found.diagnostics.extend(failure);
        };
        result.map_err(failed).ok()
    }
}

/// A condition for the simulator to watch.
pub fn watched(context: Context, expr: &Expr) -> Result<Formula, Failure> {
    let mut resolver = Resolver::new(context);
    let formula = resolver.value(expr, false).formula();
    let is_missing =
        |found: &Diagnostic| found.is_error() || matches!(found.problem, Problem::UnlistedRegister { .. });
    match resolver.found.diagnostics.into_iter().find(is_missing) {
        Some(Diagnostic { problem: Problem::UnlistedRegister { register, model }, span, .. }) => {
            Err(Some(Problem::NoSuchRegister { register, model }.at(span)))
        }
        failure if resolver.faults > 0 => Err(failure),
        _ => formula.ok_or(Some(Problem::CannotBeWatched.at(expr.span))),
    }
}
