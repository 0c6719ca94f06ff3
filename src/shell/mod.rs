//! The frame of the page, and the panes in it.

mod commands;
mod crash_screen;
mod guide;
mod header;
mod module_bar;
mod notices;
mod sidebar;
mod studio;

use leptos::{prelude::*, task::spawn_local};
use scenarist_text::ids;

use commands::{Command, CommandButton};
use crash_screen::prepare_for_crash;
use studio::{Page, Pane, Studio, StudioState};

use crate::{
    browser::page,
    flows::import::{ACCEPTED_FILES, open_files},
    panes::{
        card::Card,
        dashboard::Dashboard,
        editor::Editor,
        explain::Explanation,
        functions::Functions,
        hand_over::HandOver,
        overview::Overview,
        panel::Panel,
        reference::{Instructions, LiveRegisters, Registers},
        results::Results,
        settings::Settings,
        slots::Slots,
    },
    state::project_store::ProjectStore,
    ui::{
        dialog::Dialog,
        file_picker::{DropZone, FilePicker},
        tabs::Tab,
        words::{language, t},
    },
};

#[component]
pub fn App(store: ProjectStore) -> impl IntoView {
    prepare_for_crash(store);
    let studio = Studio::start(store);
    let (document, scope) = (studio.document, studio.scope);
    Effect::new(|| page::set_root_attribute("lang", language().code()));
    commands::listen_to_keys(studio);
    let open = move |picked| spawn_local(open_files(document, picked));
    let shown = Memo::new(move |_| studio.page.get());
    let other_page = move || match shown.get() {
        Page::Module => None,
        Page::Project => Some(view! { <ProjectPage studio /> }.into_any()),
        Page::Dashboard => Some(view! { <Dashboard board=studio.board /> }.into_any()),
        Page::Sheet => Some(view! { <HandOver store /> }.into_any()),
    };
    view! {
        <div class="app">
            <header::Header studio />
            <notices::Notices studio />
            <sidebar::Sidebar studio />
            <main>
                <div class="bench" hidden=move || shown.get() != Page::Module>
                    <div class="middle">
                        <Workspace studio />
                        <Results scope shown=studio.results />
                    </div>
                    <Panel simulator=scope.simulator live=scope.live />
                </div>
                {other_page}
            </main>
        </div>
        <FilePicker picker=studio.picker accept=ACCEPTED_FILES is_multiple=true picked=open />
        <DropZone dialogs=document.dialogs dropped=open />
        <Dialog dialogs=document.dialogs />
    }
}

#[component]
fn ProjectPage(studio: Studio) -> impl IntoView {
    let buttons = move |class: &'static str, commands: &'static [Command]| {
        move || {
            commands.iter().map(|&command| view! { <CommandButton studio command class /> }).collect_view()
        }
    };
    view! {
        <Overview
            document=studio.document
            findings=studio.findings
            offline=studio.offline
            project_buttons=buttons("", &[Command::Export, Command::Sheet])
            bus_buttons=buttons("", &[Command::CheckAll, Command::ReadAll, Command::UploadAll])
            adding_buttons=buttons("link", &[Command::AddModule, Command::Scan, Command::Dump, Command::List, Command::Removed])
            list_buttons=buttons("link", &[Command::NewProject, Command::OtherProject, Command::DeleteProject])
        />
    }
}

/// The editor is hidden, not removed, so that it keeps its history.
#[component]
fn Workspace(studio: Studio) -> impl IntoView {
    let StudioState { document, bus, pane: shown, .. } = *studio;
    let (simulator, live, module) = (studio.scope.simulator, studio.scope.live, bus.connection.module());
    let (model, pane) = (document.model, Memo::new(move |_| shown.get()));
    let sheet = move || match pane.get() {
        Pane::Code => None,
        Pane::Functions => Some(view! { <Functions document simulator /> }.into_any()),
        Pane::Explain => Some(view! { <Explanation document /> }.into_any()),
        Pane::Slots | Pane::Instructions if model.get().is_device() => Some(
            view! { <div class="sheet"><p class="empty">{t(ids::DEVICE_HAS_NO_PROGRAM)}</p></div> }
                .into_any(),
        ),
        Pane::Slots => Some(view! { <Slots document /> }.into_any()),
        Pane::Card => Some(view! { <Card bus /> }.into_any()),
        Pane::Instructions => Some(view! { <Instructions model=model.get().as_static() /> }.into_any()),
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
                <button class="link" title=t(ids::FORMAT_HINT) on:click=move |_| Command::Format.run(studio)>{t(ids::FORMAT_CODE)}</button>
            </Show>
        </div>
        <div class="workspace" role="tabpanel">
            <Editor document simulator attr:inert=move || pane.get() != Pane::Code />
            {sheet}
        </div>
    }
}
