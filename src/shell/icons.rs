//! Outlines on a 16 × 16 grid.

use leptos::prelude::*;

use crate::words::t;

pub const RUN: &str = "M5 3l8 5-8 5z";
pub const PAUSE: &str = "M5.5 3.5v9M10.5 3.5v9";
pub const STEP: &str = "M3.5 3.5L10 8l-6.5 4.5zM12.5 3.5v9";
pub const RESET: &str = "M3 8a5 5 0 1 0 1.8-3.8M4 1.8v3h3";
pub const BACK: &str = "M12.5 3.5L6 8l6.5 4.5zM3.5 3.5v9";
pub const CLOSE: &str = "M4.5 4.5l7 7M11.5 4.5l-7 7";
pub const PLUS: &str = "M3.5 8h9M8 3.5v9";
pub const MINUS: &str = "M3.5 8h9";
pub const LEFT: &str = "M10 3.5L5.5 8l4.5 4.5";
pub const RIGHT: &str = "M6 3.5L10.5 8 6 12.5";
pub const LATCH: &str = "M4 7.5h8v6H4zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5";
pub const INSERT: &str = "M8 2v6M5 5h6M2.5 11h11v3h-11z";
pub const COPY: &str = "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8";
pub const UP: &str = "M8 13V3M4 7l4-4 4 4";
pub const DOWN: &str = "M8 3v10M4 9l4 4 4-4";
pub const DELETE: &str = "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.7 9h6.6l.7-9";
pub const UNDO: &str = "M5.5 3L2.5 6l3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H6";
pub const REDO: &str = "M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 0 0 0 7H10";
pub const OPEN: &str = "M2 12.5v-9h4l1.5 1.5H13v2M2 12.5h10.5L14.5 7H4z";
pub const SAVE: &str = "M8 2v8M4.5 6.5L8 10l3.5-3.5M2.5 11v2.5h11V11";
pub const LINK: &str = "M6.5 9.5l3-3M7.5 4.5l1-1a2.8 2.8 0 0 1 4 4l-1 1M8.5 11.5l-1 1a2.8 2.8 0 0 1-4-4l1-1";
pub const HISTORY: &str = "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 4.5V8l2.5 1.5";
pub const SEARCH: &str = "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.5 10.5L14 14";
pub const PENCIL: &str = "M3 13l.7-3L11 2.7 13.3 5 6 12.3z";
pub const THEME: &str = "M13.5 9.5a5.8 5.8 0 1 1-7-7 5 5 0 0 0 7 7z";

#[component]
pub fn Icon(shape: &'static str) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=shape /></svg> }
}

/// It takes `press`, because a listener that is spread onto a component outlives a redraw.
#[component]
pub fn IconButton(
    shape: &'static str,
    label: &'static str,
    #[prop(optional, into)] disabled: Signal<bool>,
    press: impl Fn() + 'static,
) -> impl IntoView {
    view! { <button class="square" title=t(label) aria-label=t(label) disabled=disabled on:click=move |_| press()><Icon shape /></button> }
}
