//! A project on a virtual bus.

use scenarist_link::Settings;
use scenarist_project::ModuleEntry;

use crate::project;

#[test]
fn a_virtual_bus_has_one_line_and_expects_no_serial_numbers() {
    let entry =
        |bus| ModuleEntry { bus, serial: Some("77".to_owned()), ..ModuleEntry::new("", "model drm88r") };
    let wired = Settings { unit: 2, baud: 19_200, ..Settings::default() };
    let remote = |host: &str| Settings { unit: 34, via: host.parse().ok(), ..Settings::default() };
    let places =
        [Some(remote("tcp://127.0.0.1:502")), Some(wired), Some(remote("tcp://127.0.0.1:503")), None];
    let real = project(places.map(entry));
    let rehearsed = real.on_virtual_bus(&real.build());
    let on_line = |unit| Some(Settings { unit, ..wired });
    let found = Vec::from_iter(rehearsed.modules.values().map(|entry| entry.bus));
    assert_eq!(found, [on_line(34), on_line(2), on_line(1), None]);
    assert!(rehearsed.modules.values().all(|entry| entry.serial.is_none()));
}
