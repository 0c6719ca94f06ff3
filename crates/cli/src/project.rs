//! Project files, register dumps and register lists.

use std::path::Path;

use scenarist_catalog::Model;
use scenarist_project::{MAX_PROJECT_BYTES, read_dump, read_project, read_register_list};
use scenarist_text::{Message, ids};

use crate::{
    report::{self, Outcome},
    source::{read_text, read_text_within},
};

pub fn import(file: &Path, model: &'static Model) -> Outcome {
    if model.is_listed() {
        return report::result(&read_register_list(&read_text(file)?).map_err(report::explain)?);
    }
    let dump = read_dump(&read_text(file)?, model).map_err(report::explain)?;
    dump.notices().iter().for_each(report::say);
    report::result(&scenarist_lang::decode(&dump.program))
}

pub fn show(file: &Path, name: Option<&str>) -> Outcome {
    let (project, _) = read_project(&read_text_within(file, MAX_PROJECT_BYTES)?).map_err(report::explain)?;
    if let Some(name) = name {
        return match project.named(name)[..] {
            [id] => report::result(&project.modules[&id].source),
            [] => Err(report::fail(&Message::of(ids::NO_SUCH_MODULE).with("name", name))),
            _ => Err(report::fail(&Message::of(ids::SEVERAL_SUCH_MODULES).with("name", name))),
        };
    }
    let rows = project.modules.values().map(|entry| {
        let facts = [
            Some(entry.name.clone()),
            entry.model().map(|it| it.id.clone()),
            entry.bus.map(|it| report::text(&it.description())),
            entry.serial.clone(),
        ];
        facts.map(|fact| fact.unwrap_or("-".to_owned()).replace(['\t', '\n'], " ")).join("\t") + "\n"
    });
    report::result(&rows.collect::<String>())
}
