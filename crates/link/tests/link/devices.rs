//! The valve and the RegMik: their manuals' frames, and whole sessions with the virtual ones.

use futures::executor::block_on;
use scenarist_catalog::{Contents, Program, Register, Space, model};
use scenarist_lang::{compile, read_backup, write_backup};
use scenarist_link::{
    Format, LinkError, Master, Parity, Session, Settings, StateAfterFailure, identify, identify_expecting,
    parity_runs,
};
use scenarist_sim::{Machine, Slave};
use scenarist_text::{Explain, Language};

use crate::bus::{Bus, connect, hex, master, memory, session, sound, with_crc};

fn holding(number: u16) -> Register {
    Space::Holding.at(number)
}

fn factory(id: &str) -> Machine {
    Machine::factory(model(id).expect("a model"))
}

/// It has had an answer, and so knows that the adapter does not echo.
fn talking_to(machine: Machine, unit: u8) -> Master<Bus> {
    let mut master = master(machine);
    master.port.slave.machine = master.port.slave.machine.clone().at_unit(unit);
    block_on(master.switch_to(Settings { unit, ..Settings::default() })).expect("a port");
    master.talk_to(master.port.slave.machine.model());
    block_on(master.read_one(holding(0))).expect("an answer");
    master
}

#[track_caller]
fn assert_exchanged(master: &Master<Bus>, request: &[u8], reply: &[u8]) {
    let console = master.console.borrow();
    let last: Vec<_> = console.frames.iter().rev().take(2).map(|frame| &frame.bytes[..]).collect();
    assert_eq!(last, [reply, request]);
}

#[test]
fn the_frames_of_the_valves_manual() {
    let mut valve = factory("valve");
    valve.force(holding(0x0D), 325);
    let mut master = talking_to(valve, 1);
    assert_eq!(block_on(master.read_one(holding(0x0D))), Ok(325));
    assert_exchanged(&master, &hex("01 03 00 0D 00 01 15 C9"), &hex("01 03 02 01 45 78 27"));
    for frame in [
        "01 06 00 0A 00 02 28 09",
        "01 06 00 0A 00 01 68 08",
        "01 06 00 20 00 02 09 C1",
        "01 06 00 22 00 32 A8 15",
        "01 06 00 20 00 03 C8 01",
        "01 06 00 23 01 2C 78 4D",
        "01 06 00 20 00 01 49 C0",
        "01 06 00 21 00 10 D8 0C",
        "01 06 00 00 00 28 89 D4",
        "28 06 00 00 00 01 4F F3",
    ]
    .map(hex)
    {
        master = talking_to(master.port.slave.machine, frame[0]);
        let (register, value) = (holding(frame[3].into()), i16::from_be_bytes([frame[4], frame[5]]));
        assert_eq!(block_on(master.write(register, &[value])), Ok(()));
        assert_exchanged(&master, &frame, &frame);
        assert_eq!(master.port.slave.machine.peek(register), value);
    }
}

#[test]
fn the_valve_gives_its_manuals_exceptions() {
    let mut valve = Slave::new(factory("valve"));
    let mut ask = |request: &[u8]| [valve.receive(request), valve.silence()].concat();
    for (request, reply) in [
        ("01 04 00 0D 00 01", "01 84 01"),
        ("01 10 00 21 00 01 02 00 10", "01 90 01"),
        ("01 03 00 10 00 02", "01 83 02"),
        ("01 06 00 0B 00 01", "01 86 02"),
        ("01 06 00 02 00 25", "01 86 03"),
    ] {
        assert_eq!(ask(&with_crc(&hex(request))), with_crc(&hex(reply)), "{request}");
    }
    assert_eq!(ask(&hex("01 06 00 22 00 32 09 C1")), with_crc(&hex("01 86 04")));
    assert_eq!(ask(&hex("02 06 00 22 00 32 09 C1")), [0_u8; 0]);
}

#[test]
fn a_request_that_reached_the_valve_garbled_is_sent_again() {
    for refusal in [hex("01 06 04 22 63"), with_crc(&hex("01 86 04"))] {
        let (mut master, mut refusal) = (talking_to(factory("valve"), 1), Some(refusal));
        master.port.wire = Box::new(move |request, slave| {
            refusal.take().map_or_else(|| sound(request, slave), |it| vec![(20, it)])
        });
        assert_eq!(block_on(master.write(holding(0x21), &[16])), Ok(()));
        assert_eq!(
            (master.port.writes(), master.console.borrow().counts.exceptions),
            (vec![(0x21, 16); 2], 1)
        );
    }
}

