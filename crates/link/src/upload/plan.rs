//! What an upload will do, worked out before anything is written.

use std::collections::BTreeMap;

use scenarist_catalog::{Contents, Program, Register, Role, SCENARIOS_ON, Words, stored::is_storage};
use scenarist_text::{Message, ids};

use super::{in_place::slot_to_patch, parking::ParkingSlot, self_editing::editable_slots};
use crate::{
    Module, Notice, Settings, Snapshot,
    download::{hold, is_held},
    parity_question,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub module: Module,
    pub before: Snapshot,
    /// The present values of the settings that `target` has.
    pub settings_before: BTreeMap<Register, i16>,
    pub target: Contents,
    /// Where the module is reached now.
    pub port: Settings,
    /// The address and port settings to change to, last of all.
    pub new_port: Option<Settings>,
    /// An earlier upload was cut off, so what is read may not be what the flash holds.
    pub follows_unfinished: bool,
    /// The inputs that the program reads, and the module's settings switch off.
    pub switched_off: Vec<Register>,
    /// The carrier writes one register at a time.
    pub is_word_by_word: bool,
    /// The settings that differ and are left as they are, because the connection depends on them.
    pub kept: Vec<Register>,
}

impl Plan {
    /// The model has a register that is known to stop its scenarios.
    pub(super) fn can_stop(&self) -> bool {
        self.module.model.registers.first(Role::Mode).is_some()
    }

    fn needs_parking(&self) -> bool {
        self.is_word_by_word && !self.can_stop()
    }

    pub(super) fn parking(&self) -> Option<ParkingSlot> {
        let [goto, _] = hold(self.module.model).filter(|_| self.needs_parking())?;
        ParkingSlot::find(&self.before.program, &self.target.program, goto)
    }

    pub(crate) fn lacks_parking(&self) -> bool {
        self.needs_parking() && self.restarts() && self.parking().is_none()
    }

    pub(super) fn final_mode(&self) -> i16 {
        self.module.mode.and_then(|mode| self.target.settings.get(&mode).copied()).unwrap_or(SCENARIOS_ON)
    }

    /// Each setting that changes, with its old and its new value.
    pub fn changed_settings(&self) -> Vec<(Register, Option<i16>, i16)> {
        let all = self
            .target
            .settings
            .iter()
            .map(|(&register, &new)| (register, self.settings_before.get(&register).copied(), new));
        all.filter(|&(_, old, new)| old != Some(new)).collect()
    }

    /// Those that are written while the module is stopped. The others each have their own moment.
    pub(super) fn plain_settings(&self) -> Vec<(Register, i16)> {
        let is_special = |role: Role| role.is_of_port() || matches!(role, Role::Mode | Role::BusMaster);
        let is_plain =
            |register| !self.module.model.registers.locate(register).is_some_and(|at| is_special(at.role));
        let changed =
            self.changed_settings().into_iter().filter(|&(register, ..)| Some(register) != self.module.mode);
        changed
            .filter(|&(register, ..)| is_plain(register))
            .map(|(register, _, new)| (register, new))
            .collect()
    }

    fn changes_only_slots(&self) -> bool {
        !self.follows_unfinished
            && self.plain_settings().is_empty()
            && self.before.mode.is_none_or(|(_, mode)| mode == self.final_mode())
    }

    /// The slot to write with no stop and no restart, if that is all it takes.
    pub fn in_place(&self) -> Option<usize> {
        let (before, after) = (&self.before.program, &self.target.program);
        let changed =
            |slot| before.slot(slot).iter().zip(after.slot(slot)).filter(|(old, new)| **old != *new).count();
        slot_to_patch(before, after)
            .filter(|_| self.changes_only_slots() && !is_held(before))
            .filter(|&slot| !self.is_word_by_word || changed(slot) == 1)
    }

    /// False if the program, its mode and the plain settings are in the module already.
    pub(crate) fn rewrites(&self) -> bool {
        !self.changes_only_slots() || !self.before.program.differences(&self.target.program).is_empty()
    }

    pub fn is_needed(&self) -> bool {
        self.rewrites() || !self.changed_settings().is_empty()
    }

    /// Whether this would do what `agreed` showed, to a module that is as it then was. What the running program
    /// itself changes does not count, such as a stored variable.
    pub fn is_same_work_as(&self, agreed: &Self) -> bool {
        let (now, then) = (&self.before.program, &agreed.before.program);
        let editable = editable_slots(then);
        let is_own_edit = |slot: &usize| editable.contains(slot) && now.slot(*slot)[0] == then.slot(*slot)[0];
        let target = self.target.program.clone().with_stored_values_of(&agreed.target.program);
        now.clone().with_stored_values_of(then).differences(then).iter().all(is_own_edit)
            && target.differences(&agreed.target.program).iter().all(|&slot| {
                // Numbers that are kept in an empty slot go with the module.
                target.slot(slot) == now.slot(slot) && agreed.target.program.slot(slot) == then.slot(slot)
            })
            && self.steady_changes() == agreed.steady_changes()
            && (self.restarts(), self.new_port) == (agreed.restarts(), agreed.new_port)
    }

