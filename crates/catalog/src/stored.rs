//! Where a program keeps its stored variables: in the words of NOP slots, which every model saves.
//!
//! Such a slot has a mark in R1, and then pairs of a tag and a value. The tag comes from the
//! variable's name, so an upload can find each value again from the words alone.

use std::collections::BTreeMap;

use crate::{Model, Operand, Operation, Program, Register, Runs, Words, slot_address};

/// `S`, and version 1 of this layout.
const MARK: i16 = 0x5301;
/// `T`. It is in R1 of each table of a master's requests.
pub const TABLE_MARK: i16 = 0x5401;
const FIRST_TAG: usize = 2;
const NO_TAG: i16 = 0;

/// FNV-1a. It is part of the layout: another hash would lose the values in every module.
pub fn name_hash(name: &str) -> u32 {
    name.bytes().fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

pub fn tag(name: &str) -> i16 {
    (name_hash(name) % u32::from(u16::MAX) + 1) as i16
}

pub fn places_in_a_slot(model: &Model) -> usize {
    (model.slot_words - FIRST_TAG) / 2
}

/// The register that holds the value at a place in a slot.
pub fn value_address(slot: usize, place: usize) -> Register {
    slot_address(slot).plus((FIRST_TAG + 2 * place + 1) as u16)
}

/// Keeps a table's first word from being taken for the mark of stored variables. It is 1 more in that one case.
pub fn unlike_mark(word: i16) -> i16 {
    word + i16::from(word == MARK)
}

pub fn is_storage(words: &Words) -> bool {
    words[..FIRST_TAG] == [0, MARK]
}

impl Program {
    /// Makes a place in a slot hold a variable, and gives the register of its value.
    pub fn store(&mut self, slot: usize, place: usize, tag: i16, value: i16) -> Register {
        let (mut words, word) = (self.slot(slot), FIRST_TAG + 2 * place);
        (words[1], words[word], words[word + 1]) = (MARK, tag, value);
        self.set(slot, &words);
        value_address(slot, place)
    }

    pub fn storage_slots(&self) -> Vec<usize> {
        self.used().filter(|(_, words)| is_storage(words)).map(|(slot, _)| slot).collect()
    }

    /// A NOP slot whose words the program looks up, as it does the times of sunset.
    pub fn is_table(&self, slot: usize) -> bool {
        let address = Operand::constant(slot_address(slot).number as i16);
        let adds_address = |(other, words): (usize, &Words)| {
            self.instruction(other).is_some_and(|instruction| {
                instruction.operation(words) == Some(Operation::Add)
                    && instruction.fields.get("b").is_some_and(|field| field.operand(words) == address)
                    && self.instruction(other + 1).is_some_and(|next| next.runs == Runs::ReadIndexed)
            })
        };
        self.slot(slot)[0] == 0 && (self.slot(slot)[1] == TABLE_MARK || self.used().any(adds_address))
    }

    /// The slot in which a register holds a stored variable's value, if it does.
    pub fn slot_of_stored_value(&self, register: Register) -> Option<usize> {
        let mut places = self.stored_places().into_iter();
        places.find(|&(slot, place, ..)| value_address(slot, place) == register).map(|(slot, ..)| slot)
    }

    /// The value of the stored variable that a register holds.
    pub fn stored_value(&self, register: Register) -> Option<i16> {
        let mut places = self.stored_places().into_iter();
        places.find(|&(slot, place, ..)| value_address(slot, place) == register).map(|(.., value)| value)
    }

    /// The value of each stored variable, by its tag.
    pub fn stored_values(&self) -> BTreeMap<i16, i16> {
        self.stored_places().into_iter().map(|(.., tag, value)| (tag, value)).collect()
    }

    /// The same program, whose stored variables go on from where they stand in another.
    pub fn with_stored_values_of(self, other: &Self) -> Self {
        self.with_stored_values(&other.stored_values())
    }

    /// The same for values by their tags.
    pub fn with_stored_values(mut self, values: &BTreeMap<i16, i16>) -> Self {
        for (slot, place, tag, initial) in self.stored_places() {
            self.store(slot, place, tag, values.get(&tag).copied().unwrap_or(initial));
        }
        self
    }

    /// Slot, place, tag and value.
    fn stored_places(&self) -> Vec<(usize, usize, i16, i16)> {
        let places = self.used().filter(|(_, words)| is_storage(words)).flat_map(|(slot, words)| {
            let pairs = words[FIRST_TAG..].chunks_exact(2).enumerate();
            pairs.map(move |(place, pair)| (slot, place, pair[0], pair[1]))
        });
        places.filter(|&(_, _, tag, _)| tag != NO_TAG).collect()
    }
}
