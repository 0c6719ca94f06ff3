//! The frame of the page, and the panes in it.

mod header;
pub mod icons;
mod sidebar;

use leptos::prelude::*;

use crate::{
    dialog::{Dialog, Dialogs},
    document::Document,
    editor::Editor,
    module::Connection,
    panel::{Panel, Simulator},
    reference::{Instructions, Registers},
    results::Results,
    words::{language, t},
};

#[component]
pub fn App() -> impl IntoView {
    let dialogs = Dialogs::new();
    let document = Document::restore(dialogs);
    let simulator = Simulator::start(document);
    let connection = Connection::new(document, dialogs);
    Effect::new(|| drop(gloo::utils::document_element().set_attribute("lang", language().code())));
    view! {
        <div class="app">
            <header::Header document connection dialogs />
            <sidebar::Sidebar document dialogs />
            <main>
                <Workspace document simulator />
                <Results document />
            </main>
            <Panel simulator />
        </div>
        <Dialog dialogs />
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Code,
    Instructions,
    Registers,
}

/// The editor is hidden, not removed, so that it keeps its history.
#[component]
fn Workspace(document: Document, simulator: Simulator) -> impl IntoView {
    let shown = RwSignal::new(Shown::Code);
    let model = Memo::new(move |_| document.compiled.read().model);
    Effect::new(move || {
        document.wanted_line.track();
        shown.set(Shown::Code);
    });
    let sheet = move || match (shown.get(), model.get()) {
        (Shown::Code, _) => None,
        (Shown::Instructions, model) => Some(view! { <Instructions model /> }.into_any()),
        (Shown::Registers, model) => Some(view! { <Registers model /> }.into_any()),
    };
    view! {
        <div class="tabs" role="tablist">
            <Tab shown tab=Shown::Code>{t("code")}</Tab>
            <Tab shown tab=Shown::Instructions>{t("instructions")}</Tab>
            <Tab shown tab=Shown::Registers>{t("registers")}</Tab>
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
