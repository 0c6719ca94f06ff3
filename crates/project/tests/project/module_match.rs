//! Which entry a module on the bus is.

use scenarist_catalog::{Contents, model};
use scenarist_lang::{compile, serial_in_backup, write_backup};
use scenarist_link::{Device, Found, Settings};
use scenarist_project::{
    Answering, Finding, Id, Mismatch, ModuleEntry, ModuleStatus, Origin, Project, ReadInto,
    SettingDifferences, Verdict,
};
use scenarist_text::Language;

use crate::project;

fn at(unit: u8) -> Settings {
    Settings { unit, ..Settings::default() }
}

fn answering(unit: u8, serial: &str) -> Answering {
    Answering { bus: at(unit), serial: Some(serial.to_owned()) }
}

/// 1 is known by its serial number, 2 only by its address, and 3 has neither.
fn house() -> Project {
    project([
        ModuleEntry {
            bus: Some(at(1)),
            serial: Some("A".to_owned()),
            ..ModuleEntry::new("Hall", "model drm88r")
        },
        ModuleEntry { bus: Some(at(2)), ..ModuleEntry::new("Lamps", "model ddl84r") },
        ModuleEntry::new("Draft", "model ddm845r"),
    ])
}

#[test]
fn a_replacement_is_never_taken_for_the_entrys_own_module() {
    let (house, replacement) = (house(), answering(1, "B"));
    let found =
        [answering(1, "A"), answering(9, "A"), replacement.clone(), answering(2, "B"), answering(9, "B")];
    assert_eq!(found.map(|it| house.certain_entry_of(&it)), [Some(Id(1)), None, None, Some(Id(2)), None]);
    for origin in
        [Origin::Program(Some(Id(1))), Origin::KeptBackup(Id(1)), Origin::BackupFile(None), Origin::Journal]
    {
        let swapped = Mismatch::ModuleWasSwapped { name: "Hall".to_owned() };
        assert_eq!(house.mismatch(&origin, &replacement), Some(swapped), "{origin:?}");
    }
    let of_old_one = Mismatch::BackupIsOfAnotherSerial { serial: "A".to_owned() };
    assert_eq!(house.mismatch(&Origin::BackupFile(Some("A".to_owned())), &replacement), Some(of_old_one));
}

#[test]
fn binding_follows_the_address_and_keeps_a_known_serial_number() {
    let mut house = house();
    house.bind(Id(1), &answering(7, "B"));
    house.bind(Id(2), &answering(8, "C"));
    let noted = [1, 2].map(|id| (house.modules[&Id(id)].bus, house.modules[&Id(id)].serial.as_deref()));
    assert_eq!(noted, [(Some(at(7)), Some("A")), (Some(at(8)), Some("C"))]);
}

#[test]
fn the_open_entry_is_elsewhere_unless_its_address_answers() {
    let (house, hall) = (house(), Some(Id(1)));
    let found = [answering(1, "B"), answering(9, "A"), answering(2, "B")];
    assert_eq!(found.map(|it| house.address_elsewhere(hall, &it)), [None, Some(at(1)), Some(at(1))]);
    assert_eq!(
        [None, Some(Id(3))].map(|open| house.address_elsewhere(open, &answering(2, "B"))),
        [None, None]
    );
}

#[test]
fn the_open_programs_model_is_expected_only_at_a_free_address_and_if_it_has_none() {
    let (house, open) = (house(), model("ddm845r").unwrap());
    assert_eq!(house.expected_at(at(2), Some(Id(3)), &open.into()), model("ddl84r"));
    assert_eq!(house.expected_at(at(9), Some(Id(3)), &open.into()), Some(open));
    assert_eq!(house.expected_at(at(9), Some(Id(1)), &open.into()), None);
}

#[test]
fn an_entry_follows_a_new_ip_address_only_if_it_was_reached_at_the_old_one() {
    let over = |endpoint: &str| Settings { via: endpoint.parse().ok(), ..at(34) };
    for (reached, new, noted) in [
        ("tcp://10.0.0.5:502", [10, 0, 0, 6], "tcp://10.0.0.6:502"),
        ("tcp://10.0.0.5:502", [0, 0, 0, 0], "tcp://10.0.0.5:502"),
        ("tcp://router.lan:1502", [10, 0, 0, 6], "tcp://router.lan:1502"),
    ] {
        let mut house = project([ModuleEntry { bus: Some(over(reached)), ..ModuleEntry::new("Hall", "") }]);
        house.follow_ip_address(
            &Answering { bus: over(reached), serial: None },
            [10, 0, 0, 5].into(),
            new.into(),
        );
        assert_eq!(house.modules[&Id(1)].bus, Some(over(noted)));
    }
}

