//! A list is drawn a part at a time, because thousands of rows would take minutes.

use leptos::prelude::*;
use scenarist_text::{Message, ids};

use super::words::text;

const PART: usize = 100;

/// How many rows to draw.
pub fn row_limit() -> RwSignal<usize> {
    RwSignal::new(PART)
}

#[component]
pub fn ShowMore(limit: RwSignal<usize>, #[prop(into)] total: Signal<usize>) -> impl IntoView {
    let label =
        move || text(&Message::of(ids::SHOW_MORE).with("shown", limit.get()).with("total", total.get()));
    view! {
        <Show when=move || limit.get() < total.get()>
            <p><button class="link" on:click=move |_| *limit.write() += PART>{label}</button></p>
        </Show>
    }
}
