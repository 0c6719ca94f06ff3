//! The registers of any Modbus device, from a table that its user has made.

use scenarist_catalog::{Listed, MOST_LISTED, ModelRef, Program, Register, Space, devices};
use scenarist_link::Settings;
use scenarist_text::Explain;
use serde::Serialize;

use crate::{
    dump::VALUE_TITLES,
    table::{Row, rows, unguarded, whole_number},
};

/// What the title of each column may start with, in the order that holds where there are no titles.
const TITLES: [&[&str]; 5] = [
    &["addr", "reg", "адрес", "регистр"],
    &["kind", "type", "table", "тип", "вид"],
    &["name", "desc", "имя", "назван", "наимен", "парам"],
    &["scale", "mult", "factor", "множ", "масшт", "коэф"],
    &["unit", "ед"],
];

/// A table with both of these columns may hold several devices, as the export of a project does.
const DEVICE_TITLES: [&[&str]; 2] = [&["module", "модуль"], &["slave", "номер на шине"]];

/// What the name of each kind may start with.
const KINDS: [(Space, &[&str]); 4] = [
    (Space::Discrete, &["di", "дискр", "input status"]),
    (Space::Coil, &["co", "кату", "реле"]),
    (Space::Holding, &["hr", "hold", "хран"]),
    (Space::Input, &["ir", "input", "вход", "ввод"]),
];
const UNSIGNED: [&str; 4] = ["unsigned", "uint", "u16", "беззнак"];

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum ListError {
    ListHasNoRows,
    ListIsTooLong { most: usize },
    BadAddressInList { line: usize, cell: String },
    BadKindInList { line: usize, cell: String },
    NoNameInList { line: usize },
    BadScaleInList { line: usize, cell: String },
    TooManyCellsInList { line: usize },
    RegisterTwiceInList { line: usize, register: Register },
    SeveralDevicesInList { names: Vec<String> },
}

impl Explain for ListError {}

#[derive(Clone, Debug, PartialEq)]
pub struct ListedDevice {
    /// Empty if the table gives none.
    pub name: String,
    pub unit: Option<u8>,
    pub source: String,
}

/// Whether a table has a column of kinds, as a dump of values has not.
pub fn is_register_list(text: &str) -> bool {
    let rows = rows(text);
    let is_entry = |cells: &[String]| matches!(cells, [number, kind, _, ..] if address(number).is_some() && space(kind).is_some());
    rows.iter().any(|(_, cells)| {
        is_entry(cells)
            || columns(cells).is_some_and(|_| !cells.iter().any(|it| starts_with_any(it, &VALUE_TITLES)))
    })
}

/// The source of a device with these registers.
pub fn read_register_list(text: &str) -> Result<String, ListError> {
    let mut devices = read_register_lists(text)?;
    if devices.len() > 1 {
        let names = devices.into_iter().map(|device| device.name).collect();
        return Err(ListError::SeveralDevicesInList { names });
    }
    devices.pop().map(|device| device.source).ok_or(ListError::ListHasNoRows)
}

/// Each device of a table. There is at least one.
pub fn read_register_lists(text: &str) -> Result<Vec<ListedDevice>, ListError> {
    let rows = rows(text);
    let titled = rows.iter().position(|(_, cells)| columns(cells).is_some());
    let titles = titled.map(|row| &rows[row].1);
    let (columns, width) = match titles {
        Some(titles) => (columns(titles).unwrap_or_default(), titles.len()),
        None => ([0, 1, 2, 3, 4].map(Some), TITLES.len()),
    };
    let [name_place, unit_place] = DEVICE_TITLES.map(|starts| place(titles?, starts));
    let mut lists: Vec<(_, Vec<Listed>)> = Vec::new();
    // A caption may stand above the titles, and a long export repeats them.
    let body = rows.iter().skip(titled.unwrap_or(0)).filter(|(_, cells)| Some(cells) != titles);
    for row @ &(line, ref cells) in body {
        // A decimal comma among commas would shift the unit into the scale's place.
        if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            return Err(ListError::TooManyCellsInList { line });
        }
        let device = name_place.zip(unit_place).map(|(name, unit)| {
            let unit = text_at(cells, Some(unit)).parse().ok().filter(|unit| Settings::UNITS.contains(unit));
            (text_at(cells, Some(name)), unit)
        });
        let device = device.unwrap_or_default();
        let index = lists.iter().position(|(known, _)| *known == device).unwrap_or_else(|| {
            lists.push((device, Vec::new()));
            lists.len() - 1
        });
        let (list, listed) = (&mut lists[index].1, listed(row, columns)?);
        if list.len() == MOST_LISTED {
            return Err(ListError::ListIsTooLong { most: MOST_LISTED });
        } else if list.iter().any(|earlier| earlier.register == listed.register) {
            return Err(ListError::RegisterTwiceInList { line, register: listed.register });
        }
        list.push(listed);
    }
    let model = devices().find(|device| device.is_listed()).filter(|_| !lists.is_empty());
    let model = model.ok_or(ListError::ListHasNoRows)?;
    let device = |((name, unit), list): (_, Vec<_>)| {
        let source = scenarist_lang::decode(&Program::draft(ModelRef::with_list(model, &list)));
        ListedDevice { name, unit, source }
    };
    Ok(lists.into_iter().map(device).collect())
}

fn place(titles: &[String], starts: &[&str]) -> Option<usize> {
    titles.iter().position(|cell| starts_with_any(cell, starts))
}

fn text_at(cells: &[String], place: Option<usize>) -> String {
    place.and_then(|place| cells.get(place)).map(|cell| unguarded(cell)).unwrap_or_default()
}

/// `None` unless these are titles, with at least the first three columns among them.
fn columns(cells: &[String]) -> Option<[Option<usize>; 5]> {
    Some(TITLES.map(|starts| place(cells, starts))).filter(|places| {
        places[..3].iter().all(Option::is_some) && cells.iter().all(|cell| address(cell).is_none())
    })
}

fn listed(&(line, ref cells): &Row, columns: [Option<usize>; 5]) -> Result<Listed, ListError> {
    let [number, kind, name, factor, unit] = columns.map(|place| text_at(cells, place));
    let number = address(&number).ok_or(ListError::BadAddressInList { line, cell: number })?;
    let is_unsigned = UNSIGNED.iter().any(|word| kind.to_lowercase().contains(word));
    let space = space(&kind).ok_or(ListError::BadKindInList { line, cell: kind })?;
    let scale = scale(&factor).ok_or(ListError::BadScaleInList { line, cell: factor })?;
    if name.is_empty() {
        return Err(ListError::NoNameInList { line });
    }
    Ok(Listed { register: space.at(number), name, scale, unit, is_unsigned })
}

fn address(cell: &str) -> Option<u16> {
    whole_number(cell, false)?.try_into().ok()
}

fn space(cell: &str) -> Option<Space> {
    KINDS.iter().find(|(_, starts)| starts_with_any(cell, starts)).map(|&(space, _)| space)
}

fn scale(cell: &str) -> Option<f64> {
    let scale = if cell.is_empty() { Ok(1.0) } else { cell.replace(',', ".").parse() };
    scale.ok().filter(|&scale| Listed::is_scale(scale))
}

fn starts_with_any(cell: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| cell.to_lowercase().starts_with(start))
}