#[test]
fn a_read_replaces_written_work_only_after_asking() {
    let source = "model drm88r\nlet lamp = Co1\nlamp = DI1 # the hall";
    let (held, other) = (compile(source).program.unwrap(), compile("model drm88r; Co2 = 1").program);
    let into = |entry: Option<&str>, open| {
        ReadInto::of(&held, entry.map(|it| ModuleEntry::new("", it)).as_ref(), open)
    };
    assert_eq!(into(Some(source), Some(&held)), ReadInto::Nowhere);
    assert_eq!(into(None, other.as_ref()), ReadInto::NewEntry);
    assert_eq!(into(Some("model drm88r\n"), other.as_ref()), ReadInto::BlankEntry);
    assert_eq!(into(Some("model drm88r # only a note"), other.as_ref()), ReadInto::WrittenEntry);
    assert_eq!(into(Some("model drm88r\nCo1 ="), None), ReadInto::WrittenEntry);
}

#[test]
fn a_replacement_or_a_failed_test_is_not_uploaded_by_default() {
    let plain = Finding::from(ModuleStatus::DiffersFromEntry { slots: 1, settings: 0 });
    let swapped = Finding { is_swapped: true, ..plain.clone() };
    assert_eq!([plain.is_routine(0), plain.is_routine(1), swapped.is_routine(0)], [true, false, false]);
}

#[test]
fn a_backup_file_names_the_serial_number_of_its_origin() {
    let contents = Contents::from(compile("model drm88r").program.unwrap());
    for (origin, serial) in [
        ("DRM88R, firmware 4.1, serial number 00AB", Some("00AB")),
        ("DRM88R, firmware 4.1, serial number -", None),
        ("Valve, unit 3", None),
    ] {
        let file = write_backup(&contents, origin, Language::Russian);
        assert_eq!(
            (serial_in_backup(&file), serial_in_backup(&file.replace('\n', "\r\n"))),
            (serial, serial)
        );
    }
}

#[test]
fn a_serial_number_and_an_address_that_disagree_are_asked_about_and_never_share_an_address() {
    let (house, module) = (house(), answering(2, "A"));
    let dispute = house.dispute(&module).unwrap();
    assert_eq!((dispute.by_serial, dispute.by_address, house.entry_of(&module)), (Id(1), Some(Id(2)), None));
    let disputed = Mismatch::ModuleIsDisputed { name: "Hall".to_owned() };
    assert_eq!(house.mismatch(&Origin::Program(Some(Id(1))), &module), Some(disputed));
    for (verdict, owner, addresses) in
        [(Verdict::HasMoved, 1, [Some(at(2)), None]), (Verdict::IsAnother, 2, [Some(at(1)), Some(at(2))])]
    {
        let mut house = house.clone();
        house.settle(&dispute, verdict, |_| unreachable!("it has an entry"));
        assert_eq!([1, 2].map(|id| house.modules[&Id(id)].bus), addresses);
        assert_eq!((house.certain_entry_of(&module), house.dispute(&module)), (Some(Id(owner)), None));
    }
}

#[test]
fn a_scan_gives_two_modules_with_one_serial_number_an_entry_each() {
    let found = |unit| {
        let what = Device::Module {
            model: model("drm88r"),
            type_id: 7,
            revision: [4, 1],
            serial: Some("A".to_owned()),
        };
        Found { settings: at(unit), what }
    };
    for (mut project, units) in [(Project::default(), [1, 5]), (house(), [5, 1])] {
        let (both, mut ids) = (units.map(found), 10..);
        assert!(project.add_new(&both, || Id(ids.next().unwrap())).is_empty());
        let owners = units.map(|unit| project.certain_entry_of(&answering(unit, "A")).unwrap());
        assert_ne!(owners[0], owners[1]);
    }
    let (mut house, alone) = (house(), [found(5)]);
    assert_eq!((house.add_new(&alone, || Id(10)), house), (vec![&alone[0]], self::house()));
}

#[test]
fn a_setting_line_that_differs_or_was_not_read_is_named() {
    let lines = compile("model drm88r; setting HR5 = 1; setting HR6 = 2; setting HR75 = 3").settings;
    let found = compile("model drm88r; setting HR5 = 1; setting HR6 = 9").settings;
    let told = SettingDifferences::between(&lines, &found).messages();
    assert_eq!(
        told.iter().map(|it| it.text(Language::English)).collect::<Vec<_>>(),
        [
            "These settings are not as the program's setting lines say: HR6.",
            "These setting lines had nothing to be compared with: HR75."
        ]
    );
    assert_eq!(SettingDifferences::between(&lines, &lines).messages(), []);
}
