//! The editor's services. `‸` is the cursor.

use scenarist_catalog::models;
use scenarist_lang::{
    Analysis, Compiled, Completion, Diagnostic, Paragraph, Problem, RenameError, analyse, apply, compile,
    format, library,
};
use scenarist_text::{Language, Message};
use strum::VariantNames;

const HEAD: &str =
    "model drm88r\nlet lamp = Co1\nlet button = DI1\nvar count\nsub blink { lamp = !lamp }\nstart:\n";

fn at(marked: &str) -> (Analysis, usize) {
    let marked = format!("{HEAD}{marked}");
    (analyse(&marked.replace('‸', "")), marked.find('‸').expect("a cursor"))
}

fn completions(marked: &str) -> Vec<Completion> {
    let (analysis, offset) = at(marked);
    analysis.completions(offset).1
}

#[track_caller]
fn assert_offers(marked: &str, offered: &[&str], withheld: &[&str]) {
    let labels: Vec<_> = completions(marked).into_iter().map(|completion| completion.label).collect();
    let has = |label: &&str| labels.iter().any(|it| it == label);
    assert!(offered.iter().all(has) && !withheld.iter().any(has), "{marked}: {labels:?}");
}

fn hover(marked: &str) -> String {
    let (analysis, offset) = at(marked);
    let paragraphs =
        analysis.hover(offset).expect("a hover").paragraphs.into_iter().map(|paragraph| match paragraph {
            Paragraph::Code(code) => code,
            Paragraph::Text(message) => message.text(Language::English),
        });
    paragraphs.collect::<Vec<_>>().join("\n")
}

fn renamed(marked: &str, name: &str) -> Result<String, RenameError> {
    let (analysis, offset) = at(marked);
    analysis.rename(offset, name).map(|edits| apply(analysis.source(), &edits))
}

#[test]
fn completion_knows_the_place_and_the_model() {
    assert_offers(
        "la‸",
        &["lamp", "count", "when", "var", "threshold", "Co8"],
        &["button", "DI1", "dim", "sin", "HR0"],
    );
    assert_offers("when button { ‸ }", &["lamp", "if"], &["var", "test"]);
    assert_offers(
        "lamp = ‸",
        &["button", "IR11", "recently", "sin"],
        &["when", "blink", "start", "fpow", "Co0"],
    );
    assert_offers("goto ‸", &["start"], &["blink", "lamp"]);
    assert_offers("call b‸", &["blink"], &["button"]);
    assert_offers("for i in 1..2 { count = ‸1 }", &["i"], &[]);
    assert_offers("for i in 1..2 { }; count = ‸1", &[], &["i"]);
    assert_offers("threshold(lamp, IR11, at: 5, ‸", &["band: ", "invert: "], &["at: "]);
    assert_offers("test \"t\" {\n ‸", &["set", "expect"], &["when"]);
    assert_offers("at 07:00 ‸", &["Mon"], &["lamp"]);
    assert_offers("peer dd‸", &["ddl84r@1.4"], &["lamp"]);
    for nowhere in ["lamp = 1 # la‸", "test \"la‸", "var la‸", "lamp = 1‸"] {
        assert_eq!(completions(nowhere), [], "{nowhere}");
    }
}

#[test]
fn every_snippet_builds_as_it_is_filled_in() {
    let filled = |snippet: &str| {
        let parts = snippet.replace("$0", "").split("${").map(str::to_owned).collect::<Vec<_>>();
        parts[1..]
            .iter()
            .fold(parts[0].clone(), |text, part| text + &part.split_once(':').unwrap().1.replacen('}', "", 1))
    };
    for model in models() {
        // Some instruction sets have no function of their own.
        let functions: &[&str] = if model.set == "classic" { &["sin", "sqrt"] } else { &[] };
        for (start, certain) in [("", &["if", "when", "every"][..]), ("IR500 = ", functions)] {
            let source = format!("model {}\n{start}", model.id);
            let mut snippets = analyse(&source).completions(source.len()).1;
            snippets.retain(|it| it.snippet.contains("${"));
            for label in certain {
                assert!(snippets.iter().any(|it| it.label == *label), "{source}{label}");
            }
            for completion in snippets {
                let text = format!("{source}{}", filled(&completion.snippet));
                let Compiled { program, diagnostics, .. } = compile(&text);
                if library().iter().any(|block| block.name == completion.label) {
                    // A block's placeholders stand for terminals, which only the user can name.
                    let is_placeholder = |it: &Diagnostic| matches!(it.problem, Problem::UnknownName { .. });
                    assert!(diagnostics.iter().any(is_placeholder), "{text}\n{diagnostics:?}");
                    assert!(diagnostics.iter().all(is_placeholder), "{text}\n{diagnostics:?}");
                } else {
                    assert!(program.is_some(), "{text}\n{diagnostics:?}");
                }
                assert!(completion.about.as_ref().is_some_and(Message::is_translated), "{text}");
            }
        }
    }
}

#[test]
fn hover_gives_meaning_range_and_words() {
    let expected = "let lamp = Co1\nRelay 1\nFrom 0 to 1. Kept over a restart.\nThis statement takes 1 slot:\n\
        0: toggle(lamp, button)\n   # 14 1 1 2 1 1 0 0 0 0 0 0 0";
    assert_eq!(hover("toggle(la‸mp, button)"), expected);
    assert!(hover("lamp = IR‸1 > 5").contains("From 0 to 4095. Set by the module."));
    assert!(hover("if‸and(DI1, DI2) { lamp = 1 }").contains("The second comparison is ignored."));
    assert!(hover("ev‸ery 5s { count += 1 }").contains("takes 2 slots:\n0: IR999 = count + 1"));
    assert!(hover("lamp = 1; done: goto do‸ne").contains("Starts at slot 1."));
    assert!(hover("Tim0 = 1‸.5s").starts_with("A timer counts this as 15."));
}

