//! Things that a simulated module can be wired to, and what each needs to be told.

use scenarist_text::Message;

use crate::{Curve, Model, Register, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum ThingKind {
    Room,
    Floor,
    Blind,
    Tank,
    Button,
    Daylight,
}

/// A `thing` line.
#[derive(Clone, Debug, PartialEq)]
pub struct Thing {
    pub kind: ThingKind,
    /// One for each parameter: a terminal or an output counted from 0, a number, or milliseconds.
    pub values: Vec<Option<i64>>,
    /// How the program reads its sensor, if a declaration says.
    pub curve: Option<Curve>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThingParameter {
    pub name: &'static str,
    pub takes: Takes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Takes {
    Wire {
        to: Wire,
        is_needed: bool,
    },
    Number {
        usual: i64,
        range: [i64; 2],
    },
    /// In milliseconds, as is a time of day.
    Duration {
        usual: i64,
        longest: i64,
    },
    TimeOfDay {
        usual: i64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Wire {
    Output,
    Contact,
    Analogue,
}

const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;

const fn wire(name: &'static str, to: Wire, is_needed: bool) -> ThingParameter {
    ThingParameter { name, takes: Takes::Wire { to, is_needed } }
}

const fn degrees(name: &'static str, usual: i64) -> ThingParameter {
    ThingParameter { name, takes: Takes::Number { usual, range: [-60, 400] } }
}

const fn duration(name: &'static str, usual: i64) -> ThingParameter {
    ThingParameter { name, takes: Takes::Duration { usual, longest: 1000 * HOUR } }
}

const fn heated(start: i64, cold: i64, hot: i64, inertia: i64) -> [ThingParameter; 6] {
    let (heater, sensor) = (wire("heater", Wire::Output, true), wire("sensor", Wire::Analogue, true));
    [
        heater,
        sensor,
        degrees("start", start),
        degrees("cold", cold),
        degrees("hot", hot),
        duration("inertia", inertia),
    ]
}

const ROOM: &[ThingParameter] = &heated(15, 5, 35, 2 * HOUR);
const FLOOR: &[ThingParameter] = &heated(18, 18, 40, 40 * MINUTE);

const BLIND: &[ThingParameter] = &[
    wire("up", Wire::Output, true),
    wire("down", Wire::Output, true),
    duration("travel", 20 * SECOND),
    wire("top", Wire::Contact, false),
    wire("bottom", Wire::Contact, false),
];

const TANK: &[ThingParameter] = &[
    wire("pump", Wire::Output, true),
    wire("low", Wire::Contact, true),
    wire("high", Wire::Contact, true),
    duration("fills", MINUTE),
    duration("empties", 5 * MINUTE),
];

const BUTTON: &[ThingParameter] = &[
    wire("input", Wire::Contact, true),
    ThingParameter { name: "bounce", takes: Takes::Duration { usual: 10, longest: SECOND } },
];

const DAYLIGHT: &[ThingParameter] = &[
    wire("sensor", Wire::Analogue, true),
    ThingParameter { name: "sunrise", takes: Takes::TimeOfDay { usual: 6 * HOUR } },
    ThingParameter { name: "sunset", takes: Takes::TimeOfDay { usual: 20 * HOUR } },
    ThingParameter { name: "noon", takes: Takes::Number { usual: 3000, range: [0, 32767] } },
];

impl ThingKind {
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn title(self) -> Message {
        Message::new(format!("thing-{}", self.name()))
    }

    pub fn parameters(self) -> &'static [ThingParameter] {
        match self {
            Self::Room => ROOM,
            Self::Floor => FLOOR,
            Self::Blind => BLIND,
            Self::Tank => TANK,
            Self::Button => BUTTON,
            Self::Daylight => DAYLIGHT,
        }
    }
}

impl ThingParameter {
    pub fn label(&self) -> Message {
        Message::new(format!("thing-parameter-{}", self.name))
    }
}

impl Takes {
    pub fn usual(self) -> Option<i64> {
        match self {
            Self::Wire { .. } => None,
            Self::Number { usual, .. } | Self::Duration { usual, .. } | Self::TimeOfDay { usual } => {
                Some(usual)
            }
        }
    }
}

impl Wire {
    /// The roles of the registers that stand for one of these, the usual one first.
    fn roles(self) -> &'static [Role] {
        match self {
            Self::Output => &[Role::Relay, Role::Channel, Role::Level],
            Self::Contact => &[Role::Contact, Role::InputState],
            Self::Analogue => &[Role::Scaled, Role::Adc],
        }
    }

    /// Which output or terminal a register stands for.
    pub fn index_of(self, model: &Model, register: Register) -> Option<usize> {
        let location = model.registers.locate(register)?;
        self.roles().contains(&location.role).then_some(location.index.into())
    }

    /// The usual register of each.
    pub fn registers(self, model: &Model) -> Vec<Register> {
        let runs = self.roles().iter().map(|&role| model.registers.with_role(role));
        runs.into_iter()
            .find(|run| !run.is_empty())
            .unwrap_or_default()
            .iter()
            .map(|&(register, _)| register)
            .collect()
    }
}

impl Thing {
    pub fn get(&self, name: &str) -> Option<i64> {
        *self.values.get(self.kind.parameters().iter().position(|parameter| parameter.name == name)?)?
    }
}
