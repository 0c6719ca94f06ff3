//! One program of the house, for each model that can hold it.

use scenarist_catalog::{Model, Role};
use scenarist_lang::{Problem, compile, model_of};

/// `None` if the model lacks the terminals or the slots. A relay becomes a channel on a dimmer.
pub fn on_model(source: &str, model: &Model) -> Option<String> {
    let own = model_of(source).expect("a model");
    let mut moved = source.replacen(&format!("model {}", own.id), &format!("model {}", model.id), 1);
    if model.registers.first(Role::Relay).is_none() {
        moved = moved.replace("= relay(", "= channel(");
    }
    let errors: Vec<_> = compile(&moved).diagnostics.into_iter().filter(|found| found.is_error()).collect();
    let cannot_hold = |problem: &Problem| {
        matches!(problem, Problem::NoSuchTerminal { .. } | Problem::ProgramTooLong { .. })
    };
    let is_excused = own != model && errors.iter().any(|found| cannot_hold(&found.problem));
    assert!(errors.is_empty() || is_excused, "{}: {errors:?}\n{source}", model.id);
    errors.is_empty().then_some(moved)
}
