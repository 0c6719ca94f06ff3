//! Cells as spreadsheets save and copy them.

use csv::ReaderBuilder;

/// A row's line, counted from 1, and its trimmed cells.
pub type Row = (usize, Vec<String>);

/// The rows that are not empty. Text with no separator is split at spaces and at `=`.
pub fn rows(text: &str) -> Vec<Row> {
    let text = text.trim_start_matches('\u{feff}');
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.starts_with("sep="));
    // A comma may be a decimal one, so it counts only if most lines have nothing better.
    let count = |separator: u8| lines().filter(|(_, line)| is_split_by(line, separator)).count();
    let filled = lines().filter(|(_, line)| !line.trim().is_empty()).count();
    let separator = [b'\t', b';', b'|', b','].into_iter().find(|&separator| 2 * count(separator) >= filled);
    let split = |line: &str| match separator {
        Some(separator) => cells(line, separator),
        None => line
            .split(|c: char| c.is_whitespace() || c == '=')
            .filter(|it| !it.is_empty())
            .map(str::to_owned)
            .collect(),
    };
    lines()
        .map(|(number, line)| (number, split(line)))
        .filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()))
        .collect()
}

/// What stands in quotes separates nothing.
fn is_split_by(line: &str, separator: u8) -> bool {
    let step = if line.matches('"').count().is_multiple_of(2) { 2 } else { 1 };
    line.split('"').step_by(step).any(|part| part.as_bytes().contains(&separator))
}

fn cells(line: &str, separator: u8) -> Vec<String> {
    let mut reader =
        ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).collect()
}

/// A text that no spreadsheet takes for a formula, even one that splits the line at semicolons.
pub fn guarded_cell(text: &str) -> String {
    let guarded = |part: &str| if is_formula(part) { format!("'{part}") } else { part.to_owned() };
    text.split(';').map(guarded).collect::<Vec<_>>().join(";")
}

/// Undoes [`guarded_cell`].
pub fn unguarded(cell: &str) -> String {
    let parts =
        cell.split(';').map(|part| part.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(part));
    parts.collect::<Vec<_>>().join(";")
}

fn is_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@'])
}

/// A whole number as a spreadsheet shows it: `-5`, `1 024`, `7,0`, `0x1F` or `1Fh`.
pub fn whole_number(cell: &str, is_hex: bool) -> Option<i64> {
    let text: String = cell.trim_start_matches('\'').chars().filter(|c| !c.is_whitespace()).collect();
    let text = text.replace(['−', '–'], "-").to_ascii_lowercase();
    let marked = text.strip_prefix("0x").or(text.strip_prefix("16#")).or(text.strip_suffix('h'));
    match marked.or(is_hex.then_some(&text)) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        // `1,000` may be one or a thousand.
        None => [".0", ",0", ".00", ",00"]
            .iter()
            .find_map(|zeros| text.strip_suffix(zeros))
            .unwrap_or(&text)
            .parse()
            .ok(),
    }
}
