//! Two ways for files to reach the page.

use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, File, FileList};

use crate::{dialog::Dialogs, words::t};

fn all(list: Option<FileList>) -> Vec<File> {
    (0..).map_while(|index| list.as_ref()?.get(index)).collect()
}

/// The browser's file dialog, opened by clicking `picker`.
#[component]
pub fn FilePicker(
    picker: NodeRef<html::Input>,
    accept: &'static str,
    #[prop(optional)] is_multiple: bool,
    picked: impl Fn(Vec<File>) + 'static,
) -> impl IntoView {
    let changed = move |_| {
        let Some(picker) = picker.get_untracked() else { return };
        picked(all(picker.files()));
        // Otherwise picking the same file again would go unnoticed.
        picker.set_value("");
    };
    view! { <input type="file" accept=accept multiple=is_multiple hidden node_ref=picker on:change=changed /> }
}

/// A file that the page does not take would make the browser leave it, so every drop is taken, wanted or not.
#[component]
pub fn DropZone(dialogs: Dialogs, dropped: impl Fn(Vec<File>) + Copy + 'static) -> impl IntoView {
    let is_over = RwSignal::new(false);
    for kind in ["dragover", "dragleave", "drop"] {
        let listener = move |event: &web_sys::Event| {
            let data = event.dyn_ref().and_then(DragEvent::data_transfer);
            let Some(data) = data.filter(|data| data.types().includes(&"Files".into(), 0)) else { return };
            event.prevent_default();
            event.stop_propagation();
            let is_free = !untrack(|| dialogs.is_open());
            is_over.set(is_free && kind == "dragover");
            if is_free && kind == "drop" {
                dropped(all(data.files()));
            }
        };
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        EventListener::new_with_options(&window(), kind, options, listener).forget();
    }
    view! { <Show when=move || is_over.get()><p class="drop-zone">{t("drop-here")}</p></Show> }
}
