//! Values into registers.

use scenarist_catalog::{Instruction, Operand, Operation, Register, Runs};

use super::Generator;
use crate::semantics::tree::Value;

impl Generator<'_> {
    pub(super) fn assign(&mut self, target: &Value, value: &Value) {
        let (target, value) = (self.with_countdowns(target), self.with_countdowns(value));
        match &target {
            Value::Register(out) => self.compute(*out, &value),
            Value::Element(space, index) => {
                // `IR[i] += 1` has to read and write the same register, even if `i` is an input.
                let is_updated = value.has(&|part| *part == target) && self.reads_live(index);
                let at = if is_updated { self.in_temporary(index).into() } else { self.operand(index) };
                let settled = at.register().map(|at| Value::Element(*space, Box::new(Value::Register(at))));
                let value =
                    self.operand(&value.replaced(&|part| settled.clone().filter(|_| *part == target)));
                self.emit(Runs::WriteIndexed, |slot| {
                    slot.set("element", &[space.code(), at.code, at.number]).operand("value", value)
                });
            }
            _ => {}
        }
    }

    /// A value as a slot can read it, worked out in a temporary if need be.
    pub(super) fn operand(&mut self, value: &Value) -> Operand {
        value.plain().unwrap_or_else(|| self.in_temporary(value).into())
    }

    pub(super) fn in_temporary(&mut self, value: &Value) -> Register {
        let temporary = self.temporary();
        self.compute(temporary, value);
        temporary
    }

    /// Like `operand`, but a temporary that is about to be written anyway holds the value meanwhile.
    pub(super) fn operand_through(&mut self, out: Register, value: &Value) -> Operand {
        if value.plain().is_some() || !self.places.is_temporary(out) {
            return self.operand(value);
        }
        self.compute(out, value);
        out.into()
    }

    pub(super) fn compute(&mut self, out: Register, value: &Value) {
        self.scoped(|this| match value {
            Value::Compute(operation, a, b) => this.operation(out, *operation, a, b),
            Value::Compare(..) => this.choose(out, value, &Value::Constant(1), &Value::Constant(0)),
            Value::Choose(parts) => this.choose(out, &parts[0], &parts[1], &parts[2]),
            Value::Select(parts) => this.select(out, parts),
            Value::Element(space, index) => {
                let at = this.operand_through(out, index);
                this.emit(Runs::ReadIndexed, |slot| {
                    slot.set("element", &[space.code(), at.code, at.number]).operand("out", out)
                });
            }
            Value::Function(native) => this.native(native, |slot| {
                slot.operand("out", out);
            }),
            plain => this.copy(out, plain.plain().unwrap_or_default()),
        });
    }

    fn select(&mut self, out: Register, parts: &[Value; 5]) {
        let operands = parts.each_ref().map(|part| self.operand(part));
        let of_four = |it: &&Instruction| it.runs == Runs::Select && it.fields.contains_key("if3");
        self.emit_as(self.model.instructions.values().find(of_four), |slot| {
            let fields = ["index", "if0", "if1", "if2", "if3"].into_iter().zip(operands);
            fields.fold(slot.operand("out", out), |slot, (field, operand)| slot.operand(field, operand))
        });
    }

    fn operation(&mut self, out: Register, operation: Operation, a: &Value, b: &Value) {
        if let (Operation::Max, Value::Compute(Operation::Min, inner, high)) = (operation, a)
            && self.limit(out, inner, b, high)
        {
            return;
        }
        if operation == Operation::Abs && !self.has(operation) {
            let negative = |value| Value::compute(Operation::Subtract, Value::Constant(0), value);
            let once = self.in_temporary(&negative(a.clone()));
            let twice = self.in_temporary(&negative(Value::Register(once)));
            return self.operate(out, Operation::Max, once.into(), twice.into());
        }
        let first = self.operand_through(out, a);
        let second = if a.plain().is_some() { self.operand_through(out, b) } else { self.operand(b) };
        self.operate(out, operation, first, second);
    }

    /// False if no instruction applies both bounds at once.
    fn limit(&mut self, out: Register, value: &Value, low: &Value, high: &Value) -> bool {
        let is_in_place =
            *value == Value::Register(out) || (self.places.is_temporary(out) && value.plain().is_none());
        match (low, high) {
            _ if is_in_place && self.has(Operation::Limit) => {
                self.operand_through(out, value);
                let (low, high) = (self.operand(low), self.operand(high));
                self.operate(out, Operation::Limit, high, low);
            }
            (&Value::Constant(low), &Value::Constant(high))
                if low <= high && self.instruction(Runs::Clamp).is_some() =>
            {
                let input = self.operand_through(out, value);
                self.emit(Runs::Clamp, |slot| {
                    slot.operand("input", input).set("a", &[low]).set("b", &[high]).operand("out", out)
                });
            }
            _ => return false,
        }
        true
    }

    /// Whether it reads something that the module changes by itself, such as an input or the clock.
    pub(super) fn reads_live(&self, value: &Value) -> bool {
        value.reads().into_iter().any(|register| self.model.is_live(register))
    }
}
