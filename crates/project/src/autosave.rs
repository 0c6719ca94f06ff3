//! A project as the records of a key-value store that several tabs share.
//!
//! Each record is a project file with one module or none. A change is written without reading first, so a closing
//! tab has nothing to wait for. It goes to the module's record, where the last writer wins, and to a version that no
//! other tab writes, so that the loser's edit stays in the history.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
    sync::Arc,
};

use serde::Serialize;

use crate::{Id, ModuleEntry, Project, ProjectError, read_project, write_project};

const MOST_VERSIONS: usize = 100;
/// Edits within this many seconds of a version's first are one version.
const VERSION_SECONDS: i64 = 120;
/// An edit that takes away more bytes than this starts a version, in case it was a slip.
const LARGE_CUT: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Project(Id),
    Module { project: Id, module: Id },
    Version { project: Id, module: Id, version: Id },
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Change {
    Put {
        key: String,
        text: String,
    },
    /// Deletes what has such a key, but for the last `keep`.
    Trim {
        prefix: String,
        keep: usize,
    },
}

/// A module as it once was.
#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    pub saved: i64,
    pub entry: Arc<ModuleEntry>,
}

pub struct Autosave {
    id: Id,
    /// What the store is taken to hold.
    stored: Project,
    has_own_record: bool,
    /// A write has failed, so anything may be missing.
    is_stale: bool,
    /// The version that each module's edits go to.
    open_versions: BTreeMap<Id, Id>,
}

impl Key {
    pub const PROJECTS: &str = "project/";

    pub fn modules_of(project: Id) -> String {
        format!("module/{project}/")
    }

    pub fn versions_of(project: Id, module: Option<Id>) -> String {
        format!("version/{project}/{}", module.map(|module| format!("{module}/")).unwrap_or_default())
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (kind, ids) = text.split_once('/')?;
        Some(match (kind, &ids.split('/').map(Id::parse).collect::<Option<Vec<_>>>()?[..]) {
            ("project", &[project]) => Self::Project(project),
            ("module", &[project, module]) => Self::Module { project, module },
            ("version", &[project, module, version]) => Self::Version { project, module, version },
            _ => return None,
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Project(project) => write!(f, "{}{project}", Self::PROJECTS),
            Self::Module { project, module } => write!(f, "{}{module}", Self::modules_of(project)),
            Self::Version { project, module, version } => {
                write!(f, "{}{version}", Self::versions_of(project, Some(module)))
            }
        }
    }
}

impl Version {
    pub fn read(text: &str) -> Result<Self, ProjectError> {
        let (project, saved) = read_project(text)?;
        Ok(Self {
            saved,
            entry: project.modules.into_values().next().ok_or(ProjectError::ProjectIsCutShort)?,
        })
    }

    fn write(&self) -> String {
        write_project(
            &Project { modules: [(Id(1), self.entry.clone())].into(), ..Project::default() },
            self.saved,
        )
    }
}

impl Autosave {
    /// For a project of which nothing is stored, or nothing has been received yet.
    pub fn new(id: Id) -> Self {
        Self {
            id,
            stored: Project::default(),
            has_own_record: false,
            is_stale: false,
            open_versions: BTreeMap::new(),
        }
    }

    pub fn id(&self) -> Id {
        self.id
    }

