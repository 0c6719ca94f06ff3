//! The hand-over sheet, for printing.

use leptos::prelude::*;
use scenarist_project::{ModuleEntry, Terminal};
use scenarist_text::ids;

use super::shared::facts::{UNKNOWN, facts};
use crate::{
    browser::{page, time},
    state::project_store::ProjectStore,
    ui::words::{language, t},
};

#[component]
pub fn HandOver(store: ProjectStore) -> impl IntoView {
    let content = move || {
        let project = store.project.read();
        let rows = project.modules.values().map(|entry| {
            let [model, address, serial] = facts(entry);
            view! { <tr><td>{entry.name.clone()}</td><td>{model}</td><td>{address}</td><td>{serial}</td></tr> }
        });
        view! {
            <h2>{store.title()}</h2>
            <p class="note">{t(ids::SHEET_TITLE)} " · " {time::show_moment(time::unix_seconds(), language())}</p>
            <p class="written">{project.notes.clone()}</p>
            <table>
                <thead><tr>{[ids::MODULE_NAME, ids::MODEL, ids::PAGE_ADDRESS, ids::SERIAL_NUMBER].map(|it| view! { <th>{t(it)}</th> })}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
            {project.modules.values().map(|entry| module(entry)).collect_view()}
        }
    };
    view! {
        <section class="page hand-over" aria-label=t(ids::SHEET_TITLE) tabindex="0">
            <button class="primary" on:click=|_| page::print()>{t(ids::PRINT)}</button>
            {content}
        </section>
    }
}

fn module(entry: &ModuleEntry) -> impl IntoView + use<> {
    let is_used = |it: &Terminal| it.name.is_some() || !it.wired_to.is_empty();
    let terminals: Vec<_> = entry.terminals().into_iter().filter(is_used).collect();
    let wiring = (!terminals.is_empty()).then(|| {
        let rows = terminals.into_iter().map(|Terminal { register, name, wired_to }| {
            view! { <tr><td class="register">{register.to_string()}</td><td>{wired_to}</td><td><code>{name}</code></td></tr> }
        });
        view! {
            <table>
                <thead><tr>{[ids::TERMINAL, ids::WIRED_TO, ids::NAME_IN_PROGRAM].map(|it| view! { <th>{t(it)}</th> })}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        }
    });
    let known: Vec<_> = facts(entry).into_iter().filter(|fact| fact != UNKNOWN).collect();
    view! {
        <article>
            <h3>{entry.name.clone()}</h3>
            <p class="note">{known.join(" · ")}</p>
            <p class="written">{entry.notes.clone()}</p>
            {wiring}
            {(!entry.source.is_empty()).then(|| view! { <pre class="listing">{entry.source.clone()}</pre> })}
        </article>
    }
}
