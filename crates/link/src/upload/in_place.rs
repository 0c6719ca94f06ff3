//! When a change is small enough to be made while the program runs.

use scenarist_catalog::{Field, FieldKind, Operand, Program, Runs, Words, stored::is_storage};

/// The one slot to write, if the old PC and hidden state provably cannot matter.
///
/// That needs a single slot, so that no pass sees old and new values together. Only constants may
/// change in it, it must keep no state and make no jump, and every pass must run it: a value that
/// is set only once would otherwise keep its old self.
pub fn slot_to_patch(before: &Program, after: &Program) -> Option<usize> {
    let [slot] = before.differences(after)[..] else { return None };
    let (old, new) = (before.slot(slot), after.slot(slot));
    let instruction = after.model.instructions.get(&new[0]).filter(|_| old[0] == new[0])?;
    let is_stateless = match instruction.runs {
        // A running program may change a stored variable at any moment.
        Runs::Nothing => return (!is_storage(&old)).then_some(slot),
        Runs::Compute | Runs::Formula | Runs::Clamp | Runs::Select => true,
        // An `if` that acts on every pass never looks at whether it has fired.
        Runs::If => instruction.fields.get("mode").is_some_and(|mode| mode.word(&new, 0) & 1 == 1),
        _ => false,
    };
    let constants: Vec<usize> =
        instruction.used_fields(&new)?.into_iter().flat_map(|field| constant_words(field, &new)).collect();
    let only_constants = (0..new.len()).all(|word| old[word] == new[word] || constants.contains(&word));
    (is_stateless && only_constants && instruction.jump(&new).is_none() && runs_every_pass(after, slot))
        .then_some(slot)
}

fn constant_words(field: &Field, words: &Words) -> Vec<usize> {
    let is_constant = |operand: Operand| operand.code == Operand::CONSTANT;
    let first = match field.kind {
        FieldKind::Number => Some(field.words[0]),
        FieldKind::Value | FieldKind::Condition => is_constant(field.operand(words)).then(|| field.words[1]),
        _ => None,
    };
    let second =
        field.second_operand(words).filter(|&operand| is_constant(operand)).and(field.words.last().copied());
    first.into_iter().chain(second).collect()
}

/// There is no jump before it, and no loop after it that leaves it out. The wait for the inputs has ended long ago.
fn runs_every_pass(program: &Program, slot: usize) -> bool {
    let wait = program.wait().map_or(0..0, |(_, slots)| slots);
    if slot < wait.end {
        return false;
    }
    program.used().filter(|(at, _)| !wait.contains(at)).all(|(at, words)| {
        let Some(instruction) = program.model.instructions.get(&words[0]) else { return true };
        let landing = instruction.jump(words).map(|jump| program.model.landing(jump.slot));
        instruction.runs != Runs::Return
            && landing.is_none_or(|landing| at > slot && (landing <= slot || landing > at))
    })
}
