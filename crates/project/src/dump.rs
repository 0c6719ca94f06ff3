//! A program from a table of addresses and values, as other Modbus tools give it.

use std::collections::BTreeMap;

use scenarist_catalog::{ANY_WORD, Model, Program, Space, slot_address, slot_at};
use scenarist_text::{Explain, Message, ids};
use serde::Serialize;

use crate::table::{Row, rows, whole_number};

const ADDRESS_TITLES: [&str; 5] = ["addr", "reg", "адрес", "регистр", "hr"];
pub const VALUE_TITLES: [&str; 4] = ["val", "data", "знач", "данн"];
/// PLCs write holding register 0 as one of these.
const PLC_ORIGINS: [i64; 2] = [400_001, 40_001];

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum DumpError {
    DumpHasNoRows,
    DumpColumnsUnclear { line: usize },
    BadAddressInDump { line: usize, cell: String },
    BadValueInDump { line: usize, cell: String },
    AddressTwiceInDump { line: usize, address: u16 },
    DumpHasNoSlots,
    SlotIsCutInDump { slot: usize, address: u16 },
    DumpHasMoreSlots { slot: usize, slots: usize },
}

impl Explain for DumpError {}

#[derive(Clone, Debug, PartialEq)]
pub struct Dump {
    pub program: Program,
    /// Registers that are no part of a slot.
    pub left_out: usize,
    /// The slots of which the dump has no word.
    pub missing_slots: usize,
}

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    is_hex: bool,
}

impl Dump {
    /// What to know before taking the program for the module's own.
    pub fn notices(&self) -> Vec<Message> {
        let counts = [(ids::DUMP_LEFT_OUT, self.left_out), (ids::DUMP_MISSING_SLOTS, self.missing_slots)];
        counts
            .into_iter()
            .filter(|&(_, count)| count > 0)
            .map(|(id, count)| Message::of(id).with("count", count))
            .collect()
    }
}

pub fn read_dump(text: &str, model: &'static Model) -> Result<Dump, DumpError> {
    let mut words = registers(text)?;
    let mut dump = Dump { program: Program::empty(model), left_out: 0, missing_slots: 0 };
    for slot in 0..model.slots {
        let addresses = (0..model.slot_words).map(|word| slot_address(slot).number + word as u16);
        let given: Vec<_> = addresses.map(|address| words.remove(&address).ok_or(address)).collect();
        match given.iter().copied().collect::<Result<Vec<_>, _>>() {
            Ok(whole) => dump.program.set(slot, &whole),
            Err(_) if given.iter().all(Result::is_err) => dump.missing_slots += 1,
            // A dump may well end in the middle of an empty slot.
            Err(_) if given[0] == Ok(0) && given.iter().flatten().all(|&word| word == 0) => {}
            Err(address) => return Err(DumpError::SlotIsCutInDump { slot, address }),
        }
    }
    let is_opcode =
        |address| slot_at(Space::Holding.at(address)).filter(|&slot| slot_address(slot).number == address);
    let beyond = words.iter().filter(|&(&address, &word)| {
        word > 0 && model.registers.locate(Space::Holding.at(address)).is_none()
    });
    if let Some(slot) = beyond
        .filter_map(|(&address, _)| is_opcode(address))
        .find(|&slot| slot < scenarist_catalog::MAX_SLOTS)
    {
        return Err(DumpError::DumpHasMoreSlots { slot, slots: model.slots });
    } else if dump.missing_slots == model.slots {
        return Err(DumpError::DumpHasNoSlots);
    }
    dump.left_out = words
        .keys()
        .filter(|&&address| slot_at(Space::Holding.at(address)).is_none_or(|slot| slot >= model.slots))
        .count();
    Ok(dump)
}

