//! The sensors that a program declares. Each starts in the middle of its range, since an input with nothing on it is
//! a broken sensor.

use std::collections::BTreeMap;

use scenarist_catalog::{Gauge, Reading, Register, Role};

use super::{Bench, Setup};
use crate::{Calendar, FULL_SCALE, World};

impl Setup {
    /// The level of each input that has a sensor.
    fn sensor_levels(&self, gauges: &BTreeMap<Register, Gauge>) -> BTreeMap<usize, i16> {
        let mut levels = BTreeMap::new();
        for (input, (adc, _)) in self.program.model.registers.with_role(Role::Adc).iter().enumerate() {
            if let Some(Gauge { reading: Reading::Curve(curve), .. }) = gauges.get(adc) {
                levels.insert(input, curve.reading_for(curve.declared[0].midpoint(curve.declared[1])));
            }
        }
        levels
    }

    pub fn power_on_with_sensors(&self, gauges: &BTreeMap<Register, Gauge>, calendar: Calendar) -> World {
        let mut network = self.network(calendar);
        for (input, level) in self.sensor_levels(gauges) {
            network.machines[0].set_input_level(input, level);
        }
        World::new(network, &self.things)
    }
}

impl Bench {
    /// Wires up a program's sensors, and takes away those of the program before it. A change starts everything afresh.
    pub fn set_sensors(&mut self, gauges: &BTreeMap<Register, Gauge>) {
        let sensors = self.setup.sensor_levels(gauges);
        if sensors == self.sensors {
            return;
        }
        let machine = &mut self.present.world.network.machines[0];
        for input in sensors.keys().chain(self.sensors.keys()) {
            if sensors.get(input) != self.sensors.get(input) {
                machine.set_input_level(*input, sensors.get(input).copied().unwrap_or(FULL_SCALE));
            }
        }
        self.sensors = sensors;
        self.reset();
    }
}
