//! The document as a table of slots. Every change made here is a change to its text.

mod form;
mod table;

use leptos::{ev::KeyboardEvent, prelude::*, task::spawn_local};
use scenarist_lang::{RowKind, SlotEdit, SlotForm, SlotRow};
use scenarist_text::{Message, ids};

use crate::{
    browser::monaco,
    state::document::Document,
    ui::{
        icons::{self, IconButton},
        words::t,
    },
};

#[derive(Clone, Copy)]
struct SlotEditor {
    document: Document,
    rows: Memo<Option<Vec<SlotRow>>>,
    /// Any slot of the chosen row.
    chosen: RwSignal<usize>,
}

impl SlotEditor {
    fn row(self) -> Option<SlotRow> {
        self.rows.read().iter().flatten().find(|row| row.slots.contains(&self.chosen.get())).cloned()
    }

    /// The chosen slot, if a statement starts there.
    fn statement(self) -> Option<usize> {
        self.row().filter(SlotRow::starts_statement).map(|row| row.slots.start)
    }

    fn has_neighbour(self, is_on_side: impl Fn(usize, usize) -> bool) -> bool {
        let is_neighbour = |slot, row: &SlotRow| row.starts_statement() && is_on_side(row.slots.start, slot);
        self.statement()
            .is_some_and(|slot| self.rows.read().iter().flatten().any(|row| is_neighbour(slot, row)))
    }

    fn change(self, edit: fn(usize) -> SlotEdit) {
        if let Some(slot) = untrack(|| self.statement()) {
            self.apply(&edit(slot));
        }
    }

    fn apply(self, edit: &SlotEdit) {
        let edited = self.document.analysis.read_untracked().edit_slots(edit);
        match edited {
            Ok(edited) => {
                self.chosen.try_set(edited.slot);
                self.document.edit(edited.analysis.source().to_owned());
            }
            Err(why) => {
                self.document.dialogs.announce(vec![Message::of(ids::SLOT_NOT_CHANGED), why.reason()])
            }
        }
    }

    fn fill_in(
        self,
        title: Message,
        form: SlotForm,
        edit: impl Fn(SlotForm) -> SlotEdit + Copy + Send + Sync + 'static,
    ) {
        spawn_local(async move {
            let analysis = self.document.analysis.get_untracked();
            let shown = analysis.clone();
            let body =
                move |answer| view! { <form::Form analysis=shown.clone() form=form.clone() edit answer /> };
            match self.document.dialogs.open(title, body).await {
                Some(edit) if analysis == self.document.analysis.get_untracked() => self.apply(&edit),
                // The slot's number may now be another statement's.
                Some(_) => self.document.dialogs.announce(vec![Message::of(ids::CHANGED_IN_OTHER_TAB)]),
                None => {}
            }
        });
    }

    fn insert(self, slot: usize) {
        if let Some(form) = SlotForm::first(self.document.compiled.read_untracked().model) {
            self.fill_in(Message::of(ids::SLOT_NEW_TITLE).with("slot", slot), form, move |form| {
                SlotEdit::Insert(slot, form)
            });
        }
    }

    /// A generated slot has no form: it leads to its statement.
    fn open(self) {
        let Some(SlotRow { slots, kind, line, .. }) = untrack(|| self.row()) else { return };
        let slot = slots.start;
        let form = self.document.analysis.read_untracked().slot_form(slot);
        match (kind, form) {
            (_, Some(form)) => {
                self.fill_in(Message::of(ids::SLOT_TITLE).with("slot", slot), form, move |it| {
                    SlotEdit::Replace(slot, it)
                })
            }
            (RowKind::Empty, _) => self.insert(slot),
            (RowKind::Spelled, None) => {
                self.document.dialogs.announce(vec![Message::of(ids::SLOT_HAS_NO_FORM)])
            }
            _ => line.into_iter().for_each(|line| self.document.wanted_line.set(Some(line))),
        }
    }

    fn step_history(self, step: fn(&monaco::Editor)) {
        if let Some(monaco) = self.document.editor.read_untracked().as_ref() {
            step(monaco);
        }
    }

