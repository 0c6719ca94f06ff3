//! A round's turn at a module whose changes the user has accepted.

use scenarist_link::{LinkError, Plan, Port, Progress, Session};

use super::{Finding, ModuleStatus, Report, Round, compare, is_blank, is_swapped, status_of};
use crate::{
    Id, Install, InstallError, Installed, Mismatch, ModuleEntry, Origin, Pause, Project, Question, Shell,
    install,
};

/// The user has been asked beforehand, about all the modules at once.
struct Unattended<'a, P> {
    session: &'a mut Session<P>,
    report: Report<'a>,
}

impl<P: Port> Shell for Unattended<'_, P> {
    type Port = P;

    async fn lend<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Session<P>, &mut dyn FnMut(Progress)) -> T,
    ) -> Option<T> {
        Some(work(self.session, self.report).await)
    }

    async fn ask(&mut self, _: Question) -> Option<bool> {
        None
    }

    async fn accepts(&mut self, _: &Plan, _: Option<Mismatch>) -> bool {
        false
    }
}

impl<P: Port> Round<P> {
    /// Uploads only if the module and its entry are as they were when `agreed` was found. Gives how it then stands.
    /// An error ends the round.
    pub async fn install(
        &mut self,
        project: &Project,
        id: Id,
        agreed: &Finding,
        report: Report<'_>,
    ) -> Result<Finding, InstallError> {
        let work = async |session: &mut Session<P>, entry: &ModuleEntry| {
            let wanted = project.target_of(id, entry);
            let target = wanted.clone().filter(|target| !is_blank(target) && !entry.has_damaged_backup());
            let (Some(target), Some(plan), true) = (target, &agreed.plan, session.serial == agreed.serial)
            else {
                return compare(session, entry, wanted, false, report).await.map(Ok);
            };
            let job = Install {
                target,
                origin: Origin::Program(Some(id)),
                project,
                pause: Pause::Yes,
                agreed: Some(plan),
            };
            // Boxed, or an unoptimised page copies it at each level of the round, and runs out of stack.
            let installed = Box::pin(install(job, &mut Unattended { session, report })).await;
            finding_after(installed, session, entry)
        };
        match self.with_module(project, id, work).await {
            Ok(Ok(outcome)) => outcome,
            Ok(Err(status)) => Ok(status.into()),
            Err(cause) => Err(InstallError::untouched(cause)),
        }
    }
}

/// The outer error has left the module as it was, so the round can judge whether to go on.
fn finding_after<P>(
    installed: Result<Installed, InstallError>,
    session: &Session<P>,
    entry: &ModuleEntry,
) -> Result<Result<Finding, InstallError>, LinkError> {
    let serial = session.serial.clone();
    Ok(match installed {
        Ok(Installed::Uploaded(_)) => Ok(Finding { serial, ..ModuleStatus::MatchesEntry.into() }),
        Ok(Installed::ModuleHasChanged(plan)) if plan.pending_port.is_some() => {
            Ok(ModuleStatus::AddressIsUnsettled.into())
        }
        Ok(Installed::ModuleHasChanged(plan) | Installed::NotNeeded(plan)) => Ok(Finding {
            standing: status_of(&plan),
            serial,
            is_swapped: is_swapped(session, entry),
            plan: Some(*plan).filter(Plan::is_needed),
        }),
        Ok(Installed::AnotherModuleAnswers | Installed::Declined) => Ok(ModuleStatus::IsReplacement.into()),
        Err(error) if error.is_harmless() => return Err(error.cause),
        Err(error) => Err(error),
    })
}
