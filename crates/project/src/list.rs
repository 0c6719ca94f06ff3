//! The registers of any Modbus device, from a table that its user has made.

use std::collections::BTreeSet;

use scenarist_catalog::{Listed, MOST_LISTED, ModelRef, Program, Register, Space, devices};
use scenarist_text::Explain;
use serde::Serialize;

use crate::{
    dump::VALUE_TITLES,
    table::{Row, rows, whole_number},
};

/// What the title of each column may start with, in the order that holds where there are no titles.
const TITLES: [&[&str]; 5] = [
    &["addr", "reg", "адрес", "регистр"],
    &["kind", "type", "table", "тип", "вид"],
    &["name", "desc", "имя", "назван", "наимен", "парам"],
    &["scale", "mult", "factor", "множ", "масшт", "коэф"],
    &["unit", "ед"],
];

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
}

impl Explain for ListError {}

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
    let rows = rows(text);
    let titled = rows.iter().position(|(_, cells)| columns(cells).is_some());
    let (columns, width) = match titled.map(|row| &rows[row].1) {
        Some(titles) => (columns(titles).unwrap_or_default(), titles.len()),
        None => ([0, 1, 2, 3, 4].map(Some), TITLES.len()),
    };
    let (mut list, mut seen) = (Vec::new(), BTreeSet::new());
    // A caption may stand above the titles, and a long export repeats them.
    let body = rows
        .iter()
        .skip(titled.unwrap_or(0))
        .filter(|(_, cells)| titled.is_none_or(|row| *cells != rows[row].1));
    for row @ &(line, ref cells) in body {
        // A decimal comma among commas would shift the unit into the scale's place.
        if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            return Err(ListError::TooManyCellsInList { line });
        } else if list.len() == MOST_LISTED {
            return Err(ListError::ListIsTooLong { most: MOST_LISTED });
        }
        let listed = listed(row, columns)?;
        if !seen.insert(listed.register) {
            return Err(ListError::RegisterTwiceInList { line, register: listed.register });
        }
        list.push(listed);
    }
    let model = devices().find(|device| device.is_listed()).filter(|_| !list.is_empty());
    let model = ModelRef::with_list(model.ok_or(ListError::ListHasNoRows)?, &list);
    Ok(scenarist_lang::decode(&Program::draft(model)))
}

/// `None` unless these are titles, with at least the first three columns among them.
fn columns(cells: &[String]) -> Option<[Option<usize>; 5]> {
    let place = |starts: &[&str]| cells.iter().position(|cell| starts_with_any(cell, starts));
    Some(TITLES.map(place)).filter(|places| {
        places[..3].iter().all(Option::is_some) && cells.iter().all(|cell| address(cell).is_none())
    })
}

fn listed(&(line, ref cells): &Row, columns: [Option<usize>; 5]) -> Result<Listed, ListError> {
    let [number, kind, name, factor, unit] =
        columns.map(|place| place.and_then(|place| cells.get(place)).cloned().unwrap_or_default());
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
