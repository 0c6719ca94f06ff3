//! The program as its wiring and its cards. Every change made here is a change to its text.
//!
//! Each section is drawn afresh from plain values at every edit. Leptos then updates the elements in place, so the
//! focus stays where it is.

mod cards;
mod editor;
mod field;
mod gallery;
mod wiring;

use leptos::prelude::*;
use scenarist_lang::{Card, CardBody, Rule};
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
                    {move || views.get().map(|(views, others)| cards::list(editor, views, others))}
                </section>
                {move || place(editor)}
                {move || owner_values(editor)}
            </Show>
        </div>
    }
}

fn section(title: MessageId, note: MessageId, body: Vec<AnyView>) -> Option<AnyView> {
    (!body.is_empty()).then(|| {
        view! { <section aria-label=t(title)><h2>{t(title)}</h2> <p class="note">{t(note)}</p> {body}</section> }.into_any()
    })
}

fn place(editor: CardEditor) -> Option<AnyView> {
    let fields = editor.document.analysis.read().location_fields(language());
    let row = (!fields.is_empty())
        .then(|| field::row(editor, scenarist_lang::FieldRow { fields, ..Default::default() }));
    section(ids::PLACE_TITLE, ids::PLACE_NOTE, row.into_iter().collect())
}

fn owner_values(editor: CardEditor) -> Option<AnyView> {
    let rows = editor.document.analysis.read().parameter_rows(language());
    section(
        ids::OWNER_VALUES,
        ids::OWNER_VALUES_NOTE,
        rows.into_iter().map(|row| field::row(editor, row)).collect(),
    )
}
