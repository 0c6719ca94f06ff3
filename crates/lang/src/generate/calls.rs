//! Subroutines: written out in place where that is shorter, and called otherwise.

use std::collections::BTreeMap;

use scenarist_catalog::{Comparison, Model, Operand, Register, Runs, behaviour::Returns};

use super::{Generator, Label, Line, emit::Action, slots};
use crate::{
    Diagnostic, Problem, Span,
    ast::Name,
    parser::MAX_DEPTH,
    places::Places,
    scope::SymbolId,
    tree::{self, Destination, Step, StepKind, Trigger, Value},
};

#[derive(Default)]
pub struct Subroutines {
    all: BTreeMap<SymbolId, Subroutine>,
    /// Those that are called, each after all that it calls.
    order: Vec<SymbolId>,
    pub(super) first_free_label: Label,
}

struct Subroutine {
    name: Name,
    body: Vec<Step>,
    calls: usize,
    /// How deep its blocks and calls nest. `None` while they are being followed.
    height: Option<usize>,
    way: Way,
    /// A second copy would not share what the first remembers, or its labels.
    is_unique: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Empty,
    InPlace,
    Called,
}

/// Where RETURN does not work, each caller leaves its number in a register.
pub(super) struct Callers {
    number: Option<Register>,
    continuations: Vec<Label>,
}

impl Subroutines {
    pub fn new(symbols: usize) -> Self {
        Self { first_free_label: symbols, ..Self::default() }
    }

    pub fn add(&mut self, id: SymbolId, name: Name, body: Vec<Step>) {
        self.all
            .insert(id, Subroutine { name, body, calls: 0, height: None, way: Way::Empty, is_unique: false });
    }

    pub fn body(&self, id: SymbolId) -> &[Step] {
        self.all.get(&id).map_or(&[], |subroutine| &subroutine.body)
    }

    /// Counts the calls in a statement of the main program, and in all that they lead to.
    pub fn follow(&mut self, steps: &[Step]) -> Result<(), Diagnostic> {
        self.height(steps, 0).map(drop)
    }

    fn height(&mut self, steps: &[Step], depth: usize) -> Result<usize, Diagnostic> {
        steps.iter().try_fold(0, |highest: usize, step| {
            let height = match step.kind {
                _ if depth > MAX_DEPTH => return Err(Problem::TooDeep.at(step.span)),
                StepKind::Call(id) => self.enter(id, step.span, depth + 1)?,
                _ => {
                    let [then, otherwise] = step.blocks();
                    self.height(then, depth + 1)?.max(self.height(otherwise, depth + 1)?)
                }
            };
            if depth + height > MAX_DEPTH {
                Err(Problem::TooDeep.at(step.span))
            } else {
                Ok(highest.max(height + 1))
            }
        })
    }

    fn enter(&mut self, id: SymbolId, span: Span, depth: usize) -> Result<usize, Diagnostic> {
        let Some(subroutine) = self.all.get_mut(&id) else { return Ok(0) };
        subroutine.calls += 1;
        if subroutine.calls > 1 {
            return subroutine
                .height
                .ok_or_else(|| Problem::Recursion { name: subroutine.name.text.clone() }.at(span));
        }
        let body = std::mem::take(&mut subroutine.body);
        let height = self.height(&body, depth);
        // After an error it stays without a body, so that nothing follows the same calls again.
        if let Some(subroutine) = self.all.get_mut(&id) {
            subroutine.height = Some(height.as_ref().map_or(0, |&height| height));
            subroutine.body = if height.is_ok() { body } else { Vec::new() };
        }
        self.order.push(id);
        height
    }

    pub fn never_called(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.all.values().filter(|subroutine| subroutine.calls == 0);
        unused.map(|Subroutine { name, .. }| Problem::NeverCalled { name: name.text.clone() }.at(name.span))
    }

    /// Decides how each subroutine is reached.
    pub fn plan(&mut self, model: &'static Model) {
        for id in self.order.clone() {
            let Subroutine { body, calls, .. } = &self.all[&id];
            let is_unique = tree::any(body, |step| self.is_unique(step));
            let way = match calls {
                1 => Way::InPlace,
                _ if is_unique => Way::Called,
                _ => self.cheaper_way(model, id),
            };
            self.all
                .entry(id)
                .and_modify(|subroutine| (subroutine.way, subroutine.is_unique) = (way, is_unique));
        }
    }

