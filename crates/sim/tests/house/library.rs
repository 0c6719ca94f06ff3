//! The ready blocks, and the house that is built of them.

use std::{fmt::Write, fs, path::PathBuf};

use scenarist_catalog::{Model, models};
use scenarist_lang::{LibraryBlock, compile, format, library, model_of};
use scenarist_sim::{Outcome, run_test};
use scenarist_text::Language;

use crate::variants::on_model;

/// Each with its heading, in English and in Russian.
const AREAS: [(&str, [&str; 2]); 5] = [
    ("lights", ["Lights", "Освещение"]),
    ("air", ["Air and blinds", "Вентиляция и жалюзи"]),
    ("heating", ["Heating", "Отопление"]),
    ("water", ["Water", "Вода"]),
    ("any", ["Any output", "Для любого выхода"]),
];

const KINDS: [(&str, [&str; 2]); 8] = [
    ("output", ["output", "выход"]),
    ("flag", ["flag", "условие"]),
    ("button", ["button", "кнопка"]),
    ("number", ["number", "число"]),
    ("temperature", ["temperature", "температура"]),
    ("percent", ["percent", "проценты"]),
    ("time", ["time", "длительность"]),
    ("time_of_day", ["time of day", "время суток"]),
];

const INTRODUCTION: [&str; 2] = [
    "# The library of blocks\n\n\
    Use a block by its name, with no need to include anything. Give the parameters in order, or by their names.\n\
    [House words](house.md) explains blocks, and `none`. This page is made from the files in\n\
    `crates/lang/library/`, which also hold each block's text and tests.\n",
    "# Библиотека блоков\n\n\
    Чтобы применить блок, напишите его имя: подключать ничего не нужно. Параметры задаются по порядку или по именам.\n\
    О блоках и о значении `none` рассказано на странице [House words](house.md). Эта страница составлена из файлов папки\n\
    `crates/lang/library/`, в которых есть также текст и тесты каждого блока.\n",
];

fn root() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", ".."].iter().collect()
}

fn read(path: &str) -> String {
    fs::read_to_string(root().join(path)).expect("a program")
}

fn passes_on(models: impl Iterator<Item = &'static Model>, name: &str, source: &str) {
    assert_eq!(compile(source).diagnostics, [], "{name}");
    assert_eq!(format(source).as_deref(), Some(source), "{name}");
    for compiled in models.filter_map(|model| on_model(source, model)).map(|source| compile(&source)) {
        assert!(!compiled.tests.is_empty(), "{name}");
        for test in &compiled.tests {
            let outcome = run_test(compiled.program.as_ref().expect("a program"), test);
            assert_eq!(outcome, Outcome::Passed, "{name} on {}: {}", compiled.model.id, test.name);
        }
    }
}

#[test]
fn every_block_passes_its_tests_on_every_model_that_can_hold_it() {
    for block in library() {
        passes_on(models(), block.name, block.source);
        assert!(block.source.contains("outage"), "{} is not tried with a power cut", block.name);
    }
}

#[test]
fn a_block_builds_the_same_from_the_library_as_from_its_own_text() {
    for block in library() {
        let without = compile(&block.source.replace(block.code(), ""));
        assert_eq!(
            (without.program, without.diagnostics),
            (compile(block.source).program, Vec::new()),
            "{}",
            block.name
        );
    }
}

#[test]
fn every_block_has_its_texts_in_both_languages_and_no_name_of_an_instruction() {
    for block in library() {
        let holes = block.holes().into_iter().map(|(name, ..)| name);
        for key in ["title", "about", "power-on", "broken-sensor"].into_iter().chain(holes) {
            assert!(
                Language::ALL.iter().all(|&language| !block.text(key, language).is_empty()),
                "{}: {key}",
                block.name
            );
        }
        assert!(AREAS.iter().any(|(area, _)| *area == block.note("area")), "{}", block.name);
        let mut forms = models().flat_map(|model| model.instructions.values()).flat_map(|it| &it.forms);
        assert!(forms.all(|form| !form.text.starts_with(&format!("{}(", block.name))), "{}", block.name);
    }
}

#[test]
fn the_words_mean_the_same_on_every_model() {
    for entry in fs::read_dir(root().join("tests/house-words")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        passes_on(models(), &name, &read(&format!("tests/house-words/{name}")));
    }
}

