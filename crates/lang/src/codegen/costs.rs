//! What takes the most slots, for a program that does not fit.

use std::{cmp::Reverse, collections::BTreeMap};

use super::layout::Unit;
use crate::{
    Diagnostic, Problem, Span,
    semantics::{meaning::Meaning, scope},
    syntax::ast::Item,
};

/// How many statements are named.
const COSTLIEST: usize = 3;

/// `slots` has the statement that each slot comes from.
pub fn costliest(items: &[Item], slots: &[Span]) -> Vec<Diagnostic> {
    let heading = |item: &Item| match item {
        Item::Slot(slot) => Some((slot.span, 0)),
        Item::Subroutine { name, .. } => Some((name.span, 0)),
        Item::Variable(variable) => Some((variable.name.span, 0)),
        _ => None,
    };
    let mut costs: Vec<(Span, usize)> = items.iter().filter_map(heading).collect();
    for slot in slots {
        let started = costs.partition_point(|(span, _)| span.start <= slot.start);
        costs[..started].last_mut().into_iter().for_each(|(_, cost)| *cost += 1);
    }
    highest(costs).map(|(span, slots)| Problem::CostlyStatement { slots }.at(span)).collect()
}

/// In a house the slots of a use stand inside its block, and those of a terminal at its declaration.
pub fn costliest_parts(meaning: &Meaning, units: &[Unit]) -> Vec<Diagnostic> {
    let mut costs = BTreeMap::<Span, usize>::new();
    meaning
        .parts
        .iter()
        .zip(units)
        .for_each(|(part, unit)| *costs.entry(part.span).or_default() += unit.cost);
    let advice = |span: Span| {
        let declared =
            meaning.scope.symbols().iter().find(|symbol| symbol.name.span == span && !symbol.is_of_use());
        match declared.map(|symbol| (&symbol.meaning, symbol.terminal().map_or(&[][..], |it| it.members()))) {
            Some((_, ["ok"])) => "sensor",
            Some((_, ["short", ..])) => "button",
            Some((scope::Meaning::Parameter(_), _)) => "parameter",
            _ if meaning.scope.location.is_some_and(|location| location.span == span) => "sun",
            _ => "statement",
        }
    };
    let problem = |(span, slots)| Problem::CostlyPart { slots, advice: advice(span) }.at(span);
    highest(costs.into_iter().collect()).map(problem).collect()
}

fn highest(mut costs: Vec<(Span, usize)>) -> impl Iterator<Item = (Span, usize)> {
    costs.retain(|&(_, slots)| slots > 1);
    costs.sort_by_key(|&(_, slots)| Reverse(slots));
    costs.into_iter().take(COSTLIEST)
}
