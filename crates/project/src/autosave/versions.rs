//! A module's history: when a version ends, and which old ones go.

use std::{collections::BTreeSet, sync::Arc};

use super::Key;
use crate::{Id, ModuleEntry, Project, ProjectError, read_project, write_project};

pub(super) const MOST_VERSIONS: usize = 100;
/// Edits within this many seconds of a version's first are one version.
const VERSION_SECONDS: i64 = 120;
/// Replacing more bytes than this, or a quarter of a short text, may be a slip.
const MUCH: usize = 20;
/// Fewer bytes than this are only a typing mistake.
const LITTLE: usize = 4;

/// A module as it once was.
#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    pub saved: i64,
    pub entry: Arc<ModuleEntry>,
}

/// The version that a module's edits go to.
pub(super) struct OpenVersion {
    pub id: Id,
    /// The module before the deletions since the last thing was put in. `None` if that is in an earlier version.
    pub fullest: Option<Version>,
}

impl Version {
    pub fn read(text: &str) -> Result<Self, ProjectError> {
        let (project, saved) = read_project(text)?;
        Ok(Self {
            saved,
            entry: project.modules.into_values().next().ok_or(ProjectError::ProjectIsCutShort)?,
        })
    }

    pub(super) fn write(&self) -> String {
        write_project(
            &Project { modules: [(Id(1), self.entry.clone())].into(), ..Project::default() },
            self.saved,
        )
    }
}

impl OpenVersion {
    pub fn is_current(&self, now: Id) -> bool {
        (0..VERSION_SECONDS).contains(&(now.seconds() - self.id.seconds()))
    }
}

/// How many bytes of each text lie between the start and the end that the two share.
fn difference(old: &str, new: &str) -> [usize; 2] {
    let head = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let [old, new] = [old, new].map(|text| &text.as_bytes()[head..]);
    let tail = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    [old.len() - tail, new.len() - tail]
}

fn texts<'a>(old: &'a ModuleEntry, new: &'a ModuleEntry) -> impl Iterator<Item = (&'a str, &'a str)> {
    let tables = [(&old.wiring, &new.wiring), (&old.rooms, &new.rooms)].into_iter().flat_map(|(old, new)| {
        old.iter().map(|(at, what)| (what.as_str(), new.get(at).map_or("", String::as_str)))
    });
    [(old.source.as_str(), new.source.as_str()), (&old.notes, &new.notes)].into_iter().chain(tables)
}

pub(super) fn replaces_much(old: &ModuleEntry, new: &ModuleEntry) -> bool {
    texts(old, new).any(|(old, new)| {
        let [replaced, _] = difference(old, new);
        replaced > MUCH || (replaced >= LITTLE && replaced * 4 > old.len())
    })
}

pub(super) fn only_deletes(old: &ModuleEntry, new: &ModuleEntry) -> bool {
    let differences: Vec<_> = texts(old, new).map(|(old, new)| difference(old, new)).collect();
    differences.iter().all(|[_, added]| *added == 0) && differences.iter().any(|[removed, _]| *removed > 0)
}

/// Of the keys of a module's versions, in order, those to delete so that `keep` are left.
/// The first and the newer half stay. The rest lie further apart the older they are.
pub fn surplus_versions(keys: &[String], keep: usize) -> Vec<String> {
    let begun = |key: &String| match Key::parse(key)? {
        Key::Version { version, .. } => Some((version.seconds() as f64, key.clone())),
        _ => None,
    };
    let (mut versions, mut surplus): (Vec<_>, _) = (keys.iter().filter_map(begun).collect(), Vec::new());
    while versions.len() > keep.max(2) {
        let (time, count) = (|index: usize| versions[index].0, versions.len());
        let loss =
            |&index: &usize| (time(index + 1) - time(index - 1)) / (time(count - 1) - time(index) + 1.0);
        let least = (1..count - (keep / 2).max(1)).min_by(|a, b| loss(a).total_cmp(&loss(b)));
        surplus.push(versions.remove(least.unwrap_or(1)).1);
    }
    surplus
}

/// Of the keys of a project's versions, in order, the last of each module that the project no longer has.
pub fn removed_modules(project: &Project, keys: &[String]) -> Vec<(Id, Key)> {
    let mut seen = BTreeSet::new();
    let versions = keys.iter().rev().filter_map(|key| match Key::parse(key)? {
        key @ Key::Version { module, .. } if module != Key::TESTS => Some((module, key)),
        _ => None,
    });
    versions.filter(|(module, _)| !project.modules.contains_key(module) && seen.insert(*module)).collect()
}
