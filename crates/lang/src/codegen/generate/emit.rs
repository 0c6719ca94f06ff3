//! Single slots. Instructions are found by what they do, and their words by field name.

use scenarist_catalog::{Comparison, FieldKind, Instruction, Operand, Operation, Register, Runs, Words};

use super::{Generator, Line};
use crate::{
    Problem,
    semantics::{
        slot::{Label, Slot},
        tree::{Destination, Native},
    },
};

/// The values of IF's `mode`.
pub const ONCE: i16 = 0;
pub const EVERY_PASS: i16 = 1;
pub const EVERY_PASS_WITH_ELSE: i16 = 3;

/// A condition that one slot can hold.
#[derive(Clone, Copy)]
pub struct Test {
    pub left: Operand,
    pub comparison: Comparison,
    pub right: Operand,
}

/// What one slot can do when its condition holds.
#[derive(Clone, Copy)]
pub enum Action {
    Write(Register, Operand),
    Jump(Destination),
    Call(Destination),
}

/// A slot whose fields are being filled in.
pub struct Draft {
    instruction: &'static Instruction,
    words: Words,
    label: Option<Label>,
}

impl Draft {
    pub fn set(&mut self, field: &str, values: &[i16]) -> &mut Self {
        if let Some(field) = self.instruction.fields.get(field) {
            field.set_words(&mut self.words, values);
        }
        self
    }

    pub fn operand(&mut self, field: &str, operand: impl Into<Operand>) -> &mut Self {
        if let Some(field) = self.instruction.fields.get(field) {
            field.set_operand(&mut self.words, operand.into());
        }
        self
    }

    pub fn test(&mut self, field: &str, Test { left, comparison, right }: Test) -> &mut Self {
        match self.instruction.fields.get(field).map(|field| field.kind) {
            Some(FieldKind::ConstantCondition) => {
                self.set(field, &[left.code, left.number, comparison.code(), right.number])
            }
            _ => self.set(field, &[left.code, left.number, comparison.code(), right.code, right.number]),
        }
    }

    pub fn action(&mut self, action: Action) -> &mut Self {
        let (target, source) = match action {
            Action::Write(register, source) => (register.into(), source),
            Action::Jump(to) => {
                (Operand { code: Operand::GOTO, number: self.number_of(to) }, Operand::default())
            }
            Action::Call(to) => {
                (Operand { code: Operand::CALL, number: self.number_of(to) }, Operand::default())
            }
        };
        self.set("action", &[target.code, target.number, source.code, source.number])
    }

    pub fn destination(&mut self, field: &str, to: Destination) -> &mut Self {
        let slot = self.number_of(to);
        self.set(field, &[slot])
    }

    fn number_of(&mut self, destination: Destination) -> i16 {
        match destination {
            Destination::Slot(slot) => slot,
            Destination::Label(label) => {
                self.label = Some(label);
                0
            }
        }
    }
}

impl Generator<'_> {
    pub(super) fn instruction(&self, runs: Runs) -> Option<&'static Instruction> {
        self.model.instructions.values().find(|instruction| instruction.runs == runs)
    }

    /// The classic set's IF acts only once. What acts on every pass there is a conditional call.
    pub(super) fn if_repeats(&self) -> bool {
        self.instruction(Runs::If).is_some_and(|instruction| instruction.fields.contains_key("mode"))
    }

    pub(super) fn emit(&mut self, runs: Runs, fill: impl FnOnce(&mut Draft) -> &mut Draft) {
        self.emit_as(self.instruction(runs), fill);
    }

    pub(super) fn emit_as(
        &mut self,
        instruction: Option<&'static Instruction>,
        fill: impl FnOnce(&mut Draft) -> &mut Draft,
    ) {
        let draft = instruction.map(|instruction| {
            let mut draft = Draft { instruction, words: Words::default(), label: None };
            draft.words[0] = instruction.opcode;
            fill(&mut draft);
            draft
        });
        self.push(draft, false);
    }

    fn draft_of(&self, operation: Operation) -> Option<Draft> {
        let (instruction, words) = self.model.computing(operation)?;
        Some(Draft { instruction, words, label: None })
    }

    pub(super) fn has(&self, operation: Operation) -> bool {
        self.draft_of(operation).is_some()
    }

    pub(super) fn operate(&mut self, out: Register, operation: Operation, a: Operand, b: Operand) {
        let mut draft = self.draft_of(operation);
        if let Some(draft) = &mut draft {
            draft.operand("out", out).operand("a", a).operand("b", b);
        }
        self.push(draft, false);
    }

    pub(super) fn copy(&mut self, out: Register, source: Operand) {
        self.operate(out, Operation::Copy, source, Operand::default());
    }

    pub(super) fn native(&mut self, native: &Native, finish: impl FnOnce(&mut Draft)) {
        let mut draft = Draft { instruction: native.instruction, words: native.words, label: native.label };
        for (field, value) in &native.inputs {
            // Such a field holds only the number of an IR.
            let operand = if field.input { self.in_temporary(value).into() } else { self.operand(value) };
            field.set_operand(&mut draft.words, operand);
        }
        finish(&mut draft);
        self.push(Some(draft), true);
    }

    pub(super) fn jump(&mut self, to: Destination, returns: bool) {
        self.emit(if returns { Runs::Call } else { Runs::Goto }, |slot| slot.destination("slot", to));
        self.mark_if_single_slot(to);
    }

    /// A jump to a number is the source's own, and is checked like a slot that it spells.
    pub(super) fn mark_if_single_slot(&mut self, to: Destination) {
        if let (Destination::Slot(_), Some(Line::Slot(slot))) = (to, self.code.last_mut()) {
            slot.is_single_slot = true;
        }
    }

    pub(super) fn mark_as_action(&mut self) {
        if let Some(Line::Slot(slot)) = self.code.last_mut() {
            slot.is_only_action = true;
        }
    }

    pub(super) fn goto(&mut self, label: Label) {
        self.jump(Destination::Label(label), false);
    }

    /// A `goto` straight before its own label is dropped.
    pub(super) fn place(&mut self, label: Label) {
        let goto = self.instruction(Runs::Goto).map(|goto| goto.opcode);
        let leads_here = |slot: &Slot| slot.label == Some(label) && Some(slot.words[0]) == goto;
        if matches!(self.code.last(), Some(Line::Slot(slot)) if leads_here(slot)) {
            self.code.pop();
        }
        self.code.push(Line::Label(label));
    }

    fn push(&mut self, draft: Option<Draft>, is_single_slot: bool) {
        match draft {
            Some(Draft { words, label, .. }) => {
                self.code.push(Line::Slot(Slot {
                    words,
                    label,
                    span: self.span,
                    is_single_slot,
                    is_only_action: false,
                }));
            }
            None => {
                let problem = Problem::InstructionNotOnModel { model: &self.model.id, others: Vec::new() };
                self.diagnostics.push(problem.at(self.span));
            }
        }
    }
}
