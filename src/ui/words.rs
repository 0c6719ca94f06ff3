//! The page's language, and messages that follow it.

use leptos::prelude::*;
use scenarist_text::{Language, Message, MessageId, ids};

use super::subscriptions::unsubscribe_on_cleanup;
use crate::browser::{glue, page, storage};

thread_local! {
    static LANGUAGE: ArcRwSignal<Language> = ArcRwSignal::new(
        Language::from_locale(&storage::preference("language").or_else(page::preferred_locale).unwrap_or_default()),
    );
}

pub fn language() -> Language {
    LANGUAGE.with(unsubscribe_on_cleanup);
    LANGUAGE.with(Get::get)
}

fn file(language: Language) -> String {
    format!("messages/{}", language.code())
}

pub async fn start() {
    let language = untrack(language);
    language.supply(glue::needed_text(&file(language)).await);
}

/// False if its messages cannot be fetched.
pub async fn load(language: Language) -> bool {
    if !language.is_supplied() {
        glue::text(&file(language)).await.into_iter().for_each(|source| language.supply(source));
    }
    language.is_supplied()
}

pub async fn set_language(language: Language) -> Result<(), Message> {
    if !load(language).await {
        return Err(Message::of(ids::LANGUAGE_NOT_LOADED));
    }
    storage::prefer("language", language.code());
    LANGUAGE.with(|signal| signal.set(language));
    Ok(())
}

pub fn text(message: &Message) -> String {
    message.text(language())
}

/// A message without variables.
pub fn t(id: MessageId) -> impl Fn() -> String + Copy + Send + Sync {
    move || text(&Message::of(id))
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
