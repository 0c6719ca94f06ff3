//! Everything that Scenarist says, in English and Russian.
//!
//! Other crates hold typed values. They become words only here, through the Fluent files in `locales/`.

mod bundle;
pub mod ids;
mod message;

pub use ids::MessageId;
pub use message::{Argument, Explain, Message};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    #[default]
    #[serde(rename = "en")]
    English,
    #[serde(rename = "ru")]
    Russian,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Russian];

    /// The nearest language to a locale such as `ru-RU` or `ru_RU.UTF-8`.
    pub fn from_locale(locale: &str) -> Self {
        if locale.to_ascii_lowercase().starts_with("ru") { Self::Russian } else { Self::English }
    }

    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Russian => "ru",
        }
    }
}

/// A program's name as people read it. A space in a name is written as `_`.
pub fn shown_name(name: &str) -> String {
    name.replace('_', " ")
}
