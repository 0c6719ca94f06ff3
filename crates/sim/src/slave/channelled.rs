//! The replies of a RegMik controller.

use scenarist_catalog::{Group, NOT_AVAILABLE, Role, Space};

use super::{EXCEPTION, READ_COILS, READ_HOLDINGS, WRITE_COIL, WRITE_HOLDING};
use crate::Machine;

/// The reply without its CRC. The manual does not say what another function gets, and here it gets none.
pub fn serve(machine: &mut Machine, request: &[u8]) -> Option<Vec<u8>> {
    let &[unit, function, first_high, first_low, value_high, value_low, _, _] = request else { return None };
    let (number, value) =
        (u16::from_be_bytes([first_high, first_low]), i16::from_be_bytes([value_high, value_low]));
    let (model, first) = (machine.model_ref(), Space::Holding.at(number));
    let second_channel =
        model.registers.in_group(Group::SecondChannel).next().map_or(u16::MAX, |(it, _)| it.number - 1);
    let channel = u8::from(number >= second_channel);
    let (head, words) = match function {
        _ if unit != machine.unit() => return None,
        READ_COILS => {
            let outputs = (0..machine.count(Role::Relay))
                .map(|output| (machine.get(Role::Relay, output).unwrap_or(0) as u8) << output);
            (vec![0, function, 1, outputs.sum()], Vec::new())
        }
        READ_HOLDINGS => {
            let count = (value as u16).min(model.bus.longest_read?);
            (
                vec![channel, function, count as u8],
                (0..count).map(|offset| machine.peek(first.plus(offset))).collect(),
            )
        }
        WRITE_COIL => match machine.write(Space::Coil.at(number), value) {
            Ok(()) => (vec![first_low, function, first_low], vec![value]),
            Err(refusal) => (vec![0, function | EXCEPTION, refusal as u8], Vec::new()),
        },
        WRITE_HOLDING => (
            vec![channel, function, first_low],
            vec![machine.write(first, value).map_or(NOT_AVAILABLE, |()| value)],
        ),
        _ => return None,
    };
    Some([unit].into_iter().chain(head).chain(words.into_iter().flat_map(i16::to_be_bytes)).collect())
}
