//! What to tell the user before an upload, and after it.

use scenarist_catalog::{Role, SCENARIOS_ON};
use scenarist_text::{Explain, Message, ids};

use super::{Plan, is_same_program};
use crate::{Notice, Settings};

impl Plan {
    pub fn notices(&self) -> Vec<Notice> {
        let restarts = self.restarts();
        let slots: Vec<usize> = self.lost_spare_slots().collect();
        let mode =
            self.before.idle_mode().filter(|_| self.final_mode() == SCENARIOS_ON).map(|mode| match mode {
                2 | 3 => Notice::ReplacesMode { mode },
                _ => Notice::WillEnable,
            });
        let port = |Settings { unit, baud, format, .. }| Notice::ChangesAddress {
            unit,
            baud,
            format: format.to_string(),
        };
        let kept = self.target.program.stored_values();
        let count = self.stored_values.keys().filter(|tag| !kept.contains_key(tag)).count();
        let registers = self.switched_off.clone();
        let names = self.target.program.model.adopted();
        let role = |register| self.module.model.registers.locate(register).map(|at| at.role);
        let changes_network =
            self.changed_settings().iter().any(|&(register, ..)| role(register) == Some(Role::Network));
        let has = |role| self.module.model.registers.first(role).is_some();
        let is_interrupted = restarts || (self.new_port.is_some() && !self.module.model.is_device());
        let new_wait = self.target.program.wait().filter(|_| self.before.program.wait().is_none());
        let own = [
            (self.is_needed() && self.module.model.behaviour.cut_save_wipes).then_some(Notice::KeepPowerOn),
            (!names.is_empty()).then_some(Notice::AssumesBehaviour { names }),
            self.follows_unfinished.then_some(Notice::FinishesEarlierUpload),
            self.target.may_be_mixture().then_some(Notice::BackupMayBeMixture),
            self.enables_stopped_slots().then_some(Notice::EnablesStoppedSlots),
            self.first_move().map(|next| Notice::MovesFirst { next: next.description() }),
            self.later_move(),
            self.in_place().map(|_| Notice::NoRestartNeeded),
            restarts.then_some(Notice::WillRestart),
            (restarts && !self.before.may_be_mixture() && !self.target.may_be_mixture())
                .then(|| Notice::StopsFor { seconds: self.stop_time().as_secs_f32().ceil() as u32 }),
            (is_interrupted && has(Role::Relay)).then_some(Notice::RelaysDrop),
            (is_interrupted && has(Role::Level)).then_some(Notice::LampsDip),
            new_wait.map(|(_, slots)| Notice::StartsWithWait { first: slots.start, last: slots.end - 1 }),
            (restarts && !self.can_stop()).then_some(Notice::NoStopSwitch),
            (restarts && self.needs_parking()).then_some(Notice::WritesWordByWord),
            changes_network.then_some(Notice::ChangesNetwork),
            (!self.kept.is_empty()).then(|| Notice::KeepsConnection { registers: self.kept.clone() }),
            mode,
            (self.module.mode.is_some() && self.final_mode() != SCENARIOS_ON)
                .then_some(Notice::EndsNotRunning { mode: self.final_mode() }),
            (!slots.is_empty()).then_some(Notice::ClearsSpareWords { slots }),
            (count > 0).then_some(Notice::DropsStoredValues { count }),
            (!registers.is_empty()).then_some(Notice::InputsSwitchedOff { registers }),
            self.new_port.map(port),
        ];
        self.module
            .notices()
            .into_iter()
            .chain(self.of_record.clone())
            .chain(own.into_iter().flatten())
            .collect()
    }

    /// With no record to tell, the program may have been read from this very module.
    pub fn enables_stopped_slots(&self) -> bool {
        self.before.may_be_mixture()
            && !self.follows_unfinished
            && !self.target.may_be_mixture()
            && is_same_program(&self.target.program, &self.before.program)
    }

    /// An address that goes on waiting for a restart.
    fn later_move(&self) -> Option<Notice> {
        let next = self.pending_port.filter(|_| !self.restarts() && self.new_port.is_none())?;
        Some(Notice::will_move(self.port, next))
    }

    pub fn success(&self) -> Message {
        match (self.target.is_whole_module(), self.why_idle()) {
            (true, None) => Message::of(ids::RESTORED),
            (true, Some(why)) => Message::of(ids::RESTORED_BUT_IDLE).with("why", why),
            _ if self.module.model.is_device() => Message::of(ids::SETTINGS_SAVED),
            (false, None) => Message::of(ids::UPLOADED),
            (false, Some(why)) => Message::of(ids::UPLOADED_BUT_IDLE).with("why", why),
        }
    }

    /// What to say instead, if it is not needed.
    pub fn needless(&self) -> Message {
        match self.why_idle() {
            _ if self.module.model.is_device() => Message::of(ids::ALREADY_SET),
            None => Message::of(ids::ALREADY_RUNNING),
            Some(why) => Message::of(ids::ALREADY_THERE_BUT_IDLE).with("why", why),
        }
    }

    /// Where the module is afterwards, or will be, if its address has a part in this.
    pub fn whereabouts(&self) -> Option<Message> {
        let moved = self.new_port.or(self.first_move());
        let moved = moved.map(|new| Message::of(ids::ADDRESS_CHANGED).with("settings", new.description()));
        moved.or(self.later_move().map(|notice| notice.message()))
    }

    /// Why the program will not be running afterwards, if it will not.
    fn why_idle(&self) -> Option<Message> {
        match self.final_mode() {
            _ if self.target.program.is_held() => Some(Message::of(ids::IDLE_AS_HELD)),
            SCENARIOS_ON => None,
            0 if !self.can_stop() => Some(Message::of(ids::PERHAPS_NOT_RUNNING)),
            mode => Some(Notice::NotRunning { mode }.message()),
        }
    }
}
