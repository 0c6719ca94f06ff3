//! Two ways for files to reach the page.

use leptos::{html, prelude::*};
use scenarist_text::ids;

use super::{dialog::Dialogs, words::t};
use crate::browser::files::{self, Drag, PickedFile};

/// The browser's file dialog, opened by clicking `picker`.
#[component]
pub fn FilePicker(
    picker: NodeRef<html::Input>,
    accept: &'static str,
    #[prop(optional)] is_multiple: bool,
    picked: impl Fn(Vec<PickedFile>) + 'static,
) -> impl IntoView {
    let changed = move |_| {
        if let Some(picker) = picker.get_untracked() {
            picked(files::take_picked(&picker));
        }
    };
    view! { <input type="file" accept=accept multiple=is_multiple hidden node_ref=picker on:change=changed /> }
}

/// Files that are dropped while a dialog is open are ignored.
#[component]
pub fn DropZone(dialogs: Dialogs, dropped: impl Fn(Vec<PickedFile>) + Copy + 'static) -> impl IntoView {
    let is_over = RwSignal::new(false);
    files::on_drag(move |drag| {
        let is_free = !untrack(|| dialogs.is_open());
        is_over.set(is_free && matches!(drag, Drag::Over));
        if is_free && let Drag::Dropped(files) = drag {
            dropped(files);
        }
    });
    view! { <Show when=move || is_over.get()><p class="drop-zone">{t(ids::DROP_HERE)}</p></Show> }
}
