//! Warnings that come from a program's words, not from how it was written.

use std::collections::BTreeSet;

use scenarist_catalog::{Caution, Instruction, Program, Runs};

use crate::Problem;

impl From<Caution> for Problem {
    fn from(caution: Caution) -> Self {
        match caution {
            Caution::OffOnCortexM3 => Self::OffOnCortexM3,
            Caution::DoesNothing => Self::DoesNothing,
        }
    }
}

/// Each warning with its slot.
pub fn lint(program: &Program) -> Vec<(usize, Problem)> {
    let in_subroutines = subroutine_slots(program);
    let warnings = program.used().filter_map(|(slot, _)| {
        let instruction = instruction_at(program, slot)?;
        let problem = match instruction.caution {
            Some(caution) => caution.into(),
            None if instruction.runs == Runs::IfCall && in_subroutines.contains(&slot) => {
                Problem::IfgInSubroutine
            }
            None => return None,
        };
        Some((slot, problem))
    });
    warnings.collect()
}

fn instruction_at(program: &Program, slot: usize) -> Option<&'static Instruction> {
    program.model.instructions.get(&program.slot(slot)[0])
}

/// The slots that a call leads to, where a RETURN follows before the pass ends.
fn subroutine_slots(program: &Program) -> BTreeSet<usize> {
    let jumps = program.used().filter_map(|(slot, words)| Some((instruction_at(program, slot)?, words)));
    let calls = jumps.filter_map(|(instruction, words)| Some((instruction.runs, instruction.jump(words)?)));
    let mut slots = BTreeSet::new();
    for (runs, call) in calls.filter(|(_, jump)| jump.returns) {
        let body = reachable(program, program.model.landing(call.slot));
        let returns =
            body.iter().any(|&slot| instruction_at(program, slot).is_some_and(|at| at.runs == Runs::Return));
        if returns || runs == Runs::Call {
            slots.extend(body);
        }
    }
    slots
}

/// Follows jumps but not calls, up to a RETURN or the next pass.
fn reachable(program: &Program, entry: usize) -> BTreeSet<usize> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![entry]);
    while let Some(slot) = pending.pop() {
        if slot == 0 || slot >= program.model.slots || !seen.insert(slot) {
            continue;
        }
        let instruction = instruction_at(program, slot);
        let jump = instruction.and_then(|instruction| instruction.jump(&program.slot(slot)));
        pending.extend(jump.filter(|jump| !jump.returns).map(|jump| program.model.landing(jump.slot)));
        if !instruction.is_some_and(|instruction| matches!(instruction.runs, Runs::Goto | Runs::Return)) {
            pending.push(slot + 1);
        }
    }
    seen
}
