//! A project's modules on an emulated bus.

use scenarist_project::read_project;

use crate::{
    Folder, HOUSE, LIGHT, Run, assert_fails, assert_succeeds,
    modbus::{READ_COILS, READ_HOLDINGS, READ_INPUTS, Tap, WRITE_HOLDING, ask, eventually},
};

const REFERENCE_HOUSE: &str = include_str!("../../../../public/examples/house/en.toml");
const MASTER_MODE: u16 = 2908;
const COMFORT: u16 = 2363;

/// Each module's line, without its address.
fn lines(run: &Run) -> Vec<String> {
    let cells = run.out.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    cells.filter(|cells| cells.len() == 3).map(|cells| format!("{}: {}", cells[0], cells[2])).collect()
}

#[cfg(unix)]
#[test]
fn the_reference_house_is_uploaded_compared_and_backed_up() {
    let folder = Folder::with(&[("house", REFERENCE_HOUSE)]);
    let bus = folder.emulate("house --empty");
    let on_bus = |command: &str, input| folder.answering(&format!("{command} --port {}", bus.1), input, "C");
    let count = |run: &Run, words| lines(run).iter().filter(|line| line.contains(words)).count();

    let uploaded = on_bus("upload house", "y\n");
    assert_eq!(uploaded.status, Some(0), "{}{}", uploaded.out, uploaded.err);
    assert_eq!((count(&uploaded, "Differs"), count(&uploaded, "Uploaded")), (5, 5), "{}", uploaded.out);
    assert_eq!(uploaded.err.matches("[y/N]").count(), 1);
    assert!(lines(&uploaded)[9].starts_with("Garden: "), "the master comes last");
    assert_eq!(folder.text("house"), REFERENCE_HOUSE);

    let compared = on_bus("compare house", "");
    assert_eq!((compared.status, count(&compared, "As in the file")), (Some(0), 5), "{}", compared.out);

    let backed_up = on_bus("backup house", "");
    assert_eq!((backed_up.status, count(&backed_up, "Backed up")), (Some(0), 5), "{}", backed_up.err);
    let [before, after] = [REFERENCE_HOUSE, &folder.text("house")].map(|text| read_project(text).unwrap().0);
    assert_eq!(before.tests, after.tests);
    for (built, entry) in before.build().modules.iter().zip(after.modules.values()) {
        let kept = scenarist_lang::read_backup(&entry.backups[0].file).unwrap().program;
        let wanted = built.target().unwrap().program.with_stored_values_of(&kept);
        assert!(wanted.differences(&kept).is_empty() && entry.serial.is_some(), "{}", entry.name);
        assert_eq!((&entry.source, entry.bus), (&built.entry.source, built.entry.bus));
    }
    assert_succeeds(on_bus("compare house", ""));
}

#[test]
fn an_emulated_project_runs_and_its_master_reaches_the_others() {
    let folder = Folder::with(&[("house", HOUSE)]);
    let bus = folder.emulate("house --tcp 127.0.0.1:0");
    let coil = |unit, number| ask(&bus.1, unit, READ_COILS, number, 1);
    eventually("a floor at 25 °C is heated", || coil(2, 2) == 1);
    assert_eq!(coil(1, 1), 0);
    ask(&bus.1, 2, WRITE_HOLDING, COMFORT, 330);
    eventually("the yard has read the hall's set point", || coil(1, 1) == 1);
    ask(&bus.1, 2, WRITE_HOLDING, COMFORT, 200);
    eventually("the heater is off", || coil(2, 2) == 0);
}

#[test]
fn things_run_in_an_emulated_project() {
    let room = "thing room(heater: heater, sensor: floor, inertia: 1min)\nwhen door.short";
    let folder = Folder::with(&[("house", &HOUSE.replace("when door.short", room))]);
    let bus = folder.emulate("house --module Hall --tcp 127.0.0.1:0");
    let reading = || ask(&bus.1, 2, READ_INPUTS, 2, 1);
    eventually("the heater is on", || ask(&bus.1, 2, READ_COILS, 2, 1) == 1);
    let first = reading();
    eventually("the floor warms", || reading().abs_diff(first) > 10);
}

