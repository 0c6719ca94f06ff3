//! What goes wrong because slots take time, and because inputs need time after power-on.

use scenarist_catalog::{
    Comparison, Register, Role, Runs, Wait,
    behaviour::{Sampling, Saving},
};

use super::{
    Linter,
    writes::{GuardKind, Write},
};
use crate::{Diagnostic, Problem, Span, codegen::pass::Measured};

/// A quick tap on a button.
const SHORTEST_PRESS_MS: f64 = 80.0;

impl Linter<'_> {
    pub(super) fn long_passes(&self, measured: &Measured) -> Vec<Diagnostic> {
        let milliseconds = measured.pass.milliseconds(self.context.model);
        let mut found = Vec::new();
        if let Some(span) = measured.longest_loop.and_then(|slot| self.span_of(slot))
            && milliseconds > SHORTEST_PRESS_MS
        {
            let milliseconds = milliseconds.ceil() as u32;
            found.push(Problem::LongPass { milliseconds }.at(self.first_line(span)));
        }
        if self.program.inputs().any(|(_, input)| self.is_contact(input)) {
            let open = measured.open_loops.iter().filter_map(|&slot| self.span_of(slot));
            found.extend(open.map(|span| Problem::OpenLoop.at(span)));
        }
        found
    }

    fn is_contact(&self, register: Register) -> bool {
        matches!(self.role(register), Some(Role::Contact | Role::InputState | Role::ContactMask))
    }

    /// One warning, at the first input that is read before it has been measured.
    pub(super) fn early_reads(&self, writes: &[Write]) -> Option<Diagnostic> {
        let model = self.context.model;
        let has_wait = self.program.wait().map(|(wait, _)| wait);
        let direct = self.program.inputs().filter(|&(slot, input)| self.can_mislead(slot, input));
        let direct = direct.filter_map(|(slot, input)| Some((self.span_of(slot)?, input)));
        let mut reads = direct.chain(self.meaning.indexed_inputs.iter().copied());
        let is_late = |&(_, input): &(Span, Register)| match Wait::for_register(model, input) {
            Some(wait) if Some(wait) > has_wait => !self.is_measured_in_time(),
            Some(_) => self.switches_adc_itself(writes, input),
            None => false,
        };
        let (statement, input) = reads.find(is_late)?;
        let span = self.mentions(statement, input).first().copied().unwrap_or(self.first_line(statement));
        if Wait::for_register(model, input) <= has_wait {
            let (setting, value) = self.adc_mask(writes)?;
            let problem = Problem::AdcStartsLate { name: self.name(input), setting };
            return Some(problem.at(span).fixed_by(self.ask_for(setting, value)));
        }
        let problem = Problem::ReadsTooEarly { name: self.name(input), cause: self.assembly.no_wait_because };
        Some(problem.at(span).fixed_by(self.shorter_average()))
    }

    /// An input that only reads as open for a moment misleads only what acts on an open input and stays so.
    fn can_mislead(&self, slot: usize, input: Register) -> bool {
        let location = self.context.model.registers.locate(input).filter(|it| it.role == Role::Contact);
        if location.is_none_or(|it| usize::from(it.index) == Sampling::ROTATION_INPUTS - 1) {
            return true;
        }
        let (Some(instruction), words) = (self.program.instruction(slot), self.program.slot(slot)) else {
            return false;
        };
        let has_else = instruction.fields.get("mode").is_some_and(|mode| mode.word(&words, 0) >= 2);
        let acts_on_open = instruction.fields.values().any(|field| {
            let other = field.second_operand(&words).map_or(0, |other| other.number);
            let holds = |comparison: Comparison| comparison.holds(0, other);
            field.operand(&words).register() == Some(input) && field.comparison(&words).is_some_and(holds)
        });
        let is_single_slot = self.single_slot().any(|(single_slot, _)| single_slot == slot);
        !is_single_slot || instruction.runs == Runs::Key || (acts_on_open && !has_else)
    }

    /// The fewest turns from power-on until a slot reads an input that needs an average.
    fn turns_before_first_read(&self) -> Option<i16> {
        let model = self.context.model;
        if model.behaviour.sampling != Sampling::EveryTurn || !self.meaning.indexed_inputs.is_empty() {
            return None;
        }
        let first_read =
            self.program.inputs().find(|&(_, input)| Wait::for_register(model, input).is_some())?.0;
        let jumps = |&slot: &usize| {
            self.program.instruction(slot).is_some_and(|it| it.jump(&self.program.slot(slot)).is_some())
        };
        Some((0..first_read).find(jumps).map_or(first_read, |jump| jump + 1) as i16)
    }

    /// Its `setting` line makes the first average so short that it is there before any slot reads it.
    fn is_measured_in_time(&self) -> bool {
        let samples =
            self.context.model.registers.first(Role::Averaging).and_then(|it| self.meaning.settings.get(&it));
        samples.zip(self.turns_before_first_read()).is_some_and(|(&samples, turns)| samples < turns)
    }

    /// The one fix that needs no slot.
    fn shorter_average(&self) -> Option<crate::Fix> {
        let setting = self.context.model.registers.first(Role::Averaging)?;
        self.ask_for(setting, self.turns_before_first_read().filter(|&turns| turns > 1)? - 1)
    }

    /// The first average after that is of an input which was switched off.
    fn switches_adc_itself(&self, writes: &[Write], input: Register) -> bool {
        let model = self.context.model;
        let Some((setting, value)) = self.adc_mask(writes) else { return false };
        model.measurement(input).is_some()
            && !model.is_switched_off(input, value)
            && writes.iter().any(|write| write.register == setting)
            && self.meaning.settings.get(&setting) != Some(&value)
    }

    /// Such firmware starts a ramp's step over at each write, so a step that outlasts a pass never ends.
    pub(super) fn stuck_ramps(&self, writes: &[Write], measured: &Measured) -> Vec<Diagnostic> {
        let model = self.context.model;
        if !model.behaviour.dimming.is_some_and(|dimming| dimming.write_restarts_ramp_step) {
            return Vec::new();
        }
        let mut found: Vec<Diagnostic> = Vec::new();
        for write in writes.iter().filter(|write| is_repeated(write)) {
            let output = model
                .registers
                .locate(write.register)
                .filter(|it| matches!(it.role, Role::Level | Role::Channel));
            let Some(setting) = output.and_then(|it| model.registers.nth(Role::RampTime, it.index.into()))
            else {
                continue;
            };
            let is_told = found.iter().any(
                |told| matches!(told.problem, Problem::RampIsStuck { setting: it, .. } if it == setting),
            );
            let step_ms = self.setting(setting);
            if !is_told && step_ms > 1 && f64::from(step_ms) > measured.pass.milliseconds(model) / 2.0 {
                let problem = Problem::RampIsStuck { name: self.name(write.register), setting };
                found.push(problem.at(write.span).fixed_by(self.ask_for(setting, 1)));
            }
        }
        found
    }

    /// One warning, at the first write that makes the module save.
    pub(super) fn risky_saves(&self, writes: &[Write]) -> Option<Diagnostic> {
        let model = self.context.model;
        let is_at_risk = model.behaviour.cut_save_wipes && model.behaviour.saving == Saving::Automatic;
        let write = writes.iter().find(|write| self.is_stored(write) && !self.is_frequent(write))?;
        let problem = Problem::SaveCanWipe { name: self.name(write.register) };
        // On a model that was never observed, this is too little known to trouble every program with.
        (is_at_risk && model.revision().is_some()).then(|| problem.at(write.span))
    }
}

/// It is made pass after pass, and no condition on its own register stops that.
fn is_repeated(write: &Write) -> bool {
    write.guards.iter().all(|guard| match &guard.kind {
        GuardKind::While { condition, .. } => !condition.reads().contains(&write.register),
        GuardKind::Event | GuardKind::AfterWait | GuardKind::Period(_) | GuardKind::Sometimes => false,
    })
}
