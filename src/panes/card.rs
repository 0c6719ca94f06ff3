//! What the project says of the open module: its name, address, notes, wiring and backups.

use leptos::{prelude::*, task::spawn_local};
use scenarist_project::{KeptBackup, ModuleEntry, Terminal};
use scenarist_text::{Message, ids};

use crate::{
    browser::{files, time},
    flows::{backups::restore_kept, convert::convert, port_fields::ask_address},
    panes::shared::doubtful::doubtful_mark,
    state::{bus::Bus, document::Document},
    ui::words::{language, t, text},
};

#[component]
pub fn Card(bus: Bus) -> impl IntoView {
    let document = bus.document;
    let entry = Memo::new(move |_| {
        document
            .entry
            .get()
            .unwrap_or_else(|| ModuleEntry::new(document.name.get(), document.text.get()).into())
    });
    let change_address = move |_| {
        let present = entry.read_untracked().bus.unwrap_or_default();
        spawn_local(async move {
            if let Some(address) = ask_address(document.dialogs, present).await {
                document.change(|entry| entry.bus = Some(address));
            }
        });
    };
    let backups = Memo::new(move |_| entry.read().backups.clone());
    view! {
        <div class="sheet settings card" tabindex="0">
            <label class="field">
                {t(ids::MODULE_NAME)}
                <input type="text" prop:value=move || entry.read().name.clone() on:input=move |event| document.rename(event_target_value(&event)) />
            </label>
            <dl class="facts">
                <dt>{t(ids::MODEL)}</dt>
                <dd class="row">
                    {move || entry.read().model_ref().map_or("—".to_owned(), |model| model.title())}
                    <button class="link" on:click=move |_| spawn_local(convert(document, document.dialogs, None))>{t(ids::CONVERT_PROGRAM)}</button>
                </dd>
                <dt>{t(ids::PAGE_ADDRESS)}</dt>
                <dd class="row">
                    {move || entry.read().bus.map_or_else(t(ids::HAS_NO_ADDRESS), |bus| text(&bus.description()))}
                    <button class="link" on:click=change_address>{t(ids::RATE_CHANGE)}</button>
                </dd>
                <dt>{t(ids::SERIAL_NUMBER)}</dt>
                <dd>{move || entry.read().serial.clone().unwrap_or_else(t(ids::SERIAL_UNKNOWN))}</dd>
            </dl>
            <label class="field">
                {t(ids::NOTES)}
                <textarea rows="3" prop:value=move || entry.read().notes.clone() on:input=move |event| document.change(|entry| entry.notes = event_target_value(&event)) />
            </label>
            <h3>{t(ids::WIRING)}</h3>
            <Wiring document terminals=Memo::new(move |_| entry.read().terminals_in(&document.analysis.read())) />
            <h3>{t(ids::KEPT_BACKUPS)}</h3>
            <p class="note">{t(ids::KEPT_BACKUPS_NOTE)}</p>
            <ul class="earlier">{move || backups.get().into_iter().map(|it| backup(bus, it)).collect_view()}</ul>
            <p><button disabled=move || document.module.get().is_none() on:click=move |_| remove(document)>{t(ids::REMOVE_MODULE)}</button></p>
        </div>
    }
}

#[component]
fn Wiring(document: Document, terminals: Memo<Vec<Terminal>>) -> impl IntoView {
    let registers = Memo::new(move |_| terminals.read().iter().map(|it| it.register).collect::<Vec<_>>());
    let field = move |register| {
        let own = move || terminals.read().iter().find(|it| it.register == register).cloned();
        let note = move |event| {
            document.change(|entry| {
                entry.wiring.insert(register, event_target_value(&event));
                entry.wiring.retain(|_, what| !what.is_empty());
            });
        };
        view! {
            <label>
                <span class="register">{register.to_string()}</span>
                <input type="text" placeholder=move || own()?.name prop:value=move || own().map(|it| it.wired_to) on:input=note />
            </label>
        }
    };
    view! { <div class="wiring">{move || registers.get().into_iter().map(field).collect_view()}</div> }
}

fn backup(bus: Bus, kept: KeptBackup) -> impl IntoView {
    let mark = kept.may_be_mixture().then(doubtful_mark);
    let (document, taken, file) = (bus.document, kept.taken, StoredValue::new(kept.file));
    let download = move |_| {
        files::download(&format!("{}.backup.toml", document.name.read_untracked()), &file.read_value())
    };
    let restore = move |_| spawn_local(restore_kept(bus, file.get_value()));
    view! {
        <li class="row">
            <span>{move || time::show_moment(taken, language())}</span>
            {mark}
            <button class="link" on:click=download>{t(ids::SAVE_BACKUP)}</button>
            <button class="link" disabled=move || bus.connection.connected.read().is_none() on:click=restore>{t(ids::RESTORE)}</button>
        </li>
    }
}

fn remove(document: Document) {
    let Some((id, entry)) = document.module.get_untracked().zip(document.entry.get_untracked()) else {
        return;
    };
    let (store, project) = (document.store, document.store.id());
    let news = Message::of(ids::MODULE_REMOVED).with("name", entry.name.as_str());
    store.change(|project| drop(project.modules.remove(&id)));
    document.open_any(None);
    document.dialogs.offer(vec![news], ids::UNDO_REMOVAL, move || {
        if store.id() == project {
            // The history or another tab may have put it back already.
            if store.entry(id).is_none() {
                store.change(|project| project.add(id, ModuleEntry::clone(&entry)));
            }
            document.open_module(id);
        }
    });
}
