//! Stopping a module's program, and starting the new one.

use scenarist_catalog::{Register, slot_address};

use super::{SCENARIOS_OFF, Upload};
use crate::{LinkError, Port, building::Building};

impl<P: Port> Upload<'_, P> {
    pub(super) async fn stop(&mut self) -> Result<(), LinkError> {
        if let Some(mode) = self.plan.module.mode {
            let stopped = self.master.set(mode, &[SCENARIOS_OFF]).await;
            // Where the register is not in the manual, it is the hold that counts.
            if self.hold.is_none() || !is_inert(&stopped) {
                stopped?;
            }
            self.last_change = self.master.port.now();
        }
        let Some(hold) = self.hold else { return Ok(()) };
        match self.parking {
            Some(parking) => parking.hold(self.master, &self.plan.before.program).await?,
            None => self.master.set(slot_address(0), &hold).await?,
        }
        self.last_change = self.master.port.now();
        self.save_and_restart(false).await?;
        if self.is_stopped().await? { Ok(()) } else { Err(LinkError::NotSaved) }
    }

    /// Where a stopped module shows that it is, and what it holds there.
    pub(super) fn stop_sign(&self) -> (Register, Vec<i16>) {
        match (self.hold, self.plan.module.mode) {
            (None, Some(mode)) => (mode, vec![SCENARIOS_OFF]),
            (hold, _) => (slot_address(0), hold.unwrap_or_default().to_vec()),
        }
    }

    pub(super) async fn is_stopped(&mut self) -> Result<bool, LinkError> {
        let (register, words) = self.stop_sign();
        self.master.holds(register, &words).await
    }

    pub(super) async fn enable(&mut self) -> Result<(), LinkError> {
        let (model, [opcode, word, ..]) = (self.plan.module.model, self.plan.target.program.slot(0));
        let mut expected = Vec::new();
        if self.hold.is_some() {
            match self.parking {
                Some(parking) => parking.release(self.master, [opcode, word]).await?,
                None => self.master.set(slot_address(0), &[opcode, word]).await?,
            }
            expected.push((slot_address(0), opcode));
        }
        if let Some((mode, before)) = self.plan.before.mode {
            let enabled = self.master.set(mode, &[self.plan.final_mode()]).await;
            // A register that is not in the manual, and reads 0 whatever is written, does not exist.
            if self.hold.is_none() || before != SCENARIOS_OFF || !is_inert(&enabled) {
                enabled?;
                expected.push((mode, self.plan.final_mode()));
            }
        }
        if !self.master.save(model).await? {
            // Only a restart can show what the flash holds now.
            let building = Building::secure(self.master, model, false).await?;
            self.restart(&building).await?;
        }
        // A power cut before the save would have stopped it again.
        for (register, value) in expected {
            if !self.master.holds(register, &[value]).await? {
                return Err(LinkError::NotSaved);
            }
        }
        Ok(())
    }
}

fn is_inert(write: &Result<(), LinkError>) -> bool {
    write.as_ref().is_err_and(LinkError::is_refusal)
}
