//! The document as a table of slots. Every change made here is a change to its text.

mod form;
mod table;

use leptos::{ev::KeyboardEvent, prelude::*, task::spawn_local};
use scenarist_lang::{RowKind, SlotEdit, SlotForm, SlotRow};
use scenarist_text::Message;

use crate::{
    browser::monaco::Monaco,
    document::Document,
    shell::icons::{self, IconButton},
    words::t,
};

#[derive(Clone, Copy)]
struct Sheet {
    document: Document,
    rows: Memo<Option<Vec<SlotRow>>>,
    /// Any slot of the chosen row.
    chosen: RwSignal<usize>,
}

impl Sheet {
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
                self.chosen.set(edited.slot);
                self.document.edit(edited.analysis.source().to_owned());
            }
            Err(why) => self.document.dialogs.announce(vec![Message::new("slot-not-changed"), why.reason()]),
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
            let body = move |answer| view! { <form::Form analysis=analysis.clone() form=form.clone() edit answer /> };
            if let Some(edit) = self.document.dialogs.open(title, body).await {
                self.apply(&edit);
            }
        });
    }

    fn insert(self, slot: usize) {
        if let Some(form) = SlotForm::first(self.document.compiled.read_untracked().model) {
            self.fill_in(Message::new("slot-new-title").with("slot", slot), form, move |form| {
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
            (_, Some(form)) => self.fill_in(Message::new("slot-title").with("slot", slot), form, move |it| {
                SlotEdit::Replace(slot, it)
            }),
            (RowKind::Empty, _) => self.insert(slot),
            (RowKind::Spelled, None) => {
                self.document.dialogs.announce(vec![Message::new("slot-has-no-form")])
            }
            _ => line.into_iter().for_each(|line| self.document.wanted_line.set(Some(line))),
        }
    }

    fn step_history(self, step: fn(&Monaco)) {
        self.document.editor.read_untracked().iter().for_each(step);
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
                self.step_history(if event.shift_key() { Monaco::redo } else { Monaco::undo })
            }
            "KeyY" if has_control => self.step_history(Monaco::redo),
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
    let sheet = Sheet { document, rows, chosen: RwSignal::new(0) };
    view! {
        <div class="slots" on:keydown=move |event| sheet.press(&event, false)>
            <Tools sheet />
            <Show when=move || rows.read().is_some() fallback=|| view! { <p class="empty">{t("slots-have-errors")}</p> }>
                <table::Table sheet />
            </Show>
        </div>
    }
}

#[component]
fn Tools(sheet: Sheet) -> impl IntoView {
    let end = Memo::new(move |_| sheet.document.analysis.read().end_of_statements());
    let lacks_statement = Signal::derive(move || sheet.statement().is_none());
    let lacks_history = Signal::derive(move || sheet.document.editor.read().is_none());
    let is_first = Signal::derive(move || !sheet.has_neighbour(|other, own| other < own));
    let is_last = Signal::derive(move || !sheet.has_neighbour(|other, own| other > own));
    let insert_above = move || untrack(|| sheet.statement()).into_iter().for_each(|slot| sheet.insert(slot));
    view! {
        <div class="tools">
            <button class="primary" disabled=move || sheet.rows.read().is_none() on:click=move |_| sheet.insert(end.get_untracked())>
                {t("slot-add")}
            </button>
            <button disabled=move || sheet.row().is_none_or(|row| row.line.is_none()) on:click=move |_| sheet.open()>
                {t("slot-edit")}
            </button>
            <IconButton shape=icons::INSERT label="slot-insert" disabled=lacks_statement press=insert_above />
            <IconButton shape=icons::COPY label="slot-copy" disabled=lacks_statement press=move || sheet.change(SlotEdit::Copy) />
            <IconButton shape=icons::UP label="slot-up" disabled=is_first press=move || sheet.change(SlotEdit::MoveUp) />
            <IconButton shape=icons::DOWN label="slot-down" disabled=is_last press=move || sheet.change(SlotEdit::MoveDown) />
            <IconButton shape=icons::DELETE label="slot-delete" disabled=lacks_statement press=move || sheet.change(SlotEdit::Delete) />
            <span class="gap" />
            <IconButton shape=icons::UNDO label="undo" disabled=lacks_history press=move || sheet.step_history(Monaco::undo) />
            <IconButton shape=icons::REDO label="redo" disabled=lacks_history press=move || sheet.step_history(Monaco::redo) />
        </div>
    }
}
