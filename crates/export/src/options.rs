//! What is asked of an export.

use std::str::FromStr;

use scenarist_link::Endpoint;
use scenarist_project::Id;
use scenarist_text::{Language, Message, ids};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    HomeAssistant,
    Wirenboard,
    Csv,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The name of the project, or of the program.
    pub title: String,
    /// With none, each module is looked for where the project has it.
    pub place: Option<Place>,
    /// One module, in place of all.
    pub only: Option<Id>,
    pub language: Language,
    /// For a Home Assistant of 2026 or later, which has template lights and switches, and numbers with units.
    pub is_recent: bool,
}

/// Where the other system finds the bus.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// The path of a serial port.
    Serial(String),
    Network(Endpoint),
}

impl Place {
    /// Where Linux puts the first USB adapter.
    pub const USUAL_PORT: &str = "/dev/ttyUSB0";
}

impl Format {
    pub const ALL: [Self; 3] = [Self::HomeAssistant, Self::Wirenboard, Self::Csv];

    /// As the command line takes it.
    pub fn word(self) -> &'static str {
        ["home-assistant", "wirenboard", "csv"][self as usize]
    }

    /// With what to do with the file as its hint.
    pub fn description(self) -> Message {
        Message::of([ids::EXPORT_HOME_ASSISTANT, ids::EXPORT_WIRENBOARD, ids::EXPORT_CSV][self as usize])
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|format| format.word() == text);
        found.ok_or_else(|| format!("expected one of {}", Self::ALL.map(Self::word).join(", ")))
    }
}
