//! K, N and B, and the calculator that finds them from two points.

use scenarist_catalog::{Location, Role};

use super::Machine;

/// The code that some firmware takes in place of an input's number, and the K, N and B that it gives.
const PRESET_CODE: i16 = 121;
const PRESET: [i16; 3] = [66, 185, -902];

impl Machine {
    /// K, N and B. An N of 0 counts as 1.
    pub(crate) fn scaling(&self, terminal: usize) -> [i32; 3] {
        let [k, n, b] = [(Role::ScaleK, 1), (Role::ScaleN, 1), (Role::ScaleB, 0)]
            .map(|(role, neutral)| i32::from(self.get(role, terminal).unwrap_or(neutral)));
        [k, if n == 0 { 1 } else { n }, b]
    }

    pub(super) fn scaled(&self, terminal: usize, adc: i16) -> i16 {
        let [k, n, b] = self.scaling(terminal);
        (i32::from(adc) * k / n + b) as i16
    }

    pub(super) fn choose_calibration_input(&mut self, location: Location, number: i16) {
        if number == PRESET_CODE && self.behaviour.has_preset_scaling {
            self.set_scaling(0, PRESET);
        } else {
            self.store_if_allowed(location, number);
        }
    }

    /// Notes a true value beside the present reading. The second point gives K, N and B.
    pub(super) fn calibrate(&mut self, point: usize, value: i16) {
        let terminal = (self.get(Role::CalibrationChannel, 0).unwrap_or_default() as usize).wrapping_sub(1);
        self.put(Role::CalibrationValue, point, value);
        self.put(Role::CalibrationAdc, point, self.get(Role::Adc, terminal).unwrap_or_default());
        if point == 1 {
            let pair = |role| [0, 1].map(|point| i64::from(self.get(role, point).unwrap_or_default()));
            let ([value1, value2], [adc1, adc2]) = (pair(Role::CalibrationValue), pair(Role::CalibrationAdc));
            // The processor's division by 0 gives 0.
            let b = (adc1 * value2 - adc2 * value1).checked_div(adc1 - adc2).unwrap_or(0);
            self.set_scaling(terminal, [value2 - value1, adc2 - adc1, b].map(|it| it as i16));
        }
    }

    fn set_scaling(&mut self, terminal: usize, coefficients: [i16; 3]) {
        for (role, coefficient) in [Role::ScaleK, Role::ScaleN, Role::ScaleB].into_iter().zip(coefficients) {
            if let Some(&(_, location)) = self.model.registers.with_role(role).get(terminal) {
                self.store(location, coefficient);
            }
        }
    }
}
