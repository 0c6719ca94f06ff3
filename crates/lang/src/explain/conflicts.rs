//! Rules that are true of their own lines, held against the other lines that write the same register.

use scenarist_catalog::{Register, Space};

use super::{
    claims::{Condition, Effect, Event, Fact, Gap, GapReason, Idle, IdleReason, Rule, Value},
    path::{Guard, Path, Way},
    registers::{affects, is_same},
    walker::{FindingKind, Walker},
};

/// Rules are compared in pairs. No program that fits a module comes near this, unless its calls multiply.
const MOST_FINDINGS: usize = 1000;

impl Walker<'_> {
    fn rule_at(&self, index: usize) -> Option<&Rule> {
        if let FindingKind::Rule(rule, _) = &self.findings[index].kind { Some(rule) } else { None }
    }

    /// An input may change between two lines, so that the later line sees its event first.
    fn act_in_order(&self, first: usize, second: usize) -> bool {
        let event = |index: usize| match &self.findings[index].kind {
            FindingKind::Rule(_, guards) => {
                guards.iter().find(|it| matches!(it.way, Way::Event(_))).map(|it| it.turn)
            }
            _ => None,
        };
        event(first).is_some() && event(first) == event(second)
            || self.findings[first].item == self.findings[second].item
    }

    fn is_read(&self, register: Register) -> bool {
        let mut reads =
            (0..self.findings.len()).filter_map(|index| self.rule_at(index)).flat_map(Rule::reads);
        reads.any(|read| affects(self.model, register, read))
    }

    /// Every two rules for one register, in the order of a pass.
    fn rivals(&self) -> Vec<[(usize, &Rule); 2]> {
        let rules: Vec<_> =
            (0..self.findings.len()).filter_map(|index| Some((index, self.rule_at(index)?))).collect();
        let mut pairs = Vec::new();
        for (place, &first) in rules.iter().enumerate() {
            let later = rules[place + 1..]
                .iter()
                .filter(|second| is_same(self.model, first.1.target, second.1.target));
            pairs.extend(later.map(|&second| [first, second]));
        }
        pairs
    }

    /// `if a { on } else { off }` is one rule.
    pub fn merge_branches(&mut self) {
        if self.findings.len() > MOST_FINDINGS {
            return self.is_lost = true;
        }
        let mut merged = Vec::new();
        for [(first, a), (second, b)] in self.rivals() {
            let (FindingKind::Rule(_, own), FindingKind::Rule(_, other)) =
                (&self.findings[first].kind, &self.findings[second].kind)
            else {
                continue;
            };
            let is_between =
                |index| self.rule_at(index).is_some_and(|it| is_same(self.model, it.target, a.target));
            if !(first + 1..second).any(is_between) && !merged.iter().any(|&(_, done, _)| done == first) {
                merged.extend(self.merged([a, b], [own, other]).map(|rule| (first, second, rule)));
            }
        }
        for (first, second, rule) in merged {
            if let FindingKind::Rule(own, guards) = &mut self.findings[first].kind {
                **own = rule;
                guards.pop();
            }
            self.findings[second].kind = FindingKind::PartOf(first);
        }
    }

    fn merged(&self, [a, b]: [&Rule; 2], [own, other]: [&[Guard]; 2]) -> Option<Rule> {
        let ((last, outer), (twin, others)) = (own.split_last()?, other.split_last()?);
        let (Way::While(condition), Way::While(_)) = (&last.way, &twin.way) else { return None };
        let is_pair = last.is_opposite(twin) && outer.len() == others.len() && a.target == b.target;
        if !is_pair || a.delay.is_some() || b.delay.is_some() || a.event != b.event {
            return None;
        }
        let effect = match (&a.effect, &b.effect) {
            (Effect::Switch(true), Effect::Switch(false)) => follower(a.target, condition.clone()),
            (Effect::Switch(false), Effect::Switch(true)) => follower(a.target, condition.negated()),
            (Effect::Set(then), Effect::Set(otherwise)) => {
                match Value::choose(condition.clone(), then.clone(), otherwise.clone()) {
                    Value::Flag(condition) if self.analysis.is_plain_variable(a.target) => {
                        follower(a.target, *condition)
                    }
                    value => Effect::Set(value),
                }
            }
            _ => return None,
        };
        let path = Path { guards: outer.to_vec(), ..Path::default() };
        Some(Rule { line: a.line, ..self.rule(&path, a.target, effect).ok()? })
    }

    /// Takes back each rule that another line undoes. Gives the registers whose rules may still disagree.
    pub fn settle_conflicts(&mut self) -> Vec<Register> {
        let (mut overridden, mut fighting, mut contested) = (Vec::new(), Vec::new(), Vec::new());
        for [(first, a), (second, b)] in self.rivals() {
            let are_at_once = a.event == b.event && a.delay == b.delay;
            let both = [(first, a.target), (second, b.target)];
            let is_undone = undoes(b, a, are_at_once);
            if is_undone || undoes(a, b, false) {
                let (index, loser) = if is_undone { (first, a) } else { (second, b) };
                let is_rare = loser.event.is_some() || matches!(loser.effect, Effect::Threshold { .. });
                if !is_rare || (is_undone && b.event.is_some() && !self.act_in_order(first, second)) {
                    // Two writes on every pass make a relay flicker, and two events have no sure order.
                    fighting.extend(both);
                } else if self.is_read(loser.target) {
                    // Another line may see the value before it is overwritten.
                    fighting.push((index, loser.target));
                } else {
                    overridden.push((index, loser.target));
                }
            } else if excludes(a, b) {
                continue;
            } else if are_at_once && builds_on(b) {
                fighting.extend(both);
            } else if a.effect != b.effect
                && (a.is_continuous() || b.is_continuous() || (are_at_once && a.event.is_some()))
            {
                contested.push(a.target);
            }
        }
        let all = overridden.iter().chain(&fighting).map(|&(_, target)| target);
        let working: Vec<_> = all.filter(|&it| self.analysis.is_plain_variable(it)).collect();
        self.drop_working_values(&working);
        for (index, target) in overridden {
            if let Some(line) = self.rule_at(index).map(|rule| rule.line) {
                self.findings[index].kind =
                    FindingKind::Idle(Idle { why: IdleReason::Overridden(target), line });
            }
        }
        fighting.into_iter().for_each(|(index, _)| self.take_back(index, GapReason::Fight));
        contested
    }

    /// A variable that is written several times in a pass has no one value to speak of. Its writes are told only
    /// through the rules that they were followed into.
    fn drop_working_values(&mut self, working: &[Register]) {
        let mut unresolved = Vec::new();
        for index in 0..self.findings.len() {
            let Some(rule) = self.rule_at(index).filter(|rule| !working.contains(&rule.target)) else {
                continue;
            };
            let reads: Vec<_> = rule.reads().into_iter().filter(|it| working.contains(it)).collect();
            if !reads.is_empty() {
                unresolved.extend(reads);
                self.take_back(index, GapReason::Steps);
            }
        }
        for index in 0..self.findings.len() {
            match self.rule_at(index).map(|rule| rule.target).filter(|it| working.contains(it)) {
                Some(target) if self.followed.contains(&target) && !unresolved.contains(&target) => {
                    self.findings[index].kind = FindingKind::Helper
                }
                Some(_) => self.take_back(index, GapReason::Steps),
                None => {}
            }
        }
    }

    /// A nameless variable that has been followed into every line that reads it needs no sentence of its own.
    pub fn drop_followed_values(&mut self) {
        let is_doubtful = |slot| {
            self.findings
                .iter()
                .any(|it| matches!(it.kind, FindingKind::Gap(_)) && self.item_at(slot) == Some(it.item))
        };
        let mut read: Vec<_> =
            self.program.inputs().filter(|&(slot, _)| is_doubtful(slot)).map(|(_, it)| it).collect();
        read.extend((0..self.findings.len()).filter_map(|index| self.rule_at(index)).flat_map(Rule::reads));
        for index in 0..self.findings.len() {
            let Some(&Rule { target, event: None, .. }) = self.rule_at(index) else { continue };
            let is_nameless =
                self.analysis.is_plain_variable(target) && self.analysis.symbol_of(target).is_none();
            if is_nameless
                && target.space == Space::Input
                && self.followed.contains(&target)
                && !read.contains(&target)
            {
                self.findings[index].kind = FindingKind::Helper;
            }
        }
    }

    /// The variables that do nothing but copy a contact on every pass, as what they hold when the next one starts.
    pub fn copies_of_contacts(&self) -> Vec<(Register, Value)> {
        let may_write = |register| {
            self.findings
                .iter()
                .any(|it| matches!(&it.kind, FindingKind::Gap(gap) if gap.may_write(self.model, register)))
        };
        let rules = || (0..self.findings.len()).filter_map(|index| self.rule_at(index));
        let mut copies = Vec::new();
        for rule in rules().filter(|it| it.event.is_none() && it.condition == Condition::Fixed(true)) {
            let Effect::Follow(Condition::Is(Fact::Closed(contact), is_so)) = rule.effect else { continue };
            let is_alone =
                rules().filter(|it| it.target == rule.target).count() == 1 && !may_write(rule.target);
            if is_alone && self.analysis.is_plain_variable(rule.target) {
                copies.push((rule.target, Condition::Is(Fact::WasClosed(contact), is_so).flag()));
            }
        }
        copies
    }

    fn take_back(&mut self, index: usize, why: GapReason) {
        if let Some(&Rule { target, line, .. }) = self.rule_at(index) {
            self.findings[index].kind =
                FindingKind::Gap(Gap { why, targets: vec![target], spaces: Vec::new(), line });
        }
    }
}

