//! The dialog in which a register list becomes a device.

use leptos::{ev, prelude::*};
use scenarist_link::Settings;
use scenarist_project::{ListedDevice, ModuleEntry, read_register_lists};
use scenarist_text::{Explain, Message, ids};

use super::dump::Pasting;
use crate::{
    flows::port_fields::{PortFields, PortSignals},
    state::document::Document,
    ui::words::{t, text},
};

pub async fn import_list(document: Document, name: String, text: String) {
    let (pasted, port) =
        (RwSignal::new(text), PortSignals::new(document.store.project.read_untracked().free_address()));
    let form = move |answer: Callback<Option<()>>| {
        let read = Memo::new(move |_| {
            let text = Some(pasted.read()).filter(|text| !text.trim().is_empty())?;
            let devices = read_register_lists(&text).map_err(|why| why.message());
            Some(
                devices
                    .map(|devices| (Vec::new(), devices.iter().map(preview).collect::<Vec<_>>().join("\n"))),
            )
        });
        let is_read = move || matches!(*read.read(), Some(Ok(_)));
        let submit = move |event: ev::SubmitEvent| {
            event.prevent_default();
            answer.run(untrack(is_read).then_some(()));
        };
        view! {
            <form on:submit=submit>
                <p class="note">{t(ids::LIST_NOTE)}</p>
                <Pasting label=ids::LIST_LABEL example="10;holding;Set point;0.1;°C" pasted read />
                <PortFields port />
                <footer>
                    <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                    <button class="primary" disabled=move || !is_read()>{t(ids::DUMP_ADD)}</button>
                </footer>
            </form>
        }
    };
    if document.dialogs.open(Message::of(ids::LIST_TITLE), form).await.is_none() {
        return;
    }
    for device in read_register_lists(&pasted.get_untracked()).unwrap_or_default() {
        let bus = Settings { unit: device.unit.unwrap_or(port.get().unit), ..port.get() };
        let name = if device.name.is_empty() { name.clone() } else { device.name };
        document.add(ModuleEntry { bus: Some(bus), ..ModuleEntry::new(name, device.source) });
    }
}

/// With the name and the unit that the table gives it, which hold whatever the form says.
fn preview(ListedDevice { name, unit, source }: &ListedDevice) -> String {
    let Some(unit) = *unit else { return source.clone() };
    let heading = Message::of(ids::LISTED_DEVICE).with("name", name.as_str()).with("unit", unit);
    format!("# {}\n{source}", text(&heading))
}
