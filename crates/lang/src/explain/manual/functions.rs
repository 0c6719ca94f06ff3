//! The library's functions: what their buttons do, and the sentences of their cards for the rest.

use scenarist_catalog::{FULL_PERCENT, Register, Unit, Wire};
use scenarist_text::{Message, ids, shown_name};

use super::{Writer, deeds::Step};
use crate::{
    LibraryBlock,
    cards::tidied,
    explain::claims::{Condition, Effect, Fact, Press, Rule, Value},
    syntax::{ast::HoleKind, library::library_block},
};

/// One use of a block.
#[derive(Clone, Copy)]
struct Use<'a> {
    block: &'static LibraryBlock,
    arguments: &'a [(String, Value)],
    line: usize,
}

impl<'a> Use<'a> {
    fn given(self, hole: &str) -> Option<&'a Value> {
        self.arguments.iter().find(|(own, _)| own == hole).map(|(_, value)| value)
    }

    /// The output, the button or the total in a hole.
    fn register(self, hole: &str) -> Option<Register> {
        self.given(hole)?.reads().first().copied()
    }

    fn condition(self, hole: &str) -> Condition {
        self.given(hole).map_or(Condition::Fixed(false), |value| value.clone().truth())
    }
}

impl Writer<'_> {
    /// A use has a rule for each of its outputs, and is told at the first.
    pub(super) fn function(&mut self, rule: &Rule) {
        let Effect::Function { block, hole, arguments } = &rule.effect else { return };
        let Some(block) = library_block(block) else { return };
        let holes = block.definition().map_or(&[][..], |it| &it.holes);
        let function = Use { block, arguments, line: rule.line };
        let first =
            holes.iter().find(|it| it.kind == HoleKind::Output && function.given(&it.name.text).is_some());
        if first.is_some_and(|first| first.name.text != *hole) {
            return;
        }
        match block.name {
            "push_button_light" => {
                self.on_press(
                    function,
                    "button",
                    Press::Short,
                    self.doing(function, &["lamp"], Effect::Toggle),
                );
                let put_out =
                    self.doing(function, &["long_off_1", "long_off_2", "long_off_3"], Effect::Switch(false));
                self.on_press(function, "button", Press::Long, put_out);
                let toggled = self.doing(function, &["double_toggle"], Effect::Toggle);
                self.on_press(function, "button", Press::Double, toggled);
            }
            "one_button_dimmer" => {
                self.on_press(
                    function,
                    "button",
                    Press::Short,
                    self.doing(function, &["lamp"], Effect::Toggle),
                );
                self.on_press(
                    function,
                    "button",
                    Press::Long,
                    self.saying(function, "dim", "lamp", "lowest"),
                );
            }
            "two_button_dimmer" => {
                self.on_press(function, "up_button", Press::Short, self.saying(function, "on", "lamp", ""));
                self.on_press(
                    function,
                    "up_button",
                    Press::Long,
                    self.saying(function, "brighten", "lamp", ""),
                );
                self.on_press(
                    function,
                    "down_button",
                    Press::Short,
                    self.saying(function, "off", "lamp", ""),
                );
                self.on_press(
                    function,
                    "down_button",
                    Press::Long,
                    self.saying(function, "darken", "lamp", "lowest"),
                );
            }
            "staircase_light" => {
                let mut steps = self.saying(function, "pulse", "lamp", "run_time");
                if function.given("warning").is_some() {
                    steps.extend(self.saying(function, "warn", "lamp", "warning"));
                }
                self.on_press(function, "button", Press::Pressed, steps);
            }
            "scene" => self.add_deed(function.condition("trigger"), self.scene(function), function.line),
            "window_blind" | "one_button_blind" => self.blind(function),
            "leak_shutoff" => {
                self.on_press(function, "reset", Press::Pressed, self.saying(function, "reset", "valve", ""));
                self.tell_as_card(function);
            }
            _ => self.tell_as_card(function),
        }
        if let Some(caution) = self.phrases.unanswered(rule) {
            self.tell(
                rule.line,
                vec![rule.target],
                Some(block.text("title", self.phrases.language)),
                caution,
            );
        }
    }

    fn on_press(&mut self, function: Use, button: &str, press: Press, steps: Vec<Step>) {
        if let Some(button) = function.register(button) {
            self.add_deed(Condition::Is(Fact::Press(button, press), true), steps, function.line);
        }
    }

    fn doing(&self, function: Use, outputs: &[&str], effect: Effect) -> Vec<Step> {
        outputs.iter().filter_map(|hole| self.step_of(function.register(hole)?, &effect)).collect()
    }

    /// A step that no rule has, with the value of a hole.
    fn saying(&self, function: Use, does: &'static str, output: &str, hole: &str) -> Vec<Step> {
        let value = function.given(hole).map(|it| self.amount(it)).unwrap_or_default();
        Vec::from_iter(function.register(output).map(|output| self.step(does, output, value)))
    }

    fn scene(&self, function: Use) -> Vec<Step> {
        let step = |number| {
            let lamp = function.register(&format!("lamp_{number}"))?;
            let effect = match function.given(&format!("level_{number}"))? {
                Value::Quantity(0, _) => Effect::Switch(false),
                Value::Quantity(FULL_PERCENT, Unit::Percent) if self.phrases.analysis.is_switch(lamp) => {
                    Effect::Switch(true)
                }
                level => Effect::Set(level.clone()),
            };
            self.step_of(lamp, &effect)
        };
        let mut steps: Vec<_> = (1..=4).filter_map(step).collect();
        // The lamps that come on are then named together.
        let others: Vec<_> = steps.extract_if(.., |step| step.does != "on").collect();
        steps.extend(others);
        steps
    }

    fn blind(&mut self, function: Use) {
        let (house, model) = (self.phrases.analysis.house(), self.phrases.model);
        let up = function.register("up").and_then(|up| Wire::Output.index_of(model, up));
        let name =
            house.blinds.into_iter().find(|blind| Some(blind.drive.up) == up).and_then(|blind| blind.name);
        let name = name.map(|name| self.phrases.say(ids::EXPLAIN_QUOTED, &[("name", &shown_name(&name))]));
        let moving = |writer: &Self, does, output| {
            let named = |step: Step| Step { name: name.clone().unwrap_or_else(|| step.name.clone()), ..step };
            writer.saying(function, does, output, "").into_iter().map(named).collect()
        };
        self.on_press(function, "button", Press::Pressed, moving(self, "next-move", "up"));
        self.on_press(function, "up_button", Press::Pressed, moving(self, "raise-or-stop", "up"));
        self.on_press(function, "down_button", Press::Pressed, moving(self, "lower-or-stop", "down"));
        self.add_deed(function.condition("open"), moving(self, "raise", "up"), function.line);
        self.add_deed(function.condition("close"), moving(self, "lower", "down"), function.line);
    }

    fn tell_as_card(&mut self, function: Use) {
        let (block, language) = (function.block, self.phrases.language);
        let mut sentences = [ids::MANUAL_FUNCTION, ids::MANUAL_FUNCTION_MORE]
            .map(|id| Message::of(id).with("block", block.name));
        let mut about = Vec::new();
        for hole in block.definition().iter().flat_map(|it| &it.holes) {
            let (name, kind) = (hole.name.text.as_str(), hole.kind);
            let words = self.hole_in_words(function, name, kind).unwrap_or_else(|| "none".to_owned());
            sentences = sentences.map(|sentence| sentence.with(name, words.as_str()));
            about
                .extend(function.register(name).filter(|&it| kind == HoleKind::Output && self.is_output(it)));
        }
        if about.is_empty() {
            about = function.arguments.iter().flat_map(|(_, value)| value.reads()).collect();
        }
        let text = tidied(&sentences.map(|sentence| sentence.text(language)).join(" "));
        self.tell(function.line, about, Some(block.text("title", language)), text);
    }

    /// `None` for what a sentence leaves out.
    fn hole_in_words(&self, function: Use, hole: &str, kind: HoleKind) -> Option<String> {
        let value = function.given(hole)?;
        let is_a_name = hole == "pulse" || matches!(kind, HoleKind::Output | HoleKind::Button);
        if is_a_name && let [only] = value.reads()[..] {
            return Some(self.name(only));
        } else if kind != HoleKind::Flag {
            return Some(self.amount(value));
        }
        match (hole, value.clone().truth()) {
            ("allowed", Condition::Fixed(true)) | ("safe_state", Condition::Fixed(false)) => None,
            (_, Condition::Fixed(is_on)) => {
                Some(self.phrases.say(ids::CARD_ALWAYS, &[("state", if is_on { "on" } else { "off" })]))
            }
            // Whether the contact closes or opens for that is the installer's business.
            ("wet" | "motion", Condition::Is(Fact::Closed(sensor), _)) => {
                Some(self.phrases.say(ids::MANUAL_SENSES, &[("what", hole), ("name", &self.name(sensor))]))
            }
            (_, condition) => Some(self.phrases.condition(&condition)),
        }
    }
}
