//! Keeps a silent module from being taken for a zero.
//!
//! A step that reads another module's value is left out while that value is not `ok`, unless the step itself, or a
//! condition round it, looks at that.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Model, Register};

use super::{
    remote::Shape,
    resolve::Findings,
    scope::Scope,
    tree::{self, Step, StepKind, SymbolId, Trigger, Value},
};
use crate::{Diagnostic, Problem};

pub struct Unanswered<'a> {
    model: &'a Model,
    scope: &'a Scope,
    found: &'a Findings,
    /// The remote values that each register is worked out from.
    sources: BTreeMap<Register, Vec<SymbolId>>,
    /// Those whose silence stops something in this module.
    stopping: BTreeSet<SymbolId>,
}

impl<'a> Unanswered<'a> {
    pub fn new(model: &'a Model, scope: &'a Scope, found: &'a Findings) -> Self {
        let symbols = scope.symbols().iter().enumerate();
        let sources =
            symbols.filter_map(|(id, symbol)| Some((symbol.remote()?.answer.word(), vec![id]))).collect();
        let mut this = Self { model, scope, found, sources, stopping: BTreeSet::new() };
        for prepared in &found.prepared {
            this.sources.insert(prepared.register, this.unchecked(&prepared.value.reads(), &[]));
        }
        this
    }

    /// Gives a warning for each value whose `.ok` the program never looks at.
    pub fn guard(mut self, program: Vec<&mut Vec<Step>>) -> Vec<Diagnostic> {
        let reads: Vec<_> = program.iter().flat_map(|steps| tree::reads(steps)).collect();
        program.into_iter().for_each(|steps| self.block(steps, &[]));
        let warnings = self.stopping.iter().filter_map(|&id| {
            let symbol = &self.scope.symbols()[id];
            let remote = symbol.remote()?;
            let is_looked_at = self.scope.remotes().any(|(_, it)| {
                let tells = it == remote || (it.module == remote.module && it.shape == Shape::Presence);
                tells && reads.contains(&it.answer.ok())
            });
            let problem = Problem::RemoteIsUnchecked { name: symbol.name.text.clone() };
            (!is_looked_at).then(|| problem.at(symbol.name.span))
        });
        warnings.collect()
    }

    fn ok_of(&self, id: SymbolId) -> Option<Register> {
        Some(self.scope.symbols()[id].remote()?.answer.ok())
    }

    fn unchecked(&self, reads: &[Register], around: &[Register]) -> Vec<SymbolId> {
        let ids: BTreeSet<_> =
            reads.iter().filter_map(|it| self.sources.get(it)).flatten().copied().collect();
        let is_checked = |id| self.ok_of(id).is_some_and(|ok| reads.contains(&ok) || around.contains(&ok));
        ids.into_iter().filter(|&id| !is_checked(id)).collect()
    }

    /// `around` has all that the conditions round the block read.
    fn block(&mut self, steps: &mut Vec<Step>, around: &[Register]) {
        for mut step in std::mem::take(steps) {
            let mut reads: Vec<_> = step.read_values().into_iter().flat_map(Value::reads).collect();
            reads.extend(step.native().into_iter().flat_map(|it| it.instruction.registers(&it.words)));
            let mut unchecked = self.unchecked(&reads, around);
            let target = match step.kind {
                StepKind::Assign { target: Value::Register(register), .. } => Some(register),
                _ => None,
            };
            // What fills a hole is judged where the block uses it.
            if let Some(own) = target.filter(|it| self.found.own_registers.contains(it)) {
                self.sources.insert(own, std::mem::take(&mut unchecked));
            }
            if !self
                .found
                .sent
                .iter()
                .any(|sent| target.is_some() && [Some(sent.cell), sent.wish].contains(&target))
            {
                self.stopping.extend(&unchecked);
            }
            reads.extend(around.iter().copied().chain(unchecked.iter().filter_map(|&id| self.ok_of(id))));
            step.blocks_mut().into_iter().for_each(|block| self.block(block, &reads));
            let remotes = unchecked.iter().filter_map(|&id| self.scope.symbols()[id].remote());
            let span = step.span;
            steps.push(match remotes.map(|remote| remote.is_answered(self.model)).reduce(Value::and) {
                Some(is_answered) => Step::guarded(Trigger::While(is_answered), vec![step], span),
                None => step,
            });
        }
    }
}
