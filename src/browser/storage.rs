//! What the page keeps in the browser between visits. Storage may be denied or full; the page works on.

use scenarist_link::Store;
use scenarist_text::Language;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use wasm_bindgen::JsCast;
use web_sys::DomException;

const DRAFT_KEY: &str = "scenarist.draft";
const LANGUAGE_KEY: &str = "scenarist.language";
const VERSION: u32 = 1;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub name: String,
    pub text: String,
    pub saved: bool,
}

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    value: T,
}

pub fn draft() -> Option<Draft> {
    parse(&raw(DRAFT_KEY)?)
}

pub fn store_draft(draft: &Draft) {
    // What this release cannot read is somebody's work all the same.
    if raw(DRAFT_KEY).is_none_or(|stored| parse::<Draft>(&stored).is_some()) {
        store(DRAFT_KEY, draft);
    }
}

pub fn language() -> Option<Language> {
    parse(&raw(LANGUAGE_KEY)?)
}

pub fn store_language(language: Language) {
    store(LANGUAGE_KEY, language);
}

/// Where modules' backups are kept.
pub struct BrowserStore;

impl Store for BrowserStore {
    fn load(&self, key: &str) -> Option<String> {
        raw(&format!("scenarist.{key}"))
    }

    fn save(&self, key: &str, text: &str) -> Result<(), String> {
        let stored = local_storage().ok_or("SecurityError")?.set_item(&format!("scenarist.{key}"), text);
        stored.map_err(|error| error.unchecked_into::<DomException>().name())
    }

    fn now(&self) -> i64 {
        super::time::unix_seconds()
    }
}

fn local_storage() -> Option<web_sys::Storage> {
    gloo::utils::window().local_storage().ok()?
}

fn raw(key: &str) -> Option<String> {
    local_storage()?.get_item(key).ok()?
}

fn parse<T: DeserializeOwned>(json: &str) -> Option<T> {
    let Versioned { version, value } = serde_json::from_str(json).ok()?;
    (version == VERSION).then_some(value)
}

fn store(key: &str, value: impl Serialize) {
    if let (Some(storage), Ok(json)) =
        (local_storage(), serde_json::to_string(&Versioned { version: VERSION, value }))
    {
        let _ = storage.set_item(key, &json);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_whole() {
        let draft = parse(include_str!("../../tests/fixtures/draft-v1.json"));
        let text = "model drm88r@4.1\n# Свет\nCo1 = 1\n".to_owned();
        assert_eq!(draft, Some(Draft { name: "дом.scn".to_owned(), text, saved: false }));
        assert_eq!(parse(include_str!("../../tests/fixtures/language-v1.json")), Some(Language::Russian));
    }

    #[test]
    fn a_newer_version_is_not_misread() {
        assert_eq!(parse::<Language>(r#"{"version":2,"value":"ru"}"#), None);
    }
}
