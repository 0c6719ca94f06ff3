//! An Ethernet module's addresses and logins.

use std::net::Ipv4Addr;

use futures::executor::block_on;
use scenarist_catalog::{Contents, Space::Holding};
use scenarist_link::{
    Carrier::{Http, Rtu, Tcp},
    LinkError, Lockout, Master, NetworkSettings, Notice, Settings,
};
use scenarist_sim::Machine;
use scenarist_text::{Explain, Language};

use crate::{
    bus::{memory, program, session},
    socket::connect,
};

fn module() -> Machine {
    Machine::new(&program("ddl04er", ""))
}

fn ip(text: &str) -> Ipv4Addr {
    NetworkSettings::parse_address(text).expect("an address")
}

fn factory() -> NetworkSettings {
    block_on(session(module()).read_network()).expect("settings")
}

#[test]
fn an_address_has_its_first_number_in_the_low_byte() {
    let mut session = session(module());
    let mut settings = factory();
    assert_eq!((settings.address, settings.mask), (ip("192.168.1.200"), ip("255,255,255,0")));
    assert_eq!(
        (settings.clients.len(), settings.clients[0], settings.clients[9]),
        (10, ip("192.168.1.255"), ip(""))
    );

    (settings.address, settings.clients[9], settings.is_bus_master) =
        (ip("192.168.0.200"), ip("192.168.0.200"), true);
    assert_eq!(block_on(session.write_network(&settings)), Ok(true));
    let machine = &session.master.port.slave.machine;
    // The manual's own example.
    assert_eq!(
        [2, 3, 26, 27, 2908].map(|number| machine.peek(Holding.at(number)) as u16),
        [43200, 51200, 43200, 51200, 1]
    );
    assert_eq!(machine.restarts(), 1);
}

#[test]
fn what_may_lock_the_user_out_is_named() {
    let old = factory();
    let after = |change: fn(&mut NetworkSettings)| {
        let mut new = old.clone();
        change(&mut new);
        new.check().map(|()| new.lockouts(&old))
    };
    let dropped = || Lockout::DropsClients { clients: vec!["192.168.1.255".to_owned()] };
    assert_eq!(after(|it| it.clients[1] = ip("10.0.0.5")), Ok(vec![]));
    assert_eq!(after(|it| it.clients[0] = ip("192.168.1.7")), Ok(vec![dropped()]));
    assert_eq!(after(|it| it.clients[0] = ip("")), Ok(vec![Lockout::AllowsNobody, dropped()]));
    assert_eq!(after(|it| it.address = ip("")), Ok(vec![Lockout::TakesDhcp]));
    let moves = Lockout::MovesTo { address: "10.0.0.9".to_owned() };
    assert_eq!(after(|it| it.address = ip("10.0.0.9")), Ok(vec![moves, Lockout::AllowsNoNeighbour]));
    assert_eq!(
        after(|it| it.gateway = ip("10.0.0.1")),
        Ok(vec![Lockout::ChangesRoute, Lockout::GatewayIsOutside])
    );
    assert_eq!(after(|it| it.mask = ip("255.0.255.0")), Err(LinkError::BadMask));
    assert_eq!(after(|it| it.address = ip("192.168.1.255")), Err(LinkError::NotAHostAddress));
    assert!(NetworkSettings::parse_address("1.2.3.256").is_err());
}

#[test]
fn a_restore_leaves_alone_what_its_own_connection_depends_on() {
    let settings = [(1, 4), (3, 0x0901), (82, 7)].map(|(number, value)| (Holding.at(number), value));
    let target = Contents { program: program("ddl04er", ""), settings: settings.into() };
    for (carrier, kept, expected) in [(Tcp, 3, [4, 0xC801, 7]), (Rtu, 1, [0, 0x0901, 7])] {
        let mut link = connect(module(), carrier, &memory());
        let plan = block_on(link.plan(target.clone(), &mut |_| {})).expect("a plan");
        assert!(plan.notices().contains(&Notice::KeepsConnection { registers: vec![Holding.at(kept)] }));
        assert_eq!(plan.notices().contains(&Notice::ChangesNetwork), carrier == Rtu);
        block_on(link.upload(&plan, &mut |_| {})).expect("a restore");
        let machine = &link.master.port.socket.slave.machine;
        assert_eq!(settings.map(|(register, _)| machine.peek(register) as u16), expected);
    }
}

