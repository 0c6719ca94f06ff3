//! Results go to standard output, and messages to standard error.

use std::io::Write;

use scenarist_text::{Explain, Language, Message, ids};

/// The user has been told why. All that is left is to exit with status 1.
pub struct Failed;

pub type Outcome<T = ()> = Result<T, Failed>;

pub fn language() -> Language {
    let mut locales =
        ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    locales.find(|locale| !locale.is_empty()).map(|locale| Language::from_locale(&locale)).unwrap_or_default()
}

pub fn text(message: &Message) -> String {
    message.text(language())
}

/// Keeps a name from a file from steering the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "?")
}

pub fn result(text: &str) -> Outcome {
    exact_result(&printable(text))
}

pub fn exact_result(text: &str) -> Outcome {
    let mut stdout = std::io::stdout();
    let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
    written.map_err(|error| match error.kind() {
        std::io::ErrorKind::BrokenPipe => Failed,
        _ => fail(&Message::of(ids::CANNOT_WRITE).with("detail", error.to_string())),
    })
}

pub fn note(text: &str) {
    // There is nowhere left to report a failure to report.
    let _ = writeln!(std::io::stderr(), "{}", printable(text));
}

/// Whole lines, or nothing.
pub fn notes(lines: &str) {
    if !lines.is_empty() {
        note(lines.trim_end());
    }
}

pub fn say(message: &Message) {
    note(&text(message));
    if let Some(hint) = message.hint(language()) {
        note(&format!("  {hint}"));
    }
}

/// About one file or module among several.
pub fn say_of(name: &str, message: &Message) {
    note(&format!("{name}: {}", text(message)));
    if let Some(hint) = message.hint(language()) {
        note(&format!("  {hint}"));
    }
}

pub fn fail(message: &Message) -> Failed {
    say(message);
    Failed
}

/// Wrong usage that shows only once a file has been read. It ends the command with status 2, as clap does.
pub fn misuse(message: &Message) -> ! {
    say(message);
    std::process::exit(2)
}

/// One line of results, with tabs between its cells.
pub fn row(cells: &[String]) -> String {
    let cells: Vec<_> = cells.iter().map(|cell| cell.replace(['\t', '\n'], " ")).collect();
    cells.join("\t") + "\n"
}

pub fn explain(error: impl Explain) -> Failed {
    fail(&error.message())
}

pub fn cannot_serve(cause: impl ToString) -> Failed {
    fail(&Message::of(ids::CANNOT_SERVE).with("detail", cause.to_string()))
}
