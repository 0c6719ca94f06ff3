use std::collections::BTreeSet;

use scenarist_catalog::{Program, Quirk, model, models};
use scenarist_lang::{Converted, Difference, compile, convert, decode};
use scenarist_text::{Explain, Language, Message};
use strum::VariantNames;

fn converted(source: &str, target: &str) -> Converted {
    convert(source, model(target).expect("a model")).expect("a sound source")
}

/// Each finding as its line and its English text.
fn findings(source: &str, target: &str) -> Vec<String> {
    let findings = converted(source, target).findings.into_iter();
    findings
        .map(|found| format!("{}: {}", found.line, found.difference.message().text(Language::English)))
        .collect()
}

#[test]
fn names_comments_and_tests_stay_and_words_are_respelled() {
    let source = "model drm88r # hall\nlet lamp = Co1\ntoggle(lamp, DI1)\n5: WORDS 7 4 503 2 0 5 1 2 0 1 # raw\nMATH HR 4 = IR 10 + 1\ntest \"t\" { step 1 }";
    let expected = "model drm88r@classic # hall\nlet lamp = Co1\ntoggle(lamp, DI1)\n5: when IR503 > 5 { Co2 = 1 } # raw\nHR4 = IR10 + 1\ntest \"t\" { step 1 }";
    let converted = converted(source, "drm88r@classic");
    assert_eq!((converted.source.as_str(), &converted.findings[..]), (expected, &[][..]));
    assert_eq!(compile(expected).program.unwrap().slot(0)[..6], [4, 2, 1, 1, 1, 1]);
}

#[test]
fn a_line_with_no_equal_is_listed_and_stays_as_an_error() {
    let source =
        "model drm88r\nIR500 = fsqrt(IR501)\nWORDS 7 9 9 9\nWORDS 200 1\ndimmer(IR500, up: DI1, down: DI2)";
    let converted = converted(source, "drm88r@classic");
    let listed: Vec<_> = converted.findings.iter().map(|found| (found.line, found.is_error())).collect();
    assert_eq!(listed, [(2, true), (3, true), (5, true)]);
    assert_eq!(converted.findings[1].text, "WORDS 7 9 9 9");
    assert!(converted.source.contains("fsqrt(IR501)\nno_equal(7, 9, 9, 9)\nWORDS 200 1"));
    assert_eq!(compile(&converted.source).program, None);
}

#[test]
fn every_slot_past_the_targets_last_is_listed() {
    let converted =
        converted("model drm88r\n67: IR500 = 1\nIR500 = 2\nIR500 = 3\n100: IR500 = 4\nIR500 = 5", "ddl84r");
    let lines: Vec<_> =
        converted.findings.iter().filter(|found| found.is_error()).map(|found| found.line).collect();
    assert_eq!(lines, [3, 4, 5, 6]);
}

#[test]
fn what_would_behave_differently_is_listed() {
    let source = "model drm88r\nreturn()\nIR500 = pow(2, 3)\nCo1 = DI1\nIR500 = HR9\nIR500 = IR[IR501]\nIR500 = IR501 + 1";
    let expected = [
        "2: Before, on drm88r@4.1: It always goes to slot 1, not back to the call.",
        "3: On ddm845r@3.31: “pow” and “sqrt” do not work: they give their first argument.",
        "4: Co1 was “Relay 1”, and becomes “Channel 2: on”.",
        "5: HR9 is not among the registers of ddm845r@3.31.",
        "6: Which register this reaches is known only as it runs. Check that it means the same there.",
    ];
    assert_eq!(findings(source, "ddm845r"), expected);
    assert_eq!(
        findings("model drm88r\nHR9 = 0", "drm88er"),
        ["2: HR9 was “All relays, one bit each”, and becomes “Allowed IP address 1”."]
    );
    assert_eq!(
        findings("model drm88r\ngoto 100", "ddl84r"),
        ["2: On ddl84r@1.4: The jump is out of range, and lands on slot 1."]
    );
}

#[test]
fn a_setting_goes_to_the_register_that_means_the_same_or_becomes_an_error() {
    // Input 8's K is HR40 + 7 × 3 on the one, and HR46 + 7 × 3 on the other.
    let source = "model drm88r\nsetting HR61 = 100\nlet b = HR42\nsetting b = 5\ntest \"t\" { set HR61 = 7 }";
    let expected =
        "model ddm845r@3.31\nsetting HR67 = 100\nlet b = HR48\nsetting b = 5\ntest \"t\" { set HR67 = 7 }";
    assert_eq!(converted(source, "ddm845r"), Converted { source: expected.to_owned(), findings: Vec::new() });

    let lost = converted("model ddm845r\nsetting HR34 = 0", "drm88r");
    assert!(
        lost.findings.len() == 1 && lost.findings[0].is_error() && compile(&lost.source).program.is_none()
    );
}

