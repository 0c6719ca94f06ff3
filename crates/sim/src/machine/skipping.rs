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
/// So many more may start afresh because a timer has moved, which the tick does in the idlest program.
const RESTARTS: u32 = 8;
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
    /// The slots of the last cycle. A shorter look would hardly find the next.
    last_cycle: u64,
}

/// What the program repeats from now until the millisecond `horizon`. No output changes meanwhile.
#[derive(Clone, Copy)]
pub(crate) struct Cycle {
    slots: u64,
    horizon: u64,
}

pub(crate) enum Found {
    Cycle(Cycle),
    Nothing,
    /// By the watcher, or by a request for the bus.
    Stopped,
}

/// Why a look should be followed by another.
enum Unfinished {
    TooShort,
    TimerMoved,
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
        loop {
            match self.run_to_cycle(end, effort, watcher) {
                Found::Cycle(cycle) => self.jump_idle(cycle, end, effort, watcher),
                Found::Nothing => return false,
                Found::Stopped => return true,
            }
        }
    }

    /// The same, but it returns at a cycle, which `jump_idle` then has to be given.
    pub(crate) fn run_to_cycle(&mut self, end: u64, effort: &mut u64, watcher: Watching) -> Found {
        while self.time < end && *effort > 0 {
            let start = self.time;
            if !self.is_powered() {
                let seconds = self.stay_off(end.min(start.saturating_add(LONGEST_JUMP_MS * self.rate)));
                *effort = effort.saturating_sub(seconds + 1);
                continue;
            }
            let mut found =
                if self.time >= self.pace.next_try { self.find_cycle(end, watcher) } else { Found::Nothing };
            if matches!(found, Found::Nothing) && self.time == start {
                let until = end.min(self.pace.next_try.max(start + 1)).min(start.saturating_add(*effort));
                if self.run_plainly(until, watcher) {
                    found = Found::Stopped;
                }
            }
            *effort = effort.saturating_sub(self.time - start + COST_OF_A_LOOK);
            if !matches!(found, Found::Nothing) {
                return found;
            }
        }
        Found::Nothing
    }

    fn find_cycle(&mut self, end: u64, watcher: Watching) -> Found {
        let (mut look, mut restarts) = (0, 0);
        let found = loop {
            let longest = self.pace.last_cycle.max((self.model.slots.max(1) as u64) << look);
            match self.look_for_cycle(longest, end, watcher) {
                Ok(found) => break found,
                Err(Unfinished::TooShort) if look + 1 < LOOKS => look += 1,
                Err(Unfinished::TimerMoved) if restarts < RESTARTS => restarts += 1,
                Err(_) => break Found::Nothing,
            }
        };
        self.pace.last_cycle = match found {
            Found::Cycle(cycle) => cycle.slots,
            _ => 0,
        };
        if matches!(found, Found::Nothing) && self.time < end {
            self.pace.patience =
                (self.pace.patience * 2).clamp(self.model.slots.max(1) as u64, LONGEST_PATIENCE);
            self.pace.next_try = self.time.saturating_add(self.pace.patience);
        }
        found
    }

    fn look_for_cycle(&mut self, longest: u64, end: u64, watcher: Watching) -> Result<Found, Unfinished> {
        // A run of NOPs is passed in one go, so a cycle cannot start in the middle of one.
        while self.time < end && self.is_amid_idle_slots() {
            if self.run_plainly(end.min(self.time + self.next_stride()), watcher) {
                return Ok(Found::Stopped);
            }
        }
        let (start, changes, first_slot) = (self.time, self.changes, self.next_slot());
        let mut memory = std::mem::take(&mut self.pace.start);
        self.remember(&mut memory);
        self.pace.start = memory;
        (self.timer_was_set, self.timer_has_moved) = (false, false);
        watcher.iter_mut().for_each(|watcher| watcher.begin_cycle());
        let mut horizon = self.own_horizon();
        while self.time - start < longest {
            if self.time >= end || self.changes != changes || horizon <= self.now + 1 {
                return Ok(Found::Nothing);
            }
            let (slot, is_running) = (self.next_slot(), self.is_running());
            horizon = horizon.min(if is_running { self.horizon_of(slot) } else { NEVER });
            if self.run_plainly(end.min(self.time + self.next_stride()), watcher) {
                return Ok(Found::Stopped);
            } else if self.timer_has_moved && self.changes == changes {
                return Err(Unfinished::TimerMoved);
            }
            if self.next_slot() == first_slot && self.changes == changes && self.is_as(&self.pace.start) {
                let watched = watcher.as_ref().map_or(NEVER, |watcher| watcher.horizon());
                let horizon = horizon.min(watched).min(self.own_horizon());
                return Ok(Found::Cycle(Cycle { slots: self.time - start, horizon }));
            }
        }
        Err(Unfinished::TooShort)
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

    /// A released key notes the time on each visit, so one whole cycle is left to be really run.
    fn margin_ms(&self, cycle: Cycle) -> u64 {
        cycle.slots / self.rate + 2
    }

    /// How many milliseconds `jump_idle` would skip.
    pub(crate) fn idle_ms(&self, cycle: Cycle, end: u64) -> u64 {
        let room = cycle.horizon.saturating_sub(self.now + 1).min((end - self.time) / self.rate);
        room.saturating_sub(self.margin_ms(cycle)).min(LONGEST_JUMP_MS)
    }

    pub(crate) fn jump_idle(&mut self, cycle: Cycle, end: u64, effort: &mut u64, watcher: Watching) {
        let (margin, milliseconds) = (self.margin_ms(cycle), self.idle_ms(cycle, end));
        if milliseconds > 0 {
            let (later, turn_origin) = (self.now + milliseconds, self.turn_origin);
            self.step(milliseconds * self.rate % cycle.slots);
            self.tick(later / TICK_MS - self.now / TICK_MS);
            (self.now / SECOND_MS..later / SECOND_MS).for_each(|_| self.move_clock());
            (self.now, self.time) = (later, self.time + milliseconds * self.rate);
            (self.turn_origin, self.pace.patience) = (turn_origin, 0);
            self.wake();
            watcher.iter_mut().for_each(|watcher| watcher.skipped(self));
            if self.timer_was_set {
                // A timer that the cycle keeps setting has been let run down, though not so far as to matter. Its
                // true value has to be back before anything else can happen.
                self.run_plainly(self.time + cycle.slots, watcher);
            }
            *effort = effort.saturating_sub(milliseconds / SECOND_MS + cycle.slots);
        }
        let past_horizon = cycle.horizon.saturating_sub(self.now).min(margin + 1) + 1;
        self.pace.next_try = end.min(self.time + past_horizon.max(margin) * self.rate);
    }
}
