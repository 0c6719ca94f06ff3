//! Pausing a module's own requests, which collide with ours, and switching them on again.

use scenarist_catalog::{Register, Role};

use super::Session;
use crate::{Cancel, LinkError, Port};

/// Whether master mode is on again. It counts apart from the work, so that neither failure hides the other.
pub type Resumed = Result<(), LinkError>;

impl<P: Port> Session<P> {
    /// Does `work` with master mode paused, if `pauses`. It resumes whatever happens, also after a failed pause.
    pub async fn while_paused<T, E: From<LinkError>>(
        &mut self,
        pauses: bool,
        work: impl AsyncFnOnce(&mut Self) -> Result<T, E>,
    ) -> (Result<T, E>, Resumed) {
        let paused = if pauses { self.pause_master().await } else { Ok(()) };
        let outcome = match paused {
            Ok(()) => work(self).await,
            Err(error) => Err(error.into()),
        };
        (outcome, self.resume_master().await)
    }

    pub(super) fn master_switch(&self) -> Option<Register> {
        self.module.model.registers.first(Role::BusMaster)
    }

    /// Whether the module sends requests of its own, which collide with ours.
    pub async fn is_bus_master(&mut self) -> Result<bool, LinkError> {
        let Some(switch) = self.master_switch().filter(|_| !self.is_on_own_ethernet()) else {
            return Ok(false);
        };
        Ok(self.is_master_paused() || self.master.read_one(switch).await? == 1)
    }

    /// True also after a connection that ended before it could resume.
    pub fn is_master_paused(&self) -> bool {
        self.journal.record.master_paused
    }

    pub async fn pause_master(&mut self) -> Result<(), LinkError> {
        if self.is_bus_master().await? {
            self.silence_master().await?;
        }
        Ok(())
    }

    /// Pauses it however the module is reached, for the sake of the others on its line. False if it was not on.
    pub async fn silence_master(&mut self) -> Result<bool, LinkError> {
        let Some(switch) = self.master_switch() else { return Ok(false) };
        if !self.is_master_paused() && self.master.read_one(switch).await? != 1 {
            return Ok(false);
        }
        self.check_module().await?;
        self.note(|record| record.master_paused = true).await?;
        self.master.set(switch, &[0]).await.map(|()| true)
    }

    /// Does nothing unless it was paused. It cannot be cancelled.
    pub async fn resume_master(&mut self) -> Result<(), LinkError> {
        let Some(switch) = self.master_switch().filter(|_| self.is_master_paused()) else { return Ok(()) };
        self.master.cancel = Cancel::default();
        self.check_module().await?;
        self.master.set(switch, &[1]).await?;
        self.master.save(self.module.model).await?;
        self.note(|record| record.master_paused = false).await
    }
}
