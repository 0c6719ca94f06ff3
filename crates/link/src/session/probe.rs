//! Running a program for a moment, and leaving the module as it was.

use std::{collections::BTreeMap, time::Duration};

use scenarist_catalog::{Program, Register};

use super::{Report, Session, uploading::leaving};
use crate::{Cancel, LinkError, Plan, Port, StateAfterFailure, UploadError};

/// Many passes, even of a slow module.
const RUN_TIME: Duration = Duration::from_millis(500);

impl<P: Port> Session<P> {
    /// Gives what the program left in `results`. From the first write to the last, the journal has
    /// the module's own program as an unfinished upload, so a cut is mended like any other.
    pub async fn run_probe(
        &mut self,
        program: &Program,
        results: &[Register],
        report: Report<'_>,
    ) -> Result<BTreeMap<Register, i16>, UploadError> {
        let there = self.plan_probe(program, report).await?;
        self.check_module().await?;
        let (own, now) = (there.replaced(), self.journal.store.now());
        self.note(|record| {
            record.begin(now, &there.before, own.clone(), &own);
            if let Some(unfinished) = &mut record.unfinished {
                unfinished.probe = Some(there.target.program.clone());
                unfinished.keep_settings(&there.at_risk);
            }
        })
        .await?;

        let seen = match self.write(&there, false, report).await {
            Ok(()) => self.watch(results).await,
            Err(error) if error.aftermath == StateAfterFailure::Untouched => {
                let _ = self.note(|record| record.unfinished = None).await;
                return Err(error);
            }
            Err(error) => Err(error.cause),
        };
        // Whatever went wrong, and even if the user cancelled, the module gets its program back.
        self.master.cancel = Cancel::default();
        let back = self.plan(own, report).await.map_err(leaving(StateAfterFailure::ProbeLeftInModule))?;
        self.upload(&back, report).await.map_err(|error| match error.aftermath {
            StateAfterFailure::NotAsFound | StateAfterFailure::RecordOutdated => error,
            _ => leaving(StateAfterFailure::ProbeLeftInModule)(error.cause),
        })?;
        seen.map_err(leaving(StateAfterFailure::PutBack))
    }

    /// Stored variables stay in the module throughout, and so keep their latest values.
    async fn plan_probe(&mut self, program: &Program, report: Report<'_>) -> Result<Plan, LinkError> {
        self.journal.refresh().await;
        if self.unfinished().is_some() {
            return Err(LinkError::FinishUploadFirst);
        }
        self.known = None;
        let mut plan = self.plan(program.clone().into(), report).await?;
        for slot in plan.before.program.storage_slots().into_iter().filter(|&slot| program.slot(slot)[0] == 0)
        {
            plan.target.program.set(slot, &plan.before.program.slot(slot));
        }
        // It has to start from a restart, even if the module happens to hold nearly the same.
        Ok(Plan { follows_unfinished: true, ..plan })
    }

    async fn watch(&mut self, results: &[Register]) -> Result<BTreeMap<Register, i16>, LinkError> {
        self.master.pause(RUN_TIME).await?;
        self.read_settings(results.to_vec()).await
    }
}