#[test]
fn signature_help_follows_the_argument_and_the_spelling() {
    let active = |marked| {
        let (analysis, offset) = at(marked);
        let found = analysis.signatures(offset)?;
        let signature = &found.all[found.active];
        Some((
            signature.text.clone(),
            signature.text[signature.parameters[signature.active?].span.range()].to_owned(),
        ))
    };
    let is = |text: &str, parameter: &str| Some((text.to_owned(), parameter.to_owned()));
    assert_eq!(active("toggle(lamp, ‸"), is("toggle(out, input)", "input"));
    assert_eq!(active("toggle(lamp, min(1, 2), at: ‸)"), is("toggle(out, input, at: at)", "at: at"));
    assert_eq!(active("rtc(daily, ‸"), is("rtc(daily, at: at) { action }", "at: at"));
    assert_eq!(active("lamp = recently(button, 5‸"), is("recently(condition, duration)", "duration"));
    assert_eq!(active("toggle(lamp, button)‸"), None);
}

#[test]
fn definitions_and_references_go_by_meaning() {
    let (analysis, offset) = at(
        "let band = 5\nthreshold(lamp, IR500, at: (band), band: ba‸nd) # band\ntest \"band\" { expect count == band }",
    );
    let place = |needle: &str| analysis.source().find(needle).unwrap();
    let starts: Vec<_> = analysis.references(offset).iter().map(|span| span.start).collect();
    assert_eq!(starts, [place("band = 5"), place("band),"), place("band) #"), place("band }")]);
    assert_eq!(analysis.definition(offset).map(|span| span.start), Some(place("band = 5")));
    assert_eq!(analysis.definition(place("band: ")), None);
}

#[test]
fn rename_changes_one_meaning_and_nothing_else() {
    let tail =
        |result: Result<String, _>| result.map(|text| text[text.find("start:\n").unwrap() + 7..].to_owned());
    let loops = renamed("for i in 1..2 { Co[i] = 0 }; for i in 3..4 { Co[‸i] = (i) }", "канал");
    assert_eq!(
        tail(loops).as_deref(),
        Ok("for i in 1..2 { Co[i] = 0 }; for канал in 3..4 { Co[канал] = (канал) }")
    );
    assert_eq!(renamed("call bl‸ink; blink(); blink", "flash").unwrap().matches("flash").count(), 4);
    let stored = renamed("stored var total = 1; when button { to‸tal += 1 }", "sum").unwrap();
    assert!(stored.ends_with("stored var sum was total = 1; when button { sum += 1 }"));
    assert_eq!(
        compile(&stored).program,
        at("stored var total = 1; when button { total += 1 }‸").0.compiled.program
    );

    for name in ["Co2", "if", "two words", "", "a#"] {
        assert_eq!(renamed("‸lamp = 1", name), Err(RenameError::NotAName { name: name.to_owned() }));
    }
    let cause = Problem::NameTaken { name: "count".to_owned(), line: 4 };
    assert_eq!(renamed("‸lamp = 1", "count"), Err(RenameError::RenameClashes { cause }));
    assert!(matches!(renamed("‸lamp = 1; for i in 1..2 { }", "i"), Err(RenameError::RenameClashes { .. })));
    assert_eq!(renamed("‸lamp = 1; lamp = = 2", "light"), Err(RenameError::MendBeforeRenaming));
    assert_eq!(renamed("C‸o2 = 1", "light"), Err(RenameError::NothingToRename));
    assert!(RenameError::VARIANTS.iter().all(|id| Message::new(*id).is_translated()));
}

#[test]
fn slot_numbers_stand_beside_their_lines() {
    let (analysis, _) =
        at("when button == 0 {\n call blink\n count = count * 2 + 1\n}\nfor i in 1..2 {\n Co[i] = 0\n}‸");
    let expected = [(5, "2"), (7, "0–1"), (9, "3–4"), (11, "5+"), (12, "6")]
        .map(|(line, slots)| (line, slots.to_owned()));
    assert_eq!(analysis.slot_numbers(), expected);
    assert_eq!(at("lamp = 1; oops = 1‸").0.slot_numbers(), []);
}

#[test]
fn formatting() {
    let untidy = "\n\nMODEL Drm88R\nLET a=Со1 # one\nlet долгое  =  −5# two\n\n\n\
        5 :words 1 -2\u{a0}3\nIF(di1==0)&&!a{\n\t# inside\nir [ a+1 ]-=- -a*(2- 1)\n} else{ a ++ ;a=min( 1,2 ) }\n\
        MATH  IR 5 = 7\nat 07:00 Mon .. Fri{}\nthreshold(a,\nIR1,at:5,band:1)\n\
        Test «t»{\nClock 2026-01-05 06:59:58;SET a=-1\nexpect pc==0\n}\n\n";
    let tidy = "model drm88r\nlet a      = Co1    # one\nlet долгое = -5     # two\n\n\
        5: WORDS 1 -2 3\nif (DI1 == 0) && !a {\n  # inside\n  IR[a + 1] -= - -a * (2 - 1)\n} else { a++; a = min(1, 2) }\n\
        MATH  IR 5 = 7\nat 07:00 Mon..Fri {}\nthreshold(a,\n  IR1, at: 5, band: 1)\n\
        test \"t\" {\n  clock 2026-01-05 06:59:58; set a = -1\n  expect PC == 0\n}\n";
    assert_eq!(format(untidy).as_deref(), Some(tidy));
    assert_eq!(format("model drm88r\nif {"), None);
}
