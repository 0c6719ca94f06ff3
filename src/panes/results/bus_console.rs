//! The bus console.

use std::time::Duration;

use leptos::prelude::*;
use scenarist_link::Frame;
use scenarist_text::{Explain, ids};

use crate::{
    browser::{files, time},
    state::bus::Bus,
    ui::words::{language, say, t, text},
};

/// The newest frames are drawn. An export has all that are kept.
const SHOWN: usize = 100;
const REFRESH: Duration = Duration::from_millis(300);

#[component]
pub fn BusConsole(bus: Bus) -> impl IntoView {
    let (tick, is_frozen) = (Trigger::new(), RwSignal::new(false));
    let refresh = move || {
        if !is_frozen.get_untracked() {
            tick.notify();
        }
    };
    time::every(REFRESH, refresh);
    let seen = Memo::new(move |_| {
        tick.track();
        let console = bus.access.console();
        let console = console.borrow();
        (console.counts, console.cause, console.frames.iter().rev().take(SHOWN).cloned().collect::<Vec<_>>())
    });
    let export =
        move |_| files::download("bus.tsv", &bus.access.console().borrow().export(untrack(language)));
    view! {
        <Show when=move || !seen.read().2.is_empty() fallback=|| view! { <p class="empty">{t(ids::NO_FRAMES)}</p> }>
            <div class="row spread">
                <span class="note">{move || text(&seen.read().0.message())}</span>
                <span class="row">
                    <label class="note"><input type="checkbox" bind:checked=is_frozen />{t(ids::FREEZE)}</label>
                    <button class="link" on:click=export>{t(ids::EXPORT)}</button>
                </span>
            </div>
            {move || seen.read().1.map(|cause| view! { <p class="banner">{say(cause.message())}</p> })}
            <table class="frames">
                <tbody><For each=move || seen.read().2.clone() key=|frame| frame.number children=row /></tbody>
            </table>
        </Show>
    }
}

fn row(frame: Frame) -> impl IntoView {
    view! {
        <tr class:trouble=frame.is_trouble()>
            <td class="value">{format!("{:.3}", frame.time.as_secs_f64())}</td>
            <td>{if frame.is_sent() { "→ " } else { "← " }} {say(frame.meaning.message())}</td>
            <td><code>{frame.hex()}</code></td>
        </tr>
    }
}
