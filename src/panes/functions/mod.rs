//! The program as wiring and cards.

use leptos::prelude::*;

use crate::state::{document::Document, simulator::Simulator};

#[component]
pub fn Functions(document: Document, simulator: Simulator) -> impl IntoView {
    let _ = (document, simulator);
    view! { <div class="sheet functions"></div> }
}
