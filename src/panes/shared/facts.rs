use scenarist_project::ModuleEntry;

use crate::ui::words::text;

pub const UNKNOWN: &str = "—";

/// The model, the address and the serial number.
pub fn facts(entry: &ModuleEntry) -> [String; 3] {
    let known = [
        entry.model_ref().map(|model| model.title()),
        entry.bus.map(|bus| text(&bus.description())),
        entry.serial.clone(),
    ];
    known.map(|fact| fact.unwrap_or(UNKNOWN.to_owned()))
}
