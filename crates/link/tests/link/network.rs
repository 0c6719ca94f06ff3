//! Modbus TCP, RTU over TCP and HTTP under the master.

use futures::executor::block_on;
use scenarist_catalog::{
    Program, Register,
    Space::{Coil, Discrete, Holding, Input},
};
use scenarist_link::{
    BridgeAccess,
    Carrier::{self, Http, Rtu, Tcp},
    Closing, Endpoint, LinkError, StateAfterFailure, UploadError, blocks,
};
use scenarist_sim::Machine;

use crate::{
    bus::{Pieces, hex, memory, program},
    socket::{Link, connect, endpoint, master},
};

/// Each sets Co8 if it ever runs without its first slot, or from the middle.
const OLD: &str = "IR500 = 1; Co8 = IR500 != 1; IR500 = 0; goto 0; 9: Co8 = 1";
const NEW: &str = "IR501 = IR502 + 7; Co8 = IR501 != 7; IR501 = 0; IR503 = 5";

fn module(source: &str) -> Machine {
    Machine::new(&program("ddl04er", source))
}

fn upload(link: &mut Link, new: &Program) -> Result<(), UploadError> {
    let plan = block_on(link.plan(new.clone().into(), &mut |_| {}));
    let plan = plan.map_err(|cause| UploadError { cause, aftermath: StateAfterFailure::Untouched })?;
    block_on(link.upload(&plan, &mut |_| {}))
}

fn read(
    carrier: Carrier,
    first: Register,
    count: u16,
    reply: &'static [u8],
) -> (Result<Vec<i16>, LinkError>, Vec<u8>) {
    let mut master = master(module("").at_unit(17), carrier);
    master.port.socket.wire =
        Box::new(move |_| reply.iter().map(|&byte| (1, vec![byte])).chain([(2, Vec::new())]).collect());
    (block_on(master.read(first, count)), master.port.socket.requests.first().cloned().unwrap_or_default())
}

#[test]
fn a_tcp_request_has_the_specifications_header_and_its_reply_may_come_a_byte_at_a_time() {
    let reply = b"\x00\x01\x00\x00\x00\x09\x11\x03\x06\x02\x2B\x00\x00\x00\x64";
    let request = hex("00 01 00 00 00 06 11 03 00 6B 00 03");
    assert_eq!(read(Tcp, Holding.at(107), 3, reply), (Ok(vec![555, 0, 100]), request));
}

#[test]
fn a_late_reply_that_is_joined_to_the_next_is_told_by_its_transaction() {
    let mut master = master(module(""), Tcp);
    let mut held: Option<Vec<u8>> = None;
    master.port.socket.wire = Box::new(move |mut reply| match held.replace(Vec::new()) {
        None => {
            *reply.last_mut().expect("a value") = 99;
            held = Some(reply);
            Vec::new()
        }
        Some(late) => vec![(5, [late, reply].concat())],
    });
    assert_eq!(block_on(master.read(Holding.at(0), 1)), Ok(vec![34]));
    assert_eq!((master.port.socket.requests.len(), master.port.socket.connections), (2, 1));
}

#[test]
fn a_connection_that_is_closed_or_forgotten_is_made_again() {
    let mut master = master(module(""), Tcp);
    master.port.socket.wire = Box::new(|reply| vec![(5, reply), (5, Vec::new())]);
    assert_eq!(block_on(master.read(Holding.at(100), 250)), Ok(vec![0; 250]));
    assert_eq!((master.port.socket.requests.len(), master.port.socket.connections), (2, 2));

    master.port.socket.wire = Box::new(|reply| vec![(5, reply)]);
    assert_eq!(block_on(master.read_one(Holding.at(0))), Ok(34));
    master.port.socket.slave.machine.restart();
    assert_eq!(block_on(master.read_one(Holding.at(0))), Ok(34));
    assert_eq!(master.port.socket.connections, 4);
}

