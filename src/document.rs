//! The open file. Nothing replaces its unsaved text without asking.

use std::sync::Arc;

use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use scenarist_lang::{Analysis, Compiled};
use scenarist_text::Message;

use crate::{
    browser::{
        files,
        monaco::Monaco,
        storage::{self, Draft},
        time,
    },
    dialog::Dialogs,
    examples::Example,
    words::language,
};

#[derive(Clone, Copy)]
pub struct Document {
    pub name: RwSignal<String>,
    pub text: RwSignal<String>,
    pub analysis: Memo<Arc<Analysis>>,
    pub compiled: Memo<Arc<Compiled>>,
    /// It keeps the undo history, once it has loaded.
    pub editor: RwSignal<Option<Monaco>, LocalStorage>,
    /// The text as it stands in a file or an example.
    saved: RwSignal<Option<String>>,
    /// The line that the editor was last asked to show. Setting it also brings the editor forward.
    pub wanted_line: RwSignal<Option<usize>>,
    pub dialogs: Dialogs,
    pub score: RwSignal<Score>,
    /// The lines that no test reached, once all of them have run.
    pub untested: RwSignal<Vec<usize>>,
}

/// How the document's tests stand.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Score {
    pub passed: usize,
    pub failed: usize,
    pub total: usize,
}

impl Document {
    /// The text from the last visit, or else the first example.
    pub fn restore(dialogs: Dialogs) -> Self {
        let Draft { name, text, saved } = storage::draft().unwrap_or_else(|| {
            let example = Example::ALL[0];
            Draft {
                name: example.file_name(),
                text: example.source(untrack(language)).to_owned(),
                saved: true,
            }
        });
        let saved = RwSignal::new(saved.then(|| text.clone()));
        let text = RwSignal::new(text);
        let analysis =
            Memo::new(move |_| Arc::new(time::measure("compile", || scenarist_lang::analyse(&text.read()))));
        let compiled = Memo::new(move |_| Arc::new(analysis.read().compiled.clone()));
        let document = Self {
            name: RwSignal::new(name),
            text,
            analysis,
            compiled,
            editor: RwSignal::new_local(None),
            saved,
            wanted_line: RwSignal::new(None),
            dialogs,
            score: RwSignal::default(),
            untested: RwSignal::default(),
        };
        document.keep_safe();
        document.keep_examples_translated();
        document
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.read().as_deref() != Some(self.text.read().as_str())
    }

    fn keep_safe(self) {
        Effect::new(move |was_here_before: Option<()>| {
            let draft = Draft { name: self.name.get(), text: self.text.get(), saved: !self.is_unsaved() };
            // Merely opening a second tab must not overwrite the first one's draft.
            if was_here_before.is_some() {
                storage::store_draft(&draft);
            }
        });
        let options = EventListenerOptions::enable_prevent_default();
        let warn = move |event: &web_sys::Event| {
            if untrack(|| self.is_unsaved() || self.dialogs.is_working()) {
                event.prevent_default();
            }
        };
        EventListener::new_with_options(&window(), "beforeunload", options, warn).forget();
    }

    fn keep_examples_translated(self) {
        Effect::new(move || {
            let language = language();
            let text = self.text.get_untracked();
            if let Some(example) = Example::matching(&text).filter(|example| example.source(language) != text)
            {
                self.replace(example.file_name(), example.source(language).to_owned(), true);
            }
        });
    }

    /// Whether the text may be replaced, after asking if it is unsaved.
    pub async fn may_replace(self) -> bool {
        if !untrack(|| self.is_unsaved()) {
            return true;
        }
        let question = Message::new("replace-text").with("file", self.name.get_untracked());
        let choices = vec![Message::new("replace"), Message::new("save-and-replace")];
        let choice = self.dialogs.ask(Message::new("replace-title"), vec![question], choices).await;
        if choice == Some(1) {
            self.save();
        }
        choice.is_some()
    }

    pub fn replace(self, name: String, text: String, saved: bool) {
        self.name.set(name);
        self.saved.set(saved.then(|| text.clone()));
        self.text.set(text);
        self.wanted_line.set(None);
    }

    /// Changes the text in one step of the editor's history.
    pub fn edit(self, text: String) {
        self.editor.read_untracked().iter().for_each(|editor| editor.edit(&text));
        self.text.set(text);
    }

    pub async fn open_example(self, example: Example) {
        if self.may_replace().await {
            self.replace(example.file_name(), example.source(untrack(language)).to_owned(), true);
        }
    }

    pub async fn open_file(self, file: web_sys::File) {
        let name = file.name();
        match files::read_text(file).await {
            Err(why) => {
                self.dialogs.tell(Message::new("cannot-open-file").with("file", name), vec![why]).await
            }
            Ok(text) if self.may_replace().await => self.replace(name, text, true),
            Ok(_) => {}
        }
    }

    pub fn save(self) {
        let (name, text) =
            (self.name.get_untracked(), scenarist_lang::with_full_model_id(&self.text.read_untracked()));
        files::download(&name, &text);
        self.replace(name, text, true);
    }
}
