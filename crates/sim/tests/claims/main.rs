//! What Explain says of a program, held against what the simulator does with its words.
//!
//! A program is run with random presses, levels and clock times. Each rule then says when it has acted and to what
//! effect, and that must be what happened. An output must also never change unless one of its rules says so.

mod check;
mod random;
mod series;
mod trace;

use std::{collections::BTreeMap, fs, path::Path};

use check::Tally;
use fastrand::Rng;
use scenarist_catalog::models;
use scenarist_lang::{analyse, decode};

/// As it is written, and as it comes back from a module.
fn check_both_ways(source: &str, random: &mut Rng, tally: &mut Tally) {
    let compiled = analyse(source).compiled;
    let program = compiled.program.unwrap_or_else(|| panic!("{source}\n{:?}", compiled.diagnostics));
    let settings: String =
        compiled.settings.iter().map(|(it, value)| format!("setting {it} = {value}\n")).collect();
    for text in [source.to_owned(), decode(&program) + &settings] {
        check::program(&text, random, tally);
    }
}

fn check_folder(folder: &Path, tally: &mut Tally) {
    let mut files: Vec<_> =
        fs::read_dir(folder).expect("a folder").map(|it| it.expect("an entry").path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == "scn"));
    files.sort();
    assert!(!files.is_empty(), "{}", folder.display());
    for file in files {
        check_both_ways(&fs::read_to_string(file).expect("a text"), &mut Rng::with_seed(1), tally);
    }
}

fn assert_covers(tally: &Tally, kinds: &[&str]) {
    println!("{tally:?}");
    for kind in kinds {
        assert!(tally.contains_key(kind), "no claim of the kind {kind} was acted out: {tally:?}");
    }
}

#[test]
fn the_claims_about_the_examples_hold() {
    let (root, mut tally) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."), BTreeMap::new());
    for folder in ["public/examples/en", "tests/programs", "tests/house", "tests/house-words"] {
        check_folder(&root.join(folder), &mut tally);
    }
    assert_covers(&tally, &["toggle", "follow", "switch", "after", "delay", "undriven", "unchanged"]);
}

/// `SCENARIST_PROGRAMS` names a folder of further programs, such as those read from a building's modules.
#[test]
fn the_claims_about_programs_from_modules_hold() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/inherited");
    let mut tally = Tally::new();
    check_folder(&std::env::var_os("SCENARIST_PROGRAMS").map_or(own, Into::into), &mut tally);
    assert_covers(&tally, &["switch", "follow", "dimmer", "undriven"]);
}

#[test]
fn the_claims_about_random_programs_hold() {
    let seed = std::env::var("SCENARIST_SEED").ok().and_then(|it| it.parse().ok()).unwrap_or(1);
    let (mut random, mut tally) = (Rng::with_seed(seed), Tally::new());
    let ids =
        ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31", "drm88er@extended", "drm88r@classic", "drm21r@compact"];
    for model in models().filter(|model| ids.contains(&model.id.as_str())) {
        for _ in 0..30 {
            check_both_ways(&random::source(&mut random, model), &mut random, &mut tally);
        }
    }
    let kinds =
        ["toggle", "follow", "switch", "set", "pulse", "threshold", "at", "after", "brief", "every", "delay"];
    assert_covers(&tally, &kinds);
}
