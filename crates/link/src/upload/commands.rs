//! Saving and restarting. Neither can be read back like a register, so each needs its own proof.

use std::time::Duration;

use scenarist_catalog::{Access, Register, Role, Space, Storage};

use super::Upload;
use crate::{LinkError, Port};

/// Far longer than a module that saves by itself was seen to need.
const AUTOMATIC_SAVE: Duration = Duration::from_secs(1);
const LONGEST_RESTART: Duration = Duration::from_secs(20);
const TRIES: usize = 3;

impl<P: Port> Upload<'_, P> {
    /// False if the module has a count of saves, and it did not rise.
    pub(super) async fn save(&mut self) -> Result<bool, LinkError> {
        let Some(register) = self.plan.module.model.registers.first(Role::Save) else {
            return self.master.pause(AUTOMATIC_SAVE).await.map(|()| true);
        };
        let count = self.master.read_one(register).await?;
        for _ in 0..TRIES {
            let acknowledged = self.master.write_once(register, &[1]).await?;
            if self.master.read_one(register).await? != count {
                return Ok(true);
            } else if acknowledged {
                break;
            }
        }
        Ok(false)
    }

    /// A restart gets no reply, and neither does a lost request. What tells them apart is a witness:
    /// a value that only a restart clears.
    pub(super) async fn restart(&mut self) -> Result<(), LinkError> {
        let registers = &self.plan.module.model.registers;
        let command = registers.first(Role::Restart).ok_or(LinkError::NotRestarted)?;
        if let Some(flag) = registers.first(Role::Unsaved)
            && self.master.read_one(flag).await? == 1
        {
            return if self.restart_clearing(command, flag).await? {
                Ok(())
            } else {
                Err(LinkError::NotRestarted)
            };
        }
        let witness = self.scratch_register().ok_or(LinkError::NotRestarted)?;
        self.master.write(witness, &[1]).await?;
        // Only a manual says that this one is cleared. If it stays, three requests have to be enough.
        if !self.restart_clearing(command, witness).await? || self.master.read_one(witness).await? != 0 {
            self.master.write(witness, &[0]).await?;
        }
        Ok(())
    }

    async fn restart_clearing(&mut self, command: Register, witness: Register) -> Result<bool, LinkError> {
        for _ in 0..TRIES {
            let acknowledged = self.master.write_once(command, &[1]).await?;
            if self.read_when_back(witness).await? == 0 || acknowledged {
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn read_when_back(&mut self, register: Register) -> Result<i16, LinkError> {
        let deadline = self.master.port.now() + LONGEST_RESTART;
        loop {
            match self.master.read_one(register).await {
                Err(error) if error.is_unanswered() && self.master.port.now() < deadline => {}
                Err(error) if error.is_unanswered() => return Err(LinkError::NotBack),
                result => return result,
            }
        }
    }

    /// The last variable or flag that Modbus can write and a restart clears.
    fn scratch_register(&self) -> Option<Register> {
        let registers = &self.plan.module.model.registers;
        let scratch = registers.all().filter(|&(register, info)| {
            let location = registers.locate(register).map(|at| (at.role, at.access, at.storage));
            location == Some((Role::Plain, Access::ReadWrite, Storage::Volatile))
                && (register.space == Space::Coil || info.mirrors.is_some())
        });
        scratch.last().map(|(register, _)| register)
    }
}
