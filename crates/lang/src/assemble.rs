//! A file's meaning to the slots of one program.

use std::{cmp::Reverse, ops::Range};

use scenarist_catalog::Program;
use scenarist_sorted::SortedMap;

use crate::{
    Diagnostic, Lines, Problem, Span,
    ast::Item,
    generate::{self, Generator, Label, Line},
    layout::{Layout, Origin},
    meaning::Meaning,
    places::Places,
};

/// How many statements are named when a program does not fit.
const COSTLIEST: usize = 3;

pub struct Assembly {
    pub program: Program,
    pub origins: Vec<Option<Origin>>,
    pub labels: SortedMap<Label, usize>,
    pub units: Vec<Unit>,
    pub places: Places,
}

/// A statement at the top of the file, and the run of slots that it takes.
#[derive(Clone, Debug)]
pub struct Unit {
    /// Its place among the items. A variable's initial value has none.
    pub item: Option<usize>,
    pub slots: Range<usize>,
    /// It is one slot as it stands.
    pub is_spelled: bool,
}

pub fn assemble(
    meaning: &Meaning,
    items: &[Item],
    lines: &Lines,
    diagnostics: &mut Vec<Diagnostic>,
) -> Assembly {
    let mut generator = Generator::new(meaning.storage.model, &meaning.subroutines, meaning.places.clone());
    let mut layout = Layout::new(meaning.storage.clone(), lines);
    let (mut units, mut spans) = (Vec::new(), Vec::new());
    for part in &meaning.parts {
        let code = match &part.spelled {
            Some(slot) => vec![Line::Slot(slot.clone())],
            None => generator.generate(&part.steps),
        };
        let first = layout.add(part.pin, part.span, &code);
        let slots = first..first + generate::slots(&code).count();
        units.push(Unit { item: part.item, slots, is_spelled: part.spelled.is_some() });
        spans.extend(generate::slots(&code).map(|slot| slot.span));
    }
    let routines = generator.routines();
    spans.extend(generate::slots(&routines).map(|slot| slot.span));
    layout.add_routines(&routines);
    if !layout.finish() {
        diagnostics.extend(costliest(items, &spans));
    }
    diagnostics.extend(generator.diagnostics.into_iter().chain(layout.diagnostics));
    Assembly {
        program: layout.program,
        origins: layout.origins,
        labels: layout.labels,
        units,
        places: generator.places,
    }
}

/// `slots` has the statement that each slot comes from.
fn costliest(items: &[Item], slots: &[Span]) -> impl Iterator<Item = Diagnostic> {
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
    costs.retain(|&(_, slots)| slots > 1);
    costs.sort_by_key(|&(_, slots)| Reverse(slots));
    costs.into_iter().take(COSTLIEST).map(|(span, slots)| Problem::CostlyStatement { slots }.at(span))
}
