//! What is checked and noted after every slot: breakpoints, invariants and waveforms.

use std::cell::Cell;

use scenarist_catalog::{Formula, Register, Role, script::Invariant};

use crate::{
    Machine, Recording,
    machine::{NEVER, Watcher, change_bit, is_worked_out},
};

/// Where a running program is to stop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stops {
    /// Before a slot, if a condition holds there.
    pub breakpoints: Vec<(usize, Option<Formula>)>,
    /// The same, but only if the slot is about to do its action. With `false`, only if it is not.
    pub actions: Vec<(usize, bool, Option<Formula>)>,
    /// As soon as one of these has changed.
    pub changes: Vec<Register>,
    pub invariants: Vec<Invariant>,
}

impl Stops {
    pub(crate) fn broken(&self, machine: &Machine) -> Vec<Formula> {
        let conditions = self.invariants.iter().map(|invariant| &invariant.never);
        conditions.filter(|never| never.value(&|register| machine.peek(register)) != 0).cloned().collect()
    }
}

/// Why it stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Breakpoint {
        slot: usize,
    },
    Changed {
        register: Register,
        from: i16,
        to: i16,
    },
    /// The line of the `never`.
    Invariant {
        line: usize,
    },
    /// What it was told to run until.
    Arrived,
}

#[derive(Default)]
pub(crate) struct Monitor<'a> {
    pub stops: Option<&'a Stops>,
    pub until: Option<&'a Formula>,
    /// Only what comes after its time is new.
    recording: Option<(&'a mut Recording, u64)>,
    pub stop: Option<Stop>,
    /// The values of `stops.changes`, and then whether each invariant is broken.
    seen: Vec<i16>,
    lanes: Vec<Lane>,
    horizon: Cell<u64>,
    /// The `change_bit` of each trace.
    traced: u64,
}

/// What is kept of a trace, so that most looks need not read its register.
struct Lane {
    /// Its cell, unless its value or its horizon depends on more.
    cell: Option<u16>,
    noted: Option<i16>,
    /// How often it has changed in the present cycle.
    changes: usize,
}

impl<'a> Monitor<'a> {
    /// An invariant stops a program as it comes to be broken. `is_strict` stops for one that already is.
    pub fn new(stops: Option<&'a Stops>, machine: &Machine, is_strict: bool) -> Self {
        let mut monitor = Self { stops, ..Self::default() };
        let values =
            stops.iter().flat_map(|stops| &stops.changes).map(|&register| monitor.read(machine, register));
        let invariants = stops.iter().flat_map(|stops| &stops.invariants);
        let broken = invariants.map(|it| i16::from(!is_strict && monitor.holds(machine, &it.never)));
        monitor.seen = values.chain(broken).collect();
        monitor
    }

    /// An invariant that is broken stops the program at once, unless it is among those already `known` to be.
    /// So does a breakpoint here, unless the program `has_been_here`.
    pub fn look_first(&mut self, machine: &Machine, known: &[Formula], has_been_here: bool) {
        let Some(stops) = self.stops else { return };
        for (seen, invariant) in self.seen[stops.changes.len()..].iter_mut().zip(&stops.invariants) {
            *seen = known.contains(&invariant.never).into();
        }
        let stop = self.find_stop(machine, stops);
        self.stop = stop.filter(|stop| !has_been_here || !matches!(stop, Stop::Breakpoint { .. }));
    }

    /// With nothing to look for, a machine runs faster without it.
    pub fn watching(&mut self) -> Option<&mut dyn Watcher> {
        let has_traces = self.recording.as_ref().is_some_and(|(recording, _)| !recording.traces().is_empty());
        (self.may_stop() || has_traces).then_some(self)
    }

    fn may_stop(&self) -> bool {
        self.until.is_some()
            || self.stops.is_some_and(|stops| {
                !self.seen.is_empty() || !stops.breakpoints.is_empty() || !stops.actions.is_empty()
            })
    }

