//! One rule as a sentence.

use scenarist_catalog::{Operation, Register, Role};
use scenarist_text::ids;

use super::{
    claims::{Condition, Effect, Event, Fact, Rule, Value},
    phrases::{Phrases, capitalised},
    registers::{is_same, role},
};
use crate::syntax::{library::library_block, literal::show_time_of_day};

impl Phrases<'_> {
    /// `before` is the rule that was told last of the same register.
    pub fn sentence(&self, rule: &Rule, before: Option<&Rule>) -> String {
        let adds_event = |before: &Rule| {
            rule.event.is_some()
                && !matches!((&before.effect, &rule.effect), (Effect::Switch(a), Effect::Switch(b)) if a != b)
        };
        let place = match before {
            None => "first",
            Some(before) if adds_event(before) && !matches!(rule.effect, Effect::Set(_)) => "also",
            Some(_) => "next",
        };
        let (does, limit) = match self.standing_effect(rule) {
            Some(does) => (does, Some(&rule.condition).filter(|it| **it != Condition::Fixed(true))),
            None => (self.action(rule), None),
        };
        let text = capitalised(&self.say(
            ids::EXPLAIN_SENTENCE,
            &[("place", place), ("subject", &self.subject(rule.target)), ("does", &does)],
        ));
        match limit {
            Some(limit) => format!(
                "{text} {}",
                self.say(ids::EXPLAIN_ONLY_WHILE, &[("condition", &self.condition(limit))])
            ),
            None => text,
        }
    }

    fn does(&self, effect: &str, value: &str) -> String {
        self.say(ids::EXPLAIN_DOES, &[("effect", effect), ("value", value)])
    }

    /// A level that is given 1 is not on in any useful sense.
    fn switches(&self, target: Register, on: bool) -> String {
        match self.analysis.is_switch(target) || (!on && self.is_on_or_off(target)) {
            true => self.does(if on { "on" } else { "off" }, ""),
            false => self.does("set", &self.value_for(&Value::Number(on.into()), target)),
        }
    }

    /// An effect that says by itself when it acts.
    fn standing_effect(&self, rule: &Rule) -> Option<String> {
        let target = rule.target;
        Some(match &rule.effect {
            Effect::Follow(condition) if rule.event.is_none() => {
                let kind = if self.is_on_or_off(target) { "switch" } else { "number" };
                let kind = if self.is_called_relay(target) { "relay" } else { kind };
                let condition = match condition {
                    Condition::Is(Fact::Recently(inner, time), true) if !inner.is_pulse() => self.say(
                        ids::EXPLAIN_RUNS_ON,
                        &[("condition", &self.enclosed(inner)), ("time", &self.value(time))],
                    ),
                    _ => self.condition(condition),
                };
                self.say(ids::EXPLAIN_FOLLOWS, &[("kind", kind), ("condition", &condition)])
            }
            Effect::Threshold { rises, falls, on } => {
                let [first, second] = [*on, !on].map(|on| self.switches(target, on));
                let [rises, falls] = [rises, falls].map(|it| self.condition(it));
                self.say(
                    ids::EXPLAIN_THRESHOLD,
                    &[("first", &first), ("second", &second), ("rises", &rises), ("falls", &falls)],
                )
            }
            Effect::Dimmer { up, down } => {
                let kind = if role(self.model, target) == Some(Role::Level) { "level" } else { "switch" };
                self.say(
                    ids::EXPLAIN_DIMMER,
                    &[("kind", kind), ("up", &self.subject(*up)), ("down", &self.subject(*down))],
                )
            }
            Effect::OneButtonDimmer(button) => {
                self.say(ids::EXPLAIN_ONE_BUTTON, &[("button", &self.subject(*button))])
            }
            Effect::Function { block, hole, arguments } => {
                let [title, role] = ["title", hole].map(|key| self.of_library(block, key));
                match arguments.first().filter(|(first, _)| first != hole) {
                    Some((_, owner)) => self.say(
                        ids::EXPLAIN_FUNCTION_TOO,
                        &[("title", &title), ("role", &role), ("owner", &self.argument(owner))],
                    ),
                    None => self.say(ids::EXPLAIN_FUNCTION, &[("title", &title)]),
                }
            }
            _ => return None,
        })
    }

    fn of_library(&self, block: &str, key: &str) -> String {
        library_block(block).map(|block| block.text(key, self.language)).unwrap_or_default()
    }

    /// A function's arguments are listed once, under its first output.
    pub fn arguments(&self, rule: &Rule) -> Vec<String> {
        let Effect::Function { block, hole, arguments } = &rule.effect else { return Vec::new() };
        let others = arguments
            .split_first()
            .filter(|(first, _)| first.0 == *hole)
            .map_or(&[][..], |(_, others)| others);
        let shown = others.iter().map(|(hole, value)| {
            self.say(
                ids::EXPLAIN_ARGUMENT,
                &[("label", &self.of_library(block, hole)), ("value", &self.argument(value))],
            )
        });
        shown.collect()
    }

    fn at(&self, event: &str, does: &str, what: &str) -> String {
        self.say(ids::EXPLAIN_EVENT, &[("event", event), ("does", does), ("what", what)])
    }

    fn action(&self, rule: &Rule) -> String {
        let (target, is_always) = (rule.target, rule.condition == Condition::Fixed(true));
        let repeats = match &rule.effect {
            Effect::Set(value) => value.reads().iter().any(|&it| is_same(self.model, it, target)),
            effect => *effect == Effect::Toggle,
        };
        let (does, condition) = (self.verb(rule), self.condition(&rule.condition));
        let Some(event) = &rule.event else {
            return match &rule.effect {
                _ if repeats => {
                    self.at(if is_always { "each-pass" } else { "each-pass-if" }, &does, &condition)
                }
                Effect::Switch(on) if is_always && self.is_called_relay(target) => {
                    self.does(if *on { "relay-always-on" } else { "relay-always-off" }, "")
                }
                Effect::Switch(on) if is_always => {
                    self.does(if *on { "always-on" } else { "always-off" }, "")
                }
                Effect::Set(value) if is_always => self.does("equals", &self.value_for(value, target)),
                _ => self.at("whenever", &does, &condition),
            };
        };
        // Two numbers side by side would read as one.
        let is_timed = rule.delay.is_some() || matches!(event, Event::After(..));
        let does = if is_timed && matches!(rule.effect, Effect::Set(_)) { does + "," } else { does };
        let mut text = match &rule.delay {
            Some(delay) => self.delayed(event, &does, delay),
            None => self.event(event, &does),
        };
        if !is_always {
            text = self.at("if", &text, &condition);
        }
        match &rule.effect {
            Effect::Follow(condition) if self.is_on_or_off(target) => {
                self.say(ids::EXPLAIN_CHOOSES, &[("does", &text), ("condition", &self.condition(condition))])
            }
            _ => text,
        }
    }

    fn verb(&self, rule: &Rule) -> String {
        let target = rule.target;
        match &rule.effect {
            Effect::Switch(on) => self.switches(target, *on),
            Effect::Toggle if self.is_on_or_off(target) => self.does("toggle", ""),
            Effect::Alternate if self.analysis.is_switch(target) => self.does("toggle", ""),
            Effect::Follow(_) if self.is_on_or_off(target) => self.does("choose", ""),
            Effect::Follow(condition) => self.does("set", &self.value(&condition.clone().flag())),
            Effect::Pulse(time) => self.does("pulse", &self.value(time)),
            Effect::Set(Value::Compute(operation @ (Operation::Add | Operation::Subtract), sides))
                if sides[0] == Value::Register(target) =>
            {
                self.does(
                    if *operation == Operation::Add { "up" } else { "down" },
                    &self.value_for(&sides[1], target),
                )
            }
            Effect::Set(value) => self.does("set", &self.value_for(value, target)),
            _ => self.does("flip", ""),
        }
    }

    fn timed(&self, event: &str, does: &str, what: &str, time: &Value) -> String {
        self.say(
            ids::EXPLAIN_TIMED_EVENT,
            &[("event", event), ("does", does), ("what", what), ("time", &self.value(time))],
        )
    }

    fn delayed(&self, event: &Event, does: &str, delay: &Value) -> String {
        match event {
            Event::Becomes(condition) => match self.change(condition) {
                Some(change) => self.timed("wait-when", does, &change, delay),
                None => self.timed("wait-as-soon-as", does, &self.condition(condition), delay),
            },
            Event::At(time) => self.timed("wait-at", does, &show_time_of_day(*time), delay),
            _ => self.at("wait", &self.event(event, does.trim_end_matches(',')), &self.value(delay)),
        }
    }

    pub fn event(&self, event: &Event, does: &str) -> String {
        let timed = |event, what: &str, time| self.timed(event, does, what, time);
        match event {
            Event::Becomes(condition) => match self.change(condition) {
                Some(change) => self.at("when", does, &change),
                None => self.at("as-soon-as", does, &self.condition(condition)),
            },
            Event::PowerOn => self.at("power-on", does, ""),
            Event::Every(period) => self.at("every", does, &self.value(period)),
            Event::At(time) => self.at("at", does, &show_time_of_day(*time)),
            Event::AtValue(time) => self.at("at-value", does, &self.value(time)),
            Event::Hourly([minute, second]) => self.at("hourly", does, &format!("{minute:02}:{second:02}")),
            Event::Minutely(second) => self.at("minutely", does, &second.to_string()),
            Event::Brief(condition, time) => timed("brief", &self.enclosed(condition), time),
            Event::After(condition, time) if condition.is_pulse() => {
                timed("last", &self.enclosed(condition), time)
            }
            Event::After(condition, time) => {
                let ended = condition.negated();
                timed("after", &self.change(&ended).unwrap_or_else(|| self.enclosed(&ended)), time)
            }
        }
    }
}
