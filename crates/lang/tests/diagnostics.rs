//! Expected problems are written in the source: `«…»` is the place, and the comment names the problem.

use scenarist_lang::{FileError, Lines, MAX_FILE_BYTES, Problem, compile, read_text};
use scenarist_text::{Explain, Language, Message};
use strum::VariantNames;

fn check(marked: &str) {
    let source = marked.replace(['«', '»'], "");
    let mut expected = Vec::new();
    for (line, number) in marked.lines().zip(1..) {
        let places = line.split('«').skip(1).map(|rest| rest.split('»').next().unwrap_or_default());
        let ids = line.split_once("# ").map_or("", |(_, ids)| ids).split(' ');
        expected.extend(places.zip(ids).map(|(place, id)| (number, place.to_owned(), id.to_owned())));
    }
    let lines = Lines::new(&source);
    let found = compile(&source).diagnostics.into_iter().map(|diagnostic| {
        let message = diagnostic.problem.message();
        for language in Language::ALL {
            let text = message.text(language) + &message.hint(language).expect("a hint");
            assert!(!text.contains("{$"), "a variable is missing in {text}");
        }
        (
            lines.line(diagnostic.span.start),
            source[diagnostic.span.range()].to_owned(),
            message.id().to_owned(),
        )
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

fn first_hint(source: &str) -> String {
    compile(source).diagnostics[0].problem.message().hint(Language::English).expect("a hint")
}

#[test]
fn no_error_of_grammar_hides_the_next() {
    check(
        r#"model drm88r
        Co1 = «$» # stray-character
        Co1 = «12x» # bad-number
        Co1 = «21.5» # fraction
        Co1 «=» # expected-value
        Co1 = 1 «2» # expected-line-end
        «5» = 1 # expected-statement
        «}» # expected-statement
        Co1 «==» 1 # expected-assignment
        if DI1 «=» 0 { Co1 = 1 } # assignment-in-condition
        if DI1 == 0 «Co1» = 1 # expected-symbol
        when DI1 == 0 { Co1 = «)»; Co2 = «*» } # expected-value expected-value
        let «if» = Co1 # reserved-word
        let «Co1» = 5 # expected-name
        let broken = «,» # expected-value
        broken = 1
        «wait» 5s # only-in-test
        «every» 5s { Co1 = 1 } # needs-several-slots
        when DI1 == 0 «{» Co1 = 1 # unclosed-bracket
        toggle«(»Co1, DI1 # unclosed-bracket
        «lamp» = 1 # unknown-name"#,
    );
}

#[test]
fn no_error_of_meaning_hides_the_next() {
    check(
        "model drm88r
        model «drm88r» # second-model
        let lamp = Co1
        let «lamp» = Co2 # name-taken
        «lmap» = «flor» + «70000» # unknown-name unknown-name number-out-of-range
        «lamp» # expected-assignment
        «treshold»(Co1, IR1) # unknown-instruction
        «threshold»(Co1, IR1, at: 5) # missing-argument
        threshold(Co1, IR1, at: 5, «bnad»: 1) # unknown-argument
        «IR500 = min(1)» # wrong-arguments
        threshold(«5», «IR1 + 1», at: «5s», band: «IR2») # needs-register not-simple time-not-allowed needs-constant
        «IR500 = IR1 + IR2 + 3» # needs-several-slots
        «when DI1 == 0 { Co1 = 1; Co2 = 1 }» # needs-several-slots
        if DI1 == 0 { Co1 = 1 } else { «Co2» = 0 } # disagrees
        dimmer(IR500, up: DI1, down: «IR2») # disagrees
        key(DI1, short: «IR5», long: Co2, hold: «150ms») # needs-space time-too-fine
        timer(Tim0, period: «1h») { Co1 = 1 } # time-too-long
        rtc(weekly, days: «Mon..Fry», at: «24:00») { Co1 = 1 } # needs-weekdays needs-time-of-day
        Co1 = 1 spare(«R4»: 1, «R13»: 1) # word-in-use no-such-word
        WORDS 1 2 3 4 5 6 7 8 9 10 11 12 13 «14» # no-such-word
        «0: Co1 = 1» # slot-taken
        «114»: Co1 = 1 # no-such-slot
        113: Co1 = 1
        «Co2 = 1» # program-too-long
        Co3 = 1",
    );
}

#[test]
fn errors_in_tests() {
    check(
        r#"model drm88r
        test «light» { } # expected-test-name
        test "a" {
          «press» DI1 # expected-command
          wait «5» # expected-duration
          expect «Co1» # expected-comparison
          expect «Co99» == 1 # no-such-register
          «clock 2026-02-30 07:00» # bad-date
          step «-1» # number-out-of-range
        }
        test "b" «{» # unclosed-bracket
          set Co1 = 1
        «lamp» = 1 # unknown-name"#,
    );
    assert_eq!(compile("model drm88r\ntest \"open {").diagnostics[0].problem, Problem::UnclosedText);
}

#[test]
fn warnings_leave_a_program() {
    let source = "model drm88r
        «Co30» = 1 # unlisted-register
        «DI1» = 1 # writes-read-only
        goto «114» # jump-out-of-range
        WORDS 10 999";
    check(source);
    assert!(compile(&source.replace(['«', '»'], "")).program.is_some());
}

#[test]
fn a_missing_or_unknown_model_gives_no_program() {
    check("«»Co1 = «lamp» # no-model unknown-name");
    check("model «drm88» # unknown-model");
    assert_eq!(compile("Co1 = 1").program, None);
}

#[test]
fn hints_show_the_way() {
    assert_eq!(first_hint("model drm88r; let lamp = Co1; lmap = 1"), "Did you mean lamp?");
    assert_eq!(first_hint("model drm88r; treshold(Co1)"), "Did you mean threshold?");
    assert!(first_hint("model drm88").starts_with("The nearest are drm88r@4.1"));
    assert!(first_hint("model drm88r; rtc(weekly, at: 07:00) { Co1 = 1 }").contains("rtc(weekly, days:"));
}

#[test]
fn every_problem_has_a_cause_and_a_hint_in_both_languages() {
    for id in Problem::VARIANTS.iter().chain(FileError::VARIANTS) {
        assert!(
            Message::new(*id).is_translated() && Message::new(*id).hint(Language::Russian).is_some(),
            "{id}"
        );
    }
}

#[test]
fn oversized_input_is_refused_without_overflowing_the_stack() {
    let first = |source: String| compile(&format!("model drm88r\n{source}")).diagnostics[0].problem.clone();
    let nested = |open: &str, close: &str| open.repeat(100_000) + "1" + &close.repeat(100_000);
    assert_eq!(first(format!("Co1 = {}", nested("(", ")"))), Problem::TooDeep);
    assert_eq!(first(format!("Co1 = {}", nested("1 + ", ""))), Problem::TooDeep);
    assert_eq!(first(format!("Co1 = {}", nested("!", ""))), Problem::TooDeep);
    assert_eq!(first(nested("if 1 {", "}")), Problem::TooDeep);
    assert_eq!(first("\n".repeat(3_000_000)), Problem::SourceTooLarge);
    assert_eq!(first("Co1 = 1\n".repeat(50_000)), Problem::ProgramTooLong { over: 50_000 - 114, slots: 114 });
    let junk = compile(&"? ;".repeat(10_000)).diagnostics;
    assert_eq!(junk.last().map(|last| &last.problem), Some(&Problem::TooManyProblems));
}

#[test]
fn mangled_programs_never_panic() {
    let pieces = "model drm88r ; \n let a = Co1 IR[ ] ( ) { } if when else goto 5: , : .. 07:00 1.5s - ! \" test set wait \
        expect clock 2026 WORDS spare R1 rtc weekly key # é 😀 99999999999999999999 none == ++ toggle at MATH THEN";
    let pieces: Vec<_> = pieces.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..5000 {
        let separator = if random.bool() { " " } else { "" };
        let picked: Vec<_> = (0..random.usize(1..25)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let source = picked.join(separator);
        let compiled = compile(&source);
        assert!(
            compiled.diagnostics.iter().all(|found| source.get(found.span.range()).is_some()),
            "{source}"
        );
        assert_eq!(
            compiled.program.is_none(),
            compiled.diagnostics.iter().any(|found| found.is_error()),
            "{source}"
        );
    }
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let text = "model drm88r\nlet свет = Co1\nсвет = -5\ntest \"да\" { step 1 }\n";
    let utf16 =
        |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let windows = b"model drm88r\r\nlet \xf1\xe2\xe5\xf2 = Co1\r\n\xf1\xe2\xe5\xf2 = -5\r\ntest \"\xe4\xe0\" { step 1 }\r\n";
    for bytes in [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, text),
        text.replace('\n', "\r").into_bytes(),
        windows.to_vec(),
    ] {
        assert_eq!(read_text(&bytes).as_deref(), Ok(text));
    }
    assert_eq!(
        compile("MODEL\tDRM88R\nLET\u{a0}свет = Со1\nсвет = −5\nTEST «да» { STEP 1 }\n"),
        compile(text)
    );
    assert_eq!(read_text(&[text.as_bytes(), b"# \xff"].concat()), Err(FileError::DamagedText { line: 5 }));
    assert_eq!(read_text(b"PK\x03\x04\x00\x00"), Err(FileError::NotText));
    assert_eq!(read_text(&vec![b' '; MAX_FILE_BYTES + 1]), Err(FileError::FileTooLarge));
}

#[test]
fn what_a_model_lacks_names_the_models_that_have_it() {
    check(
        "model drm88r@compact
        «IR500 = clamp(IR1, 1, 9)» # instruction-not-on-model
        «when DI1 == 0 { call 5 }» # instruction-not-on-model
        «MOV IR 2 = HR 4» # notation-not-on-model
        «KDB DI 2» # bad-notation
        «100»: Co1 = 1 # no-such-slot",
    );
    assert!(
        first_hint("model drm88r; dim(Co1, DI1, at: 1, hold: 1s, min: 1, max: 900)")
            .ends_with("one: ddm845r@3.31.")
    );
    let hint = first_hint("model ddl84r; 100: Co1 = 1");
    assert!(hint.contains("drm88r@4.1") && !hint.contains("drm88r@compact"), "{hint}");
}

#[test]
fn classic_warnings() {
    check(
        "model drm88r@classic
        «IR500 = exp(IR1)» # off-on-cortex-m3
        «rmbm()» # does-nothing
        if DI1 == 0 { call 4 }
        call 10
        if DI2 == 0 { call 5 }
        goto 0
        10: Co1 = 1
        «if DI3 == 0 { call 12 }» # ifg-in-subroutine
        return()",
    );
}

#[test]
fn errors_about_peers() {
    check(
        r#"model ddl04er
        peer drm88r at 5
        peer drm88r at «5» # unit-taken
        peer «drm8» at 6 # unknown-model
        peer drm88r at «0» # number-out-of-range
        test "t" { expect Co1@«7» == 1; set «Co24@5» = 1 } # no-such-peer no-such-register"#,
    );
    let crowd: String = (1..20).map(|unit| format!("peer drm88r at {unit}\n")).collect();
    assert_eq!(
        compile(&format!("model ddl04er\n{crowd}")).diagnostics[0].problem,
        Problem::TooManyPeers { most: 16 }
    );
}
