//! Times that run while the program goes on: `recently`, `held`, `after` and `wait`.

use scenarist_catalog::{Comparison, Operation, Register, Space};

use super::Generator;
use crate::semantics::{
    places::{Countdown, Rounds},
    slot::Label,
    tree::{self, Delay, Native, Step, StepKind, Trigger, Value},
};

/// The block with waits that is being generated.
pub(super) struct Sequence {
    state: Register,
    timer: Register,
    end: Label,
    /// Where each wait that is still to come goes on, and the state that stands for it. The next one is last.
    resumptions: Vec<(Label, i16)>,
}

pub(super) fn compare(comparison: Comparison, register: Register, constant: i16) -> Value {
    Value::Register(register).is(comparison, constant)
}

pub(super) fn one_less(register: Register) -> Value {
    Value::Register(register).with(Operation::Subtract, 1)
}

pub(super) fn rounds_of(delay: &Delay, counter: Register, last: i16) -> Option<Rounds> {
    let Value::Constant(ticks) = delay.ticks else { return None };
    Some(Rounds { counter, last, ticks })
}

impl Generator<'_> {
    pub(super) fn after(&mut self, delay: &Delay, condition: &Value, body: &[Step]) {
        let is_over = if delay.is_long() {
            compare(Comparison::Equal, self.long_countdown(delay, condition), 1)
        } else {
            // A timer counts down as an unsigned number, so this one turns positive when the time is
            // up. At power-on it is 0, and nothing happens.
            let start = Value::compute(Operation::Add, delay.ticks.clone(), Value::Constant(i16::MAX));
            compare(Comparison::Greater, self.countdown(start, i16::MAX as u16, condition), 0)
        };
        self.when(&is_over, body, &[]);
    }

    /// Runs the countdown of each `recently` and `held` in a value, and puts a look at that in its place.
    pub(super) fn with_countdowns(&mut self, value: &Value) -> Value {
        match value {
            Value::Recently(condition, delay) if delay.is_long() => {
                compare(Comparison::Greater, self.long_countdown(delay, condition), 1)
            }
            Value::Recently(condition, delay) => {
                compare(Comparison::Greater, self.countdown(delay.ticks.clone(), 0, condition), 0)
            }
            Value::Held(condition, delay) => self.held(condition, delay),
            _ if !value.remembers() => value.clone(),
            _ => value.clone().map_parts(&mut |part| self.with_countdowns(&part)),
        }
    }

    pub(super) fn with_countdowns_in(&mut self, native: &Native) -> Native {
        let inputs = native.inputs.iter().map(|(field, value)| (*field, self.with_countdowns(value)));
        Native { inputs: inputs.collect(), ..native.clone() }
    }

    pub(super) fn note_countdown(&mut self, timer: Register, end: u16, rounds: Option<Rounds>) {
        self.places.countdowns.push(Countdown { timer, span: self.span, end, rounds, only_while: None });
    }

    fn countdown(&mut self, start: Value, end: u16, condition: &Value) -> Register {
        let timer = self.timer();
        self.note_countdown(timer, end, None);
        self.steps(&[self.branching(condition.clone(), vec![self.set(timer, start)], Vec::new())]);
        timer
    }

    /// Its register is 0 until the condition has held, above 1 while the time runs, and then 1.
    fn long_countdown(&mut self, delay: &Delay, condition: &Value) -> Register {
        let (timer, left) = (self.timer(), self.hidden());
        self.note_countdown(timer, 0, rounds_of(delay, left, 2));
        let round = |rounds| vec![self.set(timer, delay.ticks.clone()), self.set(left, rounds)];
        let is_due = compare(Comparison::Greater, left, 1).and(compare(Comparison::Equal, timer, 0));
        let next = self.branching(is_due, round(one_less(left)), Vec::new());
        self.steps(&[self.branching(
            condition.clone(),
            round(delay.rounds.clone().with(Operation::Add, 1)),
            vec![next],
        )]);
        left
    }

    /// The timer is loaded once, when the condition comes true.
    fn held(&mut self, condition: &Value, delay: &Delay) -> Value {
        let condition = self.with_countdowns(condition);
        let condition = match self.is_steady(&condition) {
            true => condition,
            false => {
                let copy = self.hidden();
                self.steps(&[self.set(copy, condition.into_truth())]);
                Value::Register(copy)
            }
        };
        let (timer, once) = (self.timer(), Trigger::When(condition.clone()));
        if !delay.is_long() {
            self.note_countdown(timer, 0, None);
            self.steps(&[Step::guarded(once, vec![self.set(timer, delay.ticks.clone())], self.span)]);
            return condition.and(compare(Comparison::Equal, timer, 0));
        }
        let left = self.hidden();
        self.note_countdown(timer, 0, rounds_of(delay, left, 1));
        let round = |rounds| vec![self.set(timer, delay.ticks.clone()), self.set(left, rounds)];
        let is_due = compare(Comparison::Greater, left, 0).and(compare(Comparison::Equal, timer, 0));
        let next = self.branching(is_due, round(one_less(left)), Vec::new());
        self.steps(&[Step::guarded(once, round(delay.rounds.clone()), self.span), next]);
        condition.and(compare(Comparison::Equal, left, 0))
    }

    /// One slot can test it, and nothing outside the program changes it between two slots.
    pub(super) fn is_steady(&self, condition: &Value) -> bool {
        let is_one_test = match condition {
            Value::Compare(_, a, b) => a.plain().and(b.plain()).is_some(),
            value => value.plain().is_some(),
        };
        let is_own = |it: Register| {
            it.space == Space::Input && self.places.is_given(it) && !self.open_variables.contains(&it)
        };
        is_one_test && condition.reads().into_iter().all(is_own)
    }

    /// The state is 0 at rest, 1 when an event has started the block, and from 2 up in one of its waits.
    pub(super) fn sequence(&mut self, state: Register, body: &[Step]) {
        let (timer, end) = (self.timer(), self.new_label());
        let mut resumptions = Vec::new();
        self.branch(&Value::Register(timer), end);
        tree::visit(body, &mut |step| {
            if matches!(step.kind, StepKind::Wait(_)) {
                resumptions.insert(0, (self.new_label(), resumptions.len() as i16 + 2));
            }
        });
        for &(label, number) in &resumptions {
            self.branch(&compare(Comparison::Equal, state, number), label);
        }
        self.branch(&compare(Comparison::Equal, state, 0), end);
        let outer = self.sequence.replace(Sequence { state, timer, end, resumptions });
        self.steps(body);
        self.sequence = outer;
        self.steps(&[self.set(state, Value::Constant(0))]);
        self.place(end);
    }

    pub(super) fn pause(&mut self, delay: &Delay) {
        let Some(Sequence { state, timer, end, resumptions }) = &mut self.sequence else { return };
        let (state, timer, end, Some((resumed, number))) = (*state, *timer, *end, resumptions.pop()) else {
            return;
        };
        let mut countdown =
            Countdown { timer, span: self.span, end: 0, rounds: None, only_while: Some((state, number)) };
        let mut next = resumed;
        if delay.is_long() {
            let left = self.hidden();
            (countdown.rounds, next) = (rounds_of(delay, left, 0), self.new_label());
            self.steps(&[self.set(left, delay.rounds.clone())]);
            self.place(resumed);
            self.branch(&compare(Comparison::LessOrEqual, left, 0), next);
            self.steps(&[self.set(left, one_less(left))]);
        }
        self.places.countdowns.push(countdown);
        self.steps(&[self.set(timer, delay.ticks.clone()), self.set(state, Value::Constant(number))]);
        self.goto(end);
        self.place(next);
    }

    /// At each tick, every variable that stands in for a timer counts down as a timer does.
    pub fn soft_timers(&mut self) -> Vec<super::Line> {
        let Some(soft) = self.places.soft_timers.filter(|soft| soft.count > 0) else { return Vec::new() };
        let (counter, left) = (self.hidden(), self.hidden());
        let element = Value::Element(Space::Input, Box::new(Value::Register(counter)));
        let store = Step {
            kind: StepKind::Assign { target: element.clone(), value: one_less(left) },
            span: self.span,
        };
        let body =
            vec![self.set(left, element), self.branching(Value::Register(left), vec![store], Vec::new())];
        let [from, to] =
            [0, soft.count - 1].map(|offset| Value::Constant(soft.first.plus(offset).number as i16));
        let all = Step {
            kind: StepKind::For { counter, from, to, most_rounds: soft.count.into(), body },
            span: self.span,
        };
        self.apart(|this| this.scoped(|this| this.on_timer(soft.clock, &Value::Constant(1), &[all])))
    }
}
