//! Keeps a project's masters quiet while other modules are uploaded.
//!
//! A master would talk over the upload, and its old program might write to a place that a new one uses otherwise.

use scenarist_link::{LinkError, Port};

use super::{ModuleStatus, Round};
use crate::{Id, Project};

impl<P: Port> Round<P> {
    /// Gives those whose master mode was on. The journal knows of each pause, so a later connection can end it.
    pub async fn pause_masters(&mut self, project: &Project) -> Result<Vec<Id>, LinkError> {
        let mut paused = Vec::new();
        for (&id, _) in project.modules.iter().filter(|(_, entry)| entry.can_be_master()) {
            // A pause that has failed may still have been carried out.
            let pause = self.with_module(project, id, async |session, _| {
                let outcome = session.silence_master().await;
                paused.extend(session.is_master_paused().then_some(id));
                Ok(outcome)
            });
            if let Err(cause) | Ok(Ok(Err(cause)) | Err(ModuleStatus::CannotBeRead { cause })) = pause.await {
                self.resume_masters(project, &paused).await;
                return Err(cause);
            }
        }
        self.paused.clone_from(&paused);
        Ok(paused)
    }

    /// It cannot be cancelled. Gives each module that is still paused, and why.
    pub async fn resume_masters(&mut self, project: &Project, paused: &[Id]) -> Vec<(Id, LinkError)> {
        let cancel = std::mem::take(&mut self.cancel);
        let mut failures = Vec::new();
        for &id in paused {
            let resumed =
                self.with_module(project, id, async |session, _| Ok(session.resume_master().await)).await;
            failures.extend(match resumed {
                Ok(Ok(Ok(()))) => None,
                Err(cause) | Ok(Ok(Err(cause)) | Err(ModuleStatus::CannotBeRead { cause })) => {
                    Some((id, cause))
                }
                Ok(Err(ModuleStatus::IsSilent)) => {
                    project.modules[&id].bus.map(|bus| (id, LinkError::NoReply { unit: bus.unit }))
                }
                Ok(Err(_)) => Some((id, LinkError::AnotherModuleAnswers)),
            });
        }
        (self.cancel, self.paused) = (cancel, Vec::new());
        failures
    }
}
