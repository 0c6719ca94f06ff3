//! Outlines on a 16 × 16 grid.

use leptos::prelude::*;

pub const RUN: &str = "M5 3l8 5-8 5z";
pub const PAUSE: &str = "M5.5 3.5v9M10.5 3.5v9";
pub const STEP: &str = "M3.5 3.5L10 8l-6.5 4.5zM12.5 3.5v9";
pub const RESET: &str = "M3 8a5 5 0 1 0 1.8-3.8M4 1.8v3h3";
pub const LATCH: &str = "M4 7.5h8v6H4zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5";

#[component]
pub fn Icon(shape: &'static str) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=shape /></svg> }
}
