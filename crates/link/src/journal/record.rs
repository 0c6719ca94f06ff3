//! One module's record, and how each step of an upload changes it.

use std::collections::BTreeMap;

use scenarist_catalog::{Contents, Program, Register};

use super::unfinished::{Holding, Unfinished};
use crate::{Scaling, Settings, Snapshot, upload::is_same_program};

pub(super) const MOST_BACKUPS: usize = 10;
const MOST_SCALINGS_OF_INPUT: usize = 4;

/// What a module held before an upload replaced it.
#[derive(Clone, Debug, PartialEq)]
pub struct Backup {
    /// Seconds since 1970.
    pub taken: i64,
    pub contents: Contents,
}

#[derive(Clone, Default)]
pub(crate) struct Record {
    /// Where the module last answered. Two modules can have one serial number.
    pub place: Option<Settings>,
    /// Newest first. While an upload is unfinished, the newest is what to go back to.
    pub backups: Vec<Backup>,
    /// What the last finished upload wrote.
    pub installed: Option<Program>,
    pub unfinished: Option<Unfinished>,
    /// Master mode was switched off by us, and has to be switched on again.
    pub master_paused: bool,
    /// What inputs had before they were calibrated, the latest last.
    pub scalings: Vec<(usize, Scaling)>,
}

impl Record {
    /// `None` if no upload is unfinished.
    pub fn holding(&self, present: &Snapshot) -> Option<Holding> {
        Some(self.unfinished.as_ref()?.holding(present))
    }

    /// Whether the module's slots are as the uploads on record have left them. `None` if there were none.
    pub fn explains(&self, present: &Snapshot) -> Option<bool> {
        let by_unfinished = self.holding(present).map(|holding| holding != Holding::Other);
        by_unfinished.or_else(|| Some(is_same_program(&present.program, self.installed.as_ref()?)))
    }

    /// The unfinished uploads that one of `target` would be another try at.
    fn continued(&self, present: &Snapshot, target: &Program) -> Option<&Unfinished> {
        self.unfinished.as_ref().filter(|unfinished| unfinished.is_continued_by(present, target))
    }

    /// The latest value of each stored variable, even if a cut upload has overwritten its slot.
    pub fn stored_values(&self, present: &Snapshot, target: &Program) -> BTreeMap<i16, i16> {
        match self.continued(present, target) {
            Some(unfinished) => unfinished.latest_values(present),
            None => present.program.stored_values(),
        }
    }

    /// Of the `settings` that the module has now, those that cut uploads have changed, each with its earlier value.
    pub fn spoilt_settings(
        &self,
        present: &Snapshot,
        target: &Program,
        settings: &BTreeMap<Register, i16>,
    ) -> BTreeMap<Register, i16> {
        self.continued(present, target).map(|it| it.spoilt_settings(settings)).unwrap_or_default()
    }

    /// Notes an upload that is about to start. What it replaces is kept, unless cut uploads have left it.
    pub fn begin(&mut self, now: i64, present: &Snapshot, replaced: Contents, target: &Contents) {
        if self.continued(present, &target.program).is_none() {
            self.unfinished = None;
            self.keep_backup(now, replaced.clone());
        }
        let unfinished = self.unfinished.get_or_insert_with(|| Unfinished::after(replaced.program));
        unfinished.try_again(present, &replaced.settings, target);
        let before = unfinished.before.clone();
        // A change of address is on record with no backup, so that it does not take the previous program's place.
        if self.backups.first().is_none_or(|newest| !is_same_program(&newest.contents.program, &before)) {
            self.keep_backup(now, before.into());
        }
        for (&register, &value) in &replaced.settings {
            let earliest =
                self.unfinished.as_ref().and_then(|it| it.settings.get(&register)).unwrap_or(&value);
            self.backups[0].contents.settings.entry(register).or_insert(*earliest);
        }
    }

    /// Notes that the module is to hold afterwards what it holds now, though a power cut meanwhile may wipe it.
    pub fn begin_save(&mut self, present: &Snapshot, settings: &BTreeMap<Register, i16>) {
        let mut unfinished = Unfinished::after(present.program.clone());
        unfinished.try_again(present, &present.contents().settings, &present.contents());
        unfinished.keep_settings(settings);
        self.unfinished = Some(unfinished);
    }

    fn keep_backup(&mut self, taken: i64, contents: Contents) {
        if self.backups.first().is_none_or(|newest| newest.contents != contents) {
            self.backups.insert(0, Backup { taken, contents });
            self.backups.truncate(MOST_BACKUPS);
        }
    }

    /// The old program has stopped, and its slots are about to be overwritten. Gives its stored variables' values.
    pub fn keep_last_values(&mut self, stopped: &Snapshot) -> BTreeMap<i16, i16> {
        let Some(unfinished) = &mut self.unfinished else { return stopped.program.stored_values() };
        (unfinished.values, unfinished.are_values_final) = (unfinished.latest_values(stopped), true);
        if let Some(previous) = self.backups.first_mut() {
            previous.contents.program =
                previous.contents.program.clone().with_stored_values(&unfinished.values);
        }
        unfinished.values.clone()
    }

    /// An input's earliest set always stays, however many tries it takes to get the calibration right.
    pub fn keep_scaling(&mut self, input: usize, scaling: Scaling) {
        if !self.scalings.contains(&(input, scaling)) {
            self.scalings.push((input, scaling));
        }
        let own: Vec<_> = (0..self.scalings.len()).filter(|&at| self.scalings[at].0 == input).collect();
        if own.len() > MOST_SCALINGS_OF_INPUT {
            self.scalings.remove(own[1]);
        }
    }

    pub fn finish(&mut self, installed: Program) {
        (self.unfinished, self.installed) = (None, Some(installed));
    }
}
