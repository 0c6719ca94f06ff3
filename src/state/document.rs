//! The program in the editor: one of the project's modules, or one from outside that joins the project at its first edit.

use std::sync::Arc;

use leptos::prelude::*;
use scenarist_catalog::{ModelRef, Program, Register};
use scenarist_lang::{Analysis, Compiled, analyse_among, analyse_draft};
use scenarist_project::{Id, ModuleEntry};
use scenarist_text::{Message, ids};

use super::{examples::Example, moves::MoveMarks, project_store::ProjectStore};
use crate::{
    browser::{files, monaco::Monaco, storage, time},
    ui::{dialog::Dialogs, static_ref::StaticRef, words::language},
};

const LAST_MODULE: &str = "module";

pub type Document = StaticRef<DocumentState>;

pub struct DocumentState {
    pub store: ProjectStore,
    /// `None` for an example, or a program from a link.
    pub module: RwSignal<Option<Id>>,
    pub entry: Memo<Option<Arc<ModuleEntry>>>,
    pub name: RwSignal<String>,
    pub text: ReadSignal<String>,
    set_text: WriteSignal<String>,
    /// It rises when another program is opened, as against this one edited.
    pub openings: RwSignal<u64>,
    pub analysis: Memo<Arc<Analysis>>,
    pub compiled: Memo<Arc<Compiled>>,
    /// The open program as it last was without errors.
    last_sound: StoredValue<Option<Arc<Analysis>>>,
    /// The name by which other texts still know the module, while a new one is typed.
    known_as: StoredValue<Option<String>>,
    /// With a device's register list, which `compiled.model` lacks.
    pub model: Memo<ModelRef>,
    /// It keeps the undo history, once it has loaded.
    pub editor: RwSignal<Option<Monaco>, LocalStorage>,
    /// The texts that edits have replaced while there was no editor, oldest first.
    early_texts: StoredValue<Vec<String>>,
    /// The line that the editor was last asked to show. Setting it shows the module, and a line brings the editor forward.
    pub wanted_line: RwSignal<Option<usize>>,
    /// It rises when the open text has just been read from a module.
    pub readings: RwSignal<u64>,
    pub moves: MoveMarks,
    pub dialogs: Dialogs,
    pub score: RwSignal<Score>,
    /// The lines that no test reached, once all of them have run.
    pub untested: RwSignal<Vec<usize>>,
    /// The Functions tab shows a card, or a change to one, that is not in the text yet.
    pub has_unfinished_card: StoredValue<bool>,
}

/// How the document's tests stand.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Score {
    pub passed: usize,
    pub failed: usize,
    pub total: usize,
}

impl Document {
    /// The module from the last visit, or else the first example.
    pub fn restore(store: ProjectStore, dialogs: Dialogs) -> Self {
        let ((text, set_text), module) = (signal(String::new()), RwSignal::new(None));
        let neighbours = Memo::new(move |_| store.project.read().around(module.get()?));
        let analysis = Memo::new(move |earlier: Option<&Arc<Analysis>>| {
            Arc::new(time::measure("compile", || match &*neighbours.read() {
                Some((modules, own)) => analyse_among(&text.read(), modules, *own, earlier.map(Arc::as_ref)),
                None => analyse_draft(&text.read()),
            }))
        });
        let document = StaticRef::of(DocumentState {
            store,
            module,
            entry: Memo::new(move |_| store.project.read().modules.get(&module.get()?).cloned()),
            name: RwSignal::default(),
            text,
            set_text,
            openings: RwSignal::default(),
            analysis,
            last_sound: StoredValue::default(),
            known_as: StoredValue::default(),
            compiled: Memo::new(move |_| Arc::new(analysis.read().compiled.clone())),
            model: Memo::new(move |_| analysis.read().model().clone()),
            editor: RwSignal::new_local(None),
            early_texts: StoredValue::default(),
            wanted_line: RwSignal::new(None),
            readings: RwSignal::default(),
            moves: MoveMarks::follow(store),
            dialogs,
            score: RwSignal::default(),
            untested: RwSignal::default(),
            has_unfinished_card: StoredValue::default(),
        });
        document.open_any(storage::preference(LAST_MODULE).and_then(|id| Id::parse(&id)));
        document.follow_project();
        document.keep_examples_translated();
        document
    }

