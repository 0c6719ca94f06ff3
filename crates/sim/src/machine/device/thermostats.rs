//! Two on-off controllers, each with a load that its output heats or cools. Temperatures are in tenths of a degree.

use scenarist_catalog::Role;

use super::{Machine, approach};

/// Where each channel's registers start, and their order from there.
const CHANNELS: [u16; 2] = [1, 36];
const SET_POINT: u16 = 1;
const HYSTERESIS: u16 = 2;
const LOGIC: u16 = 3;

/// The manual does not say what the values of the logic are.
const BY_HAND: i16 = 0;
const COOLING: i16 = 2;

const ROOM: f64 = 200.0;
/// How far from the room an output that stays on takes its load.
const REACH: f64 = 600.0;
const LOAD_SECONDS: f64 = 600.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Thermostats {
    above_room: [f64; 2],
}

impl Thermostats {
    pub fn show(self, machine: &mut Machine) {
        for (first, above_room) in CHANNELS.into_iter().zip(self.above_room) {
            machine.report(first, (ROOM + above_room).round() as i16);
        }
    }

    pub fn after_second(mut self, machine: &mut Machine) -> Self {
        for (channel, first) in CHANNELS.into_iter().enumerate() {
            let [temperature, set_point, hysteresis] =
                [0, SET_POINT, HYSTERESIS].map(|at| i32::from(machine.holding(first + at)));
            let logic = machine.holding(first + LOGIC);
            let direction = if logic == COOLING { -1 } else { 1 };
            let shortfall = (set_point - temperature) * direction;
            if logic != BY_HAND && shortfall.abs() > hysteresis {
                machine.switch_output(channel, shortfall > 0);
            }
            let power =
                f64::from(i32::from(machine.get(Role::Relay, channel).unwrap_or_default()) * direction);
            self.above_room[channel] = approach(self.above_room[channel], power * REACH, LOAD_SECONDS);
        }
        self.show(machine);
        self
    }
}
