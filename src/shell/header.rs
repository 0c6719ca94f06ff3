use leptos::{ev, html, prelude::*, task::spawn_local};
use scenarist_text::Language;

use super::FilePicker;
use crate::{
    dialog::Dialogs,
    document::Document,
    module::{Connection, ModuleBar},
    words::{language, set_language, t},
};

#[component]
pub fn Header(document: Document, connection: Connection, dialogs: Dialogs) -> impl IntoView {
    view! {
        <header class="top">
            <h1><img src="icon.svg" alt="" width="22" height="22" />"Scenarist"</h1>
            <FileBar document dialogs />
            <ModuleBar connection />
            <LanguageSwitch />
        </header>
    }
}

#[component]
fn FileBar(document: Document, dialogs: Dialogs) -> impl IntoView {
    let picker = NodeRef::<html::Input>::new();
    let pick = move || picker.get_untracked().iter().for_each(|picker| picker.click());
    // By position, so that the keys work in a Russian layout too.
    window_event_listener(ev::keydown, move |event| {
        if (event.ctrl_key() || event.meta_key()) && !untrack(|| dialogs.is_open()) {
            match event.code().as_str() {
                "KeyS" => document.save(),
                "KeyO" => pick(),
                _ => return,
            }
            event.prevent_default();
        }
    });
    view! {
        <div class="file-bar">
            <button on:click=move |_| pick()>{t("open")}</button>
            <button on:click=move |_| document.save()>{t("save")}</button>
            <FilePicker picker accept=".scn,.txt" picked=move |file| spawn_local(document.open_file(file)) />
            <span class="file-name" title=document.name>{document.name}</span>
            <Show when=move || document.is_unsaved()>
                <span class="unsaved" role="img" title=t("unsaved") aria-label=t("unsaved") />
            </Show>
        </div>
    }
}

#[component]
fn LanguageSwitch() -> impl IntoView {
    let buttons = Language::ALL.map(|choice| {
        view! {
            <button aria-pressed=move || (language() == choice).to_string() on:click=move |_| set_language(choice)>
                {choice.code().to_uppercase()}
            </button>
        }
    });
    view! { <div class="switch" role="group" aria-label=t("language")>{buttons}</div> }
}
