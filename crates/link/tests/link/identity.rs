//! Knowing which module answers, and where it has gone.

use std::rc::Rc;

use futures::executor::block_on;
use jiff::civil::date;
use scenarist_catalog::Space::{Coil, Holding};
use scenarist_link::{
    Device, Event, Format, LinkError, Master, Notice, Scaling, Search, Settings, Store, follow_cut_move, scan,
};
use scenarist_sim::{Machine, Slave};
use scenarist_text::{Explain, Language};

use crate::{
    bus::{Bus, Pieces, connect, master, memory, program, sound, written},
    uploads::{NEW, OLD, assert_installed, install, plan, run},
};

fn at(unit: u8) -> Settings {
    Settings { unit, ..Settings::default() }
}

fn module(source: &str, serial: i64) -> Machine {
    Machine::new(&program("drm88r", source)).with_serial(serial)
}

/// A master at `asked`, and the module as it is, with no new address or restart.
fn line(machine: Machine, asked: u8) -> Master<Bus> {
    let mut master = master(machine.clone());
    master.port.slave = Slave::new(machine);
    block_on(master.switch_to(at(asked))).expect("a port");
    master
}

/// A restore with HR0 = 12 onto unit 1 has been cut after that write.
fn between_addresses(serial: i64, store: &Rc<dyn Store>) -> Machine {
    let mut session = connect(master(module(OLD, serial)), store);
    let mut backup = block_on(session.read_whole(&mut |_| ())).expect("a backup");
    backup.settings.insert(Holding.at(0), 12);
    backup.program = program("drm88r", "IR500 = 7");
    let mut is_cut = false;
    session.master.port.wire = Box::new(move |request, slave| {
        let reply = if is_cut { Vec::new() } else { sound(request, slave) };
        is_cut |= written(request) == Some((0, 12));
        reply
    });
    let error = install(&mut session, backup).expect_err("a cut");
    let told = session.explanation(&error.cause).pop().expect("a message").text(Language::English);
    assert!(told.contains("unit 1,") && told.contains("unit 12,"), "{told}");
    session.master.port.slave.machine
}

#[test]
fn an_upload_follows_an_address_that_waits_for_a_restart_even_with_no_record_of_it() {
    for (serial, has_record) in [(7, true), (0, true), (7, false)] {
        let store = memory();
        let machine = between_addresses(serial, &store);
        let mut session = connect(line(machine, 1), &if has_record { store } else { memory() });
        let told = block_on(session.pending_notice()).unwrap().unwrap().message().text(Language::English);
        assert!(told.contains("answers at unit 1,") && told.contains("will be at unit 12,"), "{told}");
        run(&mut session, &program("drm88r", NEW)).unwrap();
        assert_eq!(
            (session.master.settings(), session.backups().len()),
            (at(12), 1 + usize::from(has_record))
        );
        assert_installed(&mut session, &program("drm88r", NEW));
    }
}

#[test]
fn a_module_that_has_restarted_onto_its_new_address_is_found_from_the_old_one_with_its_record() {
    for serial in [7, 0] {
        let store = memory();
        let mut machine = between_addresses(serial, &store);
        machine.advance(70_000);
        machine.restart();
        let mut master = line(machine, 1);
        let found = Notice::FoundElsewhere { asked: at(1).description(), found: at(12).description() };
        assert_eq!(block_on(follow_cut_move(&mut master, &*store)), Ok(Some(found)));
        let mut session = connect(master, &store);
        assert_eq!(session.backups()[0].contents.program, program("drm88r", OLD));

        // Once it has been seen there, a silent unit 1 is just that.
        assert_eq!(block_on(session.pending_notice()), Ok(None));
        assert_eq!(
            block_on(follow_cut_move(&mut line(session.master.port.slave.machine, 1), &*store)),
            Ok(None)
        );
    }
}

#[test]
fn a_restore_of_the_old_address_undoes_one_that_waits() {
    let backup = block_on(connect(master(module(OLD, 7)), &memory()).read_whole(&mut |_| ())).unwrap();
    let store = memory();
    let mut session = connect(line(between_addresses(7, &store), 1), &store);
    install(&mut session, backup).unwrap();
    assert_installed(&mut session, &program("drm88r", OLD));
    assert_eq!((session.master.port.slave.machine.unit(), session.master.settings()), (1, at(1)));
}

#[test]
fn an_upload_whose_restart_would_lock_the_module_is_refused() {
    let mut session = connect(master(module(OLD, 7)), &memory());
    block_on(session.write_register(Holding.at(1), 0x0300)).unwrap();
    assert!(matches!(plan(&mut session, &program("drm88r", NEW)), Err(LinkError::WouldBeLost { .. })));
}

#[test]
fn an_upload_whose_restart_would_move_the_module_onto_another_is_refused() {
    let mut session = connect(master(module(OLD, 7)), &memory());
    block_on(session.write_register(Holding.at(0), 12)).unwrap();
    let mut other = Slave::new(module(OLD, 8).at_unit(12));
    session.master.port.wire =
        Box::new(move |request, slave| sound(request, if request[0] == 12 { &mut other } else { slave }));
    assert_eq!(plan(&mut session, &program("drm88r", NEW)), Err(LinkError::WouldShareAddress { unit: 12 }));
}

