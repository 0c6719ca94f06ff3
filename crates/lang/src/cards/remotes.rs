//! The terminals of other modules, in a rule.

use scenarist_catalog::Role;
use scenarist_text::shown_name;

use super::{FieldChoice, clause::fits_remote, read::Text, sentence::Wording, value::Kind};
use crate::{Analysis, analyse_draft};

impl Analysis {
    /// The others that it could be the master of, each by its place among the neighbours and compiled by itself.
    fn reachable_modules(&self) -> Vec<(usize, Self)> {
        let can_be_master = self.model.registers.first(Role::BusMaster).is_some();
        let mut reachable = Vec::new();
        for (index, other) in self.scope.neighbours.others() {
            if can_be_master && other.module.port.is_some() && !self.scope.is_declared(&other.word) {
                reachable.push((index, analyse_draft(&other.module.source)));
            }
        }
        reachable.retain(|(_, theirs)| theirs.compiled.program.is_some());
        reachable
    }
}

impl Wording<'_> {
    pub fn remote_choices(self, text: &Text, kind: Kind) -> Vec<FieldChoice> {
        let mut choices = Vec::new();
        if !matches!(kind, Kind::Output | Kind::Channel | Kind::Contact | Kind::Sensor(_)) {
            return choices;
        }
        for (index, theirs) in text.reachable.get_or_init(|| text.analysis.reachable_modules()) {
            let neighbour = &text.analysis.scope.neighbours.all[*index];
            for (name, _) in
                theirs.compiled.names.iter().filter(|(name, _)| fits_remote(&theirs.scope, name, kind))
            {
                let label = self.in_module(shown_name(name), neighbour);
                choices.push(FieldChoice::new(format!("{}.{name}", neighbour.word), label));
            }
        }
        choices
    }
}
