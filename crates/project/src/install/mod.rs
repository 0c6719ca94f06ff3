//! The one way in which a program or a backup gets into a module. The page, a round and the command line all take it.

mod outcome;
mod shell;

pub use outcome::{InstallError, Installed};
use scenarist_catalog::Contents;
use scenarist_link::{LinkError, Plan, Port, Progress, Session, StateAfterFailure, UploadError};
pub use shell::{Question, Shell};

use crate::{Answering, Origin, Project};

type Report<'a> = &'a mut dyn FnMut(Progress);

pub struct Install<'a> {
    pub target: Contents,
    pub origin: Origin,
    /// An empty one, where the caller has no project.
    pub project: &'a Project,
    pub pause: Pause,
    /// What the user has accepted already, in the review of a whole project. Nothing is asked then.
    pub agreed: Option<&'a Plan>,
}

/// Whether a module's master mode is paused while the bus is in use.
#[derive(Clone, Copy, PartialEq)]
pub enum Pause {
    Yes,
    No,
    /// Once the upload has been accepted, so that looking at a module writes nothing.
    Ask,
}

/// What the user has seen and accepted.
struct Consent {
    plan: Plan,
    answers: Answers,
    /// The serial number of the module that it is for.
    serial: Option<String>,
    pauses: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Answers {
    keeps_spare_slots: bool,
    keeps_format: bool,
}

impl Answers {
    /// For a plan that nobody is asked about: it clears no numbers, and writes no format that may lock the owner out.
    pub(crate) const CAREFUL: Self = Self { keeps_spare_slots: true, keeps_format: true };

    pub(crate) fn apply_to(self, plan: &mut Plan) {
        if self.keeps_spare_slots {
            plan.keep_spare_slots();
        }
        if self.keeps_format && plan.parity_question().is_some() {
            plan.keep_format();
        }
    }
}

/// Identifies the module, plans, matches the module to the project, asks for consent, checks again and uploads.
///
/// Master mode is paused only while the bus is in use, and never while a question waits for its answer.
pub async fn install(job: Install<'_>, shell: &mut impl Shell) -> Result<Installed, InstallError> {
    let consent = match job.agreed {
        Some(plan) => {
            let serial = shell.lend(async |session, _| session.serial.clone()).await.flatten();
            Consent { plan: plan.clone(), answers: Answers::CAREFUL, serial, pauses: job.pause != Pause::No }
        }
        None => {
            let looked = shell.lend(async |session, report| look(session, &job, report).await).await;
            let Some(seen) = looked.ok_or_else(InstallError::disconnected)?? else {
                return Ok(Installed::AnotherModuleAnswers);
            };
            match review(seen, &job, shell).await {
                Ok(consent) => consent,
                Err(ending) => return Ok(ending),
            }
        }
    };
    let written =
        shell.lend(async |session, report| write(session, job.target, &consent, report).await).await;
    written.ok_or_else(InstallError::disconnected)?
}

struct Seen {
    plan: Plan,
    module: Answering,
    is_bus_master: bool,
}

/// `None` if the session's module is no longer the one that answers.
async fn look(
    session: &mut Session<impl Port>,
    job: &Install<'_>,
    report: Report<'_>,
) -> Result<Option<Seen>, InstallError> {
    let (planned, resumed) = session
        .while_paused(job.pause == Pause::Yes, async |session| {
            if !session.is_same_module().await? {
                return Err(LinkError::AnotherModuleAnswers);
            }
            let plan = session.plan(job.target.clone(), report).await?;
            Ok::<_, LinkError>((plan, job.pause == Pause::Ask && session.is_bus_master().await?))
        })
        .await;
    let module = Answering { bus: session.master.settings(), serial: session.serial.clone() };
    match (planned, resumed) {
        (Ok((plan, is_bus_master)), Ok(())) => Ok(Some(Seen { plan, module, is_bus_master })),
        (Err(LinkError::AnotherModuleAnswers), Ok(())) => Ok(None),
        (Err(cause), Ok(())) => Err(InstallError::new(session, cause, None)),
        (Err(cause), Err(_)) | (Ok(_), Err(cause)) => {
            Err(InstallError::new(session, cause, None).left_paused())
        }
    }
}

/// The error is how it ends, if nothing is to be written.
async fn review(seen: Seen, job: &Install<'_>, shell: &mut impl Shell) -> Result<Consent, Installed> {
    let Seen { mut plan, module, is_bus_master } = seen;
    let mut answers = Answers { keeps_spare_slots: false, keeps_format: false };
    if let Some(text) = plan.spare_question() {
        answers.keeps_spare_slots =
            !shell.ask(Question::ClearSpareSlots(text)).await.ok_or(Installed::Declined)?;
    }
    if let Some(text) = plan.parity_question() {
        answers.keeps_format = !shell.ask(Question::WriteParity(text)).await.ok_or(Installed::Declined)?;
    }
    answers.apply_to(&mut plan);
    if !plan.is_needed() {
        return Err(Installed::NotNeeded(Box::new(plan)));
    }
    if !shell.accepts(&plan, job.project.mismatch(&job.origin, &module)).await {
        return Err(Installed::Declined);
    }
    let pauses = match job.pause {
        Pause::Ask if is_bus_master => shell.ask(Question::PauseMaster).await.ok_or(Installed::Declined)?,
        pause => pause == Pause::Yes,
    };
    Ok(Consent { plan, answers, serial: module.serial, pauses })
}

/// A review may stay open for hours, and meanwhile the module may be changed, or changed for another.
async fn write(
    session: &mut Session<impl Port>,
    target: Contents,
    consent: &Consent,
    report: Report<'_>,
) -> Result<Installed, InstallError> {
    let untouched = Some(StateAfterFailure::Untouched);
    if session.serial != consent.serial {
        return Ok(Installed::AnotherModuleAnswers);
    }
    let (written, resumed) = session
        .while_paused(consent.pauses, async |session| {
            let mut plan = session.plan(target, report).await?;
            consent.answers.apply_to(&mut plan);
            if !plan.is_same_work_as(&consent.plan) {
                let is_same = session.is_same_module().await?;
                return Ok(if is_same {
                    Installed::ModuleHasChanged(Box::new(plan))
                } else {
                    Installed::AnotherModuleAnswers
                });
            }
            session.upload_from(&plan, true, report).await?;
            Ok::<_, UploadError>(Installed::Uploaded(Box::new(plan)))
        })
        .await;
    match (written, resumed) {
        (Ok(installed), Ok(())) => Ok(installed),
        (Err(error), Ok(())) if error == LinkError::AnotherModuleAnswers.into() => {
            Ok(Installed::AnotherModuleAnswers)
        }
        (Ok(Installed::Uploaded(_)), Err(cause)) => {
            Err(InstallError::new(session, cause, Some(StateAfterFailure::MasterLeftPaused)))
        }
        (Ok(_), Err(cause)) => Err(InstallError::new(session, cause, untouched).left_paused()),
        (Err(error), Ok(())) => Err(InstallError::new(session, error.cause, Some(error.aftermath))),
        (Err(error), Err(_)) => {
            Err(InstallError::new(session, error.cause, Some(error.aftermath)).left_paused())
        }
    }
}
