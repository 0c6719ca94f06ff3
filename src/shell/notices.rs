//! What stays at the top of the page until it is dealt with.

use gloo::events::{EventListener, EventListenerOptions};
use leptos::{prelude::*, task::spawn_local};
use scenarist_project::Project;
use scenarist_text::Message;

use super::{Command, CommandButton, Studio, guide::Guide};
use crate::{
    browser::glue::{self, Offline},
    project::Saving,
    words::{say, t},
};

#[component]
pub fn Notices(studio: Studio) -> impl IntoView {
    let (keeper, dialogs) = (studio.document.keeper, studio.document.dialogs);
    let would_lose = move || {
        dialogs.is_working()
            || (matches!(*keeper.saving.read(), Saving::Failed(_))
                && *keeper.project.read() != Project::default())
    };
    let warn = move |event: &web_sys::Event| {
        if untrack(would_lose) {
            event.prevent_default();
        }
    };
    EventListener::new_with_options(
        &window(),
        "beforeunload",
        EventListenerOptions::enable_prevent_default(),
        warn,
    )
    .forget();

    let refusal =
        Memo::new(move |_| if let Saving::Failed(why) = keeper.saving.get() { Some(why) } else { None });
    let not_saved = move || {
        let message = Message::new("storage-failed").with("why", refusal.get()?);
        Some(view! {
            <div class="notice bad" role="alert">
                <span class="grows">{say(message)}</span>
                <button class="link" on:click=move |_| spawn_local(keeper.retry())>{t("try-again")}</button>
                <CommandButton studio command=Command::Export />
            </div>
        })
    };
    let unreadable = move || {
        let message = Message::new("records-unreadable").with("why", keeper.unreadable.get()?);
        Some(view! {
            <div class="notice bad" role="alert">
                <span class="grows">{say(message)}</span>
                <button class="link" on:click=move |_| keeper.unreadable.set(None)>{t("close")}</button>
            </div>
        })
    };
    let update = move || {
        (studio.offline.get() == Offline::Outdated).then(|| view! {
            <div class="notice" role="status">
                <span class="grows">{t("update-ready")}</span>
                <button class="link" on:click=move |_| studio.offline.set(Offline::Ready)>{t("update-later")}</button>
                <button disabled=would_lose on:click=|_| glue::update()>{t("update-now")}</button>
            </div>
        })
    };
    view! { <div class="notices">{not_saved} {unreadable} {update} <Guide studio /></div> }
}