#[test]
fn each_module_of_the_reference_house_passes_its_tests_and_meets_its_limits() {
    let limits = [
        ("lights", 70),
        ("porch", 35),
        ("heating", 114),
        ("garden", 100),
        ("living-room", 40),
        ("corridor", 40),
    ];
    for (name, most_slots) in limits {
        let source = read(&format!("tests/house/{name}.scn"));
        passes_on(model_of(&source).into_iter(), name, &source);
        let program = source.split("\ntest ").next().unwrap();
        let is_code = |line: &&str| {
            !line.trim().is_empty() && !line.trim_start().starts_with(['#']) && !line.starts_with("thing ")
        };
        let (slots, lines) =
            (compile(&source).program.unwrap().used().count(), program.lines().filter(is_code).count());
        println!("{name}: {slots} slots, {lines} lines");
        assert!(slots <= most_slots && lines <= 40, "{name}: {slots} slots, {lines} lines");
        let highlights = program.lines().flat_map(scenarist_lang::highlight);
        assert!(
            highlights.into_iter().all(|(_, kind)| kind != scenarist_lang::Highlight::Register),
            "{name}"
        );
    }
}

fn wrapped(text: &str, indent: &str) -> String {
    let options = textwrap::Options::new(120).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options.subsequent_indent(indent))
}

fn in_language<T>(language: Language, [english, russian]: [T; 2]) -> T {
    match language {
        Language::English => english,
        Language::Russian => russian,
    }
}

fn section(block: &LibraryBlock, language: Language) -> Result<String, std::fmt::Error> {
    let (text, say) = (|key| block.text(key, language), |both| in_language(language, both));
    let mut page =
        format!("\n### {}: `{}`\n\n{}\n\n", text("title"), block.name, wrapped(&text("about"), ""));
    page += say([
        "| Meaning | Parameter | If left out | Kind |",
        "| Назначение | Параметр | Если не задан | Вид |",
    ]);
    page += "\n|---|---|---|---|\n";
    for (name, kind, default) in block.holes() {
        let default = default
            .map_or(say(["needed", "обязателен"]).to_owned(), |default| format!("`{default}`"));
        let (_, kind) = KINDS.into_iter().find(|(own, _)| *own == kind).expect("a kind with its names");
        writeln!(page, "| {} | `{name}` | {default} | {} |", text(name), say(kind))?;
    }
    page += "\n";
    let notes = [
        (["At power-on", "При включении питания"], "power-on"),
        (["With a fault", "При неисправности"], "broken-sensor"),
    ];
    for (heading, key) in notes {
        writeln!(page, "{}", wrapped(&format!("- **{}.** {}", say(heading), text(key)), "  "))?;
    }
    let example =
        block.source.split("# Example\n").nth(1).and_then(|rest| rest.split("# For the tests").next());
    let (example, model) = (example.expect("an example").trim(), compile(block.source).model);
    let slots =
        compile(&format!("model {}\n{example}", model.id)).program.expect("a whole example").used().count();
    let cost = [
        format!("This example takes {slots} slots of a {}, with its inputs and parameters:", model.name),
        format!("Пример для {}. Занято сценариев, вместе с входами и параметрами: {slots}.", model.name),
    ];
    writeln!(page, "\n{}\n\n```text\n{example}\n```", in_language(language, cost))?;
    Ok(page)
}

/// `WRITE_DOCS=1` writes the pages anew.
#[test]
fn the_reference_page_is_made_from_the_blocks() {
    for language in Language::ALL {
        let mut page = in_language(language, INTRODUCTION).to_owned();
        for (area, title) in AREAS {
            page += &format!("\n## {}\n", in_language(language, title));
            let blocks = library().iter().filter(|block| block.note("area") == area);
            page.extend(blocks.map(|block| section(block, language).unwrap()));
        }
        let path = root().join("docs/reference").join(in_language(language, ["library.md", "library.ru.md"]));
        if std::env::var_os("WRITE_DOCS").is_some() {
            fs::write(&path, &page).unwrap();
        }
        assert!(fs::read_to_string(path).unwrap() == page, "run this test with WRITE_DOCS=1");
    }
}