#[test]
fn a_master_is_paused_for_the_whole_upload_and_only_after_consent() {
    let changed = HOUSE.replace("floor < comfort", "floor > comfort");
    let both = changed.replace("> 30°C", "> 31°C");
    let folder = Folder::with(&[("house", HOUSE), ("changed", &changed), ("both", &both)]);
    let bus = folder.emulate("house --tcp 127.0.0.1:0");
    let tap = Tap::before(&bus.1);
    let on_bus =
        |command: &str, input| folder.answering(&format!("{command} --tcp {}", tap.address), input, "C");

    assert_eq!(on_bus("upload changed", "n\n").status, Some(1));
    let compared = on_bus("compare changed --changes", "");
    assert!(compared.status == Some(1) && compared.out.contains("\n+ "), "{}", compared.out);
    assert!(on_bus("upload both --module Hall", "n\n").err.contains("Hall: It works with “Yard”"));
    assert_eq!(tap.take_writes(), []);

    for command in ["upload changed --module Hall -y", "upload house -y", "upload both -y"] {
        assert_succeeds(on_bus(command, ""));
        let writes = tap.take_writes();
        let place = |wanted| writes.iter().position(|&write| write == (1, MASTER_MODE, wanted)).unwrap();
        let meanwhile = writes[place(0)..place(1)].iter().filter(|write| write.0 == 2).count();
        assert!(
            meanwhile > 0 && meanwhile == writes.iter().filter(|write| write.0 == 2).count(),
            "{command}"
        );
    }
    assert_succeeds(on_bus("compare both --pause-master", ""));
    assert!(tap.take_writes().contains(&(1, MASTER_MODE, 0)));
    assert_succeeds(on_bus("compare both", ""));
}

#[cfg(unix)]
#[test]
fn a_master_is_resumed_after_ctrl_c_and_by_the_upload_after_a_crash() {
    let changed = HOUSE.replace("floor < comfort", "floor > comfort");
    for (signal, status) in [("-INT", Some(1)), ("-KILL", None)] {
        let folder = Folder::with(&[("house", HOUSE), ("changed", &changed)]);
        let bus = folder.emulate("house --tcp 127.0.0.1:0");
        let master_mode = || ask(&bus.1, 1, READ_HOLDINGS, MASTER_MODE, 1);
        let mut upload = folder.spawn(&format!("upload changed -y --tcp {}", bus.1), "C");
        eventually("the master is paused", || master_mode() == 0);
        std::process::Command::new("kill").args([signal, &upload.id().to_string()]).status().unwrap();
        let ended = upload.wait().unwrap().code();
        // Ctrl+C may come when the upload can only be finished.
        assert!(ended == status || (status.is_some() && ended == Some(0)), "{signal}: {ended:?}");
        if status.is_none() {
            assert_eq!(master_mode(), 0);
            assert_succeeds(folder.run(&format!("upload house -y --tcp {}", bus.1)));
        }
        assert_eq!(master_mode(), 1, "{signal}");
    }
}

#[test]
fn a_silent_module_does_not_stop_the_rest() {
    let attic = "[[module]]\nname = 'Attic'\nbus = { unit = 9, baud = 19200, format = '8N2' }\n\
        source = \"model drm88r\\nCo1 = 1\"\n\n[[module]]\nname = \"Hall\"";
    let larger = HOUSE.replace("[[module]]\nname = \"Hall\"", attic);
    let folder = Folder::with(&[("house", HOUSE), ("larger", &larger)]);
    let bus = folder.emulate("house --empty --tcp 127.0.0.1:0");
    let on_bus = |command: &str| folder.run(&format!("{command} --tcp {}", bus.1));

    let uploaded = on_bus("upload larger -y");
    assert_eq!((uploaded.status, lines(&uploaded)[1].as_str()), (Some(1), "Attic: No answer"));
    assert_succeeds(on_bus("compare house"));

    let backed_up = on_bus("backup larger -o copy");
    let expected = [
        "Yard: Backed up. As in the file",
        "Attic: Not backed up. No answer",
        "Hall: Backed up. As in the file",
    ];
    assert_eq!((backed_up.status, lines(&backed_up)), (Some(1), expected.map(str::to_owned).to_vec()));
    assert_eq!(folder.text("larger"), larger);
    let copy = folder.text("copy");
    assert_eq!(copy.matches("[[module.backup]]").count(), 2);
    assert!(larger.lines().all(|line| copy.contains(line)) && !copy.contains("via ="), "{copy}");
}

