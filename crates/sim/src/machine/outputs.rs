//! Relays and dimmer channels.

use scenarist_catalog::{Location, Role};

use super::{Machine, Refusal};

pub const FULL_LEVEL: i16 = 1023;

/// The values of HR2691 that tie each input to the output with its number.
const INPUTS_ARE_BUTTONS: i16 = 2;
const INPUTS_ARE_SWITCHES: i16 = 3;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Outputs {
    /// The level that each channel's coil switches on.
    on_levels: Vec<i16>,
}

impl Machine {
    pub(super) fn reset_outputs(&mut self) {
        let on_level = self.behaviour.dimming.map(|dimming| dimming.on_level).unwrap_or_default();
        self.outputs = Outputs { on_levels: vec![on_level; self.count(Role::Channel)] };
    }

    fn is_output_on(&self, output: usize) -> bool {
        self.get(Role::Relay, output).unwrap_or_else(|| self.channel_coil(output)) != 0
    }

    /// Outputs are counted from 0. A model has relays or channels, never both.
    pub(super) fn switch_output(&mut self, output: usize, on: bool) {
        if let Some(&(_, relay)) = self.model.registers.with_role(Role::Relay).get(output) {
            self.store(relay, on.into());
        } else if let Some(&on_level) = self.outputs.on_levels.get(output) {
            self.put(Role::Channel, output, on.into());
            self.put(Role::Level, output, if on { on_level } else { 0 });
        }
    }

    pub(super) fn relay_mask(&self) -> i16 {
        (0..self.count(Role::Relay)).map(|relay| i16::from(self.is_output_on(relay)) << relay).sum()
    }

    pub(super) fn set_relay_mask(&mut self, mask: i16) {
        (0..self.count(Role::Relay)).for_each(|relay| self.switch_output(relay, mask >> relay & 1 == 1));
    }

    pub(super) fn channel_coil(&self, channel: usize) -> i16 {
        let follows_level = self.behaviour.dimming.is_some_and(|dimming| dimming.coil_follows_level);
        let source = if follows_level { Role::Level } else { Role::Channel };
        i16::from(self.get(source, channel).unwrap_or_default() != 0)
    }

    pub(super) fn set_level(&mut self, location: Location, level: i16) -> Result<(), Refusal> {
        let Some(dimming) = self.behaviour.dimming else { return Ok(()) };
        self.put(Role::SweepMode, location.index.into(), 0);
        if level < 0 && dimming.stores_negative_level {
            self.store(location, level);
            return Err(Refusal::IllegalValue);
        }
        if dimming.coil_follows_level
            && (1..=FULL_LEVEL).contains(&level)
            && let Some(on_level) = self.outputs.on_levels.get_mut(usize::from(location.index))
        {
            *on_level = level;
        }
        self.store(location, if (0..=FULL_LEVEL).contains(&level) { level } else { FULL_LEVEL });
        Ok(())
    }

    pub(super) fn follow_input(&mut self, terminal: usize, closed: bool) {
        match self.get(Role::Mode, 0) {
            Some(INPUTS_ARE_BUTTONS) if closed => self.switch_output(terminal, !self.is_output_on(terminal)),
            Some(INPUTS_ARE_SWITCHES) => self.switch_output(terminal, closed),
            _ => {}
        }
    }
}
