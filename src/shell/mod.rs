//! The frame of the page, and the panes in it.

mod header;
pub mod icons;
mod sidebar;

use leptos::{html, prelude::*};

use crate::{
    dialog::{Dialog, Dialogs},
    document::Document,
    editor::{Editor, FormatButton},
    module::{Connection, Live},
    panel::Panel,
    reference::{Instructions, LiveRegisters, Registers},
    results::Results,
    settings::Settings,
    slots::Slots,
    waveforms::Scope,
    words::{language, t},
    workbench::Simulator,
};

#[component]
pub fn App() -> impl IntoView {
    let dialogs = Dialogs::new();
    let document = Document::restore(dialogs);
    let simulator = Simulator::start(document);
    let connection = Connection::new(document, dialogs);
    let live = Live::start(connection, simulator.is_hidden);
    let scope = Scope::start(simulator, live);
    Effect::new(|| drop(gloo::utils::document_element().set_attribute("lang", language().code())));
    view! {
        <div class="app">
            <header::Header document connection dialogs />
            <sidebar::Sidebar document dialogs />
            <main>
                <Workspace simulator live />
                <Results scope />
            </main>
            <Panel simulator live />
        </div>
        <Dialog dialogs />
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Code,
    Slots,
    Instructions,
    Registers,
    Settings,
}

/// The editor is hidden, not removed, so that it keeps its history.
#[component]
fn Workspace(simulator: Simulator, live: Live) -> impl IntoView {
    let (document, module) = (simulator.document, live.connection.module());
    let shown = RwSignal::new(Shown::Code);
    let model = Memo::new(move |_| document.compiled.read().model);
    Effect::new(move || {
        document.wanted_line.track();
        shown.set(Shown::Code);
    });
    let sheet = move || match shown.get() {
        Shown::Code => None,
        Shown::Slots => Some(view! { <Slots document /> }.into_any()),
        Shown::Instructions => Some(view! { <Instructions model=model.get() /> }.into_any()),
        Shown::Registers => Some(match module.get() {
            Some(module) => view! { <LiveRegisters live model=module.model /> }.into_any(),
            None => view! { <Registers model=model.get() /> }.into_any(),
        }),
        Shown::Settings => Some(view! { <Settings live /> }.into_any()),
    };
    view! {
        <div class="tab-bar">
            <div class="tabs" role="tablist">
                <Tab shown tab=Shown::Code>{t("code")}</Tab>
                <Tab shown tab=Shown::Slots>{t("slots")}</Tab>
                <Tab shown tab=Shown::Instructions>{t("instructions")}</Tab>
                <Tab shown tab=Shown::Registers>{t("registers")}</Tab>
                <Tab shown tab=Shown::Settings>{t("settings")}</Tab>
            </div>
            <Show when=move || shown.get() == Shown::Code><FormatButton document /></Show>
        </div>
        <div class="workspace" role="tabpanel">
            <Editor document simulator attr:inert=move || shown.get() != Shown::Code />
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

/// The browser's file dialog, opened by clicking `picker`.
#[component]
pub fn FilePicker(
    picker: NodeRef<html::Input>,
    accept: &'static str,
    picked: impl Fn(web_sys::File) + 'static,
) -> impl IntoView {
    let changed = move |_| {
        let Some(picker) = picker.get_untracked() else { return };
        picker.files().and_then(|files| files.get(0)).into_iter().for_each(&picked);
        // Otherwise picking the same file again would go unnoticed.
        picker.set_value("");
    };
    view! { <input type="file" accept=accept hidden node_ref=picker on:change=changed /> }
}
