//! What drives each output of a program, as typed claims and as sentences.
//!
//! A walk through one pass reads each single slot from its words, and each compiled statement from its syntax tree.
//! What cannot be said with certainty becomes a [`Gap`], never a guess.

mod claims;
mod conflicts;
mod description;
mod expressions;
mod flow;
mod logic;
mod manual;
mod naming;
mod path;
mod phrases;
mod registers;
mod remotes;
mod sentences;
mod slots;
mod statements;
mod walker;

pub use claims::{
    Account, Condition, Effect, Event, Explanation, Fact, Gap, GapReason, Idle, IdleReason, Press, Rule,
    Value,
};
pub use description::{Description, NamedTerminal, Section, SectionKind, Sentence};
pub use manual::{Manual, ManualButton, ManualLine};
use path::Path;
pub use phrases::listed;
use registers::{affects, is_code, outputs, role};
use scenarist_catalog::{Role, Space};
use walker::{FindingKind, Walker};

use crate::{Analysis, lint::reached_slots, semantics::blocks};

impl Analysis {
    /// `None` for a source with errors.
    pub fn explain(&self) -> Option<Explanation> {
        let program = self.compiled.program.as_ref()?;
        if program.model.is_device() {
            return Some(Explanation::default());
        }
        let items = blocks::expand(&self.items, &mut Vec::new());
        let mut walker = Walker::new(self, program, &items);
        let rewrites_itself = walker.written.iter().any(|&register| is_code(program, register));
        walker.walk(Vec::new());
        // Programs tell a press by comparing an input with a copy from the pass before.
        walker.merge_branches();
        let copies = walker.copies_of_contacts();
        if !copies.is_empty() {
            walker = Walker::new(self, program, &items);
            walker.walk(copies);
            walker.merge_branches();
        }
        if rewrites_itself || walker.is_lost {
            walker.findings.clear();
            let (reached, why) = (
                reached_slots(program),
                if rewrites_itself { GapReason::Rewritten } else { GapReason::Jumps },
            );
            let slots = program.used().map(|(slot, _)| slot).filter(|&slot| reached[slot] || rewrites_itself);
            walker.give_up(slots, Path::default(), why);
        }
        let contested = walker.settle_conflicts();
        walker.drop_followed_values();
        let slots = walker.account_for_slots();
        let mut explanation = Explanation { contested, slots, ..Explanation::default() };
        explanation.add(std::mem::take(&mut walker.findings).into_iter().map(|it| it.kind).collect());
        explanation.may_stop = rewrites_itself
            || explanation.gaps.iter().any(|gap| gap.spaces.contains(&Space::Holding))
            || walker.written.iter().any(|&it| {
                matches!(role(program.model, it), Some(Role::Mode | Role::Restart))
                    || program.model.may_have_mode == Some(it)
            });
        let is_driven = |output| {
            explanation.may_stop
                || explanation.rules.iter().any(|rule| affects(program.model, rule.target, output))
                || explanation.gaps.iter().any(|gap| gap.may_write(program.model, output))
        };
        explanation.undriven =
            outputs(program.model).into_iter().filter(|&output| !is_driven(output)).collect();
        Some(explanation)
    }
}

impl Explanation {
    fn add(&mut self, findings: Vec<FindingKind>) {
        for finding in findings {
            match finding {
                FindingKind::Rule(rule, _) if !self.rules.contains(&rule) => self.rules.push(*rule),
                FindingKind::Idle(idle) if !self.idle.contains(&idle) => self.idle.push(idle),
                FindingKind::Gap(gap) => match self.gaps.iter_mut().find(|known| known.line == gap.line) {
                    Some(known) => {
                        known.targets.extend(gap.targets);
                        known.spaces.extend(gap.spaces);
                    }
                    None => self.gaps.push(gap),
                },
                _ => {}
            }
        }
        // A line that is reached in several ways may act on one of them.
        let acts =
            |line| self.rules.iter().any(|it| it.line == line) || self.gaps.iter().any(|it| it.line == line);
        let idle = std::mem::take(&mut self.idle);
        self.idle = idle
            .into_iter()
            .filter(|it| !acts(it.line) || matches!(it.why, IdleReason::Overridden(_)))
            .collect();
        self.idle.sort_by_key(|idle| idle.line);
        self.gaps.sort_by_key(|gap| gap.line);
    }
}

impl Walker<'_> {
    fn account_of(&self, finding: &FindingKind) -> Account {
        match finding {
            FindingKind::Helper => Account::Helper,
            FindingKind::Idle(_) => Account::Idle,
            FindingKind::Rule(..) => Account::Explained,
            FindingKind::Gap(_) => Account::NotExplained,
            FindingKind::PartOf(whole) => self.account_of(&self.findings[*whole].kind),
        }
    }

    /// A statement that the walk has not met never runs.
    fn account_for_slots(&mut self) -> Vec<(usize, Account)> {
        let mut accounts = Vec::new();
        for (slot, _) in self.program.used() {
            let Some(item) = self.item_at(slot) else {
                accounts.push((slot, Account::Helper));
                continue;
            };
            let own = self.findings.iter().filter(|it| it.item == item).map(|it| self.account_of(&it.kind));
            let account = own.max().or(self.holds_data(slot).then_some(Account::Helper));
            if account.is_none() {
                self.place = walker::Place {
                    item,
                    line: self.analysis.compiled.line_of(slot).unwrap_or_default(),
                    ..Default::default()
                };
                self.idle(IdleReason::NeverReached);
            }
            accounts.push((slot, account.unwrap_or(Account::Idle)));
        }
        accounts
    }
}