#[test]
fn over_the_network_the_port_settings_come_from_the_module() {
    let machine = module().with_settings(&[(Holding.at(1), 0x0304)].into());
    for carrier in [Tcp, Rtu, Http] {
        let mut link = connect(machine.clone(), carrier, &memory());
        assert_eq!(link.master.settings().to_string(), "34 115200 8E1");
        block_on(link.change_port(Settings { unit: 5, ..link.master.settings() })).expect("a new address");
        let machine = &link.master.port.socket.slave.machine;
        assert_eq!((machine.unit(), machine.peek(Holding.at(1))), (5, 0x0304));
    }
}

#[test]
fn a_password_reaches_the_module_and_neither_the_console_nor_a_backup() {
    let mut session = session(module());
    // An adapter that echoes, and a reply that comes late, show the same bytes again.
    session.master.port.wire = Box::new(|request, slave| {
        let reply = slave.receive(request);
        let late = (request[2..4] == 5680u16.to_be_bytes()).then(|| (21, reply.clone()));
        [(1, request.to_vec()), (20, reply)].into_iter().chain(late).collect()
    });
    session.master = Master::new(session.master.port, Settings::default());
    assert_eq!(block_on(session.write_login(1, "owner", "zq~")), Ok(()));
    let machine = &session.master.port.slave.machine;
    assert_eq!(
        [5640, 5680, 5681, 5682, 5683].map(|number| machine.peek(Holding.at(number))),
        [111, 122, 113, 126, 0]
    );
    assert_eq!(block_on(session.read_login(1)), Ok(Some("owner".to_owned())));

    let contents = block_on(session.read_whole(&mut |_| {})).expect("a backup");
    assert!(contents.settings.keys().all(|register| register.number < 5555));
    assert!(scenarist_lang::write_backup(&contents, "", Language::English).contains("nor the MQTT settings"));
    let export = session.master.console.borrow().export(Language::English);
    assert!(export.contains("HR5680") && !export.contains("00 7A 00 71"), "{export}");

    assert_eq!(block_on(session.write_login(0, "хозяин", "x")), Err(LinkError::BadLogin { longest: 32 }));
    assert_eq!(block_on(session.reset_logins()), Ok(()));
    assert_eq!(block_on(session.read_login(1)), Ok(Some(String::new())));
    session.master.port.slave.machine.write(Holding.at(5560), 0x6461).expect("two letters in a register");
    assert_eq!(block_on(session.write_login(0, "a", "b")), Err(LinkError::LoginsStoredOtherwise));
}

#[test]
fn only_a_change_that_restarts_the_module_is_warned_of() {
    let old = NetworkSettings {
        address: [192, 168, 0, 200].into(),
        mask: [255, 255, 255, 0].into(),
        gateway: [192, 168, 0, 1].into(),
        clients: vec![[192, 168, 0, 255].into()],
        is_bus_master: false,
    };
    let warned =
        |new: NetworkSettings| new.warnings(&old).iter().map(|it| it.id().to_owned()).collect::<Vec<_>>();
    assert_eq!(warned(NetworkSettings { is_bus_master: true, ..old.clone() }), [""; 0]);
    assert_eq!(
        warned(NetworkSettings { address: [192, 168, 0, 9].into(), ..old.clone() }),
        ["moves-to", "network-restarts"]
    );

    let empty = NetworkSettings { address: [0; 4].into(), ..old.clone() };
    assert_eq!(
        [true, false].map(|wants_dhcp| empty.check_as_typed(wants_dhcp)),
        [Ok(()), Err(LinkError::NotAHostAddress)]
    );
}

#[test]
fn an_upload_does_not_restart_a_module_onto_an_ip_address_whose_change_was_cut() {
    let (store, new) = (memory(), NetworkSettings { address: ip("192.168.1.77"), ..factory() });
    let written = (1..).map(|frames| {
        let mut link = connect(module(), Tcp, &store);
        link.master.port.socket.down_after = link.master.port.socket.requests.len() + frames;
        block_on(link.write_network(&new)).unwrap_err();
        link.master.port.socket.slave.machine
    });
    let machine =
        written.take(20).find(|machine| machine.peek(Holding.at(3)) != module().peek(Holding.at(3)));
    let mut link = connect(machine.unwrap(), Tcp, &store);
    let refusal = block_on(link.plan(program("ddl04er", "IR500 = 1").into(), &mut |_| {})).unwrap_err();
    assert!(refusal.message().text(Language::English).contains("192.168.1.77"));

    assert_eq!(block_on(link.write_network(&factory())), Ok(true));
    assert!(block_on(link.plan(program("ddl04er", "IR500 = 1").into(), &mut |_| {})).is_ok());
}
