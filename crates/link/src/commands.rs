//! Saving and restarting. Neither can be read back like a register, so each needs its own proof.

use std::time::Duration;

use scenarist_catalog::{Access, Model, Register, Role, Space, Storage};

use crate::{Carrier, LinkError, Master, Port};

/// Far longer than a module that saves by itself was seen to need.
const AUTOMATIC_SAVE: Duration = Duration::from_secs(1);
const LONGEST_RESTART: Duration = Duration::from_secs(20);
pub(crate) const TRIES: usize = 3;

impl<P: Port> Master<P> {
    /// Writes and reads back, because some firmware acknowledges writes that it drops.
    pub(crate) async fn set(&mut self, register: Register, values: &[i16]) -> Result<(), LinkError> {
        self.write(register, values).await?;
        if self.holds(register, values).await? { Ok(()) } else { Err(LinkError::NotStored { register }) }
    }

    /// The same for scattered registers, with neighbours in one frame.
    pub(crate) async fn set_all(&mut self, settings: &[(Register, i16)]) -> Result<(), LinkError> {
        for run in settings.chunk_by(|a, b| a.0.plus(1) == b.0) {
            self.set(run[0].0, &run.iter().map(|&(_, value)| value).collect::<Vec<_>>()).await?;
        }
        Ok(())
    }

    pub(crate) async fn holds(&mut self, register: Register, values: &[i16]) -> Result<bool, LinkError> {
        Ok(self.read(register, values.len() as u16).await? == values)
    }

    /// False if the module has a count of saves, and it did not rise.
    pub(crate) async fn save(&mut self, model: &Model) -> Result<bool, LinkError> {
        if model.is_device() {
            return Ok(true);
        }
        let Some(register) = model.registers.first(Role::Save) else {
            return self.pause(AUTOMATIC_SAVE).await.map(|()| true);
        };
        let count = self.read_one(register).await?;
        for _ in 0..TRIES {
            let acknowledged = self.write_once(register, &[1]).await?;
            if self.read_one(register).await? != count {
                return Ok(true);
            } else if acknowledged {
                break;
            }
        }
        Ok(false)
    }

    /// A restart gets no reply, and neither does a lost request. What tells them apart is a witness:
    /// a value that only a restart clears.
    pub(crate) async fn restart(&mut self, model: &Model) -> Result<(), LinkError> {
        let command = model.registers.first(Role::Restart).ok_or(LinkError::NotRestarted)?;
        if let Some(flag) = model.registers.first(Role::Unsaved)
            && self.read_one(flag).await? == 1
        {
            return if self.restart_clearing(command, flag).await? {
                Ok(())
            } else {
                Err(LinkError::NotRestarted)
            };
        }
        let witness =
            scratch_register(model, self.settings().is_over(Carrier::Http)).ok_or(LinkError::NotRestarted)?;
        self.write(witness, &[1]).await?;
        // Only a manual says that this one is cleared. If it stays, three requests have to be enough.
        if !self.restart_clearing(command, witness).await? || self.read_one(witness).await? != 0 {
            self.write(witness, &[0]).await?;
        }
        Ok(())
    }

    async fn restart_clearing(&mut self, command: Register, witness: Register) -> Result<bool, LinkError> {
        for _ in 0..TRIES {
            let acknowledged = self.write_once(command, &[1]).await?;
            if self.read_when_back(witness).await? == 0 || acknowledged {
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn read_when_back(&mut self, register: Register) -> Result<i16, LinkError> {
        let deadline = self.port.now() + LONGEST_RESTART;
        loop {
            match self.read_one(register).await {
                Err(error) if error.is_unanswered() && self.port.now() < deadline => {}
                Err(error) if error.is_unanswered() => return Err(LinkError::NotBack),
                result => return result,
            }
        }
    }
}

/// The last variable or flag that Modbus can write and a restart clears.
fn scratch_register(model: &Model, is_blind_to_coils: bool) -> Option<Register> {
    let scratch = model.registers.all().filter(|&(register, info)| {
        let location = model.registers.locate(register).map(|at| (at.role, at.access, at.storage));
        location == Some((Role::Plain, Access::ReadWrite, Storage::Volatile))
            && ((register.space == Space::Coil && !is_blind_to_coils) || info.mirrors.is_some())
    });
    scratch.last().map(|(register, _)| register)
}
