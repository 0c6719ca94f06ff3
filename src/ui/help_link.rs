//! Asking for the help, from anywhere in the page.

use leptos::prelude::*;
use scenarist_text::ids;

use super::words::t;

thread_local! {
    static WANTED: ArcRwSignal<Option<String>> = ArcRwSignal::default();
}

/// A topic is a page of `docs/` and an anchor of its English text, such as `guide/uploading#upload`.
/// With an empty one, the help opens where the reader left it.
pub fn show_help(topic: &str) {
    WANTED.with(|wanted| wanted.set(Some(topic.to_owned())));
}

/// The topic that was last asked for.
pub fn wanted_topic() -> Option<String> {
    WANTED.with(Get::get)
}

/// A small "?" that opens the help at a topic.
#[component]
pub fn HelpLink(#[prop(into)] topic: String) -> impl IntoView {
    let label = t(ids::HELP_ON_THIS);
    view! { <button type="button" class="help-link" title=label aria-label=label on:click=move |_| show_help(&topic)>"?"</button> }
}
