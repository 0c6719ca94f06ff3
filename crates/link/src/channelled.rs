//! The replies of RegMik controllers: unit, channel, function, data and CRC. Their requests are standard.

use scenarist_catalog::{NOT_AVAILABLE, Space};

use crate::frame::{Answer, CRC_LENGTH, EXCEPTION, ILLEGAL_ADDRESS, Request};

/// The manual's one read of outputs asks for this many from this number, and gets all of them.
pub const OUTPUTS_READ: (u16, u16) = (1, 1);

const HEAD: usize = 4;

/// The lengths that a reply which starts like this may have; the least, while its header is incomplete.
pub fn reply_lengths(start: &[u8]) -> Vec<usize> {
    let data = match *start {
        [0, ..] | [_, 4..=255, ..] => vec![],
        [_, _, 1, count, ..] => vec![usize::from(count)],
        [_, _, 3, count, ..] => vec![2 * usize::from(count)],
        [_, _, 5 | 6, ..] => vec![2],
        // The manual gives no layout for an error.
        [_, _, 0x81..=0x86, ..] => vec![0, 1, 2],
        [_] | [_, _] | [_, _, 1 | 3] => vec![0],
        _ => vec![],
    };
    data.into_iter().map(|data| HEAD + data + CRC_LENGTH).collect()
}

/// `None` if a sound frame of the right unit is no answer to this request.
pub fn answer(request: &Request, frame: &[u8]) -> Option<Answer> {
    let (&[_, _, function, detail], data) = frame[..frame.len() - CRC_LENGTH].split_first_chunk()?;
    let words: Vec<i16> = data.as_chunks().0.iter().map(|&pair| i16::from_be_bytes(pair)).collect();
    let values = match request.first.space {
        _ if function == request.bytes[1] | EXCEPTION => return Some(Answer::Exception(detail)),
        _ if function != request.bytes[1] => return None,
        _ if !request.is_read() && detail != request.bytes[3] => return None,
        _ if !request.is_read() && words == [NOT_AVAILABLE] => {
            return Some(Answer::Exception(ILLEGAL_ADDRESS));
        }
        _ if !request.is_read() => (data == &request.bytes[4..6]).then(Vec::new),
        Space::Coil => {
            let outputs = (usize::from(request.first.number)..).take(request.count);
            outputs.map(|output| Some(i16::from(data.get(output / 8)? >> (output % 8) & 1))).collect()
        }
        _ => Some(words).filter(|words| words.len() == request.count),
    };
    values.map(Answer::Values)
}
