//! Looking into project files, register dumps and register lists.

use std::path::Path;

use scenarist_catalog::Model;
use scenarist_project::{read_dump, read_register_list, read_register_lists};
use scenarist_text::{Message, ids};

use crate::{
    arguments::Destination,
    input::{read_text, refuse_module},
    output::Output,
    project_file::ProjectFile,
    report::{self, Outcome},
};

pub fn import(
    file: &Path,
    model: &'static Model,
    module: Option<&str>,
    destination: &Destination,
) -> Outcome {
    let output = Output::open(destination, Some(file))?;
    if model.is_listed() {
        return output.write(&listed_device(&read_text(file)?, module)?);
    }
    refuse_module(module);
    let dump = read_dump(&read_text(file)?, model).map_err(report::explain)?;
    dump.notices().iter().for_each(report::say);
    output.write(&scenarist_lang::decode(&dump.program))
}

fn listed_device(table: &str, name: Option<&str>) -> Outcome<String> {
    let Some(name) = name else { return read_register_list(table).map_err(report::explain) };
    let devices = read_register_lists(table).map_err(report::explain)?;
    let device = devices.into_iter().find(|device| device.name == name).map(|device| device.source);
    device.ok_or_else(|| report::fail(&Message::of(ids::LIST_HAS_NO_SUCH_MODULE).with("name", name)))
}

pub fn show(file: &Path, name: Option<&str>, destination: &Destination) -> Outcome {
    let output = Output::open(destination, Some(file))?;
    let ProjectFile { project, only, .. } = ProjectFile::open(file, name)?;
    if let Some(id) = only {
        return output.write(&project.modules[&id].source);
    }
    let rows = project.modules.values().map(|entry| {
        let facts = [
            Some(entry.name.clone()),
            entry.model().map(|it| it.id.clone()),
            entry.bus.map(|it| report::text(&it.description())),
            entry.serial.clone(),
        ];
        report::row(&facts.map(|fact| fact.unwrap_or("-".to_owned())))
    });
    output.write(&report::printable(&rows.collect::<String>()))
}
