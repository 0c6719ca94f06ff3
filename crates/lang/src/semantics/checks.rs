//! Warnings about one register or one jump, which need nothing of the rest of the program.

use scenarist_catalog::{Access, Model, Register, RegisterMap};

use crate::{Diagnostic, Problem, Span};

pub fn unlisted(
    register: Register,
    span: Span,
    model: &'static Model,
    registers: &RegisterMap,
) -> Option<Diagnostic> {
    let problem = Problem::UnlistedRegister { register, model: &model.id };
    registers.locate(register).is_none().then(|| problem.at(span))
}

pub fn risky_write(register: Register, span: Span, model: &Model) -> Option<Diagnostic> {
    let problem = match model.registers.locate(register)? {
        location if location.access == Access::Read => Problem::WritesReadOnly { register },
        _ if model.registers.info(register)?.cuts_off => Problem::WritesBusSetting { register },
        _ => return None,
    };
    Some(problem.at(span))
}

pub fn bad_jump(slot: i16, span: Span, model: &Model) -> Option<Diagnostic> {
    let last = model.slots - 1;
    (!usize::try_from(slot).is_ok_and(|slot| slot <= last))
        .then(|| Problem::JumpOutOfRange { slot, last }.at(span))
}
