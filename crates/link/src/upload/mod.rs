//! Replaces a module's program so that no mixture of the old and the new one ever runs.
//!
//! A program that is merely stopped and enabled again goes on at the old one's PC, with its hidden
//! state, and can switch a relay by mistake. So the module restarts while it is stopped.
//!
//! The stop is kept short: all slots are read before it, and during it only those that may have changed.
//!
//! A model with no register that stops it is held instead: slot 0 becomes `goto 0`, and a restart
//! brings the PC there from any loop. Slot 0 gets its real opcode last.

mod in_place;
mod parking;
mod plan;
mod self_editing;
mod stop_time;

use std::{collections::BTreeSet, time::Duration};

pub use parking::ParkingSlot;
pub use plan::Plan;
use scenarist_catalog::{Program, SLOT_STRIDE, slot_address};
use scenarist_text::Explain;
use self_editing::editable_slots;
pub use self_editing::may_edit_itself;
use serde::Serialize;

use crate::{
    Cancel, LinkError, Master, Port, Progress, Stage,
    building::Building,
    download::{frames, hold, read_slots},
};

const SCENARIOS_OFF: i16 = 0;

#[derive(Clone, Debug, PartialEq)]
pub struct UploadError {
    pub cause: LinkError,
    pub aftermath: StateAfterFailure,
}

/// A failure before anything has been written.
impl From<LinkError> for UploadError {
    fn from(cause: LinkError) -> Self {
        Self { cause, aftermath: StateAfterFailure::Untouched }
    }
}

/// The state in which a failed upload leaves the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum StateAfterFailure {
    Untouched,
    /// The old program is whole, and may or may not be running.
    MaybeStopped,
    LeftStopped,
    /// The new program is whole, and may or may not be running or come back after a power cut.
    MaybeNotEnabled,
    /// The one changed slot may be old or new. The program is whole either way.
    MaybePatched,
    /// Some of a device's settings may be old, and some new.
    MaybeHalfSet,
    /// Everything is restored but master mode or the address.
    AddressPending,
    /// The upload itself is done.
    MasterLeftPaused,
    /// A probe was cut off, and the module may not have its own program.
    #[serde(rename = "away-from-home")]
    #[strum(serialize = "away-from-home")]
    ProbeLeftInModule,
    /// A probe failed, and the module has its own program again.
    PutBack,
    /// The upload itself is done, but the restart has changed an output or the clock.
    NotAsFound,
}

impl Explain for StateAfterFailure {}

struct Upload<'a, P> {
    master: &'a mut Master<P>,
    plan: &'a Plan,
    report: &'a mut dyn FnMut(Progress),
    state: StateAfterFailure,
    parking: Option<ParkingSlot>,
    /// When something that has to be saved was last written.
    last_change: Duration,
    /// What the module would not put right after a restart. That is no reason to leave it stopped.
    refusal: Option<LinkError>,
}

pub async fn upload(
    master: &mut Master<impl Port>,
    plan: &Plan,
    is_just_read: bool,
    report: &mut dyn FnMut(Progress),
) -> Result<(), UploadError> {
    let (state, last_change) = (StateAfterFailure::Untouched, master.port.now());
    let mut upload =
        Upload { master, plan, report, state, parking: plan.parking(), last_change, refusal: None };
    upload.run(is_just_read).await.map_err(|cause| UploadError { cause, aftermath: upload.state })
}

