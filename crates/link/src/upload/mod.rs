//! Replaces a module's program so that no mixture of the old and the new one ever runs.
//!
//! A program that is merely stopped and enabled again goes on at the old one's PC, with its hidden
//! state, and can switch a relay by mistake. So the module restarts while it is stopped.

mod commands;
mod plan;

use scenarist_catalog::{Program, Register, SCENARIOS_ON, SLOT_STRIDE, slot_address};
use scenarist_text::Explain;
use serde::Serialize;

pub use plan::Plan;

use crate::{
    Cancel, LinkError, Master, Port, Progress, Stage,
    download::{frames, read_slots},
};

const SCENARIOS_OFF: i16 = 0;

#[derive(Clone, Debug, PartialEq)]
pub struct UploadError {
    pub cause: LinkError,
    pub aftermath: Aftermath,
}

/// The state in which a failed upload leaves the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Aftermath {
    Untouched,
    /// The old program is whole, and may or may not be running.
    MaybeStopped,
    LeftStopped,
    /// The new program is whole, and may or may not be running or come back after a power cut.
    MaybeNotEnabled,
}

impl Explain for Aftermath {}

struct Upload<'a, P> {
    master: &'a mut Master<P>,
    plan: &'a Plan,
    report: &'a mut dyn FnMut(Progress),
    aftermath: Aftermath,
}

pub async fn upload(
    master: &mut Master<impl Port>,
    plan: &Plan,
    report: &mut dyn FnMut(Progress),
) -> Result<(), UploadError> {
    if !plan.is_needed() {
        return Ok(());
    }
    let mut upload = Upload { master, plan, report, aftermath: Aftermath::Untouched };
    upload.run().await.map_err(|cause| UploadError { cause, aftermath: upload.aftermath })
}

impl<P: Port> Upload<'_, P> {
    async fn run(&mut self) -> Result<(), LinkError> {
        let Some((mode, _)) = self.plan.before.mode else { return Ok(()) };
        self.begin(Stage::Stopping);
        if self.master.cancel.is_requested() {
            return Err(LinkError::Cancelled);
        }
        self.aftermath = Aftermath::MaybeStopped;
        self.set(mode, SCENARIOS_OFF).await?;
        self.aftermath = Aftermath::LeftStopped;
        let written = self.write_and_verify(&self.plan.program).await?;

        // From here on, nobody holds the means to cancel.
        self.master.cancel = Cancel::default();
        self.save().await?;
        self.restart().await?;
        let still_stopped = self.master.read_one(mode).await? == SCENARIOS_OFF;
        if !still_stopped
            || !self.differences(&self.plan.program, &written, Stage::Confirming).await?.is_empty()
        {
            self.set(mode, SCENARIOS_OFF).await?;
            return Err(LinkError::NotSaved);
        }

        self.begin(Stage::Enabling);
        self.aftermath = Aftermath::MaybeNotEnabled;
        self.set(mode, SCENARIOS_ON).await?;
        if !self.save().await? {
            // Only a restart can show what the flash holds now.
            self.restart().await?;
            if self.master.read_one(mode).await? != SCENARIOS_ON {
                return Err(LinkError::NotSaved);
            }
        }
        Ok(())
    }

    fn begin(&mut self, stage: Stage) {
        (self.report)(stage.started());
    }

    /// Some firmware acknowledges writes that it drops.
    async fn set(&mut self, register: Register, value: i16) -> Result<(), LinkError> {
        self.master.write(register, &[value]).await?;
        if self.master.read_one(register).await? == value {
            Ok(())
        } else {
            Err(LinkError::NotStored { register })
        }
    }

    /// Makes every slot equal to `wanted`, and says which ones it wrote.
    ///
    /// All slots are read back, because the old program may have edited itself since the plan was made.
    async fn write_and_verify(&mut self, wanted: &Program) -> Result<Vec<usize>, LinkError> {
        let mut written = self.plan.before.program.differences(wanted);
        self.write_slots(wanted, &written).await?;
        let all: Vec<usize> = (0..self.plan.module.slots).collect();
        let strays = self.differences(wanted, &all, Stage::Verifying).await?;
        self.write_slots(wanted, &strays).await?;
        if let Some(&slot) = self.differences(wanted, &strays, Stage::Verifying).await?.first() {
            return Err(LinkError::NotStored { register: slot_address(slot) });
        }
        written.extend(strays);
        written.sort_unstable();
        written.dedup();
        Ok(written)
    }

    async fn write_slots(&mut self, program: &Program, slots: &[usize]) -> Result<(), LinkError> {
        let mut done = 0;
        for run in frames(slots) {
            (self.report)(Progress { stage: Stage::Writing, done, total: slots.len() });
            let words: Vec<i16> = run.iter().flat_map(|&slot| program.slot(slot)).collect();
            let stored = words.len() - SLOT_STRIDE + program.model.slot_words;
            self.master.write(slot_address(run[0]), &words[..stored]).await?;
            done += run.len();
        }
        Ok(())
    }

    /// Those of `slots` in which the module differs from `wanted`.
    async fn differences(
        &mut self,
        wanted: &Program,
        slots: &[usize],
        stage: Stage,
    ) -> Result<Vec<usize>, LinkError> {
        let mut actual = Program::with_slots(wanted.model, self.plan.module.slots);
        read_slots(self.master, slots, &mut actual, stage, self.report).await?;
        Ok(slots.iter().copied().filter(|&slot| actual.slot(slot) != wanted.slot(slot)).collect())
    }
}
