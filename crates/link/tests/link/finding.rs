//! Scanning, and changing an address.

use std::time::Duration;

use futures::executor::block_on;
use scenarist_catalog::{Space::Holding, model};
use scenarist_link::{
    Device, Event, Format, LinkError, Master, Port, Search, Settings, rescue_address, scan,
};
use scenarist_sim::{Machine, Slave};

use crate::bus::{Bus, master, program, session, sound, with_crc};

fn module_at(unit: u8, baud: u32) -> Master<Bus> {
    let mut master = master(Machine::new(&program("drm88r", "")));
    master.port.slave = Slave::new(master.port.slave.machine.clone().at_unit(unit));
    (master.port.module_baud, master.port.module_runs) = (baud, false);
    master
}

/// Stops at the first find.
fn find(master: &mut Master<Bus>, recent: Vec<Settings>) -> Option<String> {
    let search = Search { recent, units: 1..=247, bauds: vec![9600, 19200], formats: vec![Format::ALL[0]] };
    let (cancel, mut first) = (master.cancel.clone(), None);
    let scanned = block_on(scan(master, &search, &mut |event| {
        if let Event::Found(found) = event {
            assert!(matches!(found.what, Device::Module { model: found, .. } if found == model("drm88r")));
            first = Some(found.settings.to_string());
            cancel.request();
        }
    }));
    assert_eq!(
        (scanned.err(), master.port.writes()),
        (first.as_ref().map(|_| LinkError::Cancelled), Vec::new())
    );
    first
}

#[test]
fn factory_and_recent_settings_come_first() {
    for (unit, baud, seconds) in [(1, 9600, 1), (34, 9600, 2), (77, 19200, 3)] {
        let mut master = module_at(unit, baud);
        let found = find(&mut master, vec!["77 19200 8N2".parse().unwrap()]);
        assert_eq!(found, Some(format!("{unit} {baud} 8N2")));
        assert!(master.port.now() < Duration::from_secs(seconds), "{unit}: {:?}", master.port.now());
    }
}

#[test]
fn the_chosen_range_is_searched_and_no_more() {
    assert_eq!(find(&mut module_at(200, 19200), Vec::new()).unwrap(), "200 19200 8N2");
    assert_eq!(find(&mut module_at(200, 38400), Vec::new()), None);
}

#[test]
fn a_slow_module_is_found_at_its_own_unit() {
    let mut master = module_at(9, 9600);
    master.port.wire = Box::new(|request, slave| vec![(400, slave.receive(request))]);
    assert_eq!(find(&mut master, Vec::new()).unwrap(), "9 9600 8N2");
}

#[test]
fn a_new_address_is_saved_and_followed() {
    let mut session = session(Machine::new(&program("drm88r", "")));
    block_on(session.change_port("12 9600 8E1".parse().unwrap())).unwrap();
    assert_eq!(session.master.port.writes(), [(0, 12), (93, 1), (92, 1), (5678, 1)]);
    assert_eq!(block_on(session.master.read(Holding.at(0), 2)), Ok(vec![12, 0x0300]));
    assert_eq!(session.master.port.slave.machine.unit(), 12);
}

#[test]
fn an_address_that_is_in_use_is_refused() {
    let mut session = session(Machine::new(&program("drm88r", "")));
    session.master.port.wire = Box::new(|request, slave| match request[0] {
        12 => vec![(20, with_crc(&[12, 0x84, 2]))],
        _ => sound(request, slave),
    });
    let refused = block_on(session.change_port("12 9600 8N2".parse().unwrap()));
    assert_eq!(
        (refused, session.master.port.writes()),
        (Err(LinkError::AddressTaken { unit: 12 }), Vec::new())
    );
}

#[test]
fn a_broadcast_may_go_unanswered_or_be_answered_from_the_new_address() {
    for is_answered in [false, true] {
        let mut master = module_at(200, 9600);
        master.port.module_runs = true;
        master.port.wire = Box::new(move |request, slave| match (request[0], slave.receive(request)) {
            (0, _) if is_answered => vec![(20, with_crc(&[&[1], &request[1..6]].concat()))],
            (0, _) => Vec::new(),
            (_, reply) => vec![(20, reply)],
        });
        assert_eq!(block_on(rescue_address(&mut master)), Ok(()));
        assert_eq!(master.port.slave.machine.unit(), 1);
    }
    assert_eq!(block_on(rescue_address(&mut module_at(200, 19200))), Err(LinkError::NotRescued));
}
