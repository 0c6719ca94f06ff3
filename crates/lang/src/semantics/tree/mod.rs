//! A program's meaning: its statements with names looked up and constants folded, but no slots yet.

mod range;
mod value;

pub use range::Bounds;
use scenarist_catalog::{Field, Instruction, Register, Words};
pub use value::{Value, mirrored, weekday_is_in};

use crate::Span;

/// A name's place among the symbols of its file.
pub type SymbolId = usize;

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StepKind {
    /// The target is a register or an element.
    Assign {
        target: Value,
        value: Value,
    },
    Guarded {
        trigger: Trigger,
        then: Vec<Step>,
        otherwise: Vec<Step>,
    },
    For {
        counter: Register,
        from: Value,
        to: Value,
        most_rounds: u64,
        body: Vec<Step>,
    },
    Label(SymbolId),
    Jump {
        to: Destination,
        returns: bool,
    },
    Call(SymbolId),
    Return,
    Native(Native),
    /// Only inside a `Sequence`.
    Wait(Delay),
}

#[derive(Clone, Debug)]
pub enum Trigger {
    While(Value),
    When(Value),
    /// A condition that holds for one pass by itself, as the events of a button do.
    Pulse(Value),
    /// A block with waits in it. An event starts it by making its register at least 1, and it ends with 0.
    Sequence(Register),
    /// The block runs until `source` is the same after it as the `copy` that is made before it.
    Steadily {
        copy: Register,
        source: Register,
    },
    /// It looks through a run of variables, from where it last stopped, for one that is not 0. `turn` gets that one's
    /// number and `taken` its value. At the end of the run the other block runs, and the next search starts afresh.
    NextWaiting {
        turn: Register,
        cells: [Register; 2],
        taken: Register,
    },
    Every(Delay),
    At {
        time: [i16; 3],
        days: Option<i16>,
    },
    After(Delay, Value),
    /// An instruction whose action is more than its slot can hold.
    Native(Native),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Destination {
    Label(usize),
    Slot(i16),
}

/// A time too long for one timer is counted in several equal rounds.
#[derive(Clone, Debug, PartialEq)]
pub struct Delay {
    pub ticks: Value,
    pub rounds: Value,
}

impl Delay {
    pub fn short(ticks: Value) -> Self {
        Self { ticks, rounds: Value::Constant(1) }
    }

    pub fn is_long(&self) -> bool {
        self.rounds != Value::Constant(1)
    }

    /// `None` for no time at all.
    pub fn running(self) -> Option<Self> {
        Some(self).filter(|delay| delay.ticks != Value::Constant(0))
    }

    pub fn map(self, change: &mut impl FnMut(Value) -> Value) -> Self {
        Self { ticks: change(self.ticks), rounds: change(self.rounds) }
    }
}

/// An instruction that the source spells out, and that does whatever the firmware does.
#[derive(Clone, Debug)]
pub struct Native {
    pub instruction: &'static Instruction,
    pub words: Words,
    /// The fields that still need a value worked out for them.
    pub inputs: Vec<(&'static Field, Value)>,
    pub label: Option<SymbolId>,
    /// What the instruction itself reads.
    pub reads: Vec<Register>,
}

impl PartialEq for Native {
    fn eq(&self, other: &Self) -> bool {
        let values = |native| Self::values(native).collect::<Vec<_>>();
        self.words == other.words && values(self) == values(other)
    }
}

impl Native {
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.inputs.iter().map(|(_, value)| value)
    }
}

impl Step {
    pub fn assign(register: Register, value: Value, span: Span) -> Self {
        Self { kind: StepKind::Assign { target: Value::Register(register), value }, span }
    }

    pub fn guarded(trigger: Trigger, then: Vec<Self>, span: Span) -> Self {
        Self { kind: StepKind::Guarded { trigger, then, otherwise: Vec::new() }, span }
    }

