//! Light or dark: as the system is, until the user chooses.

use gloo::events::EventListener;
use leptos::prelude::*;

use crate::browser::storage;

const THEME: &str = "theme";

fn system() -> Option<web_sys::MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok()?
}

fn is_system_dark() -> bool {
    system().is_some_and(|query| query.matches())
}

fn name(is_dark: bool) -> &'static str {
    if is_dark { "dark" } else { "light" }
}

fn is_wanted_dark() -> bool {
    storage::preference(THEME)
        .filter(|theme| !theme.is_empty())
        .map_or_else(is_system_dark, |theme| theme == name(true))
}

pub fn start() -> RwSignal<bool> {
    let is_dark = RwSignal::new(is_wanted_dark());
    if let Some(query) = system() {
        EventListener::new(&query, "change", move |_| is_dark.set(is_wanted_dark())).forget();
    }
    Effect::new(move || {
        drop(gloo::utils::document_element().set_attribute("data-theme", name(is_dark.get())))
    });
    is_dark
}

/// Going back to the system's theme means following the system again.
pub fn toggle(is_dark: RwSignal<bool>) {
    let chosen = !is_dark.get_untracked();
    storage::prefer(THEME, if chosen == is_system_dark() { "" } else { name(chosen) });
    is_dark.set(chosen);
}
