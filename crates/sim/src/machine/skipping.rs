//! Skips idle time, with exactly the result of running it.
//!
//! The program is run until it is back at a slot with its variables, hidden state and calls as they
//! were there, and with no other register changed on the way. From then on it repeats that cycle
//! until time alone makes some slot act otherwise, and each slot says when that can be. So the
//! clock is moved to just before that, and the cycle is run to where it would have got.

use super::{Machine, SECOND_MS, TICK_MS, time::Watching};
use crate::interpreter::Memory;

pub(crate) const NEVER: u64 = u64::MAX;

/// Each look for a cycle is twice as long as the one before, starting from the number of slots.
const LOOKS: u32 = 7;
/// A program that is busy is looked at less and less often, down to once in this many slots.
const LONGEST_PATIENCE: u64 = 500_000;
/// A change from outside brings the next look at least this close.
const RENEWED_PATIENCE: u64 = 1000;
/// One jump is short enough to be no noticeable work.
const LONGEST_JUMP_MS: u64 = 6 * 3600 * SECOND_MS;
/// What a look costs beside its slots, counted in slots.
const COST_OF_A_LOOK: u64 = 100;

#[derive(Clone, Default)]
pub(super) struct Pace {
    pub next_try: u64,
    /// How many slots were left to run after the last look that failed.
    patience: u64,
    /// The state at the start of a possible cycle. It is kept so that its memory is used again.
    start: Memory,
}

enum Found {
    Cycle { slots: u64, horizon: u64 },
    Nothing,
    Stopped,
}

impl Pace {
    /// Something from outside may have ended what kept the program busy.
    pub fn renew(&mut self, time: u64) {
        if self.next_try != NEVER && self.patience > RENEWED_PATIENCE {
            (self.next_try, self.patience) = (self.next_try.min(time), RENEWED_PATIENCE);
        }
    }
}

impl Machine {
    /// Runs until a time, or until `effort` slots have really been run. True if the watcher stopped it, or a
    /// request for the bus is due.
    pub(crate) fn run_to(&mut self, end: u64, effort: &mut u64, watcher: Watching) -> bool {
        while self.time < end && *effort > 0 {
            let start = self.time;
            if !self.is_powered() {
                let seconds = self.stay_off(end.min(start.saturating_add(LONGEST_JUMP_MS * self.rate)));
                *effort = effort.saturating_sub(seconds + 1);
                continue;
            }
            let found =
                if self.time >= self.pace.next_try { self.find_cycle(end, watcher) } else { Found::Nothing };
            let is_stopped = match found {
                Found::Stopped => true,
                _ if self.time > start => false,
                _ => self.run_plainly(
                    end.min(self.pace.next_try.max(start + 1)).min(start.saturating_add(*effort)),
                    watcher,
                ),
            };
            *effort = effort.saturating_sub(self.time - start + COST_OF_A_LOOK);
            if is_stopped {
                return true;
            } else if let Found::Cycle { slots, horizon } = found {
                *effort = effort.saturating_sub(self.jump_idle(slots, horizon, end, watcher) / SECOND_MS);
            }
        }
        false
    }

    fn find_cycle(&mut self, end: u64, watcher: Watching) -> Found {
        let found = (0..LOOKS)
            .find_map(|look| self.look_for_cycle((self.model.slots.max(1) as u64) << look, end, watcher));
        let found = found.unwrap_or(Found::Nothing);
        if matches!(found, Found::Nothing) && self.time < end {
            self.pace.patience =
                (self.pace.patience * 2).clamp(self.model.slots.max(1) as u64, LONGEST_PATIENCE);
            self.pace.next_try = self.time.saturating_add(self.pace.patience);
        }
        found
    }

    /// `None` if a longer look might find one.
    fn look_for_cycle(&mut self, longest: u64, end: u64, watcher: Watching) -> Option<Found> {
        // A run of NOPs is passed in one go, so a cycle cannot start in the middle of one.
        while self.time < end && self.is_amid_idle_slots() {
            if self.run_plainly(end.min(self.time + self.next_stride()), watcher) {
                return Some(Found::Stopped);
            }
        }
        let (start, changes, first_slot) = (self.time, self.changes, self.next_slot());
        let mut memory = std::mem::take(&mut self.pace.start);
        self.remember(&mut memory);
        self.pace.start = memory;
        self.timer_was_set = false;
        watcher.iter_mut().for_each(|watcher| watcher.begin_cycle());
        let mut horizon = self.own_horizon();
        while self.time - start < longest {
            if self.time >= end || self.changes != changes || horizon <= self.now + 1 {
                return Some(Found::Nothing);
            }
            let (slot, is_running) = (self.next_slot(), self.is_running());
            let before = if is_running { self.horizon_of(slot) } else { NEVER };
            if self.run_plainly(end.min(self.time + self.next_stride()), watcher) {
                return Some(Found::Stopped);
            }
            horizon = horizon.min(before).min(if self.timer_was_set { self.after_ticks(1) } else { NEVER });
            if self.next_slot() == first_slot && self.changes == changes && self.is_as(&self.pace.start) {
                let watched = watcher.as_ref().map_or(NEVER, |watcher| watcher.horizon());
                return Some(Found::Cycle {
                    slots: self.time - start,
                    horizon: horizon.min(watched).min(self.own_horizon()),
                });
            }
        }
        None
    }

    /// The first millisecond at which the module does anything apart from its program.
    fn own_horizon(&self) -> u64 {
        let own = if self.next_busy_turn != NEVER || self.is_delayed_by_save() {
            self.now + 1
        } else if self.has_gate() {
            self.after_ticks(1)
        } else if self.plant.is_some() {
            self.after_seconds(1)
        } else {
            self.next_save_ms().min(self.next_counted_hour_ms())
        };
        own.min(self.next_timed_work())
    }

    /// Gives the milliseconds that it skipped.
    fn jump_idle(&mut self, cycle: u64, horizon: u64, end: u64, watcher: Watching) -> u64 {
        // A released key notes the time on each visit, so one whole cycle is left to be really run.
        let margin = cycle / self.rate + 2;
        let room = horizon.saturating_sub(self.now + 1).min((end - self.time) / self.rate);
        let milliseconds = room.saturating_sub(margin).min(LONGEST_JUMP_MS);
        if milliseconds > 0 {
            let (later, turn_origin) = (self.now + milliseconds, self.turn_origin);
            self.step(milliseconds * self.rate % cycle);
            self.tick(later / TICK_MS - self.now / TICK_MS);
            (self.now / SECOND_MS..later / SECOND_MS).for_each(|_| self.move_clock());
            (self.now, self.time) = (later, self.time + milliseconds * self.rate);
            (self.turn_origin, self.pace.patience) = (turn_origin, 0);
            self.wake();
            watcher.iter_mut().for_each(|watcher| watcher.skipped(self));
        }
        let past_horizon = horizon.saturating_sub(self.now).min(margin + 1) + 1;
        self.pace.next_try = end.min(self.time + past_horizon.max(margin) * self.rate);
        milliseconds
    }
}
