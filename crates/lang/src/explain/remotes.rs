//! The values of other modules. In a claim, each goes by the variable that its answer comes to.

use scenarist_catalog::Register;
use scenarist_text::{ids, shown_name};

use super::{
    claims::{Effect, Rule},
    phrases::{Phrases, listed},
};
use crate::semantics::remote::{Remote, Shape};

impl Phrases<'_> {
    pub fn module_of(&self, remote: &Remote) -> &str {
        &self.analysis.scope.neighbours.all[remote.module].module.name
    }

    /// Such as `“hall” in Lights`.
    pub fn in_module(&self, names: &str, module: &str) -> String {
        self.say(ids::EXPLAIN_IN_MODULE, &[("names", names), ("module", module)])
    }

    pub fn quoted_remote(&self, remote: &Remote) -> String {
        self.in_module(
            &self.say(ids::EXPLAIN_QUOTED, &[("name", &shown_name(&remote.name))]),
            self.module_of(remote),
        )
    }

    /// Its `.ok`, or the opposite.
    pub fn answers(&self, remote: &Remote, is_so: bool) -> String {
        let state = match (&remote.shape, is_so) {
            (Shape::Presence, true) => "answers",
            (Shape::Presence, false) => "silent",
            (_, true) => "known",
            (_, false) => "unknown",
        };
        let (name, module) = (self.quoted_remote(remote), self.module_of(remote));
        self.say(ids::EXPLAIN_ANSWERS, &[("state", state), ("name", &name), ("module", module)])
    }

    /// What becomes of a rule while a value that it does not check cannot be read.
    pub fn unanswered(&self, rule: &Rule) -> Option<String> {
        let (mut reads, mut names) = (rule.reads(), Vec::new());
        reads.extend((rule.effect == Effect::Toggle).then_some(rule.target));
        for (_, remote) in self.analysis.scope.remotes() {
            if reads.contains(&remote.answer.word()) && !reads.contains(&remote.answer.ok()) {
                names.push(self.quoted_remote(remote));
            }
        }
        let kind = if matches!(rule.effect, Effect::Function { .. }) { "function" } else { "rule" };
        let listed = listed(&names, self.language);
        (!names.is_empty()).then(|| self.say(ids::EXPLAIN_UNANSWERED, &[("kind", kind), ("names", &listed)]))
    }

    /// How a value gets to its module.
    pub fn sent(&self, target: Register) -> Option<String> {
        let remote = self.analysis.remote_at(target)?;
        Some(self.say(ids::EXPLAIN_SENT, &[("module", self.module_of(remote))]))
    }

    /// The `clocks` line.
    pub fn clocks(&self) -> Option<String> {
        let (modules, neighbours) = (self.analysis.clocks_kept(), &self.analysis.scope.neighbours);
        let master = &neighbours.all.get(neighbours.own).filter(|_| !modules.is_empty())?.module.name;
        Some(
            self.say(
                ids::EXPLAIN_CLOCKS,
                &[("master", master), ("modules", &listed(&modules, self.language))],
            ),
        )
    }
}
