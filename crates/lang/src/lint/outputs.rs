//! Outputs that two statements pull different ways, and motors driven both ways at once.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Comparison, Register, Role, Runs, Space};

use super::{
    Linter,
    writes::{Guard, GuardKind, Write, conjunction},
};
use crate::{
    Diagnostic, Fix, Problem,
    semantics::tree::{Bounds, Value},
};

/// Words that tell the two relays of one motor apart, when their names are otherwise the same.
const DIRECTIONS: [[&str; 2]; 8] = [
    ["up", "down"],
    ["open", "close"],
    ["raise", "lower"],
    ["вверх", "вниз"],
    ["открыть", "закрыть"],
    ["открытие", "закрытие"],
    ["подъём", "спуск"],
    ["подъем", "спуск"],
];

impl Linter<'_> {
    pub(super) fn output_conflicts(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let is_output = |write: &&Write| {
            matches!(self.role(write.register), Some(Role::Relay | Role::Channel | Role::Level))
        };
        let outputs: Vec<_> = writes.iter().filter(is_output).collect();
        let mut found: Vec<Diagnostic> = Vec::new();
        for (index, later) in outputs.iter().enumerate() {
            let is_told = found.last().is_some_and(|last| self.line(last.span) == self.line(later.span));
            if !is_told
                && let Some(earlier) =
                    outputs[..index].iter().find(|it| self.is_conflict(it, later, &outputs))
            {
                let problem =
                    Problem::OutputFight { name: self.name(later.register), line: self.line(earlier.span) };
                let is_level =
                    |write: &Write| !write.guards.is_empty() && !is_on_every_pass(write, 0, &outputs);
                found.push(
                    problem.at(later.span).fixed_by(self.act_once(later).filter(|_| is_level(earlier))),
                );
            }
        }
        found
    }

    fn is_conflict(&self, a: &Write, b: &Write, all: &[&Write]) -> bool {
        if a.register != b.register || a.span == b.span || (a.value.is_some() && a.value == b.value) {
            return false;
        }
        let shared = a.guards.iter().zip(&b.guards).take_while(|(a, b)| a == b).count();
        let (ours, theirs) = (&a.guards[shared..], &b.guards[shared..]);
        if ours.first().zip(theirs.first()).is_some_and(|(ours, theirs)| ours.span == theirs.span) {
            return false;
        }
        if shared > 0 && ours.iter().chain(theirs).any(|guard| guard.kind == GuardKind::AfterWait) {
            return false;
        }
        // A write that looks at its own register builds on the other one, and does not undo it.
        let overrides = |write: &Write| !write.depends_on(write.register);
        let is_level = |guards: &[Guard]| guards.iter().all(|guard| guard.condition().is_some());
        [a, b].into_iter().any(|write| overrides(write) && is_on_every_pass(write, shared, all))
            || (overrides(a)
                && overrides(b)
                && is_level(ours)
                && is_level(theirs)
                && self.may_coincide(conjunction(ours), conjunction(theirs)))
    }

    /// False also where the two are tied in a way that is not understood.
    fn may_coincide(&self, a: Value, b: Value) -> bool {
        let is_tied = |ours: &Value, theirs: &Value| {
            registers_in_complex_terms(ours).iter().any(|it| theirs.reads().contains(it))
        };
        !is_tied(&a, &b)
            && !is_tied(&b, &a)
            && Bounds::new(self.context.model).given(&Value::compare(Comparison::Both, a, b)).is_some()
    }

    pub(super) fn both_directions(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let all: Vec<_> = writes.iter().collect();
        let starts =
            |register| writes.iter().filter(move |it| it.register == register && it.constant() != Some(0));
        let mut found = Vec::new();
        for (coil, other) in self.motors().into_iter().flat_map(|(up, down)| [(up, down), (down, up)]) {
            for write in
                starts(coil).filter(|write| write.by != Some(Runs::Blind) && !write.depends_on(other))
            {
                let stops_other = writes.iter().any(|stop| {
                    (stop.register, stop.constant()) == (other, Some(0))
                        && stop.span.start < write.span.start
                        && !stop.guards.is_empty()
                        && write.guards.starts_with(&stop.guards)
                });
                let overlaps = |rival: &Write| {
                    let follows = |write: &Write| is_on_every_pass(write, 0, &all);
                    !(follows(write) && follows(rival)) || self.may_coincide(is_on(write), is_on(rival))
                };
                if !stops_other && starts(other).any(overlaps) {
                    let problem = Problem::BothDirections { name: self.name(coil), other: self.name(other) };
                    found.push(
                        problem
                            .at(write.span)
                            .fixed_by(self.if_slots_may_move(self.interlock(write, other, &all))),
                    );
                }
            }
        }
        found
    }

    fn interlock(&self, write: &Write, other: Register, all: &[&Write]) -> Option<Fix> {
        let (text, other) = (self.text(write.span), self.name(other));
        let (target, value) =
            text.split_once('=').filter(|(target, _)| target.trim() == self.name(write.register))?;
        Some(match is_on_every_pass(write, 0, all) {
            true if value.contains("||") => {
                Fix::replace(write.span, format!("{target}= ({}) && !{other}", value.trim()))
            }
            true => Fix::replace(write.span, format!("{text} && !{other}")),
            false => Fix::insert(write.span.start, &format!("{other} = 0"), format!("{other} = 0; ")),
        })
    }

    /// The pairs of coils that drive one motor.
    pub(super) fn motors(&self) -> Vec<(Register, Register)> {
        let blinds = self.program.used().filter_map(|(slot, words)| {
            let fields = &self.program.instruction(slot).filter(|it| it.runs == Runs::Blind)?.fields;
            fields.get("open")?.written(words).zip(fields.get("close")?.written(words))
        });
        let symbols = self.context.scope.symbols();
        let named = |way: usize| {
            let coils = symbols
                .iter()
                .filter_map(|it| Some((it.register().filter(|it| it.space == Space::Coil)?, it)));
            let listed = coils.filter(|(coil, _)| self.context.model.registers.locate(*coil).is_some());
            listed
                .filter_map(|(coil, symbol)| Some((motor_of(&symbol.name.text, way)?, coil)))
                .collect::<BTreeMap<_, _>>()
        };
        let (ups, downs) = (named(0), named(1));
        let by_name = ups.iter().filter_map(|(motor, &up)| Some((up, *downs.get(motor)?)));
        blinds.chain(by_name).filter(|(up, down)| up != down).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// A name that says one way, with the word for the other way in that place.
fn motor_of(name: &str, way: usize) -> Option<String> {
    let name = name.to_lowercase();
    let mut words: Vec<_> = name.split('_').collect();
    let (place, pair) = (0..words.len())
        .find_map(|place| Some((place, DIRECTIONS.iter().find(|pair| pair[way] == words[place])?)))?;
    words[place] = pair[1];
    Some(words.join("_"))
}

/// Past its first `shared` guards nothing holds the write back, or its `else` writes the register too.
fn is_on_every_pass(write: &Write, shared: usize, all: &[&Write]) -> bool {
    let has_twin = |guard: &Guard| {
        let is_twin = |twin: &Guard| twin.span == guard.span && twin != guard && twin.condition().is_some();
        all.iter()
            .any(|other| other.register == write.register && other.guards.get(shared).is_some_and(is_twin))
    };
    match &write.guards[shared..] {
        [] => true,
        [only] => only.condition().is_some() && has_twin(only),
        _ => false,
    }
}

fn is_on(write: &Write) -> Value {
    Value::compare(
        Comparison::Both,
        conjunction(&write.guards),
        write.value.clone().unwrap_or(Value::Constant(1)),
    )
}

/// The registers that a condition uses other than by comparing them with constants, all of which must hold.
fn registers_in_complex_terms(condition: &Value) -> Vec<Register> {
    match condition {
        Value::Compare(Comparison::Both, a, b) => {
            [registers_in_complex_terms(a), registers_in_complex_terms(b)].concat()
        }
        Value::Compare(Comparison::Either, ..) => condition.reads(),
        Value::Compare(Comparison::NotEqual, a, _)
            if a.reads().iter().any(|it| it.space > Space::Discrete) =>
        {
            condition.reads()
        }
        Value::Compare(_, a, b) if matches!((&**a, &**b), (Value::Register(_), Value::Constant(_))) => {
            Vec::new()
        }
        Value::Register(register) if register.space <= Space::Discrete => Vec::new(),
        _ => condition.reads(),
    }
}
