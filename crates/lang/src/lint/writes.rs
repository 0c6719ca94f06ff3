//! Every write that a program makes, with what has to happen for it to be made.

use std::collections::BTreeMap;

use scenarist_catalog::{Comparison, Operand, Register, Runs, TimeUnit};

use super::{
    Linter,
    flow::{Frequency, Graph},
};
use crate::{
    Fix, Span,
    semantics::tree::{self, Delay, Native, Step, StepKind, SymbolId, Trigger, Value},
};

/// Bounds on the search, which compares writes in pairs. No program that fits a module comes near them.
const MOST_WRITES: usize = 500;
const MOST_CALLS_FOLLOWED: usize = 16;

pub struct Write {
    pub register: Register,
    /// `None` where an instruction decides it.
    pub value: Option<Value>,
    pub by: Option<Runs>,
    pub span: Span,
    /// The outermost comes first.
    pub guards: Vec<Guard>,
}

#[derive(Clone, PartialEq)]
pub struct Guard {
    /// The statement that the guard belongs to.
    pub span: Span,
    pub kind: GuardKind,
}

#[derive(Clone, PartialEq)]
pub enum GuardKind {
    /// `condition` is what holds in this branch.
    While {
        condition: Value,
        has_else: bool,
    },
    Event,
    /// Time has passed since the writes before it in its block.
    AfterWait,
    /// In milliseconds, or 0 if it is not fixed.
    Period(u64),
    /// Jumps, or an instruction's own rule, decide.
    Sometimes,
}

impl Guard {
    pub fn condition(&self) -> Option<&Value> {
        if let GuardKind::While { condition, .. } = &self.kind { Some(condition) } else { None }
    }
}

impl Write {
    pub fn constant(&self) -> Option<i16> {
        if let Some(Value::Constant(constant)) = self.value { Some(constant) } else { None }
    }

    /// Its value or one of its conditions depends on a register.
    pub fn depends_on(&self, register: Register) -> bool {
        let conditions = self.guards.iter().filter_map(Guard::condition);
        conditions.chain(&self.value).any(|value| value.reads().contains(&register))
    }
}

/// All of the guards' conditions at once.
pub fn conjunction(guards: &[Guard]) -> Value {
    let conditions = guards.iter().filter_map(Guard::condition).cloned();
    conditions.fold(Value::Constant(1), |all, one| Value::compare(Comparison::Both, all, one))
}

struct Collector<'a> {
    linter: &'a Linter<'a>,
    writes: Vec<Write>,
    guards: Vec<Guard>,
    calls: BTreeMap<SymbolId, usize>,
    /// Stands for the spans of steps that were read off a slot's words.
    decoded: Option<Span>,
}

impl Linter<'_> {
    pub(super) fn writes(&self, graph: &Graph) -> Vec<Write> {
        let mut collector = Collector {
            linter: self,
            writes: Vec::new(),
            guards: Vec::new(),
            calls: BTreeMap::new(),
            decoded: None,
        };
        let has_jumps = self.meaning.parts.iter().any(|part| tree::any(&part.steps, Step::is_detour));
        let frequency = has_jumps.then(|| graph.frequencies());
        for (part, unit) in self
            .meaning
            .parts
            .iter()
            .zip(&self.assembly.units)
            .filter(|(part, unit)| !unit.slots.is_empty() && !part.is_prologue())
        {
            let kind = match frequency.as_ref().map(|frequency| frequency(unit.slots.start)) {
                Some(Frequency::Rarely) => Some(GuardKind::Event),
                Some(Frequency::Sometimes) => Some(GuardKind::Sometimes),
                Some(Frequency::EveryPass) | None => None,
            };
            collector.decoded = part.is_decoded.then_some(part.span);
            collector.guards =
                Vec::from_iter(kind.map(|kind| Guard { span: Span::empty_at(part.span.start), kind }));
            collector.block(&part.steps);
        }
        collector.writes
    }

    /// Makes the innermost `if` round a write act only once.
    pub(super) fn act_once(&self, write: &Write) -> Option<Fix> {
        let Guard { span, kind: GuardKind::While { has_else: false, .. } } = write.guards.last()? else {
            return None;
        };
        let keyword = Span { start: span.start, end: span.start + "if".len() };
        let is_keyword = self.text(keyword).eq_ignore_ascii_case("if") && self.text(*span).ends_with('}');
        is_keyword.then(|| Fix::replace(keyword, "when"))
    }
}

