//! Light or dark: as the system is, until the user chooses.

use leptos::prelude::*;

use crate::browser::{page, storage};

const THEME: &str = "theme";

#[derive(Clone, Copy)]
pub struct Theme {
    is_system_dark: Signal<bool>,
    /// Whether the user wants it dark, if they want it otherwise than the system.
    chosen: RwSignal<Option<bool>>,
}

fn name(is_dark: bool) -> &'static str {
    if is_dark { "dark" } else { "light" }
}

impl Theme {
    pub fn start() -> Self {
        let stored = storage::preference(THEME).filter(|theme| !theme.is_empty());
        let chosen = RwSignal::new(stored.map(|theme| theme == name(true)));
        let theme = Self { is_system_dark: page::prefers_dark(), chosen };
        Effect::new(move || page::set_root_attribute("data-theme", name(theme.is_dark())));
        theme
    }

    fn is_dark(self) -> bool {
        self.chosen.get().unwrap_or_else(|| self.is_system_dark.get())
    }

    /// Going back to the system's theme means following the system again.
    pub fn toggle(self) {
        let wanted = !untrack(|| self.is_dark());
        let chosen = Some(wanted).filter(|&wanted| wanted != self.is_system_dark.get_untracked());
        storage::prefer(THEME, chosen.map_or("", name));
        self.chosen.set(chosen);
    }
}
