use leptos::prelude::*;
use scenarist_text::{Message, ids};

use crate::{state::document::Document, ui::words::say};

#[component]
pub fn LineLink(document: Document, line: usize) -> impl IntoView {
    view! {
        <button class="link" on:click=move |_| document.wanted_line.set(Some(line))>
            {say(Message::of(ids::LINE).with("line", line))}
        </button>
    }
}
