//! Whether a rule can be told to someone who knows nothing of registers and passes.

use scenarist_catalog::{Operation, Register, Space};

use crate::{
    explain::{
        claims::{Condition, Effect, Event, Fact, Rule, Value},
        phrases::Phrases,
        registers::{input_of, is_same, output_of},
    },
    semantics::terminal::Wiring,
};

impl Phrases<'_> {
    pub(super) fn is_plain(&self, rule: &Rule) -> bool {
        self.is_known(rule.target)
            && self.is_plain_effect(rule)
            && self.is_plain_condition(&rule.condition)
            && rule.event.iter().all(|event| self.is_plain_event(event))
            && rule.delay.iter().all(|delay| self.is_plain_value(delay))
    }

    fn has_own_name(&self, register: Register) -> bool {
        register.space != Space::Timer
            && self.name(register).is_some()
            && self.symbol(register).is_none_or(|symbol| !symbol.is_of_use())
    }

    /// A terminal with no name goes by its number.
    fn is_known(&self, register: Register) -> bool {
        self.has_own_name(register)
            || output_of(self.model, register).or(input_of(self.model, register)).is_some()
    }

    fn is_plain_effect(&self, rule: &Rule) -> bool {
        let (target, is_at_event) = (rule.target, rule.event.is_some());
        match &rule.effect {
            Effect::Switch(_) => true,
            Effect::Toggle | Effect::Alternate => is_at_event && self.is_on_or_off(target),
            Effect::Follow(condition) => self.is_plain_condition(condition),
            Effect::Pulse(time) => self.is_plain_value(time),
            // What builds on itself in every pass depends on how long a pass takes.
            Effect::Set(value) => {
                self.is_plain_value(value)
                    && (is_at_event || value.reads().iter().all(|&it| !is_same(self.model, it, target)))
            }
            Effect::Threshold { rises, falls, .. } => {
                self.is_plain_condition(rises) && self.is_plain_condition(falls)
            }
            Effect::Dimmer { up, down } => self.is_known(*up) && self.is_known(*down),
            Effect::OneButtonDimmer(button) => self.is_known(*button),
            Effect::Function { arguments, .. } => {
                arguments.iter().all(|(_, value)| self.is_plain_value(value))
            }
        }
    }

    fn is_plain_event(&self, event: &Event) -> bool {
        match event {
            Event::Becomes(condition) => self.is_plain_condition(condition),
            Event::Every(time) | Event::AtValue(time) => self.is_plain_value(time),
            Event::After(condition, time) | Event::Brief(condition, time) => {
                self.is_plain_condition(condition) && self.is_plain_value(time)
            }
            Event::PowerOn | Event::At(_) | Event::Hourly(_) | Event::Minutely(_) => true,
        }
    }

    fn is_plain_condition(&self, condition: &Condition) -> bool {
        let fact = match condition {
            Condition::Fixed(_) => return true,
            Condition::All(parts) | Condition::Any(parts) => {
                return parts.iter().all(|part| self.is_plain_condition(part));
            }
            Condition::Compare(_, sides) => return sides.iter().all(|side| self.is_plain_value(side)),
            Condition::Is(fact, _) => fact,
        };
        match fact {
            &Fact::On(it) if !self.is_on_or_off(it) => self.is_plain_value(&Value::Register(it)),
            &(Fact::Closed(it) | Fact::High(it) | Fact::On(it) | Fact::Sound(it) | Fact::Press(it, _)) => {
                self.is_known(it)
            }
            Fact::WasClosed(_) => false,
            Fact::Held(inner, time) | Fact::Recently(inner, time) => {
                self.is_plain_condition(inner) && self.is_plain_value(time)
            }
            Fact::Hours(ends) => ends.iter().all(|end| self.is_plain_value(end)),
            Fact::Weekdays(_) | Fact::Months(_) | Fact::Days(_) => true,
        }
    }

    fn is_plain_value(&self, value: &Value) -> bool {
        use Operation::*;
        let are_plain = |sides: &[Value; 2]| sides.iter().all(|side| self.is_plain_value(side));
        match value {
            &Value::Register(it) if self.analysis.remote_at(it).is_some() => true,
            // The bare reading of a sensor is not what its name stands for.
            &Value::Register(it) => {
                self.has_own_name(it) && !matches!(self.wiring(it), Some(Wiring::Analogue { .. }))
            }
            Value::Flag(condition) => self.is_plain_condition(condition),
            Value::Choose(condition, sides) => self.is_plain_condition(condition) && are_plain(sides),
            Value::Compute(Add | Subtract | Multiply | Divide | Min | Max | Average, sides) => {
                are_plain(sides)
            }
            Value::Compute(..) | Value::Written(_) => false,
            Value::Number(_)
            | Value::Quantity(..)
            | Value::Time(_)
            | Value::Sensor(_)
            | Value::Now
            | Value::Sunrise
            | Value::Sunset
            | Value::Nothing => true,
        }
    }
}
