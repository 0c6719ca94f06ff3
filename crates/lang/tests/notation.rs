//! Lines as the manuals write them.

use scenarist_lang::{Problem, compile, decode_slot};

fn slot(model: &str, line: &str, slot: usize) -> Vec<i16> {
    let compiled = compile(&format!("model {model}\n{line}\n"));
    let program = compiled.program.unwrap_or_else(|| panic!("{line}: {:?}", compiled.diagnostics));
    assert_eq!(program.used().count(), 1, "{line}");
    let words = program.slot(slot);
    assert!(!decode_slot(program.model, &words).contains("WORDS"), "{line}");
    words[..=words.iter().rposition(|&word| word != 0).unwrap_or(0)].to_vec()
}

fn problem(model: &str, line: &str) -> Problem {
    let diagnostics = compile(&format!("model {model}\n{line}\nCo1 = 1")).diagnostics;
    assert_eq!(diagnostics.len(), 1, "{diagnostics:?}");
    diagnostics[0].problem.clone()
}

#[test]
fn every_row_gives_its_words_in_any_case_and_spacing() {
    let rows: Vec<_> = include_str!("notation.tsv").lines().skip(1).collect();
    assert_eq!(rows.len(), 58);
    for row in rows {
        let [model, line, words] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let words: Vec<i16> = words.split(' ').map(|word| word.parse().unwrap()).collect();
        let variants = [
            line.to_owned(),
            line.to_lowercase(),
            line.to_uppercase(),
            line.replace(' ', ""),
            line.replace(' ', " \t\u{a0}"),
        ];
        for line in variants {
            assert_eq!(slot(model, &line, 0), words, "{line}");
            assert_eq!(slot(model, &format!("07: {line} # note"), 7), words, "{line}");
            assert_eq!(slot(model, &format!("  7 {line}"), 7), words, "{line}");
        }
    }
}

#[test]
fn a_time_with_a_unit_means_what_it_says_on_every_model() {
    assert_eq!(slot("ddm845r", "KDB DI 2 = 10dsec -> Co 2 -> Co 3", 0), [16, 2, 2, 2, 3, 1000]);
    assert_eq!(slot("ddl04er", "TRG IR 5 = 0 or 1, In HR 110 th 2; t=0.1s", 0), [14, 4, 5, 3, 110, 2, 1]);
}

#[test]
fn other_formats_of_the_manuals() {
    assert_eq!(
        slot("ddl04er", "IF (IR3 >= -5) THEN Coil 1 = 1 ELSE Coil 1 = 0", 0),
        [7, 4, 3, 4, 0, -5, 1, 1, 0, 1, 2]
    );
    assert_eq!(slot("drm88r", "TIMG 2 = 50 TO GOTO 9", 0), [17, 2, 0, 50, 6, 9]);
    assert_eq!(
        slot("drm88r", "PID Coil 2, Meas IR 2, Set IR 3 (KP=1, KI=2, KD=3)", 0),
        [20, 2, 2, 4, 3, 1, 2, 3]
    );
    assert_eq!(
        slot("drm88r", "RTC Каждый час, D=0, H=0:21:0 TO Co 1 = 1", 0),
        [18, 4, 0, 0, 21, 0, 1, 1, 0, 1]
    );
}

#[test]
fn mistakes_are_named() {
    let Problem::NotationNotOnModel { others, .. } = problem("drm88r", "MOV IR 2 = HR 4") else { panic!() };
    assert_eq!(others, ["ddl44r@classic", "drm21r@classic", "drm88r@classic", "dsu44r@classic"]);
    let sample = "KDB : <input> = <hold> -> <short> -> <long>".to_owned();
    assert_eq!(problem("drm88r", "KDB DI 2 -> Co 2"), Problem::BadNotation { sample });
    assert_eq!(problem("drm88r", "IFAND (IR3 > HR5) && (IR7 > 8) THEN IR 500 = 1"), Problem::NeedsConstant);
    assert!(matches!(problem("drm88r", "MATH HR 20 = IR 99999 + 1"), Problem::NumberOutOfRange { .. }));
}
