//! What is on the terminals, and the inputs that a test or the user holds at a value.

use scenarist_catalog::{Access, Location, Model, Register, Role, behaviour::Sampling};

use super::Machine;

/// What the ADC reads on an open input, which is pulled up. A closed contact reads 0.
pub const FULL_SCALE: i16 = 4095;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Inputs {
    /// The level on each terminal, in ADC counts.
    levels: Vec<i16>,
    /// Cells that are held at a value. For a raw reading, it is the level on the terminal that is held.
    held: Vec<(u16, i16)>,
}

impl Inputs {
    pub fn new(model: &Model) -> Self {
        Self { levels: vec![FULL_SCALE; model.registers.with_role(Role::Contact).len()], held: Vec::new() }
    }
}

impl Machine {
    /// The level on a terminal, counted from 0.
    pub fn input_level(&self, terminal: usize) -> i16 {
        self.inputs.levels.get(terminal).copied().unwrap_or(FULL_SCALE)
    }

    pub fn is_closed(&self, terminal: usize) -> bool {
        self.input_level(terminal) <= self.behaviour.closed_up_to
    }

    pub fn set_closed(&mut self, terminal: usize, closed: bool) {
        self.set_input_level(terminal, if closed { 0 } else { FULL_SCALE });
    }

    /// This ends a hold of that level.
    pub fn set_input_level(&mut self, terminal: usize, level: i16) {
        if let Some(&(_, adc)) = self.model.registers.with_role(Role::Adc).get(terminal) {
            self.inputs.held.retain(|&(cell, _)| cell != adc.cell);
        }
        if self.inputs.levels.get(terminal).is_none_or(|&present| present == level) {
            return;
        }
        self.catch_up_inputs();
        self.inputs.levels[terminal] = level;
        if self.behaviour.sampling == Sampling::EveryTurn {
            self.show_contact(terminal, self.is_closed(terminal));
        }
        self.expect_input_change();
    }

    /// A thing has no say over a terminal whose level is held.
    pub(crate) fn is_level_held(&self, terminal: usize) -> bool {
        self.held(Role::Adc, terminal).is_some()
    }

    /// Whether the terminal has an ADC that the settings leave on.
    pub fn is_measured(&self, terminal: usize) -> bool {
        terminal < self.count(Role::Adc)
            && self.get(Role::AdcOffMask, 0).is_none_or(|off| off >> terminal & 1 == 0)
    }

    /// Switches a terminal's ADC on in the settings, as an installer does for a sensor.
    pub fn enable_adc(&mut self, terminal: usize) {
        if let Some(mask) = self.model.registers.first(Role::AdcOffMask)
            && terminal < self.count(Role::Adc)
            && !self.is_measured(terminal)
        {
            self.catch_up_inputs();
            self.preset(mask, self.peek(mask) & !(1 << terminal));
            self.expect_input_change();
        }
    }

    /// What `set` does in a test: an input is held at the value, and anything else is written.
    pub fn force(&mut self, register: Register, value: i16) {
        match self.model.registers.locate(register) {
            Some(input) if input.role == Role::Contact => {
                self.set_closed(input.index.into(), (value == 0) == self.behaviour.pressed_reads_zero);
            }
            Some(input) if input.role == Role::Adc => {
                self.set_input_level(input.index.into(), value);
                self.inputs.held.push((input.cell, value));
            }
            Some(input)
                if input.access == Access::Read
                    && !matches!(input.role, Role::Counter | Role::ScaledCounter) =>
            {
                self.inputs.held.retain(|&(cell, _)| cell != input.cell);
                self.inputs.held.push((input.cell, value));
                self.show_held(input);
                self.scale_pulses();
            }
            _ if !self.is_powered() => {}
            _ => {
                // As over Modbus, a refused write changes nothing and the test goes on.
                let _ = self.write(register, value);
                self.restart_if_requested();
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
        self.catch_up_inputs();
        self.inputs.held.retain(|&(held, _)| held != input.cell);
        if matches!(input.role, Role::Contact | Role::Adc) {
            self.set_closed(input.index.into(), false);
        }
        self.scale_pulses();
        self.expect_input_change();
    }

    /// A held reading stays hidden until the first real one is due, as no module can show it sooner.
    fn show_held(&mut self, input: Location) {
        let is_too_soon = match input.role {
            Role::Adc => true,
            Role::Scaled | Role::InputState => !self.has_reading(input.index.into()),
            _ => false,
        };
        if let Some(value) = self.held_at(input).filter(|_| !is_too_soon) {
            self.set_cell(input, value);
        }
    }

    pub(super) fn show_held_inputs(&mut self) {
        for (register, _) in self.held_inputs() {
            if let Some(input) = self.model.registers.locate(register) {
                self.show_held(input);
            }
        }
    }

    /// Puts a result in an input's register, unless that is held.
    pub(super) fn show_input(&mut self, role: Role, index: usize, value: i16) {
        self.put(role, index, self.held(role, index).unwrap_or(value));
    }

    pub(super) fn show_contact(&mut self, terminal: usize, closed: bool) {
        self.put(Role::Contact, terminal, i16::from(closed != self.behaviour.pressed_reads_zero));
    }

    /// What the module takes a digital input to be, which may lag behind the terminal.
    pub(super) fn reads_closed(&self, terminal: usize) -> bool {
        (self.get(Role::Contact, terminal) == Some(0)) == self.behaviour.pressed_reads_zero
    }

    pub(super) fn held(&self, role: Role, index: usize) -> Option<i16> {
        self.held_at(self.model.registers.with_role(role).get(index)?.1)
    }

    pub(super) fn held_at(&self, location: Location) -> Option<i16> {
        self.inputs.held.iter().find(|(cell, _)| *cell == location.cell).map(|&(_, value)| value)
    }
}
