//! The commands that compile a file and print what comes of it.

use scenarist_catalog::{Model, Program};
use scenarist_lang::Finding;
use scenarist_text::Explain;

use crate::{
    arguments::{Printing, Subject},
    input::Input,
    output::Output,
    report::{self, Failed, Outcome},
    source::{Source, programs, show_diagnostics},
};

pub fn build(printing: &Printing) -> Outcome {
    print_programs(printing, scenarist_lang::listing)
}

pub fn decode(printing: &Printing) -> Outcome {
    print_programs(printing, scenarist_lang::decode)
}

fn print_programs(printing: &Printing, show: fn(&Program) -> String) -> Outcome {
    let (input, output) = open(printing)?;
    let texts = programs(&input.sources())?.iter().map(show).collect();
    output.write(&under_names(&input, texts))
}

pub fn check(subject: &Subject) -> Outcome {
    let input = Input::of(subject)?;
    let sources = input.sources();
    report::result(&sources.iter().map(Source::diagnostics).collect::<String>())?;
    let mut has_errors = sources.iter().any(|source| source.compiled().program.is_none());
    if let Input::Project(file) = &input
        && file.only.is_none()
    {
        let tests = file.project.tests_of(&file.building);
        report::result(&show_diagnostics(&file.name_of_tests(), &file.project.tests, &tests.diagnostics))?;
        has_errors |= tests.has_errors();
    }
    if has_errors { Err(Failed) } else { Ok(()) }
}

pub fn explain(printing: &Printing) -> Outcome {
    let (input, output) = open(printing)?;
    let sources = input.sources();
    let describe = |source: &Source| source.analysis.describe(report::language()).to_string();
    let faulty: Vec<_> = sources.iter().filter(|source| source.compiled().program.is_none()).collect();
    for source in &faulty {
        match input {
            Input::Program(_) => report::notes(&describe(source)),
            Input::Project(_) => report::notes(&source.diagnostics()),
        }
    }
    if !faulty.is_empty() {
        return Err(Failed);
    }
    output.write(&report::printable(&under_names(&input, sources.iter().map(describe).collect())))
}

pub fn convert(printing: &Printing, target: &'static Model) -> Outcome {
    let (input, output) = open(printing)?;
    let source = input.into_one()?;
    let Some(converted) = scenarist_lang::convert_analysed(&source.analysis, target) else {
        return source.program().map(drop);
    };
    for findings in converted.findings.chunk_by(|a, b| a.line == b.line) {
        report::note(&format!("{}:{}: {}", source.name, findings[0].line, findings[0].text));
        findings
            .iter()
            .for_each(|finding| report::note(&format!("  {}", report::text(&finding.difference.message()))));
    }
    if converted.findings.iter().any(Finding::is_error) {
        return Err(output.write_faulty(&converted.source));
    }
    output.write(&converted.source)
}

fn open(Printing { subject, destination }: &Printing) -> Outcome<(Input, Output)> {
    let output = Output::open(destination, Some(&subject.file))?;
    Ok((Input::of(subject)?, output))
}

/// Joins a text for each source. In a whole project, each comes under its module's name.
fn under_names(input: &Input, texts: Vec<String>) -> String {
    match input {
        Input::Project(file) if file.only.is_none() => {
            let parts = file
                .chosen()
                .zip(texts)
                .map(|(module, text)| format!("# {}\n{text}", module.name().replace(char::is_control, " ")));
            parts.collect::<Vec<_>>().join("\n")
        }
        _ => texts.concat(),
    }
}