#[test]
fn the_frames_of_the_regmiks_manual() {
    let exchanged = |master: &Master<Bus>, request, reply| {
        assert_exchanged(master, &with_crc(&hex(request)), &with_crc(&hex(reply)))
    };
    let mut controller = factory("regmik");
    for (register, value) in [
        (Space::Coil.at(0), 1),
        (Space::Coil.at(2), 1),
        (holding(12), 508),
        (holding(4), 0),
        (holding(39), 0),
    ] {
        controller.write(register, value).unwrap();
    }
    let mut master = talking_to(controller.clone(), 5);
    assert_eq!(block_on(master.read(Space::Coil.at(0), 3)), Ok(vec![1, 0, 1]));
    exchanged(&master, "05 01 00 01 00 01", "05 00 01 01 05");
    let mut master = talking_to(controller.clone(), 7);
    assert_eq!(block_on(master.read_one(holding(12))), Ok(508));
    exchanged(&master, "07 03 00 0C 00 01", "07 00 03 01 01 FC");
    assert_eq!(block_on(master.write(Space::Coil.at(1), &[1])), Ok(()));
    exchanged(&master, "07 05 00 01 FF 00", "07 01 05 01 FF 00");
    let mut master = talking_to(controller, 4);
    assert_eq!(block_on(master.write(holding(38), &[0xFA0C_u16 as i16])), Ok(()));
    exchanged(&master, "04 06 00 26 FA 0C", "04 01 06 26 FA 0C");

    assert_eq!(
        block_on(master.write(holding(1), &[5])),
        Err(LinkError::Refused { register: holding(1), code: 2 })
    );
    assert_eq!(
        block_on(master.write(Space::Coil.at(9), &[1])),
        Err(LinkError::Refused { register: Space::Coil.at(9), code: 2 })
    );
    assert_eq!(block_on(master.read(holding(0), 64)).map(|words| (words[12], words[63])), Ok((508, 0x7FF5)));
    assert!(master.port.requests.iter().all(|request| request[1] != 3 || request[5] <= 16));
    let cut = master.port.slave.receive(&with_crc(&hex("04 03 00 00 00 14")));
    assert_eq!((cut[3], cut.len()), (16, 4 + 32 + 2));
}

#[test]
fn a_reply_in_the_other_dialect_is_never_data() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..300 {
        let (unit, count) = (random.u8(1..=247), random.u8(1..=4));
        let data: Vec<u8> =
            (0..2 * count).map(|_| if random.bool() { random.u8(..4) } else { random.u8(..) }).collect();
        let standard = with_crc(&[&[unit, 3, 2 * count], &data[..]].concat());
        let channelled = with_crc(&[&[unit, random.u8(..4), 3, count], &data[..]].concat());
        for (id, reply) in [("valve", channelled), ("regmik", standard)] {
            let mut master = talking_to(factory(id), unit);
            master.port.module_runs = false;
            master.port.wire = Box::new(move |_, _| vec![(20, reply.clone())]);
            assert_eq!(block_on(master.read(holding(1), count.into())), Err(LinkError::OtherDialect));
        }
    }
}

#[test]
fn the_chosen_parities_mark_the_address_and_nothing_else() {
    for (address, other) in (0..=255).flat_map(|address| (0..=255).map(move |other| (address, other))) {
        let frame = [address, other, address, 0, other];
        let sent = parity_runs(&frame).into_iter().flat_map(|(parity, run)| {
            // An even parity bit makes the ones even, and an odd one makes them odd.
            let ninth = move |byte: u8| {
                (0..8).fold(u8::from(parity == Parity::Odd), |bit, at| bit ^ (byte >> at & 1))
            };
            run.into_iter().map(move |byte| (byte, ninth(byte)))
        });
        assert!(sent.eq(frame.into_iter().zip([1, 0, 0, 0, 0])));
    }
}

#[test]
fn both_are_identified_by_reading_and_a_stranger_is_neither() {
    for id in ["valve", "regmik"] {
        let session = session(factory(id));
        assert_eq!((&*session.module.model.id, session.master.port.writes()), (id, vec![]));
    }
    let stranger = compile("model modbus\nregister HR0 \"a\"\nregister HR64 \"b\"\nsetting HR64 = 0x0201");
    let mut master = master(Machine::factory(stranger.model).with_settings(&stranger.settings));
    assert_eq!(block_on(identify(&mut master)), Err(LinkError::NotAModule { unit: 1 }));
}