    fn cheaper_way(&self, model: &'static Model, id: SymbolId) -> Way {
        let mut trial = Generator::new(model, self, Places::new(model));
        let code = trial.apart(|trial| trial.in_place(id));
        let (size, calls) = (slots(&code).chain(slots(&trial.routines)).count(), self.all[&id].calls);
        let overhead = if trial.returns_work() { calls + 1 } else { 3 * calls };
        match size {
            0 => Way::Empty,
            _ if size * calls <= size + overhead => Way::InPlace,
            _ => Way::Called,
        }
    }

    fn is_unique(&self, step: &Step) -> bool {
        let remembers = |value: &Value| value.has(&|part| matches!(part, Value::Recently(..)));
        step.values().into_iter().any(remembers)
            || match &step.kind {
                StepKind::Guarded { trigger, .. } => !matches!(trigger, Trigger::While(_)),
                StepKind::Call(id) => {
                    self.all.get(id).is_some_and(|it| it.way == Way::InPlace && it.is_unique)
                }
                kind => matches!(kind, StepKind::Label(_) | StepKind::Native(_)),
            }
    }

    pub(super) fn is_called(&self, id: SymbolId) -> bool {
        self.way(id) == Way::Called
    }

    pub fn bodies(&self) -> impl Iterator<Item = &[Step]> {
        self.all.values().map(|subroutine| &subroutine.body[..])
    }

    fn way(&self, id: SymbolId) -> Way {
        self.all.get(&id).map_or(Way::Empty, |subroutine| subroutine.way)
    }
}

impl Generator<'_> {
    fn returns_work(&self) -> bool {
        self.model.behaviour.returns == Returns::ToCaller
    }

    pub(super) fn call(&mut self, id: SymbolId) {
        match self.subroutines.way(id) {
            Way::Empty => {}
            Way::InPlace => self.in_place(id),
            Way::Called if self.returns_work() => {
                self.callers(id);
                self.jump(Destination::Label(id), true);
            }
            Way::Called => {
                let (continuation, known) = (self.new_label(), self.callers(id).number);
                let register = known.unwrap_or_else(|| self.hidden());
                let callers = self.callers(id);
                callers.number = Some(register);
                callers.continuations.push(continuation);
                let number = callers.continuations.len() as i16;
                self.continuations.push(continuation);
                self.copy(register, Operand::constant(number));
                self.goto(id);
                self.place(continuation);
            }
        }
    }

    pub(super) fn call_as_action(&mut self, id: SymbolId, can_call: bool) -> Option<Action> {
        let body = self.subroutines.body(id);
        match self.subroutines.way(id) {
            Way::InPlace if !tree::any(body, Step::is_detour) => self.action(body, can_call),
            Way::Called if can_call && self.returns_work() => {
                self.callers(id);
                Some(Action::Call(Destination::Label(id)))
            }
            _ => None,
        }
    }

    fn callers(&mut self, id: SymbolId) -> &mut Callers {
        self.calls.entry(id).or_insert(Callers { number: None, continuations: Vec::new() })
    }

    fn in_place(&mut self, id: SymbolId) {
        let exit = self.new_label();
        let outer = std::mem::replace(&mut self.exit, exit);
        self.statements(self.subroutines.body(id));
        self.place(exit);
        self.exit = outer;
    }

    /// All the code that is reached only by calls. It comes last, as it needs to know its callers.
    pub fn routines(&mut self) -> Vec<Line> {
        let mut code = Vec::new();
        for &id in self.subroutines.order.iter().rev() {
            let Some(callers) = self.calls.remove(&id) else { continue };
            self.span = self.subroutines.all[&id].name.span;
            code.push(Line::Label(id));
            code.extend(self.apart(|this| {
                this.in_place(id);
                this.go_back(&callers);
            }));
        }
        code.append(&mut self.routines);
        code
    }

    fn go_back(&mut self, callers: &Callers) {
        let Some((register, (&last, others))) = callers.number.zip(callers.continuations.split_last()) else {
            return self.emit(Runs::Return, |slot| slot);
        };
        for (index, &continuation) in others.iter().enumerate() {
            let number = Value::Constant((index + 1) as i16);
            self.branch(&Value::compare(Comparison::Equal, Value::Register(register), number), continuation);
        }
        self.goto(last);
    }
}