fn follower(target: Register, condition: Condition) -> Effect {
    if condition == Condition::Is(Fact::On(target), false) {
        Effect::Toggle
    } else {
        Effect::Follow(condition)
    }
}

fn reads_target(rule: &Rule) -> bool {
    let mut leaves = Vec::new();
    rule.effect.leaves(&mut leaves);
    matches!(rule.effect, Effect::Toggle) || leaves.contains(&Some(rule.target))
}

/// It looks at its target, which another rule may just have written at the same event. Two periods do not keep step.
fn builds_on(rule: &Rule) -> bool {
    match rule.event {
        None => false,
        Some(Event::Every(_)) => rule.effect == Effect::Toggle,
        Some(_) => reads_target(rule) || rule.condition.reads().contains(&rule.target),
    }
}

/// All that holds as a rule acts.
fn premises(rule: &Rule) -> Vec<Condition> {
    match (&rule.event, &rule.delay) {
        (_, Some(_)) => Vec::new(),
        (Some(Event::Becomes(condition)), _) => [condition.parts(), rule.condition.parts()].concat(),
        _ => rule.condition.parts(),
    }
}

fn excludes(a: &Rule, b: &Rule) -> bool {
    Condition::all([premises(a), premises(b)].concat()) == Condition::Fixed(false)
}

/// Whenever `loser` acts, `winner` writes a value of its own over that.
fn undoes(winner: &Rule, loser: &Rule, are_at_once: bool) -> bool {
    let is_write = matches!(winner.effect, Effect::Switch(_) | Effect::Follow(_) | Effect::Set(_));
    let holding =
        if are_at_once { [premises(loser), loser.condition.parts()].concat() } else { premises(loser) };
    is_write
        && (winner.event.is_none() || are_at_once)
        && !reads_target(winner)
        && !winner.condition.reads().contains(&winner.target)
        && winner.effect != loser.effect
        && winner.condition.parts().iter().all(|part| holding.contains(part))
}
