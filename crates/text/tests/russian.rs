//! The Russian texts keep to the glossary in `docs/developers/russian.md`.

use std::{collections::BTreeMap, fs, path::Path};

use regex::{Regex, RegexBuilder};
use scenarist_lang::library;
use scenarist_text::Language;

/// A retired word, what to write instead, and the English that gives the word another, proper meaning.
const RETIRED: [(&str, &str, Option<&str>); 12] = [
    (r"\bяче(йк|ек)", "сценарий", Some(r"\bcell")),
    (r"\bсвободн\w+ слов", "неиспользуемые регистры", None),
    (r"\bинструкци", "команда", None),
    (r"\bзагру[жз]", "записать в модуль", Some(r"\b(down|re)?load(s|ed|ing)?\b")),
    (r"\bзагру[жз]\w+ (\w+ )?во? (\w+ )?модул", "записать в модуль", None),
    (r"\bпроб(а|ы|е|у|ой)\b", "тестовая программа", None),
    (r"\bтрасс", "протокол проверки", None),
    (r"\bспор(ит|ят)\b", "управляют одним выходом", None),
    (r"\bвиджет", "элемент", None),
    (r"(^|[^-\w])регулятор", "ползунок, ПИД-регулятор or терморегулятор", None),
    (r"\bрежим\w* мастера", "режим ведущего", None),
    (r"\bфл[еэ]ш", "Flash-память", None),
];

/// Each message's source, with its variants and hint, by its id.
fn messages(language: Language) -> BTreeMap<String, String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("locales").join(language.code());
    let mut messages = BTreeMap::<String, String>::new();
    for file in fs::read_dir(folder).expect("a folder") {
        let source = fs::read_to_string(file.expect("a file").path()).expect("a text file");
        let mut id = "";
        for line in source.lines().filter(|line| !line.starts_with('#')) {
            let mut text = line;
            if line.starts_with(|first: char| first.is_ascii_lowercase()) {
                (id, text) = line.split_once('=').expect("a message");
            }
            messages.entry(id.trim().to_owned()).or_default().extend([text, "\n"]);
        }
    }
    messages
}

/// Each text of each library block, by the block's name and the text's key.
fn block_texts(language: Language) -> BTreeMap<String, String> {
    let mut texts = BTreeMap::new();
    for block in library() {
        let holes = block.holes().into_iter().map(|(name, ..)| name);
        for key in ["title", "about", "power-on", "broken-sensor"].into_iter().chain(holes) {
            texts.insert(format!("{}: {key}", block.name), block.text(key, language));
        }
    }
    texts
}

fn pattern(source: &str) -> Regex {
    RegexBuilder::new(source).case_insensitive(true).build().expect("a pattern")
}

fn retired_words(russian: &BTreeMap<String, String>, english: &BTreeMap<String, String>) -> Vec<String> {
    let mut complaints = Vec::new();
    for (word, instead, other_meaning) in RETIRED {
        let (word, other_meaning) = (pattern(word), other_meaning.map(pattern));
        for (id, text) in russian {
            let Some(found) = word.find(text) else { continue };
            if !other_meaning.as_ref().is_some_and(|meaning| meaning.is_match(&english[id])) {
                complaints.push(format!("{id} has «{}»: write {instead}", found.as_str().trim()));
            }
        }
    }
    complaints
}

#[test]
fn no_message_has_a_retired_word() {
    let russian = messages(Language::Russian);
    assert_eq!(russian["upload"].trim(), "Записать в модуль");
    assert_eq!(retired_words(&russian, &messages(Language::English)), [""; 0]);
}

#[test]
fn no_block_has_a_retired_word() {
    assert_eq!(retired_words(&block_texts(Language::Russian), &block_texts(Language::English)), [""; 0]);
}

#[test]
fn a_word_is_retired_only_in_its_old_meaning() {
    let is_retired = |russian: &str, english: &str| {
        let texts = |text: &str| BTreeMap::from([("id".to_owned(), text.to_owned())]);
        !retired_words(&texts(russian), &texts(english)).is_empty()
    };
    assert!(is_retired("Занято ячеек: 3", "3 slots used"));
    assert!(!is_retired("Пустая ячейка таблицы", "An empty cell"));
    assert!(is_retired("Загрузка прервалась", "The upload was cut off"));
    assert!(is_retired("Загрузите её в этот модуль", "Reload, and upload it"));
    assert!(!is_retired("Справка не загрузилась", "The help was not loaded"));
    assert!(is_retired("Регулятор: число", "Regulator: number"));
    assert!(!is_retired("ПИД-регулятор и терморегулятор", "A PID and a RegMik"));
}

/// People who write no code read these texts in a form.
#[test]
fn no_block_describes_itself_in_code() {
    let code = pattern(r#"\w_\w|\w\.\.\w| \.[a-z]|`|["“«](allowed|close|open)["”»]"#);
    for (key, text) in Language::ALL.into_iter().flat_map(block_texts) {
        assert!(!code.is_match(&text), "{key}: {text}");
    }
    let english_word = Regex::new(r"\b[a-z]{2,}\b").expect("a pattern");
    for (key, text) in block_texts(Language::Russian) {
        assert!(!english_word.is_match(&text), "{key}: {text}");
    }
}
