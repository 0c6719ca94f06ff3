//! Subroutines: written out in place where that is shorter, and called otherwise.

use scenarist_catalog::{Comparison, Model, Operand, Register, Runs, behaviour::Returns};

use super::{Generator, Line, emit::Action, slots};
use crate::semantics::{
    places::Places,
    slot::Label,
    subroutines::{Subroutine, Subroutines, Way},
    tree::{self, Destination, Step, StepKind, SymbolId, Trigger, Value},
};

/// Where RETURN does not work, each caller leaves its number in a register.
pub(super) struct Callers {
    number: Option<Register>,
    continuations: Vec<Label>,
}

/// Decides how each subroutine is reached.
pub fn plan_calls(subroutines: &mut Subroutines, model: &'static Model) {
    for id in subroutines.order.clone() {
        let Subroutine { body, calls, .. } = &subroutines.all[&id];
        let is_unique = tree::any(body, |step| is_unique(subroutines, step));
        let way = match calls {
            1 => Way::InPlace,
            _ if is_unique => Way::Called,
            _ => cheaper_way(subroutines, model, id),
        };
        subroutines
            .all
            .entry(id)
            .and_modify(|subroutine| (subroutine.way, subroutine.is_unique) = (way, is_unique));
    }
}

fn cheaper_way(subroutines: &Subroutines, model: &'static Model, id: SymbolId) -> Way {
    let mut trial = Generator::new(model, subroutines, Places::new(model));
    let code = trial.apart(|trial| trial.in_place(id));
    let (size, calls) = (slots(&code).chain(slots(&trial.routines)).count(), subroutines.all[&id].calls);
    let overhead = if trial.returns_work() { calls + 1 } else { 3 * calls };
    match size {
        0 => Way::Empty,
        _ if size * calls <= size + overhead => Way::InPlace,
        _ => Way::Called,
    }
}

fn is_unique(subroutines: &Subroutines, step: &Step) -> bool {
    step.values().into_iter().any(Value::remembers)
        || match &step.kind {
            StepKind::Guarded { trigger, .. } => !matches!(trigger, Trigger::While(_) | Trigger::Pulse(_)),
            StepKind::Call(id) => {
                subroutines.all.get(id).is_some_and(|it| it.way == Way::InPlace && it.is_unique)
            }
            kind => matches!(kind, StepKind::Label(_) | StepKind::Native(_)),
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

    pub fn routine_slots(&self) -> usize {
        slots(&self.routines).count()
    }

    /// The routines that the compiler has made for its own use.
    pub fn take_routines(&mut self) -> Vec<Line> {
        std::mem::take(&mut self.routines)
    }

    /// They come last, as each needs to know its callers.
    pub fn called_subroutines(&mut self) -> Vec<Line> {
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
