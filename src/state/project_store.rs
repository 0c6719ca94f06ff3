//! The open project. Every change goes to the browser's database at once, and comes from there to other tabs.

use std::{collections::BTreeSet, sync::Arc};

use leptos::{prelude::*, task::spawn_local};
use scenarist_project::{Autosave, Building, Change, Id, Ids, Key, ModuleEntry, Project, surplus_versions};
use scenarist_text::{Explain, Message, ids};

use super::examples::Example;
use crate::{
    browser::{glue, page, storage, time},
    ui::{static_ref::StaticRef, words::t},
};

/// Before a key, in a word to the other tabs, it says that two tabs have changed the same thing there.
const CLASH: &str = "clash:";
const LAST_PROJECT: &str = "project";
/// Two tabs of a first visit work on the same project.
const FIRST_PROJECT: Id = Id(1);

pub type ProjectStore = StaticRef<ProjectStoreState>;

pub struct ProjectStoreState {
    pub project: ReadSignal<Project>,
    set_project: WriteSignal<Project>,
    /// The project, compiled.
    pub building: Memo<Arc<Building>>,
    pub saving: RwSignal<Saving>,
    /// Why some of its records could not be read. They are left as they are.
    pub unreadable: RwSignal<Option<Message>>,
    /// The browser has promised not to clear its storage by itself. `None` until it has been asked.
    pub is_persistent: RwSignal<Option<bool>>,
    /// The modules in which two tabs have changed the same thing. `None` is the project itself.
    pub clashes: RwSignal<BTreeSet<Option<Id>>>,
    autosave: StoredValue<Autosave>,
    ids: StoredValue<Ids>,
    /// How many writes this tab has started.
    writes: StoredValue<u64>,
}

#[derive(Clone, PartialEq)]
pub enum Saving {
    Done,
    Writing,
    Failed(glue::Refusal),
}

impl ProjectStore {
    pub async fn start() -> Self {
        let (project, set_project) = signal(Project::default());
        let store = StaticRef::of(ProjectStoreState {
            project,
            set_project,
            building: Memo::new(move |earlier: Option<&Arc<Building>>| {
                Arc::new(project.read().rebuild(&earlier.cloned().unwrap_or_default()))
            }),
            saving: RwSignal::new(Saving::Done),
            unreadable: RwSignal::default(),
            is_persistent: RwSignal::default(),
            clashes: RwSignal::default(),
            autosave: StoredValue::new(Autosave::new(FIRST_PROJECT)),
            ids: StoredValue::new(Ids::new(page::random_word())),
            writes: StoredValue::default(),
        });
        store
            .open(storage::preference(LAST_PROJECT).and_then(|id| Id::parse(&id)).unwrap_or(FIRST_PROJECT))
            .await;
        glue::on_other_tab_write(move |keys| spawn_local(store.refresh(keys)));
        store
    }

    pub fn id(self) -> Id {
        self.autosave.read_value().id()
    }

    pub fn new_id(self) -> Id {
        self.ids.write_value().next(time::unix_milliseconds())
    }

    pub fn entry(self, id: Id) -> Option<Arc<ModuleEntry>> {
        self.project.read_untracked().modules.get(&id).cloned()
    }

    pub fn title(self) -> String {
        Some(self.project.read().name.clone())
            .filter(|name| !name.trim().is_empty())
            .unwrap_or_else(t(ids::UNTITLED_PROJECT))
    }

    pub async fn open(self, id: Id) {
        let read = async {
            Ok([
                glue::records(&Key::Project(id).to_string()).await?,
                glue::records(&Key::modules_of(id)).await?,
            ]
            .concat())
        };
        let read: Result<_, glue::Refusal> = read.await;
        let (mut autosave, mut project, mut unreadable) = (Autosave::new(id), Project::default(), None);
        // What cannot be read must not be written over, so work goes on in another project.
        let mut is_usable = read.is_ok();
        for (key, text) in read.iter().flatten().filter_map(|(key, text)| Some((Key::parse(key)?, text))) {
            if let Err(why) = autosave.receive(&mut project, key, Some(text)) {
                is_usable &= key != Key::Project(id);
                unreadable = Some(why.message());
            }
        }
        if is_usable {
            storage::prefer(LAST_PROJECT, &id.to_string());
        } else {
            (autosave, project) = (Autosave::new(self.new_id()), Project::default());
        }
        self.autosave.set_value(autosave);
        self.set_project.set(project);
        self.unreadable.set(unreadable);
        self.clashes.write().clear();
        self.saving.set(read.map_or_else(Saving::Failed, |_| Saving::Done));
    }

    /// Stores a project beside the others, and opens it.
    pub fn begin(self, project: Project) {
        self.autosave.set_value(Autosave::new(self.new_id()));
        self.unreadable.set(None);
        self.clashes.write().clear();
        self.autosave.write_value().mark_stale();
        self.change(|open| *open = project);
    }

    /// Deletes the open project for good.
    pub async fn erase(self) {
        let erasure = self.autosave.read_value().erasure();
        self.write(erasure).await;
    }

    pub fn change(self, change: impl FnOnce(&mut Project)) {
        self.set_project.update(change);
        spawn_local(self.save());
    }

