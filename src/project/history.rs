//! Earlier versions of a module, and modules that were removed.

use leptos::prelude::*;
use scenarist_project::{Entry, Id, Key, Version, removed_modules};
use scenarist_text::Message;

use crate::{
    browser::{glue, time},
    document::Document,
    words::{language, t},
};

pub async fn of_module(document: Document) {
    let (keeper, module) = (document.keeper, document.module.get_untracked());
    let mut versions = match module {
        Some(module) => read(&Key::versions_of(keeper.id(), Some(module))).await,
        None => Vec::new(),
    };
    // Keys go by when a version began, and two tabs may each have had one open.
    let present = document.text.get_untracked();
    versions.sort_by_key(|version| (version.saved, version.entry.source == present));
    versions.reverse();
    versions.dedup_by(|older, newer| older.entry == newer.entry);
    if let Some((_, Version { entry, .. })) = pick(document, "history-title", versions).await {
        document.rewrite(entry.source.clone());
        module.into_iter().for_each(|module| keeper.close_version(module));
        document.change(|open| (open.notes, open.wiring) = (entry.notes.clone(), entry.wiring.clone()));
    }
}

pub async fn of_removed(document: Document) {
    let keeper = document.keeper;
    let keys = glue::keys(&Key::versions_of(keeper.id(), None)).await.unwrap_or_default();
    let removed = removed_modules(&keeper.project.read_untracked(), &keys);
    let (mut ids, mut versions) = (Vec::<Id>::new(), Vec::new());
    for (id, key) in removed {
        versions.extend(read(&key.to_string()).await.pop().inspect(|_| ids.push(id)));
    }
    if let Some((index, version)) = pick(document, "removed-title", versions).await {
        keeper.close_version(ids[index]);
        keeper.change(|project| project.add(ids[index], Entry::clone(&version.entry)));
        document.open_module(ids[index]);
    }
}

async fn read(prefix: &str) -> Vec<Version> {
    let records = glue::records(prefix).await.unwrap_or_default();
    records.iter().filter_map(|(_, text)| Version::read(text).ok()).collect()
}

async fn pick(document: Document, title: &'static str, versions: Vec<Version>) -> Option<(usize, Version)> {
    if versions.is_empty() {
        document.dialogs.tell(Message::new(title), vec![Message::new(format!("{title}-empty"))]).await;
        return None;
    }
    let shown = versions.clone();
    let index = document
        .dialogs
        .open(Message::new(title), move |answer| view! { <Versions versions=shown.clone() answer /> })
        .await?;
    Some((index, versions.get(index)?.clone()))
}

#[component]
fn Versions(versions: Vec<Version>, answer: Callback<Option<usize>>) -> impl IntoView {
    let chosen = RwSignal::new(0);
    let rows = versions.iter().enumerate().map(|(index, Version { saved, entry })| {
        view! {
            <li>
                <button aria-current=move || (chosen.get() == index).then_some("true") on:click=move |_| chosen.set(index)>
                    <span class="explained">{time::show_moment(*saved, untrack(language))} <span class="note">{entry.name.clone()}</span></span>
                </button>
            </li>
        }
    });
    let rows = rows.collect_view();
    let text =
        move || versions.get(chosen.get()).map(|it| format!("{}\n{}", it.entry.source, it.entry.notes));
    view! {
        <div class="versions">
            <ul class="menu">{rows}</ul>
            <pre class="listing" tabindex="0">{text}</pre>
        </div>
        <footer>
            <button autofocus on:click=move |_| answer.run(None)>{t("close")}</button>
            <button class="primary" on:click=move |_| answer.run(Some(chosen.get_untracked()))>{t("restore")}</button>
        </footer>
    }
}
