//! The rules that a data file must keep, beyond having the right shape.

use crate::{FieldKind, Instruction, MAX_SLOTS, Model, RegisterInfo, Runs, SLOT_STRIDE};

pub fn validate(model: &Model) -> Result<(), String> {
    require((2..=MAX_SLOTS).contains(&model.slots), || "the slot count is out of range".to_owned())?;
    require((1..=SLOT_STRIDE).contains(&model.slot_words), || "the word count is out of range".to_owned())?;
    let prefix = format!("{}@", model.name.to_lowercase());
    require(model.id.starts_with(&prefix), || format!("the id must start with {prefix}"))?;
    for instruction in model.instructions.values() {
        check_instruction(instruction, model.slot_words)
            .map_err(|error| format!("{}: {error}", instruction.id))?;
    }
    for run in model.registers.runs() {
        check_run(run).map_err(|error| format!("{}: {error}", run.first))?;
    }
    Ok(())
}

fn check_instruction(instruction: &Instruction, slot_words: usize) -> Result<(), String> {
    for (name, field) in &instruction.fields {
        let width = field.kind.width();
        require(field.words.len() == width, || format!("{name} takes {width} words"))?;
        require((field.kind == FieldKind::Register) == field.space.is_some(), || {
            format!("{name}: a register field has a space, and no other field does")
        })?;
    }
    let in_fields = instruction.fields.values().flat_map(|field| field.words.iter().copied());
    let in_forms = instruction.forms.iter().flat_map(|form| form.fixed.iter().map(|&(word, _)| word));
    for word in in_fields.chain(in_forms) {
        require((1..slot_words).contains(&word), || format!("R{word} is not a parameter word"))?;
    }
    for form in instruction.forms.iter().filter(|form| !form.alias) {
        require((instruction.runs == Runs::Compute) == form.computes.is_some(), || {
            format!("{}: the forms of a compute instruction name an operation, and no others do", form.text)
        })?;
    }
    require(instruction.forms.iter().any(|form| !form.alias), || "it has no spelling".to_owned())
}

fn check_run(run: &RegisterInfo) -> Result<(), String> {
    require(run.count > 0 && run.step > 0 && run.width > 0, || {
        "count, step and width start at 1".to_owned()
    })?;
    let [low, high] = run.range;
    require((low..=high).contains(&run.default), || "the default is outside its range".to_owned())
}

fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(cause()) }
}