fn period(delay: &Delay) -> GuardKind {
    let ticks =
        delay.ticks.plain().filter(|ticks| ticks.code == Operand::CONSTANT).map_or(0, |ticks| ticks.number);
    let rounds = if let Value::Constant(rounds) = delay.rounds { rounds } else { 0 };
    GuardKind::Period(ticks.max(0) as u64 * rounds as u64 * TimeUnit::Tick.milliseconds())
}

fn native_guard(native: &Native) -> Option<GuardKind> {
    match native.instruction.runs {
        Runs::Compute | Runs::Loop | Runs::Pid => None,
        Runs::If => Some(GuardKind::Sometimes),
        Runs::Timer => Some(GuardKind::Period(0)),
        _ => Some(GuardKind::Event),
    }
}

impl Collector<'_> {
    fn block(&mut self, steps: &[Step]) {
        let depth = self.guards.len();
        for step in steps {
            if self.writes.len() < MOST_WRITES {
                self.step(step);
            }
            // What follows a way out, or a way in, does not always run with what went before.
            if tree::any(std::slice::from_ref(step), Step::is_detour) {
                self.guards.truncate(depth);
                let waits = tree::any(std::slice::from_ref(step), |it| matches!(it.kind, StepKind::Wait(_)));
                let kind = if waits { GuardKind::AfterWait } else { GuardKind::Sometimes };
                self.guards.push(Guard { span: Span::empty_at(step.span.end), kind });
            }
        }
        self.guards.truncate(depth);
    }

    fn under(&mut self, span: Span, kind: Option<GuardKind>, collect: impl FnOnce(&mut Self)) {
        let depth = self.guards.len();
        self.guards.extend(kind.map(|kind| Guard { span, kind }));
        collect(self);
        self.guards.truncate(depth);
    }

    fn step(&mut self, step: &Step) {
        let span = self.decoded.unwrap_or(step.span);
        match &step.kind {
            StepKind::Assign { target: Value::Register(register), value } => {
                self.add(*register, Some(value.clone()), None, span)
            }
            StepKind::Native(native) => self.native(native, span, true),
            StepKind::For { body, .. } => self.block(body),
            StepKind::Call(id) => {
                let calls = self.calls.entry(*id).or_default();
                *calls += 1;
                if *calls <= MOST_CALLS_FOLLOWED {
                    self.block(self.linter.meaning.subroutines.body(*id));
                }
            }
            StepKind::Guarded { trigger, then, otherwise } => {
                let holding = |condition| GuardKind::While { condition, has_else: !otherwise.is_empty() };
                let kind = match trigger {
                    Trigger::While(condition) => Some(holding(condition.clone())),
                    Trigger::Every(delay) => Some(period(delay)),
                    Trigger::Native(native) => {
                        self.native(native, span, false);
                        native_guard(native)
                    }
                    Trigger::When(_)
                    | Trigger::Pulse(_)
                    | Trigger::Sequence(_)
                    | Trigger::At { .. }
                    | Trigger::After(..) => Some(GuardKind::Event),
                    Trigger::Steadily { .. } | Trigger::NextWaiting { .. } => None,
                };
                self.under(span, kind, |this| this.block(then));
                if let Trigger::While(condition) | Trigger::When(condition) | Trigger::Pulse(condition) =
                    trigger
                {
                    self.under(span, Some(holding(condition.clone().negated())), |this| {
                        this.block(otherwise)
                    });
                }
            }
            _ => {}
        }
    }

    fn native(&mut self, native: &Native, span: Span, has_own_action: bool) {
        let Native { instruction, words, .. } = native;
        let is_action = |field| {
            ["action", "out"]
                .iter()
                .any(|name| instruction.fields.get(*name).is_some_and(|it| std::ptr::eq(it, field)))
        };
        for field in instruction.used_fields(words).into_iter().flatten() {
            let Some(register) = field.written(words).filter(|_| has_own_action || !is_action(field)) else {
                continue;
            };
            let source = field.second_operand(words);
            let value = source
                .map(|source| source.register().map_or(Value::Constant(source.number), Value::Register));
            self.under(span, native_guard(native), |this| {
                this.add(register, value, Some(instruction.runs), span)
            });
        }
    }

    fn add(&mut self, register: Register, value: Option<Value>, by: Option<Runs>, span: Span) {
        let register = self.linter.context.model.registers.original(register);
        self.writes.push(Write { register, value, by, span, guards: self.guards.clone() });
    }
}
