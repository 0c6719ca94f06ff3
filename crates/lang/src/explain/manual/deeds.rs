//! All that one event does, step by step. A press goes under its button.

use scenarist_catalog::{Comparison, Operation, Register};
use scenarist_text::{ids, shown_name};

use super::{ManualButton, Writer, push_new};
use crate::{
    Analysis,
    explain::{
        claims::{Condition, Effect, Event, Fact, Press, Rule, Value},
        phrases::{capitalised, listed},
        registers::is_same,
    },
};

/// In the order in which a button's table has them.
const PRESSES: [Press; 5] = [Press::Pressed, Press::Short, Press::Long, Press::Double, Press::Released];

pub struct Deed {
    pub event: Event,
    pub condition: Condition,
    pub steps: Vec<Step>,
    /// The time from the event to its last step.
    pub waited: Option<Value>,
    pub line: usize,
    /// What becomes of it while another module is silent.
    pub cautions: Vec<String>,
}

pub struct Step {
    /// It selects the words in `manual-step`.
    pub does: &'static str,
    /// `None` for a wait.
    pub target: Option<Register>,
    pub name: String,
    /// The target's, if that is another.
    pub module: Option<String>,
    pub value: String,
    /// Another rule may undo it at once.
    pub is_overruled: bool,
}

/// A way to press a button.
#[derive(PartialEq)]
enum Gesture {
    Press(Press),
    HeldFor(Value),
}

