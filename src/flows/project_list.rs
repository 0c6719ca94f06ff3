//! The projects that this browser holds.

use leptos::prelude::*;
use scenarist_project::{Field, Id, Key, Project, Version, read_project, write_project};
use scenarist_text::{Explain, Message, ids};

use crate::{
    browser::{files, glue, time},
    state::{document::Document, examples::house_file, project_store::Saving},
    ui::{
        dialog::Choices,
        questions::ask_text,
        words::{language, say, t},
    },
};

pub fn export_project(document: Document) {
    let store = document.store;
    let text = write_project(&store.project.read_untracked(), time::unix_seconds());
    files::download(&format!("{}.scenarist", untrack(|| store.title())), &text);
}

/// A project that could not be stored exists only in this tab.
async fn may_leave(document: Document) -> bool {
    let store = document.store;
    if !matches!(store.saving.get_untracked(), Saving::Failed(_))
        || *store.project.read_untracked() == Project::default()
    {
        return true;
    }
    let choices = vec![Message::of(ids::DOWNLOAD_AND_GO)];
    let choice = document
        .dialogs
        .ask(Message::of(ids::WORK_NOT_SAVED), vec![Message::of(ids::LEAVE_UNSAVED)], choices)
        .await;
    choice.inspect(|_| export_project(document)).is_some()
}

pub async fn begin_project(document: Document, project: Project) -> bool {
    let may = may_leave(document).await;
    if may {
        document.store.begin(project);
        document.open_any(None);
    }
    may
}

/// It becomes a project beside the others, unless it is open already and untouched. False if it is not open.
pub async fn open_example_house(document: Document) -> bool {
    let house = match read_project(house_file(untrack(language))) {
        Ok((house, _)) => house,
        Err(why) => {
            document.dialogs.announce(vec![why.message()]);
            return false;
        }
    };
    if *document.store.project.read_untracked() == house {
        document.open_any(None);
    } else if begin_project(document, house).await {
        document.dialogs.announce(vec![Message::of(ids::EXAMPLE_HOUSE_OPENED)]);
    } else {
        return false;
    }
    true
}

pub async fn create_project(document: Document) {
    let read = |name: &str| Ok(name.trim().to_owned());
    if let Some(name) =
        ask_text(document.dialogs, Message::of(ids::NEW_PROJECT_TITLE), ("text", String::new()), read).await
    {
        begin_project(document, Project { name, ..Project::default() }).await;
    }
}

async fn stored() -> Vec<(Id, Result<String, Message>)> {
    let records = glue::records(Key::PROJECTS).await.unwrap_or_default();
    let mut projects = Vec::new();
    for (key, text) in &records {
        match (Key::parse(key), projects.last_mut()) {
            (Some(Key::Project(id)), _) => {
                projects.push((
                    id,
                    read_project(text).map(|(project, _)| project.name).map_err(|why| why.message()),
                ));
            }
            (Some(Key::Field { field: Field::Name, .. }), Some((_, Ok(name)))) => {
                if let Ok(version) = Version::read(text) {
                    name.clone_from(&version.entry.name);
                }
            }
            _ => {}
        }
    }
    projects
}

pub async fn choose_project(document: Document) {
    let (store, projects) = (document.store, stored().await);
    let listed: Vec<Id> = projects.iter().map(|&(id, _)| id).collect();
    let list = move |answer: Callback<Option<usize>>| {
        let rows = projects.iter().cloned().enumerate().map(|(index, (id, name))| {
            let is_usable = name.is_ok() && id != store.id();
            let name = name.map(|name| if name.trim().is_empty() { t(ids::UNTITLED_PROJECT)() } else { name });
            view! {
                <li>
                    <span class="explained">{name.unwrap_or_else(|why| say(why)())}</span>
                    <span class="note">{(id == store.id()).then(t(ids::PROJECT_IS_OPEN))}</span>
                    <button disabled=!is_usable on:click=move |_| answer.run(Some(index))>{t(ids::OPEN)}</button>
                </li>
            }
        });
        view! {
            <p class="hint">{t(ids::PROJECTS_NOTE)}</p>
            <ul class="marked found">{rows.collect_view()}</ul>
            <Choices choices=Vec::new() answer />
        }
    };
    if let Some(&id) = document
        .dialogs
        .open(Message::of(ids::PROJECTS_TITLE), list)
        .await
        .and_then(|index| listed.get(index))
        && may_leave(document).await
    {
        store.open(id).await;
        document.open_any(None);
    }
}

pub async fn delete_project(document: Document) {
    let store = document.store;
    let title = Message::of(ids::DELETE_PROJECT_TITLE).with("name", untrack(|| store.title()));
    let choices = vec![Message::of(ids::DELETE), Message::of(ids::DOWNLOAD_AND_DELETE)];
    let Some(choice) =
        document.dialogs.ask(title, vec![Message::of(ids::DELETE_PROJECT_TEXT)], choices).await
    else {
        return;
    };
    if choice == 1 {
        export_project(document);
    }
    store.erase().await;
    if store.saving.get_untracked() == Saving::Done {
        store.open(stored().await.pop().map_or_else(|| store.new_id(), |(id, _)| id)).await;
        document.open_any(None);
    }
}
