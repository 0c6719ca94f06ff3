//! What can be known of a value without running the program.

use scenarist_catalog::{Comparison, Model, Operation, Register, Role, Space};

use super::{Step, StepKind, Value, visit};

/// The lowest and the highest value. It is empty if they are the wrong way round.
type Range = [i32; 2];

const ANY: Range = [i16::MIN as i32, i16::MAX as i32];
const FULL_LEVEL: i32 = 1023;

/// The ranges of registers at one place in a program.
#[derive(Clone)]
pub struct Bounds {
    model: &'static Model,
    /// Narrower than the model says. The last entry for a register counts.
    known: Vec<(Register, Range)>,
}

impl Bounds {
    pub fn new(model: &'static Model) -> Self {
        Self { model, known: Vec::new() }
    }

    pub fn with(&self, register: Register, range: Range) -> Self {
        let mut narrowed = self.clone();
        narrowed.known.push((register, range));
        narrowed
    }

    /// For a register whose range is the same all through the program.
    pub fn note(&mut self, register: Register, range: Range) {
        if self.known.iter().all(|(known, _)| *known != register) {
            self.known.push((register, range));
        }
    }

    pub fn replace(&mut self, register: Register, range: Range) {
        self.known.retain(|(known, _)| *known != register);
        self.known.push((register, range));
    }

    pub fn with_counters_of(&self, steps: &[Step]) -> Self {
        let mut bounds = self.clone();
        visit(steps, &mut |step| {
            if let StepKind::For { counter, from, to, .. } = &step.kind {
                let [low, high] = [bounds.range(from)[0], bounds.range(to)[1]];
                bounds = bounds.with(*counter, [low, high.max(low)]);
            }
        });
        bounds
    }

    /// The bounds where a condition holds. `None` if it never can.
    pub fn given(&self, condition: &Value) -> Option<Self> {
        let (comparison, register, constant) = match condition {
            Value::Compare(Comparison::Both, a, b) => return self.given(a)?.given(b),
            Value::Compare(Comparison::Either, a, b) => {
                return (self.given(a).is_some() || self.given(b).is_some()).then(|| self.clone());
            }
            _ if self.range(condition) == [0, 0] => return None,
            &Value::Register(register) => (Comparison::NotEqual, register, 0),
            Value::Compare(comparison, a, b) => match (&**a, &**b) {
                (&Value::Register(register), &Value::Constant(constant)) => {
                    (*comparison, register, constant.into())
                }
                _ => return Some(self.clone()),
            },
            _ => return Some(self.clone()),
        };
        let [low, high] = self.of_register(register);
        let [low, high] = match comparison {
            Comparison::Equal => [low.max(constant), high.min(constant)],
            Comparison::Greater => [low.max(constant + 1), high],
            Comparison::GreaterOrEqual => [low.max(constant), high],
            Comparison::Less => [low, high.min(constant - 1)],
            Comparison::LessOrEqual => [low, high.min(constant)],
            _ => [low + i32::from(low == constant), high - i32::from(high == constant)],
        };
        (low <= high).then(|| self.with(register, [low, high]))
    }

    /// `Some` if a condition always holds, or never does.
    pub fn decides(&self, condition: &Value) -> Option<bool> {
        match self.given(condition) {
            None => Some(false),
            Some(_) => self.given(&condition.clone().negated()).is_none().then_some(true),
        }
    }

    pub fn range(&self, value: &Value) -> Range {
        match value {
            &Value::Constant(constant) => [constant.into(); 2],
            &Value::Register(register) => self.of_register(register),
            Value::Recently(..) | Value::Held(..) | Value::Element(Space::Discrete, _) => [0, 1],
            Value::Compare(comparison, a, b)
                if a == b && !matches!(comparison, Comparison::Both | Comparison::Either) =>
            {
                [comparison.holds(1, 1).into(); 2]
            }
            Value::Compare(comparison, a, b) => compared(*comparison, self.range(a), self.range(b)),
            Value::Compute(operation, a, b) => {
                let [low, high] = computed(*operation, self.range(a), self.range(b));
                if low < ANY[0] || high > ANY[1] { ANY } else { [low, high] }
            }
            Value::Choose(parts) => {
                let ([a, b], [c, d]) = (self.range(&parts[1]), self.range(&parts[2]));
                [a.min(c), b.max(d)]
            }
            _ => ANY,
        }
    }

    /// Both of its operands have known ranges, and at their ends the result does not fit a word.
    pub fn wraps(&self, value: &Value) -> bool {
        let Value::Compute(Operation::Add | Operation::Subtract | Operation::Multiply, a, b) = value else {
            return false;
        };
        let (a, b) = (self.range(a), self.range(b));
        let is_known = |[low, high]: Range| low > ANY[0] && high < ANY[1];
        is_known(a) && is_known(b) && self.range(value) == ANY
    }

    /// Only the ranges that hardware keeps: a setting or a variable may hold anything.
    fn of_register(&self, register: Register) -> Range {
        if let Some((_, range)) = self.known.iter().rfind(|(known, _)| *known == register) {
            return *range;
        }
        match self.model.registers.info(register) {
            Some(_) if self.model.reads_as_level(register) => [0, FULL_LEVEL],
            Some(_) if matches!(register.space, Space::Coil | Space::Discrete) => [0, 1],
            Some(info) if matches!(info.role, Role::Adc | Role::InputState) => info.range(register),
            Some(info) if info.role == Role::Clock => {
                // Models disagree on the year, and so may a module with its manual.
                // A flat battery makes the day, the month and the weekday 0.
                Some([0, info.range(register)[1]]).filter(|range| range[1] < 60).unwrap_or(ANY)
            }
            _ => ANY,
        }
    }
}

fn compared(comparison: Comparison, a: Range, b: Range) -> Range {
    let (apart, same) = (a[1] < b[0] || b[1] < a[0], a[0] == a[1] && a == b);
    let (always, never) = match comparison {
        Comparison::Equal => (same, apart),
        Comparison::NotEqual => (apart, same),
        Comparison::Greater => (a[0] > b[1], a[1] <= b[0]),
        Comparison::GreaterOrEqual => (a[0] >= b[1], a[1] < b[0]),
        Comparison::Less => (a[1] < b[0], a[0] >= b[1]),
        Comparison::LessOrEqual => (a[1] <= b[0], a[0] > b[1]),
        Comparison::Not | Comparison::Both | Comparison::Either => (false, false),
    };
    [always.into(), (!never).into()]
}

fn computed(operation: Operation, [a, b]: Range, [c, d]: Range) -> Range {
    let spread = |corners: [i32; 4]| {
        corners.into_iter().fold([i32::MAX, i32::MIN], |[low, high], it| [low.min(it), high.max(it)])
    };
    match operation {
        Operation::Add => [a + c, b + d],
        Operation::Subtract => [a - d, b - c],
        Operation::Multiply => spread([a * c, a * d, b * c, b * d]),
        Operation::Divide if c > 0 => spread([a / c, a / d, b / c, b / d]),
        Operation::Remainder if c > 0 => [if a < 0 { 1 - d } else { 0 }, d - 1],
        Operation::And if c >= 0 => [0, d],
        Operation::Min => [a.min(c), b.min(d)],
        Operation::Max => [a.max(c), b.max(d)],
        _ => ANY,
    }
}
