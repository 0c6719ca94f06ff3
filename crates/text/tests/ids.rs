//! Ids are strings, so the compiler cannot tell when one has no text.

use std::{fs, path::Path};

use scenarist_text::Message;

fn sources(path: &Path) -> Vec<String> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.expect("an entry").path())).collect(),
        Err(_) => vec![fs::read_to_string(path).expect("a source file")],
    }
}

#[test]
fn every_id_that_is_written_out_has_a_text_in_both_languages() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders = [
        "src",
        "crates/cli/src",
        "crates/lang/src",
        "crates/link/src",
        "crates/project/src",
        "crates/sim/src",
    ];
    let code: String = folders.iter().flat_map(|folder| sources(&root.join(folder))).collect();
    for call in ["Message::new(\"", "{t(\"", "=t(\"", "transfer(\"", "carry_out(\""] {
        let ids: Vec<_> = code.split(call).skip(1).filter_map(|rest| rest.split('"').next()).collect();
        let missing: Vec<_> = ids.iter().filter(|id| !Message::new(id.to_string()).is_translated()).collect();
        assert!(!ids.is_empty() && missing.is_empty(), "{call}: {missing:?}");
    }
}
