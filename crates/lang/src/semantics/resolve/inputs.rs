//! Terminals and parameters as values.
//!
//! What has to be the same all through a pass is worked out once, before the first statement. A condition
//! that the simulator watches has no slots, and takes the same values straight from the module's registers.

use scenarist_catalog::{ADC_TOP, Comparison, Curve, Operation, Register, TakesOver, Unit, Words};

use super::Resolver;
use crate::{
    Problem, Span,
    semantics::{
        scope::Meaning,
        terminal::{DOUBLE_PRESS, LONG_PRESS, Parameter, SHORT_PRESS, Terminal, Wiring},
        tree::Value,
        typed::{Kind, Typed},
    },
    syntax::{
        ast::{Expr, Name},
        diagnostic::nearest,
    },
};

/// A value that is worked out at the start of each pass.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub register: Register,
    pub value: Value,
    /// Where it is kept for one more pass, if anything asks for that.
    pub before: Option<Register>,
    /// The slots that it looks up, and their words.
    pub tables: Vec<(usize, Words)>,
    pub span: Span,
}

/// In a prepared value, this stands for what it was on the pass before.
pub const ITSELF: Register = scenarist_catalog::Space::Input.at(u16::MAX);

pub fn converted(curve: &Curve, reading: Register, scaled: Register) -> Value {
    curve.lines.iter().fold(Value::Register(scaled), |value, line| {
        let fall =
            Value::Register(reading).with(Operation::Multiply, line.times).with(Operation::Divide, line.over);
        let own = Value::compute(Operation::Subtract, Value::Constant(line.start), fall);
        match line.takes_over {
            TakesOver::WhereHigher => Value::compute(Operation::Max, value, own),
            TakesOver::WhereLower => Value::compute(Operation::Min, value, own),
            TakesOver::BelowReading(end) => {
                Value::choose(Value::Register(reading).is(Comparison::Less, end), own, value)
            }
        }
    })
}

