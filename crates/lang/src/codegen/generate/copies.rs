//! One statement sees one value of each register that can change from outside.
//!
//! An input, a tick or a write over Modbus can land between any two slots. So a register that a statement
//! would read twice is copied first, and the copy serves until the statement may have changed the register.

use scenarist_catalog::{Comparison, Operation, Register, Role, Space};

use super::{
    Generator,
    reads::{self, Effects},
    slots,
};
use crate::{
    Problem,
    semantics::tree::{self, Destination, Step, StepKind, Trigger, Value},
};

/// A longer statement fits no module, and is not worth the search.
const MOST_STEPS: usize = 300;

/// How many copies there is room for, and how many have been called for.
#[derive(Clone)]
pub struct CopyBudget {
    pub allowed: usize,
    pub wanted: usize,
}

/// Each register or element that has been dealt with, and its copy if there was room for one.
type Copies = Vec<(Value, Option<Register>)>;

impl Generator<'_> {
    /// Generates steps that are each a statement of their own.
    pub(super) fn statements(&mut self, steps: &[Step]) {
        for step in steps {
            let mut size = 0;
            tree::visit(std::slice::from_ref(step), &mut |_| size += 1);
            if self.copies.is_none() || size > MOST_STEPS {
                self.steps(std::slice::from_ref(step));
            } else {
                let effects = Effects::new(self.model, self.subroutines, step);
                let steady = self.with_copies(std::slice::from_ref(step), Copies::new(), &effects);
                self.steps(&steady);
            }
        }
    }

    fn with_copies(&mut self, steps: &[Step], mut copies: Copies, effects: &Effects) -> Vec<Step> {
        let mut steady = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let outer = std::mem::replace(&mut self.span, step.span);
            for source in reads::sources(step) {
                if copies.iter().any(|(known, _)| *known == source) || !self.can_change_outside(&source) {
                    continue;
                }
                let group = self.group_of(source, &steps[index..], &copies, effects);
                if self.is_read_twice(&steps[index..], &group, effects) {
                    steady.extend(self.copy_group(group, &mut copies));
                }
            }
            self.span = outer;

            let mut changed = step.clone();
            reads::replace(&mut changed, &copies);
            let before = copies.clone();
            copies.retain(|(source, _)| !effects.may_change(step, source));
            match &mut changed.kind {
                // A later round comes after all that the body does.
                StepKind::For { body, .. } => *body = self.with_copies(body, copies.clone(), effects),
                StepKind::Guarded { then, otherwise, .. } => {
                    let mut inside = before;
                    inside.retain(|(source, _)| !effects.does_itself_change(step, source));
                    *then = self.with_copies(then, inside.clone(), effects);
                    *otherwise = self.with_copies(otherwise, inside, effects);
                }
                _ => {}
            }
            steady.push(changed);
        }
        steady
    }

    /// Each read of the random number is meant to give another.
    fn can_change_outside(&self, source: &Value) -> bool {
        let &Value::Register(register) = source else { return true };
        let is_open = self.open_variables.contains(&register);
        (is_open || !self.places.is_given(register))
            && self.role_of(source).is_some_and(|role| !matches!(role, Role::Stray | Role::Random))
    }

    fn role_of(&self, source: &Value) -> Option<Role> {
        Some(self.model.registers.locate(source.plain()?.register()?)?.role)
    }

    /// The parts of the clock that the steps read are one value, with the quickest part first.
    fn group_of(&self, source: Value, steps: &[Step], copies: &Copies, effects: &Effects) -> Vec<Value> {
        /// Places among the clock's registers, from the second up to the year.
        const QUICKEST_FIRST: [usize; 7] = [6, 5, 4, 0, 1, 2, 3];
        if self.role_of(&source) != Some(Role::Clock) {
            return vec![source];
        }
        let parts = QUICKEST_FIRST.iter().filter_map(|&part| self.model.registers.nth(Role::Clock, part));
        let is_wanted = |part: &Value| {
            !copies.iter().any(|(known, _)| known == part)
                && effects.count(steps, std::slice::from_ref(part)) > 0
        };
        parts.map(Value::Register).filter(is_wanted).collect()
    }

    /// Whether the copy belongs before the first of these steps. Otherwise one of its blocks may still need one.
    fn is_read_twice(&self, steps: &[Step], group: &[Value], effects: &Effects) -> bool {
        let step = &steps[0];
        let (own, whole) = (reads::own_count(step, group), effects.count(&steps[..1], group));
        let all = effects.count(steps, group);
        let is_shared = own > 0 || all > whole || matches!(step.kind, StepKind::For { .. });
        if whole == 0 || all < 2 || !is_shared {
            return false;
        }
        match &group[0] {
            // Its guard may be what keeps an index from stray memory.
            element @ Value::Element(space, _) => {
                *space == Space::Input || reads::is_always_read(step, element)
            }
            _ => all > whole || !self.reads_in_one_slot(step, group, whole > own),
        }
    }

    /// Nothing can land inside one slot.
    fn reads_in_one_slot(&self, step: &Step, group: &[Value], is_read_in_blocks: bool) -> bool {
        let is_plain = |block: &[Step]| match block {
            [Step { kind: StepKind::Assign { value, .. }, .. }] => value.plain().is_some(),
            block => block.is_empty(),
        };
        let is_action =
            matches!(step.kind, StepKind::Guarded { .. }) && step.blocks().into_iter().all(is_plain);
        if is_read_in_blocks && !is_action {
            return false;
        }
        let mut trial = Generator::new(self.model, self.subroutines, self.places.clone());
        trial.is_house = self.is_house;
        let code = trial.generate(std::slice::from_ref(step));
        let readers = slots(&code).chain(slots(&trial.routines)).filter(|slot| {
            let Some(instruction) = self.model.instructions.get(&slot.words[0]) else { return false };
            let read = match instruction.operation(&slot.words) {
                Some(Operation::Limit) => instruction.registers(&slot.words),
                _ => instruction.inputs(&slot.words),
            };
            read.into_iter().any(|register| group.contains(&Value::Register(register)))
        });
        readers.count() < 2
    }

    fn copy_group(&mut self, group: Vec<Value>, copies: &mut Copies) -> Vec<Step> {
        let Some(budget) = &mut self.copies else { return Vec::new() };
        budget.wanted += 1;
        if budget.wanted > budget.allowed {
            let source = match &group[0] {
                Value::Element(space, _) => format!("{}[…]", space.prefix()),
                register => register.reads().iter().map(Register::to_string).collect(),
            };
            self.diagnostics.push(Problem::ReadsTwice { name: source }.at(self.span));
            copies.extend(group.into_iter().map(|source| (source, None)));
            return Vec::new();
        }
        let registers: Vec<Register> = group.iter().map(|_| self.hidden()).collect();
        let mut steps = Vec::new();
        for (source, &copy) in group.iter().zip(&registers) {
            steps.push(self.set(copy, reads::replaced(source.clone(), copies)));
        }
        if group.len() > 1 {
            // No part of the clock moves without the quickest one.
            let (again, span) = (self.new_label(), self.span);
            self.repeats.push((again, 1));
            let has_moved =
                Value::compare(Comparison::NotEqual, Value::Register(registers[0]), group[0].clone());
            let then =
                vec![Step { kind: StepKind::Jump { to: Destination::Label(again), returns: false }, span }];
            steps.insert(0, Step { kind: StepKind::Label(again), span });
            let trigger = Trigger::While(has_moved);
            steps.push(Step { kind: StepKind::Guarded { trigger, then, otherwise: Vec::new() }, span });
        }
        copies.extend(group.into_iter().zip(registers.into_iter().map(Some)));
        steps
    }
}
