//! Reading the connected module into the project.

use leptos::prelude::*;
use scenarist_catalog::Model;
use scenarist_lang::decode;
use scenarist_link::Snapshot;
use scenarist_project::{ModuleEntry, ReadInto};
use scenarist_text::{Explain, Message, ids};

use super::{
    backups::{keep_backup, plain_name, read_whole},
    transfer::run_with_progress,
};
use crate::state::{bus::Bus, document::Document};

/// The program goes to the project's entry for this module, or else to a new one.
pub async fn read_module(bus: Bus) {
    if bus.connection.model().is_some_and(Model::is_device) {
        return read_device(bus).await;
    }
    let Some(snapshot) = read_snapshot(bus).await else { return };
    let (document, held, owner) = (bus.document, &snapshot.program, bus.module_match.owner());
    if let Some(id) = owner {
        document.open_module(id);
    }
    let entry = owner.and_then(|id| document.store.entry(id));
    let into = ReadInto::of(held, entry.as_deref(), document.compiled.read_untracked().program.as_ref());
    match into {
        ReadInto::Nowhere => {}
        ReadInto::NewEntry => document.add(ModuleEntry::new(plain_name(bus, ' '), decode(held))),
        ReadInto::WrittenEntry if !agrees_to_replace(document).await => return,
        ReadInto::WrittenEntry | ReadInto::BlankEntry => document.rewrite(decode(held)),
    }
    bus.module_match.pair_with_open();
    let news = match into {
        ReadInto::Nowhere => Message::of(ids::READ_SAME),
        _ => Message::of(ids::READ_DONE).with("used", held.used().count()),
    };
    bus.dialogs.announce([news].into_iter().chain(snapshot.notices().iter().map(Explain::message)).collect());
}

pub async fn read_snapshot(bus: Bus) -> Option<Snapshot> {
    run_with_progress(bus, ids::READ_FAILED, async |link, report| Ok(link.read(report).await?)).await
}

/// It has no program, so the project gets a backup of its settings.
async fn read_device(bus: Bus) {
    let Bus { document, module_match, .. } = bus;
    let Some((contents, origin)) = read_whole(bus).await else { return };
    let is_open = document.model.get_untracked() == contents.program.model_ref();
    match module_match.owner() {
        Some(id) => document.open_module(id),
        None if is_open && module_match.is_open_unplaced() => {}
        None => document.add(ModuleEntry::new(plain_name(bus, ' '), decode(&contents.program))),
    }
    module_match.pair_with_open();
    keep_backup(bus, &contents, &origin);
    let news = if module_match.answering().is_some() { ids::DEVICE_READ } else { ids::VIRTUAL_DEVICE_READ };
    bus.dialogs.announce(vec![Message::of(news)]);
}

async fn agrees_to_replace(document: Document) -> bool {
    let question = Message::of(ids::REPLACE_TEXT).with("name", document.name.get_untracked());
    document
        .dialogs
        .ask(Message::of(ids::REPLACE_TITLE), vec![question], vec![Message::of(ids::REPLACE)])
        .await
        .is_some()
}