    /// Takes in a record from the store, or the news that it is gone. One that cannot be read changes nothing.
    pub fn receive(
        &mut self,
        project: &mut Project,
        key: Key,
        text: Option<&str>,
    ) -> Result<(), ProjectError> {
        match key {
            Key::Project(id) if id == self.id => {
                let about = text.map(read_project).transpose()?;
                self.has_own_record = about.is_some();
                let Project { name, notes, .. } = about.unwrap_or_default().0;
                (self.stored.name, self.stored.notes) = (name.clone(), notes.clone());
                (project.name, project.notes) = (name, notes);
            }
            Key::Module { project: id, module } if id == self.id => {
                let version = text.map(Version::read).transpose()?;
                self.close_version(module);
                for modules in [&mut self.stored.modules, &mut project.modules] {
                    modules.remove(&module);
                    modules.extend(version.as_ref().map(|version| (module, version.entry.clone())));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The module's next change starts a version of its own.
    pub fn close_version(&mut self, module: Id) {
        self.open_versions.remove(&module);
    }

    /// After a failed write. The next changes are the whole project.
    pub fn mark_stale(&mut self) {
        self.is_stale = true;
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// What to write for the store to hold this project. `now` is a new id.
    pub fn changes(&mut self, project: &Project, now: Id) -> Vec<Change> {
        let (before, is_stale) =
            (std::mem::replace(&mut self.stored, project.clone()), std::mem::take(&mut self.is_stale));
        let mut changes = Vec::new();
        for (&module, entry) in &project.modules {
            let old = before.modules.get(&module);
            if is_stale || !old.is_some_and(|old| Arc::ptr_eq(old, entry) || old == entry) {
                if old.is_some_and(|old| {
                    old.source.len() + old.notes.len() > entry.source.len() + entry.notes.len() + LARGE_CUT
                }) {
                    self.close_version(module);
                }
                let key = Key::Module { project: self.id, module }.to_string();
                changes.push(Change::Put {
                    key,
                    text: Version { saved: now.seconds(), entry: entry.clone() }.write(),
                });
                changes.extend(self.version(
                    module,
                    ModuleEntry { backups: Vec::new(), ..ModuleEntry::clone(entry) },
                    now,
                ));
            }
        }
        for (&module, entry) in before.modules.iter().filter(|(id, _)| !project.modules.contains_key(id)) {
            // With its backups, so that it can be put back whole.
            changes.extend(self.version(module, ModuleEntry::clone(entry), now));
            changes
                .push(Change::Trim { prefix: Key::Module { project: self.id, module }.to_string(), keep: 0 });
        }
        let is_renamed = (&before.name, &before.notes) != (&project.name, &project.notes);
        if is_renamed || is_stale || (!self.has_own_record && !changes.is_empty()) {
            self.has_own_record = true;
            let about = Project { modules: BTreeMap::new(), ..project.clone() };
            changes.push(Change::Put {
                key: Key::Project(self.id).to_string(),
                text: write_project(&about, now.seconds()),
            });
        }
        changes
    }

    fn version(&mut self, module: Id, entry: ModuleEntry, now: Id) -> Vec<Change> {
        let open = self
            .open_versions
            .get(&module)
            .filter(|open| (0..VERSION_SECONDS).contains(&(now.seconds() - open.seconds())));
        let version = open.copied().unwrap_or(now);
        self.open_versions.insert(module, version);
        let key = Key::Version { project: self.id, module, version }.to_string();
        let put = Change::Put { key, text: Version { saved: now.seconds(), entry: Arc::new(entry) }.write() };
        let trim = Change::Trim { prefix: Key::versions_of(self.id, Some(module)), keep: MOST_VERSIONS };
        [put].into_iter().chain((version == now).then_some(trim)).collect()
    }

    /// Deletes the project with its history.
    pub fn erasure(&self) -> Vec<Change> {
        let prefixes =
            [Key::Project(self.id).to_string(), Key::modules_of(self.id), Key::versions_of(self.id, None)];
        prefixes.map(|prefix| Change::Trim { prefix, keep: 0 }).to_vec()
    }
}

/// Of the keys of a project's versions, in order, the last of each module that the project no longer has.
pub fn removed_modules(project: &Project, keys: &[String]) -> Vec<(Id, Key)> {
    let mut seen = BTreeSet::new();
    let versions = keys.iter().rev().filter_map(|key| match Key::parse(key)? {
        key @ Key::Version { module, .. } => Some((module, key)),
        _ => None,
    });
    versions.filter(|(module, _)| !project.modules.contains_key(module) && seen.insert(*module)).collect()
}
