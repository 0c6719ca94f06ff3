//! Turns a file's bytes into text, however it was saved.

use std::str::Utf8Chunk;

use scenarist_text::Explain;
use serde::Serialize;

/// Hundreds of times what a full module's program and its tests need.
pub const MAX_FILE_BYTES: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum FileError {
    FileTooLarge { megabytes: usize },
    NotText,
    DamagedText { line: usize },
}

impl Explain for FileError {}

/// Reads UTF-8, UTF-16 or Windows-1251, and ends every line with a line feed.
pub fn read_text(bytes: &[u8]) -> Result<String, FileError> {
    read_text_within(bytes, MAX_FILE_BYTES)
}

pub fn read_text_within(bytes: &[u8], most_bytes: usize) -> Result<String, FileError> {
    if bytes.len() > most_bytes {
        return Err(FileError::FileTooLarge { megabytes: most_bytes / 1_000_000 });
    }
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Some(utf8(rest)?),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // A program starts with an ASCII character, which shows the byte order.
        [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ if is_mostly_utf8(bytes) => Some(utf8(bytes)?),
        _ => Some(yore::code_pages::CP1251.decode(bytes).into()),
    };
    let text = text.filter(|text| !text.contains('\0')).ok_or(FileError::NotText)?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// One bad byte must not turn a whole file into nonsense in another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters = |chunk: Utf8Chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count();
    let bad_bytes: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    bytes.utf8_chunks().map(letters).sum::<usize>() >= bad_bytes
}

fn utf8(bytes: &[u8]) -> Result<String, FileError> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line_ends = bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        FileError::DamagedText { line: line_ends + 1 }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    String::from_utf16(&units).ok().filter(|_| odd.is_empty())
}
