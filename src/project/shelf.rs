//! The projects that this browser holds.

use leptos::prelude::*;
use scenarist_project::{Id, Key, Project, read_project};
use scenarist_text::{Explain, Message};

use super::{Saving, files};
use crate::{
    browser::glue,
    dialog::Choices,
    document::Document,
    words::{say, t},
    workbench::ask_text,
};

/// A project that could not be stored exists only in this tab.
async fn may_leave(document: Document) -> bool {
    let keeper = document.keeper;
    if !matches!(keeper.saving.get_untracked(), Saving::Failed(_))
        || *keeper.project.read_untracked() == Project::default()
    {
        return true;
    }
    let choices = vec![Message::new("download-and-go")];
    let choice = document
        .dialogs
        .ask(Message::new("work-not-saved"), vec![Message::new("leave-unsaved")], choices)
        .await;
    choice.inspect(|_| files::export(document)).is_some()
}

pub async fn begin(document: Document, project: Project) -> bool {
    let may = may_leave(document).await;
    if may {
        document.keeper.begin(project);
        document.open_any(None);
    }
    may
}

pub async fn create(document: Document) {
    let read = |name: &str| Ok(name.trim().to_owned());
    if let Some(name) =
        ask_text(document.dialogs, Message::new("new-project-title"), ("text", String::new()), read).await
    {
        begin(document, Project { name, ..Project::default() }).await;
    }
}

async fn stored() -> Vec<(Id, Result<String, Message>)> {
    let records = glue::records(Key::PROJECTS).await.unwrap_or_default();
    let named = records.iter().filter_map(|(key, text)| {
        let Key::Project(id) = Key::parse(key)? else { return None };
        Some((id, read_project(text).map(|(project, _)| project.name).map_err(|why| why.message())))
    });
    named.collect()
}

pub async fn choose(document: Document) {
    let (keeper, projects) = (document.keeper, stored().await);
    let ids: Vec<Id> = projects.iter().map(|&(id, _)| id).collect();
    let list = move |answer: Callback<Option<usize>>| {
        let rows = projects.iter().cloned().enumerate().map(|(index, (id, name))| {
            let is_usable = name.is_ok() && id != keeper.id();
            let name = name.map(|name| if name.trim().is_empty() { t("untitled-project")() } else { name });
            view! {
                <li>
                    <span class="explained">{name.unwrap_or_else(|why| say(why)())}</span>
                    <span class="note">{(id == keeper.id()).then(t("project-is-open"))}</span>
                    <button disabled=!is_usable on:click=move |_| answer.run(Some(index))>{t("open")}</button>
                </li>
            }
        });
        view! {
            <p class="hint">{t("projects-note")}</p>
            <ul class="marked found">{rows.collect_view()}</ul>
            <Choices choices=Vec::new() answer />
        }
    };
    if let Some(&id) =
        document.dialogs.open(Message::new("projects-title"), list).await.and_then(|index| ids.get(index))
        && may_leave(document).await
    {
        keeper.open(id).await;
        document.open_any(None);
    }
}

pub async fn delete(document: Document) {
    let keeper = document.keeper;
    let title = Message::new("delete-project-title").with("name", untrack(|| keeper.title()));
    let choices = vec![Message::new("delete"), Message::new("download-and-delete")];
    let Some(choice) = document.dialogs.ask(title, vec![Message::new("delete-project-text")], choices).await
    else {
        return;
    };
    if choice == 1 {
        files::export(document);
    }
    keeper.erase().await;
    if keeper.saving.get_untracked() == Saving::Done {
        keeper.open(stored().await.pop().map_or_else(|| keeper.new_id(), |(id, _)| id)).await;
        document.open_any(None);
    }
}
