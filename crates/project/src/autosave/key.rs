//! The names of the records.

use std::fmt;

use super::Field;
use crate::Id;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Project(Id),
    Module {
        project: Id,
        module: Id,
    },
    Version {
        project: Id,
        module: Id,
        version: Id,
    },
    /// It starts with the key of its module, or else of the project, and so sorts after that.
    Field {
        project: Id,
        module: Option<Id>,
        field: Field,
    },
}

impl Key {
    pub const PROJECTS: &str = "project/";
    /// The history of a project's tests is kept as that of a module with this id, which no module has.
    pub const TESTS: Id = Id(0);

    pub fn modules_of(project: Id) -> String {
        format!("module/{project}/")
    }

    pub fn versions_of(project: Id, module: Option<Id>) -> String {
        format!("version/{project}/{}", module.map(|module| format!("{module}/")).unwrap_or_default())
    }

    /// The record of a whole module, or else the project's own.
    pub fn whole(project: Id, module: Option<Id>) -> Self {
        module.map_or(Self::Project(project), |module| Self::Module { project, module })
    }

    pub fn parse(text: &str) -> Option<Self> {
        let id = Id::parse;
        Some(match text.split('/').collect::<Vec<_>>()[..] {
            ["project", project] => Self::Project(id(project)?),
            ["module", project, module] => Self::Module { project: id(project)?, module: id(module)? },
            ["version", project, module, version] => {
                Self::Version { project: id(project)?, module: id(module)?, version: id(version)? }
            }
            ["project", project, field] => {
                Self::Field { project: id(project)?, module: None, field: field.parse().ok()? }
            }
            ["module", project, module, field] => {
                Self::Field { project: id(project)?, module: Some(id(module)?), field: field.parse().ok()? }
            }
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
            Self::Field { project, module, field } => write!(f, "{}/{field}", Self::whole(project, module)),
        }
    }
}
