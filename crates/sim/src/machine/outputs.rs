//! Relays and dimmer channels.

use std::cell::Cell;

use scenarist_catalog::{Location, Role, Storage};

use super::{Machine, Refusal};

pub const FULL_LEVEL: i16 = 1023;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Outputs {
    /// The level that each channel's coil switches on.
    on_levels: Vec<i16>,
    /// The battery's copy of the relays, as a mask. A read can refresh it.
    pub kept_relays: Cell<i16>,
}

impl Machine {
    pub(super) fn start_outputs(&mut self) {
        let on_level = self.behaviour.dimming.map(|dimming| dimming.on_level).unwrap_or_default();
        self.outputs.on_levels = vec![on_level; self.count(Role::Channel)];
        for &(_, relay) in self.model.registers.with_role(Role::Relay) {
            if relay.storage == Storage::Kept {
                self.cells[usize::from(relay.cell)] = self.outputs.kept_relays.get() >> relay.index & 1;
            }
        }
    }

    pub(super) fn is_output_on(&self, output: usize) -> bool {
        self.get(Role::Relay, output).unwrap_or_else(|| self.channel_coil(output)) != 0
    }

    /// Outputs are counted from 0. A model has relays or channels, never both.
    pub(super) fn switch_output(&mut self, output: usize, on: bool) {
        if output < self.count(Role::Relay) {
            self.put(Role::Relay, output, on.into());
            self.keep_relays();
        } else if let Some(&on_level) = self.outputs.on_levels.get(output) {
            self.put(Role::Channel, output, on.into());
            self.put(Role::Level, output, if on { on_level } else { 0 });
            self.aim_ramp(output);
        }
    }

    pub(super) fn relay_mask(&self) -> i16 {
        let relays = self.model.registers.with_role(Role::Relay).iter();
        relays.map(|(_, relay)| i16::from(self.cells[usize::from(relay.cell)] != 0) << relay.index).sum()
    }

    /// Copies the relays to the battery, and gives their mask.
    pub(super) fn keep_relays(&self) -> i16 {
        let mask = self.relay_mask();
        if self.is_powered() {
            self.outputs.kept_relays.set(mask);
        }
        mask
    }

    pub(super) fn set_relay_mask(&mut self, mask: i16) {
        (0..self.count(Role::Relay)).for_each(|relay| self.put(Role::Relay, relay, mask >> relay & 1));
        if !self.behaviour.relay_mask_is_kept_when_read {
            self.keep_relays();
        }
    }

    pub(super) fn channel_coil(&self, channel: usize) -> i16 {
        let follows_level = self.behaviour.dimming.is_some_and(|dimming| dimming.coil_follows_level);
        let source = if follows_level { Role::Level } else { Role::Channel };
        i16::from(self.get(source, channel).unwrap_or_default() != 0)
    }

    pub(super) fn highest_level(&self) -> i16 {
        self.get(Role::HighestLevel, 0).map_or(FULL_LEVEL, |level| if level > 0 { level } else { i16::MAX })
    }

    pub(super) fn set_level(&mut self, location: Location, level: i16) -> Result<(), Refusal> {
        let Some(dimming) = self.behaviour.dimming else { return Ok(()) };
        let (channel, highest) = (usize::from(location.index), self.highest_level());
        self.aim_ramp(channel);
        if level < 0 && dimming.stores_negative_level {
            self.store(location, level);
            return Err(Refusal::IllegalValue);
        }
        match (0..=highest).contains(&level) {
            true => self.store(location, level),
            // Such a dimmer neither remembers this level nor gives it to the battery.
            false if dimming.coil_follows_level => self.set_cell(location, highest),
            false => self.store(location, highest),
        }
        if dimming.coil_follows_level
            && (1..=highest).contains(&level)
            && let Some(on_level) = self.outputs.on_levels.get_mut(channel)
        {
            *on_level = level;
        }
        self.jump_to_level(channel);
        Ok(())
    }
}
