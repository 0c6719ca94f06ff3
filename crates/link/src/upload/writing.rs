//! Writing slots and settings into a stopped module, and reading them back.

use std::collections::BTreeMap;

use scenarist_catalog::{Program, Register, SLOT_STRIDE, slot_address};

use super::Upload;
use crate::{
    LinkError, Port, Progress, Stage,
    commands::runs,
    download::{frames, read_slots},
    poll::read_all,
};

impl<P: Port> Upload<'_, P> {
    /// A slot that reads back otherwise is written once more.
    pub(super) async fn write_and_verify(
        &mut self,
        wanted: &Program,
        slots: &[usize],
    ) -> Result<(), LinkError> {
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
            self.write_while_stopped(slot_address(run[0]), &words[..stored]).await?;
            done += run.len();
        }
        Ok(())
    }

    pub(super) async fn write_settings(&mut self) -> Result<(), LinkError> {
        let settings = self.plan.plain_settings();
        for (first, values) in runs(&settings) {
            self.write_while_stopped(first, &values).await?;
            if !self.master.holds(first, &values).await? {
                return Err(LinkError::NotStored { register: first });
            }
        }
        if !settings.is_empty() {
            self.master.prompt_save(self.plan.module.model, &settings).await?;
            self.last_change = self.master.port.now();
        }
        Ok(())
    }

    async fn write_while_stopped(&mut self, first: Register, words: &[i16]) -> Result<(), LinkError> {
        let stop = self.stop_sign();
        self.master.write_if(first, words, async |master| self.watch.check(master, &stop).await).await?;
        self.last_change = self.master.port.now();
        Ok(())
    }

    /// Those of `slots` in which the module differs from `wanted`.
    pub(super) async fn differences(
        &mut self,
        wanted: &Program,
        slots: &[usize],
        stage: Stage,
    ) -> Result<Vec<usize>, LinkError> {
        let mut actual = Program::with_slots(wanted.model, self.plan.before.program.slots().len());
        read_slots(self.master, slots, &mut actual, stage, self.report).await?;
        Ok(slots.iter().copied().filter(|&slot| actual.slot(slot) != wanted.slot(slot)).collect())
    }

    pub(super) async fn has_settings(&mut self) -> Result<bool, LinkError> {
        let wanted = BTreeMap::from_iter(self.plan.plain_settings());
        Ok(read_all(self.master, self.plan.module.model, wanted.keys().copied()).await? == wanted)
    }

    /// A power cut in a save clears all slots and settings, and may come while we wait and ask nothing.
    pub(super) async fn is_wiped(&mut self) -> Result<bool, LinkError> {
        let (model, program) = (self.plan.module.model, &self.plan.target.program);
        if !model.behaviour.cut_save_wipes {
            return Ok(false);
        }
        let settings = read_all(self.master, model, self.plan.at_risk.keys().copied()).await?;
        if !settings.is_empty()
            && settings.iter().all(|(&register, &value)| model.is_factory_value(register, value))
        {
            return Ok(true);
        }
        // A held slot 0 is looked at anyway.
        let first = usize::from(self.hold.is_some());
        match program.used().find(|(slot, words)| *slot >= first && words[0] != 0) {
            Some((slot, words)) => Ok(!self.master.holds(slot_address(slot), &words[..1]).await?),
            None => Ok(false),
        }
    }
}
