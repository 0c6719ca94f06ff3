//! The envelope of Modbus TCP: transaction, protocol, length. Inside is an RTU frame without its CRC.

const HEADER: usize = 6;
/// From a unit, a function and an exception code, up to the longest frame.
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=254;

pub struct Malformed;

pub fn wrap(transaction: u16, frame: &[u8]) -> Vec<u8> {
    [&transaction.to_be_bytes(), &[0, 0], &(frame.len() as u16).to_be_bytes(), frame].concat()
}

/// Takes whole replies off the front until it meets that of this transaction. The others came late.
pub fn take_reply(received: &mut Vec<u8>, transaction: u16) -> Result<Option<Vec<u8>>, Malformed> {
    while let Some(&[id_high, id_low, protocol @ .., high, low]) = received.first_chunk::<HEADER>() {
        let length = usize::from(u16::from_be_bytes([high, low]));
        if protocol != [0, 0] || !LENGTHS.contains(&length) {
            return Err(Malformed);
        } else if received.len() < HEADER + length {
            break;
        }
        let frame = received.drain(..HEADER + length).skip(HEADER).collect();
        if u16::from_be_bytes([id_high, id_low]) == transaction {
            return Ok(Some(frame));
        }
    }
    Ok(None)
}
