//! The sensors that a program declares. Each starts in the middle of its range, since an input with nothing on it is
//! a broken sensor.

use std::collections::BTreeMap;

use scenarist_catalog::{Gauge, Reading, Register, Role};

use super::{Bench, Setup};
use crate::{Calendar, FULL_SCALE, Machine, World};

impl Machine {
    /// The level of each input that has a sensor.
    fn sensor_levels(&self, gauges: &BTreeMap<Register, Gauge>) -> BTreeMap<usize, i16> {
        let mut levels = BTreeMap::new();
        for (input, (adc, _)) in self.model.registers.with_role(Role::Adc).iter().enumerate() {
            if let Some(Gauge { reading: Reading::Curve(curve), .. }) = gauges.get(adc) {
                levels.insert(input, curve.reading_for(curve.declared[0].midpoint(curve.declared[1])));
            }
        }
        levels
    }

    /// The same module, with a program's sensors wired to it.
    pub fn with_sensors(mut self, gauges: &BTreeMap<Register, Gauge>) -> Self {
        self.wire_sensors(gauges);
        self
    }

    pub fn wire_sensors(&mut self, gauges: &BTreeMap<Register, Gauge>) {
        for (input, level) in self.sensor_levels(gauges) {
            self.set_input_level(input, level);
        }
    }
}

impl Setup {
    pub fn power_on_with_sensors(&self, gauges: &BTreeMap<Register, Gauge>, calendar: Calendar) -> World {
        let mut network = self.network(calendar);
        network.machines[0].wire_sensors(gauges);
        World::new(network, &self.things)
    }
}

impl Bench {
    /// Wires up a program's sensors, and takes away those of the program before it. A change starts everything afresh.
    pub fn set_sensors(&mut self, gauges: &BTreeMap<Register, Gauge>) {
        self.set_sensors_of(self.focused, gauges);
    }

    pub fn set_sensors_of(&mut self, module: usize, gauges: &BTreeMap<Register, Gauge>) {
        let Some(machine) = self.present.world.network.machines.get_mut(module) else { return };
        let (sensors, before) = (machine.sensor_levels(gauges), self.sensors.entry(module).or_default());
        if sensors == *before {
            return;
        }
        for input in sensors.keys().chain(before.keys()) {
            if sensors.get(input) != before.get(input) {
                machine.set_input_level(*input, sensors.get(input).copied().unwrap_or(FULL_SCALE));
            }
        }
        *before = sensors;
        self.reset();
    }
}