    /// Takes over what another tab, the history or a round of the bus did to the module.
    fn follow_project(self) {
        Effect::new(move || match self.entry.get() {
            Some(entry) => {
                if entry.name != *self.name.read_untracked() {
                    self.name.set(entry.name.clone());
                }
                if entry.source != *self.text.read_untracked() {
                    self.edit(entry.source.clone());
                }
            }
            None if self.module.get_untracked().is_some() => {
                self.module.set(None);
                self.dialogs.announce(vec![
                    Message::of(ids::REMOVED_IN_OTHER_TAB).with("name", self.name.get_untracked()),
                ]);
            }
            None => {}
        });
    }

    fn keep_examples_translated(self) {
        Effect::new(move || {
            let (language, text) = (language(), self.text.get_untracked());
            let example = Example::matching(&text).filter(|_| self.module.get_untracked().is_none());
            example
                .filter(|example| example.source(language) != text)
                .into_iter()
                .for_each(|it| self.open_example(it));
        });
    }

    fn show(self, module: Option<Id>, name: String, text: String) {
        self.editor.read_untracked().iter().for_each(|editor| editor.open(&text));
        self.module.set(module);
        self.name.set(name);
        self.set_text.set(text);
        self.last_sound.set_value(None);
        self.known_as.set_value(None);
        self.early_texts.write_value().clear();
        self.wanted_line.set(None);
        *self.openings.write() += 1;
    }

    pub fn open_module(self, id: Id) {
        match self.store.entry(id) {
            Some(_) if self.module.get_untracked() == Some(id) => self.wanted_line.set(None),
            Some(entry) => self.show(Some(id), entry.name.clone(), entry.source.clone()),
            None => return,
        }
        storage::prefer(LAST_MODULE, &id.to_string());
    }

    /// That module, or else the project's first, or else the first example.
    pub fn open_any(self, wanted: Option<Id>) {
        let first = self.store.project.read_untracked().modules.keys().next().copied();
        // Another project may use the same ids.
        self.module.set(None);
        match wanted.filter(|&id| self.store.entry(id).is_some()).or(first) {
            Some(id) => self.open_module(id),
            None => self.open_example(Example::ALL[0]),
        }
    }

    pub fn open_example(self, example: Example) {
        let language = untrack(language);
        self.open_outside_project(example.title().text(language), example.source(language).to_owned());
    }

    pub fn open_outside_project(self, name: String, text: String) {
        self.show(None, name, text);
    }

    pub fn add(self, entry: ModuleEntry) {
        self.open_module(self.store.add(entry));
    }

    /// Changes the module. A program from outside becomes one first.
    pub fn change(self, change: impl FnOnce(&mut ModuleEntry)) {
        if let Some(id) = self.module.get_untracked().filter(|&id| self.store.entry(id).is_some()) {
            return self.store.change(|project| project.change(id, change));
        }
        let mut entry = ModuleEntry::new(self.name.get_untracked(), self.text.get_untracked());
        change(&mut entry);
        let id = self.store.add(entry);
        self.module.set(Some(id));
        storage::prefer(LAST_MODULE, &id.to_string());
    }

    /// The text that the editor now has.
    pub fn typed(self, text: String) {
        if text == *self.text.read_untracked() {
            return;
        }
        // A program from a link joins the project as it came, so that the history has it.
        if self.module.get_untracked().is_none() && Example::matching(&self.text.read_untracked()).is_none() {
            self.change(|_| ());
        }
        self.note_if_sound();
        self.set_text.set(text.clone());
        let before = self.last_sound.get_value();
        let after = self.note_if_sound();
        let both = before.zip(after);
        self.change(|entry| {
            entry.source = text;
            both.iter().for_each(|(before, after)| entry.follow_program(before, after));
        });
        let renames = both.map(|(before, after)| after.renames_since(&before)).filter(|it| !it.is_empty());
        if let Some((id, renames)) = self.module.get_untracked().zip(renames) {
            self.store.change(|project| project.follow_renames(id, &renames));
        }
    }

