//! Where the data files come from. A native build holds them, and the page fetches them while its code compiles.

/// Each file's path and text, from files that are joined as `tail -n +1` does it.
pub fn split_files(joined: &str) -> impl Iterator<Item = (&str, &str)> {
    joined
        .strip_prefix("==> ")
        .unwrap_or_default()
        .split("\n==> ")
        .filter_map(|file| file.split_once(" <==\n"))
}

#[cfg(not(target_family = "wasm"))]
pub fn data_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    use include_dir::{Dir, include_dir};

    static DATA: Dir = include_dir!("$CARGO_MANIFEST_DIR/data");
    DATA.files()
        .chain(DATA.dirs().flat_map(Dir::files))
        .filter_map(|file| file.path().to_str().zip(file.contents_utf8()))
}

#[cfg(target_family = "wasm")]
pub fn data_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    split_files(SUPPLIED.get().map_or("", String::as_str))
}

static SUPPLIED: std::sync::OnceLock<String> = std::sync::OnceLock::new();

/// Gives WebAssembly the files of `data/`, joined. It must come before any model is asked for.
pub fn supply_files(joined: String) {
    SUPPLIED.get_or_init(|| joined);
}

#[cfg(test)]
mod tests {
    #[test]
    fn joined_files_come_apart_whole() {
        let files: Vec<_> = super::split_files("==> a/b.toml <==\nx = 1\n\n==> c <==\n\ny\n").collect();
        assert_eq!(files, [("a/b.toml", "x = 1\n"), ("c", "\ny\n")]);
    }
}
