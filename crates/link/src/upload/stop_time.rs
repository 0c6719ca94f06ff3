//! For how long an upload leaves the building without its program.

use std::time::Duration;

use scenarist_catalog::{SLOT_STRIDE, behaviour::Saving};

use super::{Plan, self_editing::editable_slots};
use crate::{
    Carrier,
    commands::{automatic_save_time, runs},
    download::frames,
};

/// A request and its reply, without their values and with the silence before them.
const FRAME_BYTES: usize = 20;
/// What a module and a USB adapter usually add to each exchange.
const ANSWER_TIME: Duration = Duration::from_millis(10);
/// To stop, save, restart and enable, and to look at the clock and the outputs twice.
const SHORT_EXCHANGES: u32 = 16;
/// From the request to the first answer. Over the network a whole time-out is waited out.
const RESTART_TIME: Duration = Duration::from_millis(150);
const NETWORK_RESTART_TIME: Duration = Duration::from_millis(1200);

impl Plan {
    /// An estimate, for a bus that loses nothing.
    pub fn stop_time(&self) -> Duration {
        let model = self.module.model;
        let changed = self.before.program.differences(&self.target.program);
        let reading = self.time_to_carry(&changed);
        let writing = match self.is_word_by_word {
            true => self.exchange_time(1) * (changed.len() * SLOT_STRIDE) as u32,
            false => reading,
        };
        let settings = runs(&self.plain_settings()).count() as u32;
        let saving = match model.behaviour.saving {
            // The program also stands still for the save that follows its start.
            Saving::OnCommand => reading + Duration::from_millis(model.behaviour.save_ms[1].into()) * 2,
            Saving::Automatic => reading.max(automatic_save_time(model)),
        };
        let restart = if self.port.via.is_some() { NETWORK_RESTART_TIME } else { RESTART_TIME };
        let rounds = if self.can_stop() { 1 } else { 2 };
        self.time_to_carry(&editable_slots(&self.before.program))
            + writing
            + self.exchange_time(1) * 2 * settings
            + (self.exchange_time(2) * SHORT_EXCHANGES + saving + restart) * rounds
            + reading
    }

    fn time_to_carry(&self, slots: &[usize]) -> Duration {
        frames(slots).map(|run| self.exchange_time(run.len() * SLOT_STRIDE)).sum()
    }

    fn exchange_time(&self, words: usize) -> Duration {
        let is_on_wire = !self.port.is_over(Carrier::Http);
        ANSWER_TIME + if is_on_wire { self.port.wire_time(FRAME_BYTES + 2 * words) } else { ANSWER_TIME }
    }
}
