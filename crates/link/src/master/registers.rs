//! Reading and writing registers, in as many frames and tries as it takes.

use scenarist_catalog::Register;

use super::{BUSY_PAUSES, Master, QUICK_TURNAROUND, TRIES};
use crate::{
    Carrier, LinkError, Port,
    frame::{ACKNOWLEDGE, BUSY, ILLEGAL_VALUE, Request},
};

/// Probes for a restarting module are at least this long. Later reads are shorter, and so need not wait for
/// the probes that went unanswered.
const SHORTEST_QUICK_PROBE: u16 = 8;
/// A read this short that goes unanswered is not blamed on its length.
const SHORT_READ: u16 = 16;

impl<P: Port> Master<P> {
    /// Exactly `count` values, or an error. Blocks shrink until the device accepts them.
    pub async fn read(&mut self, first: Register, count: u16) -> Result<Vec<i16>, LinkError> {
        let mut values = Vec::new();
        while values.len() < count.into() {
            let done = values.len() as u16;
            let block = (count - done).min(self.limits.longest_read);
            match self.read_block(first.plus(done), block).await? {
                Some(more) => values.extend(more),
                None => self.limits.longest_read = block / 2,
            }
        }
        Ok(values)
    }

    pub async fn read_one(&mut self, register: Register) -> Result<i16, LinkError> {
        Ok(self.read(register, 1).await?[0])
    }

    /// `None` if the device answers, but not to a read of this length.
    async fn read_block(&mut self, first: Register, count: u16) -> Result<Option<Vec<i16>>, LinkError> {
        let request = self.reading(first, count);
        self.get_in_step(&request).await?;
        let start = self.port.now();
        let mut tries = 0;
        loop {
            tries += 1;
            // A late reply to an earlier try answers this one just as well.
            let error = match self.exchange(&request).await {
                Ok(values) => return Ok(Some(values)),
                Err(LinkError::Refused { code: ILLEGAL_VALUE, .. }) if count > 1 => return Ok(None),
                Err(error) if error.is_unanswered() => error,
                Err(error) => return Err(error),
            };
            if tries == TRIES && count > SHORT_READ {
                return self.get_in_step(&request).await.map(|()| None);
            } else if self.is_out_of_patience(start, tries) {
                return Err(error);
            }
        }
    }

    /// Writes one coil, or a run of holding registers. A lost acknowledgement is settled by reading back.
    pub async fn write(&mut self, first: Register, values: &[i16]) -> Result<(), LinkError> {
        self.write_if(first, values, async |_| Ok(())).await
    }

    /// The same, with a check before each try.
    pub(crate) async fn write_if(
        &mut self,
        first: Register,
        values: &[i16],
        mut check: impl AsyncFnMut(&mut Self) -> Result<(), LinkError>,
    ) -> Result<(), LinkError> {
        let longest = if self.settings.is_over(Carrier::Http) { 1 } else { self.limits.longest_write };
        for (block, offset) in values.chunks(longest).zip((0..).step_by(longest)) {
            let first = first.plus(offset);
            for tries in 1.. {
                check(self).await?;
                if self.write_once(first, block).await?
                    || self.read(first, block.len() as u16).await? == block
                {
                    break;
                } else if tries == 2 * TRIES {
                    return Err(LinkError::NotStored { register: first });
                }
            }
        }
        Ok(())
    }

    /// For commands, which must not be repeated blindly. Says whether the write was acknowledged.
    pub(crate) async fn write_once(&mut self, first: Register, values: &[i16]) -> Result<bool, LinkError> {
        let request = Request::write(self.settings.unit, first, values).answered_in(self.limits.dialect);
        // The echo of a single write equals its acknowledgement, so only a read can show an echo.
        self.in_step &= self.echoes.is_some();
        self.check_module_after_silence().await?;
        self.get_in_step(&request).await?;
        match self.exchange(&request).await {
            // It may yet be carried out, so it counts as lost and not as refused.
            Err(LinkError::Refused { code: ACKNOWLEDGE, .. }) => {
                self.pause(BUSY_PAUSES[1]).await.map(|()| false)
            }
            Err(error) if error.is_unanswered() => Ok(false),
            result => result.map(|_| true),
        }
    }

    /// The same for a command that silences the module for a moment. It returns as soon as the module
    /// answers again, and not after a whole time-out.
    pub(crate) async fn write_to_silence(
        &mut self,
        first: Register,
        values: &[i16],
    ) -> Result<bool, LinkError> {
        if self.settings.via.is_some() || self.echoes.is_none() {
            return self.write_once(first, values).await;
        }
        let request = Request::write(self.settings.unit, first, values).answered_in(self.limits.dialect);
        self.check_module_after_silence().await?;
        self.get_in_step(&request).await?;
        match self.exchange_within(&request, QUICK_TURNAROUND).await {
            Err(LinkError::Refused { code: BUSY, .. }) => return self.write_once(first, values).await,
            Err(error) if error.is_unanswered() || error.is_busy() => {}
            result => return result.map(|_| true),
        }
        let (probed, longest) = self.limits.probe;
        for count in SHORTEST_QUICK_PROBE..=longest {
            let probe = self.reading(probed, count);
            if self.overdue_until(&probe).is_some() {
                continue;
            }
            match self.exchange_within(&probe, QUICK_TURNAROUND).await {
                Ok(_) => self.in_step = true,
                Err(error) if error.is_unanswered() => continue,
                Err(LinkError::Refused { .. }) => {}
                Err(error) => return Err(error),
            }
            break;
        }
        Ok(false)
    }
}
