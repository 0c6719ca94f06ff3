//! The tabs of a module.

use scenarist_text::{MessageId, ids};

use crate::browser::storage;

/// The preference that has the tab which the user was last at.
const LAST_TAB: &str = "tab";

#[derive(Clone, Copy, PartialEq)]
pub enum Pane {
    Functions,
    Explain,
    Code,
    Slots,
    Settings,
    Card,
    Instructions,
    Registers,
}

impl Pane {
    pub const ALL: [Self; 8] = [
        Self::Functions,
        Self::Explain,
        Self::Code,
        Self::Slots,
        Self::Settings,
        Self::Card,
        Self::Instructions,
        Self::Registers,
    ];

    pub fn title(self) -> MessageId {
        match self {
            Self::Functions => ids::FUNCTIONS,
            Self::Explain => ids::EXPLAIN,
            Self::Code => ids::CODE,
            Self::Slots => ids::SLOTS,
            Self::Settings => ids::SETTINGS,
            Self::Card => ids::CARD,
            Self::Instructions => ids::INSTRUCTIONS,
            Self::Registers => ids::REGISTERS,
        }
    }

    /// It describes the model, and not this module.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::Instructions | Self::Registers)
    }

    fn stored_name(self) -> &'static str {
        match self {
            Self::Functions => "functions",
            Self::Explain => "explain",
            Self::Code => "code",
            Self::Slots => "slots",
            Self::Settings => "module",
            Self::Card => "notes",
            Self::Instructions => "instructions",
            Self::Registers => "registers",
        }
    }

    /// `None` until the user has been shown a module in this browser.
    pub fn remembered() -> Option<Self> {
        let name = storage::preference(LAST_TAB)?;
        Self::ALL.into_iter().find(|pane| pane.stored_name() == name)
    }

    pub fn remember(self) {
        storage::prefer(LAST_TAB, self.stored_name());
    }
}
