//! Which of its own slots a running program can change, so that what was read of them goes out of date.

use scenarist_catalog::{Field, FieldKind, Program, Register, Role, Runs, Space, Words, stored::is_storage};

pub fn may_edit_itself(program: &Program) -> bool {
    !editable_slots(program).is_empty()
}

/// Whether `now` is the program `then`, but for what that changes in itself, such as a stored variable.
pub fn is_same_program(now: &Program, then: &Program) -> bool {
    let editable = editable_slots(then);
    let is_own_edit = |&slot: &usize| {
        editable.contains(&slot) && !is_storage(&then.slot(slot)) && now.slot(slot)[0] == then.slot(slot)[0]
    };
    now.clone().with_stored_values_of(then).differences(then).iter().all(is_own_edit)
}

/// In rising order. A program that can change an instruction can make it change any other.
pub fn editable_slots(program: &Program) -> Vec<usize> {
    let mut slots = Vec::new();
    for (slot, words) in program.used() {
        match edited_by(program, slot, words) {
            Some(edited) => slots.extend(edited),
            None => return (0..program.slots().len()).collect(),
        }
    }
    slots.sort_unstable();
    slots.dedup();
    slots
}

/// `None` if there is no telling.
fn edited_by(program: &Program, slot: usize, words: &Words) -> Option<Vec<usize>> {
    let Some(instruction) = program.model.instructions.get(&words[0]) else { return Some(Vec::new()) };
    let fields = instruction.used_fields(words)?;
    let points_at_holdings =
        |field: &&Field| field.kind == FieldKind::Indexed && field.word(words, 0) == Space::Holding.code();
    if instruction.runs == Runs::WriteIndexed && fields.iter().any(points_at_holdings) {
        return None;
    }
    let written = fields
        .iter()
        .filter(|field| matches!(field.kind, FieldKind::Target | FieldKind::Action | FieldKind::Register))
        .filter_map(|field| field.operand(words).register())
        .filter(|&register| may_be_in_program(program, register));
    // It repairs its own limits.
    let own = (instruction.runs == Runs::ToggleDimmer).then_some(Some(slot));
    written.map(|register| program.slot_of_stored_value(register)).chain(own).collect()
}

/// Stray memory can be anywhere.
fn may_be_in_program(program: &Program, register: Register) -> bool {
    let location = program.model.registers.locate(register);
    location.is_none_or(|location| matches!(location.role, Role::Program | Role::Stray))
}
