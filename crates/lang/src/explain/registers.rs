//! What a register is to someone who reads about it.

use scenarist_catalog::{
    FieldKind, Model, Operand, Program, Register, Role, Runs, Space, Unit, Words, slot_address, slot_at,
};

use super::claims::Gap;
use crate::{
    Analysis,
    semantics::{
        remote::{Remote, Shape},
        scope::Scope,
        terminal::Wiring,
    },
};

pub fn role(model: &Model, register: Register) -> Option<Role> {
    model.registers.locate(register).map(|location| location.role)
}

/// The relay or the channel that a coil or a level belongs to, counted from 0.
pub fn output_of(model: &Model, register: Register) -> Option<usize> {
    let location = model.registers.locate(register)?;
    matches!(location.role, Role::Relay | Role::Channel | Role::Level).then_some(location.index.into())
}

/// The input that a register shows, counted from 0.
pub fn input_of(model: &Model, register: Register) -> Option<usize> {
    let location = model.registers.locate(register)?;
    matches!(location.role, Role::Contact | Role::InputState | Role::Adc | Role::Scaled)
        .then_some(location.index.into())
}

/// Each relay's coil, or each channel's level.
pub fn outputs(model: &Model) -> Vec<Register> {
    let both = [Role::Relay, Role::Level].map(|role| model.registers.with_role(role));
    both.concat().into_iter().map(|(register, _)| register).collect()
}

/// A channel's coil and its level are one output.
pub fn is_same(model: &Model, a: Register, b: Register) -> bool {
    a == b || output_of(model, a).is_some_and(|output| output_of(model, b) == Some(output))
}

/// A write to the first can change the second.
pub fn affects(model: &Model, written: Register, other: Register) -> bool {
    let is_for_all = |register| {
        matches!(
            role(model, register),
            Some(Role::RelayMask | Role::SweepMode | Role::MasterLevel | Role::InvertOutputs)
        )
    };
    let is_output = |register| output_of(model, register).is_some();
    is_same(model, written, other)
        || (is_for_all(written) && is_output(other))
        || (is_output(written) && role(model, other) == Some(Role::RelayMask))
}

impl Gap {
    pub fn may_write(&self, model: &Model, register: Register) -> bool {
        // The holding registers include the levels, the relay mask and second addresses of the others.
        let reaches = |&space: &Space| {
            space == register.space
                || space == Space::Holding
                || (space == Space::Coil && output_of(model, register).is_some())
        };
        self.spaces.iter().any(reaches) || self.targets.iter().any(|&target| affects(model, target, register))
    }
}

/// What a slot's words may write: registers, and whole kinds of them.
pub fn slot_writes(model: &Model, words: &Words) -> (Vec<Register>, Vec<Space>) {
    let (mut targets, mut spaces) = (Vec::new(), Vec::new());
    let Some(instruction) = model.instructions.get(&words[0]) else { return (targets, spaces) };
    for field in instruction.used_fields(words).unwrap_or_else(|| instruction.fields.values().collect()) {
        // Only the low byte of a type counts.
        let mut masked = *words;
        if matches!(field.kind, FieldKind::Target | FieldKind::Action | FieldKind::Indexed) {
            masked[field.words[0]] &= 0xFF;
        }
        let Operand { code, number } = field.operand(&masked);
        let is_jump = field.kind == FieldKind::Action && matches!(code, Operand::GOTO | Operand::CALL);
        match field.written(&masked) {
            Some(register) if role(model, register).is_none() && register.space != Space::Coil => {
                // The firmware may wrap such a number round.
                spaces.extend(Some(register.space).filter(|&space| space != Space::Holding));
            }
            Some(register) => targets.push(model.registers.original(register)),
            None if instruction.runs == Runs::WriteIndexed && field.kind == FieldKind::Indexed => {
                spaces.push(Space::from_code(field.word(&masked, 0)).unwrap_or(Space::Input));
            }
            None if matches!(field.kind, FieldKind::Target | FieldKind::Action)
                && code != Operand::CONSTANT =>
            {
                let writes_variable = model.behaviour.high_types_write_ir && !is_jump;
                targets.extend(writes_variable.then_some(Space::Input.at(number as u16)));
            }
            None => {}
        }
    }
    if instruction.runs == Runs::BusRead {
        let count = instruction.fields.get("count").map_or(1, |count| count.word(words, 0).clamp(1, 125));
        let first = targets.first().copied();
        targets.extend(
            first.into_iter().flat_map(|first| (1..count as u16).map(move |offset| first.plus(offset))),
        );
    }
    (targets, spaces)
}

/// A write to it changes an instruction, and not a value that a NOP slot keeps.
pub fn is_code(program: &Program, register: Register) -> bool {
    let slot = slot_at(register).filter(|_| role(program.model, register) == Some(Role::Program));
    slot.is_some_and(|slot| program.slot(slot)[0] != 0 || register == slot_address(slot))
}

impl Scope {
    /// What is wired to another module's terminal.
    pub(super) fn wiring_of(&self, remote: &Remote) -> Option<&Wiring> {
        let theirs = &self.neighbours.all[remote.module].declared.as_ref()?.scope;
        Some(&theirs.find(&remote.name, 0)?.1.terminal()?.wiring)
    }
}

impl Analysis {
    pub(super) fn unit_of(&self, register: Register) -> Option<Unit> {
        let own = self.compiled.gauges.get(&register).map(|gauge| gauge.unit);
        own.or_else(|| self.remote_at(register)?.unit)
    }

    /// The value of another module that this variable has the word or the `.ok` of.
    pub(super) fn remote_at(&self, register: Register) -> Option<&Remote> {
        let mut remotes = self.scope.remotes().map(|(_, remote)| remote);
        remotes.find(|remote| [remote.answer.word(), remote.answer.ok()].contains(&register))
    }

    /// A dimmer's, in this module or in another.
    pub(super) fn is_level(&self, register: Register) -> bool {
        role(self.compiled.model, register) == Some(Role::Level)
            || self.remote_at(register).is_some_and(|remote| remote.shape == Shape::Level)
    }

    /// The modules of its `clocks` line, by name.
    pub fn clocks_kept(&self) -> Vec<String> {
        self.scope
            .clocks
            .iter()
            .map(|clock| self.scope.neighbours.all[clock.module].module.name.clone())
            .collect()
    }

    /// It is on or off.
    pub(super) fn is_switch(&self, register: Register) -> bool {
        let own = self.remote_at(register).map_or(register, |remote| remote.register);
        own.space == Space::Coil || self.unit_of(register) == Some(Unit::Flag)
    }

    /// It holds what was last written to it, and does nothing else.
    pub(super) fn is_plain_variable(&self, register: Register) -> bool {
        let info = self.model.registers.info(register);
        let is_plain = info.is_some_and(|it| {
            it.role == Role::Program || ["variable", "stored-variable", "flag"].contains(&it.kind.as_str())
        });
        is_plain && self.compiled.parameter_at(register).is_none() && self.remote_at(register).is_none()
    }

    /// As a `setting` line gives it, or else as the factory does.
    pub(super) fn setting_of(&self, role: Role) -> Option<(Register, i16)> {
        let model = self.compiled.model;
        let register = model.registers.first(role)?;
        let factory = model.factory_value(role)? as i16;
        Some((register, self.compiled.settings.get(&register).copied().unwrap_or(factory)))
    }
}
