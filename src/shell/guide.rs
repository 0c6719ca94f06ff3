//! Four steps from the first example to an upload. Doing a step leads on to the next.

use leptos::prelude::*;
use scenarist_catalog::Space;
use scenarist_text::{Language, Message, ids};

use super::studio::{GUIDE, Page, Studio, StudioState};
use crate::{
    browser::storage,
    state::examples::Example,
    ui::words::{t, text},
};

const STEPS: usize = 4;
const CLOSED: &str = "closed";

#[component]
pub fn Guide(studio: Studio) -> impl IntoView {
    let StudioState { document, bus, guide, .. } = *studio;
    let lamp = studio.scope.simulator.value(0, Space::Coil.at(1));
    // The first two steps speak of the first example, or of the module that an edit has made of it.
    let is_at_example = Memo::new(move |_| {
        let (compiled, title) = (document.compiled.read(), Example::ALL[0].title());
        let is_named = |register| compiled.name_of(register).is_some();
        Language::ALL.iter().any(|&language| *document.name.read() == title.text(language))
            && [Space::Discrete.at(1), Space::Coil.at(1)].into_iter().all(is_named)
    });
    let is_connected = move || bus.connection.connected.read().is_some();
    Effect::new(move || {
        let has_module = document.module.get().is_some();
        let is_done = match guide.get() {
            Some(0) if is_at_example.get() => lamp.get() == Some(1),
            Some(0 | 1) => has_module,
            Some(2) => is_connected(),
            Some(3) => bus.connection.has_uploaded.get(),
            _ => false,
        };
        if is_done {
            guide.update(|step| *step = step.map(|step| step + 1));
        }
    });
    Effect::new(move || {
        if let Some(step) = guide.get() {
            storage::prefer(GUIDE, &if step < STEPS { step.to_string() } else { CLOSED.to_owned() });
        }
    });
    let close = move |_| {
        storage::prefer(GUIDE, CLOSED);
        guide.set(None);
    };
    let shown = Memo::new(move |_| {
        guide.get().filter(|&step| studio.page.get() == Page::Module && (step >= 2 || is_at_example.get()))
    });
    let advice = move |step: usize| match step {
        3 if !is_connected() => Message::of(ids::GUIDE_CONNECT_AGAIN),
        _ => Message::of(ids::GUIDE_STEP).with("step", step),
    };
    move || {
        let step = shown.get()?;
        let next = (step < STEPS).then(|| view! { <button class="link" on:click=move |_| guide.set(Some(step + 1))>{t(ids::GUIDE_NEXT)}</button> });
        Some(view! {
            <aside class="notice guide" aria-label=t(ids::SHOW_GUIDE)>
                <span class="count">{if step < STEPS { format!("{}/{STEPS}", step + 1) } else { "✓".to_owned() }}</span>
                <span class="grows" aria-live="polite">{move || text(&advice(step))}</span>
                {next}
                <button class="link" on:click=close>{t(ids::GUIDE_CLOSE)}</button>
            </aside>
        })
    }
}
