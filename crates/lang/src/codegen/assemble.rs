//! A file's meaning to the slots of one program.
//!
//! Three safeguards take slots that the source does not ask for: the wait at power-on, the copies that keep a
//! register steady through a statement, and the write-backs of parameters. Each is added only as far as it fits, and moves nothing
//! that the source refers to by number.

use std::collections::BTreeMap;

use scenarist_catalog::{Program, Register, Role, Runs, WAIT_SLOTS, Wait, behaviour::Returns, slot_at};

use super::{
    costs::{costliest, costliest_parts},
    generate::{self, CopyBudget, Generator, Line},
    layout::{Layout, Origin, Unit},
    pass::JumpKind,
};
use crate::{
    Diagnostic, Lines, Problem, Span,
    semantics::{meaning::Meaning, part::Purpose, places::Places, slot::Label},
    syntax::{
        ast::{ExprKind, Item},
        diagnostic::NoWait,
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum Safeguards {
    Added,
    LeftOut,
}

pub struct Assembly {
    pub program: Program,
    pub origins: Vec<Option<Origin>>,
    pub labels: BTreeMap<Label, usize>,
    pub units: Vec<Unit>,
    pub places: Places,
    pub jump_kinds: Vec<(usize, JumpKind)>,
    /// The slots, other than 0, that the source refers to by number.
    pub numbered: Vec<usize>,
    /// The wait at power-on that the program's inputs call for.
    pub wanted_wait: Option<Wait>,
    pub no_wait_because: NoWait,
    copies_wanted: usize,
    diagnostics: Vec<Diagnostic>,
}

/// The slots that a build has beside those that the source asks for.
#[derive(Clone, Copy, Default)]
struct Extras {
    wait: Option<Wait>,
    copies: usize,
    has_write_backs: bool,
}

struct Assembler<'a> {
    meaning: &'a Meaning,
    items: &'a [Item],
    lines: &'a Lines<'a>,
    open_variables: Vec<Register>,
}

pub fn assemble(
    meaning: &Meaning,
    items: &[Item],
    lines: &Lines,
    safeguards: Safeguards,
    diagnostics: &mut Vec<Diagnostic>,
) -> Assembly {
    let assembler = Assembler { meaning, items, lines, open_variables: meaning.open_variables() };
    let bare = assembler.build(Extras::default());
    let is_whole = !bare.has_errors() && !diagnostics.iter().any(Diagnostic::is_error);
    let mut assembly =
        if is_whole && safeguards == Safeguards::Added { assembler.safeguarded(bare) } else { bare };
    assembly.diagnostics.retain(|found| is_whole || !matches!(found.problem, Problem::ReadsTwice { .. }));
    diagnostics.append(&mut assembly.diagnostics);
    assembly
}

impl Assembler<'_> {
    fn safeguarded(&self, bare: Assembly) -> Assembly {
        let is_compiled = bare.units.iter().any(|unit| !unit.is_single_slot && !unit.slots.is_empty());
        let has_wait = bare.program.wait().map(|(wait, _)| wait);
        let wait = self.wait_for(&bare.program).filter(|&wait| Some(wait) > has_wait);
        let has_room = bare.free_slots() >= WAIT_SLOTS;
        let has_numbers = !bare.numbered.is_empty() || self.meaning.parts.iter().any(|it| it.pin.is_some());
        let no_wait_because = match (has_room, is_compiled, has_numbers) {
            (true, false, _) => NoWait::SingleSlot,
            (true, true, true) => NoWait::Numbers,
            _ => NoWait::NoRoom,
        };
        let mut extras = Extras { wait, ..Extras::default() };
        // Terminals promise the wait, so their program does not fit without it.
        let is_promised =
            wait.is_some() && !has_numbers && self.meaning.scope.terminals().any(|(_, it)| !it.is_output());
        let waiting =
            (is_promised || (wait.is_some() && is_compiled && has_room)).then(|| self.build(extras));
        let mut best = match waiting {
            Some(waiting) if is_promised && waiting.has_errors() => return waiting,
            waiting => waiting.filter(|waiting| waiting.can_replace(&bare)),
        };
        extras.wait = wait.filter(|_| best.is_some());
        let most_copies = bare.copies_wanted.min(best.as_ref().unwrap_or(&bare).free_slots());
        let mut with_copies =
            (1..=most_copies).rev().map(|copies| (copies, self.build(Extras { copies, ..extras })));
        if let Some((copies, assembly)) = with_copies.find(|(_, it)| it.can_replace(&bare)) {
            (extras.copies, best) = (copies, Some(assembly));
        }
        let write_backs = self.meaning.parts.iter().filter(|part| part.purpose == Purpose::WriteBack).count();
        if (1..=best.as_ref().unwrap_or(&bare).free_slots() / 2).contains(&write_backs) {
            best = Some(self.build(Extras { has_write_backs: true, ..extras }))
                .filter(|it| it.can_replace(&bare))
                .or(best);
        }
        Assembly { wanted_wait: wait, no_wait_because, ..best.unwrap_or(bare) }
    }

    fn wait_for(&self, program: &Program) -> Option<Wait> {
        let indexed = self.meaning.indexed_inputs.iter().map(|&(_, input)| input);
        let inputs = program.inputs().map(|(_, input)| input).chain(indexed);
        let certain = inputs.filter_map(|input| Wait::for_register(program.model, input)).max();
        certain.max(self.meaning.wild_wait)
    }

    fn build(&self, Extras { wait, copies, has_write_backs }: Extras) -> Assembly {
        let meaning = self.meaning;
        let mut generator =
            Generator::new(meaning.storage.model, &meaning.subroutines, meaning.places.clone());
        generator.copies = Some(CopyBudget { allowed: copies, wanted: 0 });
        (generator.open_variables, generator.is_house) = (self.open_variables.clone(), meaning.is_house);
        let codes = meaning.parts.iter().map(|part| {
            let before = generator.routine_slots();
            let code = match &part.single_slot {
                Some(slot) => vec![Line::Slot(slot.clone())],
                None if part.purpose == Purpose::WriteBack && !has_write_backs => Vec::new(),
                None if part.is_prologue() => generator.generate_without_copies(&part.steps),
                None => generator.generate(&part.steps),
            };
            (generate::slots(&code).count() + generator.routine_slots() - before, code)
        });
        let codes: Vec<_> = codes.collect();
        let called = generator.called_subroutines();
        let soft_timers = generator.soft_timers();
        let routines = [called, generator.take_routines()].concat();

        let mut layout = Layout::new(meaning.storage.clone(), self.lines);
        layout.skips_storage = meaning.is_house;
        let own = |slots| Unit { item: None, cost: 0, slots, is_single_slot: false };
        // It takes its register and its timer last, and so moves none of the others.
        let wait = wait.map(|wait| own(layout.add_wait(&generator.wait(wait))));
        let ticking = own(layout.add(None, Span::default(), &soft_timers));
        let (mut units, mut spans) = (Vec::new(), Vec::new());
        for (part, (cost, code)) in meaning.parts.iter().zip(&codes) {
            let slots = layout.add(part.pin, part.span, code);
            units.push(Unit {
                item: part.item(),
                cost: *cost,
                slots,
                is_single_slot: part.single_slot.is_some(),
            });
            spans.extend(generate::slots(code).map(|slot| slot.span));
        }
        units.extend(wait.into_iter().chain([ticking]).filter(|unit| !unit.slots.is_empty()));
        spans.extend(generate::slots(&routines).map(|slot| slot.span));
        layout.add_routines(&routines);
        let mut diagnostics = Vec::new();
        if !layout.finish() {
            diagnostics.extend(if meaning.is_house {
                costliest_parts(meaning, &units)
            } else {
                costliest(self.items, &spans)
            });
        }
        let kind = |&(slot, label): &(usize, Label)| Some((slot, generator.jump_kind(label)?));
        let jump_kinds = layout.jumps.iter().filter_map(kind).collect();
        let numbered = self.numbered(&layout);
        diagnostics.extend(generator.diagnostics.into_iter().chain(layout.diagnostics));
        Assembly {
            program: layout.program,
            origins: layout.origins,
            labels: layout.labels,
            units,
            places: generator.places,
            jump_kinds,
            numbered,
            wanted_wait: None,
            no_wait_because: NoWait::SingleSlot,
            copies_wanted: generator.copies.map_or(0, |budget| budget.wanted),
            diagnostics,
        }
    }

    /// A jump to 0 ends the pass, whatever stands there.
    fn numbered(&self, layout: &Layout) -> Vec<usize> {
        let (program, model) = (&layout.program, layout.program.model);
        let (mut slots, mut registers) = (Vec::new(), Vec::new());
        for (slot, words) in program.used() {
            let Some(instruction) = program.instruction(slot) else { continue };
            if !matches!(layout.origins[slot], Some(Origin::SingleSlot(_))) {
                continue;
            } else if instruction.runs == Runs::Return && model.behaviour.returns == Returns::ToSlotOne {
                slots.push(1);
            } else if !layout.jumps.iter().any(|&(labelled, _)| labelled == slot) {
                slots.extend(
                    instruction.jump(words).map(|jump| model.landing(jump.slot)).filter(|&to| to != 0),
                );
            }
            registers.extend(instruction.registers(words));
        }
        for item in self.items {
            item.visit_expressions(&mut |expr| {
                if let ExprKind::Register(register) = expr.kind {
                    registers.push(register);
                }
            });
        }
        registers.extend(&self.meaning.indexed_words);
        registers.retain(|&it| model.registers.locate(it).is_some_and(|at| at.role == Role::Program));
        slots.extend(registers.into_iter().filter_map(slot_at));
        slots.retain(|&slot| layout.origins[slot] != Some(Origin::Storage));
        slots
    }
}

impl Assembly {
    fn free_slots(&self) -> usize {
        self.origins.iter().filter(|origin| origin.is_none()).count()
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// It builds, and each slot number in the source still means what it does in `bare`.
    fn can_replace(&self, bare: &Self) -> bool {
        // The unit at a slot, or else the next one, with where it starts and ends if it is that slot's own.
        let owner = |assembly: &Self, slot: usize| {
            let units = assembly.units.iter().enumerate().filter(|(_, unit)| !unit.slots.is_empty());
            let (index, unit) =
                units.filter(|(_, unit)| unit.slots.end > slot).min_by_key(|(_, unit)| unit.slots.start)?;
            Some((index, unit.slots.contains(&slot).then(|| unit.slots.clone())))
        };
        let is_kept = |&slot: &usize| {
            self.origins[slot] == bare.origins[slot] && owner(self, slot) == owner(bare, slot)
        };
        !self.has_errors() && bare.numbered.iter().all(is_kept)
    }
}