fn registers(text: &str) -> Result<BTreeMap<u16, i16>, DumpError> {
    let rows = rows(text);
    let numbers = |cells: &[String]| cells.iter().filter(|cell| is_number(cell)).count();
    let whole = rows.iter().position(|(_, cells)| numbers(cells) >= 2).ok_or(DumpError::DumpHasNoRows)?;
    let is_titles =
        |(_, cells): &Row| numbers(cells) == 0 && cells.iter().any(|cell| contains_any(cell, &VALUE_TITLES));
    // Under the titles, a row with only one number is a damaged one, and no caption.
    let titled = rows[..whole].iter().rposition(is_titles).unwrap_or(whole);
    let first = (titled..whole).find(|&row| numbers(&rows[row].1) > 0).unwrap_or(whole);
    let [address, value] = columns(&rows[..first], &rows[whole..])?;
    let (titles, rows) = rows.split_at(first);
    let mut words = BTreeMap::new();
    // A long export repeats its titles on each page.
    for (line, cells) in rows.iter().filter(|(_, cells)| titles.iter().all(|(_, title)| title != cells)) {
        let (line, cell) = (*line, |column: Column| cells.get(column.index).cloned().unwrap_or_default());
        let number = holding_address(&cell(address), address.is_hex)
            .ok_or(DumpError::BadAddressInDump { line, cell: cell(address) })?;
        let word = whole_number(&cell(value), value.is_hex)
            .filter(|word| (ANY_WORD[0].into()..=ANY_WORD[1].into()).contains(word));
        let word = word.ok_or(DumpError::BadValueInDump { line, cell: cell(value) })? as i16;
        if words.insert(number, word).is_some_and(|earlier| earlier != word) {
            return Err(DumpError::AddressTwiceInDump { line, address: number });
        }
    }
    Ok(words)
}

fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && (holding_address(cell, true).is_some()
            || whole_number(cell, true).or(whole_number(cell, false)).is_some())
}

fn contains_any(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.to_lowercase().contains(word))
}

/// By their titles, or else the only two that hold numbers.
fn columns(titles: &[Row], rows: &[Row]) -> Result<[Column; 2], DumpError> {
    let (line, cells) = &rows[0];
    let title = |index: usize| titles.last().and_then(|(_, titles)| titles.get(index));
    let numeric: Vec<usize> = (0..cells.len()).filter(|&index| is_number(&cells[index])).collect();
    let is_titled = |index, words: &[&str]| title(index).is_some_and(|title| contains_any(title, words));
    let value = numeric.iter().find(|&&index| is_titled(index, &VALUE_TITLES));
    let address = numeric.iter().find(|&index| Some(index) != value && is_titled(*index, &ADDRESS_TITLES));
    let indexes = match (address, value, &numeric[..]) {
        (Some(&address), Some(&value), _) | (None, None, &[address, value]) => [address, value],
        (_, _, &[first, second]) if value == Some(&first) || address == Some(&second) => [second, first],
        (_, _, &[address, value]) => [address, value],
        _ => return Err(DumpError::DumpColumnsUnclear { line: *line }),
    };
    // One letter may be a slip of the finger, so bare hex needs its title, or four digits in every cell.
    let is_hex = |index: usize| {
        let cells = || rows.iter().filter_map(|(_, cells)| cells.get(index));
        let is_word = |cell: &String| cell.len() == 4 && cell.bytes().all(|digit| digit.is_ascii_hexdigit());
        is_titled(index, &["hex", "шестн"])
            || (cells().all(is_word) && cells().any(|cell| cell.parse::<u16>().is_err()))
    };
    Ok(indexes.map(|index| Column { index, is_hex: is_hex(index) }))
}

fn holding_address(cell: &str, is_hex: bool) -> Option<u16> {
    let cell = cell.to_ascii_lowercase();
    let number = whole_number(cell.trim_start_matches("hr").trim_end_matches(':'), is_hex)?;
    let origin = PLC_ORIGINS.into_iter().find(|&origin| number >= origin).unwrap_or_default();
    (number - origin).try_into().ok()
}
