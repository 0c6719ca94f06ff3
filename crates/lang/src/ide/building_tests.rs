//! Help with writing a project's tests.

use scenarist_text::{Language, Message, ids};

use super::{Completion, CompletionKind, cursor::Cursor};
use crate::{
    Span, TestedModule,
    semantics::{scope::Symbol, script::NamedModule, terminal::Wiring},
    syntax::lexer::Kind,
};

const HEADINGS: [(&str, &str); 2] = [("test", "test \"${1:name}\" {\n\t$0\n}"), ("never", "never ")];

const COMMANDS: [(&str, &str); 11] = [
    ("press", "press "),
    ("set", "set "),
    ("wait", "wait ${1:1s}"),
    ("expect", "expect "),
    ("never", "never "),
    ("clock", "clock ${1:2026-01-05} ${2:06:59:58}"),
    ("outage", "outage"),
    ("release", "release "),
    ("unplug", "unplug "),
    ("plug", "plug "),
    ("power", "power "),
];

const VALUE_WORDS: [(&str, &str); 5] =
    [("on", "on"), ("off", "off"), ("and", "and "), ("or", "or "), ("not", "not ")];

/// The text that a completion replaces, and all that fit there.
pub fn completions_in_tests(
    source: &str,
    offset: usize,
    modules: &[TestedModule],
) -> (Span, Vec<Completion>) {
    let (cursor, modules) =
        (Cursor::new(source, offset), Vec::from_iter(modules.iter().map(TestedModule::named)));
    let keywords = |words: &[(&str, &str)]| {
        let keyword = |&(word, snippet): &(&str, &str)| Completion {
            snippet: snippet.to_owned(),
            about: Some(Message::new(format!("keyword-{word}"))),
            ..Completion::word(word, CompletionKind::Keyword, None)
        };
        words.iter().map(keyword).collect()
    };
    let name = |text: &str| Completion::word(text, CompletionKind::Name, None);
    let found = match cursor.statement() {
        _ if cursor.is_in_prose => Vec::new(),
        [] => keywords(if cursor.is_in_test() { &COMMANDS } else { &HEADINGS }),
        [.., owner, dot] if dot.kind == Kind::Symbol(".") => {
            let module = modules.iter().find(|module| module.word == cursor.text(owner));
            let symbols =
                module.into_iter().flat_map(NamedModule::symbols).filter(|it| it.register().is_some());
            symbols.map(|symbol| name(&symbol.name.text)).collect()
        }
        _ => modules.iter().map(|module| name(&module.word)).chain(keywords(&VALUE_WORDS)).collect(),
    };
    (cursor.word, found)
}

/// A first test in the project's own names. It looks at an output, and shows how to press a button.
pub fn starter_test(modules: &[TestedModule], language: Language) -> String {
    let modules = Vec::from_iter(modules.iter().map(TestedModule::named));
    let first = |module: &NamedModule, is_wanted: fn(&Wiring) -> bool| {
        let is_it = |symbol: &&Symbol| symbol.terminal().is_some_and(|it| is_wanted(&it.wiring));
        Some(format!("{}.{}", module.word, module.symbols().find(is_it)?.name.text))
    };
    let terminals = modules.iter().find_map(|module| {
        let output = first(module, |wiring| matches!(wiring, Wiring::Relay | Wiring::Channel))?;
        Some((output, first(module, |wiring| matches!(wiring, Wiring::Button(_)))))
    });
    let word = modules.first().map_or("", |module| module.word.as_str());
    let (output, button) = terminals.unwrap_or_else(|| (format!("{word}.Co1"), None));
    let [title, next] =
        [ids::STARTER_TEST_NAME, ids::STARTER_TEST_NEXT].map(|id| Message::of(id).text(language));
    let mut text = format!("test \"{title}\" {{\n  wait 2s\n  expect {output} == off\n");
    if let Some(button) = button {
        text += &format!("  # {next}\n  # press {button}\n  # wait 2s\n  # expect {output} == on\n");
    }
    text + "}\n"
}