impl Resolver<'_> {
    pub(super) fn prepared(&mut self, value: Value, span: Span) -> Value {
        if self.is_watching || matches!(value, Value::Constant(_)) {
            return value;
        }
        let register = match self.found.prepared.iter().find(|known| known.value == value) {
            Some(known) => known.register,
            None => {
                let register = self.hidden(span);
                self.found.prepared.push(Prepared {
                    register,
                    value: value.clone(),
                    before: None,
                    tables: Vec::new(),
                    span,
                });
                register
            }
        };
        self.bounds.note(register, self.bounds.range(&value));
        Value::Register(register)
    }

    /// What a prepared value was on the pass before. At power-on that is 0.
    fn before(&mut self, prepared: &Value, span: Span) -> Value {
        let is_it = |known: &Prepared| Value::Register(known.register) == *prepared;
        let Some(index) = self.found.prepared.iter().position(is_it) else { return Value::Constant(0) };
        let register = self.found.prepared[index].before.unwrap_or_else(|| self.hidden(span));
        self.found.prepared[index].before = Some(register);
        Value::Register(register)
    }

    /// `span` is of its declaration.
    pub(super) fn terminal(&mut self, terminal: &Terminal, span: Span) -> Typed {
        let value = match &terminal.wiring {
            Wiring::Contact | Wiring::Button(_) => self.is_open(terminal, span).negated(),
            Wiring::Analogue { curve, scaled, .. } => {
                self.prepared(converted(curve, terminal.register, *scaled), span)
            }
            Wiring::Pulses { .. } | Wiring::Relay | Wiring::Channel => Value::Register(terminal.shown_in()),
        };
        Typed::maybe(value, terminal.unit(), Kind::Number)
    }

    /// It starts as 0, so that a contact which is closed at power-on has not been pressed.
    fn is_open(&mut self, terminal: &Terminal, span: Span) -> Value {
        let input = Value::Register(terminal.register);
        self.prepared(if self.model().behaviour.pressed_reads_zero { input } else { input.negated() }, span)
    }

    pub fn pressed(&mut self, terminal: &Terminal, span: Span) -> Value {
        let is_open = self.is_open(terminal, span);
        Value::compare(Comparison::Greater, self.before(&is_open, span), is_open)
    }

    /// Only after a press that was seen.
    fn released(&mut self, terminal: &Terminal, span: Span) -> Value {
        let is_open = self.is_open(terminal, span);
        let was_open = Value::compute(Operation::Or, Value::Register(ITSELF), self.before(&is_open, span));
        let is_down = self.prepared(Value::choose(is_open, Value::Constant(0), was_open), span);
        Value::compare(Comparison::Greater, self.before(&is_down, span), is_down)
    }

    fn is_sound(&mut self, terminal: &Terminal, span: Span) -> Value {
        let Wiring::Analogue { curve: Curve { sound: [low, high], .. }, .. } = terminal.wiring else {
            return Value::Constant(1);
        };
        let reading = Value::Register(terminal.register);
        let is_broken =
            if high < ADC_TOP { reading.clone().is(Comparison::Greater, high) } else { Value::Constant(0) };
        self.prepared(Value::choose(is_broken, Value::Constant(-1), reading), span)
            .is(Comparison::GreaterOrEqual, low)
    }

    /// A value is `ok` if every sensor in it is, and every value of another module.
    fn all_sound(&mut self, expr: &Expr) -> Value {
        let (scope, mut names) = (self.context.scope, Vec::new());
        expr.visit(&mut |part| names.extend(scope.named(part)));
        names.into_iter().fold(Value::Constant(1), |all, (_, symbol)| match &symbol.meaning {
            Meaning::Terminal(terminal) => all.and(self.is_sound(terminal, symbol.name.span)),
            Meaning::Remote(remote) => all.and(remote.is_answered(self.model())),
            Meaning::Formula { expr, .. } => all.and(self.all_sound(expr)),
            _ => all,
        })
    }

    pub(super) fn member(&mut self, owner: &Expr, member: &Name) -> Option<Typed> {
        if let Some(problem) = self.misused_module(owner, member) {
            return self.fail(problem);
        }
        let (scope, faults) = (self.context.scope, self.faults);
        let kind = self.typed(owner).kind;
        let declared =
            scope.named(scope.followed(owner)).and_then(|(_, it)| Some((it.terminal()?, it.name.span)));
        let members = declared.map_or(&[][..], |(terminal, _)| terminal.members());
        if self.faults > faults {
            return None;
        } else if kind == Kind::Nothing {
            return Some(Typed::flag(Value::Constant(0)));
        } else if member.is("ok") && (members.contains(&"ok") || declared.is_none() || self.is_in_use) {
            return Some(Typed::flag(self.all_sound(owner)));
        }
        let Some((terminal, span)) = declared.filter(|_| members.iter().any(|known| member.is(known))) else {
            let fix =
                nearest(&member.text, members.iter().copied()).map(|it| crate::Fix::replace(member.span, it));
            let problem = Problem::UnknownMember {
                name: owner.show(),
                member: member.text.clone(),
                members: members.to_vec(),
            };
            return self.fail(problem.at(member.span).fixed_by(fix));
        };
        if self.is_watching {
            return self.fail(Problem::CannotBeWatched.at(member.span));
        }
        let event = match (&terminal.wiring, member.text.to_lowercase().as_str()) {
            (Wiring::Button(button), "short") => {
                Value::Register(button.state).is(Comparison::Equal, SHORT_PRESS)
            }
            (Wiring::Button(button), "long") => {
                Value::Register(button.state).is(Comparison::Equal, LONG_PRESS)
            }
            (Wiring::Button(button), "double") => {
                Value::Register(button.state).is(Comparison::Equal, DOUBLE_PRESS)
            }
            (_, "released") => self.released(terminal, span),
            _ => self.pressed(terminal, span),
        };
        self.pulses.push(event.clone());
        Some(Typed::flag(event))
    }

    /// It never holds for two passes in a row.
    pub(super) fn is_pulse(&self, condition: &Value) -> bool {
        match condition {
            Value::Compare(Comparison::Both, a, b) => self.is_pulse(a) || self.is_pulse(b),
            Value::Compare(Comparison::Either, a, b) => self.is_pulse(a) && self.is_pulse(b),
            _ => self.pulses.contains(condition),
        }
    }

    /// Whatever its word holds, the program sees a value in its range.
    pub(super) fn parameter(&mut self, parameter: &Parameter, span: Span) -> Typed {
        let word = Value::Register(parameter.register);
        let value = match (parameter.unit, parameter.range) {
            (Some(Unit::Flag), [0, 1]) => word.into_flag(),
            _ => self.prepared(word.within(parameter.range), span),
        };
        Typed::maybe(value, parameter.unit, Kind::Number)
    }
}
