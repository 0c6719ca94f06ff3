//! What a pass does before the first statement: it reads the inputs and the clock, once each, keeps the
//! parameters in their ranges, and talks to other modules. Only what the program uses takes slots.

mod bus;
mod buttons;
mod requests;

use std::collections::BTreeSet;

use scenarist_catalog::{Comparison, Model, Program, Register, Role, behaviour::Sampling};

use super::{
    part::{Part, Purpose},
    places::Places,
    remote::BusUse,
    resolve::{Findings, ITSELF, MINUTE, Prepared},
    scope::{Meaning, Scope},
    terminal::{DOUBLE_PRESS, Wiring},
    tree::{self, Step, StepKind, Trigger, Value},
};
use crate::{Diagnostic, Problem, Span};
use buttons::UsedButton;

/// The longest bounce that is taken for one change.
const BOUNCE_MS: usize = 10;

pub struct Prologue<'a> {
    pub model: &'static Model,
    pub scope: &'a Scope,
    pub found: &'a mut Findings,
    pub places: &'a mut Places,
    /// It gets the tables that are looked up.
    pub storage: &'a mut Program,
    pub empty_slots: &'a mut Vec<usize>,
}

impl Prologue<'_> {
    /// `program` has every block of steps that may run.
    pub fn parts(&mut self, program: &[&[Step]]) -> Result<(Vec<Part>, Option<BusUse>), Diagnostic> {
        let mut reads: BTreeSet<Register> = program.iter().flat_map(|steps| tree::reads(steps)).collect();
        let prepared = self.needed(&mut reads);
        let (of_clock, others): (Vec<_>, Vec<_>) =
            prepared.iter().partition(|it| self.clock_reads(&it.value) > 0);
        let mut parts = self.at_power_on();
        parts.extend(self.clock(&of_clock)?);
        parts.extend(others.iter().map(|it| Part::own(Purpose::Prologue, steps_of(it, &reads), it.span)));

        let detectors = buttons::detectors(self.used_buttons(program, &reads), self.model, self.places)?;
        let contacts = others
            .iter()
            .filter(|it| it.value.reads().into_iter().any(|it| self.has_role(it, Role::Contact)));
        let first_contact = contacts.map(|it| it.span).chain(detectors.iter().map(|it| it.span)).min();
        let turns = detectors.iter().map(|it| it.turns).sum();
        for detector in detectors {
            self.found.indexed_inputs.extend(detector.inputs.iter().map(|&input| (detector.span, input)));
            parts.push(Part::own(Purpose::Prologue, detector.steps, detector.span));
        }
        parts.extend(first_contact.map(|span| self.pause(turns, span)).transpose()?.flatten());
        parts.extend(self.write_backs());
        let (part, bus) = self.bus(&reads)?.unzip();
        parts.extend(part);
        Ok((parts, bus))
    }

    fn has_role(&self, register: Register, role: Role) -> bool {
        self.model.registers.locate(register).is_some_and(|location| location.role == role)
    }

    fn clock_reads(&self, value: &Value) -> usize {
        value.reads().into_iter().filter(|&register| self.has_role(register, Role::Clock)).count()
    }

    fn hidden(&mut self, span: Span) -> Result<Register, Diagnostic> {
        self.places.hidden().ok_or(Problem::NoFreeRegister.at(span))
    }

    /// The prepared values that are read, perhaps only by later ones.
    fn needed(&mut self, reads: &mut BTreeSet<Register>) -> Vec<Prepared> {
        let mut needed = Vec::new();
        for prepared in self.found.prepared.iter().rev() {
            if [Some(prepared.register), prepared.before].iter().flatten().any(|it| reads.contains(it)) {
                reads.extend(prepared.value.reads());
                prepared.tables.iter().for_each(|(slot, words)| self.storage.set(*slot, words));
                needed.push(prepared.clone());
            }
        }
        needed.reverse();
        needed
    }

    fn at_power_on(&self) -> Vec<Part> {
        let is_dark = self.model.behaviour.dimming.is_some_and(|it| it.is_dark_without_master_level);
        let channels =
            self.scope.terminals().filter(|(_, terminal)| is_dark && terminal.wiring == Wiring::Channel);
        // Such a lamp is dark, whatever its level says, until that is written.
        let lit = channels.map(|(symbol, it)| (it.register, Value::Register(it.register), symbol.name.span));
        let off =
            self.found.off_at_power_on.iter().map(|&(register, span)| (register, Value::Constant(0), span));
        let part = |(register, value, span)| {
            Part::own(Purpose::Prologue, vec![Step::at_power_on(register, value, span)], span)
        };
        off.chain(lit).map(part).collect()
    }

    /// No part of the clock moves without the minute, so all that is read under one minute is of one moment.
    fn clock(&mut self, prepared: &[&Prepared]) -> Result<Option<Part>, Diagnostic> {
        let Some((first, source)) = prepared.first().zip(self.model.registers.nth(Role::Clock, MINUTE))
        else {
            return Ok(None);
        };
        let assign = |it: &Prepared, value| Step::assign(it.register, value, it.span);
        if prepared.iter().map(|it| self.clock_reads(&it.value)).sum::<usize>() == 1 {
            return Ok(Some(Part::own(
                Purpose::Prologue,
                vec![assign(first, first.value.clone())],
                first.span,
            )));
        }
        let copy = self.hidden(first.span)?;
        let from_copy = |part: &Value| (*part == Value::Register(source)).then_some(Value::Register(copy));
        let body = prepared.iter().map(|it| assign(it, it.value.clone().replaced(&from_copy))).collect();
        let steady = Step::guarded(Trigger::Steadily { copy, source }, body, first.span);
        Ok(Some(Part::own(Purpose::Prologue, vec![steady], first.span)))
    }

    fn used_buttons(&self, program: &[&[Step]], reads: &BTreeSet<Register>) -> Vec<UsedButton> {
        let buttons = self.scope.terminals().filter_map(|(symbol, terminal)| {
            let Wiring::Button(button) = terminal.wiring else { return None };
            let double = Value::Register(button.state).is(Comparison::Equal, DOUBLE_PRESS);
            let mentions =
                |value: &Value| value.has(&|part| *part == double || *part == double.clone().negated());
            let has_double =
                program.iter().any(|steps| tree::any(steps, |step| step.values().into_iter().any(mentions)));
            let used = UsedButton { input: terminal.register, button, has_double, span: symbol.name.span };
            reads.contains(&button.state).then_some(used)
        });
        buttons.collect()
    }

    /// Contacts are read once in a pass. If a pass outlasts a bounce, only one reading can fall inside that, and
    /// it gives either the old state or the new. Firmware that samples in rotation is slow enough by itself.
    fn pause(&mut self, turns_so_far: usize, span: Span) -> Result<Option<Part>, Diagnostic> {
        let behaviour = &self.model.behaviour;
        let turns = (BOUNCE_MS * usize::from(behaviour.most_slots_per_ms)).saturating_sub(turns_so_far);
        if behaviour.sampling == Sampling::InRotation || turns == 0 {
            return Ok(None);
        }
        let rounds = turns.div_ceil(2);
        let (from, to) = (Value::Constant(1), Value::Constant(rounds as i16));
        let kind = StepKind::For {
            counter: self.hidden(span)?,
            from,
            to,
            most_rounds: rounds as u64,
            body: Vec::new(),
        };
        Ok(Some(Part::own(Purpose::Prologue, vec![Step { kind, span }], span)))
    }

    /// The program never sees a parameter out of its range. These put the word right too, for whoever reads it.
    fn write_backs(&self) -> Vec<Part> {
        let parts = self.scope.symbols().iter().filter_map(|symbol| {
            let (Meaning::Parameter(parameter), span) = (&symbol.meaning, symbol.name.span) else {
                return None;
            };
            let [low, high] = parameter.range;
            let steps = [(Comparison::Less, low), (Comparison::Greater, high)].map(|(comparison, end)| {
                let is_beyond = Value::Register(parameter.register).is(comparison, end);
                Step::guarded(
                    Trigger::While(is_beyond),
                    vec![Step::assign(parameter.register, Value::Constant(end), span)],
                    span,
                )
            });
            Some(Part::own(Purpose::WriteBack, steps.into(), span))
        });
        parts.collect()
    }
}

fn steps_of(prepared: &Prepared, reads: &BTreeSet<Register>) -> Vec<Step> {
    let Prepared { register, span, .. } = *prepared;
    let itself = |part: &Value| (*part == Value::Register(ITSELF)).then_some(Value::Register(register));
    let before = prepared.before.filter(|before| reads.contains(before));
    let keep = before.map(|before| Step::assign(before, Value::Register(register), span));
    keep.into_iter().chain([Step::assign(register, prepared.value.clone().replaced(&itself), span)]).collect()
}
