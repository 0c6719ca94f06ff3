//! Describing a program or a project to another system.

use scenarist_export::{Options, Place};
use scenarist_link::Settings;
use scenarist_text::{Explain, Message, ids};

use crate::{
    arguments::{Export, Printing},
    format::{pinned, pinned_project},
    input::{Input, rewrite},
    output::Output,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    source::programs,
};

pub fn export(options: &Export) -> Outcome {
    let Printing { subject, destination } = &options.printing;
    let output = Output::open(destination, Some(&subject.file))?;
    let input = Input::of(subject)?;
    let sources = input.sources();
    programs(&sources)?;
    let lone;
    let file = match &input {
        Input::Project(file) => file,
        Input::Program(source) => {
            let bus = options.address.is_given().then(Settings::default);
            lone = ProjectFile::around(&subject.file, source, bus);
            &lone
        }
    };
    let mut project = file.readdressed(&options.address);
    project.pin_parameters();
    let stem = subject.file.file_stem().unwrap_or_default().to_string_lossy();
    let wanted = Options {
        title: if project.name.is_empty() { stem.into_owned() } else { project.name.clone() },
        place: options.port.clone().map(Place::Serial).or(options.via().map(Place::Network)),
        only: file.only,
        language: report::language(),
        is_recent: options.recent,
    };
    let export = scenarist_export::export(&project.build(), options.to, &wanted).map_err(report::explain)?;
    // No address leaves here before the file holds it.
    if sources.iter().any(|source| !source.analysis.pins().is_empty()) {
        let saved = match &input {
            Input::Program(source) => rewrite(&subject.file, source.text(), &pinned(source)),
            Input::Project(file) => file.save(&pinned_project(file)),
        };
        saved.map_err(|Failed| report::fail(&Message::of(ids::EXPORT_NEEDS_PINS)))?;
        report::say(&Message::of(ids::PINNED_IN_FILE).with("file", file.name()));
    }
    export.warnings.iter().for_each(|warning| report::say(&warning.message()));
    output.write(&export.text)
}