impl<P: Port> Upload<'_, P> {
    async fn run(&mut self, is_just_read: bool) -> Result<(), LinkError> {
        let plan = self.plan;
        let is_device = plan.module.model.is_device();
        self.begin(if is_device || plan.in_place().is_some() { Stage::Writing } else { Stage::Reading });
        self.check_cancel()?;
        if is_device {
            self.state = StateAfterFailure::MaybeHalfSet;
            return self.master.set_all(&plan.plain_settings()).await;
        } else if let Some(slot) = plan.in_place() {
            return self.patch(slot).await;
        }
        self.replace(hold(plan.module.model).filter(|_| !plan.can_stop()), is_just_read).await?;
        self.state = StateAfterFailure::NotAsFound;
        self.refusal.take().map_or(Ok(()), Err)
    }

    async fn replace(&mut self, hold: Option<[i16; 2]>, is_just_read: bool) -> Result<(), LinkError> {
        let mut present = self.plan.before.program.clone();
        let all: Vec<usize> = (0..present.slots().len()).collect();
        // The module may have changed while the plan was being looked at.
        if !is_just_read {
            read_slots(self.master, &all, &mut present, Stage::Reading, self.report).await?;
        }

        self.begin(Stage::Stopping);
        self.check_cancel()?;
        self.state = StateAfterFailure::MaybeStopped;
        self.stop(hold).await?;
        self.state = StateAfterFailure::LeftStopped;
        let stale = match (hold, self.parking) {
            (_, Some(_)) => all,
            (Some(_), None) => sorted([vec![0], editable_slots(&present)].concat()),
            (None, None) => editable_slots(&present),
        };
        read_slots(self.master, &stale, &mut present, Stage::Stopping, self.report).await?;

        let staged = self.staged(&present, hold);
        let written = present.differences(&staged);
        self.write_and_verify(&staged, &written).await?;
        self.write_settings().await?;

        // From here on, nobody holds the means to cancel.
        self.master.cancel = Cancel::default();
        self.save_and_restart(true).await?;
        // A value that the old program stored at the last moment has to be in the flash too.
        let unsaved = sorted([written, staged.storage_slots()].concat());
        if !self.is_stopped(hold).await?
            || !self.differences(&staged, &unsaved, Stage::Confirming).await?.is_empty()
        {
            self.stop(hold).await?;
            return Err(LinkError::NotSaved);
        }

        self.begin(Stage::Enabling);
        self.state = StateAfterFailure::MaybeNotEnabled;
        self.enable(hold).await
    }

    fn check_cancel(&self) -> Result<(), LinkError> {
        if self.master.cancel.is_requested() { Err(LinkError::Cancelled) } else { Ok(()) }
    }

    /// The new program with the latest stored values, and still held if the old one is.
    fn staged(&self, present: &Program, hold: Option<[i16; 2]>) -> Program {
        let mut staged = self.plan.target.clone().continuing(present).program;
        let mut first = staged.slot(0);
        hold.iter().for_each(|hold| first[..hold.len()].copy_from_slice(hold));
        staged.set(0, &first);
        self.parking.iter().for_each(|parking| staged.set(parking.slot, &parking.words()));
        staged
    }

    async fn write_settings(&mut self) -> Result<(), LinkError> {
        let settings = self.plan.plain_settings();
        if !settings.is_empty() {
            self.master.set_all(&settings).await?;
            self.last_change = self.master.port.now();
        }
        Ok(())
    }

    /// The save comes last before the restart, because it also keeps the counts.
    async fn save_and_restart(&mut self, is_announced: bool) -> Result<(), LinkError> {
        let model = self.plan.module.model;
        if is_announced {
            self.begin(Stage::Saving);
        }
        let building = Building::secure(self.master, model, true).await?;
        self.master.save_changes_until(model, self.last_change).await?;
        if is_announced {
            self.begin(Stage::Restarting);
        }
        self.restart(&building).await
    }

    async fn restart(&mut self, building: &Building) -> Result<(), LinkError> {
        self.master.restart(self.plan.module.model).await?;
        match building.put_right(self.master).await {
            Err(error) if error.is_refusal() => self.refusal = Some(error),
            result => result?,
        }
        Ok(())
    }

    async fn patch(&mut self, slot: usize) -> Result<(), LinkError> {
        let model = self.plan.module.model;
        self.master.cancel = Cancel::default();
        self.state = StateAfterFailure::MaybePatched;
        self.master.set(slot_address(slot), &self.plan.target.program.slot(slot)[..model.slot_words]).await?;
        self.begin(Stage::Saving);
        if self.master.save(model).await? { Ok(()) } else { Err(LinkError::SaveUnconfirmed) }
    }

    async fn stop(&mut self, hold: Option<[i16; 2]>) -> Result<(), LinkError> {
        if let Some(mode) = self.plan.module.mode {
            let stopped = self.master.set(mode, &[SCENARIOS_OFF]).await;
            // Where the register is not in the manual, it is the hold that counts.
            if hold.is_none() || !is_inert(&stopped) {
                stopped?;
            }
            self.last_change = self.master.port.now();
        }
        if let Some(hold) = hold {
            match self.parking {
                Some(parking) => parking.hold(self.master, &self.plan.before.program).await?,
                None => self.master.set(slot_address(0), &hold).await?,
            }
            self.last_change = self.master.port.now();
            self.save_and_restart(false).await?;
        }
        if hold.is_none() || self.is_stopped(hold).await? { Ok(()) } else { Err(LinkError::NotSaved) }
    }

    async fn is_stopped(&mut self, hold: Option<[i16; 2]>) -> Result<bool, LinkError> {
        match (hold, self.plan.module.mode) {
            (Some(hold), _) => self.master.holds(slot_address(0), &hold).await,
            (None, Some(mode)) => self.master.holds(mode, &[SCENARIOS_OFF]).await,
            (None, None) => Ok(false),
        }
    }

    async fn enable(&mut self, hold: Option<[i16; 2]>) -> Result<(), LinkError> {
        let [opcode, word, ..] = self.plan.target.program.slot(0);
        match self.parking {
            Some(parking) => parking.release(self.master, [opcode, word]).await?,
            None if hold.is_some() => self.master.set(slot_address(0), &[opcode, word]).await?,
            None => {}
        }
        let Some((mode, before)) = self.plan.before.mode else {
            return self.master.save(self.plan.module.model).await.map(drop);
        };
        let enabled = self.master.set(mode, &[self.plan.final_mode()]).await;
        // A register that is not in the manual, and reads 0 whatever is written, does not exist.
        if hold.is_none() || before != SCENARIOS_OFF || !is_inert(&enabled) {
            enabled?;
        }
        if !self.master.save(self.plan.module.model).await? {
            // Only a restart can show what the flash holds now.
            let building = Building::secure(self.master, self.plan.module.model, false).await?;
            self.restart(&building).await?;
            if !self.master.holds(mode, &[self.plan.final_mode()]).await? {
                return Err(LinkError::NotSaved);
            }
        }
        Ok(())
    }

    fn begin(&mut self, stage: Stage) {
        (self.report)(stage.started());
    }

    /// A slot that reads back otherwise is written once more.
    async fn write_and_verify(&mut self, wanted: &Program, slots: &[usize]) -> Result<(), LinkError> {
        self.write_slots(wanted, slots).await?;
        let strays = self.differences(wanted, slots, Stage::Verifying).await?;
        self.write_slots(wanted, &strays).await?;
        match self.differences(wanted, &strays, Stage::Verifying).await?.first() {
            Some(&slot) => Err(LinkError::NotStored { register: slot_address(slot) }),
            None => Ok(()),
        }
    }

    async fn write_slots(&mut self, program: &Program, slots: &[usize]) -> Result<(), LinkError> {
        let mut done = 0;
        for run in frames(slots) {
            (self.report)(Progress { stage: Stage::Writing, done, total: slots.len() });
            let words: Vec<i16> = run.iter().flat_map(|&slot| program.slot(slot)).collect();
            let stored = words.len() - SLOT_STRIDE + program.model.slot_words;
            self.master.write(slot_address(run[0]), &words[..stored]).await?;
            (done, self.last_change) = (done + run.len(), self.master.port.now());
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
        let mut actual = Program::with_slots(wanted.model, self.plan.before.program.slots().len());
        read_slots(self.master, slots, &mut actual, stage, self.report).await?;
        Ok(slots.iter().copied().filter(|&slot| actual.slot(slot) != wanted.slot(slot)).collect())
    }
}

fn is_inert(write: &Result<(), LinkError>) -> bool {
    write.as_ref().is_err_and(LinkError::is_refusal)
}

fn sorted(slots: Vec<usize>) -> Vec<usize> {
    BTreeSet::from_iter(slots).into_iter().collect()
}
