//! What an `input`, an `output` or a `parameter` line has declared.

use scenarist_catalog::{Curve, Gauge, Model, Reading, Register, Unit};

/// The events of a button, as its state register shows them for one pass. The low two bits are its next state.
pub const LONG_PRESS: i16 = 4;
pub const DOUBLE_PRESS: i16 = 8;
pub const SHORT_PRESS: i16 = 13;

pub const BUTTON_EVENTS: [&str; 5] = ["short", "long", "double", "pressed", "released"];

#[derive(Clone, Debug, PartialEq)]
pub struct Terminal {
    /// Counted from 0, among the inputs or among the outputs.
    pub index: usize,
    /// The module's own: a DI, an analogue reading, a coil or a level.
    pub register: Register,
    pub wiring: Wiring,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Wiring {
    Contact,
    Button(Button),
    Pulses { each: i16, unit: Option<Unit>, total: Register },
    Analogue { unit: Option<Unit>, curve: Curve, scaled: Register },
    Relay,
    Channel,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Button {
    pub state: Register,
    /// In ticks.
    pub long: i16,
    pub gap: i16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    /// The stored word, which may hold anything.
    pub register: Register,
    pub unit: Option<Unit>,
    pub initial: i16,
    pub range: [i16; 2],
}

impl Terminal {
    pub fn is_output(&self) -> bool {
        matches!(self.wiring, Wiring::Relay | Wiring::Channel)
    }

    /// The register that shows its value.
    pub fn shown_in(&self) -> Register {
        if let Wiring::Pulses { total, .. } = self.wiring { total } else { self.register }
    }

    pub fn unit(&self) -> Option<Unit> {
        match self.wiring {
            Wiring::Contact | Wiring::Button(_) | Wiring::Relay => Some(Unit::Flag),
            Wiring::Pulses { unit, .. } | Wiring::Analogue { unit, .. } => unit,
            Wiring::Channel => Some(Unit::Percent),
        }
    }

    /// How the register that shows its value is read.
    pub fn gauge(&self, model: &Model) -> Gauge {
        let reading = match &self.wiring {
            Wiring::Contact | Wiring::Button(_) if model.behaviour.pressed_reads_zero => Reading::Inverted,
            Wiring::Analogue { curve, .. } => Reading::Curve(curve.clone()),
            _ => Reading::Word,
        };
        Gauge { unit: self.unit().unwrap_or(Unit::PLAIN), reading }
    }

    /// What may follow its name and a full stop.
    pub fn members(&self) -> &'static [&'static str] {
        match self.wiring {
            Wiring::Button(_) => &BUTTON_EVENTS,
            Wiring::Pulses { .. } => &["pulse"],
            Wiring::Analogue { .. } => &["ok"],
            Wiring::Contact | Wiring::Relay | Wiring::Channel => &[],
        }
    }
}
