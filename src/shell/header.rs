//! One line for where the user is, and what is connected.

use leptos::prelude::*;
use scenarist_text::{Language, ids};

use super::{
    commands::{Command, CommandButton},
    module_bar::ModuleBar,
    studio::{Page, Studio},
};
use crate::{
    state::project_store::Saving,
    ui::{
        icons::{self, Icon},
        words::{language, t},
    },
};

#[component]
pub fn Header(studio: Studio) -> impl IntoView {
    let is_menu_open = studio.is_menu_open;
    view! {
        <header class="top">
            <button
                class="square quiet menu-button"
                aria-label=t(ids::PROJECT_MENU)
                aria-controls="sidebar"
                aria-expanded=move || is_menu_open.get().to_string()
                on:click=move |_| is_menu_open.update(|is_open| *is_open = !*is_open)
            >
                <Icon shape=icons::MENU />
            </button>
            <h1><img src="icon.svg" alt="" width="22" height="22" /><span>"Scenarist"</span></h1>
            <Place studio />
            <ModuleBar bus=studio.bus />
            <div class="page-tools"><CommandButton studio command=Command::Help class="quiet" /> <LanguageSwitch studio /></div>
        </header>
    }
}

/// The project, the page or the module in it, and whether the work is kept.
#[component]
fn Place(studio: Studio) -> impl IntoView {
    let (document, store) = (studio.document, studio.document.store);
    let page = Memo::new(move |_| studio.page.get());
    let is_outside_project =
        Memo::new(move |_| page.get() == Page::Module && document.module.get().is_none());
    let project = move || {
        let title = move || store.title();
        (!is_outside_project.get()).then(|| view! { <span class="project-name" title=title>{title}</span> })
    };
    let within = move || match page.get() {
        Page::Module => view! {
            <span class="here file-name" title=document.name>{document.name}</span>
            <span class="model-name">"(" {move || document.model.read().title()} ")"</span>
        }
        .into_any(),
        other => other.title().map(|title| view! { <span class="here">{t(title)}</span> }).into_any(),
    };
    let state = move || match store.saving.get() {
        Saving::Done => t(ids::WORK_SAVED)(),
        Saving::Writing => t(ids::WORK_SAVING)(),
        Saving::Failed(_) => t(ids::WORK_NOT_SAVED)(),
    };
    let keeping = move || {
        match page.get() {
        Page::Start => None,
        _ if is_outside_project.get() => Some(
            view! { <button class="link note" on:click=move |_| document.change(|_| ())>{t(ids::ADD_TO_PROJECT)}</button> }.into_any(),
        ),
        _ => Some(view! { <span class="note" data-testid="saving">{state}</span> }.into_any()),
    }
    };
    view! { <div class="place"><span class="path">{project} {within}</span> {keeping}</div> }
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
