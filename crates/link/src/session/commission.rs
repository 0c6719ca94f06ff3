//! The clock and the counters.

use std::time::Duration;

use jiff::civil::DateTime;
use scenarist_catalog::{CLEAR_COUNTERS, COUNTER_WORDS, Register, Role, join_words, split_words};

use super::Session;
use crate::{LinkError, Port, clock::Clock};

/// A clock that is further out than this has been reset, or never set.
const CLOCK_TOLERANCE: Duration = Duration::from_secs(120);
/// Time for the firmware to work a scaled value out again.
const RECOMPUTE: Duration = Duration::from_millis(300);

impl<P: Port> Session<P> {
    pub(super) fn nth(&self, role: Role, index: usize) -> Result<Register, LinkError> {
        self.module.model.registers.nth(role, index).ok_or(LinkError::NotOnThisModel)
    }

    /// Whether the module's clock or weekday is off from `now`.
    pub async fn is_clock_wrong(&mut self, now: DateTime) -> Result<bool, LinkError> {
        let Some(parts) = self.master.read_clock_parts(self.module.model).await? else { return Ok(false) };
        Ok(!Clock::from_parts(&parts).is_some_and(|clock| clock.is_near(now.into(), CLOCK_TOLERANCE)))
    }

    pub async fn set_clock(&mut self, now: DateTime) -> Result<(), LinkError> {
        let first = self.nth(Role::SetClock, 0)?;
        self.check_module().await?;
        self.master.write_clock(self.module.model, now.into()).await?;
        if self.is_clock_wrong(now).await? { Err(LinkError::NotStored { register: first }) } else { Ok(()) }
    }

    /// Sets an input's offset so that its scaled count reads what the meter's dial does.
    ///
    /// No source gives the order of a count's words, so the result is checked, and undone if it is off.
    pub async fn match_dial(&mut self, input: usize, dial: i64) -> Result<(), LinkError> {
        let (offset, scaled) = (
            self.nth(Role::CounterOffset, input * COUNTER_WORDS)?,
            self.nth(Role::ScaledCounter, input * COUNTER_WORDS)?,
        );
        self.check_module().await?;
        let old = self.read_count(offset).await?;
        let counted = self.read_count(scaled).await?.wrapping_sub(old);
        // An offset alone reads back right in either order.
        if counted == 0 {
            return Err(LinkError::NothingCounted);
        }
        let new = dial.wrapping_sub(counted);
        self.master.cancel = Default::default();
        self.master.set(offset, &split_words(new)).await?;
        self.master.pause(RECOMPUTE).await?;
        // The meter may have moved on meanwhile.
        if !(0..1000).contains(&self.read_count(scaled).await?.wrapping_sub(dial)) {
            self.master.set(offset, &split_words(old)).await?;
            return Err(LinkError::DialNotMatched);
        }
        self.save().await
    }

    async fn read_count(&mut self, first: Register) -> Result<i64, LinkError> {
        Ok(join_words(self.master.read(first, COUNTER_WORDS as u16).await?))
    }

    pub async fn clear_counters(&mut self) -> Result<(), LinkError> {
        self.check_module().await?;
        self.command(self.nth(Role::ClearCounters, 0)?, CLEAR_COUNTERS).await?;
        self.save().await
    }
}
