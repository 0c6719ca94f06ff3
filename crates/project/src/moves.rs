//! Which masters need a new upload because something that they name has moved.

use std::{collections::BTreeMap, sync::Arc};

use scenarist_catalog::{Program, stored::name_hash};
use scenarist_lang::Analysis;

use crate::{Building, Id};

#[derive(Clone, Default, PartialEq)]
pub struct Moves {
    /// Each master as it last was without errors, since a move passes through broken texts while it is typed.
    last_sound: BTreeMap<Id, Arc<Analysis>>,
    /// With a hash of the words from before the move, so that an undo takes the mark away.
    marked: BTreeMap<Id, u32>,
}

fn hash(program: &Program) -> u32 {
    name_hash(&program.slots().as_flattened().iter().map(|word| format!("{word} ")).collect::<String>())
}

impl Moves {
    /// It is to be shown the building after each change.
    pub fn observe(&mut self, building: &Building) {
        self.marked.retain(|&id, _| building.get(id).is_some());
        for module in &building.modules {
            let (id, now) = (module.id, &module.analysis);
            let is_of_interest = now.compiled.bus.is_some() || self.marked.contains_key(&id);
            let Some(program) = now.compiled.program.as_ref().filter(|_| is_of_interest) else { continue };
            let before = self.last_sound.insert(id, now.clone());
            let moved_from = before.as_ref().and_then(|before| {
                let old = before.compiled.program.as_ref()?;
                (old != program && before.differs_only_by_neighbours(now)).then(|| hash(old))
            });
            match self.marked.get(&id) {
                Some(&old) if old == hash(program) => drop(self.marked.remove(&id)),
                Some(_) => {}
                None => self.marked.extend(moved_from.map(|old| (id, old))),
            }
        }
    }

    pub fn is_marked(&self, id: Id) -> bool {
        self.marked.contains_key(&id)
    }

    /// The module has been found to hold its program.
    pub fn settle(&mut self, id: Id) {
        self.marked.remove(&id);
    }

    /// The marks, to outlast a reload: `ID=HASH`, with spaces between.
    pub fn to_text(&self) -> String {
        self.marked.iter().map(|(id, hash)| format!("{id}={hash}")).collect::<Vec<_>>().join(" ")
    }

    pub fn from_text(text: &str) -> Self {
        let mark = |pair: &str| {
            let (id, hash) = pair.split_once('=')?;
            Some((Id::parse(id)?, hash.parse().ok()?))
        };
        Self { marked: text.split(' ').filter_map(mark).collect(), ..Self::default() }
    }
}