    pub fn at_power_on(register: Register, value: Value, span: Span) -> Self {
        Self::guarded(Trigger::When(Value::Constant(1)), vec![Self::assign(register, value, span)], span)
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Vec<Step>> {
        match &mut self.kind {
            StepKind::Guarded { then, otherwise, .. } => vec![then, otherwise],
            StepKind::For { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// What it reads, without its blocks. The register that it assigns to is not read.
    pub fn read_values_mut(&mut self) -> Vec<&mut Value> {
        match &mut self.kind {
            StepKind::Assign { target: Value::Element(_, index), value } => vec![index, value],
            StepKind::Assign { value, .. } => vec![value],
            StepKind::For { from, to, .. } => vec![from, to],
            StepKind::Native(native) | StepKind::Guarded { trigger: Trigger::Native(native), .. } => {
                native.inputs.iter_mut().map(|(_, input)| input).collect()
            }
            StepKind::Guarded {
                trigger: Trigger::While(it) | Trigger::When(it) | Trigger::Pulse(it),
                ..
            } => vec![it],
            StepKind::Guarded { trigger: Trigger::After(delay, condition), .. } => {
                vec![&mut delay.ticks, &mut delay.rounds, condition]
            }
            StepKind::Guarded { trigger: Trigger::Every(delay), .. } | StepKind::Wait(delay) => {
                vec![&mut delay.ticks, &mut delay.rounds]
            }
            _ => Vec::new(),
        }
    }

    /// The same values, to look at.
    pub fn read_values(&self) -> Vec<&Value> {
        match &self.kind {
            StepKind::Assign { target, value } => target.parts().into_iter().chain([value]).collect(),
            _ => self.values(),
        }
    }

    pub fn native(&self) -> Option<&Native> {
        match &self.kind {
            StepKind::Native(native) | StepKind::Guarded { trigger: Trigger::Native(native), .. } => {
                Some(native)
            }
            _ => None,
        }
    }

    pub fn blocks(&self) -> [&[Step]; 2] {
        match &self.kind {
            StepKind::Guarded { then, otherwise, .. } => [then, otherwise],
            StepKind::For { body, .. } => [body, &[]],
            _ => [&[], &[]],
        }
    }

    /// Its own, without those of its blocks.
    pub fn values(&self) -> Vec<&Value> {
        match &self.kind {
            StepKind::Assign { target: first, value: second }
            | StepKind::For { from: first, to: second, .. } => {
                vec![first, second]
            }
            StepKind::Native(native) => native.values().collect(),
            StepKind::Guarded { trigger, .. } => match trigger {
                Trigger::While(condition) | Trigger::When(condition) | Trigger::Pulse(condition) => {
                    vec![condition]
                }
                Trigger::Every(delay) => vec![&delay.ticks, &delay.rounds],
                Trigger::After(delay, condition) => vec![&delay.ticks, &delay.rounds, condition],
                Trigger::Native(native) => native.values().collect(),
                Trigger::At { .. }
                | Trigger::Sequence(_)
                | Trigger::Steadily { .. }
                | Trigger::NextWaiting { .. } => Vec::new(),
            },
            StepKind::Wait(delay) => vec![&delay.ticks, &delay.rounds],
            _ => Vec::new(),
        }
    }

    /// Control may leave or enter here other than in order.
    pub fn is_detour(&self) -> bool {
        match &self.kind {
            StepKind::Label(_) | StepKind::Jump { .. } | StepKind::Return | StepKind::Wait(_) => true,
            StepKind::Native(native) => {
                native.instruction.jump(&native.words).is_some()
                    || native.instruction.runs == scenarist_catalog::Runs::Return
            }
            _ => false,
        }
    }
}

/// Visits the steps and every one inside them.
pub fn visit<'a>(steps: &'a [Step], look: &mut impl FnMut(&'a Step)) {
    for step in steps {
        look(step);
        step.blocks().into_iter().for_each(|block| visit(block, look));
    }
}

/// Every register that the steps read by name or by number.
pub fn reads(steps: &[Step]) -> Vec<Register> {
    let mut found = Vec::new();
    visit(steps, &mut |step| {
        found.extend(step.read_values().into_iter().flat_map(Value::reads));
        found
            .extend(step.native().into_iter().flat_map(|native| native.instruction.registers(&native.words)));
    });
    found
}

pub fn writes(steps: &[Step]) -> Vec<Register> {
    let mut found = Vec::new();
    visit(steps, &mut |step| match (&step.kind, step.native()) {
        (&StepKind::Assign { target: Value::Register(register), .. }, _) => found.push(register),
        (_, Some(native)) => {
            found.extend(native.instruction.fields.values().filter_map(|it| it.written(&native.words)))
        }
        _ => {}
    });
    found
}

pub fn any(steps: &[Step], holds: impl Fn(&Step) -> bool) -> bool {
    let mut found = false;
    visit(steps, &mut |step| found |= holds(step));
    found
}

/// A block that does nothing but give one register a value, whichever way it goes.
pub fn as_assignment(block: &[Step]) -> Option<(Register, Value)> {
    match block {
        [Step { kind: StepKind::Assign { target: Value::Register(out), value }, .. }] => {
            Some((*out, value.clone()))
        }
        [Step { kind: StepKind::Guarded { trigger: Trigger::While(condition), then, otherwise }, .. }] => {
            as_choice(condition, then, otherwise)
        }
        _ => None,
    }
}

pub fn as_choice(condition: &Value, then: &[Step], otherwise: &[Step]) -> Option<(Register, Value)> {
    let ((out, then), (other, otherwise)) = (as_assignment(then)?, as_assignment(otherwise)?);
    let fits = out == other && then.is_harmless() && otherwise.is_harmless();
    let choice = match *condition {
        Value::Constant(0) => otherwise,
        Value::Constant(_) => then,
        _ => Value::Choose(Box::new([condition.clone(), then, otherwise])),
    };
    fits.then_some((out, choice))
}