#[test]
fn no_procedure_writes_to_a_module_that_has_taken_the_place_of_its_own() {
    let mut session = connect(master(module(OLD, 7)), &memory());
    let plan = plan(&mut session, &program("drm88r", NEW)).unwrap();
    session.master.port.slave = Slave::new(module(OLD, 8).at_unit(1));
    let outcomes = [
        block_on(session.upload(&plan, &mut |_| ())).map_err(|error| error.cause),
        block_on(session.run_probe(&plan.target.program, &[], &mut |_| ()))
            .map(drop)
            .map_err(|error| error.cause),
        block_on(session.change_port(at(5))),
        block_on(session.write_register(Coil.at(1), 1)),
        block_on(session.write_settings(&[(Holding.at(5), 0)].into())),
        block_on(session.write_scaling(0, Scaling { k: 2, n: 1, b: 0 })),
        block_on(session.set_clock(date(2026, 1, 1).at(0, 0, 0, 0))),
        block_on(session.match_dial(0, 5)),
        block_on(session.clear_counters()),
        block_on(session.read_whole(&mut |_| ())).map(drop),
    ];
    assert_eq!(outcomes.to_vec(), vec![Err(LinkError::AnotherModuleAnswers); 10]);
    assert_eq!((session.master.port.writes(), session.backups()), (Vec::new(), Vec::new()));
}

#[test]
fn two_modules_with_one_serial_number_each_have_their_own_record() {
    for is_first_on_the_bus in [true, false] {
        let store = memory();
        let mut first = connect(master(module(OLD, 7)), &store);
        run(&mut first, &program("drm88r", NEW)).unwrap();

        // With the first switched off, only its slots can tell the second from it.
        let own = if is_first_on_the_bus { NEW } else { "Co2 = 1" };
        let (mut master, mut neighbour) =
            (line(module(own, 7).at_unit(2), 2), first.master.port.slave.clone());
        master.port.wire = Box::new(move |request, slave| match request[0] {
            1 if is_first_on_the_bus => sound(request, &mut neighbour),
            _ => sound(request, slave),
        });
        let mut second = connect(master, &store);
        assert_eq!(second.backups(), []);
        assert_eq!(second.record_notice(), Some(Notice::RecordIsOfTwin { place: at(1).description() }));
        run(&mut second, &program("drm88r", "Co3 = 1")).unwrap();

        for (machine, previous) in
            [(first.master.port.slave.machine, OLD), (second.master.port.slave.machine, own)]
        {
            let unit = machine.unit();
            let backups = connect(line(machine, unit), &store).backups().into_iter();
            assert_eq!(Vec::from_iter(backups.map(|it| it.contents.program)), [program("drm88r", previous)]);
        }
    }
}

#[test]
fn a_module_that_another_tool_has_moved_keeps_its_record() {
    let store = memory();
    let mut session = connect(master(module(OLD, 7)), &store);
    run(&mut session, &program("drm88r", NEW)).unwrap();
    let moved = connect(line(session.master.port.slave.machine.at_unit(9), 9), &store);
    assert_eq!((moved.backups().len(), moved.record_notice()), (1, None));
}

fn scanned(mix: fn(Vec<u8>, Vec<u8>) -> Pieces) -> Vec<(u8, bool)> {
    let mut master = master(module("", 7));
    let [mut second, mut third] =
        [(8, 1), (9, 3)].map(|(serial, unit)| Slave::new(module("", serial).at_unit(unit)));
    master.port.wire = Box::new(move |request, slave| match request[0] {
        3 => sound(request, &mut third),
        _ => mix(slave.receive(request), second.receive(request)),
    });
    let search =
        Search { recent: Vec::new(), units: 1..=4, bauds: vec![9600], formats: vec![Format::ALL[0]] };
    let mut found = Vec::new();
    let mut note = |event| {
        if let Event::Found(one) = event {
            found.push((one.settings.unit, one.what == Device::Several));
        }
    };
    block_on(scan(&mut master, &search, &mut note)).expect("a whole scan");
    found
}

#[test]
fn a_scan_names_a_unit_at_which_two_modules_answer_and_goes_on() {
    let in_step =
        |one: Vec<u8>, other: Vec<u8>| vec![(20, one.iter().zip(other).map(|(a, b)| a & b).collect())];
    let a_byte_apart = |one: Vec<u8>, other: Vec<u8>| {
        vec![(20, one.iter().zip([0xFF].into_iter().chain(other)).map(|(a, b)| a & b).collect())]
    };
    let in_turn = |one, other| vec![(20, one), (40, other)];
    for mix in [in_step, a_byte_apart, in_turn] {
        assert_eq!(scanned(mix), [(1, true), (3, false)]);
    }
}

#[test]
fn noise_at_every_unit_is_not_taken_for_modules() {
    assert_eq!(scanned(|_, _| vec![(5, vec![0x00, 0xFE])]), [(3, false)]);
}
