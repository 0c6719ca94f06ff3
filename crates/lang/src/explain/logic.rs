//! Making conditions and values in their simplest form, and looking through them.

use scenarist_catalog::{Comparison, Operation, Register};

use super::claims::{Condition, Effect, Event, Fact, Press, Rule, Value};
use crate::semantics::tree::mirrored;

/// A condition with more parts than this is not written out twice, so that nesting cannot blow up.
const MOST_DOUBLED: usize = 12;

/// One entry for each simple part of something: its register, if it has one.
pub type Leaves = Vec<Option<Register>>;

/// Gives what a register is known to hold.
pub type Known<'a> = &'a dyn Fn(Register) -> Option<Value>;

impl Condition {
    pub fn all(parts: Vec<Self>) -> Self {
        Self::joined(parts, true)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        Self::joined(parts, false)
    }

    fn joined(parts: Vec<Self>, needs_all: bool) -> Self {
        let mut kept = Vec::new();
        for part in parts.into_iter().flat_map(|part| part.split(needs_all)) {
            if !kept.contains(&part) {
                kept.push(part);
            }
        }
        join_edges(&mut kept, needs_all);
        drop_looser_bounds(&mut kept, needs_all);
        let is_ruled_out = |part: &Self| part.negated().split(needs_all).iter().all(|it| kept.contains(it));
        if kept.iter().any(is_ruled_out) {
            return Self::Fixed(!needs_all);
        }
        match kept.len() {
            0 => Self::Fixed(needs_all),
            1 => kept.remove(0),
            _ if needs_all => Self::All(kept),
            _ => Self::Any(kept),
        }
    }

    fn split(self, needs_all: bool) -> Vec<Self> {
        match self {
            Self::All(parts) if needs_all => parts,
            Self::Any(parts) if !needs_all => parts,
            Self::Fixed(holds) if holds == needs_all => Vec::new(),
            other => vec![other],
        }
    }

    /// The parts that all have to hold.
    pub fn parts(&self) -> Vec<Self> {
        self.clone().split(true)
    }

    pub fn negated(&self) -> Self {
        use Comparison::*;
        match self {
            Self::Fixed(holds) => Self::Fixed(!holds),
            Self::Is(fact, is_so) => Self::Is(fact.clone(), !is_so),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
            Self::Compare(comparison, sides) => {
                let opposite = match comparison {
                    Equal => NotEqual,
                    Greater => LessOrEqual,
                    LessOrEqual => Greater,
                    Less => GreaterOrEqual,
                    GreaterOrEqual => Less,
                    _ => Equal,
                };
                Self::Compare(opposite, sides.clone())
            }
        }
    }

    fn either_way(&self, then: Self, otherwise: Self) -> Self {
        match (then, otherwise) {
            (then, otherwise) if then == otherwise => then,
            (Self::Fixed(true), otherwise) => Self::any(vec![self.clone(), otherwise]),
            (then, Self::Fixed(true)) => Self::any(vec![self.negated(), then]),
            (then, otherwise) => Self::any(vec![
                Self::all(vec![self.clone(), then]),
                Self::all(vec![self.negated(), otherwise]),
            ]),
        }
    }

    pub fn compare(comparison: Comparison, a: Value, b: Value) -> Self {
        use Comparison::*;
        match comparison {
            Not => return a.truth().negated(),
            Both => return Self::all(vec![a.truth(), b.truth()]),
            Either => return Self::any(vec![a.truth(), b.truth()]),
            _ => {}
        }
        let is_small = a.size() + b.size() <= MOST_DOUBLED;
        match (a.constant(), b.constant(), a.cases()) {
            (Some(a), Some(b), _) => Self::Fixed(comparison.holds(a, b)),
            (Some(_), None, _) => Self::compare(mirrored(comparison), b, a),
            (_, constant, Some((condition, [then, otherwise])))
                if is_small
                    || (constant.is_some() && then.constant().and(otherwise.constant()).is_some()) =>
            {
                condition.either_way(
                    Self::compare(comparison, then, b.clone()),
                    Self::compare(comparison, otherwise, b),
                )
            }
            (_, Some(0), _) if matches!(comparison, Equal | NotEqual) => match a {
                Value::Register(register) => Self::Is(Fact::On(register), comparison == NotEqual),
                a => Self::Compare(comparison, Box::new([a, b])),
            },
            _ => Self::Compare(comparison, Box::new([a, b])),
        }
    }

    /// It never holds for two passes in a row.
    pub fn is_pulse(&self) -> bool {
        match self {
            Self::Is(Fact::Press(..), is_so) => *is_so,
            Self::All(parts) => parts.iter().any(Self::is_pulse),
            Self::Any(parts) => parts.iter().all(Self::is_pulse),
            _ => false,
        }
    }

