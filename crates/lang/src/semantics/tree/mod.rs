//! A program's meaning: its statements with names looked up and constants folded, but no slots yet.

mod range;
mod value;

pub use range::Bounds;
use scenarist_catalog::{Field, Instruction, Register, Words};
pub use value::Value;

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
}

#[derive(Clone, Debug)]
pub enum Trigger {
    While(Value),
    When(Value),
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
    pub rounds: i16,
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
                Trigger::While(condition) | Trigger::When(condition) => vec![condition],
                Trigger::Every(delay) => vec![&delay.ticks],
                Trigger::After(delay, condition) => vec![&delay.ticks, condition],
                Trigger::Native(native) => native.values().collect(),
                Trigger::At { .. } => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// Control may leave or enter here other than in order.
    pub fn is_detour(&self) -> bool {
        match &self.kind {
            StepKind::Label(_) | StepKind::Jump { .. } | StepKind::Return => true,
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

pub fn any(steps: &[Step], holds: impl Fn(&Step) -> bool) -> bool {
    let mut found = false;
    visit(steps, &mut |step| found |= holds(step));
    found
}
