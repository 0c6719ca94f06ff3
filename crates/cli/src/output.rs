//! Where a command's file goes. An ordinary file gets the whole text, or stays as it was.

use std::{
    fs::{self, Metadata, OpenOptions},
    io::{self, ErrorKind, IsTerminal, Write},
    path::{Path, PathBuf},
};

use scenarist_text::{Message, MessageId, ids};
use tempfile::NamedTempFile;

use crate::{
    arguments::Destination,
    report::{self, Failed, Outcome},
};

const STANDARD_OUTPUT: [&str; 4] = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
/// These lead to what a shell has opened. Even if that is an ordinary file, it is not ours to replace.
const OPEN_FILES: [&str; 4] = ["/dev/stdin", "/dev/stderr", "/dev/fd", "/proc"];
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Output {
    Standard,
    /// A pipe or a device, which can only be written to.
    Stream(PathBuf),
    File(WholeFile),
}

pub struct WholeFile {
    /// As the user named it.
    name: PathBuf,
    /// Where its symbolic links lead.
    path: PathBuf,
    may_exist: bool,
}

impl Output {
    /// Finds out at once whether the file can be written, before any long work.
    pub fn open(destination: &Destination, input: Option<&Path>) -> Outcome<Self> {
        let Some(name) = &destination.output else { return Ok(Self::Standard) };
        if input.is_some_and(|input| is_same_file(name, input)) {
            report::misuse(&about(ids::OUTPUT_IS_INPUT, name));
        }
        Self::at(name, true)
    }

    pub fn new_file(name: &Path) -> Outcome<Self> {
        Self::at(name, false)
    }

    /// For changing a file that has been read.
    pub fn in_place(name: &Path) -> Outcome<Self> {
        match Self::at(name, true)? {
            file @ Self::File(_) => Ok(file),
            _ => Err(report::fail(&about(ids::INPUT_IS_NOT_A_FILE, name))),
        }
    }

    fn at(name: &Path, may_exist: bool) -> Outcome<Self> {
        let path = follow_links(name);
        if STANDARD_OUTPUT.iter().any(|standard| path == Path::new(standard)) {
            return Ok(Self::Standard);
        }
        let found = fs::metadata(&path).ok();
        if found.as_ref().is_some_and(Metadata::is_dir) {
            return Err(report::fail(&about(ids::OUTPUT_IS_A_FOLDER, name)));
        } else if is_open_file(&path) || found.is_some_and(|found| !found.is_file()) {
            return Ok(Self::Stream(name.to_owned()));
        }
        let file = WholeFile { name: name.to_owned(), path, may_exist };
        file.draft()?;
        Ok(Self::File(file))
    }

    pub fn write(&self, text: &str) -> Outcome {
        match self {
            Self::Standard if io::stdout().is_terminal() => report::result(text),
            Self::Standard => report::exact_result(text),
            Self::Stream(name) => OpenOptions::new()
                .append(true)
                .open(name)
                .and_then(|mut stream| stream.write_all(text.as_bytes()))
                .map_err(|error| cannot_write(name, &error)),
            Self::File(file) => file.write(text),
        }
    }

    /// For a result with errors in it. That is worth seeing, but must not take the place of a good file.
    pub fn write_faulty(&self, text: &str) -> Failed {
        match self {
            Self::File(file) => report::fail(&about(ids::OUTPUT_NOT_WRITTEN, &file.name)),
            _ => self.write(text).err().unwrap_or(Failed),
        }
    }
}

impl WholeFile {
    fn write(&self, text: &str) -> Outcome {
        let mut draft = self.draft()?;
        let written = draft.write_all(text.as_bytes()).and_then(|()| draft.as_file().sync_all());
        written.map_err(|error| cannot_write(&self.name, &error))?;
        let renamed =
            if self.may_exist { draft.persist(&self.path) } else { draft.persist_noclobber(&self.path) };
        renamed.map(drop).map_err(|refusal| cannot_write(&self.name, &refusal.error))
    }

    /// An empty file beside this one, with its owner and permissions. It is removed when it is dropped.
    fn draft(&self) -> Outcome<NamedTempFile> {
        let refuse = |id| Err(report::fail(&about(id, &self.name)));
        let old = match fs::metadata(&self.path) {
            Ok(_) if !self.may_exist => return refuse(ids::OUTPUT_EXISTS),
            Ok(old) if old.permissions().readonly() => return refuse(ids::OUTPUT_IS_READ_ONLY),
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(cannot_write(&self.name, &error)),
        };
        match self.draft_like(old.as_ref()) {
            Err(error) if error.kind() == ErrorKind::NotFound => refuse(ids::OUTPUT_FOLDER_IS_MISSING),
            draft => draft.map_err(|error| cannot_write(&self.name, &error)),
        }
    }

    fn draft_like(&self, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
        let folder = self.path.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
        // Opened by us, so that a new file has the usual permissions and not a temporary file's.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let draft = tempfile::Builder::new().prefix(".scenarist-").make_in(folder, create)?;
        if let Some(old) = old {
            // Renaming asks only the folder, so the file is asked here.
            OpenOptions::new().write(true).open(&self.path)?;
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, and only root would take it from its owner unawares.
                let _ = fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
            }
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(draft)
    }
}

/// The last link may lead to a file that is still to be made, which `canonicalize` would refuse.
fn follow_links(name: &Path) -> PathBuf {
    let mut path = name.to_owned();
    for _ in 0..MOST_LINKS {
        if is_open_file(&path) || path == Path::new("/dev/stdout") {
            break;
        }
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(&path).join(target);
    }
    path
}

fn is_open_file(path: &Path) -> bool {
    OPEN_FILES.iter().any(|start| path.starts_with(start))
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let [one, other] = [one, other].map(|path| fs::canonicalize(path).ok().filter(|path| path.is_file()));
    one.is_some() && one == other
}

fn about(id: MessageId, file: &Path) -> Message {
    Message::of(id).with("file", file.display().to_string())
}

fn cannot_write(file: &Path, error: &io::Error) -> Failed {
    report::fail(&about(ids::CANNOT_WRITE_FILE, file).with("detail", error.to_string()))
}