    pub fn leaves(&self, found: &mut Leaves) {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.leaves(found)),
            Self::Compare(_, sides) | Self::Is(Fact::Hours(sides), _) => {
                sides.iter().for_each(|side| side.leaves(found))
            }
            Self::Is(Fact::Held(condition, time) | Fact::Recently(condition, time), _) => {
                condition.leaves(found);
                time.leaves(found);
            }
            Self::Is(
                Fact::Closed(it)
                | Fact::WasClosed(it)
                | Fact::High(it)
                | Fact::On(it)
                | Fact::Sound(it)
                | Fact::Press(it, _),
                _,
            ) => found.push(Some(*it)),
            Self::Fixed(_) | Self::Is(Fact::Weekdays(_) | Fact::Months(_) | Fact::Days(_), _) => {
                found.push(None)
            }
        }
    }

    pub fn reads(&self) -> Vec<Register> {
        self.clone().flag().reads()
    }

    pub fn flag(self) -> Value {
        Value::Flag(Box::new(self))
    }

    /// With what is known of its registers in their place.
    pub fn given(&self, known: Known) -> Self {
        let each = |parts: &[Self]| parts.iter().map(|part| part.given(known)).collect();
        let (fact, is_so) = match self {
            Self::Fixed(_) => return self.clone(),
            Self::All(parts) => return Self::all(each(parts)),
            Self::Any(parts) => return Self::any(each(parts)),
            Self::Compare(comparison, sides) => {
                return Self::compare(*comparison, sides[0].given(known), sides[1].given(known));
            }
            Self::Is(fact, is_so) => (fact, *is_so),
        };
        let so = |fact| Self::Is(fact, true);
        let holds = match fact {
            Fact::On(register) => Value::Register(*register).given(known).truth(),
            Fact::Held(inner, time) => {
                so(Fact::Held(Box::new(inner.given(known)), Box::new(time.given(known))))
            }
            Fact::Recently(inner, time) => {
                so(Fact::Recently(Box::new(inner.given(known)), Box::new(time.given(known))))
            }
            Fact::Hours(ends) => so(Fact::Hours(Box::new([ends[0].given(known), ends[1].given(known)]))),
            other => so(other.clone()),
        };
        if is_so { holds } else { holds.negated() }
    }
}

/// A contact that is closed, and was open on the pass before, has just been pressed.
fn join_edges(parts: &mut Vec<Condition>, needs_all: bool) {
    for part in parts.clone() {
        let Condition::Is(Fact::WasClosed(contact), was_closed) = part else { continue };
        if let Some(now) =
            parts.iter().position(|it| *it == Condition::Is(Fact::Closed(contact), !was_closed))
        {
            let press = if was_closed == needs_all { Press::Released } else { Press::Pressed };
            parts[now] = Condition::Is(Fact::Press(contact, press), needs_all);
            parts.retain(|other| *other != part);
        }
    }
}

/// What is below 18 need not be said to be at most 22.
fn drop_looser_bounds(parts: &mut Vec<Condition>, needs_all: bool) {
    let all = parts.clone();
    parts.retain(|part| {
        !all.iter().any(|other| if needs_all { is_tighter(other, part) } else { is_tighter(part, other) })
    });
}

fn is_tighter(first: &Condition, second: &Condition) -> bool {
    use Comparison::*;
    let (Condition::Compare(own, a), Condition::Compare(other, b)) = (first, second) else { return false };
    let (tight, loose) = match (&a[1], &b[1]) {
        (Value::Number(a), Value::Number(b)) => (a, b),
        (Value::Quantity(a, unit), Value::Quantity(b, same)) if unit == same => (a, b),
        _ => return false,
    };
    match (own, other) {
        (Less | LessOrEqual, Less | LessOrEqual) => a[0] == b[0] && tight < loose,
        (Greater | GreaterOrEqual, Greater | GreaterOrEqual) => a[0] == b[0] && tight > loose,
        _ => false,
    }
}

