//! Files that are opened or dropped on the page, and the project's own file.

use leptos::prelude::*;
use scenarist_lang::MAX_FILE_BYTES;
use scenarist_project::{Entry, MAX_PROJECT_BYTES, is_register_list, read_project, write_project};
use scenarist_text::{Explain, Message};

use super::{import_dump, import_list, shelf};
use crate::{
    browser::{files, time},
    document::Document,
};

pub const ACCEPTED: &str = ".scn,.scenarist,.txt,.csv,.tsv";

pub fn export(document: Document) {
    let keeper = document.keeper;
    let text = write_project(&keeper.project.read_untracked(), time::unix_seconds());
    files::download(&format!("{}.scenarist", untrack(|| keeper.title())), &text);
}

pub async fn open_all(document: Document, files: Vec<web_sys::File>) {
    for file in files {
        let name = file.name();
        if let Err(why) = open(document, file).await {
            document.dialogs.tell(Message::new("cannot-open-file").with("file", name), vec![why]).await;
        }
    }
}

async fn open(document: Document, file: web_sys::File) -> Result<(), Message> {
    let name = file.name();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    match extension.to_lowercase().as_str() {
        "scenarist" | "toml" => {
            let text = files::read_text(file, MAX_PROJECT_BYTES).await?;
            let (project, _) = read_project(&text).map_err(|why| why.message())?;
            let news = Message::new("project-imported").with("count", project.modules.len());
            if shelf::begin(document, project).await {
                document.dialogs.announce(vec![news]);
            }
        }
        extension => {
            let text = files::read_text(file, MAX_FILE_BYTES).await?;
            let has_model = scenarist_lang::model_of(&text).is_some();
            match extension {
                "csv" | "tsv" | "txt" if !has_model && is_register_list(&text) => {
                    import_list(document, stem.to_owned(), text).await
                }
                "csv" | "tsv" | "txt" if !has_model => import_dump(document, stem.to_owned(), text).await,
                _ => open_source(document, Entry::new(stem, text)).await,
            }
        }
    }
    Ok(())
}

async fn open_source(document: Document, entry: Entry) {
    let namesakes = document.keeper.project.read_untracked().named(&entry.name);
    let [id] = namesakes[..] else { return document.add(entry) };
    let choice = match document.keeper.entry(id).is_some_and(|known| known.source == entry.source) {
        true => Some(1),
        false => {
            let question = Message::new("namesake-text").with("name", entry.name.as_str());
            let choices = vec![Message::new("add-another"), Message::new("replace")];
            document.dialogs.ask(Message::new("replace-title"), vec![question], choices).await
        }
    };
    match choice {
        Some(0) => document.add(entry),
        Some(_) => {
            document.open_module(id);
            document.rewrite(entry.source);
        }
        None => {}
    }
}
