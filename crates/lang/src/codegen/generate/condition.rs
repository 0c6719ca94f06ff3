//! Conditions as values and as jumps.

use scenarist_catalog::{Comparison, Operand, Register, Runs, Space, Words};

use super::{
    Generator, Line,
    emit::{Action, EVERY_PASS, EVERY_PASS_WITH_ELSE, Test},
    slots,
};
use crate::semantics::{
    slot::Label,
    tree::{Destination, Value},
};

impl Test {
    pub fn is_set(operand: impl Into<Operand>) -> Self {
        Self { left: operand.into(), comparison: Comparison::NotEqual, right: Operand::constant(0) }
    }

    pub fn constant(self) -> Option<i16> {
        (self.right.code == Operand::CONSTANT).then_some(self.right.number)
    }

    /// A left operand that gives this outcome.
    fn forcing(self, outcome: bool) -> Option<Operand> {
        let right = self.constant()?;
        let candidates = [right, right.wrapping_add(1), right.wrapping_sub(1)];
        candidates
            .into_iter()
            .find(|&left| self.comparison.holds(left, right) == outcome)
            .map(Operand::constant)
    }

    /// For a test of a coil or a digital input: the one value, 0 or 1, at which it holds.
    fn flag(self) -> Option<i16> {
        let is_flag = matches!(self.left.register()?.space, Space::Coil | Space::Discrete);
        let right = self.constant().filter(|_| is_flag)?;
        let [at_zero, at_one] = [0, 1].map(|left| self.comparison.holds(left, right));
        (at_zero != at_one).then_some(at_one.into())
    }
}

/// The two sides of `&&` or `||`, unless one slot can take them both as they are.
fn junction(condition: &Value) -> Option<(Comparison, &Value, &Value)> {
    match condition {
        Value::Compare(junction @ (Comparison::Both | Comparison::Either), a, b) => {
            (a.plain().is_none() || b.plain().is_none()).then_some((*junction, a, b))
        }
        _ => None,
    }
}

