//! A series of uploads, each cut off before the next began, and what they can have left in the module.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Contents, Program, Register, Words};

use crate::{
    Snapshot,
    upload::{editable_slots, is_same_program, parked_at},
};

#[derive(Clone)]
pub(crate) struct Unfinished {
    /// What the module held before the first of them.
    pub before: Program,
    /// What each set out to write, the latest last.
    pub targets: Vec<Contents>,
    /// A program of ours that was to run only for a moment.
    pub probe: Option<Program>,
    /// By tag.
    pub values: BTreeMap<i16, i16>,
    /// They were read after the stop, so only a program that has run since can have later ones.
    pub are_values_final: bool,
    /// The earlier value of each setting that may have changed.
    pub settings: BTreeMap<Register, i16>,
}

/// What a module's slots hold, after a cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Holding {
    Before,
    Target,
    Probe,
    Mixture,
    /// Someone else has written to it since.
    Other,
}

impl Unfinished {
    pub fn after(before: Program) -> Self {
        Self {
            before,
            targets: Vec::new(),
            probe: None,
            values: BTreeMap::new(),
            are_values_final: false,
            settings: BTreeMap::new(),
        }
    }

    pub fn try_again(&mut self, present: &Snapshot, settings: &BTreeMap<Register, i16>, target: &Contents) {
        self.values = self.latest_values(present);
        self.are_values_final &= !present.is_running();
        self.keep_settings(settings);
        self.targets.retain(|earlier| earlier != target);
        self.targets.push(target.clone());
    }

    /// The earliest value of each stays.
    pub fn keep_settings(&mut self, settings: &BTreeMap<Register, i16>) {
        for (&register, &value) in settings {
            self.settings.entry(register).or_insert(value);
        }
    }

    /// The latest that was not an attempt to go back.
    pub fn to_finish(&self) -> Option<&Contents> {
        let goes_on =
            |target: &&Contents| target.is_whole_module() || !is_same_program(&target.program, &self.before);
        self.targets.iter().rfind(goes_on).or(self.targets.last())
    }

    fn programs(&self) -> impl Iterator<Item = &Program> {
        [&self.before].into_iter().chain(self.targets.iter().map(|it| &it.program)).chain(&self.probe)
    }

    pub fn holding(&self, present: &Snapshot) -> Holding {
        let is_there = |program| is_same_program(&present.program, program);
        if is_there(&self.before) {
            Holding::Before
        } else if self.targets.iter().any(|target| is_there(&target.program)) {
            Holding::Target
        } else if self.probe.iter().any(is_there) {
            Holding::Probe
        } else if self.could_have_left(present) {
            Holding::Mixture
        } else {
            Holding::Other
        }
    }

    /// A new program that runs has arrived, though that was never confirmed. Any third one then replaces that.
    pub fn is_continued_by(&self, present: &Snapshot, target: &Program) -> bool {
        match self.holding(present) {
            Holding::Other => false,
            Holding::Target if present.is_running() => self.programs().any(|it| is_same_program(target, it)),
            _ => true,
        }
    }

    fn could_have_left(&self, present: &Snapshot) -> bool {
        let (program, parking) = (&present.program, parked_at(&present.program, &self.before));
        let storage: BTreeSet<usize> = self.programs().flat_map(Program::storage_slots).collect();
        let mut slots = program.slots().iter().enumerate().filter(|(slot, _)| !storage.contains(slot));
        if program.model.behaviour.cut_save_wipes && program.used().next().is_none() {
            return true;
        } else if present.is_running() && parking.is_none() {
            // Someone has switched it on as it was.
            return slots.all(|(slot, words)| self.programs().any(|it| it.slot(slot) == *words));
        }
        // Some carriers write a word at a time.
        let editable: BTreeSet<usize> = self.programs().flat_map(editable_slots).collect();
        let ours = [program.model.hold(), parking].map(Option::unwrap_or_default).concat();
        let is_known = |slot: usize, words: &Words| {
            let is_a_side = |index: usize| self.programs().any(|it| it.slot(slot)[index] == words[index]);
            (0..words.len()).all(|index| ours.contains(&words[index]) || is_a_side(index))
        };
        slots.all(|(slot, words)| editable.contains(&slot) || is_known(slot, words))
    }

    pub fn latest_values(&self, present: &Snapshot) -> BTreeMap<i16, i16> {
        let mut in_module = present.program.stored_values();
        if self.are_values_final && self.holding(present) == Holding::Mixture {
            in_module.clear();
        } else if self.are_values_final && !present.is_running() {
            // What we have written ourselves is no news.
            for written in self.targets.iter().map(|target| target.program.stored_values()) {
                in_module.retain(|tag, value| written.get(tag) != Some(value));
            }
        }
        self.values.clone().into_iter().chain(in_module).collect()
    }

    /// Any other value has been set on purpose since.
    pub fn spoilt_settings(&self, present: &BTreeMap<Register, i16>) -> BTreeMap<Register, i16> {
        let model = self.before.model;
        let is_spoilt = |register: Register, now: i16| {
            let is_wiped = model.behaviour.cut_save_wipes && model.is_factory_value(register, now);
            is_wiped || self.targets.iter().any(|target| target.settings.get(&register) == Some(&now))
        };
        let mut spoilt = self.settings.clone();
        spoilt.retain(|&register, was| {
            present.get(&register).is_some_and(|now| now != was && is_spoilt(register, *now))
        });
        spoilt
    }
}
