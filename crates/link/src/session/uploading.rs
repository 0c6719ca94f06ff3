//! Carrying a plan out, with the journal one step ahead of the module.

use super::{Report, Session};
use crate::{
    LinkError, Plan, Port, Snapshot, Stage, StateAfterFailure, UploadError,
    upload::{Watch, upload},
};

pub(super) fn leaving(aftermath: StateAfterFailure) -> impl Fn(LinkError) -> UploadError {
    move |cause| UploadError { cause, aftermath }
}

impl<P: Port> Session<P> {
    /// Keeps a backup, notes the upload as unfinished, and carries it out.
    pub async fn upload(&mut self, plan: &Plan, report: Report<'_>) -> Result<(), UploadError> {
        self.upload_from(plan, false, report).await
    }

    /// A module that `is_just_read`, for this plan, is not read again before it is stopped.
    pub async fn upload_from(
        &mut self,
        plan: &Plan,
        is_just_read: bool,
        report: Report<'_>,
    ) -> Result<(), UploadError> {
        self.check_module().await?;
        let mut uploaded = Ok(());
        if plan.rewrites() {
            self.note_start(plan).await?;
            uploaded = self.write(plan, is_just_read, report).await;
            match uploaded.as_ref().map_err(|error| error.aftermath) {
                Ok(()) | Err(StateAfterFailure::NotAsFound) => {}
                Err(StateAfterFailure::Untouched) if !plan.follows_unfinished => {
                    // If this fails, the module is only taken for worse off than it is.
                    let _ = self.note(|record| record.unfinished = None).await;
                    return uploaded;
                }
                Err(_) => return uploaded,
            }
            self.known = Some(plan.outcome());
            let noted = self.note(|record| record.finish(plan.target.program.clone())).await;
            if let Err(LinkError::CannotKeepBackup { detail }) = noted {
                uploaded = uploaded.and(Err(leaving(StateAfterFailure::RecordOutdated)(
                    LinkError::CannotUpdateRecord { detail },
                )));
            }
        }
        self.finish_restoring(plan, report).await.map_err(leaving(StateAfterFailure::AddressPending))?;
        if plan.restarts() {
            self.forget_moves().await;
        }
        uploaded
    }

    async fn note_start(&mut self, plan: &Plan) -> Result<(), LinkError> {
        let now = self.journal.store.now();
        self.note(|record| {
            record.begin(now, &plan.before, plan.replaced(), &plan.target);
            record.unfinished.iter_mut().for_each(|unfinished| unfinished.keep_settings(&plan.at_risk));
        })
        .await
    }

    /// The upload has to be on record already.
    pub(super) async fn write(
        &mut self,
        plan: &Plan,
        is_just_read: bool,
        report: Report<'_>,
    ) -> Result<(), UploadError> {
        self.known = None;
        let has_readdressed = self.settle_address(plan, report).await.map_err(|cause| match cause {
            LinkError::AddressTaken { .. } => UploadError::from(cause),
            _ => leaving(StateAfterFailure::OnlyAddressChanged)(cause),
        })?;
        let is_just_read = is_just_read && !has_readdressed;
        let silences = if is_just_read { self.silences } else { self.master.silences() };
        let (watch, place) = (Watch::new(silences), self.master.settings());
        let keep_values = async |stopped: &Snapshot| {
            let mut values = stopped.program.stored_values();
            if !values.is_empty()
                || !plan.stored_values.is_empty()
                || !plan.target.program.storage_slots().is_empty()
            {
                self.journal.update(place, |record| values = record.keep_last_values(stopped)).await?;
            }
            Ok(values)
        };
        upload(&mut self.master, plan, is_just_read, watch, keep_values, report).await.map_err(|error| {
            match error.aftermath {
                StateAfterFailure::Untouched if has_readdressed => {
                    leaving(StateAfterFailure::OnlyAddressChanged)(error.cause)
                }
                _ => error,
            }
        })
    }

    /// An upload's restart must bring the module back where it is talked to. False if there was nothing to do.
    async fn settle_address(&mut self, plan: &Plan, report: Report<'_>) -> Result<bool, LinkError> {
        let Some(next) = plan.pending_port.filter(|_| plan.restarts()) else { return Ok(false) };
        report(Stage::Readdressing.started());
        match plan.first_move() {
            Some(next) => self.change_port(next).await?,
            None => {
                self.note_move(next).await?;
                self.store_port(plan.port).await?;
            }
        }
        Ok(true)
    }

    /// Master mode and the address come last, because each makes the module harder to talk to.
    async fn finish_restoring(&mut self, plan: &Plan, report: Report<'_>) -> Result<(), LinkError> {
        let wanted = self.master_switch().and_then(|switch| plan.target.settings.get(&switch));
        if let Some((switch, &mode)) = self.master_switch().zip(wanted) {
            self.note(|record| record.master_paused = mode != 0).await?;
            if mode == 0 && !self.master.holds(switch, &[0]).await? {
                self.master.set(switch, &[0]).await?;
                self.master.save(self.module.model).await?;
            }
        }
        if let Some(port) = plan.new_port {
            report(Stage::Readdressing.started());
            self.change_port(port).await?;
        }
        if wanted.is_some() { self.resume_master().await } else { Ok(()) }
    }
}
