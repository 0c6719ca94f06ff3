//! The places of stored variables and parameters, in the words of slots.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{ModelRef, Program, Register, WAIT_SLOTS, stored};

use crate::{
    Diagnostic, Problem,
    syntax::ast::{Expr, ExprKind, Item, Name, plain},
};

type Place = (usize, usize);

pub struct Storage {
    /// Only the slots that hold values.
    pub program: Program,
    /// The next one to be given out comes last.
    free: Vec<Place>,
    /// The slots that no statement is pinned to.
    slots: Vec<usize>,
    owners_of_tags: BTreeMap<i16, String>,
    owners_of_places: BTreeMap<Place, String>,
}

pub fn pinned_register(pin: &Expr) -> Option<Register> {
    if let ExprKind::Register(register) = pin.kind { Some(register) } else { None }
}

impl Storage {
    /// Values fill the module from its last slot back, away from code that comes and goes.
    pub fn new(items: &[Item], model: &ModelRef) -> Self {
        let (mut statements, mut values) = (BTreeSet::new(), BTreeSet::new());
        for item in items {
            match item {
                Item::Slot(slot) => statements.extend(slot.pin.map(|(pin, _)| pin)),
                Item::Variable(it) => values.extend(it.pin.as_ref().and_then(pinned_register)),
                Item::Parameter(it) => values.extend(it.pin.as_ref().and_then(pinned_register)),
                _ => {}
            }
        }
        let slots: Vec<_> = (1..model.slots).filter(|&slot| !statements.contains(&(slot as i64))).collect();
        let places =
            |&slot: &usize| (0..stored::places_in_a_slot(model)).rev().map(move |place| (slot, place));
        let is_free = |&(slot, place): &Place| !values.contains(&stored::value_address(slot, place));
        Self {
            program: Program::draft(model.clone()),
            free: slots.iter().flat_map(places).filter(is_free).collect(),
            slots,
            owners_of_tags: BTreeMap::new(),
            owners_of_places: BTreeMap::new(),
        }
    }

    /// `key` is what the module knows the value by.
    pub fn add(
        &mut self,
        name: &Name,
        key: &str,
        pin: Option<&Expr>,
        initial: i16,
    ) -> Result<Register, Diagnostic> {
        let (tag, owner) = (stored::tag(key), plain(&name.text).to_owned());
        if let Some(other) = self.owners_of_tags.insert(tag, owner.clone()) {
            return Err(Problem::StoredNamesClash { other }.at(name.span));
        }
        let (slot, place) = match pin {
            Some(pin) => self.place_of(pin)?,
            None => self.free.pop().ok_or(Problem::NoFreeRegister.at(name.span))?,
        };
        if let Some(other) = self.owners_of_places.insert((slot, place), owner) {
            return Err(Problem::PinTaken { other }.at(pin.map_or(name.span, |pin| pin.span)));
        }
        Ok(self.program.store(slot, place, tag, initial))
    }

    fn place_of(&self, pin: &Expr) -> Result<Place, Diagnostic> {
        let count = stored::places_in_a_slot(self.program.model);
        let slots = self.slots.iter().filter(|&&slot| slot >= WAIT_SLOTS);
        let mut places = slots.flat_map(|&slot| (0..count).map(move |place| (slot, place)));
        places
            .find(|&(slot, place)| Some(stored::value_address(slot, place)) == pinned_register(pin))
            .ok_or_else(|| {
                let free = self.free.last().map(|&(slot, place)| stored::value_address(slot, place));
                Problem::BadStoredPin { free }.at(pin.span)
            })
    }

    /// The slots that are left for tables. The next one to be given out comes last.
    pub fn empty_slots(&self) -> Vec<usize> {
        self.slots.iter().copied().filter(|&slot| !stored::is_storage(&self.program.slot(slot))).collect()
    }
}
