//! Registers, values and conditions in the words of a language.

use scenarist_catalog::{
    Comparison, Model, Operation, Register, Role, Space, TimeUnit, Unit, show_duration, split_amount,
};
use scenarist_text::{Language, Message, MessageId, ids, shown_name};

use super::{
    claims::{Condition, Fact, Press, Value},
    registers::{input_of, is_same, output_of, role},
};
use crate::{
    Analysis,
    semantics::{
        scope::{Meaning, Symbol, Term},
        terminal::Wiring,
    },
    syntax::ast::{ExprKind, plain},
};

#[derive(Clone, Copy)]
pub struct Phrases<'a> {
    pub analysis: &'a Analysis,
    pub model: &'static Model,
    pub language: Language,
    /// What to call the terminals that the program has no name for.
    pub labels: &'a [(Register, String)],
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// "a, b and c"
pub fn listed(items: &[String], language: Language) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] => {
            let pair = Message::of(ids::CARD_JOINED).with("how", "and").with("first", first.join(", "));
            pair.with("next", last.as_str()).text(language)
        }
    }
}

impl<'a> Phrases<'a> {
    pub fn say(&self, id: MessageId, arguments: &[(&str, &str)]) -> String {
        arguments
            .iter()
            .fold(Message::of(id), |message, &(name, text)| message.with(name, text))
            .text(self.language)
    }

    fn join(&self, join: &str, a: &str, b: &str) -> String {
        self.say(ids::EXPLAIN_JOIN, &[("join", join), ("a", a), ("b", b)])
    }

    fn phrase(&self, phrase: &str, a: &str) -> String {
        self.say(ids::EXPLAIN_PHRASE, &[("phrase", phrase), ("a", a)])
    }

