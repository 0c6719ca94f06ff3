//! Small things that the page keeps between visits. Storage may be denied or full; the page works on.

use scenarist_link::{Pending, Store, merge_journals};
use serde_json::{Value, json};
use wasm_bindgen::JsCast;
use web_sys::DomException;

use super::glue;

const DRAFT: &str = "draft";
const VERSION: u32 = 1;

pub fn preference(name: &str) -> Option<String> {
    Some(parse(&BrowserStore.load(name)?)?.as_str()?.to_owned())
}

pub fn prefer(name: &str, value: &str) {
    let _ = BrowserStore.save(name, &json!({ "version": VERSION, "value": value }).to_string());
}

pub fn forget(name: &str) {
    local_storage().map(|storage| storage.remove_item(&key(name)));
}

/// The name and the text of a program that was kept outside any project.
pub fn draft() -> Option<(String, String)> {
    parse_draft(&BrowserStore.load(DRAFT)?)
}

pub fn forget_draft() {
    forget(DRAFT);
}

/// Conveniences are in `localStorage`. That reaches the disk when the browser pleases, so journals are in IndexedDB.
pub struct BrowserStore;

impl Store for BrowserStore {
    fn load(&self, name: &str) -> Option<String> {
        local_storage()?.get_item(&key(name)).ok()?
    }

    fn save(&self, name: &str, text: &str) -> Result<(), String> {
        let stored = local_storage().ok_or("SecurityError")?.set_item(&key(name), text);
        stored.map_err(|error| error.unchecked_into::<DomException>().name())
    }

    fn now(&self) -> i64 {
        super::time::unix_seconds()
    }

    fn read<'a>(&'a self, name: &'a str) -> Pending<'a, Option<String>> {
        Box::pin(async move {
            if let Some(released) = self.load(name) {
                move_journal(name, &released).await?;
            }
            glue::record(&journal_key(name)).await
        })
    }

    fn commit<'a>(&'a self, name: &'a str, text: &'a str) -> Pending<'a, ()> {
        Box::pin(async move { glue::commit(&[(&journal_key(name), text)]).await })
    }
}

/// Takes over a journal that an earlier release has left in `localStorage`, perhaps from a tab that is still open.
async fn move_journal(name: &str, released: &str) -> Result<(), glue::Refusal> {
    let (key, copy) = (journal_key(name), format!("released-journal/{name}"));
    // A crash can bring back what has been removed, and the copy tells that from news.
    if glue::record(&copy).await?.as_deref() != Some(released) {
        let text = match glue::record(&key).await? {
            Some(own) => merge_journals(released, &own).unwrap_or(own),
            None => released.to_owned(),
        };
        glue::commit(&[(&key, &text), (&copy, released)]).await?;
    }
    forget(name);
    Ok(())
}

fn journal_key(name: &str) -> String {
    format!("journal/{name}")
}

fn key(name: &str) -> String {
    format!("scenarist.{name}")
}

fn local_storage() -> Option<web_sys::Storage> {
    gloo::utils::window().local_storage().ok()?
}

fn parse(json: &str) -> Option<Value> {
    let stored: Value = serde_json::from_str(json).ok()?;
    (stored["version"] == VERSION).then(|| stored["value"].clone())
}

fn parse_draft(json: &str) -> Option<(String, String)> {
    let draft = parse(json)?;
    Some((draft["name"].as_str()?.to_owned(), draft["text"].as_str()?.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_whole() {
        let draft = parse_draft(include_str!("../../tests/fixtures/draft-v1.json"));
        assert_eq!(draft, Some(("дом.scn".to_owned(), "model drm88r@4.1\n# Свет\nCo1 = 1\n".to_owned())));
        assert_eq!(parse(include_str!("../../tests/fixtures/language-v1.json")), Some("ru".into()));
    }

    #[test]
    fn a_newer_version_is_not_misread() {
        assert_eq!(parse(r#"{"version":2,"value":"ru"}"#), None);
    }
}
