//! A flag that only sets something off, as in `if all_off { hall = off; all_off = off }`.
//!
//! The owner is told what comes of it at the button that raises it, also from another module, and not of the flag.

use scenarist_catalog::Register;

use super::{Writer, deeds::Step};
use crate::{
    Analysis,
    explain::claims::{Condition, Effect, Event, Fact, Rule},
    semantics::scope::Meaning,
};

impl Writer<'_> {
    /// What follows at once when such a flag is raised. `None` for any other register.
    fn steps_of_signal(&self, flag: Register) -> Option<Vec<Step>> {
        let symbol = self.phrases.symbol(flag).filter(|it| matches!(it.meaning, Meaning::Variable(_)));
        let is_doubtful = self.explanation.gaps.iter().any(|gap| gap.may_write(self.phrases.model, flag));
        let (mut steps, mut is_lowered) = (Vec::new(), false);
        for rule in self.explanation.rules.iter().filter(|rule| rule.reads().contains(&flag)) {
            if !is_raised(rule, flag) || rule.delay.is_some() {
                return None;
            } else if rule.target == flag {
                is_lowered = rule.effect == Effect::Switch(false);
            } else {
                steps.push(self.step_of(rule.target, &rule.effect).filter(|_| self.phrases.is_plain(rule))?);
            }
        }
        (symbol.is_some() && is_lowered && !is_doubtful).then_some(steps)
    }

    /// The steps of a rule that acts at an event.
    pub(super) fn steps_of(&self, rule: &Rule) -> Option<Vec<Step>> {
        let mut own = self.step_of(rule.target, &rule.effect)?;
        let Some(remote) = self.phrases.analysis.remote_at(rule.target) else {
            let steps = self.steps_of_signal(rule.target).filter(|_| rule.effect == Effect::Switch(true));
            return Some(steps.unwrap_or(vec![own]));
        };
        let module = &self.phrases.analysis.scope.neighbours.all[remote.module].module;
        let Some(other) = self.modules.iter().find(|other| other.source == module.source) else {
            return Some(vec![own]);
        };
        let (explanation, register) = (other.explain()?, other.scope.find(&remote.name, 0)?.1.register()?);
        let writer = Writer::new(other, &explanation, &[], &[], self.phrases.language);
        own.is_overruled |= writer.is_overruled(register);
        let steps = writer.steps_of_signal(register).filter(|_| rule.effect == Effect::Switch(true));
        let of_module =
            |step: Step| Step { target: Some(rule.target), module: Some(module.name.clone()), ..step };
        Some(steps.map_or(vec![own], |steps| steps.into_iter().map(of_module).collect()))
    }

    /// The flag that sets it off is lowered with it, so it acts for one pass only.
    pub(super) fn lowers_its_flag(&self, rule: &Rule) -> bool {
        let lowers =
            |it: &Rule, flag| it.target == flag && it.effect == Effect::Switch(false) && is_raised(it, flag);
        raising_flag(rule).is_some_and(|flag| self.explanation.rules.iter().any(|it| lowers(it, flag)))
    }

    /// It is set off by a flag that this module or another raises, and so is told there.
    pub(super) fn is_told_elsewhere(&self, rule: &Rule) -> bool {
        let Some(flag) = raising_flag(rule) else { return false };
        let own = self.phrases.analysis;
        let raises = |rule: &Rule, flag| {
            rule.target == flag && rule.event.is_some() && rule.effect == Effect::Switch(true)
        };
        let is_raised_by = |master: &&Analysis| {
            let mut remotes = master.scope.remotes().map(|(_, remote)| remote).filter(|remote| {
                master.scope.neighbours.all[remote.module].module.source == own.source
                    && own.compiled.name_of(flag) == Some(&remote.name)
            });
            remotes.any(|remote| {
                master.explain().is_some_and(|it| it.rules.iter().any(|it| raises(it, remote.answer.word())))
            })
        };
        // Whatever else writes the flag would be told by the flag's name, which would then mean nothing.
        let mut writes =
            self.explanation.rules.iter().filter(|it| it.target == flag && !is_raised(it, flag)).peekable();
        let is_raised_here = writes.peek().is_some();
        self.steps_of_signal(flag).is_some()
            && writes.all(|it| raises(it, flag))
            && (is_raised_here || self.modules.iter().any(is_raised_by))
    }
}

fn is_raised(rule: &Rule, flag: Register) -> bool {
    raising_flag(rule) == Some(flag)
}

/// The flag that is a rule's whole cause, with `if` or with `when`.
fn raising_flag(rule: &Rule) -> Option<Register> {
    match (&rule.event, &rule.condition) {
        (None, Condition::Is(Fact::On(flag), true))
        | (Some(Event::Becomes(Condition::Is(Fact::On(flag), true))), Condition::Fixed(true)) => Some(*flag),
        _ => None,
    }
}
