//! The main loop's look at the digital inputs: their mask, the pulse counters and the frequency meters.

use scenarist_catalog::{CLEAR_COUNTERS, COUNTER_WORDS, Role, join_words, split_words};

use super::{Machine, NEVER};

/// The firmware looks at the first eight inputs.
const INPUTS: usize = 8;
pub(super) const SHORTEST_PERIOD_MS: i16 = 10;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Counters {
    /// The turns that have been worked in.
    done: u64,
    turns_since_look: u64,
    /// The next look may find something new.
    is_look_due: bool,
    /// The inputs that the last look found open, as a mask.
    open: u8,
    /// The closings of each input in the present measuring period.
    pulses: [u16; INPUTS],
}

impl Machine {
    /// How many turns pass between two looks.
    fn slowdown(&self) -> u64 {
        u64::from(self.get(Role::CounterSlowdown, 0).unwrap_or_default() as u8)
    }

    fn turn_of_next_look(&self) -> u64 {
        self.counters.done + self.slowdown().saturating_sub(self.counters.turns_since_look) + 1
    }

    pub(super) fn expect_pulse(&mut self) {
        self.counters.is_look_due = true;
    }

    pub(super) fn next_count_turn(&self) -> u64 {
        if self.counters.is_look_due { self.turn_of_next_look() } else { NEVER }
    }

    /// How many turns have passed since the last look, which may not have been worked in yet.
    fn turns_since_look(&self) -> u64 {
        match self.turns().checked_sub(self.turn_of_next_look()) {
            Some(further) => further % (self.slowdown() + 1),
            None => self.counters.turns_since_look + self.turns() - self.counters.done,
        }
    }

    pub(super) fn catch_up_counters(&mut self) {
        let has_looked = self.turns() >= self.turn_of_next_look();
        (self.counters.turns_since_look, self.counters.done) = (self.turns_since_look(), self.turns());
        if has_looked && std::mem::take(&mut self.counters.is_look_due) {
            self.look_at_pins();
        }
    }

    /// The pin of an input that measures reads as closed.
    fn look_at_pins(&mut self) {
        let mut open = 0;
        for terminal in 0..self.count(Role::Contact).min(INPUTS) {
            if !self.is_closed(terminal) && !self.is_measured(terminal) {
                open |= 1 << terminal;
            } else if self.counters.open >> terminal & 1 == 1 && terminal < self.count(Role::Frequency) {
                self.count_pulse(terminal);
            }
        }
        self.counters.open = open;
        self.show_input(Role::ContactMask, 0, open.into());
        self.switch_relays_directly(open);
    }

    /// Each turn clears the mask, and only a look fills it again.
    pub(super) fn contact_mask(&self) -> i16 {
        let is_filled = self.turns_since_look() == 0 || self.held(Role::ContactMask, 0).is_some();
        self.get(Role::ContactMask, 0).filter(|_| is_filled).unwrap_or_default()
    }

    pub(crate) fn does_contact_mask_flicker(&self) -> bool {
        self.slowdown() > 0
    }

    fn count_pulse(&mut self, terminal: usize) {
        self.counters.pulses[terminal] = self.counters.pulses[terminal].wrapping_add(1);
        self.put_wide(Role::Counter, terminal, self.wide(Role::Counter, terminal).wrapping_add(1));
        self.scale_pulses();
    }

    pub(super) fn clear_counters(&mut self, code: i16) {
        if code == CLEAR_COUNTERS {
            (0..self.count(Role::Counter)).for_each(|word| self.put(Role::Counter, word, 0));
        }
        self.mark_unsaved();
    }

    fn period_ms(&self, terminal: usize) -> u64 {
        self.get(Role::FrequencyPeriod, terminal).unwrap_or_default().max(SHORTEST_PERIOD_MS) as u64
    }

    /// The millisecond at which a frequency next changes.
    pub(super) fn next_frequency_ms(&self) -> u64 {
        let mut next = NEVER;
        for terminal in 0..self.count(Role::Frequency) {
            let rests_at = self.held(Role::Frequency, terminal).unwrap_or_default();
            if self.counters.pulses[terminal] != 0 || self.get(Role::Frequency, terminal) != Some(rests_at) {
                next = next.min((self.now + 1).next_multiple_of(self.period_ms(terminal)));
            }
        }
        next
    }

    pub(super) fn measure_frequencies(&mut self) {
        let changes = self.changes;
        for terminal in 0..self.count(Role::Frequency) {
            let is_idle =
                self.counters.pulses[terminal] == 0 && self.get(Role::Frequency, terminal) == Some(0);
            if !is_idle && self.now.is_multiple_of(self.period_ms(terminal)) {
                let pulses = std::mem::take(&mut self.counters.pulses[terminal]);
                self.show_input(Role::Frequency, terminal, pulses as i16);
            }
        }
        if self.changes != changes {
            self.scale_pulses();
        }
    }

    pub(super) fn scale_pulses(&mut self) {
        for terminal in 0..self.count(Role::Frequency) {
            let factor = |role| i64::from(self.get(role, terminal).unwrap_or(1));
            let divisor = |role| Some(factor(role)).filter(|&divisor| divisor != 0).unwrap_or(1);
            let pulses = i64::from(factor(Role::Frequency) as u16);
            let frequency = pulses * factor(Role::FrequencyK) / divisor(Role::FrequencyN);
            let count = self.wide(Role::Counter, terminal).wrapping_div(divisor(Role::CounterDivisor));
            self.show_input(Role::ScaledFrequency, terminal, frequency as i16);
            self.put_wide(
                Role::ScaledCounter,
                terminal,
                count.wrapping_add(self.wide(Role::CounterOffset, terminal)),
            );
        }
    }

    fn wide(&self, role: Role, terminal: usize) -> i64 {
        join_words((0..COUNTER_WORDS).filter_map(|index| self.get(role, terminal * COUNTER_WORDS + index)))
    }

    fn put_wide(&mut self, role: Role, terminal: usize, value: i64) {
        for (index, word) in split_words(value).into_iter().enumerate() {
            self.put(role, terminal * COUNTER_WORDS + index, word);
        }
    }
}
