//! Four steps from the first example to an upload. Doing a step leads on to the next.

use leptos::prelude::*;
use scenarist_catalog::Space;
use scenarist_text::Message;

use super::{
    Studio,
    studio::{Page, StudioState},
};
use crate::{
    browser::storage,
    document::Document,
    examples::Example,
    words::{t, text},
};

const GUIDE: &str = "guide";
const STEPS: usize = 4;

pub fn first_step(document: Document) -> Option<usize> {
    (storage::preference(GUIDE).is_none() && document.module.get_untracked().is_none()).then_some(0)
}

#[component]
pub fn Guide(studio: Studio) -> impl IntoView {
    let StudioState { document, connection, guide, .. } = *studio;
    let lamp = studio.scope.simulator.value(0, Space::Coil.at(1));
    // The first two steps speak of the first example.
    let is_at_example = Memo::new(move |_| Example::matching(&document.text.read()) == Some(Example::ALL[0]));
    Effect::new(move || {
        let is_done = match guide.get() {
            Some(0) => lamp.get() == Some(1) && is_at_example.get(),
            Some(1) => document.module.get().is_some(),
            Some(2) => connection.connected.read().is_some(),
            Some(3) => connection.has_uploaded.get(),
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
        let next = (step < STEPS).then(|| view! { <button class="link" on:click=move |_| guide.set(Some(step + 1))>{t("guide-next")}</button> });
        Some(view! {
            <aside class="notice guide" aria-label=t("show-guide")>
                <span class="count">{if step < STEPS { format!("{}/{STEPS}", step + 1) } else { "✓".to_owned() }}</span>
                <span class="grows" aria-live="polite">{move || text(&Message::new("guide-step").with("step", step))}</span>
                {next}
                <button class="link" on:click=close>{t("guide-close")}</button>
            </aside>
        })
    }
}
