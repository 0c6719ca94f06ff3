//! What is remembered of a module between connections: its earlier programs, and work left unfinished.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use scenarist_catalog::{Contents, MAX_SLOTS, Program, Register};
use serde::{Deserialize, Serialize};

use crate::{
    LinkError,
    download::{hold, is_held},
    upload::ParkingSlot,
};

const VERSION: u32 = 1;
const MOST_BACKUPS: usize = 10;

/// Somewhere that outlives the page or the command. Keys are plain file names.
pub trait Store {
    fn load(&self, key: &str) -> Option<String>;
    /// All or nothing. The error is the system's own words.
    fn save(&self, key: &str, text: &str) -> Result<(), String>;
    /// Seconds since 1970.
    fn now(&self) -> i64;
}

/// For a module that itself lasts no longer than the process.
pub struct MemoryStore {
    texts: RefCell<BTreeMap<String, String>>,
    clock: fn() -> i64,
}

impl MemoryStore {
    pub fn new(clock: fn() -> i64) -> Self {
        Self { texts: RefCell::default(), clock }
    }
}

impl Store for MemoryStore {
    fn load(&self, key: &str) -> Option<String> {
        self.texts.borrow().get(key).cloned()
    }

    fn save(&self, key: &str, text: &str) -> Result<(), String> {
        self.texts.borrow_mut().insert(key.to_owned(), text.to_owned());
        Ok(())
    }

    fn now(&self) -> i64 {
        (self.clock)()
    }
}

/// What a module held before an upload replaced it.
#[derive(Clone, Debug, PartialEq)]
pub struct Backup {
    /// Seconds since 1970.
    pub taken: i64,
    pub contents: Contents,
}

#[derive(Clone)]
pub(crate) struct Journal {
    pub store: Rc<dyn Store>,
    pub key: String,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Record {
    version: u32,
    /// Newest first.
    backups: Vec<(i64, Stored)>,
    /// What an upload set out to write, until it has been saved for the last time.
    unfinished: Option<Stored>,
    /// A program of ours that the module may hold meanwhile.
    #[serde(default, rename = "visitor", skip_serializing_if = "Option::is_none")]
    probe: Option<Stored>,
    /// Master mode was switched off by us, and has to be switched on again.
    pub master_paused: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Stored {
    model: String,
    slots: BTreeMap<usize, Vec<i16>>,
    settings: BTreeMap<Register, i16>,
}

impl Journal {
    pub fn read(&self) -> Record {
        self.store.load(&self.key).and_then(|text| parse(&text)).unwrap_or_default()
    }

    pub fn update(&self, change: impl FnOnce(&mut Record)) -> Result<(), LinkError> {
        let failed = |detail| LinkError::CannotKeepBackup { detail };
        // A record that this release cannot read is set aside, never overwritten.
        if let Some(unreadable) = self.store.load(&self.key).filter(|text| parse(text).is_none()) {
            self.store
                .save(&format!("{}-unreadable-{}", self.key, self.store.now()), &unreadable)
                .map_err(failed)?;
        }
        let mut record = Record { version: VERSION, ..self.read() };
        change(&mut record);
        let text = serde_json::to_string(&record).map_err(|error| failed(error.to_string()))?;
        self.store.save(&self.key, &text).map_err(failed)
    }
}

fn parse(text: &str) -> Option<Record> {
    serde_json::from_str(text).ok().filter(|record: &Record| record.version == VERSION)
}

impl Record {
    pub fn backups(&self) -> Vec<Backup> {
        self.backups
            .iter()
            .filter_map(|(taken, stored)| Some(Backup { taken: *taken, contents: stored.contents()? }))
            .collect()
    }

    pub fn unfinished(&self) -> Option<Contents> {
        self.unfinished.as_ref()?.contents()
    }

    /// Notes an upload that is about to start, and keeps what it replaces.
    pub fn begin(&mut self, now: i64, before: &Contents, target: &Contents) {
        let stored = Stored::from(before);
        if !self.is_remains(&before.program)
            && self.backups.first().is_none_or(|(_, latest)| *latest != stored)
        {
            self.backups.insert(0, (now, stored));
            self.backups.truncate(MOST_BACKUPS);
        }
        self.unfinished = Some(target.into());
    }

    /// Notes that a program is to run for a moment. What is unfinished until then is putting `before` back.
    pub fn begin_probe(&mut self, now: i64, before: &Contents, probe: &Contents) {
        self.begin(now, before, before);
        self.probe = Some(probe.into());
    }

    pub fn finish(&mut self) {
        (self.unfinished, self.probe) = (None, None);
    }

    /// For a key that no longer stands for this module. Its backups stay.
    pub fn forget_open_work(&mut self) {
        (self.unfinished, self.master_paused) = (None, false);
    }

    /// Takes over another key's record, ahead of the backups that were here.
    pub fn adopt(&mut self, other: Self) {
        self.backups.splice(..0, other.backups);
        self.backups.truncate(MOST_BACKUPS);
        (self.unfinished, self.probe, self.master_paused) =
            (other.unfinished, other.probe, other.master_paused);
    }

    /// What an unfinished upload left behind is no backup: each slot is from one side of it or the other,
    /// or a power cut in a save has emptied them all.
    fn is_remains(&self, program: &Program) -> bool {
        let (Some(target), Some(previous)) = (self.unfinished(), self.backups().into_iter().next()) else {
            return false;
        };
        if program.model.behaviour.cut_save_wipes && program.used().next().is_none() {
            return true;
        }
        let probe = self.probe.as_ref().and_then(Stored::contents);
        let sides = [target, previous.contents].into_iter().chain(probe);
        let sides: Vec<_> = sides.map(|side| side.program.with_stored_values_of(program)).collect();
        let parking = hold(program.model).and_then(|[goto, _]| ParkingSlot::find(&sides[1], &sides[0], goto));
        if let Some(parking) = parking.filter(|parking| parking.is_in(program)) {
            return parking.explains(program, &sides);
        }
        (usize::from(is_held(program))..MAX_SLOTS)
            .all(|slot| sides.iter().any(|side| side.slot(slot) == program.slot(slot)))
    }
}

impl From<&Contents> for Stored {
    fn from(Contents { program, settings }: &Contents) -> Self {
        let slots = program.used().map(|(slot, words)| (slot, words[..program.model.slot_words].to_vec()));
        Self { model: program.model.id.clone(), slots: slots.collect(), settings: settings.clone() }
    }
}

impl Stored {
    fn contents(&self) -> Option<Contents> {
        let model = scenarist_catalog::model(&self.model)?;
        let highest = self.slots.keys().max().map_or(0, |slot| slot.saturating_add(1));
        let mut program = Program::with_slots(model, model.slots.max(highest).min(MAX_SLOTS));
        self.slots.iter().for_each(|(&slot, words)| program.set(slot, words));
        Some(Contents { program, settings: self.settings.clone() })
    }
}
