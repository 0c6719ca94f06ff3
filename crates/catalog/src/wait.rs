//! The three slots that hold a program at power-on until its inputs have been measured.
//!
//! They are told from their words alone, so that a program which was read from a module is known to have them.

use std::ops::Range;

use crate::{
    Comparison, Instruction, Model, Operand, Operation, Program, Register, Role, Runs, Space, Words,
    behaviour::Sampling,
};

pub const WAIT_SLOTS: usize = 3;

/// The most samples that a setting can put in an average.
const LONGEST_AVERAGE: i16 = 255;
/// The values of IF's `mode`.
const ONCE: i16 = 0;
const EVERY_PASS: i16 = 1;
const ZERO: Operand = Operand { code: Operand::CONSTANT, number: 0 };

/// What a program has to wait for. Each of these covers the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wait {
    /// A first sample of every input.
    Samples,
    /// A first whole average of every input.
    Averages,
}

impl Wait {
    /// `None` for a register that is right from the first slot on.
    pub fn for_register(model: &Model, register: Register) -> Option<Self> {
        match (model.registers.locate(register)?.role, model.behaviour.sampling) {
            (Role::Adc | Role::Scaled | Role::InputState | Role::ContactMask, _) => Some(Self::Averages),
            (Role::Contact, Sampling::InRotation) => Some(Self::Samples),
            _ => None,
        }
    }

    /// It measures time. The others count turns, in a register that nothing else may use.
    pub fn needs_timer(self, model: &Model) -> bool {
        self == Self::Averages && model.behaviour.sampling == Sampling::InRotation
    }

    /// `end` is the slot at which the program goes on. `timer` counts only if it needs one.
    pub fn words(self, model: &Model, end: i16, variable: Register, timer: Register) -> Option<[Words; 3]> {
        let maker = Maker { model };
        let samples = model.registers.first(Role::Averaging).map(Operand::from);
        let samples = samples.unwrap_or(Operand::constant(model.behaviour.samples_in_average as i16));
        if self.needs_timer(model) {
            // Two averages take 32 ms a sample, and this is 50 ms a sample. A timer may run one tick short.
            return Some([
                maker.compute(Operation::Average, variable, samples, 4)?,
                maker.branch(
                    ONCE,
                    Operand::constant(1),
                    Comparison::NotEqual,
                    ZERO,
                    timer.into(),
                    variable.into(),
                )?,
                maker.branch(EVERY_PASS, timer.into(), Comparison::NotEqual, ZERO, jump_to(0), ZERO)?,
            ]);
        }
        let (turns, start_over) = (WAIT_SLOTS as i16, maker.slot(Runs::Goto, &[])?);
        if !maker.instruction(Runs::If)?.fields.contains_key("mode") {
            // Where IF acts only once, FOR counts and jumps. It is kept at its last round from then on.
            let rounds = LONGEST_AVERAGE / turns;
            let fields = [("counter", &[variable.number as i16][..]), ("to", &[0, rounds]), ("exit", &[end])];
            let stay = maker.compute(Operation::Min, variable, variable.into(), rounds)?;
            return Some([stay, maker.slot(Runs::Loop, &fields)?, start_over]);
        }
        let rotation_ms = Sampling::ROTATION_INPUTS as u64 * Sampling::ROTATION_STEP_MS;
        let limit = match self {
            Self::Averages => samples,
            Self::Samples => {
                Operand::constant((rotation_ms as i16 + 1) * model.behaviour.most_slots_per_ms as i16)
            }
        };
        Some([
            maker.branch(EVERY_PASS, variable.into(), Comparison::Greater, limit, jump_to(end), ZERO)?,
            maker.compute(Operation::Add, variable, variable.into(), turns)?,
            start_over,
        ])
    }
}

impl Program {
    /// Its wait and the slots of that, if it has one ahead of every jump and of every input that needs one.
    pub fn wait(&self) -> Option<(Wait, Range<usize>)> {
        for first in 0..self.slots().len() {
            let Some(instruction) = self.instruction(first) else { continue };
            if let Some(wait) = self.wait_at(first) {
                return Some((wait, first..first + WAIT_SLOTS));
            }
            let words = self.slot(first);
            let needs_wait = |&input: &Register| Wait::for_register(self.model, input).is_some();
            if instruction.jump(&words).is_some() || instruction.inputs(&words).iter().any(needs_wait) {
                break;
            }
        }
        None
    }

    fn wait_at(&self, first: usize) -> Option<Wait> {
        let words: [Words; WAIT_SLOTS] = std::array::from_fn(|offset| self.slot(first + offset));
        let last =
            self.instruction(first + 2).filter(|it| it.jump(&words[2]).is_some_and(|to| to.slot == 0))?;
        let variable = *self.instruction(first)?.registers(&words[0]).first()?;
        let timer = last.registers(&words[2]).first().copied().unwrap_or(Space::Timer.at(0));
        let jumps =
            (first..first + WAIT_SLOTS).filter_map(|slot| self.instruction(slot)?.jump(&self.slot(slot)));
        let end = jumps
            .map(|jump| jump.slot)
            .max()
            .filter(|&end| end == 0 || end as usize >= first + WAIT_SLOTS)?;
        let is_it = |wait: &Wait| wait.words(self.model, end, variable, timer) == Some(words);
        [Wait::Averages, Wait::Samples].into_iter().find(is_it)
    }
}

fn jump_to(slot: i16) -> Operand {
    Operand { code: Operand::GOTO, number: slot }
}

struct Maker<'a> {
    model: &'a Model,
}

impl Maker<'_> {
    fn instruction(&self, runs: Runs) -> Option<&Instruction> {
        self.model.instructions.values().find(|instruction| instruction.runs == runs)
    }

    fn slot(&self, runs: Runs, fields: &[(&str, &[i16])]) -> Option<Words> {
        let (instruction, mut words) = (self.instruction(runs)?, Words::default());
        words[0] = instruction.opcode;
        for (name, values) in fields {
            instruction.fields.get(*name)?.set_words(&mut words, values);
        }
        Some(words)
    }

    fn branch(
        &self,
        mode: i16,
        left: Operand,
        comparison: Comparison,
        right: Operand,
        target: Operand,
        source: Operand,
    ) -> Option<Words> {
        let condition = [left.code, left.number, comparison.code(), right.code, right.number];
        let action = [target.code, target.number, source.code, source.number];
        self.slot(Runs::If, &[("condition", &condition), ("action", &action), ("mode", &[mode])])
    }

    fn compute(&self, operation: Operation, out: Register, a: Operand, b: i16) -> Option<Words> {
        let (instruction, mut words) = self.model.computing(operation)?;
        for (name, operand) in [("out", out.into()), ("a", a), ("b", Operand::constant(b))] {
            instruction.fields.get(name)?.set_operand(&mut words, operand);
        }
        Some(words)
    }
}
