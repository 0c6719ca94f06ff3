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
    let is_used = |column: &usize| rows.iter().any(|row| !row[*column].is_empty());
    let columns: Vec<_> = (0..titles.len()).filter(is_used).collect();
    let head: Vec<_> = columns.iter().map(|&it| view! { <th>{titles[it].clone()}</th> }).collect();
    let row = |cells: &Vec<String>| {
        // A phone shows each row as a list, with these titles.
        let cell = |&it: &usize| {
            let title = Some(titles[it].clone()).filter(|_| !cells[it].is_empty());
            view! { <td data-title=title>{cells[it].clone()}</td> }
        };
        view! { <tr>{columns.iter().map(cell).collect_view()}</tr> }
    };
    let (class, body) = (format!("sheet-table {class}"), rows.iter().map(row).collect_view());
    (!rows.is_empty()).then(|| {
        view! { <table class=class><thead><tr>{head}</tr></thead> <tbody>{body}</tbody></table> }.into_any()
    })
}

/// The texts of one column go below the table, each once, and their numbers take their places.
fn table_with_notes(
    class: &'static str,
    titles: Vec<String>,
    mut rows: Vec<Vec<String>>,
    column: usize,
) -> Option<AnyView> {
    let mut notes: Vec<String> = Vec::new();
    for cell in rows.iter_mut().map(|row| &mut row[column]).filter(|cell| !cell.is_empty()) {
        if !notes.contains(cell) {
            notes.push(cell.clone());
        }
        *cell = format!("({})", notes.iter().take_while(|note| *note != cell).count() + 1);
    }
    let mut parts = vec![table(class, titles, rows)?];
    parts.extend(notes.iter().zip(1..).map(|(note, number)| paragraph("note", format!("({number}) {note}"))));
    Some(parts.into_any())
}
