//! The program as its wiring and its cards. Every change made here is a change to its text.
//!
//! Each part is drawn afresh from plain values when they change. Leptos then updates the elements in place, so the
//! focus stays where it is.

mod cards;
mod editor;
mod field;
mod gallery;
mod wiring;

use leptos::prelude::*;
use scenarist_lang::{Card, CardBody, FieldRow, Rule};
use scenarist_text::{MessageId, ids};

use crate::{
    browser::monaco,
    state::{document::Document, simulator::Simulator},
    ui::{
        icons::{self, Icon, IconButton},
        subscriptions::short_lived_memo,
        words::{language, t},
    },
};
use editor::CardEditor;

#[component]
pub fn Functions(document: Document, simulator: Simulator) -> impl IntoView {
    let editor = CardEditor::new(document, simulator);
    let views = short_lived_memo(move || document.analysis.read().card_views(language()));
    let is_readable = Memo::new(move |_| views.read().is_some() && !document.model.read().is_device());
    let unreadable = move || {
        let message = if document.model.read().is_device() {
            ids::DEVICE_HAS_NO_PROGRAM
        } else {
            ids::FUNCTIONS_HAVE_ERRORS
        };
        view! { <p class="empty">{t(message)}</p> }
    };
    let place = short_lived_memo(move || {
        let fields = document.analysis.read().location_fields(language());
        Vec::from_iter((!fields.is_empty()).then(|| FieldRow { fields, ..FieldRow::default() }))
    });
    let owner_values = short_lived_memo(move || document.analysis.read().parameter_rows(language()));
    let lacks_history = Signal::derive(move || document.editor.read().is_none());
    let add_rule = move |_| editor.start(Card::new(CardBody::Rule(Rule::default())));
    view! {
        <div class="sheet functions">
            <div class="tools">
                <button class="primary" disabled=move || !is_readable.get() on:click=move |_| gallery::open(editor)>
                    <Icon shape=icons::PLUS />{t(ids::FUNCTIONS_ADD)}
                </button>
                <button disabled=move || !is_readable.get() on:click=add_rule><Icon shape=icons::PLUS />{t(ids::FUNCTIONS_ADD_RULE)}</button>
                <span class="gap" />
                <IconButton shape=icons::UNDO label=ids::UNDO repeats=true disabled=lacks_history press=move || editor.step_history(monaco::Editor::undo) />
                <IconButton shape=icons::REDO label=ids::REDO repeats=true disabled=lacks_history press=move || editor.step_history(monaco::Editor::redo) />
            </div>
            <Show when=move || is_readable.get() fallback=unreadable>
                <wiring::Wiring editor />
                <section aria-label=t(ids::FUNCTIONS)>
                    <h2>{t(ids::FUNCTIONS)}</h2>
                    <cards::Cards editor views />
                </section>
                {move || section(editor, ids::PLACE_TITLE, ids::PLACE_NOTE, place.get())}
                {move || section(editor, ids::OWNER_VALUES, ids::OWNER_VALUES_NOTE, owner_values.get())}
            </Show>
        </div>
    }
}

fn section(editor: CardEditor, title: MessageId, note: MessageId, rows: Vec<FieldRow>) -> Option<AnyView> {
    let rows: Vec<_> = rows.into_iter().map(|row| field::row(editor, row)).collect();
    (!rows.is_empty()).then(|| {
        view! { <section aria-label=t(title)><h2>{t(title)}</h2> <p class="note">{t(note)}</p> {rows}</section> }.into_any()
    })
}