impl Generator<'_> {
    /// Works out as much of a condition as it takes for one slot to hold the rest.
    pub(super) fn test(&mut self, condition: &Value) -> Test {
        match (junction(condition), condition) {
            (Some((junction, a, b)), _) if b.is_harmless() => {
                let (first, second) = (self.test(a), self.test(b));
                self.join(junction == Comparison::Either, first, second)
            }
            (Some(_), _) => {
                let (result, end) = (self.temporary(), self.new_label());
                self.copy(result, Operand::constant(0));
                self.branch(&condition.clone().negated(), end);
                self.copy(result, Operand::constant(1));
                self.place(end);
                Test::is_set(result)
            }
            (None, Value::Compare(comparison, a, b)) => {
                Test { left: self.operand(a), comparison: *comparison, right: self.operand(b) }
            }
            (None, value) => Test::is_set(self.operand(value)),
        }
    }

    /// Where the first test settles the outcome, the second is given an operand that agrees.
    fn join(&mut self, is_either: bool, first: Test, second: Test) -> Test {
        let Some(forcing) = second.forcing(is_either) else {
            if first.forcing(is_either).is_some() {
                return self.join(is_either, second, first);
            }
            let holds = self.temporary();
            self.pick(holds, second, Operand::constant(1), Operand::constant(0));
            return self.join(is_either, first, Test::is_set(holds));
        };
        let left = self.temporary();
        let (then, otherwise) = if is_either { (forcing, second.left) } else { (second.left, forcing) };
        self.pick(left, first, then, otherwise);
        Test { left: left.into(), ..second }
    }

    pub(super) fn choose(&mut self, out: Register, condition: &Value, then: &Value, otherwise: &Value) {
        let test = self.test(condition);
        let (then, otherwise) = (self.operand(then), self.operand_through(out, otherwise));
        self.pick(out, test, then, otherwise);
    }

    /// Writes one of two operands. If `out` is a temporary, only `otherwise` may be that same one.
    fn pick(&mut self, out: Register, test: Test, then: Operand, otherwise: Operand) {
        if self.if_repeats() {
            return self.emit(Runs::If, |slot| {
                let slot = slot.test("condition", test).action(Action::Write(out, then));
                slot.set("mode", &[EVERY_PASS_WITH_ELSE]).operand("otherwise", otherwise)
            });
        } else if let Some(holds_at) = test.flag() {
            let (if0, if1) = if holds_at == 0 { (then, otherwise) } else { (otherwise, then) };
            return self.emit(Runs::Select, |slot| {
                slot.operand("out", out).operand("index", test.left).operand("if0", if0).operand("if1", if1)
            });
        }
        let spare =
            [Some(out), otherwise.register()].into_iter().flatten().find(|&it| self.places.is_temporary(it));
        let result = spare.unwrap_or_else(|| self.temporary());
        if otherwise != result.into() {
            self.copy(result, otherwise);
        }
        self.call_if(test, |this| this.copy(result, then));
        if result != out {
            self.copy(out, result.into());
        }
    }

    pub(super) fn branch(&mut self, condition: &Value, label: Label) {
        self.act_if(condition, Action::Jump(Destination::Label(label)));
    }

    /// Does an action on every pass on which a condition holds.
    pub(super) fn act_if(&mut self, condition: &Value, action: Action) {
        let is_jump = matches!(action, Action::Jump(_));
        let may_repeat = matches!(action, Action::Write(..)) && self.if_repeats();
        self.scoped(|this| match junction(condition) {
            Some((Comparison::Both, a, b)) if is_jump || this.if_repeats() => {
                let end = this.new_label();
                this.branch(&a.clone().negated(), end);
                this.act_if(b, action);
                this.place(end);
            }
            Some((Comparison::Either, a, b)) if is_jump || (may_repeat && b.is_harmless()) => {
                this.act_if(a, action);
                this.act_if(b, action);
            }
            _ => {
                let test = this.test(condition);
                this.act_on(test, action);
            }
        });
    }

    fn act_on(&mut self, test: Test, action: Action) {
        match action {
            _ if self.if_repeats() => {
                self.emit(Runs::If, |slot| {
                    slot.test("condition", test).action(action).set("mode", &[EVERY_PASS])
                });
            }
            Action::Write(out, source) => self.call_if(test, |this| this.copy(out, source)),
            Action::Call(to) => {
                self.emit(Runs::IfCall, |slot| slot.test("condition", test).destination("slot", to))
            }
            Action::Jump(to) => self.jump_by_loop(test, to),
        }
        if let Action::Jump(to) | Action::Call(to) = action {
            self.mark_if_single_slot(to);
        }
    }

    /// The classic set's one jump that depends on a value and remembers nothing: a FOR with a single
    /// round, which exits exactly when its counter is at that round.
    fn jump_by_loop(&mut self, test: Test, to: Destination) {
        let counter = self.temporary();
        let equal =
            test.constant().filter(|&round| test.comparison == Comparison::Equal && round < i16::MAX - 1);
        let round = equal.or(test.flag());
        match round {
            Some(_) => self.copy(counter, test.left),
            None => self.pick(counter, test, Operand::constant(1), Operand::constant(0)),
        }
        let round = Operand::constant(round.unwrap_or(1));
        self.emit(Runs::Loop, |slot| {
            slot.operand("counter", counter)
                .operand("from", round)
                .operand("to", round)
                .destination("exit", to)
        });
    }

    /// The classic set's conditional call, of a routine made for it.
    pub(super) fn call_if(&mut self, test: Test, body: impl FnOnce(&mut Self)) {
        let routine = self.apart(|this| {
            body(this);
            this.emit(Runs::Return, |slot| slot);
        });
        let is_shareable = matches!(&routine[..], [Line::Slot(first), _] if !first.is_single_slot && self.sets_temporary(&first.words));
        let fresh = self.new_label();
        let entry = match is_shareable {
            true => *self.shared.entry(slots(&routine).map(|slot| slot.words).collect()).or_insert(fresh),
            false => fresh,
        };
        if entry == fresh {
            self.routines.push(Line::Label(entry));
            self.routines.extend(routine);
        }
        self.act_on(test, Action::Call(Destination::Label(entry)));
    }

    /// A slot that writes anything else has to lead back to its own statement.
    fn sets_temporary(&self, words: &Words) -> bool {
        let instruction = self.model.instructions.get(&words[0]).filter(|it| it.runs == Runs::Compute);
        let out = instruction.and_then(|instruction| instruction.fields.get("out")?.written(words));
        out.is_some_and(|out| self.places.is_temporary(out))
    }
}
