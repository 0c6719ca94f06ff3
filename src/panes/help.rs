//! The help. `browser/help` draws it, so that the docs stay out of the WebAssembly.

use leptos::{prelude::*, task::spawn_local};
use scenarist_text::{Message, MessageId, ids};
use serde_json::{Map, Value};

use crate::{
    browser::help::{self, Help},
    ui::{
        dialog::Dialogs,
        help_link::wanted_topic,
        words::{language, t},
    },
};

const TEXTS: [(&str, MessageId); 13] = [
    ("title", ids::HELP),
    ("search", ids::HELP_SEARCH),
    ("back", ids::HELP_BACK),
    ("contents", ids::HELP_CONTENTS),
    ("close", ids::HELP_CLOSE),
    ("guide", ids::HELP_GUIDE),
    ("reference", ids::HELP_REFERENCE),
    ("onThisPage", ids::HELP_ON_THIS_PAGE),
    ("found", ids::HELP_FOUND),
    ("nothingFound", ids::HELP_NOTHING_FOUND),
    ("pageInEnglish", ids::HELP_PAGE_IN_ENGLISH),
    ("referenceInEnglish", ids::HELP_REFERENCE_IN_ENGLISH),
    ("noTopic", ids::HELP_NO_TOPIC),
];

fn texts() -> Value {
    let mut texts = Map::new();
    texts.insert("language".to_owned(), language().code().into());
    for (name, id) in TEXTS {
        texts.insert(name.to_owned(), t(id)().into());
    }
    texts.into()
}

/// Opens the help whenever it is asked for, and keeps it in the page's language.
pub fn start(dialogs: Dialogs) {
    let shown = StoredValue::new_local(None::<Help>);
    Effect::new(move || {
        let texts = texts();
        if let Some(help) = &*shown.read_value() {
            help.set_texts(&texts);
        }
    });
    Effect::new(move || {
        let Some(topic) = wanted_topic() else { return };
        spawn_local(async move {
            let Some(script) = help::load().await else {
                return dialogs.announce(vec![Message::of(ids::HELP_NOT_LOADED)]);
            };
            shown.write_value().get_or_insert_with(|| Help::new(&script, &untrack(texts))).show(&topic);
        });
    });
}
