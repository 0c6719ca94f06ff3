//! A record as JSON. `docs/reference/formats.md` has both versions.

use std::collections::BTreeMap;

use scenarist_catalog::{Contents, MAX_SLOTS, Program, Register};
use serde::{Deserialize, Serialize};

use super::{
    moves::Place,
    record::{Backup, MOST_BACKUPS, Record},
    unfinished::Unfinished,
};
use crate::Scaling;

#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Deserialize)]
struct Version1 {
    backups: Vec<(i64, Stored)>,
    unfinished: Option<Stored>,
    visitor: Option<Stored>,
    master_paused: bool,
}

#[derive(Serialize, Deserialize)]
struct Version2 {
    version: u32,
    place: Option<Place>,
    backups: Vec<(i64, Stored)>,
    installed: Option<Stored>,
    unfinished: Option<StoredSeries>,
    master_paused: bool,
    scalings: Vec<(usize, Scaling)>,
}

#[derive(Serialize, Deserialize)]
struct StoredSeries {
    before: Stored,
    targets: Vec<Stored>,
    probe: Option<Stored>,
    values: BTreeMap<i16, i16>,
    are_values_final: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Stored {
    model: String,
    slots: BTreeMap<usize, Vec<i16>>,
    settings: BTreeMap<Register, i16>,
}

/// `None` unless all of it can be used.
pub(super) fn parse(text: &str) -> Option<Record> {
    let stored = match serde_json::from_str::<Header>(text).ok()?.version {
        1 => migrate(serde_json::from_str(text).ok()?)?,
        2 => serde_json::from_str(text).ok()?,
        _ => return None,
    };
    let backup = |(taken, stored): (i64, Stored)| Some(Backup { taken, contents: stored.contents()? });
    Some(Record {
        place: stored.place.map(|place| place.0),
        backups: stored.backups.into_iter().map(backup).collect::<Option<_>>()?,
        installed: if_any(stored.installed, Stored::program)?,
        unfinished: if_any(stored.unfinished, StoredSeries::unfinished)?,
        master_paused: stored.master_paused,
        scalings: stored.scalings,
    })
}

pub(super) fn print(record: &Record) -> String {
    let stored = Version2 {
        version: 2,
        place: record.place.map(Place),
        backups: record.backups.iter().map(|it| (it.taken, Stored::from(&it.contents))).collect(),
        installed: record.installed.as_ref().map(Stored::of_program),
        unfinished: record.unfinished.as_ref().map(StoredSeries::from),
        master_paused: record.master_paused,
        scalings: record.scalings.clone(),
    };
    serde_json::to_string(&stored).expect("every key is a number or a register")
}

/// For a page that finds a module's record in two places. `None` if either cannot be read.
pub fn merge_journals(newer: &str, older: &str) -> Option<String> {
    let (mut record, older) = (parse(newer)?, parse(older)?);
    let others: Vec<_> = older.backups.into_iter().filter(|it| !record.backups.contains(it)).collect();
    record.backups.extend(others);
    record.backups.truncate(MOST_BACKUPS);
    for (input, scaling) in std::mem::replace(&mut record.scalings, older.scalings) {
        record.keep_scaling(input, scaling);
    }
    Some(print(&record))
}

/// Version 1 knew one unfinished upload, which started from the newest backup.
fn migrate(old: Version1) -> Option<Version2> {
    let series = |target: Stored| {
        let before = old.backups.first().map_or(&target, |(_, newest)| newest).clone();
        let values = target.clone().program()?.stored_values().into_iter();
        let mut values: BTreeMap<_, _> = values.collect();
        values.extend(before.clone().program()?.stored_values());
        Some(StoredSeries {
            before,
            targets: vec![target],
            probe: old.visitor,
            values,
            are_values_final: false,
        })
    };
    let unfinished = if_any(old.unfinished, series)?;
    Some(Version2 {
        version: 2,
        place: None,
        backups: old.backups,
        installed: None,
        unfinished,
        master_paused: old.master_paused,
        scalings: Vec::new(),
    })
}

/// `None` if there is a part, and it cannot be read.
fn if_any<T, U>(part: Option<T>, read: impl FnOnce(T) -> Option<U>) -> Option<Option<U>> {
    part.map_or(Some(None), |part| read(part).map(Some))
}

impl From<&Unfinished> for StoredSeries {
    fn from(unfinished: &Unfinished) -> Self {
        Self {
            before: Stored {
                settings: unfinished.settings.clone(),
                ..Stored::of_program(&unfinished.before)
            },
            targets: unfinished.targets.iter().map(Stored::from).collect(),
            probe: unfinished.probe.as_ref().map(Stored::of_program),
            values: unfinished.values.clone(),
            are_values_final: unfinished.are_values_final,
        }
    }
}

impl StoredSeries {
    fn unfinished(self) -> Option<Unfinished> {
        let Contents { program: before, settings } = self.before.contents()?;
        Some(Unfinished {
            before,
            targets: self.targets.into_iter().map(Stored::contents).collect::<Option<_>>()?,
            probe: if_any(self.probe, Stored::program)?,
            values: self.values,
            are_values_final: self.are_values_final,
            settings,
        })
    }
}

impl From<&Contents> for Stored {
    fn from(Contents { program, settings }: &Contents) -> Self {
        Self { settings: settings.clone(), ..Self::of_program(program) }
    }
}

impl Stored {
    fn of_program(program: &Program) -> Self {
        let slots = program.used().map(|(slot, words)| (slot, words[..program.model.slot_words].to_vec()));
        Self { model: program.model.id.clone(), slots: slots.collect(), settings: BTreeMap::new() }
    }

    fn contents(self) -> Option<Contents> {
        let model = scenarist_catalog::model(&self.model)?;
        let highest = self.slots.keys().max().map_or(0, |slot| slot.saturating_add(1));
        let mut program = Program::with_slots(model, model.slots.max(highest).min(MAX_SLOTS));
        self.slots.iter().for_each(|(&slot, words)| program.set(slot, words));
        Some(Contents { program, settings: self.settings })
    }

    fn program(self) -> Option<Program> {
        Some(self.contents()?.program)
    }
}
