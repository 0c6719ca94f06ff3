//! `export`. What the files hold is tested in their own crate.

use std::{fs, io::ErrorKind, net::TcpListener};

use crate::{Folder, HOUSE, assert_fails, assert_succeeds};

const ROOM: &str = "model drm88r\noutput lamp = relay(1)\nparameter away = off # holidays\nlamp = away\n";

#[test]
fn an_export_pins_first_and_opens_no_port() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let folder = Folder::with(&[("house", HOUSE), ("room.scn", ROOM)]);
    let run = folder.run(&format!("export house --to home-assistant --tcp {address}"));
    assert!(run.err.contains("now written in house") && run.err.contains("Yard"), "{}", run.err);
    let yaml = assert_succeeds(run);
    assert!(yaml.contains(&format!("port: {}", address.port())) && yaml.contains("2363"), "{yaml}");
    assert_eq!(folder.text("house"), HOUSE.replace("..35°C", "..35°C at HR2363"));
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);

    let yaml = folder.run("export room.scn --to home-assistant --port no-such-port --unit 17 --baud 38400");
    let yaml = assert_succeeds(yaml);
    assert!(["no-such-port", "slave: 17", "38400"].iter().all(|part| yaml.contains(part)), "{yaml}");
    assert_eq!(folder.text("room.scn"), ROOM.replace("off", "off at HR2363"));
    assert!(assert_succeeds(folder.run("export house --module Hall --to wirenboard")).contains("comfort"));
}

#[test]
fn a_projects_register_map_is_imported_a_module_at_a_time() {
    let folder = Folder::with(&[("house", HOUSE)]);
    assert_succeeds(folder.run("export house --to csv -o map.csv"));
    let hall = assert_succeeds(folder.run("import map.csv --model modbus --module Hall"));
    assert!(hall.contains("HR2363") && !hall.contains("frost"), "{hall}");
    assert_fails(folder.run("import map.csv --model modbus"), 1, "--module");
    assert_fails(folder.run("import map.csv --model modbus --module Attic"), 1, "no module called");
}

#[test]
fn nothing_is_exported_that_cannot_be_pinned() {
    let folder = Folder::with(&[("house", HOUSE), ("room.scn", ROOM), ("bad.scn", "model drm88r\nx")]);
    for name in ["house", "room.scn"] {
        let path = folder.0.path().join(name);
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert_fails(folder.run(&format!("export {name} --to csv")), 1, "could not be pinned");
    }
    #[cfg(unix)]
    assert_fails(folder.answering("export /dev/stdin --to csv", ROOM, "C"), 1, "could not be pinned");
    assert_fails(folder.run("export bad.scn --to csv"), 1, "bad.scn:2");
    assert_fails(folder.run("export house --to csv --unit 3"), 2, "only with --module");
    assert_fails(folder.run("export house --to openhab"), 2, "home-assistant");
}
