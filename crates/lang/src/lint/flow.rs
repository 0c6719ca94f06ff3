//! Which slots can follow which.

use std::collections::BTreeSet;

use scenarist_catalog::{Program, Runs, behaviour::Returns};

use super::Linter;
use crate::{Diagnostic, Problem, Span};

pub struct Graph<'a> {
    program: &'a Program,
    edges: Vec<Vec<Edge>>,
}

#[derive(Clone, Copy)]
struct Edge {
    to: usize,
    /// It is taken once for an event, and not on every pass while something holds.
    is_event: bool,
    is_call: bool,
}

/// How often the jumps of a program let a slot run.
#[derive(Clone, Copy, PartialEq)]
pub enum Frequency {
    EveryPass,
    Sometimes,
    Rarely,
}

impl<'a> Graph<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut edges: Vec<_> = (0..program.model.slots).map(|slot| edges(program, slot)).collect();
        // The wait at power-on holds no later pass back.
        for slot in program.wait().into_iter().flat_map(|(_, slots)| slots) {
            edges[slot] = vec![Edge { to: (slot + 1) % edges.len(), is_event: false, is_call: false }];
        }
        Self { program, edges }
    }

    fn reach(&self, from: impl IntoIterator<Item = usize>, follows: impl Fn(&Edge) -> bool) -> Vec<bool> {
        let (mut seen, mut pending) = (vec![false; self.edges.len()], Vec::from_iter(from));
        while let Some(slot) = pending.pop() {
            if !std::mem::replace(&mut seen[slot], true) {
                pending.extend(self.edges[slot].iter().filter(|edge| follows(edge)).map(|edge| edge.to));
            }
        }
        seen
    }

    fn comes_round(&self, slot: usize, follows: impl Fn(&Edge) -> bool) -> bool {
        self.reach(self.edges[slot].iter().filter(|edge| follows(edge)).map(|edge| edge.to), &follows)[slot]
    }

    /// A pass starts at the first slot that the program comes back to.
    fn start(&self) -> usize {
        (0..self.edges.len()).find(|&slot| self.comes_round(slot, |edge| !edge.is_event)).unwrap_or(0)
    }

    pub fn frequencies(&self) -> impl Fn(usize) -> Frequency {
        let start = self.start();
        let repeated = self.reach([start], |edge| !edge.is_event);
        move |slot| match repeated.get(slot) {
            Some(true) if self.comes_round(start, |edge| edge.to != slot) => Frequency::Sometimes,
            Some(true) => Frequency::EveryPass,
            _ => Frequency::Rarely,
        }
    }

    /// The slots that a call leads to, where a RETURN follows before the pass ends.
    fn subroutine_slots(&self) -> BTreeSet<usize> {
        let runs = |slot| self.program.instruction(slot).map(|instruction| instruction.runs);
        let mut slots = BTreeSet::new();
        for (caller, edges) in self.edges.iter().enumerate() {
            let entry = edges.iter().filter(|edge| edge.is_call && edge.to != 0).map(|edge| edge.to);
            let seen = self.reach(entry, |edge| !edge.is_call && edge.to != 0);
            let body = || (0..seen.len()).filter(|&slot| seen[slot]);
            if runs(caller) == Some(Runs::Call) || body().any(|slot| runs(slot) == Some(Runs::Return)) {
                slots.extend(body());
            }
        }
        slots
    }
}

pub fn pass_start(program: &Program) -> usize {
    Graph::new(program).start()
}

/// For each slot, whether the program can get to it.
pub fn reached_slots(program: &Program) -> Vec<bool> {
    Graph::new(program).reach([0], |_| true)
}

/// Each step from a slot that can be reached to one that may follow it, other than by a call.
pub fn jumps_taken(program: &Program) -> Vec<(usize, usize)> {
    let (graph, reached) = (Graph::new(program), reached_slots(program));
    let live = graph.edges.iter().enumerate().filter(|&(slot, _)| reached[slot]);
    live.flat_map(|(slot, edges)| edges.iter().filter(|it| !it.is_call).map(move |it| (slot, it.to)))
        .collect()
}

fn edges(program: &Program, slot: usize) -> Vec<Edge> {
    let (model, words) = (program.model, program.slot(slot));
    let plain = |to| Edge { to, is_event: false, is_call: false };
    let next = plain((slot + 1) % model.slots);
    let Some(instruction) = program.instruction(slot) else { return vec![next] };
    let comes_back = model.behaviour.returns == Returns::ToCaller;
    let is_event = instruction.acts_once(&words);
    let jump = instruction.jump(&words).map(|jump| Edge {
        to: model.landing(jump.slot),
        is_event,
        is_call: jump.returns,
    });
    let onward = match instruction.runs {
        Runs::Return => (!comes_back).then(|| plain(1)),
        Runs::Call => comes_back.then_some(next),
        Runs::Goto => None,
        _ => Some(next),
    };
    jump.into_iter().chain(onward).collect()
}

impl Linter<'_> {
    pub(super) fn flow(&self, graph: &Graph) -> Vec<Diagnostic> {
        let mut found = self.unreachable(graph);
        let calls: Vec<_> =
            self.single_slot().filter(|&(slot, _)| self.runs(slot) == Some(Runs::IfCall)).collect();
        let in_subroutines = if calls.is_empty() { BTreeSet::new() } else { graph.subroutine_slots() };
        let nested = calls.into_iter().filter(|(slot, _)| in_subroutines.contains(slot));
        found.extend(nested.map(|(_, span)| Problem::IfgInSubroutine.at(span)));
        found.extend(
            self.single_slot().filter_map(|(slot, span)| Some(self.jump_into_statement(slot)?.at(span))),
        );
        found
    }

    fn runs(&self, slot: usize) -> Option<Runs> {
        self.program.instruction(slot).map(|instruction| instruction.runs)
    }

    /// One warning for each run of statements that no pass gets to. Empty slots are often data.
    fn unreachable(&self, graph: &Graph) -> Vec<Diagnostic> {
        let reached = graph.reach([0], |_| true);
        let live: BTreeSet<_> =
            (0..reached.len()).filter(|&slot| reached[slot]).filter_map(|slot| self.span_of(slot)).collect();
        let working =
            (0..reached.len()).filter(|&slot| self.runs(slot).is_some_and(|runs| runs != Runs::Nothing));
        let spans: Vec<_> = working.filter_map(|slot| self.span_of(slot)).collect();
        let runs = spans.chunk_by(|a, b| live.contains(a) == live.contains(b));
        let is_own = |span: &&Span| self.context.scope.subroutine(self.text(**span)).is_none();
        runs.filter(|run| !live.contains(&run[0]))
            .filter_map(|run| Some(Problem::Unreachable.at(*run.iter().find(is_own)?)))
            .collect()
    }

    /// A number stays as it is when the statements before it grow.
    fn jump_into_statement(&self, from: usize) -> Option<Problem> {
        let slot =
            self.context.model.landing(self.program.instruction(from)?.jump(&self.program.slot(from))?.slot);
        let is_entry =
            self.assembly.units.iter().any(|unit| unit.slots.start == slot) || self.is_labelled(slot);
        let line = self.line(self.span_of(slot).filter(|_| !is_entry)?);
        Some(Problem::JumpIntoStatement { slot, line })
    }
}
