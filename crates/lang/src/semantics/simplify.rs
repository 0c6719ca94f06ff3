//! Saves slots in a house: drops what the uses of blocks leave unused, and shares the work of parameters.
//!
//! A program without the words of the house is left as it is, so that it builds to the slots that it always has.

use std::collections::BTreeSet;

use scenarist_catalog::{Comparison, Model, Operation, Register, Role};

use super::{
    places::Places,
    resolve::Prepared,
    tree::{self, Step, StepKind, Trigger, Value, as_assignment},
};

pub struct Simplifier<'a> {
    pub model: &'a Model,
    /// Nothing but the program reads or writes these.
    pub private: BTreeSet<Register>,
    pub prepared: &'a [Prepared],
    pub places: &'a mut Places,
}

impl Simplifier<'_> {
    /// `main` runs on every pass, and `others` when they are called.
    pub fn run<'s>(&mut self, mut main: Vec<&'s mut Vec<Step>>, others: Vec<&'s mut Vec<Step>>) {
        let count = main.len();
        main.extend(others);
        while self.drop_unused(&mut main) {}
        for (index, steps) in main.into_iter().enumerate() {
            self.share_limits(steps);
            if index < count && self.model.behaviour.dimming.is_some_and(|it| it.write_restarts_ramp_step) {
                self.write_levels_on_change(steps);
            }
        }
    }

    /// True if a variable went, which may leave others unused.
    fn drop_unused(&mut self, program: &mut [&mut Vec<Step>]) -> bool {
        let read: BTreeSet<_> = program.iter().flat_map(|steps| tree::reads(steps)).collect();
        let written: BTreeSet<_> = program.iter().flat_map(|steps| tree::writes(steps)).collect();
        let (used, unused): (BTreeSet<_>, _) =
            self.private.iter().partition(|it| read.contains(it) && written.contains(it));
        program.iter_mut().for_each(|steps| prune(steps, &unused));
        self.private = used;
        !unused.is_empty()
    }

    /// A choice among parameters of one range needs one limit, and not one for each.
    fn share_limits(&mut self, steps: &mut Vec<Step>) {
        for mut step in std::mem::take(steps) {
            let mut range = None;
            let chosen = as_assignment(std::slice::from_ref(&step))
                .filter(|(_, value)| matches!(value, Value::Choose(_)));
            match chosen.and_then(|(out, value)| Some((out, self.unlimited(&value, &mut range)?, range?))) {
                Some((out, words, range)) if self.private.contains(&out) => {
                    steps.push(Step::assign(out, words, step.span));
                    steps.push(Step::assign(out, Value::Register(out).within(range), step.span));
                }
                Some((out, words, range)) => steps.push(Step::assign(out, words.within(range), step.span)),
                None => {
                    step.blocks_mut().into_iter().for_each(|block| self.share_limits(block));
                    steps.push(step);
                }
            }
        }
    }

    /// The same choice among the stored words, if each of its values is a parameter of that range.
    fn unlimited(&self, value: &Value, range: &mut Option<[i16; 2]>) -> Option<Value> {
        if let Value::Choose(parts) = value {
            return Some(Value::choose(
                parts[0].clone(),
                self.unlimited(&parts[1], range)?,
                self.unlimited(&parts[2], range)?,
            ));
        }
        let prepared = self.prepared.iter().find(|it| Value::Register(it.register) == *value)?;
        let Value::Compute(Operation::Max, inner, low) = &prepared.value else { return None };
        let (Value::Compute(Operation::Min, word, high), &Value::Constant(low)) = (&**inner, &**low) else {
            return None;
        };
        let Value::Constant(high) = **high else { return None };
        (*range.get_or_insert([low, high]) == [low, high] && word.plain().is_some()).then(|| (**word).clone())
    }

    /// Such firmware starts a ramp's step over at each write, so a level that is written on every pass never moves.
    fn write_levels_on_change(&mut self, steps: &mut Vec<Step>) {
        for mut step in std::mem::take(steps) {
            let (span, registers) = (step.span, &self.model.registers);
            let is_level = |(out, _): &(Register, Value)| {
                registers.locate(*out).is_some_and(|it| it.role == Role::Level)
            };
            let Some((level, mut value)) = as_assignment(std::slice::from_ref(&step)).filter(is_level) else {
                if matches!(
                    step.kind,
                    StepKind::Guarded { trigger: Trigger::While(_), .. } | StepKind::For { .. }
                ) {
                    step.blocks_mut().into_iter().for_each(|block| self.write_levels_on_change(block));
                }
                steps.push(step);
                continue;
            };
            if let Some(wanted) = value.plain().is_none().then(|| self.places.hidden()).flatten() {
                steps.push(Step::assign(
                    wanted,
                    std::mem::replace(&mut value, Value::Register(wanted)),
                    span,
                ));
            }
            let differs = Value::compare(Comparison::NotEqual, Value::Register(level), value.clone());
            steps.push(Step::guarded(Trigger::While(differs), vec![Step::assign(level, value, span)], span));
        }
    }
}

/// An unused variable is either never read, or always 0.
fn prune(steps: &mut Vec<Step>, unused: &BTreeSet<Register>) {
    for mut step in std::mem::take(steps) {
        for value in step.read_values_mut() {
            *value = folded(std::mem::replace(value, Value::Constant(0)), unused);
        }
        step.blocks_mut().into_iter().for_each(|block| prune(block, unused));
        let has_label = tree::any(std::slice::from_ref(&step), |it| matches!(it.kind, StepKind::Label(_)));
        match step.kind {
            _ if has_label => steps.push(step),
            StepKind::Assign { target: Value::Register(out), .. } if unused.contains(&out) => {}
            StepKind::Guarded { trigger: Trigger::Native(_), .. } => steps.push(step),
            StepKind::Guarded { ref then, ref otherwise, .. } if then.is_empty() && otherwise.is_empty() => {}
            StepKind::Guarded {
                trigger:
                    Trigger::While(Value::Constant(0))
                    | Trigger::When(Value::Constant(0))
                    | Trigger::Pulse(Value::Constant(0))
                    | Trigger::After(_, Value::Constant(0)),
                otherwise,
                ..
            } => steps.extend(otherwise),
            StepKind::Guarded { trigger: Trigger::While(Value::Constant(_)), then, .. } => steps.extend(then),
            _ => steps.push(step),
        }
    }
}

fn folded(value: Value, unused: &BTreeSet<Register>) -> Value {
    match value.map_parts(&mut |part| folded(part, unused)) {
        Value::Register(register) if unused.contains(&register) => Value::Constant(0),
        Value::Recently(condition, _) if matches!(*condition, Value::Constant(_)) => condition.into_flag(),
        Value::Held(condition, _) if *condition == Value::Constant(0) => *condition,
        value => value,
    }
}
