//! What is known at a place in a pass: how the program got there, and what its variables hold.

use scenarist_catalog::{Model, Register};

use super::{
    claims::{Condition, Event, GapReason, Value},
    registers::affects,
};

/// A variable that holds more than this is spoken of by its name.
pub const MOST_FOLLOWED: usize = 8;
const MOST_JOINED: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Path {
    /// The outermost comes first.
    pub guards: Vec<Guard>,
    pub known: Vec<(Register, Value)>,
    /// How long its block has waited since its event.
    pub waited: Option<Result<Value, GapReason>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Guard {
    /// `None` where several ways have been joined into one.
    pub turn: Option<Turn>,
    pub way: Way,
    /// The registers of its condition that have been written since.
    pub stale: Vec<Register>,
}

/// One of the two ways out of a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Turn {
    pub branch: usize,
    pub is_taken: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Way {
    While(Condition),
    Event(Event),
    /// Every pass but that of an event.
    NoEvent,
    Unknown(GapReason),
}

impl Guard {
    pub fn is_same(&self, other: &Self) -> bool {
        self.turn == other.turn && self.way == other.way
    }

    pub fn is_opposite(&self, other: &Self) -> bool {
        self.turn.zip(other.turn).is_some_and(|(a, b)| a.branch == b.branch && a.is_taken != b.is_taken)
    }
}

impl Path {
    pub fn under(&self, turn: Turn, way: Way) -> Self {
        let mut inner = self.clone();
        inner.guards.push(Guard { turn: Some(turn), way, stale: Vec::new() });
        inner
    }

    pub fn value_of(&self, register: Register) -> Option<Value> {
        self.known.iter().find(|(own, _)| *own == register).map(|(_, value)| value.clone())
    }

    /// Every pass gets here.
    pub fn is_unguarded(&self) -> bool {
        self.guards.iter().all(|guard| guard.way == Way::NoEvent)
    }

    pub fn has_event(&self) -> bool {
        self.guards.iter().any(|guard| match &guard.way {
            Way::While(condition) => condition.is_pulse(),
            way => matches!(way, Way::Event(_)),
        })
    }

    pub fn conditions(&self) -> Result<Condition, GapReason> {
        conditions_of(&self.guards)
    }

    pub fn note_write(&mut self, model: &Model, written: Register) {
        let is_hit = |&register: &Register| affects(model, written, register);
        self.known.retain(|(register, value)| !is_hit(register) && !value.reads().iter().any(is_hit));
        for guard in &mut self.guards {
            if let Way::While(condition) = &guard.way {
                guard.stale.extend(condition.reads().into_iter().filter(is_hit));
            }
        }
    }

    fn shared_depth(&self, other: &Self) -> usize {
        self.guards.iter().zip(&other.guards).take_while(|(a, b)| a.is_same(b)).count()
    }

    /// Where several ways lead to one place. The nearest relatives are joined first, as the ends of blocks are.
    pub fn join_all(mut paths: Vec<Self>, is_variable: &dyn Fn(Register) -> bool) -> Option<Self> {
        while paths.len() > 1 {
            let mut nearest = (0, 0, 1);
            for second in 1..paths.len() {
                for first in 0..second {
                    nearest = nearest.max((paths[first].shared_depth(&paths[second]), first, second));
                }
            }
            let other = paths.remove(nearest.2);
            paths[nearest.1].join(other, is_variable);
        }
        paths.pop()
    }

    fn join(&mut self, mut other: Self, is_variable: &dyn Fn(Register) -> bool) {
        let depth = self.shared_depth(&other);
        let (own, others) = (self.guards.split_off(depth), other.guards.split_off(depth));
        for (guard, twin) in self.guards.iter_mut().zip(&other.guards) {
            let new: Vec<_> = twin.stale.iter().filter(|it| !guard.stale.contains(it)).copied().collect();
            guard.stale.extend(new);
        }
        let is_fresh = own.iter().chain(&others).all(|guard| guard.stale.is_empty());
        let mut choice = None;
        match (&own[..], &others[..]) {
            ([first], [second]) if first.is_opposite(second) => {
                if let (Way::While(condition), Way::While(_), true) = (&first.way, &second.way, is_fresh) {
                    choice = Some(condition.clone());
                }
            }
            ([], _) | (_, []) => {}
            _ => {
                let way = either(&own, &others)
                    .filter(|_| is_fresh)
                    .map_or(Way::Unknown(GapReason::Jumps), Way::While);
                self.guards.push(Guard { turn: None, way, stale: Vec::new() });
                self.guards.retain(|guard| guard.way != Way::While(Condition::Fixed(true)));
            }
        }
        let merged = |(register, value): (Register, Value)| match other.value_of(register)? {
            twin if twin == value => Some((register, value)),
            twin => Some(Value::choose(choice.clone()?, value, twin))
                .filter(|chosen| is_variable(register) && chosen.size() <= MOST_FOLLOWED)
                .map(|chosen| (register, chosen)),
        };
        self.known = std::mem::take(&mut self.known).into_iter().filter_map(merged).collect();
        if self.waited != other.waited {
            self.waited = Some(Err(GapReason::Nested));
        }
    }
}

fn conditions_of(guards: &[Guard]) -> Result<Condition, GapReason> {
    let mut parts = Vec::new();
    for guard in guards {
        match &guard.way {
            Way::While(condition) => parts.push(condition.clone()),
            Way::Unknown(why) => return Err(*why),
            Way::Event(_) | Way::NoEvent => {}
        }
    }
    Ok(Condition::all(parts))
}

/// That the program took one way or the other. `a, or else b` is told as `a or b`.
fn either(first: &[Guard], second: &[Guard]) -> Option<Condition> {
    if first.iter().chain(second).any(|guard| matches!(guard.way, Way::Event(_))) {
        return None;
    }
    let (first, second) = (conditions_of(first).ok()?, conditions_of(second).ok()?);
    let without = |condition: &Condition, other: &Condition| {
        let (parts, implied) = (condition.parts(), other.negated().parts());
        let is_implied = implied.iter().all(|part| parts.contains(part));
        is_implied.then(|| Condition::all(parts.into_iter().filter(|part| !implied.contains(part)).collect()))
    };
    let ways = match (without(&second, &first), without(&first, &second)) {
        (Some(rest), _) => vec![first, rest],
        (_, Some(rest)) => vec![second, rest],
        _ => vec![first, second],
    };
    Some(Condition::any(ways)).filter(|it| it.clone().flag().size() <= MOST_JOINED)
}
