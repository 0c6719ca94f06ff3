//! The rules that a data file must keep, beyond having the right shape.

use crate::{Basis, FieldKind, Instruction, MAX_SLOTS, Model, RegisterInfo, Runs, SLOT_STRIDE, Storage};

pub fn validate(model: &Model) -> Result<(), String> {
    let is_device = matches!(model.basis, Basis::Device { .. });
    require(if is_device { model.slots == 0 } else { (2..=MAX_SLOTS).contains(&model.slots) }, || {
        "the slot count is out of range".to_owned()
    })?;
    require((1..=SLOT_STRIDE).contains(&model.slot_words), || "the word count is out of range".to_owned())?;
    let prefix = format!("{}@", model.name.to_lowercase());
    require(is_device || model.id.starts_with(&prefix), || format!("the id must start with {prefix}"))?;
    for instruction in model.instructions.values() {
        check_instruction(instruction, model.slot_words)
            .map_err(|error| format!("{}: {error}", instruction.id))?;
    }
    for run in model.registers.runs() {
        check_run(run).map_err(|error| format!("{}: {error}", run.first))?;
    }
    Ok(())
}

/// Only tests build the whole catalog at once.
#[cfg(test)]
pub fn validate_together(models: &[Model]) -> Result<(), String> {
    for model in models {
        let defaults = models.iter().filter(|other| other.name == model.name && other.default).count();
        require(defaults == 1, || format!("{} needs exactly one default", model.name))?;
        if let Basis::Manual { nearest } = &model.basis {
            let is_observed = models.iter().any(|other| other.id == *nearest && other.revision().is_some());
            require(is_observed, || format!("{}: {nearest} is not an observed model", model.id))?;
        }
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
    let in_fields = instruction.fields.values().flat_map(|field| {
        let copies = field.copies.iter().flat_map(|&first| first..first + field.words.len());
        field.words.iter().copied().chain(copies)
    });
    let in_forms = instruction.forms.iter().flat_map(|form| form.fixed.iter().map(|&(word, _)| word));
    for word in in_fields.chain(in_forms) {
        require((1..slot_words).contains(&word), || format!("R{word} is not a parameter word"))?;
    }
    for form in instruction.forms.iter().filter(|form| !form.alias) {
        require((instruction.runs == Runs::Compute) == form.computes.is_some(), || {
            format!("{}: the forms of a compute instruction name an operation, and no others do", form.text)
        })?;
    }
    for rule in &instruction.notation {
        let names = |text: &'_ str| -> Vec<String> {
            text.split('$')
                .skip(1)
                .map(|rest| rest.chars().take_while(char::is_ascii_alphanumeric).collect())
                .collect()
        };
        for name in names(&rule.to) {
            let known = instruction.fields.contains_key(&name) || rule.from.contains(&format!("${name}="));
            require(known && names(&rule.from).contains(&name), || {
                format!("{}: ${name} has no value", rule.from)
            })?;
        }
    }
    require(instruction.forms.iter().any(|form| !form.alias), || "it has no spelling".to_owned())
}

fn check_run(run: &RegisterInfo) -> Result<(), String> {
    require(run.count > 0 && run.step > 0 && run.width > 0, || {
        "count, step and width start at 1".to_owned()
    })?;
    // What is not stored may start at 0, whatever it can be set to.
    let fits = |register| {
        let ([low, high], default) = (run.range(register), run.default(register));
        (low..=high).contains(&default) || (default == 0 && run.storage == Storage::Volatile)
    };
    require(run.registers().all(fits), || "the default is outside its range".to_owned())
}

fn require(holds: bool, cause: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(cause()) }
}
