//! Recordings of stock firmware, run in a CPU emulator, as `.scn` tests.

use std::{fs, path::Path};

use scenarist_sim::{Outcome, run_test};

/// Runs every trace of a model, and says how many files there were.
fn check(model: &str) -> usize {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/traces").join(model);
    let paths: Vec<_> =
        fs::read_dir(folder).expect("the traces").map(|entry| entry.expect("a file").path()).collect();
    let mut failures = Vec::new();
    for path in &paths {
        let compiled = scenarist_lang::compile(&fs::read_to_string(path).expect("a readable trace"));
        let program =
            compiled.program.unwrap_or_else(|| panic!("{}: {:?}", path.display(), compiled.diagnostics));
        assert!(!compiled.tests.is_empty(), "{} has no test", path.display());
        for test in &compiled.tests {
            match run_test(&program, test) {
                Outcome::Passed => {}
                outcome => failures.push(format!("{}: {}: {outcome:?}", path.display(), test.name)),
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    paths.len()
}

#[test]
fn drm88r_does_what_its_firmware_did() {
    assert_eq!(check("drm88r@4.1"), 134);
}