    fn choose_neighbour(self, is_down: bool) {
        let (Some(row), slots) =
            (untrack(|| self.row()), self.document.compiled.read_untracked().model.slots)
        else {
            return;
        };
        self.chosen.set(if is_down {
            row.slots.end.min(slots - 1)
        } else {
            row.slots.start.saturating_sub(1)
        });
    }

    /// Letters go by position, so that the keys work in a Russian layout too.
    fn press(self, event: &KeyboardEvent, is_in_table: bool) {
        let has_control = event.ctrl_key() || event.meta_key();
        match event.code().as_str() {
            "KeyZ" if has_control => {
                self.step_history(if event.shift_key() { monaco::Editor::redo } else { monaco::Editor::undo })
            }
            "KeyY" if has_control => self.step_history(monaco::Editor::redo),
            _ if !is_in_table => return,
            "ArrowUp" if event.alt_key() => self.change(SlotEdit::MoveUp),
            "ArrowDown" if event.alt_key() => self.change(SlotEdit::MoveDown),
            arrow @ ("ArrowUp" | "ArrowDown") => self.choose_neighbour(arrow == "ArrowDown"),
            "Enter" => self.open(),
            "Delete" => self.change(SlotEdit::Delete),
            _ => return,
        }
        event.prevent_default();
        event.stop_propagation();
    }
}

#[component]
pub fn Slots(document: Document) -> impl IntoView {
    let rows = Memo::new(move |_| document.analysis.read().slot_rows());
    let editor = SlotEditor { document, rows, chosen: RwSignal::new(0) };
    view! {
        <div class="slots" on:keydown=move |event| editor.press(&event, false)>
            <Tools editor />
            <Show when=move || rows.read().is_some() fallback=|| view! { <p class="empty">{t(ids::SLOTS_HAVE_ERRORS)}</p> }>
                <table::Table editor />
            </Show>
        </div>
    }
}

#[component]
fn Tools(editor: SlotEditor) -> impl IntoView {
    let end = Memo::new(move |_| editor.document.analysis.read().end_of_statements());
    let lacks_statement = Signal::derive(move || editor.statement().is_none());
    let lacks_history = Signal::derive(move || editor.document.editor.read().is_none());
    let is_first = Signal::derive(move || !editor.has_neighbour(|other, own| other < own));
    let is_last = Signal::derive(move || !editor.has_neighbour(|other, own| other > own));
    let insert_above =
        move || untrack(|| editor.statement()).into_iter().for_each(|slot| editor.insert(slot));
    view! {
        <div class="tools">
            <button class="primary" disabled=move || editor.rows.read().is_none() on:click=move |_| editor.insert(end.get_untracked())>
                {t(ids::SLOT_ADD)}
            </button>
            <button disabled=move || editor.row().is_none_or(|row| row.line.is_none()) on:click=move |_| editor.open()>
                {t(ids::SLOT_EDIT)}
            </button>
            <IconButton shape=icons::INSERT label=ids::SLOT_INSERT disabled=lacks_statement press=insert_above />
            <IconButton shape=icons::COPY label=ids::SLOT_COPY disabled=lacks_statement press=move || editor.change(SlotEdit::Copy) />
            <IconButton shape=icons::UP label=ids::SLOT_UP repeats=true disabled=is_first press=move || editor.change(SlotEdit::MoveUp) />
            <IconButton shape=icons::DOWN label=ids::SLOT_DOWN repeats=true disabled=is_last press=move || editor.change(SlotEdit::MoveDown) />
            <IconButton shape=icons::DELETE label=ids::SLOT_DELETE disabled=lacks_statement press=move || editor.change(SlotEdit::Delete) />
            <span class="gap" />
            <IconButton shape=icons::UNDO label=ids::UNDO repeats=true disabled=lacks_history press=move || editor.step_history(monaco::Editor::undo) />
            <IconButton shape=icons::REDO label=ids::REDO repeats=true disabled=lacks_history press=move || editor.step_history(monaco::Editor::redo) />
        </div>
    }
}
