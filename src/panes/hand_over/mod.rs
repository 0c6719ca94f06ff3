//! The hand-over sheets, for printing.

mod installer;
mod owner;

use leptos::prelude::*;
use scenarist_text::{Message, ids};

use crate::{
    browser::{page, time},
    state::project_store::ProjectStore,
    ui::{
        help_link::HelpLink,
        words::{language, say, t, text},
    },
};

#[component]
pub fn HandOver(store: ProjectStore) -> impl IntoView {
    let is_owners = RwSignal::new(false);
    let readers = [(false, "installer"), (true, "owner")].map(|(is_owner, reader)| {
        let is_chosen = move || (is_owners.get() == is_owner).to_string();
        let title = say(Message::of(ids::SHEET_FOR).with("reader", reader));
        view! { <button aria-pressed=is_chosen on:click=move |_| is_owners.set(is_owner)>{title}</button> }
    });
    let sheet = move || {
        let (title, parts) = match is_owners.get() {
            true => (heading("owner"), owner::sheet(&store.building.get())),
            false => (t(ids::SHEET_TITLE)(), installer::sheet(store)),
        };
        view! {
            <h2>{store.title()}</h2>
            <p class="note">{title} " · " {time::show_moment(time::unix_seconds(), language())}</p>
            {parts}
        }
    };
    view! {
        <section class="page hand-over" aria-label=t(ids::SHEET_TITLE) tabindex="0">
            <div class="row off-paper">
                <div class="switch">{readers}</div>
                <HelpLink topic="guide/handing-over" />
                <button class="primary" on:click=|_| page::print()>{t(ids::PRINT)}</button>
            </div>
            <div class="paper" class:for-owner=is_owners>{sheet}</div>
        </section>
    }
}

fn heading(part: &str) -> String {
    text(&Message::of(ids::SHEET_HEADING).with("part", part))
}

fn column(column: &str) -> String {
    text(&Message::of(ids::SHEET_COLUMN).with("column", column))
}

fn paragraph(class: &'static str, text: String) -> AnyView {
    view! { <p class=class>{text}</p> }.into_any()
}

/// Under its heading. A part with nothing in it is left out.
fn part(name: &str, body: Option<AnyView>) -> AnyView {
    body.map(|body| view! { <h4>{heading(name)}</h4> {body} }).into_any()
}

/// A column that is empty all the way down is left out. `None` if there are no rows.
fn table(class: &'static str, titles: Vec<String>, rows: Vec<Vec<String>>) -> Option<AnyView> {
    let is_used: Vec<_> =
        (0..titles.len()).map(|column| rows.iter().any(|row| !row[column].is_empty())).collect();
    let used = |cells: Vec<String>| cells.into_iter().zip(is_used.clone()).filter(|it| it.1).map(|it| it.0);
    let titles: Vec<_> = used(titles).map(|title| view! { <th>{title}</th> }).collect();
    let row = |cells| view! { <tr>{used(cells).map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
    let rows: Vec<_> = rows.into_iter().map(row).collect();
    (!rows.is_empty()).then(|| {
        view! { <div class="table" tabindex="0"><table class=class><thead><tr>{titles}</tr></thead> <tbody>{rows}</tbody></table></div> }.into_any()
    })
}
