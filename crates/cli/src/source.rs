//! A compiled program: a `.scn` file, or one module of a project.

use std::sync::Arc;

use codespan_reporting::{
    diagnostic::{Diagnostic, Label},
    files::SimpleFile,
    term,
};
use scenarist_catalog::Program;
use scenarist_lang::{Analysis, Compiled, Lines};
use scenarist_text::Explain;

use crate::report::{self, Failed, Outcome};

/// A longer line is not quoted under its diagnostic.
const LONGEST_QUOTED_LINE: usize = 400;

#[derive(Clone)]
pub struct Source {
    /// The file, and in a project also the module.
    pub name: String,
    pub analysis: Arc<Analysis>,
}

impl Source {
    pub fn new(name: String, text: &str) -> Self {
        Self { name, analysis: scenarist_lang::analyse(text).into() }
    }

    pub fn text(&self) -> &str {
        self.analysis.source()
    }

    pub fn compiled(&self) -> &Compiled {
        &self.analysis.compiled
    }

    /// The program, after any diagnostics have been shown.
    pub fn program(&self) -> Outcome<Program> {
        report::notes(&self.diagnostics());
        self.compiled().program.clone().map(Program::kept).ok_or(Failed)
    }

    pub fn diagnostics(&self) -> String {
        show_diagnostics(&self.name, self.text(), &self.compiled().diagnostics)
    }
}

/// Shows the diagnostics of every source, also after one with errors.
pub fn programs(sources: &[Source]) -> Outcome<Vec<Program>> {
    let programs: Vec<_> = sources.iter().map(Source::program).collect();
    programs.into_iter().collect()
}

pub fn show_diagnostics(name: &str, text: &str, diagnostics: &[scenarist_lang::Diagnostic]) -> String {
    let file = SimpleFile::new(name, text);
    let lines = Lines::new(text);
    let quotable = text.lines().all(|line| line.len() <= LONGEST_QUOTED_LINE);
    let shown = diagnostics.iter().map(|diagnostic| {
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
        let quoted = quotable.then(|| term::emit_into_string(&term::Config::default(), &file, &rich).ok());
        quoted.flatten().unwrap_or_else(|| {
            let place = lines.position(diagnostic.span.start);
            format!(
                "{}:{}:{}: {label}: {cause}\n  {}\n",
                name,
                place.line,
                place.column,
                hint.unwrap_or_default()
            )
        })
    });
    shown.collect()
}