#[test]
fn contacts_are_turned_round_but_not_another_modules() {
    let source = "model drm88r\npeer drm88r at 2 { Co1 = DI1 }\nIR500 = DI1; IR501 = !DI2; IR502 = DI3 == 0\nWORDS 7 4 3 2 0 5 4 2 0 1\ntest \"t\" { set DI1@2 = 0; expect DI1@2 == 0 }";
    let is_assumed = |target| findings(source, target).iter().any(|it| it.contains("has not been observed"));
    assert_eq!(["ddm845r", "drm88er", "drm88r@classic"].map(is_assumed), [false, true, false]);
    let converted = converted(source, "ddm845r");
    let changed: Vec<_> =
        converted.changed_lines(source).into_iter().map(|(line, _, new)| (line, new)).collect();
    assert_eq!(changed[1], (3, "IR500 = !DI1; IR501 = DI2; IR502 = DI3 == 1"));
    assert_eq!(Vec::from_iter(changed.iter().map(|(line, _)| *line)), [1, 3, 4]);
}

#[test]
fn a_reading_that_the_factory_scales_otherwise_and_a_register_in_a_test_are_listed() {
    assert!(findings("model ddm845r\nIR500 = IR11", "drm88r")[0].starts_with("2: IR11 will read otherwise"));
    assert!(findings("model drm88r\nIR500 = IR3", "drm88r@classic")[0].contains("its ADC switch"));
    assert_eq!(findings("model drm88r\ntest \"t\" { set HR9 = 1 }", "drm88er").len(), 1);
}

#[test]
fn numbered_jumps_follow_lines_that_take_more_slots() {
    let source = "model drm88r\nwhen DI1 { goto 2 }\nIR500 = abs(IR501)\n2: Co1 = 1\nwhen DI2 { goto 2 }";
    let expected =
        "model drm88r@classic\nwhen DI1 { goto 4 }\nIR500 = abs(IR501)\n4: Co1 = 1\nwhen DI2 { goto 4 }";
    assert_eq!(converted(source, "drm88r@classic").source, expected);
}

#[test]
fn structured_statements_differ_only_in_their_registers() {
    let source = "model drm88r\nstored var n\nsub s { when DI1 && n > 1 { n = Co1 + 1 } }\ncall s\nat 07:00 { call s }";
    assert_eq!(findings(source, "drm88r@classic"), [""; 0]);
    let expected = ["3: Co1 was “Relay 1”, and becomes “Channel 1: on”."];
    assert_eq!(findings(source, "ddl84r"), expected);
}

#[test]
fn times_keep_their_length() {
    for (source, target, hold) in [
        ("model drm88r\nkey(DI2, short: Co1, long: Co2, hold: 1.5s)", "ddm845r", 1500),
        ("model drm88r\nkey(DI2, short: Co1, long: Co2, hold: 15)", "ddm845r", 1500),
        ("model ddm845r\nWORDS 16 2 2 1 2 1500", "drm88r", 15),
    ] {
        let program = compile(&converted(source, target).source).program.unwrap();
        let (_, key) = program.used().find(|(_, words)| words[0] == 16).unwrap();
        assert_eq!(key[5], hold, "{source}");
    }
}

#[test]
fn between_any_two_models_each_instruction_is_kept_or_listed() {
    for from in models() {
        let examples: Vec<_> =
            from.instructions.values().skip(1).map(|instruction| instruction.example.as_str()).collect();
        let source = format!("model {}\n{}", from.id, examples.join("\n"));
        for to in models() {
            let converted = convert(&source, to).unwrap();
            let is_listed =
                |line| converted.findings.iter().any(|found| found.line == line && found.is_error());
            let kept: Vec<_> = converted
                .source
                .lines()
                .zip(1..)
                .filter(|&(_, line)| !is_listed(line))
                .map(|(text, _)| text)
                .collect();
            let program: Program =
                compile(&kept.join("\n")).program.unwrap_or_else(|| panic!("{} to {}", from.id, to.id));
            let lines: BTreeSet<_> = compile(&kept.join("\n")).slot_lines.into_iter().flatten().collect();
            assert_eq!(lines.len(), kept.len() - 1, "every line has slots");
            assert_eq!(converted.source.lines().count(), source.lines().count());
            assert!(!decode(&program).contains("WORDS"));
            assert!(from != to || converted.findings.is_empty());
        }
    }
}

#[test]
fn every_difference_and_quirk_has_a_text() {
    for id in Difference::VARIANTS.iter().chain(Quirk::VARIANTS) {
        assert!(Message::new(*id).is_translated(), "{id}");
    }
}
