//! All that is wired to one module, and moves by that module's time: things, fingers, bouncing contacts and blinds.

use std::collections::VecDeque;

use scenarist_catalog::Thing;

use crate::{
    Machine,
    blinds::Blinds,
    machine::{Found, Watching},
    presses::Presses,
    things::Things,
};

/// What one update of the things costs, counted in slots.
const COST_OF_AN_UPDATE: u64 = 50;
/// So many updates at once are no noticeable work.
const MOST_UPDATES_AHEAD: u64 = 600;

#[derive(Clone)]
pub(crate) struct Surroundings {
    pub things: Things,
    pub presses: Presses,
    pub blinds: Blinds,
    /// The changes that bouncing contacts have yet to make, in order of time.
    bounces: VecDeque<(u64, usize, bool)>,
    /// When the things were last updated.
    updated: u64,
}

impl Surroundings {
    pub fn new(things: &[Thing], machine: &mut Machine) -> Self {
        let (presses, blinds, bounces) = Default::default();
        Self { things: Things::new(things, machine), presses, blinds, bounces, updated: machine.time() }
    }

    /// This takes the input over from a press.
    pub fn close(&mut self, machine: &mut Machine, input: usize, is_closed: bool) {
        self.presses.give_up(input, machine.time());
        self.move_contact(machine, input, is_closed);
    }

    /// A bouncing contact flies back every other millisecond before it settles.
    fn move_contact(&mut self, machine: &mut Machine, input: usize, is_closed: bool) {
        let (now, rate) = (machine.time(), machine.rate());
        self.bounces.retain(|&(_, other, _)| other != input);
        if machine.is_closed(input) != is_closed {
            let changes = 1..=self.things.bounce_ms(input) / 2 * 2;
            self.bounces
                .extend(changes.map(|ms| (now + ms * rate, input, is_closed == ms.is_multiple_of(2))));
            self.bounces.make_contiguous().sort_unstable();
        }
        machine.set_closed(input, is_closed);
    }

    /// As `Machine::run_to`, with all of this moving too.
    pub fn run_to(&mut self, machine: &mut Machine, end: u64, effort: &mut u64, watcher: Watching) -> bool {
        while machine.time() < end && *effort > 0 {
            let bounce = self.bounces.front().map_or(u64::MAX, |&(time, ..)| time);
            let end = end.min(bounce).min(self.presses.next_time().unwrap_or(u64::MAX));
            let found = machine.run_to_cycle(end.min(self.next_halt(machine)), effort, watcher);
            if let Found::Cycle(cycle) = found {
                let idle_until = machine.time() + machine.idle_ms(cycle, end) * machine.rate();
                let reached = self.run_ahead(machine, idle_until, effort);
                machine.jump_idle(cycle, end.min(self.next_halt(machine)), effort, watcher);
                // Nothing can stop it within its cycle.
                machine.run_to(reached, &mut { u64::MAX }, watcher);
            }
            let now = machine.time();
            if let Some(period) = self.things.period_ms().filter(|_| now == self.next_update(machine)) {
                self.things.update(machine, period);
                self.updated = now;
            }
            while let Some(&(_, input, is_closed)) = self.bounces.front().filter(|(time, ..)| *time <= now) {
                machine.set_closed(input, is_closed);
                self.bounces.pop_front();
            }
            self.blinds.update_until(machine, now);
            while let Some(change) = self.presses.take_due(now) {
                self.move_contact(machine, change.input, change.is_closed);
                machine.expect_change();
            }
            if matches!(found, Found::Stopped) {
                return true;
            }
        }
        false
    }

    /// The things' next update.
    fn next_update(&self, machine: &Machine) -> u64 {
        self.things.period_ms().map_or(u64::MAX, |period| self.updated + period * machine.rate())
    }

    /// Where the machine has to halt for the things or the blinds.
    fn next_halt(&self, machine: &Machine) -> u64 {
        self.next_update(machine).min(self.blinds.next_update(machine).unwrap_or(u64::MAX))
    }

    /// Moves on ahead of a machine that is idle until `end`, for as long as it would notice nothing. That spares it a
    /// halt at each update. Gives the time that the machine then has to come to.
    fn run_ahead(&mut self, machine: &Machine, mut end: u64, effort: &mut u64) -> u64 {
        if let Some(period) = self.things.period_ms() {
            end = end.min(self.updated + MOST_UPDATES_AHEAD * period * machine.rate());
            while self.next_update(machine) <= end {
                *effort = effort.saturating_sub(COST_OF_AN_UPDATE);
                if !self.things.update_ahead(machine, self.next_update(machine), period) {
                    end = self.updated;
                    break;
                }
                self.updated = self.next_update(machine);
            }
        }
        self.blinds.update_until(machine, end);
        self.updated.max(self.blinds.updated)
    }
}