#[test]
fn each_failure_has_its_own_error() {
    let fails = |carrier, reply| read(carrier, Holding.at(0), 1, reply).0.expect_err("a failure");
    let (tcp, http) = (endpoint(Tcp), endpoint(Http));
    assert_eq!(fails(Tcp, b"SSH-2.0-OpenSSH\r\n"), LinkError::MalformedReply { endpoint: tcp });
    assert_eq!(fails(Tcp, b"\x00\x01\x00\x00\x00\x05\x11"), LinkError::ConnectionLost { endpoint: tcp });
    assert_eq!(
        fails(Http, b"HTTP/1.1 302 Found\r\nLocation: /x\r\n\r\n"),
        LinkError::HttpStatus { endpoint: http, status: 302 }
    );
    assert_eq!(fails(Http, b"HTTP/1.1 401 No\r\n\r\n"), LinkError::HttpWantsLogin { endpoint: http });
    for reply in [
        &b"HTTP/1.1 200 OK\r\n\r\n<html>"[..],
        b"HTTP/1.1 200 OK\r\n\r\n{\"hr\":0,\"value\":3",
        b"HTTP/1.1 200 OK\r\n\r\n{\"hr\":1,\"value\":34}",
        b"HTTP/1.1 200 OK\r\n\r\n{\"ir\":0,\"value\":34}",
        b"HTTP/1.1 200 OK\r\n\r\n{\"hr\":0,\"value\":70000}",
        b"\x00\x01\x02",
    ] {
        assert_eq!(fails(Http, reply), LinkError::MalformedReply { endpoint: http });
    }
    let mut refused = master(module(""), Tcp);
    refused.port.socket.down_after = 0;
    assert_eq!(
        block_on(refused.read_one(Holding.at(0))),
        Err(LinkError::ConnectionRefused { endpoint: tcp })
    );

    let mut gateway = master(module(""), Tcp);
    gateway.port.socket.wire = Box::new(|reply| vec![(5, [&reply[..5], &[3, 34, 0x83, 11]].concat())]);
    assert_eq!(block_on(gateway.is_silent()), Ok(true));
}

#[test]
fn no_bytes_make_the_master_panic() {
    let mut random = fastrand::Rng::with_seed(9);
    for carrier in Carrier::FOR_MODBUS.repeat(200) {
        let (mut master, mut random) = (master(module(""), carrier), random.fork());
        master.port.socket.wire = Box::new(move |mut reply| -> Pieces {
            let place = random.usize(..reply.len());
            reply[place] = random.u8(..);
            reply.truncate(random.usize(..reply.len() * 3));
            vec![(5, reply), (random.u64(5..900), Vec::new())]
        });
        let read = block_on(master.read(Holding.at(100), 3));
        assert!(read.iter().all(|words| words.len() == 3), "{read:?}");
    }
}

