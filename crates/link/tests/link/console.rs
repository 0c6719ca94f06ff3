use futures::executor::block_on;
use scenarist_catalog::Space::Holding;
use scenarist_link::Cause;
use scenarist_sim::Machine;
use scenarist_text::Language;

use crate::bus::{hex, master, program, with_crc};

#[test]
fn each_failure_gets_its_likely_cause() {
    for (has_answered, heard, cause) in [
        (false, Vec::new(), Cause::LikelyUnit),
        (false, hex("02 03 02 00 07 BD 86"), Cause::LikelyUnit),
        (true, Vec::new(), Cause::LikelyWiring),
        (false, hex("F8 80 7E 98"), Cause::LikelyBaudRate),
        (false, hex("01 03 02 00 21 19 82"), Cause::LikelySharedAddress),
        (false, with_crc(&hex("05 04 00 01 00 08")), Cause::LikelySecondMaster),
        (false, hex("01 03 00 00 00 01 84 0A"), Cause::LikelyEcho),
    ] {
        let mut master = master(Machine::new(&program("drm88r", "")));
        if has_answered {
            block_on(master.read(Holding.at(0), 1)).unwrap();
        }
        master.port.wire = Box::new(move |_, _| vec![(20, heard.clone())]);
        block_on(master.read(Holding.at(0), 1)).unwrap_err();
        assert_eq!(master.console.borrow().cause, Some(cause));
    }
}

#[test]
fn the_export_has_each_frame_with_its_time_meaning_and_bytes() {
    let mut master = master(Machine::new(&program("drm88r", "")));
    block_on(master.read(Holding.at(0), 1)).unwrap();
    let export = master.console.borrow().export(Language::English);
    let expected = [
        "# Requests: 1. No reply: 0. Unusable: 0. Exceptions: 0.",
        "0.005\tTX\tUnit 1: read HR0 (1)\t01 03 00 00 00 01 84 0A",
        "0.025\tRX\tValues: 1\t01 03 02 00 01 79 84",
    ];
    assert_eq!(export.lines().collect::<Vec<_>>(), expected);
}
