//! The dialog in which a register list becomes a device.

use leptos::{ev, prelude::*};
use scenarist_project::{ModuleEntry, read_register_list};
use scenarist_text::{Explain, Message, ids};

use super::dump::Pasting;
use crate::{
    flows::port_fields::{PortFields, PortSignals},
    state::document::Document,
    ui::words::t,
};

pub async fn import_list(document: Document, name: String, text: String) {
    let (pasted, port) =
        (RwSignal::new(text), PortSignals::new(document.store.project.read_untracked().free_address()));
    let form = move |answer: Callback<Option<String>>| {
        let read = Memo::new(move |_| {
            let text = Some(pasted.read()).filter(|text| !text.trim().is_empty())?;
            Some(read_register_list(&text).map(|source| (Vec::new(), source)).map_err(|why| why.message()))
        });
        let source = move || Some(read.get()?.ok()?.1);
        let submit = move |event: ev::SubmitEvent| {
            event.prevent_default();
            answer.run(untrack(source));
        };
        view! {
            <form on:submit=submit>
                <p class="note">{t(ids::LIST_NOTE)}</p>
                <Pasting label=ids::LIST_LABEL example="10;holding;Set point;0.1;°C" pasted read />
                <PortFields port />
                <footer>
                    <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                    <button class="primary" disabled=move || source().is_none()>{t(ids::DUMP_ADD)}</button>
                </footer>
            </form>
        }
    };
    if let Some(source) = document.dialogs.open(Message::of(ids::LIST_TITLE), form).await {
        document.add(ModuleEntry { bus: Some(port.get()), ..ModuleEntry::new(name, source) });
    }
}
