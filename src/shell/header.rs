use leptos::prelude::*;
use scenarist_text::{Language, ids};

use super::{
    commands::{Command, CommandButton},
    module_bar::ModuleBar,
    studio::Studio,
};
use crate::{
    state::project_store::Saving,
    ui::{
        icons::{self, Shape},
        words::{language, t},
    },
};

#[component]
pub fn Header(studio: Studio) -> impl IntoView {
    let tools = move |tools: &[(Command, Shape)]| {
        tools
            .iter()
            .map(|&(command, shape)| view! { <CommandButton studio command shape class="square quiet" /> })
            .collect_view()
    };
    view! {
        <header class="top">
            <h1><img src="icon.svg" alt="" width="22" height="22" /><span>"Scenarist"</span></h1>
            <div class="file-bar">
                {tools(&[(Command::Open, icons::OPEN), (Command::Save, icons::SAVE), (Command::Share, icons::LINK), (Command::History, icons::HISTORY)])}
                <Place studio />
            </div>
            <ModuleBar bus=studio.bus />
            <div class="page-tools">{tools(&[(Command::Palette, icons::SEARCH), (Command::Theme, icons::THEME)])} <LanguageSwitch studio /></div>
        </header>
    }
}

/// Which program is open, and whether it is kept.
#[component]
fn Place(studio: Studio) -> impl IntoView {
    let (document, store) = (studio.document, studio.document.store);
    let is_outside_project = Memo::new(move |_| document.module.get().is_none());
    let state = move || match store.saving.get() {
        Saving::Done => t(ids::WORK_SAVED)(),
        Saving::Writing => t(ids::WORK_SAVING)(),
        Saving::Failed(_) => t(ids::WORK_NOT_SAVED)(),
    };
    view! {
        <div class="place">
            <span class="file-name" title=document.name>{document.name}</span>
            {move || match is_outside_project.get() {
                true => view! { <button class="link note" on:click=move |_| document.change(|_| ())>{t(ids::ADD_TO_PROJECT)}</button> }.into_any(),
                false => view! { <span class="note">{move || store.title()} " · " <span data-testid="saving">{state}</span></span> }.into_any(),
            }}
        </div>
    }
}

#[component]
fn LanguageSwitch(studio: Studio) -> impl IntoView {
    let buttons = Language::ALL.map(|choice| {
        let switch = move |_| {
            if untrack(language) != choice {
                Command::Language.run(studio);
            }
        };
        view! {
            <button aria-pressed=move || (language() == choice).to_string() on:click=switch>
                {choice.code().to_uppercase()}
            </button>
        }
    });
    view! { <div class="switch" role="group" aria-label=t(ids::LANGUAGE)>{buttons}</div> }
}
