//! Reading a file, and telling a project from a program by what it holds.

use std::{fs::File, io::Read, path::Path};

use scenarist_lang::{MAX_FILE_BYTES, read_text_within};
use scenarist_project::{MAX_PROJECT_BYTES, ProjectError, read_project};
use scenarist_text::{Explain, Message, ids};

use crate::{
    arguments::Subject,
    output::Output,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    source::Source,
};

pub enum Input {
    Program(Source),
    Project(ProjectFile),
}

impl Input {
    pub fn of(subject: &Subject) -> Outcome<Self> {
        Self::open(&subject.file, subject.module.as_deref())
    }

    pub fn open(path: &Path, module: Option<&str>) -> Outcome<Self> {
        let (name, bytes) = (path.display().to_string(), read_bytes(path, MAX_PROJECT_BYTES)?);
        let text = decode(path, &bytes, MAX_PROJECT_BYTES)?;
        match read_project(&text) {
            Err(ProjectError::BackupIsNotAProject) => {
                Err(report::fail(&Message::of(ids::FILE_IS_A_BACKUP).with("file", name)))
            }
            Err(ProjectError::NotAProject) if !resembles_project(&text) => {
                // It may be all that is left of a project.
                if text.trim().is_empty() {
                    report::say(&Message::of(ids::INPUT_IS_EMPTY).with("file", name.as_str()));
                }
                refuse_module(module);
                Ok(Self::Program(Source::new(name, &decode(path, &bytes, MAX_FILE_BYTES)?)))
            }
            _ => ProjectFile::of_text(path, text, module).map(Self::Project),
        }
    }

    /// The program, or the modules that the command is about.
    pub fn sources(&self) -> Vec<Source> {
        match self {
            Self::Program(source) => vec![source.clone()],
            Self::Project(file) => file.chosen().map(|module| file.source(module)).collect(),
        }
    }

    /// For a command that cannot take several.
    pub fn into_one(self) -> Outcome<Source> {
        match self {
            Self::Program(source) => Ok(source),
            Self::Project(file) => Ok(file.source(file.only_one()?)),
        }
    }
}

/// For an option that takes no project.
pub fn open_program(path: &Path) -> Outcome<Source> {
    match Input::open(path, None)? {
        Input::Program(source) => Ok(source),
        Input::Project(file) => {
            Err(report::fail(&Message::of(ids::FILE_IS_A_PROJECT).with("file", file.name())))
        }
    }
}

pub fn refuse_module(module: Option<&str>) {
    if module.is_some() {
        report::misuse(&Message::of(ids::MODULE_NEEDS_A_PROJECT));
    }
}

/// A damaged project counts too. It says nothing of a file that cannot be read.
pub fn is_project_file(path: &Path) -> bool {
    let bytes = path.is_file().then(|| bytes_of(path, MAX_PROJECT_BYTES).ok()).flatten();
    let text = bytes.and_then(|bytes| read_text_within(&bytes, MAX_PROJECT_BYTES).ok());
    text.is_some_and(|text| match read_project(&text) {
        Err(ProjectError::BackupIsNotAProject) => false,
        Err(ProjectError::NotAProject) => resembles_project(&text),
        _ => true,
    })
}

/// A project whose heading is damaged still has lines that no program can have.
fn resembles_project(text: &str) -> bool {
    text.lines().any(|line| {
        let line = line.replace([' ', '\t'], "").replace('\'', "\"");
        line.starts_with("[[module]]") || line.starts_with("format=\"")
    })
}

pub fn read_text(path: &Path) -> Outcome<String> {
    decode(path, &read_bytes(path, MAX_FILE_BYTES)?, MAX_FILE_BYTES)
}

pub fn read_project_text(path: &Path) -> Outcome<String> {
    decode(path, &read_bytes(path, MAX_PROJECT_BYTES)?, MAX_PROJECT_BYTES)
}

/// Changes a file, unless something else has changed it since it was read.
pub fn rewrite(path: &Path, old: &str, new: &str) -> Outcome {
    let output = Output::in_place(path)?;
    if read_project_text(path)? != old {
        return Err(report::fail(
            &Message::of(ids::INPUT_HAS_CHANGED).with("file", path.display().to_string()),
        ));
    }
    output.write(new)
}

fn read_bytes(path: &Path, most_bytes: usize) -> Outcome<Vec<u8>> {
    bytes_of(path, most_bytes).map_err(|error| cannot_read(path, error.to_string()))
}

/// One more than the most, so that a larger file shows.
fn bytes_of(path: &Path, most_bytes: usize) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most_bytes as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn decode(path: &Path, bytes: &[u8], most_bytes: usize) -> Outcome<String> {
    read_text_within(bytes, most_bytes).map_err(|error| cannot_read(path, report::text(&error.message())))
}

fn cannot_read(path: &Path, detail: String) -> Failed {
    report::fail(
        &Message::of(ids::CANNOT_READ).with("file", path.display().to_string()).with("detail", detail),
    )
}
