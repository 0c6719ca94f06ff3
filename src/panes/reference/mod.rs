//! The open program's model, described from the catalog.

mod instructions;
mod live_registers;
mod registers;

pub use instructions::Instructions;
use leptos::prelude::*;
pub use live_registers::LiveRegisters;
pub use registers::Registers;
use scenarist_catalog::Model;
use scenarist_text::ids;

use crate::ui::words::{say, t};

/// What the user is looking for, in lower case.
#[derive(Clone, Copy)]
struct Filter(RwSignal<String>);

impl Filter {
    fn passes(self, texts: &[&str]) -> bool {
        self.0.with(|wanted| texts.iter().any(|text| text.to_lowercase().contains(wanted)))
    }
}

#[component]
fn FilteredSheet<V: IntoView + 'static>(
    model: &'static Model,
    /// `None` if nothing passes the filter.
    content: impl Fn(Filter) -> Option<V> + Send + Sync + 'static,
) -> impl IntoView {
    let filter = Filter(RwSignal::default());
    let shown = move || {
        content(filter).map_or_else(
            || view! { <p class="empty">{t(ids::NOTHING_FOUND)}</p> }.into_any(),
            IntoAny::into_any,
        )
    };
    view! {
        <div class="sheet" tabindex="0">
            <header>
                <p><strong>{model.title()}</strong> <span class="note">{say(model.basis_note())}</span></p>
                <input
                    type="search"
                    placeholder=t(ids::FILTER)
                    aria-label=t(ids::FILTER)
                    on:input=move |event| filter.0.set(event_target_value(&event).trim().to_lowercase())
                />
            </header>
            {shown}
        </div>
    }
}
