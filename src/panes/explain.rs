//! What the program does, in sentences.

use leptos::prelude::*;

use crate::state::document::Document;

#[component]
pub fn Explanation(document: Document) -> impl IntoView {
    let _ = document;
    view! { <div class="sheet explanation"></div> }
}