#[test]
fn an_error_in_any_module_uploads_nothing() {
    let faulty = HOUSE.replace("Hall.comfort", "Hall.gone");
    let folder = Folder::with(&[("house", HOUSE), ("faulty", &faulty), ("light.scn", LIGHT)]);
    let bus = folder.emulate("house --empty --tcp 127.0.0.1:0");
    let tap = Tap::before(&bus.1);
    let on_bus = |command: &str| folder.run(&format!("{command} --tcp {}", tap.address));
    assert_fails(on_bus("upload faulty -y"), 1, "faulty[Yard]:5:");
    assert_fails(on_bus("upload faulty -y --module Hall"), 1, "Nothing was uploaded");
    assert_fails(on_bus("upload house -y --unit 2"), 2, "only with --module");
    assert_fails(folder.run("upload house -y"), 2, "where the bus is");
    assert_fails(folder.run("upload light.scn -y"), 2, "where the bus is");
    assert_eq!(tap.take_writes(), []);
}

#[test]
fn a_swapped_module_is_uploaded_to_only_when_it_is_accepted() {
    let known = HOUSE.replace("notes = ", "serial = \"0000000000000007\"\nnotes = ");
    let folder = Folder::with(&[("house", &known)]);
    let bus = folder.emulate("house --module Hall --empty --tcp 127.0.0.1:0");
    let on_bus = |command: &str| folder.run(&format!("{command} house --module Hall --tcp {}", bus.1));
    for command in ["upload -y", "backup", "compare"] {
        let run = on_bus(command);
        assert!(run.status == Some(1) && run.out.contains("Swapped"), "{}{}", run.out, run.err);
        assert_eq!(folder.text("house"), known);
    }
    assert_succeeds(on_bus("upload -y --accept-swapped"));
    assert_succeeds(on_bus("compare"));
}

#[cfg(unix)]
#[test]
fn a_modules_own_network_address_is_used_only_when_that_is_meant() {
    let folder = Folder::with(&[("house", HOUSE)]);
    let line = folder.emulate("house --module Hall");
    let yard = folder.emulate("house --module Yard --tcp 127.0.0.1:0");
    let own = format!("unit = 1, via = \"tcp://{}\",", yard.1);
    folder.put("house", &HOUSE.replace("unit = 1,", &own));
    let on_line = folder.run(&format!("compare house --port {}", line.1));
    assert_eq!(lines(&on_line), ["Yard: No answer", "Hall: As in the file"]);
    assert_succeeds(folder.run(&format!("compare house --with-network --port {}", line.1)));
    assert_succeeds(folder.run("compare house --module Yard"));
}

#[test]
fn a_lone_program_is_compared_too() {
    let folder = Folder::with(&[("light.scn", LIGHT), ("other.scn", &LIGHT.replace("DI1", "DI2"))]);
    let module = folder.emulate("light.scn --unit 5 --tcp 127.0.0.1:0");
    let compare = |file: &str| folder.run(&format!("compare {file} --unit 5 --tcp {}", module.1));
    assert!(assert_succeeds(compare("light.scn")).ends_with("\tAs in the file\n"));
    let other = compare("other.scn");
    assert_eq!(other.status, Some(1));
    assert!(other.out.ends_with("\n- 0: toggle(lamp, DI1)\n+ 0: toggle(lamp, DI2)\n"), "{}", other.out);
}
