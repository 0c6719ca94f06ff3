//! A project in the place of a program, with no bus.

use crate::{Folder, HOUSE, LIGHT, assert_fails, assert_succeeds};

#[test]
fn check_names_the_file_the_module_and_the_line() {
    let folder = Folder::with(&[
        ("house.scn", HOUSE),
        ("gone", &HOUSE.replace("{ Hall.lamp = off }", "{ Hall.light = off }")),
        ("tests", &HOUSE.replace("expect Hall.lamp", "expect Hall.light")),
    ]);
    let warnings = assert_succeeds(folder.run("check house.scn"));
    assert!(warnings.starts_with("warning") && warnings.contains("house.scn[Yard]:5:9"), "{warnings}");
    for (file, place) in [("gone", "gone[Yard]:4:"), ("tests", "tests[project tests]:4:")] {
        let run = folder.run(&format!("check {file}"));
        assert!(run.status == Some(1) && run.out.contains(place) && run.out.contains("light"), "{}", run.out);
        assert_eq!(assert_succeeds(folder.run(&format!("check {file} --module Hall"))), "");
    }
    for command in ["build", "decode", "explain", "pin", "emulate"] {
        assert_fails(folder.run(&format!("{command} gone")), 1, "gone[Yard]:4:");
    }
}

#[test]
fn a_module_is_picked_by_name_and_still_knows_its_neighbours() {
    let folder = Folder::with(&[("house", HOUSE), ("light.scn", LIGHT)]);
    for command in ["build", "decode", "explain"] {
        let [yard, hall] = ["Yard", "Hall"]
            .map(|name| assert_succeeds(folder.run(&format!("{command} house --module {name}"))));
        assert_eq!(folder.run(&format!("{command} house")).out, format!("# Yard\n{yard}\n# Hall\n{hall}"));
    }
    assert_succeeds(folder.run("project house Hall -o hall.scn"));
    assert_eq!(folder.run("build house --module Hall").out, folder.run("build hall.scn").out);
    assert_eq!(
        assert_succeeds(folder.run("convert house --module Hall --to drm88r@classic")),
        folder.run("convert hall.scn --to drm88r@classic").out
    );
    assert_fails(folder.run("convert house --to ddl84r"), 2, "Yard, Hall");
    assert!(assert_succeeds(folder.run("convert house --module Yard --to drm88er")).contains("Hall.lamp"));
    assert_fails(folder.run("build house --module Attic"), 1, "The project has: Yard, Hall");
    assert_fails(folder.run("build light.scn --module Hall"), 2, "no project file");
}

#[test]
fn test_runs_each_modules_tests_and_the_projects_own() {
    let folder = Folder::with(&[
        ("house", HOUSE),
        ("deaf", &HOUSE.replace("{ Hall.lamp = off }", "{ Hall.lamp = on }")),
        ("gone", &HOUSE.replace("{ Hall.lamp = off }", "{ Hall.light = off }")),
    ]);
    let own = "ok    house[Hall]: the door lights it\n";
    assert_eq!(
        assert_succeeds(folder.run("test house")),
        format!("{own}ok    house[project tests]: leaving puts the lamp out\n2 passed, 0 failed\n")
    );
    assert_eq!(assert_succeeds(folder.run("test house --module Hall")), format!("{own}1 passed, 0 failed\n"));
    let deaf = folder.run("test deaf");
    assert!(deaf.status == Some(1) && deaf.out.contains("FAIL  deaf[project tests]:4: "), "{}", deaf.out);
    let gone = folder.run("test gone");
    assert!(gone.status == Some(1) && gone.out.ends_with("1 passed, 2 failed\n"), "{}{}", gone.out, gone.err);
}

#[test]
fn pin_changes_nothing_in_a_project_but_the_declaration() {
    let folder = Folder::with(&[("house", HOUSE)]);
    let words = folder.run("build house").out;
    assert_eq!(assert_succeeds(folder.run("pin house --module Yard")), "");
    assert_eq!(folder.text("house"), HOUSE);
    for _ in 0..2 {
        assert_eq!(assert_succeeds(folder.run("pin house")), "HR2363\tcomfort\tHall\n");
        assert_eq!(folder.text("house"), HOUSE.replace("..35°C", "..35°C at HR2363"));
    }
    assert_eq!(folder.run("build house").out, words);
}

#[test]
fn a_modules_own_test_may_name_a_neighbour() {
    let own =
        "test \"the yard sees it\" { set comfort = 33°C; wait 3s; expect Yard.frost == on }\ntest \"the door";
    let folder = Folder::with(&[("house", &HOUSE.replace("test \"the door", own))]);
    assert!(assert_succeeds(folder.run("test house --module Hall")).ends_with("2 passed, 0 failed\n"));
}

#[test]
fn a_project_that_windows_has_saved_is_pinned() {
    let folder = Folder::with(&[("house", &format!("\u{feff}{}", HOUSE.replace('\n', "\r\n")))]);
    assert_succeeds(folder.run("pin house"));
    assert_eq!(folder.text("house"), HOUSE.replace("..35°C", "..35°C at HR2363"));
}

#[test]
fn fmt_lays_out_a_projects_sources_and_tests() {
    let folder = Folder::with(&[("house", HOUSE), ("broken", &HOUSE.replace("not lamp }", "not lamp"))]);
    let tidy = assert_succeeds(folder.run("fmt house"));
    assert!(tidy.starts_with("# Kept by the installer.\n") && tidy.contains("Behind the mirror"), "{tidy}");
    let untidy = tidy.replace("lamp = not", "lamp=not").replace("  press Yard", "press   Yard");
    folder.put("house", &untidy);
    assert_fails(folder.run("fmt --check house"), 1, "house is not formatted");
    assert_succeeds(folder.run("fmt --check house --module Yard"));
    assert!(assert_succeeds(folder.run("fmt house --module Hall")).starts_with("model drm88r\n"));
    assert_succeeds(folder.run("fmt --write house"));
    assert_eq!(folder.text("house"), tidy);
    assert_fails(folder.run("fmt --write broken"), 1, "broken[Hall]:");
}

#[test]
fn a_damaged_project_is_refused_as_one_and_left_alone() {
    let cut = |at| HOUSE[..HOUSE.find(at).expect("a part")].to_owned();
    let cases = [
        (HOUSE.replace("version = 3", "version = 99"), "newer Scenarist"),
        (HOUSE.replace("name = \"Hall\"", "name = Hall"), "damaged at line 25"),
        (HOUSE.replace("format = \"scenarist-project\"", ""), "not a Scenarist project"),
        (cut("[end]"), "end is missing"),
        (cut("output heater"), "end is missing"),
        (cut("version"), "end is missing"),
        (cut("-project"), "end is missing"),
    ];
    for (text, cause) in cases {
        let folder = Folder::with(&[("house", &text)]);
        for command in ["check", "pin", "fmt -w", "export --to csv", "upload --port p", "backup --port p"] {
            assert_fails(folder.run(&format!("{command} house")), 1, cause);
        }
        assert_eq!(folder.text("house"), text);
    }
    assert_fails(Folder::with(&[("house", "")]).run("build house"), 1, "house is empty");
}
