//! Which outputs and parameters the program keeps to itself.

use scenarist_catalog::{Model, Register};

use super::{
    claims::{Condition, Effect, Explanation, Rule},
    registers::affects,
};
use crate::{Analysis, semantics::blocks, syntax::ast::Item};

/// These blocks write an output only at certain moments. A block that is not listed counts as holding its outputs.
const LETTING_GO: [&str; 9] = [
    "bathroom_fan",
    "dusk_light",
    "motion_light",
    "one_button_dimmer",
    "push_button_light",
    "scene",
    "staircase_light",
    "two_button_dimmer",
    "wall_switches",
];

impl Rule {
    /// It may undo at once what something else has written to its target.
    pub(super) fn may_overrule(&self) -> bool {
        match self.effect {
            Effect::Function { block, .. } => !LETTING_GO.contains(&block),
            Effect::Threshold { .. } => true,
            _ => self.is_continuous(),
        }
    }
}

impl Explanation {
    fn rules_for(&self, model: &Model, register: Register) -> Vec<&Rule> {
        self.rules.iter().filter(|rule| affects(model, rule.target, register)).collect()
    }

    fn holds_output(&self, model: &Model, output: Register) -> bool {
        let rules = self.rules_for(model, output);
        let standing: Vec<_> = rules.iter().filter(|rule| rule.may_overrule()).collect();
        // Such as `if leak { valve = off }`, which leaves the output alone at other times.
        let is_only_a_guard = standing.iter().all(|rule| {
            matches!(rule.effect, Effect::Switch(_))
                && rule.effect == standing[0].effect
                && rule.condition != Condition::Fixed(true)
        });
        // A pulse is how the firmware runs a blind, whose two relays must never be on together.
        !is_only_a_guard
            || rules.iter().any(|rule| matches!(rule.effect, Effect::Pulse(_)))
            || self.gaps.iter().any(|gap| gap.may_write(model, output))
    }
}

impl Analysis {
    /// The declared outputs and parameters that should get no switch or slider: a write to them may not last, or
    /// could break a `never` line. An output counts in if the program's doings cannot be followed.
    pub fn held_registers(&self) -> Vec<Register> {
        let (Some(explanation), model) = (self.explain(), self.compiled.model) else { return Vec::new() };
        let guarded = self.registers_in_never_lines();
        let mut held = Vec::new();
        for (_, output) in self.scope.terminals().filter(|(_, terminal)| terminal.is_output()) {
            if guarded.contains(&output.register) || explanation.holds_output(model, output.register) {
                held.push(output.register);
            }
        }
        for parameter in &self.compiled.parameters {
            let is_rewritten = |rule: &&Rule| {
                rule.is_continuous()
                    && rule.condition == Condition::Fixed(true)
                    && !rule.reads().contains(&rule.target)
            };
            if explanation.rules_for(model, parameter.register).iter().any(is_rewritten) {
                held.push(parameter.register);
            }
        }
        held
    }

    fn registers_in_never_lines(&self) -> Vec<Register> {
        let mut registers = Vec::new();
        let items = blocks::expand(&self.items, &mut Vec::new());
        let mut unread: Vec<_> = items
            .iter()
            .filter_map(|item| if let Item::Never(never) = item { Some(never) } else { None })
            .collect();
        let mut followed = Vec::new();
        while let Some(expr) = unread.pop() {
            expr.visit(&mut |part| match (self.scope.named(part), self.scope.formula_of(part)) {
                (Some((symbol, _)), Some(formula)) if !followed.contains(&symbol) => {
                    followed.push(symbol);
                    unread.push(formula);
                }
                _ => registers.extend(self.scope.register(part).ok()),
            });
        }
        registers
    }
}
