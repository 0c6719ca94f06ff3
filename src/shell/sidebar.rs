use leptos::prelude::*;
use scenarist_project::Id;
use scenarist_text::ids;

use super::{
    commands::{Command, CommandButton},
    studio::{Page, Studio},
};
use crate::{
    state::examples::Example,
    ui::{
        splitter::{Edge, Splitter},
        words::{say, t},
    },
};

#[component]
pub fn Sidebar(studio: Studio) -> impl IntoView {
    let (document, project) = (studio.document, studio.document.store.project);
    let current = Memo::new(move |_| match (studio.page.get(), document.module.get()) {
        (Page::Module, Some(id)) => Some(Command::Module(id)),
        (Page::Module, None) => Example::matching(&document.text.read()).map(Command::Example),
        (Page::Dashboard, _) => Some(Command::Dashboard),
        _ => Some(Command::Project),
    });
    let item = move |command: Command, label: AnyView| {
        view! {
            <li>
                <button aria-current=move || (current.get() == Some(command)).then_some("true") on:click=move |_| command.run(studio)>{label}</button>
            </li>
        }
    };
    let label = |id: Id, name: &str, unit: Option<u8>| (id, name.to_owned(), unit);
    let modules = Memo::new(move |_| {
        project
            .read()
            .modules
            .iter()
            .map(|(&id, entry)| label(id, &entry.name, entry.bus.map(|bus| bus.unit)))
            .collect::<Vec<_>>()
    });
    let module = move |(id, name, unit)| {
        item(
            Command::Module(id),
            view! { <span class="grows">{name}</span> <span class="note">{unit}</span> }.into_any(),
        )
    };
    view! {
        <nav class="sidebar">
            <div class="menu">
                <h2>{t(ids::PROJECT)}</h2>
                <ul>{item(Command::Project, t(ids::ALL_MODULES).into_any())} {item(Command::Dashboard, t(ids::DASHBOARD).into_any())}</ul>
                <ul class="module-list">{move || modules.get().into_iter().map(module).collect_view()}</ul>
                <ul><li><CommandButton studio command=Command::AddModule class="adds" /></li></ul>
                <h2>{t(ids::EXAMPLES)}</h2>
                <ul>{Example::ALL.map(|example| item(Command::Example(example), say(example.title()).into_any()))}</ul>
            </div>
            <Splitter label=ids::SIDEBAR_SIZE edge=Edge::Right />
        </nav>
    }
}