fn backup_of(session: &mut Session<Bus>) -> Contents {
    let contents = block_on(session.read_whole(&mut |_| ())).expect("a backup");
    read_backup(&write_backup(&contents, &session.origin(), Language::Russian)).expect("a sound file")
}

fn restore(session: &mut Session<Bus>, contents: Contents) {
    let plan = block_on(session.plan(contents, &mut |_| ())).expect("a plan");
    block_on(session.upload(&plan, &mut |_| ())).expect("a restore");
}

#[test]
fn a_backup_is_restored_with_only_the_functions_and_registers_that_the_device_has() {
    for (id, changes) in [
        ("valve", [(0x20, 3), (0x21, 40), (0x22, 80), (0x36, 7)]),
        ("regmik", [(2, 400), (3, 5), (35, 2), (62, 9)]),
    ] {
        let mut original = session(factory(id));
        block_on(original.write_settings(&changes.map(|(number, value)| (holding(number), value)).into()))
            .unwrap();
        block_on(original.change_port(Settings { unit: 9, ..Settings::default() })).unwrap();
        let (backup, mut blank) = (backup_of(&mut original), session(factory(id)));
        let exceptions = blank.master.console.borrow().counts.exceptions;
        restore(&mut blank, backup.clone());
        assert_eq!((backup_of(&mut blank), blank.master.settings().unit), (backup, 9));
        assert_eq!(blank.master.console.borrow().counts.exceptions, exceptions);
        assert_eq!(blank.master.port.writes()[..4], changes);
        assert_eq!(blank.master.port.writes().len(), 5);
    }
}

#[test]
fn a_value_out_of_range_is_refused_with_its_range_before_anything_is_written() {
    let mut session = session(factory("regmik"));
    let settings = [(holding(2), 300), (holding(38), -1524)].into();
    let contents = Contents { program: Program::empty(session.module.model), settings };
    let errors = [
        block_on(session.write_register(holding(38), -1524)).unwrap_err(),
        block_on(session.write_settings(&contents.settings)).unwrap_err(),
        block_on(session.plan(contents, &mut |_| ())).unwrap_err(),
    ];
    assert!(
        errors.iter().all(|error| error.message().text(Language::English).ends_with("from -99.9 to 999.9."))
    );
    assert_eq!(session.master.port.writes(), []);
}

#[test]
fn a_cut_restore_is_told_and_can_be_rolled_back() {
    let (store, target) =
        (memory(), compile("model valve; setting HR33 = 5; setting HR35 = 400").contents().unwrap());
    let mut first = connect(master(factory("valve")), &store);
    let (before, plan) = (backup_of(&mut first), block_on(first.plan(target, &mut |_| ())).unwrap());
    first.master.port.unplug_after = first.master.port.requests.len() + 3;
    assert_eq!(
        block_on(first.upload(&plan, &mut |_| ())).unwrap_err().aftermath,
        StateAfterFailure::MaybeHalfSet
    );
    let mut second = connect(master(first.master.port.slave.machine), &store);
    assert!(second.unfinished().is_some() && backup_of(&mut second) != before);
    let previous = second.backups().remove(0).contents;
    restore(&mut second, previous);
    assert_eq!((backup_of(&mut second), second.unfinished()), (before, None));
}

#[test]
fn a_new_baud_rate_that_the_valve_does_not_take_up_is_told() {
    let mut session = session(factory("valve"));
    let new = Settings { unit: 4, baud: 4800, format: Format::ALL[0], via: None };
    assert_eq!(block_on(session.change_port(new)), Err(LinkError::PortChangeWaits));
    assert_eq!(session.master.port.writes(), [(0, 4), (1, 1), (0x32, 5)]);
    assert_eq!(session.master.settings(), Settings { baud: 9600, ..new });
}

#[test]
fn a_listed_device_is_backed_up_with_its_list() {
    let source = "model modbus\nregister IR7 \"Flow\"\nregister HR40000 \"It's '''odd'''\" unsigned scale 0.5\nsetting HR40000 = 60000";
    let compiled = compile(source);
    let mut master = master(Machine::factory(compiled.model));
    let module =
        block_on(identify_expecting(&mut master, Some(compiled.model))).unwrap().settle(None).unwrap();
    let mut session = block_on(Session::open(master, module, memory())).map_err(|(error, _)| error).unwrap();
    restore(&mut session, compiled.contents().unwrap());
    assert_eq!(Some(backup_of(&mut session)), compiled.contents());
    let previous = session.backups().remove(0).contents;
    restore(&mut session, previous);
    assert_eq!(session.master.port.writes(), [(40000, 60000_u16 as i16), (40000, 0)]);
}
