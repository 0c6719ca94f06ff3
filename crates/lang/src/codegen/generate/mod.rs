//! Steps to slots.
//!
//! A register that the source names is written only with its final value: all else goes through
//! temporaries. A condition is read once for each choice, because an input may change between slots.

mod calls;
mod condition;
mod copies;
mod countdowns;
mod emit;
mod events;
mod expression;
mod flow;
mod loops;
mod reads;

use std::collections::BTreeMap;

pub use calls::plan_calls;
pub use copies::CopyBudget;
use scenarist_catalog::{Model, Register, Space, WAIT_SLOTS, Wait, Words};

use super::pass::JumpKind;
use crate::{
    Diagnostic, Problem, Span,
    semantics::{
        places::Places,
        slot::{Label, Slot},
        subroutines::Subroutines,
        tree::{Step, StepKind, SymbolId, Trigger},
    },
};

#[derive(Clone, Debug)]
pub enum Line {
    Label(Label),
    Slot(Slot),
}

pub struct Generator<'a> {
    model: &'static Model,
    subroutines: &'a Subroutines,
    pub places: Places,
    pub diagnostics: Vec<Diagnostic>,
    /// `None` where no statement is to get copies, or warnings of their lack.
    pub copies: Option<CopyBudget>,
    /// The variables that the program does not work out for itself.
    pub open_variables: Vec<Register>,
    /// The source uses words of the house. Others keep the slots that they have always had.
    pub is_house: bool,
    sequence: Option<countdowns::Sequence>,
    /// The labels that loops go back to, and how often in a row at most.
    repeats: Vec<(Label, u64)>,
    /// The labels that subroutines jump back to, where RETURN does not work.
    continuations: Vec<Label>,
    code: Vec<Line>,
    /// Code that is reached only by calls.
    routines: Vec<Line>,
    /// Routines without jumps, which any statement may share.
    shared: BTreeMap<Vec<Words>, Label>,
    calls: BTreeMap<SymbolId, calls::Callers>,
    next_label: Label,
    /// How many temporaries are in use.
    depth: usize,
    span: Span,
    /// Where `return` leads.
    exit: Label,
}

impl<'a> Generator<'a> {
    pub fn new(model: &'static Model, subroutines: &'a Subroutines, places: Places) -> Self {
        Self {
            model,
            subroutines,
            places,
            diagnostics: Vec::new(),
            copies: None,
            open_variables: Vec::new(),
            is_house: false,
            sequence: None,
            repeats: Vec::new(),
            continuations: Vec::new(),
            code: Vec::new(),
            routines: Vec::new(),
            shared: BTreeMap::new(),
            calls: BTreeMap::new(),
            next_label: subroutines.first_free_label,
            depth: 0,
            span: Span::default(),
            exit: 0,
        }
    }

    pub fn generate(&mut self, steps: &[Step]) -> Vec<Line> {
        self.apart(|this| this.statements(steps))
    }

    /// For the compiler's own steps, which read nothing twice to any harm.
    pub fn generate_without_copies(&mut self, steps: &[Step]) -> Vec<Line> {
        self.apart(|this| this.steps(steps))
    }

    /// The first slots of a program that waits for its inputs.
    pub fn wait(&mut self, wait: Wait) -> [Words; WAIT_SLOTS] {
        let variable = self.hidden();
        let kept = self.places.soft_timers.and_then(|soft| soft.for_wait);
        let timer =
            if wait.needs_timer(self.model) { kept.unwrap_or_else(|| self.timer()) } else { variable };
        wait.words(self.model, WAIT_SLOTS as i16, variable, timer).unwrap_or_default()
    }

    pub fn jump_kind(&self, label: Label) -> Option<JumpKind> {
        match self.repeats.iter().find(|(start, _)| *start == label) {
            Some(&(_, repeats)) => Some(JumpKind::Repeats(repeats)),
            None if self.continuations.contains(&label) => Some(JumpKind::Returns),
            None => self.subroutines.is_called(label).then_some(JumpKind::Calls),
        }
    }

    fn apart(&mut self, generate: impl FnOnce(&mut Self)) -> Vec<Line> {
        let outer = std::mem::take(&mut self.code);
        generate(self);
        std::mem::replace(&mut self.code, outer)
    }

    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            let outer = std::mem::replace(&mut self.span, step.span);
            self.scoped(|this| this.step(&step.kind));
            self.span = outer;
        }
    }

    fn step(&mut self, step: &StepKind) {
        match step {
            StepKind::Assign { target, value } => self.assign(target, value),
            StepKind::Guarded { trigger, then, otherwise } => match trigger {
                Trigger::Sequence(state) => self.sequence(*state, then),
                Trigger::Steadily { copy, source } => self.steadily(*copy, *source, then),
                Trigger::NextWaiting { turn, cells, taken } => {
                    self.next_waiting(*turn, *cells, *taken, [then, otherwise])
                }
                Trigger::While(condition) | Trigger::Pulse(condition) => {
                    self.if_else(condition, then, otherwise)
                }
                Trigger::When(condition) => self.when(condition, then, otherwise),
                Trigger::Every(period) => self.every(period, then),
                Trigger::At { time, days } => self.at(*time, *days, then),
                Trigger::After(delay, condition) => self.after(delay, condition, then),
                Trigger::Native(native) => self.on_native(native, then),
            },
            StepKind::For { counter, from, to, most_rounds, body } => {
                self.counted_loop(*counter, [from, to], *most_rounds, body)
            }
            StepKind::Label(label) => self.code.push(Line::Label(*label)),
            StepKind::Jump { to, returns } => self.jump(*to, *returns),
            StepKind::Call(subroutine) => self.call(*subroutine),
            StepKind::Wait(delay) => self.pause(delay),
            StepKind::Return => self.goto(self.exit),
            StepKind::Native(native) => {
                let native = self.with_countdowns_in(native);
                self.native(&native, |_| {});
            }
        }
    }

    /// Frees the temporaries that `generate` takes.
    fn scoped<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.depth;
        let result = generate(self);
        self.depth = depth;
        result
    }

    fn new_label(&mut self) -> Label {
        self.next_label += 1;
        self.next_label - 1
    }

    fn temporary(&mut self) -> Register {
        let register = self.places.temporary(self.depth);
        self.depth += 1;
        self.granted(register, Problem::NoFreeRegister)
    }

    fn hidden(&mut self) -> Register {
        let register = self.places.hidden();
        self.granted(register, Problem::NoFreeRegister)
    }

    fn timer(&mut self) -> Register {
        let timer = self.places.timer();
        self.granted(timer, Problem::NoFreeTimer)
    }

    fn granted(&mut self, register: Option<Register>, problem: Problem) -> Register {
        if register.is_none() {
            self.diagnostics.push(problem.at(self.span));
        }
        register.unwrap_or(Space::Input.at(0))
    }
}

pub fn slots(code: &[Line]) -> impl Iterator<Item = &Slot> {
    code.iter().filter_map(|line| if let Line::Slot(slot) = line { Some(slot) } else { None })
}