impl Value {
    /// A number with no unit.
    pub fn constant(&self) -> Option<i16> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Flag(condition) => {
                if let Condition::Fixed(holds) = **condition {
                    Some(holds.into())
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// The condition that it depends on, and what it is when that holds and when not.
    pub fn cases(&self) -> Option<(Condition, [Self; 2])> {
        match self {
            Self::Flag(condition) => Some((*condition.clone(), [Self::Number(1), Self::Number(0)])),
            Self::Choose(condition, values) => Some((*condition.clone(), *values.clone())),
            _ => None,
        }
    }

    /// That it is not 0.
    pub fn truth(self) -> Condition {
        match self {
            Self::Flag(condition) => *condition,
            Self::Quantity(word, _) => Condition::Fixed(word != 0),
            Self::Time(milliseconds) => Condition::Fixed(milliseconds != 0),
            Self::Nothing => Condition::Fixed(false),
            other => Condition::compare(Comparison::NotEqual, other, Self::Number(0)),
        }
    }

    pub fn choose(condition: Condition, then: Self, otherwise: Self) -> Self {
        let is_flag = |value: &Self| matches!(value, Self::Flag(_) | Self::Number(0 | 1));
        match condition {
            Condition::Fixed(false) => otherwise,
            Condition::Fixed(true) => then,
            _ if then == otherwise => then,
            _ if is_flag(&then) && is_flag(&otherwise) => {
                condition.either_way(then.truth(), otherwise.truth()).flag()
            }
            _ => Self::Choose(Box::new(condition), Box::new([then, otherwise])),
        }
    }

    pub fn compute(operation: Operation, a: Self, b: Self) -> Self {
        use Operation::*;
        let exact = |a: Option<i16>, b: Option<i16>| Some(Self::Number(operation.exact(a?, b?)? as i16));
        let (first, second) = (a.constant(), b.constant());
        if let Some(number) = exact(first, second) {
            return number;
        }
        // One side has two values, and the other has one.
        let by_cases = |side: &Self, result: &dyn Fn(Option<i16>) -> Option<Self>| {
            let (condition, [then, otherwise]) = side.cases()?;
            Some(Self::choose(condition, result(then.constant())?, result(otherwise.constant())?))
        };
        if let Some(chosen) = by_cases(&a, &|a| exact(a, second)).or(by_cases(&b, &|b| exact(first, b))) {
            return chosen;
        }
        match (operation, a, b) {
            (And | Multiply | Min, Self::Flag(a), Self::Flag(b)) => Condition::all(vec![*a, *b]).flag(),
            (Or | Max, Self::Flag(a), Self::Flag(b)) => Condition::any(vec![*a, *b]).flag(),
            (Xor, a @ Self::Flag(_), b @ Self::Flag(_)) => {
                Condition::compare(Comparison::NotEqual, a, b).flag()
            }
            (Add | Subtract | Or | Xor, a, Self::Number(0)) | (Multiply | Divide, a, Self::Number(1)) => a,
            (Add | Or | Xor, Self::Number(0), b) => b,
            (Add, Self::Time(a), Self::Time(b)) => Self::Time(a.saturating_add(b)),
            (_, a, b) => Self::Compute(operation, Box::new([a, b])),
        }
    }

    pub fn leaves(&self, found: &mut Leaves) {
        match self {
            Self::Register(register) | Self::Sensor(register) => found.push(Some(*register)),
            Self::Flag(condition) => condition.leaves(found),
            Self::Compute(_, sides) => sides.iter().for_each(|side| side.leaves(found)),
            Self::Choose(condition, sides) => {
                condition.leaves(found);
                sides.iter().for_each(|side| side.leaves(found));
            }
            _ => found.push(None),
        }
    }

    pub fn size(&self) -> usize {
        let mut found = Leaves::new();
        self.leaves(&mut found);
        found.len()
    }

    pub fn reads(&self) -> Vec<Register> {
        let mut found = Leaves::new();
        self.leaves(&mut found);
        found.into_iter().flatten().collect()
    }

    /// With what is known of its registers in their place.
    pub fn given(&self, known: Known) -> Self {
        match self {
            Self::Register(register) => known(*register).unwrap_or(Self::Register(*register)),
            Self::Flag(condition) => condition.given(known).flag(),
            Self::Compute(operation, sides) => {
                Self::compute(*operation, sides[0].given(known), sides[1].given(known))
            }
            Self::Choose(condition, sides) => {
                Self::choose(condition.given(known), sides[0].given(known), sides[1].given(known))
            }
            other => other.clone(),
        }
    }
}

impl Event {
    pub fn leaves(&self, found: &mut Leaves) {
        match self {
            Self::Becomes(condition) => condition.leaves(found),
            Self::Every(value) | Self::AtValue(value) => value.leaves(found),
            Self::After(condition, time) | Self::Brief(condition, time) => {
                condition.leaves(found);
                time.leaves(found);
            }
            Self::PowerOn | Self::At(_) | Self::Hourly(_) | Self::Minutely(_) => {}
        }
    }
}

impl Effect {
    pub fn leaves(&self, found: &mut Leaves) {
        match self {
            Self::Switch(_) | Self::Toggle | Self::Alternate => {}
            Self::Follow(condition) => condition.leaves(found),
            Self::Pulse(value) | Self::Set(value) => value.leaves(found),
            Self::Threshold { rises, falls, .. } => [rises, falls].iter().for_each(|it| it.leaves(found)),
            Self::Dimmer { up, down } => found.extend([Some(*up), Some(*down)]),
            Self::OneButtonDimmer(button) => found.push(Some(*button)),
            Self::Function { arguments, .. } => arguments.iter().for_each(|(_, value)| value.leaves(found)),
        }
    }
}

impl Rule {
    pub(super) fn leaves(&self) -> Leaves {
        let mut found = Leaves::new();
        self.event.iter().for_each(|event| event.leaves(&mut found));
        self.effect.leaves(&mut found);
        self.condition.leaves(&mut found);
        self.delay.iter().for_each(|delay| delay.leaves(&mut found));
        found
    }

    /// The registers that its sentence speaks of, beside its target.
    pub fn reads(&self) -> Vec<Register> {
        self.leaves().into_iter().flatten().collect()
    }

    /// It writes its target on every pass while its condition holds.
    pub fn is_continuous(&self) -> bool {
        self.event.is_none()
            && matches!(self.effect, Effect::Switch(_) | Effect::Toggle | Effect::Follow(_) | Effect::Set(_))
    }
}
