//! From the voltage on a terminal to the registers that show it. This rests on the manuals alone.

use scenarist_catalog::{Access, Location, Model, Register, Role};

use super::Machine;

/// What the ADC reads on an open input, which is pulled up. A closed contact reads 0.
pub const FULL_SCALE: i16 = 4095;

/// The level above which a digital input is high. Assumed to be the factory threshold of the ADC.
const HIGH_ABOVE: i16 = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Inputs {
    /// The level on each terminal, in ADC counts.
    levels: Vec<i16>,
    /// Cells that a test holds at a value, whatever the terminals say.
    held: Vec<(u16, i16)>,
    /// The pulses on each terminal in the present measuring period.
    pub pulses: Vec<u16>,
    pub stale: bool,
}

impl Inputs {
    pub fn new(model: &Model) -> Self {
        let terminals = model.registers.with_role(Role::Contact).len();
        Self {
            levels: vec![FULL_SCALE; terminals],
            held: Vec::new(),
            pulses: vec![0; terminals],
            stale: false,
        }
    }
}

impl Machine {
    /// The level on a terminal, counted from 0.
    pub fn input_level(&self, terminal: usize) -> i16 {
        self.inputs.levels.get(terminal).copied().unwrap_or(FULL_SCALE)
    }

    pub fn is_closed(&self, terminal: usize) -> bool {
        self.input_level(terminal) <= HIGH_ABOVE
    }

    pub fn set_closed(&mut self, terminal: usize, closed: bool) {
        self.set_input_level(terminal, if closed { 0 } else { FULL_SCALE });
    }

    pub fn set_input_level(&mut self, terminal: usize, level: i16) {
        let was_closed = self.is_closed(terminal);
        let Some(stored) = self.inputs.levels.get_mut(terminal) else { return };
        *stored = level;
        let closed = self.is_closed(terminal);
        if closed != was_closed {
            self.follow_input(terminal, closed);
            if closed && !self.is_measured(terminal) {
                self.count_pulse(terminal);
            }
        }
        self.refresh_inputs();
    }

    /// Whether the terminal has an ADC that the settings leave on.
    pub fn is_measured(&self, terminal: usize) -> bool {
        terminal < self.count(Role::Adc)
            && self.get(Role::AdcOffMask, 0).is_none_or(|off| off >> terminal & 1 == 0)
    }

    /// Switches a terminal's ADC on in the settings, as an installer does for a sensor.
    pub fn enable_adc(&mut self, terminal: usize) {
        if let Some(off) = self.get(Role::AdcOffMask, 0) {
            self.model
                .registers
                .first(Role::AdcOffMask)
                .into_iter()
                .for_each(|mask| self.preset(mask, off & !(1 << terminal)));
            self.refresh_inputs();
        }
    }

    /// What `set` does in a test: an input is held at the value, and anything else is written.
    pub fn force(&mut self, register: Register, value: i16) {
        match self.model.registers.locate(register) {
            Some(input) if input.role == Role::Contact => {
                self.set_closed(input.index.into(), (value == 0) == self.behaviour.pressed_reads_zero);
            }
            Some(input)
                if input.access == Access::Read
                    && !matches!(input.role, Role::Counter | Role::ScaledCounter) =>
            {
                self.inputs.held.retain(|&(cell, _)| cell != input.cell);
                self.inputs.held.push((input.cell, value));
                if input.role == Role::Adc {
                    self.set_input_level(input.index.into(), value);
                }
                self.refresh_inputs();
            }
            _ => {
                // As over Modbus, a refused write changes nothing and the test goes on.
                let _ = self.write(register, value);
                self.restart_if_requested();
                self.refresh_stale_inputs();
            }
        }
    }

    /// The inputs that are held at a value.
    pub fn held_inputs(&self) -> Vec<(Register, i16)> {
        let register = |cell| self.model.registers.originals().find(|(_, location)| location.cell == cell);
        self.inputs.held.iter().filter_map(|&(cell, value)| Some((register(cell)?.0, value))).collect()
    }

