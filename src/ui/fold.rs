//! A part of the page that is folded away until the user opens it, and then stays as they leave it.

use leptos::prelude::*;

use crate::browser::storage;

const OPEN: &str = "open";
const FOLDED: &str = "folded";

#[derive(Clone, Copy)]
pub struct Fold {
    preference: &'static str,
    is_open: RwSignal<bool>,
}

impl Fold {
    pub fn restore(preference: &'static str) -> Self {
        Self { preference, is_open: RwSignal::new(storage::preference(preference).as_deref() == Some(OPEN)) }
    }

    pub fn is_open(self) -> bool {
        self.is_open.get()
    }

    pub fn choose(self, is_open: bool) {
        storage::prefer(self.preference, if is_open { OPEN } else { FOLDED });
        self.is_open.set(is_open);
    }

    pub fn toggle(self) {
        self.choose(!self.is_open.get_untracked());
    }

    /// For when the page itself needs it. The next visit has the user's own choice again.
    pub fn open_for_now(self) {
        self.is_open.set(true);
    }
}
