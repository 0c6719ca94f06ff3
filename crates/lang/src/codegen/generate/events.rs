//! Statements that act once: `when`, `every` and `at`.

use scenarist_catalog::{Comparison, Operand, Operation, Register, Role, Runs, Space};

use super::{
    Generator,
    countdowns::{compare, one_less, rounds_of},
    emit::{Action, ONCE, Test},
};
use crate::semantics::{
    places::Rounds,
    tree::{Delay, Destination, Native, Step, StepKind, Trigger, Value, as_assignment, weekday_is_in},
};

/// The values of RTC's `kind`.
const WEEKLY: i16 = 2;
const DAILY: i16 = 3;

/// Places among the clock's registers.
const WEEKDAY: usize = 1;
const HOUR: usize = 4;
const MINUTE: usize = 5;
const SECOND: usize = 6;

impl Generator<'_> {
    pub(super) fn when(&mut self, condition: &Value, then: &[Step], otherwise: &[Step]) {
        let condition = self.with_countdowns(condition);
        if otherwise.is_empty() {
            let only_inputs = condition.reads().into_iter().all(|register| self.model.is_live(register));
            let action = self.event_action(then, |this, value| only_inputs && !this.reads_live(value));
            return self.on_event(action, then, |this, action| this.act_once(&condition, action));
        }
        let (first, end) = (self.new_label(), self.new_label());
        self.scoped(|this| {
            let holds = this.in_temporary(&condition);
            this.act_once(&Value::Register(holds), Action::Jump(Destination::Label(first)));
            this.branch(&Value::Register(holds), end);
        });
        self.steps(otherwise);
        self.goto(end);
        self.place(first);
        self.steps(then);
        self.place(end);
    }

    pub(super) fn every(&mut self, period: &Delay, body: &[Step]) {
        if !period.is_long() {
            return self.each_run_of_timer(period, None, body);
        }
        let left = self.hidden();
        let last = [&[self.set(left, period.rounds.clone().with(Operation::Subtract, 1))], body].concat();
        let round =
            self.branching(compare(Comparison::Greater, left, 0), vec![self.set(left, one_less(left))], last);
        self.each_run_of_timer(period, rounds_of(period, left, 0), &[round]);
    }

    fn each_run_of_timer(&mut self, period: &Delay, rounds: Option<Rounds>, body: &[Step]) {
        let (timer, ticks) = (self.timer(), self.with_countdowns(&period.ticks));
        self.note_countdown(timer, 0, rounds);
        if timer.space == Space::Timer {
            return self.on_timer(timer, &ticks, body);
        }
        let again = [&[self.set(timer, ticks)], body].concat();
        self.only_if(&compare(Comparison::Equal, timer, 0), &again);
    }

    pub(super) fn on_timer(&mut self, timer: Register, ticks: &Value, body: &[Step]) {
        let action = self.event_action(body, |_, _| true);
        self.on_event(action, body, |this, action| {
            let period = this.operand(ticks);
            this.emit(Runs::Timer, |slot| {
                slot.operand("timer", timer).operand("period", period).action(action)
            });
        });
    }

    pub(super) fn at(&mut self, time: [i16; 3], days: Option<i16>, body: &[Step]) {
        if self.instruction(Runs::Schedule).is_none() {
            return self.when(&self.clock_reads(time, days), body, &[]);
        }
        let schedule = |this: &mut Self, action| {
            this.emit(Runs::Schedule, |slot| {
                let slot =
                    slot.set("kind", &[days.map_or(DAILY, |_| WEEKLY)]).set("days", &[days.unwrap_or(0)]);
                slot.set("at", &time).action(action)
            });
        };
        match self.event_action(body, |this, value| !this.reads_live(value)) {
            Some(action @ Action::Write(..)) => schedule(self, action),
            // This RTC would jump again on every pass of its second, but it writes only once.
            _ if self.model.behaviour.schedule_jumps_repeat => self.on_flag(body, |this, flag| {
                schedule(this, Action::Write(flag, Operand::constant(1)));
            }),
            action => self.on_event(action, body, schedule),
        }
    }

    /// For an RTC that compares only the second. The parts are read in such an order that a minute
    /// which ends between two slots cannot make a match of two different moments.
    fn clock_reads(&self, [hour, minute, second]: [i16; 3], days: Option<i16>) -> Value {
        let part =
            |index| self.model.registers.nth(Role::Clock, index).map_or(Value::Constant(-1), Value::Register);
        let is = |index, wanted| Value::compare(Comparison::Equal, part(index), Value::Constant(wanted));
        let day = days.map_or(Value::Constant(1), |mask| weekday_is_in(part(WEEKDAY), mask));
        let mut parts = [is(SECOND, second), is(MINUTE, minute), is(HOUR, hour), day];
        parts.rotate_left(usize::from(second == 59));
        parts.into_iter().fold(Value::Constant(1), Value::and)
    }

    /// Runs a block again if the source has moved meanwhile.
    pub(super) fn steadily(&mut self, copy: Register, source: Register, body: &[Step]) {
        let again = self.new_label();
        self.repeats.push((again, 1));
        self.place(again);
        self.copy(copy, source.into());
        self.steps(body);
        self.branch(
            &Value::compare(Comparison::NotEqual, Value::Register(copy), Value::Register(source)),
            again,
        );
    }

    pub(super) fn on_native(&mut self, native: &Native, body: &[Step]) {
        let native = self.with_countdowns_in(native);
        self.on_flag(body, |this, flag| {
            this.native(&native, |slot| {
                slot.operand("action", flag).operand("out", flag);
            });
        });
    }

    fn on_flag(&mut self, body: &[Step], raise: impl FnOnce(&mut Self, Register)) {
        // The flag stays taken, because testing it may need a temporary too.
        self.scoped(|this| {
            let flag = this.in_temporary(&Value::Constant(0));
            this.scoped(|this| raise(this, flag));
            this.only_if(&Value::Register(flag), body);
        });
    }

    /// A lone assignment saves a slot by having its value worked out before the event is looked for.
    /// `may_go_ahead` refuses a value that the event itself might be about to change.
    fn event_action(
        &mut self,
        body: &[Step],
        may_go_ahead: impl FnOnce(&Self, &Value) -> bool,
    ) -> Option<Action> {
        self.action(body, self.model.actions_can_call).or_else(|| {
            let (out, value) =
                as_assignment(body).filter(|(_, it)| it.is_harmless() && may_go_ahead(self, it))?;
            Some(Action::Write(out, self.operand(&value)))
        })
    }

    fn on_event(&mut self, action: Option<Action>, body: &[Step], act: impl FnOnce(&mut Self, Action)) {
        if let Some(action) = action {
            return act(self, action);
        }
        let (start, end) = (self.new_label(), self.new_label());
        self.scoped(|this| act(this, Action::Jump(Destination::Label(start))));
        self.goto(end);
        self.place(start);
        self.steps(body);
        self.place(end);
    }

    fn act_once(&mut self, condition: &Value, action: Action) {
        match self.two_comparisons(condition) {
            Some((runs, first, second)) => {
                self.emit(runs, |slot| slot.test("first", first).test("second", second).action(action));
            }
            None => {
                let test = self.test(condition);
                self.emit(Runs::If, |slot| slot.test("condition", test).action(action).set("mode", &[ONCE]));
            }
        }
        if let Action::Jump(to) | Action::Call(to) = action {
            self.mark_if_single_slot(to);
        }
    }

    /// IFAND or IFOR, where it fits and the firmware looks at both of its comparisons.
    fn two_comparisons(&self, condition: &Value) -> Option<(Runs, Test, Test)> {
        let with_constant = |value: &Value| match value {
            Value::Compare(comparison, left, right) => {
                let test = Test { left: left.plain()?, comparison: *comparison, right: right.plain()? };
                test.constant().map(|_| test)
            }
            value => value.plain().map(Test::is_set),
        };
        let (runs, a, b) = match condition {
            Value::Compare(Comparison::Both, a, b) => (Runs::IfAnd, a, b),
            Value::Compare(Comparison::Either, a, b) => (Runs::IfOr, a, b),
            _ => return None,
        };
        let works = self.model.behaviour.second_comparison_counts && self.instruction(runs).is_some();
        works.then_some((runs, with_constant(a)?, with_constant(b)?))
    }

    pub(super) fn set(&self, register: Register, value: Value) -> Step {
        Step { kind: StepKind::Assign { target: Value::Register(register), value }, span: self.span }
    }

    pub(super) fn branching(&self, condition: Value, then: Vec<Step>, otherwise: Vec<Step>) -> Step {
        Step {
            kind: StepKind::Guarded { trigger: Trigger::While(condition), then, otherwise },
            span: self.span,
        }
    }
}
