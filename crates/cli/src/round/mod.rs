//! Uploading, comparing and backing up all of a project's modules, with a line for each.

mod backing_up;
mod comparing;
mod places;
mod uploading;

use std::{collections::BTreeMap, rc::Rc};

pub use backing_up::backup;
pub use comparing::compare;
pub use places::refuse_options;
use scenarist_link::{LinkError, Settings};
use scenarist_project::{BuiltModule, Finding, Id, ModuleStatus, Project, Round};
use scenarist_text::{Explain, Message, ids};
pub use uploading::upload;

use crate::{
    arguments::{Bus, RoundOptions},
    bus::{self, progress_bar},
    line::Line,
    project_file::ProjectFile,
    report::{self, Failed, Outcome},
    store::Folder,
    upload::changes,
};

/// A round, and the lines that tell of it.
struct Tour<'a> {
    round: Round<Line>,
    file: &'a ProjectFile,
    /// The file's project, with each module where this command reaches it.
    project: Project,
    /// The lines give way to a file that goes to standard output.
    is_output_taken: bool,
    has_unanswered: bool,
}

impl<'a> Tour<'a> {
    fn start(file: &'a ProjectFile, bus: &Bus, options: &RoundOptions) -> Outcome<Self> {
        file.require_modules()?;
        let project = places::placed(file, bus, options);
        let master = bus::open(&bus.place, Settings { via: bus.place.via(), ..Settings::default() })?;
        let cancel = master.cancel.clone();
        let mut round = Round::new(master, Rc::new(Folder::new()));
        round.cancel = cancel;
        Ok(Self { round, file, project, is_output_taken: false, has_unanswered: false })
    }

    /// Does `work` with the project's masters paused, if `pauses`, and resumes them whatever happens.
    async fn with_masters_paused<T>(
        &mut self,
        pauses: bool,
        work: impl AsyncFnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if !pauses {
            return work(self).await;
        }
        let paused = self.round.pause_masters(&self.project).await.map_err(|cause| {
            if cause != LinkError::Cancelled {
                report::say(&Message::of(ids::MASTER_NOT_PAUSED));
            }
            report::explain(cause)
        })?;
        let outcome = work(self).await;
        self.resume(&paused).await.and(outcome)
    }

    /// It writes only to a module that is on record as paused.
    async fn resume(&mut self, masters: &[Id]) -> Outcome {
        let failures = self.round.resume_masters(&self.project, masters).await;
        for (id, cause) in &failures {
            report::say(&cause.message());
            report::say_of(&self.project.modules[id].name, &Message::of(ids::MASTER_LEFT_PAUSED));
        }
        verdict(failures.is_empty())
    }

    /// Reads each chosen module and tells how it stands. It writes nothing.
    async fn check_all(&mut self, shows_changes: bool) -> Outcome<BTreeMap<Id, Finding>> {
        let mut findings = BTreeMap::new();
        for module in self.file.chosen() {
            let found = self.round.check(&self.project, module.id, &mut progress_bar()).await;
            let finding = found.map_err(|error| self.stopped(module, &error))?;
            self.tell(module.id, None, Some(&finding))?;
            if let Some(plan) = finding.plan.as_ref().filter(|_| shows_changes) {
                report::result(&changes(plan, &module.compiled().names_of_words()))?;
            }
            findings.insert(module.id, finding);
        }
        Ok(findings)
    }

    /// A module's line: its name, its address, and what was done or found.
    fn tell(&mut self, id: Id, done: Option<Message>, finding: Option<&Finding>) -> Outcome {
        let mut news = Vec::from_iter(done);
        if let Some(finding) = finding {
            let serial = finding.serial.as_deref().unwrap_or("-");
            news.extend(finding.is_swapped.then(|| Message::of(ids::IS_SWAPPED).with("serial", serial)));
            news.push(status(&finding.standing));
            self.has_unanswered |= match &finding.standing {
                ModuleStatus::CannotBeRead { cause } => cause.is_unanswered(),
                status => *status == ModuleStatus::IsSilent,
            };
        }
        let entry = &self.project.modules[&id];
        let place = entry.bus.map_or("-".to_owned(), |bus| report::text(&bus.description()));
        let words: Vec<_> = news.iter().map(report::text).collect();
        let row = report::row(&[entry.name.clone(), place, words.join(". ")]);
        if self.is_output_taken {
            report::notes(&row);
        } else {
            report::result(&row)?;
        }
        for hint in news.iter().filter_map(|message| message.hint(report::language())) {
            report::note(&format!("  {}: {hint}", entry.name));
        }
        Ok(())
    }

    fn stopped(&self, module: &BuiltModule, cause: &LinkError) -> Failed {
        report::say(&Message::of(ids::ROUND_STOPPED).with("name", module.name()));
        report::fail(&cause.message())
    }

    /// A module may have seemed silent only because a master talked over it.
    fn suggest_pausing(&self, options: &RoundOptions) {
        let master = self.file.building.modules.iter().find(|module| module.is_master());
        let is_likely = self.has_unanswered && !options.pause_master && self.project.modules.len() > 1;
        if let Some(master) = master.filter(|_| is_likely) {
            report::say(&Message::of(ids::BUS_MASTER_MAY_COLLIDE).with("name", master.name()));
        }
    }
}

/// Some of the page's words name its buttons.
fn status(status: &ModuleStatus) -> Message {
    match status {
        ModuleStatus::MatchesEntry => Message::of(ids::BUS_AS_IN_FILE),
        ModuleStatus::HasNoAddress => Message::of(ids::BUS_HAS_NO_ADDRESS),
        ModuleStatus::EntryIsBlank => Message::of(ids::BUS_HAS_NO_PROGRAM),
        _ => status.message(),
    }
}

/// The project has nothing else for the module to hold.
fn is_in_order(status: &ModuleStatus) -> bool {
    matches!(status, ModuleStatus::MatchesEntry | ModuleStatus::EntryIsBlank)
}

fn verdict(is_good: bool) -> Outcome {
    if is_good { Ok(()) } else { Err(Failed) }
}
