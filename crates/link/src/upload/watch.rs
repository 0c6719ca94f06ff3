//! Noticing that a module has lost its power in the middle of an upload.
//!
//! Its stop is not yet saved then, so it comes back running its old program, and one more slot would make that a
//! mixture. A module cannot start up between two frames, so it shows as a request that goes unanswered.

use scenarist_catalog::Register;

use crate::{LinkError, Master, Port};

pub(crate) struct Watch {
    /// The master's count of unanswered requests, up to which all is accounted for.
    silences: usize,
    /// What is in the module may no longer be what was read and written.
    pub has_lapsed: bool,
}

impl Watch {
    /// `silences` is the count from before the module was read.
    pub fn new(silences: usize) -> Self {
        Self { silences, has_lapsed: false }
    }

    /// Whether a request has gone unanswered since this was last asked.
    pub fn lapses(&mut self, master: &Master<impl Port>) -> bool {
        let lapses = std::mem::replace(&mut self.silences, master.silences()) != master.silences();
        self.has_lapsed |= lapses;
        lapses
    }

    /// A restart that we asked for is silent too.
    pub fn excuse(&mut self, master: &Master<impl Port>) {
        self.silences = master.silences();
    }

    /// Before each write. `stop` is what a stopped module holds.
    pub async fn check(
        &mut self,
        master: &mut Master<impl Port>,
        stop: &(Register, Vec<i16>),
    ) -> Result<(), LinkError> {
        while self.lapses(master) {
            master.check_module_after_silence().await?;
            if !master.holds(stop.0, &stop.1).await? {
                return Err(LinkError::StartedAgain);
            }
        }
        Ok(())
    }
}
