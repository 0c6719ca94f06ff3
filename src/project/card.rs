//! What the project says of the open module: its name, address, notes, wiring and backups.

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::read_backup;
use scenarist_project::{Entry, KeptBackup, Terminal};
use scenarist_text::{Explain, Message};

use crate::{
    browser::{files, time},
    document::Document,
    models,
    module::{Connection, ask_address},
    words::{language, t, text},
};

#[component]
pub fn Card(connection: Connection) -> impl IntoView {
    let document = connection.document;
    let entry = Memo::new(move |_| {
        document.entry.get().unwrap_or_else(|| Entry::new(document.name.get(), document.text.get()).into())
    });
    let change_address = move |_| {
        spawn_local(async move {
            if let Some(bus) =
                ask_address(document.dialogs, entry.get_untracked().bus.unwrap_or_default()).await
            {
                document.change(|entry| entry.bus = Some(bus));
            }
        });
    };
    let backups = Memo::new(move |_| entry.read().backups.clone());
    view! {
        <div class="sheet settings card" tabindex="0">
            <label class="field">
                {t("module-name")}
                <input type="text" prop:value=move || entry.read().name.clone() on:input=move |event| document.change(|entry| entry.name = event_target_value(&event)) />
            </label>
            <dl class="facts">
                <dt>{t("model")}</dt>
                <dd class="row">
                    {move || entry.read().model().map_or("—".to_owned(), |model| model.title())}
                    <button class="link" on:click=move |_| spawn_local(models::convert(document, document.dialogs, None))>{t("convert-program")}</button>
                </dd>
                <dt>{t("page-address")}</dt>
                <dd class="row">
                    {move || entry.read().bus.map_or_else(t("has-no-address"), |bus| text(&bus.description()))}
                    <button class="link" on:click=change_address>{t("rate-change")}</button>
                </dd>
                <dt>{t("serial-number")}</dt>
                <dd>{move || entry.read().serial.clone().unwrap_or_else(t("serial-unknown"))}</dd>
            </dl>
            <label class="field">
                {t("notes")}
                <textarea rows="3" prop:value=move || entry.read().notes.clone() on:input=move |event| document.change(|entry| entry.notes = event_target_value(&event)) />
            </label>
            <h3>{t("wiring")}</h3>
            <Wiring document terminals=Memo::new(move |_| entry.read().terminals()) />
            <h3>{t("kept-backups")}</h3>
            <p class="note">{t("kept-backups-note")}</p>
            <ul class="earlier">{move || backups.get().into_iter().map(|it| backup(connection, it)).collect_view()}</ul>
            <p><button disabled=move || document.module.get().is_none() on:click=move |_| remove(document)>{t("remove-module")}</button></p>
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

fn backup(connection: Connection, KeptBackup { taken, file }: KeptBackup) -> impl IntoView {
    let (document, file) = (connection.document, StoredValue::new(file));
    let download = move |_| {
        files::download(&format!("{}.backup.toml", document.name.read_untracked()), &file.read_value())
    };
    let restore = move |_| {
        spawn_local(async move {
            match read_backup(&file.get_value()) {
                Ok(contents) if connection.is_at_open_module().await => connection.install(contents).await,
                Ok(_) => {}
                Err(why) => document.dialogs.tell(Message::new("upload-refused"), vec![why.message()]).await,
            }
        });
    };
    view! {
        <li class="row">
            <span>{move || time::show_moment(taken, language())}</span>
            <button class="link" on:click=download>{t("save-backup")}</button>
            <button class="link" disabled=move || connection.connected.read().is_none() on:click=restore>{t("restore")}</button>
        </li>
    }
}

fn remove(document: Document) {
    let Some((id, entry)) = document.module.get_untracked().zip(document.entry.get_untracked()) else {
        return;
    };
    let (keeper, project) = (document.keeper, document.keeper.id());
    let news = Message::new("module-removed").with("name", entry.name.as_str());
    keeper.change(|project| drop(project.modules.remove(&id)));
    document.open_any(None);
    let undo = Callback::new(move |()| {
        if keeper.id() == project {
            keeper.change(|project| project.add(id, Entry::clone(&entry)));
            document.open_module(id);
        }
        document.dialogs.announce(Vec::new());
    });
    document.dialogs.offer(vec![news], Some(("undo-removal", undo)));
}
