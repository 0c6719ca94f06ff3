//! Settings, live values, and the backup of a whole module.

use futures::executor::block_on;
use jiff::civil::date;
use scenarist_catalog::{
    Role,
    Space::{Coil, Holding, Input},
    models,
};
use scenarist_lang::{read_backup, write_backup};
use scenarist_link::{Hazard, LinkError, Point, Scaling, Session, blocks, hazard};
use scenarist_sim::Machine;
use scenarist_text::Language;

use crate::{
    bus::{Bus, connect, master, memory, program, session},
    uploads::{OLD, assert_installed, install, run},
};

fn relay_module() -> Session<Bus> {
    session(Machine::new(&program("drm88r", "")))
}

#[test]
fn every_model_has_its_clock_set() {
    for model in models() {
        let mut session = session(Machine::factory(model));
        // A Saturday and then a Tuesday: the 31st must not be refused on the way into a short month, or out of it.
        for (month, day, weekday) in [(2, 28, 6), (3, 31, 2), (2, 28, 6)] {
            let now = date(2026, month, day).at(17, 45, 0, 0);
            assert_eq!(block_on(session.is_clock_wrong(now)), Ok(true), "{}", model.id);
            assert_eq!(block_on(session.set_clock(now)), Ok(()), "{}", model.id);
            let clock = session.master.port.slave.machine.calendar();
            assert_eq!(
                [clock.month, clock.day, clock.weekday, clock.hour],
                [month.into(), day.into(), weekday, 17]
            );
        }
    }
}

#[test]
fn a_counter_is_matched_to_a_dial_and_zeroed() {
    let mut session = relay_module();
    assert_eq!(block_on(session.match_dial(1, 70_000)), Err(LinkError::NothingCounted));
    for is_closed in [true, false, true, false] {
        session.master.port.slave.machine.set_closed(1, is_closed);
        session.master.port.slave.machine.advance(200);
    }
    assert_eq!(block_on(session.master.read_one(Input.at(104))), Ok(2));
    block_on(session.match_dial(1, 70_000)).unwrap();
    assert_eq!(block_on(session.master.read(Input.at(304), 2)), Ok(vec![4464, 1]));
    block_on(session.clear_counters()).unwrap();
    assert_eq!(block_on(session.master.read_one(Input.at(104))), Ok(0));
}

/// On input 2, and for long enough to be averaged.
fn put_level(session: &mut Session<Bus>, level: i16) {
    session.master.port.slave.machine.set_input_level(1, level);
    session.master.port.slave.machine.advance(100);
}

#[test]
fn two_points_calibrate_an_input() {
    let mut session = relay_module();
    assert_eq!(block_on(session.calibrate(1, 0, 100)), Err(LinkError::NotMeasuring));
    block_on(session.write_settings(&[(Holding.at(5), 0)].into())).unwrap();
    assert_eq!(block_on(session.calibrate(1, 1, 300)), Err(LinkError::NoFirstPoint));
    put_level(&mut session, 1000);
    block_on(session.calibrate(1, 0, 100)).unwrap();
    assert_eq!(block_on(session.calibrate(1, 1, 300)), Err(LinkError::SameReading));
    put_level(&mut session, 3000);
    block_on(session.calibrate(1, 1, 300)).unwrap();
    session.master.port.slave.machine.restart();
    put_level(&mut session, 2000);
    assert_eq!(block_on(session.master.read_one(Input.at(12))), Ok(200));
}

#[test]
fn a_calibration_that_cannot_work_is_refused_and_one_that_was_saved_can_be_put_back() {
    let point = |reading, value| Point { reading, value };
    assert_eq!(Scaling::through(point(1000, 200), point(3000, 200)), Err(LinkError::SameTrueValue));
    assert_eq!(Scaling::through(point(1000, -20_000), point(3000, 20_000)), Err(LinkError::PointsTooSteep));
    assert_eq!(Scaling::through(point(4000, 0), point(4001, 100)), Err(LinkError::PointsTooSteep));

    let (store, old) = (memory(), Scaling { k: 1, n: 1, b: 0 });
    let mut session = connect(master(Machine::new(&program("drm88r", ""))), &store);
    let new = Scaling::through(point(1000, 100), point(3000, 500)).unwrap();
    assert_eq!(new, Scaling { k: 400, n: 2000, b: -100 });
    for _ in 0..2 {
        block_on(session.write_scaling(1, new)).unwrap();
    }
    let mut later = connect(master(session.master.port.slave.machine), &store);
    assert_eq!((block_on(later.read_scaling(1)), later.earlier_scalings()), (Ok(new), vec![(1, old)]));
    for b in 1..=6 {
        block_on(later.write_scaling(1, Scaling { b, ..new })).unwrap();
    }
    assert_eq!(Vec::from_iter(later.earlier_scalings().iter().map(|(_, it)| it.b)), [5, 4, 3, old.b]);
}