    /// The changes to settings that the running program does not write.
    fn steady_changes(&self) -> Vec<(Register, Option<i16>, i16)> {
        let program = &self.before.program;
        let mut written = Vec::new();
        for (slot, words) in program.used() {
            let fields = program.instruction(slot).and_then(|instruction| instruction.used_fields(words));
            written.extend(fields.into_iter().flatten().filter_map(|field| field.written(words)));
        }
        let mut changes = self.changed_settings();
        changes.retain(|(register, ..)| !written.contains(register));
        changes
    }

    /// NOP slots that hold numbers, which the new program would simply clear.
    fn spare_slots(&self) -> Vec<usize> {
        self.lost_spare_slots().filter(|&slot| self.target.program.slot(slot) == Words::default()).collect()
    }

    /// Whether to clear the numbers in empty slots, if there are any.
    pub fn spare_question(&self) -> Option<Message> {
        let slots: Vec<String> = self.spare_slots().iter().map(usize::to_string).collect();
        (!slots.is_empty()).then(|| Message::of(ids::CLEAR_SPARE_QUESTION).with("slots", slots.join(", ")))
    }

    /// Whether to write a format that would cut the module off, if the new port has one.
    pub fn parity_question(&self) -> Option<Message> {
        parity_question(self.module.model, self.port.format, self.new_port?.format)
    }

    /// The address and the baud rate still change.
    pub fn keep_format(&mut self) {
        let kept = self.new_port.map(|new| Settings { format: self.port.format, ..new });
        self.new_port = kept.filter(|&new| new != self.port);
        let register = self.module.model.registers.first(Role::PortSettings);
        let word = register.and_then(|register| self.target.settings.get_mut(&register));
        if let Some((word, code)) = word.zip(self.port.format.code()) {
            *word = i16::from_be_bytes([code, *word as u8]);
        }
    }

    pub fn success(&self) -> Message {
        match self.module.model.is_device() {
            _ if self.target.is_whole_module() => Message::of(ids::RESTORED),
            true => Message::of(ids::SETTINGS_SAVED),
            false => Message::of(ids::UPLOADED),
        }
    }

    /// What to say instead, if it is not needed.
    pub fn needless(&self) -> Message {
        Message::of(if self.module.model.is_device() { ids::ALREADY_SET } else { ids::ALREADY_RUNNING })
    }

    pub fn restarts(&self) -> bool {
        self.rewrites() && self.in_place().is_none() && !self.module.model.is_device()
    }

    pub fn keep_spare_slots(&mut self) {
        let mut kept = self.outcome().program;
        self.spare_slots().into_iter().for_each(|slot| kept.set(slot, &self.before.program.slot(slot)));
        self.target.program = kept;
    }

    fn lost_spare_slots(&self) -> impl Iterator<Item = usize> {
        let spare = self.before.program.used().filter(|(_, words)| words[0] == 0 && !is_storage(words));
        let parking = self.parking().filter(|_| self.follows_unfinished).map(|parking| parking.slot);
        let spare = spare.filter(move |&(slot, _)| Some(slot) != parking);
        spare.filter(|&(slot, words)| self.target.program.slot(slot) != *words).map(|(slot, _)| slot)
    }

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
        let count = self.before.program.stored_values().keys().filter(|tag| !kept.contains_key(tag)).count();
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
            self.in_place().map(|_| Notice::NoRestartNeeded),
            restarts.then_some(Notice::WillRestart),
            restarts.then(|| Notice::StopsFor { seconds: self.stop_time().as_secs_f32().ceil() as u32 }),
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
        self.module.notices().into_iter().chain(own.into_iter().flatten()).collect()
    }

    /// What the module holds once the upload has succeeded.
    pub(crate) fn outcome(&self) -> Snapshot {
        let mut program = Program::with_slots(self.module.model, self.before.program.slots().len());
        self.target.program.used().for_each(|(slot, words)| program.set(slot, words));
        Snapshot { program, mode: self.before.mode.map(|(register, _)| (register, self.final_mode())) }
    }

    /// What the upload replaces, as a backup. An address is never rolled back.
    pub(crate) fn replaced(&self) -> Contents {
        let is_port =
            |register| self.module.model.registers.locate(register).is_some_and(|at| at.role.is_of_port());
        let settings =
            self.settings_before.iter().map(|(&register, &value)| (register, value)).chain(self.before.mode);
        Contents {
            program: self.before.program.clone(),
            settings: settings.filter(|&(register, _)| !is_port(register)).collect(),
        }
    }
}