    pub fn add(self, entry: ModuleEntry) -> Id {
        let id = self.new_id();
        self.change(|project| project.add(id, entry));
        id
    }

    pub fn pin_parameters(self, id: Id) {
        if let Some(pinned) = self.building.get_untracked().get(id).and_then(|module| module.pinned_source())
        {
            self.change(|project| project.change(id, |entry| entry.source = pinned));
        }
    }

    pub fn close_version(self, module: Id) {
        self.autosave.write_value().close_version(module);
    }

    /// Writes the whole project again.
    pub async fn retry(self) {
        self.autosave.write_value().mark_stale();
        self.save().await;
    }

    fn save(self) -> impl Future<Output = ()> {
        let changes = self.autosave.write_value().changes(&self.project.read_untracked(), self.new_id());
        if changes
            .iter()
            .any(|change| matches!(change, Change::Put { key, .. } if key.starts_with(Key::PROJECTS)))
        {
            storage::prefer(LAST_PROJECT, &self.id().to_string());
        }
        self.write(changes)
    }

    fn write(self, changes: Vec<Change>) -> impl Future<Output = ()> {
        let started = (!changes.is_empty()).then(|| {
            self.writes.update_value(|writes| *writes += 1);
            if self.saving.get_untracked() == Saving::Done {
                self.saving.set(Saving::Writing);
            }
            (self.writes.get_value(), glue::write(&changes))
        });
        async move {
            let Some((turn, written)) = started else { return };
            if let Err(refusal) = written.await {
                self.autosave.write_value().mark_stale();
                return self.saving.set(Saving::Failed(refusal));
            }
            if turn == self.writes.get_value() && !self.autosave.read_value().is_stale() {
                self.saving.set(Saving::Done);
            }
            for change in changes {
                if let Change::Trim { prefix, keep: keep @ 1.. } = change {
                    thin_out(&prefix, keep).await;
                }
            }
            if self.is_persistent.get_untracked().is_none() {
                self.is_persistent.set(Some(false));
                spawn_local(async move { self.is_persistent.set(Some(glue::persist().await)) });
            }
        }
    }

    async fn refresh(self, keys: Vec<String>) {
        let id = self.id();
        // A deleted project stays in this tab, and is stored again if work on it goes on.
        if keys.contains(&Key::modules_of(id)) {
            return self.autosave.write_value().mark_stale();
        }
        let owner = |key: &str| match Key::parse(key)? {
            Key::Project(project) if project == id => Some(None),
            Key::Module { project, module } if project == id => Some(Some(module)),
            _ => None,
        };
        self.note_clashes(keys.iter().filter_map(|key| owner(key.strip_prefix(CLASH)?)).collect());
        for module in keys.iter().filter_map(|key| owner(key)).collect::<BTreeSet<_>>() {
            // A write of ours that starts meanwhile may be the later one.
            let read = loop {
                let writes = self.writes.get_value();
                let read = glue::records(&Key::whole(id, module).to_string()).await;
                if writes == self.writes.get_value() {
                    break read;
                }
            };
            // What could not be stored exists only here, and nothing may replace it.
            let Some(read) = read.ok().filter(|_| !self.autosave.read_value().is_stale()) else { return };
            self.receive(Key::whole(id, module), &read);
        }
    }

    /// `records` are the whole one and its fields, or none if it is gone.
    fn receive(self, whole: Key, records: &[(String, String)]) {
        let (mut autosave, mut project) = (self.autosave.write_value(), self.project.get_untracked());
        let present = records.iter().filter_map(|(key, text)| Some((Key::parse(key)?, Some(text.as_str()))));
        for (key, text) in present.chain(records.is_empty().then_some((whole, None))) {
            if let Err(why) = autosave.receive(&mut project, key, text) {
                self.unreadable.set(Some(why.message()));
            }
        }
        let clashes = autosave.keep_both(&mut project);
        drop(autosave);
        self.change(|open| *open = project);
        for &module in &clashes {
            glue::tell_other_tabs(&format!("{CLASH}{}", Key::whole(self.id(), module)));
        }
        self.note_clashes(clashes);
    }

    fn note_clashes(self, modules: BTreeSet<Option<Id>>) {
        if !modules.is_empty() {
            self.clashes.write().extend(modules);
        }
    }

    /// It needs the examples, to tell them from work.
    pub async fn adopt_draft(self) {
        let Some((name, text)) = storage::draft() else { return };
        if Example::matching(&text).is_none() {
            self.set_project
                .write()
                .add(self.new_id(), ModuleEntry::new(name.trim_end_matches(".scn"), text));
            self.save().await;
        }
        if self.saving.get_untracked() == Saving::Done {
            storage::forget_draft();
        }
    }
}

/// If it fails, the next version tries again.
async fn thin_out(versions: &str, keep: usize) {
    let surplus = surplus_versions(&glue::keys(versions).await.unwrap_or_default(), keep);
    if !surplus.is_empty() {
        let _ =
            glue::write(&Vec::from_iter(surplus.into_iter().map(|prefix| Change::Trim { prefix, keep: 0 })))
                .await;
    }
}
