//! The commands that rewrite a source: `fmt` and `pin`.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use scenarist_text::{Message, ids};
use tempfile::NamedTempFile;

use crate::{
    report::{self, Failed, Outcome},
    source::Source,
};

pub fn format(files: &[PathBuf], write: bool, check: bool) -> Outcome {
    let failures = files.iter().filter(|file| format_one(file, write, check).is_err()).count();
    if failures == 0 { Ok(()) } else { Err(Failed) }
}

fn format_one(file: &Path, write: bool, check: bool) -> Outcome {
    let source = Source::open(file)?;
    let Some(formatted) = scenarist_lang::format(&source.text) else {
        report::note(source.diagnostics().trim_end());
        return Err(report::fail(&Message::of(ids::CANNOT_FORMAT)));
    };
    match (write, check) {
        (false, false) => report::result(&formatted),
        _ if formatted == source.text => Ok(()),
        (true, _) => replace(file, &formatted).map_err(|error| cannot_write(&source, &error)),
        (false, true) => {
            Err(report::fail(&Message::of(ids::NOT_FORMATTED).with("file", source.name.as_str())))
        }
    }
}

pub fn pin(file: &Path) -> Outcome {
    let source = Source::open(file)?;
    source.program()?;
    let pins = scenarist_lang::analyse(&source.text).pins();
    if !pins.is_empty() {
        replace(file, &scenarist_lang::apply(&source.text, &pins))
            .map_err(|error| cannot_write(&source, &error))?;
    }
    report::say(&Message::of(ids::PINNED).with("count", pins.len()));
    let lines = source.compiled.parameters.iter().map(|it| format!("{}\t{}\n", it.register, it.name));
    report::result(&lines.collect::<String>())
}

fn cannot_write(source: &Source, error: &io::Error) -> Failed {
    report::fail(
        &Message::of(ids::CANNOT_WRITE_FILE)
            .with("file", source.name.as_str())
            .with("detail", error.to_string()),
    )
}

/// The old text stays whole until the new one is.
fn replace(file: &Path, text: &str) -> io::Result<()> {
    let file = fs::canonicalize(file)?;
    let permissions = fs::metadata(&file)?.permissions();
    if permissions.readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let mut draft = NamedTempFile::new_in(file.parent().unwrap_or(&file))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().set_permissions(permissions)?;
    draft.as_file().sync_all()?;
    draft.persist(&file).map(drop).map_err(|error| error.error)
}
