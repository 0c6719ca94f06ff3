//! `for`.

use scenarist_catalog::{Comparison, Operand, Operation, Register, Runs};

use super::Generator;
use crate::semantics::{
    slot::Label,
    tree::{self, Destination, Step, Value},
};

impl Generator<'_> {
    pub(super) fn counted_loop(
        &mut self,
        counter: Register,
        [from, to]: [&Value; 2],
        most_rounds: u64,
        body: &[Step],
    ) {
        let (from, to) = (self.with_countdowns(from), self.with_countdowns(to));
        match (&from, &to) {
            // FOR leaves its counter 2 past the end, which must not wrap round into the range.
            (&Value::Constant(from), &Value::Constant(to)) if from <= to && to < i16::MAX - 1 => {
                self.native_loop(counter, from, to, body);
            }
            _ => self.loop_of_jumps(counter, &from, to, most_rounds, body),
        }
    }

    /// FOR starts from the beginning only if it finds its counter outside the range.
    fn native_loop(&mut self, counter: Register, from: i16, to: i16, body: &[Step]) {
        if (from..=to).contains(&0) || tree::any(body, Step::is_detour) {
            self.copy(counter, Operand::constant(to + 2));
        }
        let (top, end) = self.loop_head(counter, from, to);
        self.steps(body);
        self.goto(top);
        self.place(end);
    }

    /// Gives its own label, and the one that it leaves by.
    fn loop_head(&mut self, counter: Register, from: i16, to: i16) -> (Label, Label) {
        let (top, end) = (self.new_label(), self.new_label());
        self.place(top);
        self.emit(Runs::Loop, |slot| {
            let slot = slot.operand("from", Operand::constant(from)).operand("to", Operand::constant(to));
            slot.operand("counter", counter).destination("exit", Destination::Label(end))
        });
        (top, end)
    }

    /// A FOR that was left in the middle goes on from there.
    pub(super) fn next_waiting(
        &mut self,
        turn: Register,
        cells: [Register; 2],
        taken: Register,
        [then, otherwise]: [&[Step]; 2],
    ) {
        let (top, none) = self.loop_head(turn, cells[0].number as i16, cells[1].number as i16);
        self.compute(taken, &Value::Element(cells[0].space, Box::new(Value::Register(turn))));
        self.branch(&Value::Register(taken).negated(), top);
        self.steps(then);
        let end = self.new_label();
        if !otherwise.is_empty() {
            self.goto(end);
        }
        self.place(none);
        self.steps(otherwise);
        self.place(end);
    }

    /// The bounds are read once, so the loop ends whatever its body does to them.
    fn loop_of_jumps(
        &mut self,
        counter: Register,
        from: &Value,
        mut to: Value,
        most_rounds: u64,
        body: &[Step],
    ) {
        if !matches!(to, Value::Constant(_)) {
            let last = self.hidden();
            self.compute(last, &to);
            to = Value::Register(last);
        }
        self.compute(counter, from);
        let (next, top, end) = (self.new_label(), self.new_label(), self.new_label());
        self.repeats.push((next, most_rounds.saturating_sub(1)));
        let against_last = |comparison| Value::compare(comparison, Value::Register(counter), to.clone());
        self.branch(&against_last(Comparison::LessOrEqual), top);
        self.goto(end);
        self.place(next);
        self.operate(counter, Operation::Add, counter.into(), Operand::constant(1));
        self.place(top);
        self.steps(body);
        self.branch(&against_last(Comparison::Less), next);
        self.place(end);
    }
}
