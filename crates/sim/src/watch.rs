//! The monitors of all modules, and the conditions that span them.
//!
//! Modules run apart, so such a condition cannot be worked out after every slot. It is split into parts that each lie
//! in one module. A module halts when a part of its own changes, and the condition is judged when all have met there.

use std::borrow::Cow;

use scenarist_catalog::{Formula, script::Invariant};

use crate::{
    Network, Recording, Stop, Stops,
    machine::Watcher,
    monitor::{Look, Monitor},
};

/// By default it looks at nothing.
#[derive(Default)]
pub(crate) struct Watch<'a> {
    monitors: Vec<Monitor<'a>>,
    /// A project's own, and whether each is broken.
    invariants: Vec<(&'a Invariant, bool)>,
    /// The module of their registers that name no unit.
    home: usize,
    /// With the module that it is of. A project's invariant is of none.
    pub stop: Option<(Option<usize>, Stop)>,
}

/// What a watch is to look for.
#[derive(Default)]
pub(crate) struct Wanted<'a> {
    /// Those of each module in turn.
    pub stops: Vec<Option<&'a Stops>>,
    pub invariants: &'a [Invariant],
    pub home: usize,
    /// With the module that it was written for.
    pub until: Option<(usize, &'a Formula)>,
}

/// An invariant's condition, with the module that it is of.
pub(crate) type Broken = (Option<usize>, Formula);

/// The modules that a formula reads.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Nothing,
    One(usize),
    Several,
}

impl Wanted<'_> {
    pub fn broken(&self, network: &Network) -> Vec<Broken> {
        let own =
            self.stops.iter().zip(&network.machines).enumerate().flat_map(|(module, (stops, machine))| {
                let invariants =
                    stops.filter(|_| machine.is_powered()).into_iter().flat_map(|it| &it.invariants);
                invariants.map(move |invariant| (Some(module), invariant))
            });
        let all = own.chain(self.invariants.iter().map(|invariant| (None, invariant)));
        all.filter(|(module, it)| network.value(module.unwrap_or(self.home), &it.never) != 0)
            .map(|(module, it)| (module, it.never.clone()))
            .collect()
    }
}

impl<'a> Watch<'a> {
    pub fn new(wanted: &Wanted<'a>, network: &Network) -> Self {
        let monitors = network.machines.iter().enumerate().map(|(module, machine)| {
            let mut monitor = Monitor::new(wanted.stops.get(module).copied().flatten(), machine);
            monitor.until = wanted.until.filter(|&(own, _)| own == module).map(|(_, until)| until);
            let is_shared =
                |it: &&Formula| ![Reach::Nothing, Reach::One(module)].contains(&reach(it, module, network));
            monitor.shared =
                monitor.conditions().into_iter().filter(is_shared).map(|it| (it, false)).collect();
            monitor
        });
        let invariants = wanted.invariants.iter().map(|invariant| (invariant, false)).collect();
        let mut watch = Self { monitors: monitors.collect(), invariants, home: wanted.home, stop: None };
        watch.share(network);
        watch
    }

    /// What comes before the tick `known` is in the recording already.
    pub fn record(&mut self, network: &Network, recording: &'a mut Recording, known: u64) {
        for trace in recording.traces_mut() {
            if let Some((monitor, machine)) =
                self.monitors.get_mut(trace.module).zip(network.machines.get(trace.module))
            {
                monitor.record(machine, trace, machine.time_of(known, network.rate()));
            }
        }
        self.note(network);
    }

    pub fn note(&mut self, network: &Network) {
        self.monitors.iter_mut().zip(&network.machines).for_each(|(monitor, machine)| monitor.note(machine));
    }

    /// An invariant that is broken stops everything at once, unless it is `known` to be.
    /// So does a breakpoint on any module's next slot, unless the modules `have_been_here`.
    pub fn look_first(&mut self, network: &Network, known: &[Broken], have_been_here: bool) {
        let is_known = |module, never: &Formula| known.iter().any(|it| it.0 == module && it.1 == *never);
        for (module, (monitor, machine)) in self.monitors.iter_mut().zip(&network.machines).enumerate() {
            monitor.look_first(machine, |never| is_known(Some(module), never), have_been_here);
        }
        for (invariant, is_broken) in &mut self.invariants {
            *is_broken = is_known(None, &invariant.never);
        }
        self.choose_stop(network);
    }

    pub fn watching(&mut self, module: usize) -> Option<&mut dyn Watcher> {
        self.monitors.get_mut(module)?.watching()
    }

    pub fn has_halted(&self, module: usize) -> bool {
        self.monitors.get(module).is_some_and(Monitor::has_halted)
    }

    pub fn spans_modules(&self) -> bool {
        self.monitors.iter().any(|monitor| !monitor.parts.is_empty())
    }

