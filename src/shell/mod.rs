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
    results::Results,
    words::language,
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
            <sidebar::Sidebar document />
            <main>
                <Editor document simulator />
                <Results document />
            </main>
            <Panel simulator />
        </div>
        <Dialog dialogs />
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
