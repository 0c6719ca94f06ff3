//! Steps to slots.
//!
//! A register that the source names is written only with its final value: all else goes through
//! temporaries. A condition is read once for each choice, because an input may change between slots.

mod calls;
mod condition;
mod emit;
mod events;
mod expression;
mod flow;
mod loops;

use scenarist_catalog::{Model, Register, Space, Words};
use scenarist_sorted::SortedMap;

pub use calls::Subroutines;

use crate::{
    Diagnostic, Problem, Span,
    places::Places,
    scope::SymbolId,
    tree::{Step, StepKind, Trigger},
};

/// A label of the source has its symbol's id, and so has the start of a subroutine.
pub type Label = usize;

#[derive(Clone, Debug)]
pub enum Line {
    Label(Label),
    Slot(Slot),
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub words: Words,
    /// Where its jump leads, once that has a number.
    pub label: Option<Label>,
    /// The statement that it comes from.
    pub span: Span,
    /// The source spells this very instruction.
    pub is_spelled: bool,
}

pub struct Generator<'a> {
    model: &'static Model,
    subroutines: &'a Subroutines,
    pub places: Places,
    pub diagnostics: Vec<Diagnostic>,
    code: Vec<Line>,
    /// Code that is reached only by calls.
    routines: Vec<Line>,
    /// Routines without jumps, which any statement may share.
    shared: SortedMap<Vec<Words>, Label>,
    calls: SortedMap<SymbolId, calls::Callers>,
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
            code: Vec::new(),
            routines: Vec::new(),
            shared: SortedMap::new(),
            calls: SortedMap::new(),
            next_label: subroutines.first_free_label,
            depth: 0,
            span: Span::default(),
            exit: 0,
        }
    }

    pub fn generate(&mut self, steps: &[Step]) -> Vec<Line> {
        self.apart(|this| this.steps(steps))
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
                Trigger::While(condition) => self.if_else(condition, then, otherwise),
                Trigger::When(condition) => self.when(condition, then, otherwise),
                Trigger::Every(period) => self.every(period, then),
                Trigger::At { time, days } => self.at(*time, *days, then),
                Trigger::After(delay, condition) => self.after(delay, condition, then),
                Trigger::Native(native) => self.on_native(native, then),
            },
            StepKind::For { counter, from, to, body } => self.counted_loop(*counter, from, to, body),
            StepKind::Label(label) => self.code.push(Line::Label(*label)),
            StepKind::Jump { to, returns } => self.jump(*to, *returns),
            StepKind::Call(subroutine) => self.call(*subroutine),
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