    /// Something other than a slot may have changed a module.
    pub fn look_between_slots(&mut self, module: usize, network: &Network) {
        if let Some((monitor, machine)) = self.monitors.get_mut(module).zip(network.machines.get(module)) {
            monitor.note(machine);
            monitor.check(machine, Look::BetweenSlots);
        }
    }

    /// What `go_back` needs.
    pub fn seen(&self) -> Vec<Vec<i16>> {
        self.monitors.iter().map(|monitor| monitor.seen.clone()).collect()
    }

    /// The machines have been put back to their last meeting.
    pub fn go_back(&mut self, network: &Network, seen: &[Vec<i16>]) {
        for ((monitor, machine), seen) in self.monitors.iter_mut().zip(&network.machines).zip(seen) {
            monitor.go_back(machine, seen);
        }
    }

    /// The modules have met. Finds whether the halt of any is a stop.
    pub fn judge(&mut self, network: &Network) {
        if !self.monitors.iter().any(Monitor::has_halted) {
            return;
        }
        if self.monitors.iter().any(|monitor| monitor.news.is_some()) {
            self.share(network);
            for (monitor, machine) in self.monitors.iter_mut().zip(&network.machines) {
                let look = monitor.news.take().unwrap_or(Look::BetweenSlots);
                monitor.check(machine, look);
            }
        }
        self.choose_stop(network);
    }

    /// Judges the project's invariants. Of several stops at one tick, a broken invariant is told.
    pub fn choose_stop(&mut self, network: &Network) {
        let stops =
            self.monitors.iter().enumerate().filter_map(|(module, it)| Some((Some(module), it.stop?)));
        let mut stops: Vec<_> =
            stops.map(|(module, stop)| (module.filter(|_| stop != Stop::Arrived), stop)).collect();
        for (invariant, was_broken) in &mut self.invariants {
            let is_broken = network.value(self.home, &invariant.never) != 0;
            if !std::mem::replace(was_broken, is_broken) && is_broken {
                stops.push((None, Stop::Invariant { line: invariant.line }));
            }
        }
        let invariant = stops.iter().find(|(_, stop)| matches!(stop, Stop::Invariant { .. }));
        self.stop = self.stop.or(invariant.or(stops.first()).copied());
    }

    /// Works out the shared conditions, and gives each module its parts of them.
    fn share(&mut self, network: &Network) {
        let mut parts = Vec::new();
        for (invariant, _) in &self.invariants {
            split(&invariant.never, self.home, network, &mut parts);
        }
        for (module, monitor) in self.monitors.iter_mut().enumerate() {
            monitor.parts.clear();
            for (condition, holds) in &mut monitor.shared {
                *holds = network.value(module, condition) != 0;
                split(condition, module, network, &mut parts);
            }
        }
        for (module, part) in parts {
            let value = part.value(&|register| network.machines[module].peek(register));
            self.monitors[module].parts.push((part, value));
        }
        self.monitors
            .iter_mut()
            .zip(&network.machines)
            .for_each(|(monitor, machine)| monitor.prepare(machine));
    }
}

/// A unit that nobody has counts as several, so that no one module is read in its place.
fn reach(formula: &Formula, module: usize, network: &Network) -> Reach {
    if let Formula::At(unit, inner) = formula {
        return network.peer_at(Some(*unit)).map_or(Reach::Several, |module| reach(inner, module, network));
    }
    let reads = matches!(formula, Formula::Register(_) | Formula::Element(..));
    let own = if reads { Reach::One(module) } else { Reach::Nothing };
    formula.operands().iter().fold(own, |all, operand| match (all, reach(operand, module, network)) {
        (only, Reach::Nothing) | (Reach::Nothing, only) => only,
        (one, other) if one == other => one,
        _ => Reach::Several,
    })
}

/// Adds the largest parts of a formula that each read one module. It cannot change unless one of them does.
fn split<'a>(
    formula: &'a Formula,
    module: usize,
    network: &Network,
    parts: &mut Vec<(usize, Cow<'a, Formula>)>,
) {
    match (reach(formula, module, network), formula) {
        (Reach::Nothing, _) => {}
        (Reach::One(only), _) => parts.push((only, Cow::Borrowed(formula))),
        (Reach::Several, Formula::At(unit, inner)) => {
            network.peer_at(Some(*unit)).into_iter().for_each(|module| split(inner, module, network, parts));
        }
        (Reach::Several, _) => {
            if let Formula::Element(space, index) = formula {
                let element = Formula::Register(space.at(network.value(module, index) as u16));
                parts.push((module, Cow::Owned(element)));
            }
            formula.operands().iter().for_each(|operand| split(operand, module, network, parts));
        }
    }
}