    pub fn record(&mut self, machine: &Machine, recording: &'a mut Recording, known: u64) {
        let cells =
            recording.traces().iter().map(|trace| machine.model_ref().registers.locate(trace.register));
        let plain = cells.clone().map(|location| {
            location.filter(|it| it.role != Role::Timer && !is_worked_out(it.role)).map(|it| it.cell)
        });
        self.lanes = plain.map(|cell| Lane { cell, noted: None, changes: 0 }).collect();
        self.traced = cells.fold(0, |all, location| all | change_bit(location.map_or(0, |it| it.cell)));
        self.recording = Some((recording, known));
    }

    fn read(&self, machine: &Machine, register: Register) -> i16 {
        self.horizon.set(self.horizon.get().min(machine.register_horizon(register)));
        machine.peek(register)
    }

    fn holds(&self, machine: &Machine, formula: &Formula) -> bool {
        formula.value(&|register| self.read(machine, register)) != 0
    }

    pub fn note(&mut self, machine: &Machine) {
        let Some((recording, _)) = self.recording.as_mut().filter(|(_, known)| machine.time() >= *known)
        else {
            return;
        };
        for (trace, Lane { cell, noted, changes }) in recording.traces_mut().iter_mut().zip(&mut self.lanes) {
            let word = cell.map(|cell| machine.cells[usize::from(cell)]);
            if word.is_some() && std::mem::replace(noted, word) == word {
                continue;
            }
            self.horizon.set(self.horizon.get().min(machine.register_horizon(trace.register)));
            *changes += usize::from(trace.record(machine.milliseconds(), machine.number(trace.register)));
        }
    }

    fn find_stop(&mut self, machine: &Machine, stops: &Stops) -> Option<Stop> {
        let mut stop = None;
        for (index, &register) in stops.changes.iter().enumerate() {
            let to = self.read(machine, register);
            let from = std::mem::replace(&mut self.seen[index], to);
            stop = stop.or((from != to).then_some(Stop::Changed { register, from, to }));
        }
        for (invariant, index) in stops.invariants.iter().zip(stops.changes.len()..) {
            let is_broken = self.holds(machine, &invariant.never);
            let was_broken = std::mem::replace(&mut self.seen[index], is_broken.into()) != 0;
            stop = stop.or((is_broken && !was_broken).then_some(Stop::Invariant { line: invariant.line }));
        }
        let slot = machine.next_slot();
        let holds = |only_if: &Option<Formula>| only_if.as_ref().is_none_or(|it| self.holds(machine, it));
        let is_here = stops.breakpoints.iter().any(|(at, only_if)| *at == slot && holds(only_if))
            || stops
                .actions
                .iter()
                .any(|(at, acts, only_if)| *at == slot && holds(only_if) && will_act(machine) == *acts);
        stop.or((is_here && machine.is_running()).then_some(Stop::Breakpoint { slot }))
    }
}

/// Only running the slot can tell, so a copy does that.
fn will_act(machine: &Machine) -> bool {
    let mut copy = machine.clone();
    copy.clear_marks();
    copy.run_to(machine.time() + 1, &mut { u64::MAX }, &mut None);
    copy.marks().get(machine.next_slot()).is_some_and(|mark| mark.acted)
}

impl Watcher for Monitor<'_> {
    fn look(&mut self, machine: &Machine) -> bool {
        if machine.changed_cells & self.traced != 0 {
            self.note(machine);
        }
        let stop = self.stops.and_then(|stops| self.find_stop(machine, stops));
        self.stop = stop.or(self.until.filter(|until| self.holds(machine, until)).map(|_| Stop::Arrived));
        self.stop.is_some()
    }

    fn interest(&self) -> Option<u64> {
        (!self.may_stop()).then_some(self.traced)
    }

    fn begin_cycle(&mut self) {
        self.lanes.iter_mut().for_each(|lane| lane.changes = 0);
        self.horizon.set(NEVER);
    }

    fn horizon(&self) -> u64 {
        self.horizon.get()
    }

    fn skipped(&mut self, machine: &Machine) {
        let Some((recording, _)) = &mut self.recording else { return };
        for (trace, lane) in recording.traces_mut().iter_mut().zip(&self.lanes) {
            trace.repeat(lane.changes, machine.milliseconds());
        }
    }
}
