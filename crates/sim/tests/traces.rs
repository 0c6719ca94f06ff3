//! `.scn` tests whose expected values are not ours: recordings of stock firmware, run in a CPU
//! emulator, and what the manuals say of each opcode.

use std::{collections::BTreeSet, fs, path::Path};

use scenarist_catalog::Program;
use scenarist_sim::{Outcome, run_test};

/// Runs the tests of every file in a folder, and gives each file's name and program.
fn check(folder: &str) -> Vec<(String, Program)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
    let (mut programs, mut failures) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(folder).expect("the folder").map(|entry| entry.expect("a file")) {
        let name = entry.file_name().to_string_lossy().into_owned();
        let compiled = scenarist_lang::compile(&fs::read_to_string(entry.path()).expect("a readable file"));
        let program = compiled.program.unwrap_or_else(|| panic!("{name}: {:?}", compiled.diagnostics));
        assert!(!compiled.tests.is_empty(), "{name} has no test");
        for test in &compiled.tests {
            match run_test(&program, test) {
                Outcome::Passed => {}
                outcome => failures.push(format!("{name}: {}: {outcome:?}", test.name)),
            }
        }
        programs.push((name, program));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    programs
}

/// The opcodes that have a file named after them, with that opcode in it.
fn opcodes_tested(folder: &str) -> BTreeSet<i16> {
    let tested = check(folder).into_iter().filter_map(|(name, program)| {
        let opcode = name.split('-').next()?.parse().ok()?;
        program.used().any(|(_, words)| words[0] == opcode).then_some(opcode)
    });
    tested.collect()
}

#[test]
fn drm88r_does_what_its_firmware_did() {
    assert_eq!(check("traces/drm88r@4.1").len(), 134);
}

#[test]
fn ddl84r_does_what_its_firmware_did() {
    assert_eq!(check("traces/ddl84r@1.4").len(), 126);
}

#[test]
fn ddm845r_does_what_its_firmware_did() {
    assert_eq!(check("traces/ddm845r@3.31").len(), 135);
}

#[test]
fn terminals_do_what_the_firmware_did() {
    let files =
        ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31"].map(|id| check(&format!("traces/terminals/{id}")));
    assert_eq!(files.map(|files| files.len()), [14, 4, 6]);
}

#[test]
fn every_classic_opcode_does_what_its_manual_says() {
    assert_eq!(opcodes_tested("manuals/classic"), (1..=44).collect());
}

#[test]
fn every_extended_opcode_does_what_its_manual_says() {
    assert_eq!(opcodes_tested("manuals/extended"), (1..=24).collect());
}

#[test]
fn compact_follows_its_manual_where_the_observed_firmware_does_not() {
    assert_eq!(opcodes_tested("manuals/compact"), [2, 8, 9, 10, 11, 12, 13, 20].into());
}