impl Writer<'_> {
    pub(super) fn step(&self, does: &'static str, target: Register, value: String) -> Step {
        let (name, module) = match self.phrases.analysis.remote_at(target) {
            Some(remote) => (
                self.phrases.say(ids::EXPLAIN_QUOTED, &[("name", &shown_name(&remote.name))]),
                Some(self.phrases.module_of(remote).to_owned()),
            ),
            None => (self.name(target), None),
        };
        Step { does, target: Some(target), name, module, value, is_overruled: false }
    }

    /// For a rule that acts at an event.
    pub(super) fn step_of(&self, target: Register, effect: &Effect) -> Option<Step> {
        let phrases = &self.phrases;
        let (does, value) = match effect {
            Effect::Switch(false) if phrases.is_on_or_off(target) => ("off", String::new()),
            Effect::Switch(true) if phrases.analysis.is_switch(target) => ("on", String::new()),
            Effect::Switch(on) => ("set", phrases.value_for(&Value::Number((*on).into()), target)),
            Effect::Toggle | Effect::Alternate => ("toggle", String::new()),
            Effect::Follow(condition) if phrases.is_on_or_off(target) => {
                ("follow", phrases.condition(condition))
            }
            Effect::Follow(condition) => ("set", phrases.value(&condition.clone().flag())),
            Effect::Pulse(time) => ("pulse", self.amount(time)),
            Effect::Set(Value::Compute(operation @ (Operation::Add | Operation::Subtract), sides))
                if sides[0] == Value::Register(target) =>
            {
                (
                    if *operation == Operation::Add { "more" } else { "less" },
                    self.amount_for(&sides[1], target),
                )
            }
            Effect::Set(value) => ("set", self.amount_for(value, target)),
            _ => return None,
        };
        Some(Step { is_overruled: self.is_overruled(target), ..self.step(does, target, value) })
    }

    pub(super) fn is_overruled(&self, target: Register) -> bool {
        let is_its = |register| is_same(self.phrases.model, register, target);
        let is_kept_by = |master: &&Analysis| {
            let own = master
                .scope
                .neighbours
                .others()
                .find(|(_, it)| it.module.source == self.phrases.analysis.source);
            let mut kept = master.compiled.bus.iter().flat_map(|bus| &bus.kept);
            own.is_some_and(|(_, own)| {
                kept.any(|(module, register)| *module == own.module.name && is_its(*register))
            })
        };
        self.phrases.analysis.held_registers().into_iter().any(is_its)
            || self.modules.iter().any(is_kept_by)
            || self
                .explanation
                .rules
                .iter()
                .any(|rule| rule.is_continuous() && is_its(rule.target) && !self.lowers_its_flag(rule))
    }

    /// False for a rule that has no event.
    pub(super) fn add_to_deeds(&mut self, rule: &Rule) -> bool {
        let Some((event, steps)) = rule.event.as_ref().zip(self.steps_of(rule)) else {
            return false;
        };
        let last =
            self.deeds.last().filter(|last| (&last.event, &last.condition) == (event, &rule.condition));
        let pause = last.and_then(|last| pause_between(last.waited.as_ref(), rule.delay.as_ref()));
        if pause.is_none() {
            self.begin(event.clone(), rule.condition.clone(), rule.line);
        }
        let wait = pause.unwrap_or_else(|| rule.delay.clone()).map(|time| Step {
            does: "wait",
            target: None,
            name: String::new(),
            module: None,
            value: self.amount(&time),
            is_overruled: false,
        });
        if let Some(deed) = self.deeds.last_mut() {
            deed.steps.extend(wait.into_iter().chain(steps));
            self.phrases.unanswered(rule).into_iter().for_each(|it| push_new(&mut deed.cautions, it));
            deed.waited.clone_from(&rule.delay);
        }
        true
    }

    fn begin(&mut self, event: Event, condition: Condition, line: usize) {
        self.deeds.push(Deed {
            event,
            condition,
            steps: Vec::new(),
            waited: None,
            line,
            cautions: Vec::new(),
        });
    }

    /// What a function does as a condition comes true.
    pub(super) fn add_deed(&mut self, when: Condition, steps: Vec<Step>, line: usize) {
        if !steps.is_empty() && when != Condition::Fixed(false) {
            let (event, condition) = (Event::Becomes(when), Condition::Fixed(true));
            self.deeds.push(Deed { event, condition, steps, waited: None, line, cautions: Vec::new() });
        }
    }

    /// Gives the buttons, and adds the other deeds to what happens by itself.
    pub(super) fn tell_deeds(&mut self) -> Vec<ManualButton> {
        let mut pressed: Vec<(Register, Gesture, String)> = Vec::new();
        for deed in std::mem::take(&mut self.deeds) {
            let Some((gestures, condition)) = self.gestures(&deed) else {
                let about = deed.steps.iter().filter_map(|step| step.target).collect();
                self.tell(
                    deed.line,
                    about,
                    None,
                    self.deed_sentence(&deed, Some(&deed.event), &deed.condition),
                );
                continue;
            };
            let text = self.deed_sentence(&deed, None, &condition);
            for (button, gesture) in gestures {
                match pressed.iter_mut().find(|(known, own, _)| (*known, own) == (button, &gesture)) {
                    Some((.., earlier)) => *earlier = format!("{earlier} {text}"),
                    None => pressed.push((button, gesture, text.clone())),
                }
            }
        }
        let mut buttons = Vec::new();
        for (_, terminal) in self.phrases.analysis.scope.terminals() {
            let (input, mut presses) = (terminal.register, Vec::new());
            let own = || pressed.iter().filter(|(button, ..)| *button == input);
            for press in PRESSES {
                let title = self.phrases.say(ids::MANUAL_PRESS, &[("press", press.into())]);
                let found = own().find(|(_, gesture, _)| *gesture == Gesture::Press(press));
                presses.extend(found.map(|(.., text)| [title, text.clone()]));
            }
            for (_, gesture, text) in own() {
                if let Gesture::HeldFor(time) = gesture {
                    let title = self.phrases.say(ids::MANUAL_HELD_FOR, &[("time", &self.amount(time))]);
                    presses.push([title, text.clone()]);
                }
            }
            if !presses.is_empty() {
                buttons.push(ManualButton {
                    input,
                    name: self.phrases.name(input).unwrap_or_default(),
                    presses,
                });
            }
        }
        buttons
    }

    /// The presses of declared buttons that start a deed, and what has to hold as well.
    fn gestures(&self, deed: &Deed) -> Option<(Vec<(Register, Gesture)>, Condition)> {
        let Event::Becomes(when) = &deed.event else { return None };
        let mut parts = when.parts();
        // `when button and dark` also acts if it gets dark while the button is down.
        let place = if parts.len() == 1 { 0 } else { parts.iter().position(Condition::is_pulse)? };
        let gestures = match parts.remove(place) {
            Condition::Any(presses) if presses.iter().all(Condition::is_pulse) => presses,
            one => vec![one],
        };
        let gestures: Option<Vec<_>> = gestures.iter().map(|it| self.gesture(it)).collect();
        parts.push(deed.condition.clone());
        Some((gestures?, Condition::all(parts)))
    }

    fn gesture(&self, condition: &Condition) -> Option<(Register, Gesture)> {
        let (button, gesture) = match condition {
            &Condition::Is(Fact::Press(button, press), true) => (button, Gesture::Press(press)),
            &Condition::Is(Fact::Closed(button), true) => (button, Gesture::Press(Press::Pressed)),
            Condition::Is(Fact::Held(inner, time), true) => match **inner {
                Condition::Is(Fact::Closed(button), true) => (button, Gesture::HeldFor(Value::clone(time))),
                _ => return None,
            },
            _ => return None,
        };
        (self.phrases.is_button(button) && self.phrases.analysis.remote_at(button).is_none())
            .then_some((button, gesture))
    }

    /// The event is left out under a button.
    fn deed_sentence(&self, deed: &Deed, event: Option<&Event>, condition: &Condition) -> String {
        let phrases = &self.phrases;
        let condition = match condition {
            Condition::Fixed(true) => "none".to_owned(),
            _ => phrases.condition(condition),
        };
        let steps = self.steps(&deed.steps);
        let text = match event {
            Some(event) => phrases.say(
                ids::MANUAL_DEED,
                &[("when", &self.moment(event)), ("condition", &condition), ("steps", &steps)],
            ),
            None => phrases.say(ids::MANUAL_PRESS_DOES, &[("condition", &condition), ("steps", &steps)]),
        };
        let mut sentences = vec![capitalised(&text)];
        let mut overruled = Vec::new();
        for step in deed.steps.iter().filter(|step| step.is_overruled) {
            push_new(&mut overruled, self.names_in(std::slice::from_ref(step)));
        }
        if !overruled.is_empty() {
            sentences.push(
                phrases.say(ids::MANUAL_OVERRULED, &[("names", &listed(&overruled, phrases.language))]),
            );
        }
        [&sentences[..], &deed.cautions].concat().join(" ")
    }

    /// The steps are of one module.
    fn names_in(&self, steps: &[Step]) -> String {
        let mut names = Vec::new();
        steps.iter().for_each(|step| push_new(&mut names, step.name.clone()));
        let names = listed(&names, self.phrases.language);
        match &steps[0].module {
            Some(module) => self.phrases.in_module(&names, module),
            None => names,
        }
    }

    /// Such as "at 05:00".
    fn moment(&self, event: &Event) -> String {
        let text = match event {
            Event::Becomes(Condition::Compare(Comparison::GreaterOrEqual, sides))
                if sides[0] == Value::Now =>
            {
                self.phrases.event(&Event::AtValue(sides[1].clone()), "")
            }
            _ => self.phrases.event(event, ""),
        };
        text.trim_start_matches([',', ' ']).to_owned()
    }

    fn steps(&self, steps: &[Step]) -> String {
        let are_alike = |a: &Step, b: &Step| a.target.is_some() && (a.does, &a.value) == (b.does, &b.value);
        let mut texts = Vec::new();
        for run in steps.chunk_by(are_alike) {
            let of_modules: Vec<_> =
                run.chunk_by(|a, b| a.module == b.module).map(|it| self.names_in(it)).collect();
            let names = of_modules.join(", ");
            let is_single = run.iter().all(|it| (&it.name, &it.module) == (&run[0].name, &run[0].module));
            let number = if is_single { "single" } else { "several" };
            texts.push(self.phrases.say(
                ids::MANUAL_STEP,
                &[("does", run[0].does), ("names", &names), ("number", number), ("value", &run[0].value)],
            ));
        }
        texts.join("; ")
    }
}

/// The wait from one step to the next, given the time from their event to each. `None` if the second does not follow
/// on from the first.
fn pause_between(first: Option<&Value>, second: Option<&Value>) -> Option<Option<Value>> {
    match (first, second) {
        _ if first == second => Some(None),
        (None, second) => Some(second.cloned()),
        (Some(&Value::Time(first)), Some(&Value::Time(second))) if first < second => {
            Some(Some(Value::Time(second - first)))
        }
        (Some(first), Some(Value::Compute(Operation::Add, sides))) if sides[0] == *first => {
            Some(Some(sides[1].clone()))
        }
        _ => None,
    }
}