/// Section 8 of the Ethernet modules' manual.
#[test]
fn the_manuals_get_examples() {
    let target = |request: &[u8]| String::from_utf8_lossy(request).split(' ').nth(1).map(str::to_owned);
    let reads: [(_, _, &[u8], _); 4] = [
        (Input.at(1), "/inputir.json?A=1&B=2", b"HTTP/1.0 200 OK\r\n\r\n{\"id\":\"34\",\"ir\":1,\"value\":-24586},{\"id\":\"34\",\"ir\":2,\"value\":-24586}", vec![-24586, -24586]),
        (Discrete.at(1), "/inputdi.json?A=1&B=2", b"HTTP/1.0 200 OK\r\n\r\n{\"id\":\"34\",\"di\":1,\"value\":0},{\"id\":\"34\",\"di\":2,\"value\":1}", vec![0, 1]),
        (Holding.at(0), "/gethr.json?A=0&B=4", b"HTTP/1.0 200 OK\r\n\r\n{\"id\":\"34\",\"hr\":0,\"value\":34},{\"id\":\"34\",\"hr\":1,\"value\":0},{\"id\":\"34\",\"hr\":2,\"value\":-22336},{\"id\":\"34\",\"hr\":3,\"value\":-14335}", vec![34, 0, -22336, -14335]),
        (Holding.at(7), "/gethr.json?A=7&B=1", b"HTTP/1.1 200 OK\r\ncontent-length: 28\r\n\r\n[{\"id\":34,\"hr\":7,\"value\":5}]junk", vec![5]),
    ];
    for (first, asked, reply, values) in reads {
        let (read, request) = read(Http, first, values.len() as u16, reply);
        assert_eq!((read, target(&request).as_deref()), (Ok(values), Some(asked)));
    }
    let writes = [
        (Holding.at(11), 234, "/sethr.json?A=11&B=234", r#"{"id":"34","hr":11,"value":234}"#),
        (Coil.at(3), 1, "/setcoil.json?A=3&B=1", r#"{"id":"34","coil":3,"value":1}"#),
    ];
    for (register, value, asked, body) in writes {
        let mut master = master(module(""), Http);
        master.port.socket.wire = Box::new(move |own| {
            let reply = if own.ends_with(body.as_bytes()) {
                format!("HTTP/1.0 200 OK\r\n\r\n{body}").into_bytes()
            } else {
                own
            };
            vec![(5, reply), (5, Vec::new())]
        });
        assert_eq!(block_on(master.write(register, &[value])), Ok(()));
        assert_eq!(master.port.socket.requests.last().and_then(|it| target(it)).as_deref(), Some(asked));
    }
}

#[test]
fn http_reads_no_coils_and_asks_for_less_after_a_short_reply() {
    let mut master = master(module(""), Http);
    assert_eq!(block_on(master.read_one(Coil.at(1))), Err(LinkError::HttpReadsNoCoils));
    let polled = blocks(master.port.socket.slave.machine.model(), [Coil.at(1)]);
    assert_eq!(block_on(polled[0].read(&mut master)), Ok(vec![(Coil.at(1), None)]));
    master.port.socket.wire = Box::new(|reply| {
        let first_two: Vec<_> = reply.split_inclusive(|&byte| byte == b'}').take(2).collect();
        vec![(5, first_two.concat()), (5, Vec::new())]
    });
    assert_eq!(block_on(master.read(Holding.at(0), 4)), Ok(vec![34, 0, -22336, -14335]));
}

#[test]
fn no_mixture_runs_wherever_the_network_drops_and_the_upload_can_be_finished() {
    let (old, new) = (program("ddl04er", OLD), program("ddl04er", NEW));
    let watched = |machine, carrier, store: &_| {
        let mut link = connect(machine, carrier, store);
        link.master.port.socket.requests.clear();
        link.master.port.socket.check = Box::new(|machine| assert_eq!(machine.peek(Coil.at(8)), 0));
        link
    };
    for carrier in Carrier::FOR_MODBUS {
        let mut whole = watched(Machine::new(&old), carrier, &memory());
        upload(&mut whole, &new).expect("an uncut upload");
        let requests = &whole.master.port.socket.requests;
        let is_write = |request: &Vec<u8>| match carrier {
            Http => request.starts_with(b"GET /set"),
            _ => request[if carrier == Rtu { 1 } else { 7 }] > 4,
        };
        let writes: Vec<_> =
            (1..).zip(requests).filter(|(_, request)| is_write(request)).map(|(cut, _)| cut).collect();
        // Between stopping and starting, one write is as good as another.
        for (_, &cut) in writes
            .iter()
            .enumerate()
            .filter(|(index, _)| !(24..writes.len().saturating_sub(16)).contains(index))
        {
            let store = memory();
            let mut link = watched(Machine::new(&old), carrier, &store);
            link.master.port.socket.down_after = cut;
            let error = upload(&mut link, &new).expect_err("a cut");
            assert_ne!(error.aftermath, StateAfterFailure::Untouched);

            let mut link = watched(link.master.port.socket.slave.machine, carrier, &store);
            assert_eq!(
                link.unfinished().map(|target| target.program),
                Some(new.clone()),
                "{carrier:?} {cut}"
            );
            upload(&mut link, &new).expect("the rest");
            let machine = &mut link.master.port.socket.slave.machine;
            machine.advance(10);
            assert_eq!(
                (machine.program(), machine.peek(Input.at(503))),
                (new.clone(), 5),
                "{carrier:?} {cut}"
            );
            assert_eq!(link.backups()[0].contents.program, old);
        }
    }
}

#[test]
fn http_changes_one_word_in_place_and_needs_a_free_slot_for_more() {
    let mut link = connect(module("IR500 = 1 + 2; 127: IR501 = 1"), Http, &memory());
    let mut planned = |source| {
        block_on(link.plan(program("ddl04er", source).into(), &mut |_| {})).map(|plan| plan.in_place())
    };
    assert_eq!(planned("WORDS 1 4 500 0 4; 127: IR501 = 2"), Err(LinkError::HttpNeedsFreeSlot));

    for (carrier, expected) in [(Tcp, Some(0)), (Http, None)] {
        let mut link = connect(module("WORDS 1 4 500 0 1 4 0 2"), carrier, &memory());
        let mut planned = |source| {
            block_on(link.plan(program("ddl04er", source).into(), &mut |_| {})).map(|plan| plan.in_place())
        };
        assert_eq!(
            (planned("WORDS 1 4 500 0 3 4 0 2"), planned("WORDS 1 4 500 0 3 4 0 4")),
            (Ok(Some(0)), Ok(expected))
        );
    }
}

#[test]
fn addresses_and_tickets_are_read_strictly() {
    let read = |carrier, text| Endpoint::new(carrier, text).map(|endpoint| endpoint.to_string()).ok();
    assert_eq!(read(Tcp, " Hall.local ").as_deref(), Some("tcp://hall.local:502"));
    assert_eq!(read(Http, "[::1]").as_deref(), Some("http://[::1]:80"));
    for wrong in
        ["", ":502", "a:70000", "a b", "a\r\nX: 1", "a;rm", "u@a", "10.1.1", "10.0.0.010", "::1", "-a"]
    {
        assert_eq!(read(Tcp, wrong), None, "{wrong}");
    }
    assert_eq!(read(Rtu, "gateway"), None);

    let access = BridgeAccess {
        port: 4100,
        token: "ab12".to_owned(),
        targets: vec![endpoint(Tcp), endpoint(Carrier::Mqtt)],
    };
    assert_eq!(
        "$ ws://127.0.0.1:4100/ab12#tcp://module.test:8000,mqtt://mod\nule.test:8000\n".parse(),
        Ok(access)
    );
    assert_eq!("ws://elsewhere.test:4100/ab12#tcp://a:1".parse::<BridgeAccess>(), Err(LinkError::NotATicket));
    assert_eq!(Closing::error(1006, String::new(), endpoint(Tcp)), LinkError::BridgeIsGone);
}
