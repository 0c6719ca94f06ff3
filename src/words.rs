//! The page's language, and messages that follow it.

use leptos::prelude::*;
use scenarist_text::{Language, Message};

use crate::browser::storage;

thread_local! {
    static LANGUAGE: ArcRwSignal<Language> = ArcRwSignal::new(
        storage::language().unwrap_or_else(|| Language::from_locale(&window().navigator().language().unwrap_or_default())),
    );
}

pub fn language() -> Language {
    LANGUAGE.with(Get::get)
}

pub fn set_language(language: Language) {
    storage::store_language(language);
    LANGUAGE.with(|signal| signal.set(language));
}

pub fn text(message: &Message) -> String {
    message.text(language())
}

/// A message without variables.
pub fn t(id: &'static str) -> impl Fn() -> String + Copy + Send + Sync {
    move || text(&Message::new(id))
}

pub fn say(message: Message) -> impl Fn() -> String + Clone + Send + Sync {
    move || text(&message)
}

/// A message with its hint below it.
#[component]
pub fn Explained(message: Message) -> impl IntoView {
    let cause = say(message.clone());
    view! {
        <span class="cause">{cause}</span>
        {move || message.hint(language()).map(|hint| view! { <span class="hint">{hint}</span> })}
    }
}

/// A line in the editor's colours.
#[component]
pub fn Code(#[prop(into)] line: String) -> impl IntoView {
    let mut end = 0;
    let tokens = scenarist_lang::highlight(&line).into_iter().map(|(span, highlight)| {
        let with_space = line[std::mem::replace(&mut end, span.end)..span.end].to_owned();
        view! { <span class=format!("code-{}", <&str>::from(highlight))>{with_space}</span> }
    });
    view! { <code>{tokens.collect_view()}</code> }
}
