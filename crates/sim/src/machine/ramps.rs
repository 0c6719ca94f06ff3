//! How a dimmer's outputs move by themselves. This rests on the manuals alone.

use scenarist_catalog::Role;

use super::{Machine, outputs::FULL_LEVEL};

const SWEEP_UP: i16 = 1;
const SWEEP_DOWN: i16 = 2;
const SWEEP_TO_AND_FRO: i16 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Ramp {
    /// How far the output has come towards the channel's level.
    reached: i16,
    falling: bool,
}

impl Machine {
    /// What a channel really gives, from 0 to 1023: after its ramp, the master level and inversion.
    pub fn output_level(&self, channel: usize) -> i16 {
        let reached = self.ramps.get(channel).map_or(0, |ramp| i32::from(ramp.reached));
        let percent = i32::from(self.get(Role::MasterLevel, 0).unwrap_or(100).clamp(0, 100));
        let level = (reached * percent / 100) as i16;
        if self.get(Role::InvertOutputs, 0).is_some_and(|inverted| inverted != 0) {
            FULL_LEVEL - level
        } else {
            level
        }
    }

    pub(super) fn are_outputs_moving(&self) -> bool {
        self.ramps.iter().enumerate().any(|(channel, ramp)| {
            ramp.reached != self.level(channel)
                || matches!(self.get(Role::SweepMode, channel), Some(SWEEP_UP..=SWEEP_TO_AND_FRO))
                || self
                    .get(Role::OutputLevel, channel)
                    .is_some_and(|shown| shown != self.output_level(channel))
        })
    }

    pub(super) fn run_ramps(&mut self) {
        for channel in 0..self.ramps.len() {
            self.sweep(channel);
            let wanted = self.level(channel);
            let reached = self.ramps[channel].reached;
            self.ramps[channel].reached = match self.get(Role::RampTime, channel) {
                Some(step_ms @ 1..) if self.is_due(step_ms) => reached + (wanted - reached).signum(),
                Some(1..) => reached,
                _ => wanted,
            };
            self.put(Role::OutputLevel, channel, self.output_level(channel));
        }
    }

    /// The manuals' RUN modes. They are taken to move the level register itself.
    fn sweep(&mut self, channel: usize) {
        let level = self.level(channel);
        let falling = match self.get(Role::SweepMode, channel) {
            Some(SWEEP_UP) => false,
            Some(SWEEP_DOWN) => true,
            Some(SWEEP_TO_AND_FRO) => level == FULL_LEVEL || (self.ramps[channel].falling && level > 0),
            _ => return,
        };
        self.ramps[channel].falling = falling;
        if self.is_due(self.get(Role::SweepTime, 0).unwrap_or_default()) {
            self.put(Role::Level, channel, (level + if falling { -1 } else { 1 }).clamp(0, FULL_LEVEL));
        }
    }

    fn level(&self, channel: usize) -> i16 {
        self.get(Role::Level, channel).unwrap_or_default().clamp(0, FULL_LEVEL)
    }

    fn is_due(&self, every_ms: i16) -> bool {
        self.now.is_multiple_of(every_ms.max(1) as u64)
    }
}
