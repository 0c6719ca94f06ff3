//! A round of the bus: each of a project's modules in turn, checked, read or uploaded.

mod watching;

use std::collections::BTreeMap;
use std::rc::Rc;

use scenarist_catalog::{Contents, Program};
use scenarist_link::{
    Aftermath, Cancel, LinkError, Master, Plan, Port, Progress, Session, Store, UploadError,
    identify_expecting,
};
use scenarist_text::{Explain, Language};
use serde::Serialize;

use crate::{Entry, Id, Project};

type Report<'a> = &'a mut dyn FnMut(Progress);

/// How a module on the bus stands to its entry.
#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Standing {
    HasNoAddress,
    /// Another entry has this address too, and no serial number tells the two apart.
    SharesAddress,
    IsSilent,
    CannotBeRead {
        cause: LinkError,
    },
    IsAnotherEntry {
        name: String,
    },
    IsReplacement,
    IsAnotherModel {
        model: &'static str,
    },
    EntryHasErrors,
    BackupIsDamaged,
    /// Uploading it would erase the module, so a round never does.
    EntryIsBlank,
    UploadWasCut,
    DiffersFromEntry {
        slots: usize,
        settings: usize,
    },
    IsNotRunning,
    MatchesEntry,
}

impl Explain for Standing {}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub standing: Standing,
    pub serial: Option<String>,
    /// The entry has another serial number.
    pub is_swapped: bool,
    /// What an upload would do, if it would do anything.
    pub plan: Option<Plan>,
}

pub struct Round<P> {
    /// Absent while a session has it.
    master: Option<Master<P>>,
    store: Rc<dyn Store>,
    pub cancel: Cancel,
    watched: BTreeMap<Id, watching::Watched>,
}

impl From<Standing> for Finding {
    fn from(standing: Standing) -> Self {
        Self { standing, serial: None, is_swapped: false, plan: None }
    }
}

impl Finding {
    /// It is the entry's own module, and holds what it should.
    pub fn is_settled(&self) -> bool {
        self.standing == Standing::MatchesEntry && !self.is_swapped
    }

    /// An upload would undo any commissioning that was done since the entry's last backup.
    pub fn changes_settings(&self) -> bool {
        self.plan.as_ref().is_some_and(|plan| !plan.changed_settings().is_empty())
    }

    /// The module's program, if it is not the entry's.
    pub fn other_program(&self) -> Option<&Program> {
        let differs = matches!(self.standing, Standing::DiffersFromEntry { slots: 1.., .. });
        self.plan.as_ref().filter(|_| differs).map(|plan| &plan.before.program)
    }
}

impl<P: Port> Round<P> {
    pub fn new(master: Master<P>, store: Rc<dyn Store>) -> Self {
        Self { master: Some(master), store, cancel: Cancel::default(), watched: BTreeMap::new() }
    }

    pub fn finish(self) -> Option<Master<P>> {
        self.master
    }

    /// Only reads. An error ends the round: it is the adapter's, or the user's own wish.
    pub async fn check(
        &mut self,
        project: &Project,
        id: Id,
        report: Report<'_>,
    ) -> Result<Finding, LinkError> {
        self.visit(project, id, async |session, entry| compare(session, entry, false, report).await)
            .await?
            .or_else(|standing| Ok(standing.into()))
    }

    /// Gives the entry with a new backup, and with the module's program if it had none. A swapped module gives nothing.
    pub async fn read(
        &mut self,
        project: &Project,
        id: Id,
        language: Language,
        report: Report<'_>,
    ) -> Result<(Finding, Option<Entry>), LinkError> {
        let now = self.store.now();
        let read = async |session: &mut Session<P>, entry: &Entry| {
            if is_swapped(session, entry) || session.unfinished().is_some() {
                return Ok((compare(session, entry, false, report).await?, None));
            }
            let contents = session.read_whole(report).await?;
            let mut entry = Entry { serial: session.serial.clone(), ..entry.clone() };
            // A replacement's factory settings must not take the place of those that it is still to get.
            let awaits_upload = is_blank(&contents) && !entry.is_unwritten();
            if !awaits_upload || entry.backups.is_empty() || entry.has_damaged_backup() {
                entry.keep_backup(&contents, &session.origin(), now, language);
            }
            if entry.is_unwritten() {
                entry.source = scenarist_lang::decode(&contents.program);
            }
            Ok((compare(session, &entry, true, report).await?, Some(entry)))
        };
        self.visit(project, id, read).await?.or_else(|standing| Ok((standing.into(), None)))
    }

    /// Looks again, and uploads only if the module is as it was when `agreed` was found. Gives how it then stands.
    pub async fn upload(
        &mut self,
        project: &Project,
        id: Id,
        agreed: &Finding,
        report: Report<'_>,
    ) -> Result<Finding, UploadError> {
        let upload = async |session: &mut Session<P>, entry: &Entry| {
            let found = compare(session, entry, false, report).await?;
            let Some(plan) = found.plan.as_ref().filter(|_| is_same_work(&found, agreed)) else {
                return Ok(Ok(found));
            };
            session.pause_master().await?;
            let uploaded = session.upload(plan, report).await;
            let resumed = session
                .resume_master()
                .await
                .map_err(|cause| UploadError { cause, aftermath: Aftermath::MasterLeftPaused });
            Ok(uploaded
                .and(resumed)
                .map(|()| Finding { serial: found.serial.clone(), ..Standing::MatchesEntry.into() }))
        };
        let visited = self.visit(project, id, upload).await;
        visited
            .map_err(|cause| UploadError { cause, aftermath: Aftermath::Untouched })?
            .unwrap_or_else(|standing| Ok(standing.into()))
    }

