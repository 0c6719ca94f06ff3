//! The commands that need no module.

use std::path::{Path, PathBuf};

use scenarist_catalog::Model;
use scenarist_lang::Finding;
use scenarist_sim::TestRun;
use scenarist_text::{Explain, Message, ids};

use crate::{
    bus::bar,
    report::{self, Failed, Outcome},
    source::{Source, read_text},
};

pub fn build(file: &Path) -> Outcome {
    report::result(&scenarist_lang::listing(&Source::open(file)?.program()?))
}

pub fn decode(file: &Path) -> Outcome {
    report::result(&scenarist_lang::decode(&Source::open(file)?.program()?))
}

pub fn check(file: &Path) -> Outcome {
    let source = Source::open(file)?;
    report::result(&source.diagnostics())?;
    source.compiled.program.map(drop).ok_or(Failed)
}

pub fn explain(file: &Path) -> Outcome {
    let analysis = scenarist_lang::analyse(&read_text(file)?);
    let description = analysis.describe(report::language()).to_string();
    if analysis.compiled.program.is_none() {
        report::note(description.trim_end());
        return Err(Failed);
    }
    report::result(&description)
}

pub fn convert(file: &Path, target: &'static Model) -> Outcome {
    let source = Source::open(file)?;
    let Some(converted) = scenarist_lang::convert(&source.text, target) else {
        return source.program().map(drop);
    };
    report::result(&converted.source)?;
    for findings in converted.findings.chunk_by(|a, b| a.line == b.line) {
        report::note(&format!("{}:{}: {}", source.name, findings[0].line, findings[0].text));
        findings
            .iter()
            .for_each(|finding| report::note(&format!("  {}", report::text(&finding.difference.message()))));
    }
    if converted.findings.iter().any(Finding::is_error) { Err(Failed) } else { Ok(()) }
}

pub fn test(files: &[PathBuf]) -> Outcome {
    let (mut passed, mut failed) = (0, 0);
    for file in files {
        let Ok((program, source)) = Source::open(file).and_then(|source| Ok((source.program()?, source)))
        else {
            failed += 1;
            continue;
        };
        if source.compiled.tests.is_empty() {
            report::say(&Message::of(ids::FILE_HAS_NO_TESTS).with("file", source.name.as_str()));
        }
        for test in &source.compiled.tests {
            let failure =
                with_progress(TestRun::new(&program, test)).failure(|slot| source.compiled.line_of(slot));
            *(if failure.is_some() { &mut failed } else { &mut passed }) += 1;
            report::result(&match failure {
                None => format!("ok    {}: {}\n", source.name, test.name),
                Some((line, why)) => {
                    format!("FAIL  {}:{line}: {}: {}\n", source.name, test.name, report::text(&why))
                }
            })?;
        }
    }
    report::result(&format!("{passed} passed, {failed} failed\n"))?;
    if failed == 0 { Ok(()) } else { Err(Failed) }
}

/// A test that takes long shows how far it is, on a terminal.
fn with_progress(mut run: TestRun) -> scenarist_sim::Outcome {
    const SLICE_MS: u64 = 100_000;
    const STEPS: u64 = 1000;
    let mut shown = None;
    loop {
        if let Some(outcome) = run.proceed(SLICE_MS) {
            return outcome;
        }
        let bar = shown.get_or_insert_with(|| bar().with_message(report::printable(&run.test().name)));
        bar.set_length(STEPS);
        bar.set_position((run.progress() * STEPS as f64) as u64);
    }
}