    /// An output goes by the name of its coil or of its level.
    pub fn symbol(&self, register: Register) -> Option<&'a Symbol> {
        let original = |register| self.model.registers.original(register);
        let symbols = self.analysis.scope.symbols();
        let is_its = |symbol: &&Symbol| {
            let own =
                symbol.terminal().map(|terminal| terminal.register).into_iter().chain(symbol.register());
            !symbol.is_counter() && own.map(original).any(|own| is_same(self.model, own, register))
        };
        self.analysis.symbol_of(register).or(symbols.iter().find(is_its))
    }

    /// `let motion = DI1 == 0` names a contact too, if it holds while that is closed.
    fn name_of_closed(&self, register: Register) -> Option<&'a Symbol> {
        let scope = &self.analysis.scope;
        let closed = i64::from(!self.model.behaviour.pressed_reads_zero);
        scope.symbols().iter().filter(|symbol| !symbol.is_of_use()).find(|symbol| {
            let Meaning::Formula { expr, .. } = &symbol.meaning else { return false };
            matches!(&expr.kind, ExprKind::Binary("==", left, right)
                if scope.term(left) == Ok(Term::Register(register)) && scope.term(right) == Ok(Term::Number(closed)))
        })
    }

    pub fn name(&self, register: Register) -> Option<String> {
        if let Some(remote) = self.analysis.remote_at(register) {
            return Some(self.in_module(&shown_name(&remote.name), self.module_of(remote)));
        }
        let is_contact = role(self.model, register) == Some(Role::Contact);
        let Some(symbol) = self.symbol(register).or(self.name_of_closed(register).filter(|_| is_contact))
        else {
            return self.label(register);
        };
        let name = shown_name(plain(&symbol.name.text));
        // Each use of a block has a variable of that name.
        Some(if symbol.is_of_use() { format!("{name} ({register})") } else { name })
    }

    fn label(&self, register: Register) -> Option<String> {
        let terminal = |register| (output_of(self.model, register), input_of(self.model, register));
        let own = Some(terminal(register)).filter(|own| *own != (None, None))?;
        self.labels.iter().find(|(other, _)| terminal(*other) == own).map(|(_, label)| label.clone())
    }

    pub fn quoted(&self, register: Register) -> Option<String> {
        match self.analysis.remote_at(register) {
            Some(remote) => Some(self.quoted_remote(remote)),
            None => Some(self.say(ids::EXPLAIN_QUOTED, &[("name", &self.name(register)?)])),
        }
    }

    /// Such as "relay 3". `None` for a register that is neither a terminal nor a flag.
    pub fn terminal(&self, register: Register) -> Option<String> {
        let kind = match role(self.model, register)? {
            Role::Relay => "relay",
            Role::Channel | Role::Level => "channel",
            Role::Contact | Role::InputState | Role::Adc | Role::Scaled => "input",
            _ if register.space == Space::Coil => "flag",
            _ => return None,
        };
        let number = output_of(self.model, register).or(input_of(self.model, register)).unwrap_or(0) + 1;
        Some(self.say(
            ids::EXPLAIN_TERMINAL,
            &[("kind", kind), ("n", &number.to_string()), ("register", &register.to_string())],
        ))
    }

    /// A register's number, and what the catalog calls it if that says more.
    pub fn described(&self, register: Register) -> String {
        let is_plain = register.space == Space::Timer || self.analysis.is_plain_variable(register);
        match self.model.registers.info(register).filter(|_| !is_plain) {
            Some(info) => {
                let input = self.terminal(register).filter(|_| input_of(self.model, register).is_some());
                let about = input.unwrap_or_else(|| info.name(register).text(self.language));
                self.say(ids::EXPLAIN_DESCRIBED, &[("register", &register.to_string()), ("about", &about)])
            }
            None => register.to_string(),
        }
    }

    pub fn wiring(&self, register: Register) -> Option<&'a Wiring> {
        match self.analysis.remote_at(register) {
            Some(remote) => self.analysis.scope.wiring_of(remote),
            None => Some(&self.symbol(register)?.terminal()?.wiring),
        }
    }

    pub fn is_button(&self, register: Register) -> bool {
        matches!(self.wiring(register), Some(Wiring::Button(_)))
    }

    /// A register as the subject of a clause. Russian needs a noun before a name, whose gender is not known.
    pub fn subject(&self, register: Register) -> String {
        let quoted = self.quoted(register);
        if let Some(terminal) = self.terminal(register).filter(|_| quoted.is_none()) {
            return terminal;
        }
        let kind = match self.wiring(register) {
            Some(Wiring::Button(_)) => "button",
            Some(Wiring::Analogue { .. }) => "sensor",
            Some(Wiring::Pulses { .. }) => "meter",
            Some(Wiring::Relay | Wiring::Channel) => "output",
            Some(Wiring::Contact) => "input",
            _ if output_of(self.model, register).is_some() => "output",
            _ if input_of(self.model, register).is_some() => "input",
            _ if self.analysis.is_switch(register) => "flag",
            _ if register.space == Space::Timer => "timer",
            _ if self.analysis.compiled.parameter_at(register).is_some() => "parameter",
            _ if quoted.is_some() => "variable",
            _ => "other",
        };
        self.say(
            ids::EXPLAIN_NAMED,
            &[("kind", kind), ("name", &quoted.unwrap_or_else(|| self.described(register)))],
        )
    }

    /// A register among numbers. The bare reading of a declared sensor is not what its name stands for.
    fn operand(&self, register: Register) -> String {
        let is_reading = matches!(self.wiring(register), Some(Wiring::Analogue { .. }));
        self.quoted(register).filter(|_| !is_reading).unwrap_or_else(|| self.described(register))
    }

    fn time(&self, milliseconds: u64) -> String {
        let literal = show_duration(milliseconds);
        let (number, unit) = split_amount(&literal);
        self.say(ids::VALUE_TIME, &[("number", number), ("unit", unit)])
    }

    /// A bare number is shown in the unit of the register that it goes with.
    pub fn value_for(&self, value: &Value, register: Register) -> String {
        match *value {
            Value::Number(ticks @ 0..) if register.space == Space::Timer => {
                self.time(ticks as u64 * TimeUnit::Tick.milliseconds())
            }
            Value::Number(level @ 0..=1023) if self.analysis.is_level(register) => {
                Unit::Percent.show(level, self.language)
            }
            _ => self.value(value),
        }
    }

    pub fn value(&self, value: &Value) -> String {
        match value {
            Value::Number(number) => number.to_string(),
            Value::Quantity(word, unit) => unit.show(*word, self.language),
            Value::Time(milliseconds) => self.time(*milliseconds),
            Value::Register(register) => self.operand(*register),
            Value::Sensor(register) => self.quoted(*register).unwrap_or_default(),
            Value::Now => self.phrase("now", ""),
            Value::Sunrise => self.phrase("sunrise", ""),
            Value::Sunset => self.phrase("sunset", ""),
            Value::Compute(operation, sides) => self.computation(*operation, sides),
            Value::Written(text) => text.clone(),
            Value::Nothing => self.phrase("no", ""),
            Value::Flag(_) | Value::Choose(..) => match (value.constant(), value.cases()) {
                (None, Some((condition, [a, b]))) => {
                    let (a, b, condition) = (self.value(&a), self.value(&b), self.condition(&condition));
                    format!(
                        "({})",
                        self.say(ids::EXPLAIN_CHOICE, &[("a", &a), ("b", &b), ("condition", &condition)])
                    )
                }
                (number, _) => number.unwrap_or_default().to_string(),
            },
        }
    }

    /// What a function is given. A lone terminal is told by its name.
    pub fn argument(&self, value: &Value) -> String {
        match value {
            Value::Register(register) => {
                self.quoted(*register).or(self.terminal(*register)).unwrap_or_else(|| self.value(value))
            }
            Value::Flag(condition) => match **condition {
                Condition::Is(Fact::Closed(it) | Fact::On(it), true) => self.argument(&Value::Register(it)),
                _ => self.condition(condition),
            },
            _ => self.value(value),
        }
    }

    fn computation(&self, operation: Operation, sides: &[Value; 2]) -> String {
        if let (Operation::Max, [Value::Compute(Operation::Min, inner), low]) = (operation, sides) {
            let [a, high, low] = [&inner[0], &inner[1], low].map(|it| self.value(it));
            return format!(
                "({})",
                self.say(ids::EXPLAIN_LIMITED, &[("a", &a), ("low", &low), ("high", &high)])
            );
        }
        let [a, b] = sides.each_ref().map(|side| match side {
            Value::Compute(..) => format!("({})", self.value(side)),
            _ => self.value(side),
        });
        let sign = match operation {
            Operation::Min => return self.join("min", &a, &b),
            Operation::Max => return self.join("max", &a, &b),
            Operation::Average => return self.join("average", &a, &b),
            Operation::Abs => return format!("|{a}|"),
            Operation::Not => return format!("~{a}"),
            Operation::Add => "+",
            Operation::Subtract => "−",
            Operation::Multiply => "×",
            Operation::Divide => "/",
            Operation::Remainder => "mod",
            Operation::And => "&",
            Operation::Or => "|",
            Operation::Xor => "^",
            Operation::ShiftLeft => "<<",
            _ => ">>",
        };
        format!("{a} {sign} {b}")
    }

    pub fn condition(&self, condition: &Condition) -> String {
        let joined = |join, parts: Vec<String>| {
            parts.into_iter().reduce(|a, b| self.join(join, &a, &b)).unwrap_or_default()
        };
        match condition {
            Condition::Fixed(holds) => self.phrase(if *holds { "yes" } else { "no" }, ""),
            Condition::All(parts) => joined("and", parts.iter().map(|part| self.enclosed(part)).collect()),
            Condition::Any(parts) => {
                let has_groups = parts.iter().any(|part| matches!(part, Condition::All(_)));
                joined(
                    if has_groups { "or-else" } else { "or" },
                    parts.iter().map(|part| self.condition(part)).collect(),
                )
            }
            Condition::Compare(comparison, sides) => self.comparison(*comparison, &sides[0], &sides[1]),
            Condition::Is(fact, is_so) => self.fact(fact, *is_so),
        }
    }

    /// In brackets if it has parts.
    pub fn enclosed(&self, condition: &Condition) -> String {
        let text = self.condition(condition);
        if matches!(condition, Condition::All(_) | Condition::Any(_)) { format!("({text})") } else { text }
    }

    fn comparison(&self, comparison: Comparison, a: &Value, b: &Value) -> String {
        let id = if *a == Value::Now { ids::EXPLAIN_COMPARE_NOW } else { ids::EXPLAIN_COMPARE };
        let b = if let Value::Register(register) = a { self.value_for(b, *register) } else { self.value(b) };
        Message::of(id)
            .with("comparison", comparison.code())
            .with("a", self.value(a))
            .with("b", b)
            .text(self.language)
    }

    fn fact(&self, fact: &Fact, is_so: bool) -> String {
        let state = |register, [so, not]: [&str; 2]| {
            self.say(
                ids::EXPLAIN_STATE,
                &[("state", if is_so { so } else { not }), ("name", &self.subject(register))],
            )
        };
        let plain = match fact {
            &Fact::Closed(it) => {
                return state(it, if self.is_button(it) { ["down", "up"] } else { ["closed", "open"] });
            }
            &Fact::WasClosed(it) => return state(it, ["was-closed", "was-open"]),
            &Fact::High(it) => return state(it, ["high", "low"]),
            &Fact::Sound(it) => {
                return match self.analysis.remote_at(it) {
                    Some(remote) => self.answers(remote, is_so),
                    None => state(it, ["sound", "broken"]),
                };
            }
            &Fact::On(it) if self.is_called_relay(it) => {
                return state(it, ["relay-on", "relay-off"]);
            }
            &Fact::On(it) if self.is_on_or_off(it) => return state(it, ["on", "off"]),
            &Fact::On(it) => {
                let comparison = if is_so { Comparison::NotEqual } else { Comparison::Equal };
                return self.comparison(comparison, &Value::Register(it), &Value::Number(0));
            }
            Fact::Recently(inner, time) if !is_so => {
                return self.join("not-recently", &self.enclosed(&inner.negated()), &self.value(time));
            }
            Fact::Hours(ends) => {
                return self.join(
                    if is_so { "hours" } else { "not-hours" },
                    &self.value(&ends[0]),
                    &self.value(&ends[1]),
                );
            }
            &Fact::Weekdays(mask) => {
                return self.phrase("weekdays", &self.weekdays(if is_so { mask } else { !mask }));
            }
            &Fact::Press(it, press @ (Press::Pressed | Press::Released)) if !self.is_button(it) => {
                self.change(&Condition::Is(Fact::Closed(it), press == Press::Pressed)).unwrap_or_default()
            }
            &Fact::Press(it, press) => {
                self.say(ids::EXPLAIN_CHANGE, &[("change", press.into()), ("name", &self.subject(it))])
            }
            Fact::Held(inner, time) => self.join("held", &self.enclosed(inner), &self.value(time)),
            Fact::Recently(inner, time) => self.join("recently", &self.enclosed(inner), &self.value(time)),
            &Fact::Months(ends) => {
                self.phrase("months", &range(ends.map(|it| self.numbered(ids::EXPLAIN_MONTH, it))))
            }
            Fact::Days(ends) => self.phrase("days", &range(ends.map(|day| day.to_string()))),
        };
        if is_so { plain } else { self.phrase("not", &format!("({plain})")) }
    }

    /// In Russian, that word has another gender than those for the other outputs.
    pub fn is_called_relay(&self, register: Register) -> bool {
        role(self.model, register) == Some(Role::Relay) && self.name(register).is_none()
    }

    pub fn is_on_or_off(&self, register: Register) -> bool {
        self.analysis.is_switch(register) || self.analysis.is_level(register)
    }

    fn numbered(&self, id: MessageId, number: i16) -> String {
        Message::of(id).with("n", number).text(self.language)
    }

    fn weekdays(&self, mask: i16) -> String {
        let days: Vec<i16> = (1..=7).filter(|day| mask >> (day - 1) & 1 == 1).collect();
        let runs = days.chunk_by(|a, b| a + 1 == *b).map(|run| {
            range([run[0], run[run.len() - 1]].map(|day| self.numbered(ids::EXPLAIN_WEEKDAY, day)))
        });
        runs.collect::<Vec<_>>().join(", ")
    }

    /// A simple condition coming true, such as "input 2 closes".
    pub fn change(&self, condition: &Condition) -> Option<String> {
        let Condition::Is(fact, is_so) = condition else {
            return condition.is_pulse().then(|| self.condition(condition));
        };
        let (register, [so, not]) = match *fact {
            Fact::Closed(it) if self.is_button(it) => (it, ["pressed", "released"]),
            Fact::Closed(it) => (it, ["closes", "opens"]),
            Fact::High(it) => (it, ["rises", "falls"]),
            Fact::On(it) if self.is_on_or_off(it) => (it, ["on", "off"]),
            Fact::Press(..) if *is_so => return Some(self.condition(condition)),
            _ => return None,
        };
        Some(self.say(
            ids::EXPLAIN_CHANGE,
            &[("change", if *is_so { so } else { not }), ("name", &self.subject(register))],
        ))
    }
}

pub fn range([first, last]: [String; 2]) -> String {
    if first == last { first } else { format!("{first}–{last}") }
}