    /// The inner error is about this one module.
    async fn visit<T>(
        &mut self,
        project: &Project,
        id: Id,
        work: impl AsyncFnOnce(&mut Session<P>, &Entry) -> Result<T, LinkError>,
    ) -> Result<Result<T, Standing>, LinkError> {
        let outcome = match self.open(project, id).await {
            Ok(Ok((mut session, entry))) => {
                let outcome = work(&mut session, entry).await;
                self.master = Some(session.master);
                outcome.map(Ok)
            }
            Ok(Err(standing)) => Ok(Err(standing)),
            Err(error) => Err(error),
        };
        outcome.or_else(|cause| match cause {
            cause if cause.is_of_line() || cause == LinkError::Cancelled => Err(cause),
            cause => Ok(Err(Standing::CannotBeRead { cause })),
        })
    }

    async fn open<'a>(
        &mut self,
        project: &'a Project,
        id: Id,
    ) -> Result<Result<(Session<P>, &'a Entry), Standing>, LinkError> {
        let Some((entry, bus)) = project.modules.get(&id).and_then(|entry| Some((entry, entry.bus?))) else {
            return Ok(Err(Standing::HasNoAddress));
        };
        let mut others = project.modules.iter().filter(|(other, _)| **other != id).map(|(_, other)| other);
        if entry.serial.is_none() && others.clone().any(|other| other.is_at(bus)) {
            return Ok(Err(Standing::SharesAddress));
        }
        let master = self.master.as_mut().ok_or(LinkError::Unplugged)?;
        master.cancel = self.cancel.clone();
        master.switch_to(bus).await?;
        let listed = entry.model().filter(|model| model.is_listed());
        if listed.is_none() && master.is_silent().await? {
            return Ok(Err(Standing::IsSilent));
        }
        let identity = match identify_expecting(master, listed).await {
            Err(LinkError::NoReply { .. }) if listed.is_some() => return Ok(Err(Standing::IsSilent)),
            identity => identity?,
        };
        if let Some(model) =
            identity.decided.filter(|&model| entry.model().is_some_and(|expected| expected != model))
        {
            return Ok(Err(Standing::IsAnotherModel { model: &model.id }));
        }
        let module = identity.settle(entry.model())?;
        let master = self.master.take().ok_or(LinkError::Unplugged)?;
        let (master, outcome) = match Session::open(master, module, self.store.clone()).await {
            Ok(session) => {
                match others.find(|other| other.serial.is_some() && other.serial == session.serial) {
                    Some(other) => {
                        (session.master, Ok(Err(Standing::IsAnotherEntry { name: other.name.clone() })))
                    }
                    None => return Ok(Ok((session, entry))),
                }
            }
            Err((error, master)) => (master, Err(error)),
        };
        self.master = Some(master);
        outcome
    }
}

/// It lacks what matters most: a module's program, or a device's settings.
fn is_blank(contents: &Contents) -> bool {
    if contents.program.model.is_device() {
        contents.settings.is_empty()
    } else {
        contents.program.used().next().is_none()
    }
}

fn is_swapped<P>(session: &Session<P>, entry: &Entry) -> bool {
    entry.serial.is_some() && entry.serial != session.serial
}

async fn compare(
    session: &mut Session<impl Port>,
    entry: &Entry,
    is_just_read: bool,
    report: Report<'_>,
) -> Result<Finding, LinkError> {
    let (standing, plan) = match entry.target() {
        _ if entry.has_damaged_backup() => (Standing::BackupIsDamaged, None),
        None if !entry.source.trim().is_empty() => (Standing::EntryHasErrors, None),
        Some(target) if !is_blank(&target) => {
            let mut plan = session.plan_from(target, is_just_read, report).await?;
            plan.keep_spare_slots();
            // A round asks nothing about one module, so it never writes a format that may lock the owner out.
            if plan.parity_question().is_some() {
                plan.keep_format();
            }
            (standing_of(&plan), Some(plan).filter(Plan::is_needed))
        }
        _ => (Standing::EntryIsBlank, None),
    };
    Ok(Finding { standing, serial: session.serial.clone(), is_swapped: is_swapped(session, entry), plan })
}

fn standing_of(plan: &Plan) -> Standing {
    match (plan.before.program.differences(&plan.target.program).len(), plan.changed_settings().len()) {
        _ if plan.follows_unfinished => Standing::UploadWasCut,
        (0, 0) if plan.is_needed() => Standing::IsNotRunning,
        (0, 0) => Standing::MatchesEntry,
        (slots, settings) => Standing::DiffersFromEntry { slots, settings },
    }
}

/// Stored variables go on counting between the two looks.
fn is_same_work(now: &Finding, agreed: &Finding) -> bool {
    let same = |a: &Program, b: &Program| a.clone().with_stored_values_of(b).differences(b).is_empty();
    now.serial == agreed.serial
        && now.plan.as_ref().zip(agreed.plan.as_ref()).is_some_and(|(now, agreed)| {
            same(&now.before.program, &agreed.before.program)
                && same(&now.target.program, &agreed.target.program)
                && now.changed_settings() == agreed.changed_settings()
        })
}
