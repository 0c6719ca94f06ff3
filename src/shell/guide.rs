//! Four steps from the first example to an upload. Doing a step leads on to the next.

use leptos::prelude::*;
use scenarist_catalog::Space;
use scenarist_text::{Message, ids};

use super::studio::{GUIDE, Page, Studio, StudioState};
use crate::{
    browser::storage,
    state::examples::Example,
    ui::words::{t, text},
};

const STEPS: usize = 4;

#[component]
pub fn Guide(studio: Studio) -> impl IntoView {
    let StudioState { document, bus, guide, .. } = *studio;
    let lamp = studio.scope.simulator.value(0, Space::Coil.at(1));
    // The first two steps speak of the first example.
    let is_at_example = Memo::new(move |_| Example::matching(&document.text.read()) == Some(Example::ALL[0]));
    Effect::new(move || {
        let is_done = match guide.get() {
            Some(0) => lamp.get() == Some(1) && is_at_example.get(),
            Some(1) => document.module.get().is_some(),
            Some(2) => bus.connection.connected.read().is_some(),
            Some(3) => bus.connection.has_uploaded.get(),
            _ => false,
        };
        if is_done {
            guide.update(|step| *step = step.map(|step| step + 1));
        }
    });
    let close = move |_| {
        storage::prefer(GUIDE, "closed");
        guide.set(None);
    };
    let shown = Memo::new(move |_| {
        guide.get().filter(|&step| studio.page.get() == Page::Module && (step >= 2 || is_at_example.get()))
    });
    move || {
        let step = shown.get()?;
        let next = (step < STEPS).then(|| view! { <button class="link" on:click=move |_| guide.set(Some(step + 1))>{t(ids::GUIDE_NEXT)}</button> });
        Some(view! {
            <aside class="notice guide" aria-label=t(ids::SHOW_GUIDE)>
                <span class="count">{if step < STEPS { format!("{}/{STEPS}", step + 1) } else { "✓".to_owned() }}</span>
                <span class="grows" aria-live="polite">{move || text(&Message::of(ids::GUIDE_STEP).with("step", step))}</span>
                {next}
                <button class="link" on:click=close>{t(ids::GUIDE_CLOSE)}</button>
            </aside>
        })
    }
}
