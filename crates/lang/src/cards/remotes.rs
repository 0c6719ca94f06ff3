//! The terminals of other modules, in a rule.

use scenarist_catalog::Role;
use scenarist_text::shown_name;

use super::{FieldChoice, clause::fits_remote, read::Text, sentence::Wording, value::Kind};
use crate::{Analysis, analyse_draft, semantics::scope::Neighbour};

impl Analysis {
    /// The others that it could be the master of, each compiled by itself.
    pub(super) fn reachable_modules(&self) -> Vec<(&Neighbour, Self)> {
        let can_be_master = self.model.registers.first(Role::BusMaster).is_some();
        let others = self.scope.neighbours.others().map(|(_, it)| it).filter(|_| can_be_master);
        let others = others.filter(|it| it.module.port.is_some() && !self.scope.is_declared(&it.word));
        others
            .map(|it| (it, analyse_draft(&it.module.source)))
            .filter(|(_, it)| it.compiled.program.is_some())
            .collect()
    }
}

impl Wording<'_> {
    pub fn remote_choices(self, text: &Text, kind: Kind) -> Vec<FieldChoice> {
        let mut choices = Vec::new();
        if !matches!(kind, Kind::Output | Kind::Channel | Kind::Contact | Kind::Sensor(_)) {
            return choices;
        }
        for (neighbour, theirs) in text.reachable.get_or_init(|| text.analysis.reachable_modules()) {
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
