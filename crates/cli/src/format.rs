//! The commands that rewrite a source: `fmt` and `pin`.

use std::path::Path;

use scenarist_project::Project;
use scenarist_text::{Message, ids};

use crate::{
    arguments::{Fmt, Subject},
    input::{Input, rewrite},
    output::Output,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    source::{Source, programs, show_diagnostics},
};

pub fn format(options: &Fmt) -> Outcome {
    if options.files.len() > 1 && options.destination.output.is_some() {
        report::misuse(&Message::of(ids::OUTPUT_IS_ONE_FILE));
    }
    let failures = options.files.iter().filter(|file| format_one(file, options).is_err()).count();
    if failures == 0 { Ok(()) } else { Err(Failed) }
}

fn format_one(path: &Path, options: &Fmt) -> Outcome {
    let output = Output::open(&options.destination, Some(path))?;
    let only_prints = !options.write && !options.check;
    let (old, new) = match Input::open(path, options.module.as_deref())? {
        Input::Program(source) => (source.text().to_owned(), formatted(&source)?),
        Input::Project(file) if only_prints && file.only.is_some() => {
            return output.write(&formatted(&file.source(file.only_one()?))?);
        }
        Input::Project(file) => (file.text.clone(), formatted_project(&file)?),
    };
    if only_prints {
        output.write(&new)
    } else if new == old {
        Ok(())
    } else if options.write {
        rewrite(path, &old, &new)
    } else {
        Err(report::fail(&Message::of(ids::NOT_FORMATTED).with("file", path.display().to_string())))
    }
}

fn formatted(source: &Source) -> Outcome<String> {
    scenarist_lang::format(source.text()).ok_or_else(|| cannot_format(&source.diagnostics()))
}

fn formatted_project(file: &ProjectFile) -> Outcome<String> {
    let mut project = file.project.clone();
    for module in file.chosen() {
        let source = formatted(&file.source(module))?;
        project.change(module.id, |entry| entry.source = source);
    }
    if file.only.is_none() && !project.tests.is_empty() {
        project.tests = scenarist_lang::format(&project.tests).ok_or_else(|| {
            let diagnostics = file.project.tests_of(&file.building).diagnostics;
            cannot_format(&show_diagnostics(&file.name_of_tests(), &file.project.tests, &diagnostics))
        })?;
    }
    if project == file.project { Ok(file.text.clone()) } else { file.text_of(&project) }
}

fn cannot_format(diagnostics: &str) -> Failed {
    report::notes(diagnostics);
    report::fail(&Message::of(ids::CANNOT_FORMAT))
}

pub fn pin(subject: &Subject) -> Outcome {
    let input = Input::of(subject)?;
    let sources = input.sources();
    programs(&sources)?;
    let count: usize = sources.iter().map(|source| source.analysis.pins().len()).sum();
    let mut rows = String::new();
    match &input {
        Input::Program(source) => {
            if count > 0 {
                rewrite(&subject.file, source.text(), &pinned(source))?;
            }
            rows.extend(
                source.compiled().parameters.iter().map(|it| format!("{}\t{}\n", it.register, it.name)),
            );
        }
        Input::Project(file) => {
            file.save(&pinned_project(file))?;
            for module in file.chosen() {
                for parameter in &module.compiled().parameters {
                    let cells =
                        [parameter.register.to_string(), parameter.name.clone(), module.name().to_owned()];
                    rows += &report::row(&cells);
                }
            }
        }
    }
    report::say(&Message::of(ids::PINNED).with("count", count));
    report::result(&rows)
}

pub fn pinned(source: &Source) -> String {
    scenarist_lang::apply(source.text(), &source.analysis.pins())
}

/// With the parameters of the chosen modules pinned.
pub fn pinned_project(file: &ProjectFile) -> Project {
    let mut project = file.project.clone();
    for module in file.chosen() {
        project.change(module.id, |entry| entry.source = pinned(&file.source(module)));
    }
    project
}
