//! A `.scn` file, read and compiled.

use std::{fs::File, io::Read, path::Path};

use codespan_reporting::{
    diagnostic::{Diagnostic, Label},
    files::SimpleFile,
    term,
};
use scenarist_catalog::Program;
use scenarist_lang::{Compiled, Lines, MAX_FILE_BYTES};
use scenarist_text::{Explain, Message, ids};

use crate::report::{self, Failed, Outcome};

/// A longer line is not quoted under its diagnostic.
const LONGEST_QUOTED_LINE: usize = 400;

pub struct Source {
    pub name: String,
    pub compiled: Compiled,
    pub text: String,
}

pub fn read_text(path: &Path) -> Outcome<String> {
    read_text_within(path, MAX_FILE_BYTES)
}

pub fn read_text_within(path: &Path, most_bytes: usize) -> Outcome<String> {
    let cannot_read = |detail| {
        report::fail(
            &Message::of(ids::CANNOT_READ).with("file", path.display().to_string()).with("detail", detail),
        )
    };
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(most_bytes as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| cannot_read(error.to_string()))?;
    scenarist_lang::read_text_within(&bytes, most_bytes)
        .map_err(|error| cannot_read(report::text(&error.message())))
}

impl Source {
    pub fn open(path: &Path) -> Outcome<Self> {
        let text = read_text(path)?;
        Ok(Self { name: path.display().to_string(), compiled: scenarist_lang::compile(&text), text })
    }

    /// The program, after any diagnostics have been shown.
    pub fn program(&self) -> Outcome<Program> {
        let diagnostics = self.diagnostics();
        if !diagnostics.is_empty() {
            report::note(diagnostics.trim_end());
        }
        self.compiled.program.clone().ok_or(Failed)
    }

    pub fn diagnostics(&self) -> String {
        let file = SimpleFile::new(&self.name, &self.text);
        let lines = Lines::new(&self.text);
        let quotable = self.text.lines().all(|line| line.len() <= LONGEST_QUOTED_LINE);
        let shown = self.compiled.diagnostics.iter().map(|diagnostic| {
            let message = diagnostic.problem.message();
            let (cause, hint) = (report::text(&message), message.hint(report::language()));
            let (severity, label) = if diagnostic.is_error() {
                (Diagnostic::error(), "error")
            } else {
                (Diagnostic::warning(), "warning")
            };
            let rich = severity
                .with_message(&cause)
                .with_label(Label::primary((), diagnostic.span.range()))
                .with_notes_iter(hint.clone());
            let quoted =
                quotable.then(|| term::emit_into_string(&term::Config::default(), &file, &rich).ok());
            quoted.flatten().unwrap_or_else(|| {
                let place = lines.position(diagnostic.span.start);
                format!(
                    "{}:{}:{}: {label}: {cause}\n  {}\n",
                    self.name,
                    place.line,
                    place.column,
                    hint.unwrap_or_default()
                )
            })
        });
        shown.collect()
    }
}