    /// The other texts of the project follow, as soon as they can tell the module by its new name.
    pub fn rename(self, name: String) {
        let known_as = self.known_as.get_value().unwrap_or_else(|| self.name.get_untracked());
        let Some(id) = self.module.get_untracked().filter(|&id| self.store.entry(id).is_some()) else {
            return self.change(|entry| entry.name = name);
        };
        let mut has_followed = false;
        self.store.change(|project| {
            project.change(id, |entry| entry.name.clone_from(&name));
            has_followed = project.follow_module_name(id, &known_as);
        });
        self.known_as.set_value(Some(if has_followed { name } else { known_as }));
    }

    /// Only widgets, rooms and the project's other texts need it, so without them it costs no compiling.
    fn note_if_sound(self) -> Option<Arc<Analysis>> {
        let has_followers = self
            .entry
            .read_untracked()
            .as_ref()
            .is_some_and(|entry| !entry.widgets.is_empty() || !entry.rooms.is_empty());
        let may_be_named =
            self.store.project.with_untracked(|it| it.modules.len() > 1 || !it.tests.is_empty());
        let analysis = (has_followers || may_be_named)
            .then(|| self.analysis.get_untracked())
            .filter(|it| it.compiled.program.is_some())?;
        self.last_sound.set_value(Some(analysis.clone()));
        Some(analysis)
    }

    /// Changes the text in one step of the editor's history.
    pub fn edit(self, text: String) {
        match self.editor.read_untracked().as_ref() {
            Some(editor) => editor.edit(&text),
            None => self.early_texts.write_value().push(self.text.get_untracked()),
        }
        self.typed(text);
    }

    /// Takes an editor that has the present text. Edits that were made before it came go into its history.
    pub fn attach_editor(self, editor: Monaco) {
        let early = std::mem::take(&mut *self.early_texts.write_value());
        if let Some((first, later)) = early.split_first() {
            editor.open(first);
            for text in later {
                editor.edit(text);
            }
            editor.edit(&self.text.read_untracked());
        }
        self.editor.set(Some(editor));
    }

    pub fn note_reading(self) {
        *self.readings.write() += 1;
    }

    /// Puts in another text, and leaves the present one in the module's history.
    pub fn rewrite(self, text: String) {
        self.module.get_untracked().into_iter().for_each(|id| self.store.close_version(id));
        self.edit(text);
        self.wanted_line.set(None);
    }

    /// `None`, with a word to the user, if the text has errors.
    pub fn formatted(self) -> Option<String> {
        let formatted = scenarist_lang::format(&self.text.read_untracked());
        if formatted.is_none() {
            self.dialogs.announce(vec![Message::of(ids::CANNOT_FORMAT)]);
        }
        formatted
    }

    pub fn format(self) {
        if let Some(text) = self.formatted() {
            self.edit(text);
        }
    }

    /// Writes the addresses of the open program's parameters into its text, before anything else comes to rely on them.
    pub fn pin_parameters(self) {
        let pins = self.analysis.read_untracked().pins();
        if !pins.is_empty() {
            let pinned = scenarist_lang::apply(&self.text.read_untracked(), &pins);
            self.edit(pinned);
            self.dialogs.announce(vec![Message::of(ids::PINNED_IN_TEXT)]);
        }
    }

    /// The source's names, where they are for this program's model.
    pub fn names_for(self, program: &Program) -> Vec<(String, Register)> {
        let compiled = self.compiled.read_untracked();
        if compiled.model_ref() == program.model_ref() { compiled.names_of_words() } else { Vec::new() }
    }

    pub fn save(self) {
        let text = scenarist_lang::with_full_model_id(&self.text.read_untracked());
        files::download(&format!("{}.scn", self.name.read_untracked()), &text);
    }
}
