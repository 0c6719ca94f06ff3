//! Turns a file's bytes into text, however it was saved.

use scenarist_text::Explain;
use serde::Serialize;

/// Hundreds of times what a full module's program and its tests need.
pub const MAX_FILE_BYTES: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum FileError {
    FileTooLarge,
    NotText,
}

impl Explain for FileError {}

/// Reads UTF-8, UTF-16 or Windows-1251, and ends every line with a line feed.
pub fn read_text(bytes: &[u8]) -> Result<String, FileError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(FileError::FileTooLarge);
    }
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8(rest.to_vec()).ok(),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // A program starts with an ASCII character, which shows the byte order.
        [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Some(
            String::from_utf8(bytes.to_vec())
                .unwrap_or_else(|_| yore::code_pages::CP1251.decode(bytes).into()),
        ),
    };
    let text = text.filter(|text| !text.contains('\0')).ok_or(FileError::NotText)?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    String::from_utf16(&units).ok().filter(|_| odd.is_empty())
}
