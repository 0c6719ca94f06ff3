//! Slots are scarce: what the compiler makes is no longer than what a careful person would write.

use std::{fs, path::Path};

use scenarist_catalog::Program;
use scenarist_lang::{compile, decode};
use scenarist_sim::{Outcome, run_test};

fn build(source: &str) -> Program {
    let compiled = compile(source);
    compiled.program.unwrap_or_else(|| panic!("{source}\n{:?}", compiled.diagnostics))
}

/// `careful/` has each of `tests/programs` at one slot a line. Both versions have to pass the program's tests.
#[test]
fn no_example_is_longer_than_its_careful_version() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/structured");
    let examples =
        fs::read_dir(here.join("../../../../tests/programs")).unwrap().map(|entry| entry.unwrap().path());
    for example in examples.chain([here.join("design.scn")]) {
        let source = fs::read_to_string(&example).unwrap();
        let by_hand = fs::read_to_string(here.join("careful").join(example.file_name().unwrap())).unwrap();
        let (compiled, careful) = (build(&source), build(&by_hand));
        assert_eq!(careful.used().count(), by_hand.lines().count() - 1, "{example:?}");
        assert!(compiled.used().count() <= careful.used().count(), "{example:?}\n{}", decode(&compiled));
        let tests = compile(&source).tests;
        assert!(!tests.is_empty());
        for (test, program) in tests.iter().flat_map(|test| [(test, &compiled), (test, &careful)]) {
            assert_eq!(run_test(program, test), Outcome::Passed, "{example:?}: {}", test.name);
        }
    }
}

/// Each row is `source => the same at one slot a line`. The compiler's own registers are from the top down.
fn check(model: &str, table: &str) {
    for (source, expected) in table.lines().filter_map(|row| row.split_once(" => ")) {
        let [ours, theirs] = [source, expected].map(|text| decode(&build(&format!("model {model}; {text}"))));
        assert_eq!(ours, theirs, "{source}");
    }
}

#[test]
fn constants_are_folded() {
    check(
        "drm88r",
        "let a = 2 * 3; let b = a << 2; IR500 = IR601 + b / 5 - 1 => IR500 = IR601 + 3
        IR500 = 2 * (IR601 * 3) + 0 => IR500 = IR601 * 6
        Tim0 = 2 * 1min + 30s => Tim0 = 1500
        let debug = 0; if debug { Co1 = 1; Co2 = 1 } else { Co3 = 1 } => Co3 = 1
        let level = 250; threshold(Co1, IR601, at: level + 5, band: level / 25) => threshold(Co1, IR601, at: 255, band: 10)
        IR500 = 2 + 3 => WORDS 1 4 500 0 2 4 0 3",
    );
}

#[test]
fn native_instructions_and_few_temporaries_are_used() {
    check(
        "drm88r",
        "every 5s { Co1 = 1 } => timer(Tim15, period: 5s) { Co1 = 1 }
        at 07:00 { Co1 = 1 } => rtc(daily, at: 07:00) { Co1 = 1 }
        when DI1 == 0 { Co1 = !Co1 } => IR999 = Co1 == 0; when DI1 == 0 { Co1 = IR999 }
        Co1 = DI1 == 0 && IR601 > 5 => if DI1 == 0 { IR999 = IR601 } else { IR999 = 5 }; Co1 = IR999 > 5
        if DI1 == 0 || DI2 == 0 { Co1 = 1 } => if DI1 == 0 { Co1 = 1 }; if DI2 == 0 { Co1 = 1 }
        if DI1 { IR500 = 1 } else if DI2 { IR500 = 2 } else { IR500 = 3 } => if DI2 { IR999 = 2 } else { IR999 = 3 }; if DI1 { IR500 = 1 } else { IR500 = IR999 }
        IR500 = (IR601 + 1) * IR602; IR501 = (IR603 + 1) * IR602 => IR999 = IR601 + 1; IR500 = IR999 * IR602; IR999 = IR603 + 1; IR501 = IR999 * IR602
        for i in 1..8 { Co[i] = 0 } => loop(IR979, from: 1, to: 8, exit: 3); Co[IR979] = 0; goto 0
        sub off { Co1 = 0 }; when DI1 { call off }; when DI2 { off() } => when DI1 { Co1 = 0 }; when DI2 { Co1 = 0 }
        when DI1 == 0 && DI2 == 0 { Co1 = 1 } => if DI1 == 0 { IR999 = DI2 } else { IR999 = 1 }; when IR999 == 0 { Co1 = 1 }",
    );
    check("ddl84r", "when DI1 == 0 && DI2 == 0 { Co1 = 1 } => ifand(DI1 == 0, DI2 == 0) { Co1 = 1 }");
    check(
        "drm88r@classic",
        "Co1 = DI1 == 0 => Co1 = select(DI1, 1, 0)\nIR500 = limit(IR601, min: 1, max: 9) => IR500 = clamp(IR601, 1, 9)",
    );
}

#[test]
fn variables_keep_their_places_across_edits() {
    let places = |source: &str| compile(&format!("model drm88r; {source}")).names;
    let before = places("var visits, level; stored var total; visits = level + total * 2");
    let after = places(
        "var extra, level, visits; stored var total, more; every 1s { extra = (IR1 + 1) * (IR2 + 1) }",
    );
    assert!(before.iter().all(|place| after.contains(place)), "{before:?} {after:?}");
}

#[test]
fn places_avoid_what_the_program_reaches_in_any_way() {
    let place = |others: &str| compile(&format!("model ddl04er; var x; x = 1\n{others}")).names[0].1.number;
    let usual = place("");
    let reaches = [
        format!("IR{usual} = 1"),
        format!("HR{} = 1", usual + 3000),
        format!("WORDS 1 4 {usual}"),
        format!("WORDS 15 2 1 1 9 {usual}"),
        format!("MATH IR {usual} = 5"),
        format!("IR[{} + (IR1 & 3)] = 1", usual - 3),
        format!("for i in 1..5 {{ IR[{} + i] = 1 }}", usual - 5),
        format!("bus_read(IR1, unit: 5, count: 3, every: 1s, into: IR{})", usual - 2),
        format!("test \"t\" {{ set IR{usual} = 1 }}"),
    ];
    for others in reaches {
        assert_ne!(place(&others), usual, "{others}");
    }
    check(
        "drm88r",
        "HR2995 = 1; Tim14 = 1; every 1s { Co1 = 1 } => HR2995 = 1; Tim14 = 1; timer(Tim13, period: 1s) { Co1 = 1 }",
    );
}
