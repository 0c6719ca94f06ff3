//! What a building's modules offer to another system, and the files that tell it so.
//!
//! `points` lists what one module offers, and `station` adds where it is found. Each format is written from those alone.

mod csv;
mod devices;
mod home_assistant;
mod map;
mod options;
mod point;
mod points;
mod problems;
mod station;
mod usage;
mod warnings;
mod wirenboard;

pub use map::{MapRow, register_map};
pub use options::{Format, Options, Place};
pub use point::{Access, Point, PointKind, Scale};
pub use points::points;
pub use problems::{ExportError, Warning};
use scenarist_project::Building;

#[derive(Clone, Debug, PartialEq)]
pub struct Export {
    pub text: String,
    /// A name to offer for it.
    pub file_name: String,
    pub warnings: Vec<Warning>,
}

/// The parameters have to be pinned already.
pub fn export(building: &Building, format: Format, options: &Options) -> Result<Export, ExportError> {
    let stations = station::stations(building, options)?;
    let warnings = warnings::warnings(building, &stations, format, options);
    let title = point::one_line(&options.title);
    let title = if title.is_empty() { "Scenarist" } else { &title };
    let word = scenarist_lang::module_word(title).to_lowercase();
    let word = word.trim_start_matches('_');
    let (text, file_name) = match format {
        // Home Assistant takes a package's name from its file, and refuses any but a plain Latin one.
        Format::HomeAssistant => {
            (home_assistant::write(&stations, &warnings, title, options)?, "scenarist.yaml".to_owned())
        }
        Format::Wirenboard => (
            wirenboard::write(&stations, title, word, options.language),
            format!("config-scenarist-{word}.json"),
        ),
        Format::Csv => (csv::write(&stations, options.language), format!("registers-{word}.csv")),
    };
    Ok(Export { text, file_name, warnings })
}
