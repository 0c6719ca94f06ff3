//! The dialog in which a register list becomes a device.

use leptos::prelude::*;
use scenarist_project::{Entry, read_register_list};
use scenarist_text::{Explain, Message};

use super::dump::Pasting;
use crate::{
    document::Document,
    module::{PortFields, PortSignals},
    words::t,
};

pub async fn import_list(document: Document, name: String, text: String) {
    let (pasted, port) =
        (RwSignal::new(text), PortSignals::new(document.keeper.project.read_untracked().free_address()));
    let form = move |answer: Callback<Option<String>>| {
        let read = Memo::new(move |_| {
            let text = Some(pasted.read()).filter(|text| !text.trim().is_empty())?;
            Some(read_register_list(&text).map(|source| (Vec::new(), source)).map_err(|why| why.message()))
        });
        let source = move || Some(read.get()?.ok()?.1);
        let submit = move |event: web_sys::SubmitEvent| {
            event.prevent_default();
            answer.run(untrack(source));
        };
        view! {
            <form on:submit=submit>
                <p class="note">{t("list-note")}</p>
                <Pasting label="list-label" example="10;holding;Set point;0.1;°C" pasted read />
                <PortFields port />
                <footer>
                    <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                    <button class="primary" disabled=move || source().is_none()>{t("dump-add")}</button>
                </footer>
            </form>
        }
    };
    if let Some(source) = document.dialogs.open(Message::new("list-title"), form).await {
        document.add(Entry { bus: Some(port.get()), ..Entry::new(name, source) });
    }
}
