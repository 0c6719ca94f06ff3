//! One timer that serves two purposes.

use std::collections::BTreeMap;

use scenarist_catalog::{Register, Runs, Space};

use super::{Linter, writes::Write};
use crate::{
    Diagnostic, Fix, Problem, Span,
    syntax::ast::{ExprKind, Item},
};

impl Linter<'_> {
    pub(super) fn shared_timers(&self, writes: &[Write]) -> Vec<Diagnostic> {
        let mut found = self.timers_named_twice();
        let mut first_loads = BTreeMap::new();
        let loads = writes
            .iter()
            .enumerate()
            .filter(|(_, it)| it.register.space == Space::Timer && it.constant() != Some(0));
        for (index, load) in loads {
            let first = *first_loads.entry(load.register).or_insert(index);
            let is_told = |told: &Diagnostic| matches!(told.problem, Problem::TimerShared { timer, .. } if timer == load.register);
            if writes[first].span != load.span
                && !found.iter().any(is_told)
                && serves_another(writes, first, index)
            {
                // Where other lines read the timer, the user has to say which of them go with it.
                let own = (load.by == Some(Runs::Timer)).then(|| self.mentions(load.span, load.register));
                let place = own.and_then(|mentions| mentions.first().copied());
                found.push(self.timer_shared(load.register, load.span, writes[first].span, place));
            }
        }
        found
    }

    fn timers_named_twice(&self) -> Vec<Diagnostic> {
        let mut first_names = BTreeMap::new();
        let repeats = self.items.iter().filter_map(|item| {
            let Item::Let { name, value: Some(value) } = item else { return None };
            let ExprKind::Register(timer @ Register { space: Space::Timer, .. }) = value.kind else {
                return None;
            };
            let first = *first_names.entry(timer).or_insert(name.span);
            (first != name.span).then(|| self.timer_shared(timer, value.span, first, Some(value.span)))
        });
        repeats.collect()
    }

    fn timer_shared(&self, timer: Register, span: Span, other: Span, place: Option<Span>) -> Diagnostic {
        let free = self.assembly.places.clone().timer();
        let fix = place.zip(free).map(|(place, free)| Fix::replace(place, free));
        Problem::TimerShared { timer, line: self.line(other) }.at(span).fixed_by(fix)
    }
}

/// Several buttons may start one timer on purpose. It is an accident if either is a TIMER slot, or
/// if each start is followed by a use of its own, as when a few lines have been copied.
fn serves_another(writes: &[Write], first: usize, second: usize) -> bool {
    let timer = writes[first].register;
    let served = |writes: &[Write]| -> Vec<Register> {
        writes
            .iter()
            .filter(|it| it.register != timer && it.depends_on(timer))
            .map(|it| it.register)
            .collect()
    };
    let (between, after) = (served(&writes[first..second]), served(&writes[second..]));
    [first, second]
        .into_iter()
        .any(|load| writes[load].by == Some(Runs::Timer) && writes[load].value.is_none())
        || (!between.is_empty() && after.iter().any(|output| !between.contains(output)))
}
