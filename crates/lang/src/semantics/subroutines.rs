//! The subroutines of a file, and which of them calls which.

use std::collections::BTreeMap;

use super::{
    slot::Label,
    tree::{Step, StepKind, SymbolId},
};
use crate::{
    Diagnostic, Problem, Span,
    syntax::{ast::Name, parser::MAX_DEPTH},
};

#[derive(Default)]
pub struct Subroutines {
    pub all: BTreeMap<SymbolId, Subroutine>,
    /// Those that are called, each after all that it calls.
    pub order: Vec<SymbolId>,
    pub first_free_label: Label,
}

pub struct Subroutine {
    pub name: Name,
    pub body: Vec<Step>,
    pub calls: usize,
    /// How deep its blocks and calls nest. `None` while they are being followed.
    height: Option<usize>,
    /// Code generation decides these two.
    pub way: Way,
    /// A second copy would not share what the first remembers, or its labels.
    pub is_unique: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Empty,
    InPlace,
    Called,
}

impl Subroutines {
    pub fn new(symbols: usize) -> Self {
        Self { first_free_label: symbols, ..Self::default() }
    }

    pub fn add(&mut self, id: SymbolId, name: Name, body: Vec<Step>) {
        self.all
            .insert(id, Subroutine { name, body, calls: 0, height: None, way: Way::Empty, is_unique: false });
    }

    pub fn body(&self, id: SymbolId) -> &[Step] {
        self.all.get(&id).map_or(&[], |subroutine| &subroutine.body)
    }

    /// Counts the calls in a statement of the main program, and in all that they lead to.
    pub fn follow(&mut self, steps: &[Step]) -> Result<(), Diagnostic> {
        self.height(steps, 0).map(drop)
    }

    fn height(&mut self, steps: &[Step], depth: usize) -> Result<usize, Diagnostic> {
        steps.iter().try_fold(0, |highest: usize, step| {
            let height = match step.kind {
                _ if depth > MAX_DEPTH => return Err(Problem::TooDeep.at(step.span)),
                StepKind::Call(id) => self.enter(id, step.span, depth + 1)?,
                _ => {
                    let [then, otherwise] = step.blocks();
                    self.height(then, depth + 1)?.max(self.height(otherwise, depth + 1)?)
                }
            };
            if depth + height > MAX_DEPTH {
                Err(Problem::TooDeep.at(step.span))
            } else {
                Ok(highest.max(height + 1))
            }
        })
    }

    fn enter(&mut self, id: SymbolId, span: Span, depth: usize) -> Result<usize, Diagnostic> {
        let Some(subroutine) = self.all.get_mut(&id) else { return Ok(0) };
        subroutine.calls += 1;
        if subroutine.calls > 1 {
            return subroutine
                .height
                .ok_or_else(|| Problem::Recursion { name: subroutine.name.text.clone() }.at(span));
        }
        let body = std::mem::take(&mut subroutine.body);
        let height = self.height(&body, depth);
        // After an error it stays without a body, so that nothing follows the same calls again.
        if let Some(subroutine) = self.all.get_mut(&id) {
            subroutine.height = Some(height.as_ref().map_or(0, |&height| height));
            subroutine.body = if height.is_ok() { body } else { Vec::new() };
        }
        self.order.push(id);
        height
    }

    pub fn never_called(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.all.values().filter(|subroutine| subroutine.calls == 0);
        unused.map(|Subroutine { name, .. }| Problem::NeverCalled { name: name.text.clone() }.at(name.span))
    }

    pub fn is_called(&self, id: SymbolId) -> bool {
        self.way(id) == Way::Called
    }

    pub fn bodies(&self) -> impl Iterator<Item = &[Step]> {
        self.all.values().map(|subroutine| &subroutine.body[..])
    }

    pub fn bodies_mut(&mut self) -> Vec<&mut Vec<Step>> {
        self.all.values_mut().map(|subroutine| &mut subroutine.body).collect()
    }

    pub fn way(&self, id: SymbolId) -> Way {
        self.all.get(&id).map_or(Way::Empty, |subroutine| subroutine.way)
    }
}
