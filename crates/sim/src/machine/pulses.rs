//! Pulse counters and frequency meters. This rests on the manuals alone.

use scenarist_catalog::{CLEAR_COUNTERS, COUNTER_WORDS, Role, join_words, split_words};

use super::{Machine, TICK_MS};

impl Machine {
    pub(super) fn count_pulse(&mut self, terminal: usize) {
        self.inputs.pulses[terminal] = self.inputs.pulses[terminal].saturating_add(1);
        self.put_wide(Role::Counter, terminal, self.wide(Role::Counter, terminal).wrapping_add(1));
    }

    pub(super) fn clear_counters(&mut self, code: i16) {
        if code == CLEAR_COUNTERS {
            (0..self.count(Role::Counter)).for_each(|word| self.put(Role::Counter, word, 0));
            self.inputs.stale = true;
        }
    }

    pub(super) fn is_counting_pulses(&self) -> bool {
        let meters = self.inputs.pulses.iter().zip(self.model.registers.with_role(Role::Frequency));
        meters
            .into_iter()
            .any(|(&pulses, (_, shown))| pulses != 0 || self.cells[usize::from(shown.cell)] != 0)
    }

    pub(super) fn measure_frequencies(&mut self) {
        for terminal in 0..self.count(Role::Frequency).min(self.inputs.pulses.len()) {
            let period =
                u64::from(self.get(Role::FrequencyPeriod, terminal).unwrap_or_default() as u16).max(TICK_MS);
            if self.now % period < TICK_MS {
                let pulses = std::mem::take(&mut self.inputs.pulses[terminal]) as i16;
                self.inputs.stale |= self.get(Role::Frequency, terminal) != Some(pulses);
                self.put(Role::Frequency, terminal, pulses);
            }
        }
    }

    pub(super) fn scale_pulses(&mut self) {
        for terminal in 0..self.count(Role::Frequency) {
            let factor = |role| i64::from(self.get(role, terminal).unwrap_or(1));
            let divisor = |role| Some(factor(role)).filter(|&divisor| divisor != 0).unwrap_or(1);
            let pulses = i64::from(factor(Role::Frequency) as u16);
            let frequency = pulses * factor(Role::FrequencyK) / divisor(Role::FrequencyN);
            let count = self.wide(Role::Counter, terminal).wrapping_div(divisor(Role::CounterDivisor));
            self.put(Role::ScaledFrequency, terminal, frequency as i16);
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
