//! Four steps from a first function to an upload. Doing a step leads on to the next.

use leptos::prelude::*;
use scenarist_catalog::Wire;
use scenarist_sim::Bench;
use scenarist_text::{Message, ids};

use super::studio::{GUIDE, GUIDE_CLOSED, Page, Studio, StudioState};
use crate::{
    browser::storage,
    ui::words::{t, text},
};

const CHANGE: usize = 0;
const TRY: usize = 1;
const CONNECT: usize = 2;
const UPLOAD: usize = 3;
const STEPS: usize = 4;
/// An output that changes sooner than this after power-on has only taken up its first state.
const SETTLING_MS: u64 = 1000;

#[component]
pub fn Guide(studio: Studio) -> impl IntoView {
    let StudioState { document, bus, guide, .. } = *studio;
    let is_at = move |step| guide.get() == Some(step);
    let finish = move |step: usize| guide.set(Some(step + 1));
    // A function has been added or changed once the same module compiles to other slots.
    Effect::new(move |before: Option<Option<_>>| {
        if !is_at(CHANGE) {
            return None;
        }
        let (opening, before) = (document.openings.get(), before.flatten());
        let Some(program) = document.compiled.read().program.clone() else { return before };
        let is_changed = before.is_some_and(|(then, old)| then == opening && old != program);
        if is_changed && program.used().count() > 0 {
            finish(CHANGE);
        }
        Some((opening, program))
    });
    let switched = studio.scope.simulator.watch(last_switching);
    Effect::new(move |before: Option<Option<u64>>| {
        if !is_at(TRY) {
            return None;
        }
        let time = switched.get();
        if time > SETTLING_MS && before.flatten().is_some_and(|before| before != time) {
            finish(TRY);
        }
        Some(time)
    });
    let is_connected = move || bus.connection.connected.read().is_some();
    Effect::new(move || {
        if is_at(CONNECT) && is_connected() {
            finish(CONNECT);
        }
    });
    Effect::new(move || {
        if is_at(UPLOAD) && bus.connection.has_uploaded.get() {
            finish(UPLOAD);
        }
    });
    Effect::new(move || {
        if let Some(step) = guide.get() {
            storage::prefer(GUIDE, &if step < STEPS { step.to_string() } else { GUIDE_CLOSED.to_owned() });
        }
    });
    // A device has no functions.
    let shown = Memo::new(move |_| {
        guide.get().filter(|&step| {
            studio.page.get() == Page::Module && (step >= CONNECT || !document.model.read().is_device())
        })
    });
    let advice = move |step: usize| match step {
        UPLOAD if !is_connected() => Message::of(ids::GUIDE_CONNECT_AGAIN),
        _ => Message::of(ids::GUIDE_STEP).with("step", step),
    };
    move || {
        let step = shown.get()?;
        let next = (step < STEPS).then(
            || view! { <button class="link" on:click=move |_| finish(step)>{t(ids::GUIDE_NEXT)}</button> },
        );
        Some(view! {
            <aside class="notice guide" aria-label=t(ids::SHOW_GUIDE)>
                <span class="count">{if step < STEPS { format!("{}/{STEPS}", step + 1) } else { "✓".to_owned() }}</span>
                <span class="grows" aria-live="polite">{move || text(&advice(step))}</span>
                {next}
                <button class="link" on:click=move |_| studio.close_guide()>{t(ids::GUIDE_CLOSE)}</button>
            </aside>
        })
    }
}

/// The simulated time at which any output last changed.
fn last_switching(bench: &Bench) -> u64 {
    let outputs = Wire::Output.registers(bench.program().model).len();
    (0..outputs)
        .filter_map(|output| bench.last_change(bench.focused(), output))
        .map(|(time, _)| time)
        .max()
        .unwrap_or_default()
}
