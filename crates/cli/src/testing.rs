//! Running the tests of programs, and of a project and its modules.

use std::path::PathBuf;

use scenarist_catalog::script::Member;
use scenarist_sim::TestRun;
use scenarist_text::{Message, ids};

use crate::{
    bus::bar,
    input::Input,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    source::{Source, show_diagnostics},
};

/// A file or a module that cannot be tested counts as one failure.
#[derive(Default)]
struct Score {
    passed: usize,
    failed: usize,
}

pub fn test(files: &[PathBuf], module: Option<&str>) -> Outcome {
    let mut score = Score::default();
    for path in files {
        let earlier = score.passed + score.failed;
        match Input::open(path, module) {
            Ok(Input::Program(source)) => score.test_alone(&source)?,
            Ok(Input::Project(file)) => score.test_project(&file)?,
            Err(Failed) => score.failed += 1,
        }
        if score.passed + score.failed == earlier {
            let name =
                format!("{}{}", path.display(), module.map(|it| format!("[{it}]")).unwrap_or_default());
            report::say(&Message::of(ids::FILE_HAS_NO_TESTS).with("file", name));
        }
    }
    report::result(&format!("{} passed, {} failed\n", score.passed, score.failed))?;
    if score.failed == 0 { Ok(()) } else { Err(Failed) }
}

impl Score {
    fn test_alone(&mut self, source: &Source) -> Outcome {
        let Ok(program) = source.program() else {
            self.failed += 1;
            return Ok(());
        };
        for test in &source.compiled().tests {
            self.run(&source.name, TestRun::new(&program, test), |slot| source.compiled().line_of(slot))?;
        }
        Ok(())
    }

    fn test_project(&mut self, file: &ProjectFile) -> Outcome {
        let members = file.building.members();
        for (index, module) in file.building.modules.iter().enumerate() {
            let source = file.source(module);
            let needs_others = module.is_tested_in_building() && !module.compiled().tests.is_empty();
            if !file.is_chosen(module.id) {
                continue;
            } else if needs_others && module.compiled().program.is_some() {
                self.test_among(&source, members.as_deref(), index)?;
            } else {
                self.test_alone(&source)?;
            }
        }
        if file.only.is_none() { self.test_building(file, members.as_deref()) } else { Ok(()) }
    }

    fn test_among(&mut self, source: &Source, members: Option<&[Member]>, index: usize) -> Outcome {
        report::notes(&source.diagnostics());
        let Some(members) = members else { return self.pass_over(&source.name) };
        for test in &source.compiled().tests {
            let run = TestRun::in_building(members, index, test);
            self.run(&source.name, run, |slot| source.compiled().line_of(slot))?;
        }
        Ok(())
    }

    fn test_building(&mut self, file: &ProjectFile, members: Option<&[Member]>) -> Outcome {
        let (name, tests) = (file.name_of_tests(), file.project.tests_of(&file.building));
        report::notes(&show_diagnostics(&name, &file.project.tests, &tests.diagnostics));
        match members {
            _ if tests.has_errors() => self.failed += 1,
            _ if tests.tests.is_empty() => {}
            Some([]) => self.failed += usize::from(file.require_modules().is_err()),
            Some(members) => {
                for test in &tests.tests {
                    self.run(&name, TestRun::in_building(members, 0, test), |_| None)?;
                }
            }
            None => self.pass_over(&name)?,
        }
        Ok(())
    }

    fn pass_over(&mut self, name: &str) -> Outcome {
        self.failed += 1;
        report::say(&Message::of(ids::TESTS_NEED_ALL_MODULES).with("file", name));
        Ok(())
    }

    fn run(
        &mut self,
        file: &str,
        run: TestRun,
        line_of_slot: impl FnOnce(usize) -> Option<usize>,
    ) -> Outcome {
        let name = run.test().name.clone();
        match with_progress(run).failure(line_of_slot) {
            None => {
                self.passed += 1;
                report::result(&format!("ok    {file}: {name}\n"))
            }
            Some((line, why)) => {
                self.failed += 1;
                report::result(&format!("FAIL  {file}:{line}: {name}: {}\n", report::text(&why)))
            }
        }
    }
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
