//! Writes a constant for each message, so that an id with no text does not compile.

use std::{env, error::Error, fmt::Write, fs, path::Path};

use fluent_syntax::{ast::Entry, parser::parse};

fn main() -> Result<(), Box<dyn Error>> {
    // The folder is also embedded whole, so a new file in it must cause a rebuild.
    println!("cargo::rerun-if-changed=locales");
    let mut ids = Vec::new();
    for file in fs::read_dir("locales/en")? {
        let path = file?.path();
        let source = fs::read_to_string(&path)?;
        let resource =
            parse(source.as_str()).map_err(|(_, errors)| format!("{}: {errors:?}", path.display()))?;
        for entry in resource.body {
            if let Entry::Message(message) = entry {
                ids.push(message.id.name.to_owned());
            }
        }
    }
    ids.sort();
    let mut code = String::new();
    for id in ids {
        writeln!(code, "pub const {}: MessageId = MessageId({id:?});", id.to_uppercase().replace('-', "_"))?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("ids.rs"), code)?)
}
