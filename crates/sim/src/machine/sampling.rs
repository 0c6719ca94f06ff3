//! From the level on a terminal to the registers that show it.
//!
//! The firmware samples all the time, which would be slow to follow sample by sample. So samples are
//! worked in together: before anything that they depend on changes, and whenever one is due to show.
//! Once the registers have settled none is due, however much time passes.

use scenarist_catalog::{
    Role,
    behaviour::{InputState, Sampling},
};

use super::{Machine, NEVER};

/// Where no register gives the level from which an input's state is 1.
const FIXED_THRESHOLD: i16 = 1000;
/// After a change, one average holds both levels, and the next only the new one.
const AVERAGES_TO_SETTLE: u64 = 2;
const ROTATION: u64 = Sampling::ROTATION_INPUTS as u64;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sampler {
    /// The turns, or the steps of the rotation, that have been worked in.
    done: u64,
    /// From this one on, nothing changes.
    settles_at: u64,
    averages: Vec<Average>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Average {
    sum: i64,
    samples: u64,
    has_shown: bool,
}

impl Average {
    /// Adds `count` equal samples. If that completes any averages, gives the sum of the last.
    /// Each average takes `length` samples, and then `pause` turns more.
    fn add(&mut self, sample: i16, count: u64, length: u64, pause: u64) -> Option<i64> {
        let sample = i64::from(sample);
        let missing = length.saturating_sub(self.samples).max(1 - pause);
        let Some(further) = count.checked_sub(missing + pause) else {
            self.sum += sample * count as i64;
            self.samples += count;
            return None;
        };
        let is_last = further < length + pause;
        let last = if is_last { self.sum + sample * missing as i64 } else { sample * length as i64 };
        let samples = further % (length + pause);
        *self = Self { sum: sample * samples as i64, samples, has_shown: true };
        Some(last)
    }
}

impl Machine {
    pub(super) fn start_sampling(&mut self) {
        let terminals = self.count(Role::Contact);
        self.sampler = Sampler { averages: vec![Average::default(); terminals], ..Sampler::default() };
        for terminal in 0..terminals {
            let is_pin = self.behaviour.sampling == Sampling::EveryTurn;
            self.show_contact(terminal, is_pin && self.is_closed(terminal));
        }
        let last = Sampling::ROTATION_INPUTS - 1;
        if self.behaviour.sampling == Sampling::InRotation && last < terminals {
            let length = self.average_length();
            self.show_contact(last, true);
            self.sampler.averages[last].add(0, 1, length, 0);
            self.sampler.averages[last].has_shown = false;
        }
        self.rescale_at_once();
    }

    /// Whether an input's first average since power-on has been shown.
    pub(super) fn has_reading(&self, terminal: usize) -> bool {
        self.sampler.averages.get(terminal).is_none_or(|average| average.has_shown)
    }

    fn average_length(&self) -> u64 {
        let length = self.get(Role::Averaging, 0).map_or(self.behaviour.samples_in_average, |it| it as u16);
        u64::from(length as u8).max(1)
    }

    /// Works in all that has been sampled up to now.
    pub(super) fn catch_up_inputs(&mut self) {
        match self.behaviour.sampling {
            Sampling::EveryTurn => self.sample_turns(),
            Sampling::InRotation => self.sample_rotation(),
        }
        self.catch_up_counters();
    }

    /// Something that the samples depend on has changed, straight after `catch_up_inputs`.
    pub(super) fn expect_input_change(&mut self) {
        let length = self.average_length();
        let one_average = match self.behaviour.sampling {
            Sampling::EveryTurn => length + 1,
            Sampling::InRotation => length * ROTATION,
        };
        self.sampler.settles_at = self.sampler.done + AVERAGES_TO_SETTLE * one_average;
        self.expect_pulse();
        self.reschedule();
    }

    fn is_settled(&self) -> bool {
        self.sampler.done >= self.sampler.settles_at
    }

    /// The turn at whose end the next average is shown, if that may change anything.
    pub(super) fn next_average_turn(&self) -> u64 {
        match self.sampler.averages.first() {
            Some(average) if self.behaviour.sampling == Sampling::EveryTurn && !self.is_settled() => {
                self.sampler.done + self.average_length().saturating_sub(average.samples) + 1
            }
            _ => NEVER,
        }
    }

    pub(super) fn is_rotation_busy(&self) -> bool {
        self.behaviour.sampling == Sampling::InRotation && !self.is_settled()
    }

    fn sample_turns(&mut self) {
        let (now, length) = (self.turns(), self.average_length());
        let turns = now - std::mem::replace(&mut self.sampler.done, now);
        for terminal in 0..self.sampler.averages.len() {
            let sample = if self.is_measured(terminal) { self.input_level(terminal) } else { 0 };
            if let Some(sum) = self.sampler.averages[terminal].add(sample, turns, length, 1) {
                self.show_average(terminal, sum, length);
            }
        }
    }

    fn sample_rotation(&mut self) {
        let (now, length) = (self.now / Sampling::ROTATION_STEP_MS, self.average_length());
        let before = std::mem::replace(&mut self.sampler.done, now);
        for terminal in 0..self.sampler.averages.len() {
            let samples_in = |steps: u64| (steps + ROTATION - 1 - terminal as u64 % ROTATION) / ROTATION;
            let (sample, count) = (self.input_level(terminal), samples_in(now) - samples_in(before));
            if count > 0 {
                self.show_contact(terminal, self.is_closed(terminal));
            }
            if let Some(sum) = self.sampler.averages[terminal].add(sample, count, length, 0) {
                self.show_average(terminal, sum, length);
            }
        }
    }

    fn show_average(&mut self, terminal: usize, sum: i64, length: u64) {
        let average = (sum / length as i64) as i16;
        let threshold = i64::from(self.get(Role::InputThreshold, 0).unwrap_or(FIXED_THRESHOLD));
        let state = match self.behaviour.input_state {
            InputState::Sum => sum >= threshold,
            InputState::Average if threshold > 0 => i64::from(average) >= threshold,
            InputState::Average => i64::from(average) < -threshold,
        };
        self.put(Role::Adc, terminal, average);
        self.show_input(Role::Scaled, terminal, self.scaled(terminal, average));
        self.show_input(Role::InputState, terminal, state.into());
    }

    /// Firmware that samples in rotation scales an input whenever it is read.
    pub(super) fn rescale_at_once(&mut self) {
        if self.behaviour.sampling != Sampling::InRotation {
            return;
        }
        for terminal in 0..self.count(Role::Adc) {
            let scaled = self.scaled(terminal, self.get(Role::Adc, terminal).unwrap_or_default());
            match self.has_reading(terminal) {
                true => self.show_input(Role::Scaled, terminal, scaled),
                false => self.put(Role::Scaled, terminal, scaled),
            }
        }
    }
}
