//! The frame of the page, and the panes in it.

mod commands;
mod guide;
mod header;
pub mod icons;
mod notices;
mod palette;
mod picker;
mod sidebar;
mod splitter;
mod studio;
mod theme;

use leptos::{prelude::*, task::spawn_local};

pub use commands::{Command, CommandButton};
pub use picker::FilePicker;
pub use splitter::{Edge, Splitter};
pub use studio::Studio;
use studio::{Page, Pane, StudioState};

use crate::{
    dashboard::Dashboard,
    dialog::Dialog,
    editor::Editor,
    panel::Panel,
    project::{Card, Keeper, Overview, Sheet, files},
    reference::{Instructions, LiveRegisters, Registers},
    results::Results,
    settings::Settings,
    slots::Slots,
    words::{language, t},
};

#[component]
pub fn App(keeper: Keeper) -> impl IntoView {
    let studio = Studio::start(keeper);
    let (document, scope) = (studio.document, studio.scope);
    Effect::new(|| drop(gloo::utils::document_element().set_attribute("lang", language().code())));
    commands::listen_to_keys(studio);
    let open = move |picked| spawn_local(files::open_all(document, picked));
    let page = Memo::new(move |_| studio.page.get());
    let other_page = move || match page.get() {
        Page::Module => None,
        Page::Project => Some(view! { <Overview studio /> }.into_any()),
        Page::Dashboard => Some(view! { <Dashboard board=studio.board /> }.into_any()),
        Page::Sheet => Some(view! { <Sheet keeper /> }.into_any()),
    };
    view! {
        <div class="app">
            <header::Header studio />
            <notices::Notices studio />
            <sidebar::Sidebar studio />
            <main>
                <div class="bench" hidden=move || page.get() != Page::Module>
                    <div class="middle">
                        <Workspace studio />
                        <Results scope shown=studio.results />
                    </div>
                    <Panel simulator=scope.simulator live=scope.live />
                </div>
                {other_page}
            </main>
        </div>
        <FilePicker picker=studio.picker accept=files::ACCEPTED is_multiple=true picked=open />
        <picker::DropZone dialogs=document.dialogs dropped=open />
        <Dialog dialogs=document.dialogs />
    }
}

/// The editor is hidden, not removed, so that it keeps its history.
#[component]
fn Workspace(studio: Studio) -> impl IntoView {
    let StudioState { document, connection, pane: shown, .. } = *studio;
    let (simulator, live, module) = (studio.scope.simulator, studio.scope.live, connection.module());
    let (model, pane) = (Memo::new(move |_| document.compiled.read().model), Memo::new(move |_| shown.get()));
    let sheet = move || match pane.get() {
        Pane::Code => None,
        Pane::Slots | Pane::Instructions if model.get().is_device() => Some(
            view! { <div class="sheet"><p class="empty">{t("device-has-no-program")}</p></div> }.into_any(),
        ),
        Pane::Slots => Some(view! { <Slots document /> }.into_any()),
        Pane::Card => Some(view! { <Card connection /> }.into_any()),
        Pane::Instructions => Some(view! { <Instructions model=model.get() /> }.into_any()),
        Pane::Registers => Some(match module.get() {
            Some(module) => view! { <LiveRegisters live model=module.model /> }.into_any(),
            None => view! { <Registers model=model.get() /> }.into_any(),
        }),
        Pane::Settings => Some(view! { <Settings live /> }.into_any()),
    };
    view! {
        <div class="tab-bar">
            <div class="tabs" role="tablist">{Pane::ALL.map(|tab| view! { <Tab shown tab>{t(tab.title())}</Tab> })}</div>
            <Show when=move || pane.get() == Pane::Code>
                <button class="link" title=t("format-hint") on:click=move |_| Command::Format.run(studio)>{t("format-code")}</button>
            </Show>
        </div>
        <div class="workspace" role="tabpanel">
            <Editor document simulator attr:inert=move || pane.get() != Pane::Code />
            {sheet}
        </div>
    }
}

#[component]
pub fn Tab<T: Copy + PartialEq + Send + Sync + 'static>(
    shown: RwSignal<T>,
    tab: T,
    children: Children,
) -> impl IntoView {
    view! {
        <button role="tab" aria-selected=move || (shown.get() == tab).to_string() on:click=move |_| shown.set(tab)>
            {children()}
        </button>
    }
}
