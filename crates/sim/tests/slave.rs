//! The virtual module's frames, against what the firmware was seen to answer.

use scenarist_sim::{Machine, Slave};

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

fn frame(hex: &str) -> Vec<u8> {
    let mut bytes: Vec<u8> =
        hex.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).expect("hex")).collect();
    if !bytes.is_empty() {
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
    }
    bytes
}

fn slave(model: &str) -> Slave {
    Slave::new(Machine::factory(scenarist_catalog::model(model).expect("a model")).at_unit(1))
}

/// Each row is `request > reply`, without CRCs. They go to one module in order.
fn check(model: &str, table: &str) {
    let mut slave = slave(model);
    for row in table.lines() {
        let (request, reply) = row.split_once('>').expect("an arrow");
        let mut answered: Vec<u8> = frame(request).chunks(3).flat_map(|piece| slave.receive(piece)).collect();
        answered.extend(slave.silence());
        assert_eq!(answered, frame(reply), "{}", row.trim());
    }
}

#[test]
fn drm88r_answers_as_observed() {
    check(
        "drm88r",
        "01 04 23 28 00 04 > 01 04 08 00 04 00 01 00 00 00 07
        01 03 09 4B 00 02 > 01 03 04 00 00 FF FF
        01 06 09 4C 00 05 > 01 06 09 4C 00 05
        01 10 00 70 00 02 04 00 07 00 08 > 01 10 00 70 00 02
        01 03 00 70 00 02 > 01 03 04 00 07 00 00
        01 05 00 02 12 34 > 01 05 00 02 12 34
        01 0F 00 07 00 02 01 03 > 01 0F 00 07 00 02
        01 01 00 01 00 08 > 01 01 01 C2
        01 02 00 01 00 08 > 01 02 01 FF
        01 01 00 17 00 02 > 01 81 02
        01 03 00 64 00 00 > 01 83 03
        01 03 00 64 00 7E > 01 83 03
        01 10 00 64 00 02 02 00 01 > 01 90 03
        01 07 > 01 87 01
        01 2B 0E 01 00 > 01 AB 01
        02 03 00 00 00 01 >
        00 06 00 00 00 09 >
        01 03 00 00 00 01 > 01 03 02 00 09
        01 06 16 2E 00 01 >
        01 03 00 00 00 01 >
        09 03 00 70 00 01 > 09 03 02 00 00",
    );
}

#[test]
fn noise_never_panics_and_the_next_request_works() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut slave = slave("drm88r");
    for _ in 0..3000 {
        let mut noise: Vec<u8> = (0..random.usize(2..300)).map(|_| random.u8(..)).collect();
        noise[..2].copy_from_slice(&[1, [1, 2, 3, 4, 15, 16, 23][random.usize(..7)]]);
        if let (15 | 16, Some(&count)) = (noise[1], noise.get(6)) {
            noise.resize(7 + usize::from(count), 0);
        } else if random.bool() {
            noise.truncate(6);
        }
        noise.extend(CRC.checksum(&noise).to_le_bytes());
        slave.receive(&noise);
        slave.silence();
        assert_eq!(slave.receive(&frame("01 04 23 2B 00 01")), frame("01 04 02 00 07"));
    }
}
