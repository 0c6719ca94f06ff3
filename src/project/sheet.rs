//! The hand-over sheet, for printing.

use leptos::prelude::*;
use scenarist_project::{Entry, Terminal};

use super::Keeper;
use crate::{
    browser::time,
    words::{language, t, text},
};

const UNKNOWN: &str = "—";

#[component]
pub fn Sheet(keeper: Keeper) -> impl IntoView {
    let content = move || {
        let project = keeper.project.read();
        let rows = project.modules.values().map(|entry| {
            let [model, address, serial] = facts(entry);
            view! { <tr><td>{entry.name.clone()}</td><td>{model}</td><td>{address}</td><td>{serial}</td></tr> }
        });
        view! {
            <h2>{keeper.title()}</h2>
            <p class="note">{t("sheet-title")} " · " {time::show_moment(time::unix_seconds(), language())}</p>
            <p class="written">{project.notes.clone()}</p>
            <table>
                <thead><tr>{["module-name", "model", "page-address", "serial-number"].map(|it| view! { <th>{t(it)}</th> })}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
            {project.modules.values().map(|entry| module(entry)).collect_view()}
        }
    };
    view! {
        <section class="page hand-over" aria-label=t("sheet-title") tabindex="0">
            <button class="primary" on:click=|_| drop(window().print())>{t("print")}</button>
            {content}
        </section>
    }
}

/// The model, the address and the serial number.
pub fn facts(entry: &Entry) -> [String; 3] {
    let known = [
        entry.model().map(|model| model.title()),
        entry.bus.map(|bus| text(&bus.description())),
        entry.serial.clone(),
    ];
    known.map(|fact| fact.unwrap_or(UNKNOWN.to_owned()))
}

fn module(entry: &Entry) -> impl IntoView + use<> {
    let is_used = |it: &Terminal| it.name.is_some() || !it.wired_to.is_empty();
    let terminals: Vec<_> = entry.terminals().into_iter().filter(is_used).collect();
    let wiring = (!terminals.is_empty()).then(|| {
        let rows = terminals.into_iter().map(|Terminal { register, name, wired_to }| {
            view! { <tr><td class="register">{register.to_string()}</td><td>{wired_to}</td><td><code>{name}</code></td></tr> }
        });
        view! {
            <table>
                <thead><tr>{["terminal", "wired-to", "name-in-program"].map(|it| view! { <th>{t(it)}</th> })}</tr></thead>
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
