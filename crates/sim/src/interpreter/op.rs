//! Slot words to something quick to run. Word positions come from the catalog, by field name.

use scenarist_catalog::{
    Comparison, Field, FieldKind, Instruction, Model, Operand, Register, Role, Runs, Space, TimeUnit, Words,
};

use super::{
    blocks::{Follow, Threshold, Toggle},
    bus::Bus,
    compute::{Compute, Element, Select},
    dimmers::{Dimmer, ToggleDimmer},
    flow::{Action, Condition, If, Loop},
    formula::{Clamp, Formula},
    operands::{readable, writable},
    pid::Pid,
    timed::{Blind, Duration, Key, Schedule, Timer},
};

#[derive(Clone, Copy)]
pub(super) enum Op {
    Nothing,
    Compute(Compute),
    WriteIndexed(Element, Operand),
    ReadIndexed(Element, Operand),
    Formula(Formula),
    Clamp(Clamp),
    Follow(Follow),
    Bus(Bus),
    Select(Select),
    Loop(Loop),
    If(If),
    Goto(i16),
    Call(i16),
    Return,
    Threshold(Threshold),
    Toggle(Toggle),
    ToggleDimmer(ToggleDimmer),
    Key(Key),
    Timer(Timer),
    Schedule(Schedule),
    Blind(Blind),
    Pid(Pid),
    Dimmer(Dimmer),
}

/// One slot's words, read through its instruction's layout. A missing field gives `None`.
pub(super) struct Fields<'a> {
    pub model: &'a Model,
    pub instruction: &'a Instruction,
    pub words: &'a Words,
}

impl Op {
    /// An opcode that the model lacks is a NOP.
    pub fn decode(model: &Model, words: &Words) -> Self {
        let instruction = model.instructions.get(&words[0]);
        instruction
            .and_then(|instruction| Self::from_fields(&Fields { model, instruction, words }))
            .unwrap_or(Self::Nothing)
    }

    fn from_fields(fields: &Fields) -> Option<Self> {
        Some(match fields.instruction.runs {
            Runs::Nothing => Self::Nothing,
            Runs::Compute => Self::Compute(Compute::decode(fields)?),
            Runs::WriteIndexed => Self::WriteIndexed(Element::decode(fields)?, fields.operand("value")?),
            Runs::ReadIndexed => Self::ReadIndexed(Element::decode(fields)?, fields.operand("out")?),
            Runs::Formula => Self::Formula(Formula::decode(fields)?),
            Runs::Clamp => Self::Clamp(Clamp::decode(fields)?),
            Runs::Follow => Self::Follow(Follow::decode(fields)?),
            Runs::BusRead | Runs::BusWrite | Runs::BusToggle => Self::Bus(Bus::decode(fields)?),
            Runs::Select => Self::Select(Select::decode(fields)?),
            Runs::Loop => Self::Loop(Loop::decode(fields)?),
            Runs::If | Runs::IfCall | Runs::IfAnd | Runs::IfOr => Self::If(If::decode(fields)?),
            Runs::Goto => Self::Goto(fields.number("slot")?),
            Runs::Call => Self::Call(fields.number("slot")?),
            Runs::Return => Self::Return,
            Runs::Threshold | Runs::InverseThreshold => Self::Threshold(Threshold::decode(fields)?),
            Runs::Toggle => Self::Toggle(Toggle::decode(fields)?),
            Runs::ToggleDimmer => Self::ToggleDimmer(ToggleDimmer::decode(fields)?),
            Runs::Key => Self::Key(Key::decode(fields)?),
            Runs::Timer => Self::Timer(Timer::decode(fields)?),
            Runs::Schedule => Self::Schedule(Schedule::decode(fields)?),
            Runs::ScheduleBySecond => Self::Schedule(Schedule::decode_by_second(fields)?),
            Runs::Blind => Self::Blind(Blind::decode(fields)?),
            Runs::Pid => Self::Pid(Pid::decode(fields)?),
            Runs::Dimmer => Self::Dimmer(Dimmer::decode(fields)?),
        })
    }
}

/// The registers that a slot names, and that change with time alone.
pub(super) fn changing_operands(model: &Model, words: &Words) -> Vec<Operand> {
    let fields =
        model.instructions.get(&words[0]).into_iter().flat_map(|instruction| instruction.fields.values());
    let operands = fields
        .flat_map(|field| [Some(field.operand(words)), field.second_operand(words)])
        .flatten()
        .map(masked);
    let changes = |register: Register| {
        let role = model.registers.locate(register).map(|location| location.role);
        register.space == Space::Timer
            || matches!(
                role,
                Some(Role::Timer | Role::Clock | Role::SetClock | Role::Random | Role::ContactMask)
            )
    };
    operands.filter(|operand| operand.register().is_some_and(changes)).collect()
}

/// Only the low byte of a type counts.
pub(super) fn low_byte(code: i16) -> i16 {
    code & 0xFF
}

fn masked(operand: Operand) -> Operand {
    Operand { code: low_byte(operand.code), ..operand }
}

impl Fields<'_> {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.instruction.fields.get(name)
    }

    pub fn operand(&self, name: &str) -> Option<Operand> {
        Some(masked(self.field(name)?.operand(self.words)))
    }

    /// An operand that is only read.
    pub fn source(&self, name: &str) -> Option<Operand> {
        Some(readable(self.model, self.operand(name)?))
    }

    pub fn target(&self, name: &str) -> Option<Operand> {
        Some(writable(self.model, self.operand(name)?))
    }

    pub fn number(&self, name: &str) -> Option<i16> {
        Some(self.operand(name)?.number)
    }

    pub fn duration(&self, name: &str) -> Option<Duration> {
        let unit = self.field(name)?.unit.map(TimeUnit::milliseconds)?;
        Some(Duration { count: self.number(name)? as u16, unit_ms: unit as u32 })
    }

    pub fn condition(&self, name: &str) -> Option<Condition> {
        let field = self.field(name)?;
        Some(Condition {
            left: self.source(name)?,
            right: readable(self.model, masked(field.second_operand(self.words)?)),
            comparison: Comparison::from_code(field.word(self.words, 2)),
        })
    }

    pub fn action(&self) -> Option<Action> {
        let field = self.field("action").filter(|field| field.kind == FieldKind::Action)?;
        let source = readable(self.model, masked(field.second_operand(self.words)?));
        Some(Action { target: self.target("action")?, source })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layout_has_the_fields_that_its_routine_reads() {
        for model in scenarist_catalog::models() {
            for instruction in model.instructions.values() {
                let fields = Fields { model, instruction, words: &Words::default() };
                assert!(Op::from_fields(&fields).is_some(), "{} on {}", instruction.id, model.id);
            }
        }
    }
}
