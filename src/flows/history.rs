//! Earlier versions of a module, and modules that were removed.

use leptos::prelude::*;
use scenarist_project::{Id, Key, ModuleEntry, Version, removed_modules};
use scenarist_text::{Message, MessageId, ids};

use crate::{
    browser::{glue, time},
    state::{building_tests::ProjectTests, document::Document},
    ui::words::{language, say, t},
};

pub async fn restore_version(document: Document) {
    let (store, module) = (document.store, document.module.get_untracked());
    let versions = match module {
        Some(module) => newest_first(store.id(), module, &document.text.get_untracked()).await,
        None => Vec::new(),
    };
    if let Some((_, Version { entry, .. })) =
        pick(document, [ids::HISTORY_TITLE, ids::HISTORY_TITLE_EMPTY], versions).await
    {
        document.rewrite(entry.source.clone());
        module.into_iter().for_each(|module| store.close_version(module));
        document.change(|open| {
            open.notes.clone_from(&entry.notes);
            (open.wiring, open.rooms) = (entry.wiring.clone(), entry.rooms.clone());
        });
    }
}

pub async fn restore_tests(tests: ProjectTests) {
    let document = tests.document;
    let versions = newest_first(document.store.id(), Key::TESTS, &untrack(|| tests.text())).await;
    let titles = [ids::BUILDING_TESTS_HISTORY, ids::BUILDING_TESTS_HISTORY_EMPTY];
    if let Some((_, Version { entry, .. })) = pick(document, titles, versions).await {
        tests.rewrite(entry.source.clone());
    }
}

/// `present` is the source as it is now.
async fn newest_first(project: Id, module: Id, present: &str) -> Vec<Version> {
    let mut versions = read(&Key::versions_of(project, Some(module))).await;
    // Keys go by when a version began, and two tabs may each have had one open.
    versions.sort_by_key(|version| (version.saved, version.entry.source == present));
    versions.reverse();
    versions.dedup_by(|older, newer| older.entry == newer.entry);
    versions
}

pub async fn restore_removed_module(document: Document) {
    let store = document.store;
    let keys = glue::keys(&Key::versions_of(store.id(), None)).await.unwrap_or_default();
    let removed = removed_modules(&store.project.read_untracked(), &keys);
    let (mut modules, mut versions) = (Vec::<Id>::new(), Vec::new());
    for (id, key) in removed {
        versions.extend(read(&key.to_string()).await.pop().inspect(|_| modules.push(id)));
    }
    if let Some((index, version)) =
        pick(document, [ids::REMOVED_TITLE, ids::REMOVED_TITLE_EMPTY], versions).await
    {
        store.close_version(modules[index]);
        store.change(|project| project.add(modules[index], ModuleEntry::clone(&version.entry)));
        document.open_module(modules[index]);
    }
}

async fn read(prefix: &str) -> Vec<Version> {
    let records = glue::records(prefix).await.unwrap_or_default();
    records.iter().filter_map(|(_, text)| Version::read(text).ok()).collect()
}

async fn pick(
    document: Document,
    [title, if_empty]: [MessageId; 2],
    versions: Vec<Version>,
) -> Option<(usize, Version)> {
    if versions.is_empty() {
        document.dialogs.tell(Message::of(title), vec![Message::of(if_empty)]).await;
        return None;
    }
    let shown = versions.clone();
    let index = document
        .dialogs
        .open(Message::of(title), move |answer| view! { <Versions versions=shown.clone() answer /> })
        .await?;
    Some((index, versions.get(index)?.clone()))
}

#[component]
fn Versions(versions: Vec<Version>, answer: Callback<Option<usize>>) -> impl IntoView {
    let chosen = RwSignal::new(0);
    let rows = versions.iter().enumerate().map(|(index, Version { saved, entry })| {
        let size = Message::of(ids::VERSION_LINES).with("count", entry.source.lines().count());
        view! {
            <li>
                <button aria-current=move || (chosen.get() == index).then_some("true") on:click=move |_| chosen.set(index)>
                    <span class="explained">{time::show_moment(*saved, untrack(language))} <span class="note">{(!entry.name.is_empty()).then(|| format!("{} · ", entry.name))} {say(size)}</span></span>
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
            <button autofocus on:click=move |_| answer.run(None)>{t(ids::CLOSE)}</button>
            <button class="primary" on:click=move |_| answer.run(Some(chosen.get_untracked()))>{t(ids::RESTORE)}</button>
        </footer>
    }
}
