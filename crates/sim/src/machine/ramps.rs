//! How a dimmer's outputs move by themselves.

use scenarist_catalog::{Location, Role};

use super::{Machine, outputs::FULL_LEVEL};

const SWEEP_UP: i16 = 1;
const SWEEP_DOWN: i16 = 2;
const SWEEP_TO_AND_FRO: i16 = 3;
const FULL_PERCENT: i16 = 100;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Ramps {
    channels: Vec<Ramp>,
    /// When the sweeps' present step began. All channels share it.
    sweep_since: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Ramp {
    /// How far the output has come.
    reached: i16,
    /// When the present step began, on firmware that times each step afresh.
    since: u64,
    is_falling: bool,
    /// It was left dark at power-on, whatever its level reads.
    is_dark: bool,
}

impl Machine {
    /// What a channel really gives, from 0 to 1023: after the master level, its ramp and inversion.
    pub fn output_level(&self, channel: usize) -> i16 {
        let reached = self.ramps.channels.get(channel).map_or(0, |ramp| i32::from(ramp.reached));
        let share = reached * i32::from(FULL_LEVEL) / i32::from(self.highest_level());
        let level = share.min(FULL_LEVEL.into()) as i16;
        if !self.is_powered() {
            0
        } else if self.get(Role::InvertOutputs, 0).is_some_and(|inverted| inverted != 0) {
            FULL_LEVEL - level
        } else {
            level
        }
    }

    /// Every output starts from 0. A master level of 0 is taken for one that the battery has lost.
    pub(super) fn start_ramps(&mut self) {
        let is_lost = self.get(Role::MasterLevel, 0) == Some(0);
        let is_dark = is_lost && self.behaviour.dimming.is_some_and(|it| it.is_dark_without_master_level);
        if is_lost {
            self.put(Role::MasterLevel, 0, FULL_PERCENT);
        }
        let channels = vec![Ramp { is_dark, ..Ramp::default() }; self.count(Role::Level)];
        self.ramps = Ramps { channels, sweep_since: 0 };
    }

    /// A channel's level or coil has been written.
    pub(super) fn aim_ramp(&mut self, channel: usize) {
        self.put(Role::SweepMode, channel, 0);
        self.ramps.sweep_since = self.now;
        self.restart_step(channel);
    }

    fn restart_step(&mut self, channel: usize) {
        if let Some(ramp) = self.ramps.channels.get_mut(channel) {
            (ramp.since, ramp.is_dark) = (self.now, false);
        }
        self.wake();
    }

    pub(super) fn set_master_level(&mut self, location: Location, percent: i16) {
        let percent = if (0..=FULL_PERCENT).contains(&percent) { percent } else { FULL_PERCENT };
        if self.cells[usize::from(location.cell)] != percent {
            (0..self.ramps.channels.len()).for_each(|channel| self.restart_step(channel));
        }
        self.store(location, percent);
    }

    /// A sweep starts from one end.
    pub(super) fn set_sweep_mode(&mut self, channel: usize, mode: i16) {
        self.put(Role::SweepMode, channel, mode);
        self.ramps.sweep_since = self.now;
        if self.is_sweeping(channel) {
            self.put(Role::Level, channel, if mode == SWEEP_DOWN { FULL_LEVEL } else { 0 });
            self.ramps.channels[channel].is_falling = mode == SWEEP_DOWN;
            self.restart_step(channel);
        }
    }

    fn is_sweeping(&self, channel: usize) -> bool {
        matches!(self.get(Role::SweepMode, channel), Some(SWEEP_UP..=SWEEP_TO_AND_FRO))
    }

    pub(super) fn are_outputs_moving(&self) -> bool {
        let mut ramps = self.ramps.channels.iter().enumerate();
        ramps.any(|(channel, ramp)| ramp.reached != self.goal(channel) || self.is_sweeping(channel))
    }

    pub(super) fn run_ramps(&mut self) {
        self.run_sweeps();
        for channel in 0..self.ramps.channels.len() {
            let (mut ramp, goal) = (self.ramps.channels[channel], self.goal(channel));
            let step_ms = self.get(Role::RampTime, channel);
            if ramp.reached == goal {
                continue;
            } else if step_ms.is_none()
                || (step_ms == Some(0) && self.times_steps_afresh())
                || self.is_sweeping(channel)
            {
                ramp.reached = goal;
            } else if self.is_step_due(ramp, step_ms.unwrap_or_default()) {
                (ramp.reached, ramp.since) = (ramp.reached + (goal - ramp.reached).signum(), self.now);
            }
            self.ramps.channels[channel] = ramp;
            self.show_input(Role::OutputLevel, channel, ramp.reached);
        }
    }

    fn times_steps_afresh(&self) -> bool {
        self.behaviour.dimming.is_some_and(|dimming| dimming.write_restarts_ramp_step)
    }

    fn is_step_due(&self, ramp: Ramp, step_ms: i16) -> bool {
        let milliseconds = u64::from(step_ms as u16).max(1);
        let longest = self.behaviour.dimming.and_then(|dimming| dimming.longest_ramp_step);
        match self.times_steps_afresh() {
            true => self.now - ramp.since >= milliseconds,
            false => {
                longest.is_none_or(|longest| step_ms <= longest) && self.now.is_multiple_of(milliseconds)
            }
        }
    }

    /// With a step of 0, the other kind of firmware jumps only to a level that is written.
    pub(super) fn jump_to_level(&mut self, channel: usize) {
        if self.get(Role::RampTime, channel) == Some(0) && !self.times_steps_afresh() {
            self.ramps.channels[channel].reached = self.level(channel);
            self.show_input(Role::OutputLevel, channel, self.level(channel));
        }
    }

    /// The manuals' RUN modes, which move the level register itself.
    fn run_sweeps(&mut self) {
        let step_ms = u64::from(self.get(Role::SweepTime, 0).unwrap_or_default() as u16);
        let is_any = (0..self.ramps.channels.len()).any(|channel| self.is_sweeping(channel));
        if !is_any || step_ms == 0 || self.now - self.ramps.sweep_since < step_ms {
            return;
        }
        self.ramps.sweep_since = self.now;
        for channel in 0..self.ramps.channels.len() {
            if !self.is_sweeping(channel) {
                continue;
            }
            let step = if self.ramps.channels[channel].is_falling { -1 } else { 1 };
            let level = self.level(channel).saturating_add(step).clamp(0, FULL_LEVEL);
            self.put(Role::Level, channel, level);
            if self.get(Role::SweepMode, channel) == Some(SWEEP_TO_AND_FRO) && matches!(level, 0 | FULL_LEVEL)
            {
                self.ramps.channels[channel].is_falling = level == FULL_LEVEL;
            }
        }
    }

    /// The firmware takes a level as unsigned.
    fn level(&self, channel: usize) -> i16 {
        let level = self.get(Role::Level, channel).unwrap_or_default() as u16;
        level.min(self.highest_level() as u16) as i16
    }

    /// Where an output is heading.
    fn goal(&self, channel: usize) -> i16 {
        let percent = self.get(Role::MasterLevel, 0).unwrap_or(FULL_PERCENT);
        let goal = i32::from(self.level(channel)) * i32::from(percent) / i32::from(FULL_PERCENT);
        if self.ramps.channels[channel].is_dark { 0 } else { goal as i16 }
    }
}