    pub fn release(&mut self, register: Register) {
        let Some(input) = self.model.registers.locate(register) else { return };
        self.inputs.held.retain(|&(held, _)| held != input.cell);
        if matches!(input.role, Role::Contact | Role::Adc) {
            self.set_closed(input.index.into(), false);
        }
        self.refresh_inputs();
    }

    #[inline]
    pub(super) fn refresh_stale_inputs(&mut self) {
        if self.inputs.stale {
            self.refresh_inputs();
        }
    }

    pub(super) fn refresh_inputs(&mut self) {
        self.inputs.stale = false;
        let mut mask = 0;
        for terminal in 0..self.inputs.levels.len() {
            let contact = i16::from(self.is_closed(terminal) != self.behaviour.pressed_reads_zero);
            let measured = self.is_measured(terminal).then(|| self.input_level(terminal));
            let adc = self.held(Role::Adc, terminal).or(measured);
            mask |= contact.checked_shl(terminal as u32).unwrap_or_default();
            self.put(Role::Contact, terminal, contact);
            self.put(Role::Adc, terminal, adc.unwrap_or_default());
            self.put(Role::Scaled, terminal, self.scaled(terminal, adc.unwrap_or_default()));
            self.put(
                Role::InputState,
                terminal,
                adc.and_then(|adc| self.past_threshold(adc)).unwrap_or(contact),
            );
        }
        self.put(Role::ContactMask, 0, mask & 0xFF);
        self.scale_pulses();
        for &(cell, value) in &self.inputs.held {
            self.cells[usize::from(cell)] = value;
        }
    }

    fn held(&self, role: Role, index: usize) -> Option<i16> {
        self.held_at(self.model.registers.with_role(role).get(index)?.1)
    }

    pub(super) fn held_at(&self, location: Location) -> Option<i16> {
        self.inputs.held.iter().find(|(cell, _)| *cell == location.cell).map(|&(_, value)| value)
    }

    /// K, N and B. An N of 0 is taken as 1, as the manuals do for formulas.
    pub(crate) fn scaling(&self, terminal: usize) -> [i32; 3] {
        let [k, n, b] = [(Role::ScaleK, 1), (Role::ScaleN, 1), (Role::ScaleB, 0)]
            .map(|(role, neutral)| i32::from(self.get(role, terminal).unwrap_or(neutral)));
        [k, if n == 0 { 1 } else { n }, b]
    }

    fn scaled(&self, terminal: usize, adc: i16) -> i16 {
        let [k, n, b] = self.scaling(terminal);
        (i32::from(adc) * k / n + b) as i16
    }

    /// Notes a true value beside the present reading. The second point gives K, N and B.
    pub(super) fn calibrate(&mut self, point: usize, value: i16) {
        let terminal = (self.get(Role::CalibrationChannel, 0).unwrap_or_default() as usize).wrapping_sub(1);
        self.put(Role::CalibrationValue, point, value);
        self.put(Role::CalibrationAdc, point, self.get(Role::Adc, terminal).unwrap_or_default());
        let pair = |role| [0, 1].map(|point| i64::from(self.get(role, point).unwrap_or_default()));
        let ([value1, value2], [adc1, adc2]) = (pair(Role::CalibrationValue), pair(Role::CalibrationAdc));
        let Some(b) = (adc1 * value2 - adc2 * value1).checked_div(adc1 - adc2).filter(|_| point == 1) else {
            return;
        };
        for (role, coefficient) in
            [(Role::ScaleK, value2 - value1), (Role::ScaleN, adc2 - adc1), (Role::ScaleB, b)]
        {
            if let Some(&(_, location)) = self.model.registers.with_role(role).get(terminal) {
                self.store(location, coefficient as i16);
            }
        }
        self.inputs.stale = true;
    }

    /// A negative threshold inverts the result.
    fn past_threshold(&self, adc: i16) -> Option<i16> {
        let threshold = self.get(Role::InputThreshold, 0)?;
        Some(i16::from((i32::from(adc) > i32::from(threshold).abs()) != (threshold < 0)))
    }
}