#[test]
fn dangerous_registers_ask_first_and_raw_memory_is_never_touched() {
    let mut session = relay_module();
    let model = session.module.model;
    let hazards = [5678, 0, 1, 100, 9].map(|number| hazard(model, Holding.at(number)));
    let expected =
        [Hazard::RestartsModule, Hazard::CutsModuleOff, Hazard::CutsModuleOff, Hazard::EditsRunningProgram];
    assert_eq!((&hazards[..4], hazards[4]), (&expected.map(Some)[..], None));
    let register = Holding.at(32768);
    assert_eq!(block_on(session.write_register(register, 1)), Err(LinkError::RawMemory { register }));
    assert_eq!((session.master.port.writes(), blocks(model, [register])), (Vec::new(), Vec::new()));
}

#[test]
fn polls_are_merged_into_few_frames() {
    let wanted = [1, 3, 8]
        .map(|number| Coil.at(number))
        .into_iter()
        .chain([1, 11, 21, 500].map(|number| Input.at(number)));
    let frames: Vec<_> =
        blocks(relay_module().module.model, wanted).iter().map(|block| (block.first, block.count)).collect();
    assert_eq!(frames, [(Coil.at(1), 8), (Input.at(1), 21), (Input.at(500), 1)]);
}

#[test]
fn master_mode_comes_back_even_on_the_next_connection() {
    let model = models().find(|model| model.registers.first(Role::BusMaster).is_some()).unwrap();
    let (store, switch) = (memory(), Holding.at(2908));
    let mut session = connect(master(Machine::factory(model)), &store);
    block_on(session.write_register(switch, 1)).unwrap();
    block_on(session.pause_master()).unwrap();
    run(&mut session, &program(&model.id, OLD)).unwrap();
    assert_eq!(session.master.port.slave.machine.read(switch), Ok(0));

    let mut later = connect(master(session.master.port.slave.machine), &store);
    block_on(later.resume_master()).unwrap();
    later.master.port.slave.machine.restart();
    assert_eq!((later.master.port.slave.machine.read(switch), later.is_master_paused()), (Ok(1), false));
}

#[test]
fn every_model_is_restored_onto_a_blank_one_with_the_address_last() {
    for model in models() {
        let old = program(&model.id, OLD);
        let mut original = session(Machine::new(&old));
        if let Some(factor) = model.registers.first(Role::ScaleK) {
            block_on(original.write_settings(&[(factor, -7)].into())).unwrap();
        }
        block_on(original.change_port("12 9600 8N2".parse().unwrap())).unwrap();
        let whole = block_on(original.read_whole(&mut |_| {})).unwrap();
        let file = write_backup(&whole, &original.origin(), Language::Russian);

        let mut replacement = session(Machine::factory(model));
        install(&mut replacement, read_backup(&file).unwrap()).unwrap();
        let mut writes = replacement.master.port.writes();
        // What belongs to the restart that follows: the clock and the master level go to the battery.
        let master_level = model.registers.first(Role::MasterLevel).map_or(92, |it| it.number);
        writes.retain(|&(register, _)| ![92, 93, master_level, 5678].contains(&register));
        assert_eq!((writes.last(), replacement.master.settings().unit), (Some(&(0, 12)), 12), "{}", model.id);
        assert_installed(&mut replacement, &old);
        assert_eq!(block_on(replacement.read_whole(&mut |_| {})), Ok(whole));
    }
}

#[test]
fn coefficients_that_a_firmware_lacks_are_not_backed_up_as_minus_one() {
    let mut session = session(Machine::new(&program("drm88er", "")));
    let coefficients = |session: &mut Session<Bus>| {
        let settings = block_on(session.read_whole(&mut |_| ())).unwrap().settings;
        (40..64).filter_map(|number| settings.get(&Holding.at(number)).copied()).collect::<Vec<_>>()
    };
    session.master.port.slave.machine.force(Holding.at(42), -1);
    assert_eq!(coefficients(&mut session)[..6], [1, 1, -1, 1, 1, 0]);
    (40..64).for_each(|number| session.master.port.slave.machine.force(Holding.at(number), -1));
    assert_eq!(coefficients(&mut session).len(), 0);
}
