//! The parts of a module that two tabs can change without getting in each other's way.

use std::{collections::BTreeSet, fmt, str::FromStr};

use scenarist_catalog::Register;

use crate::{ModuleEntry, Widget};

/// The project itself has a name, notes, and its tests as a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Name,
    Notes,
    Source,
    Bus,
    Serial,
    Topic,
    Widgets,
    Backups,
    Wiring(Register),
    Room(Register),
}

/// Before the register, in the name of a room's field.
const ROOM: &str = "room-";

const NAMED: [(Field, &str); 8] = [
    (Field::Name, "name"),
    (Field::Notes, "notes"),
    (Field::Source, "source"),
    (Field::Bus, "bus"),
    (Field::Serial, "serial"),
    (Field::Topic, "topic"),
    (Field::Widgets, "widgets"),
    (Field::Backups, "backups"),
];

impl Field {
    pub(super) fn changed(old: &ModuleEntry, new: &ModuleEntry) -> Vec<Self> {
        let wiring = old.wiring.keys().chain(new.wiring.keys()).map(|&register| Self::Wiring(register));
        let rooms = old.rooms.keys().chain(new.rooms.keys()).map(|&register| Self::Room(register));
        let all: BTreeSet<_> = NAMED.iter().map(|&(field, _)| field).chain(wiring).chain(rooms).collect();
        all.into_iter().filter(|field| field.only(old) != field.only(new)).collect()
    }

    /// An entry that has nothing else.
    pub(super) fn only(self, entry: &ModuleEntry) -> ModuleEntry {
        let mut only = ModuleEntry::default();
        self.copy(entry, &mut only);
        only
    }

    pub(super) fn copy(self, from: &ModuleEntry, to: &mut ModuleEntry) {
        match self {
            Self::Name => to.name.clone_from(&from.name),
            Self::Notes => to.notes.clone_from(&from.notes),
            Self::Source => to.source.clone_from(&from.source),
            Self::Bus => to.bus = from.bus,
            Self::Serial => to.serial.clone_from(&from.serial),
            Self::Topic => to.topic.clone_from(&from.topic),
            Self::Widgets => to.widgets.clone_from(&from.widgets),
            Self::Backups => to.backups.clone_from(&from.backups),
            Self::Wiring(register) => {
                to.wiring.remove(&register);
                to.wiring.extend(from.wiring.get(&register).map(|what| (register, what.clone())));
            }
            Self::Room(register) => {
                to.rooms.remove(&register);
                to.rooms.extend(from.rooms.get(&register).map(|room| (register, room.clone())));
            }
        }
    }

    /// Puts what was written over beside what has taken its place. A source is in the history already.
    pub(super) fn keep_both(self, lost: &ModuleEntry, entry: &mut ModuleEntry) {
        let text = match self {
            Self::Source => None,
            Self::Name => Some(lost.name.clone()),
            Self::Notes => Some(lost.notes.clone()),
            Self::Serial => lost.serial.clone(),
            Self::Topic => lost.topic.clone(),
            Self::Bus => lost.bus.map(|bus| format!("{} {} {}", bus.unit, bus.baud, bus.format)),
            Self::Wiring(register) => lost.wiring.get(&register).map(|what| format!("{register}: {what}")),
            Self::Room(register) => lost.rooms.get(&register).map(|room| format!("{register}: {room}")),
            Self::Widgets => {
                let is_there = |lost: &Widget| {
                    entry.widgets.iter().any(|it| *it == Widget { place: it.place, ..lost.clone() })
                };
                let missing: Vec<_> = lost.widgets.iter().filter(|it| !is_there(it)).cloned().collect();
                return entry.widgets.extend(missing);
            }
            Self::Backups => {
                let missing: Vec<_> =
                    lost.backups.iter().filter(|it| !entry.backups.contains(it)).cloned().collect();
                entry.backups.extend(missing);
                return entry.backups.sort_by_key(|backup| std::cmp::Reverse(backup.taken));
            }
        };
        for line in text.unwrap_or_default().lines() {
            if !entry.notes.contains(line) {
                let is_at_line_start = entry.notes.is_empty() || entry.notes.ends_with('\n');
                entry.notes += if is_at_line_start { "" } else { "\n" };
                entry.notes += line;
            }
        }
    }
}

impl FromStr for Field {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let named = NAMED.iter().find(|(_, name)| *name == text).map(|&(field, _)| field);
        let room = || text.strip_prefix(ROOM)?.parse().ok().map(Self::Room);
        named.or_else(room).or_else(|| text.parse().ok().map(Self::Wiring)).ok_or(())
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Wiring(register) => write!(f, "{register}"),
            Self::Room(register) => write!(f, "{ROOM}{register}"),
            _ => f.write_str(NAMED.iter().find(|(field, _)| field == self).map_or("", |(_, name)| name)),
        }
    }
}
