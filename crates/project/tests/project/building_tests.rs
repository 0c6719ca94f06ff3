//! A project's own tests, run on its simulated modules.

use scenarist_lang::{Highlight, Lines, apply, completions_in_tests, highlight, starter_test};
use scenarist_project::{Id, ModuleEntry, Project};
use scenarist_sim::TestRun;
use scenarist_text::{Explain, Language};

const LIGHTS: &str = "model drm88r@4.1
input door = button(1)
output hall = relay(1)
let pushed = door.short
when door.short { hall = not hall }
";

const BOILER_ROOM: &str = "model drm88r@4.1
input floor = ntc(1, r25: 10000, beta: 3950)
output heater = relay(1)
parameter comfort = 26°C in 15°C..35°C
let frost = 12°C
if not floor.ok or floor > comfort + 1°C { heater = off } else if floor < comfort { heater = on }
";

const LIVING: &str = "model ddm845r
output lamp = channel(1)
parameter level = 40% in 0%..100%
lamp = level
";

fn house(tests: &str) -> Project {
    let modules = [("Lights", LIGHTS), ("Boiler room", BOILER_ROOM), ("Гостиная", LIVING)];
    Project {
        tests: tests.to_owned(),
        ..crate::project(modules.map(|(name, source)| ModuleEntry::new(name, source)))
    }
}

/// The line and the cause of each test that fails.
fn failures(tests: &str) -> Vec<(usize, String)> {
    let project = house(tests);
    let building = project.build();
    let (compiled, members) = (project.tests_of(&building), building.members().expect("no errors"));
    assert_eq!((compiled.diagnostics, compiled.tests.is_empty()), (vec![], false));
    let failures = compiled
        .tests
        .iter()
        .filter_map(|test| TestRun::in_building(&members, 0, test).finish().failure(|_| None));
    failures.map(|(line, why)| (line, why.text(Language::English))).collect()
}

/// The one error's id, and the text that it points at.
fn error(project: &Project) -> (String, &str) {
    let compiled = project.tests_of(&project.build());
    let [found] = &compiled.diagnostics[..] else { panic!("{}: {:?}", project.tests, compiled.diagnostics) };
    assert!(compiled.tests.is_empty() && compiled.invariants.is_empty());
    (found.problem.message().id().to_owned(), &project.tests[found.span.range()])
}

#[test]
fn each_name_is_of_its_own_module() {
    let tests = r#"test "t" {
        set Boiler_room.floor = 30°C; press Lights.door; wait 1s
        expect Lights.hall == on and Boiler_room.heater == off and Lights.Co1 != Boiler_room.Co1
        expect Boiler_room.floor > Boiler_room.comfort + 3°C; expect Гостиная.lamp == 40%
        set Boiler_room.floor = Boiler_room.frost; set Гостиная.level = 0%; wait 2s
        expect Boiler_room.heater == Lights.hall and not Гостиная.lamp
        set Boiler_room.floor.ok = off; wait 2s
        expect not Boiler_room.floor.ok and not Boiler_room.heater
        set Гостиная.HR2300 = 7; expect Гостиная.HR2300 == 7 and Lights.HR2300 == 0
        set Lights.Tim9 = 5s; expect Lights.Tim9 > 4s
        set Lights.door = on; wait 100ms; expect Lights.door
        release Lights.door; wait 100ms; expect not Lights.door
    }"#;
    assert_eq!(failures(tests), []);
}

#[test]
fn a_failure_has_the_users_names_and_units() {
    let tests = "test \"t\" {\n  wait 2s\n  expect Boiler_room.comfort < 20°C or Lights.hall\n}";
    let cause = "expected Boiler_room.comfort < 20°C or Lights.hall, but Boiler_room.comfort = 26°C, Lights.hall = off";
    assert_eq!(failures(tests), [(3, cause.to_owned())]);
}

#[test]
fn a_never_line_watches_several_modules_in_every_test() {
    let tests = r#"never Lights.hall and Boiler_room.heater
        never Boiler_room.floor > 35°C
        test "warm" { set Boiler_room.floor = 30°C; press Lights.door; wait 2s }
        test "cold" { set Boiler_room.floor = 20°C; press Lights.door; wait 2s }
        test "hot" { set Boiler_room.floor = 39°C; wait 2s }"#;
    assert_eq!(Vec::from_iter(failures(tests).into_iter().map(|(line, _)| line)), [1, 2]);
}

#[test]
fn the_clock_is_set_in_every_module() {
    let tests = r#"never Lights.hall and during 23:00..06:00
        test "day" { clock 2026-01-05 12:00:00; press Lights.door; wait 90s
          expect Lights.now == 12:01 and Boiler_room.now == Lights.now }
        test "night" { clock 2026-01-05 02:00:00; press Lights.door; wait 1s }"#;
    assert_eq!(Vec::from_iter(failures(tests).into_iter().map(|(line, _)| line)), [1]);
}

#[test]
fn one_module_loses_its_power_and_the_others_run_on() {
    let tests = r#"test "t" {
        set Boiler_room.floor = 20°C; wait 2s; power Boiler_room off; unplug Lights
        press Lights.door; wait 1s
        expect Lights.hall and not Boiler_room.heater
        plug Lights; power Boiler_room on; wait 3s
        expect Boiler_room.heater
    }"#;
    assert_eq!(failures(tests), []);
}

#[test]
fn a_mistake_is_an_error_at_its_place() {
    for (line, id, place) in [
        ("press Light.door", "unknown-module", "Light"),
        ("unplug Garage", "unknown-module", "Garage"),
        ("set Boiler_room.flor.ok = off", "unknown-in-module", "flor"),
        ("expect hall == on", "name-needs-module", "hall"),
        ("set Co1 = 1", "name-needs-module", "Co1"),
        ("expect now > 07:00", "name-needs-module", "now"),
        ("expect during Sat..Sun", "period-needs-module", "during Sat..Sun"),
        ("expect Boiler_room.floor < Гостиная.level", "mixed-units", "Гостиная.level"),
        ("expect Boiler_room.floor < 20", "needs-unit", "20"),
        ("set Гостиная.level = 20°C", "mixed-units", "20°C"),
        ("set Lights.hall = Boiler_room.heater", "needs-fixed-value", "Boiler_room.heater"),
        ("set Lights.Co1@5 = 1", "needs-one-name", "Lights.Co1@5"),
        ("expect (Boiler_room.floor + 1°C).ok", "needs-one-name", "(Boiler_room.floor + 1°C)"),
        ("expect Lights.pushed", "cannot-be-watched", "Lights.pushed"),
        ("expect Lights.Co99", "no-such-register", "Lights.Co99"),
        ("press Lights.hall", "needs-button", "Lights.hall"),
        ("power Lights", "expected-on-or-off", "Lights"),
        ("plug 5", "expected-module", "5"),
        ("step 5", "step-needs-one-module", "5"),
    ] {
        assert_eq!(error(&house(&format!("test \"t\" {{\n  {line}\n}}"))), (id.to_owned(), place), "{line}");
    }
    for (text, place) in [("if Lights.hall {\n  Co1 = 1\n}", "if"), ("}", "}"), ("{ 1\n2 }", "{")] {
        assert_eq!(error(&house(text)), ("only-tests-here".to_owned(), place));
    }
    let mut twins = house("never Lights.hall");
    twins.change(Id(3), |entry| entry.name = "Lights!".to_owned());
    assert_eq!(error(&twins), ("modules-share-name".to_owned(), "Lights"));
}

#[test]
fn a_quick_fix_gives_a_name_its_module() {
    let project = house("never heater");
    let found = project.tests_of(&project.build()).diagnostics;
    assert_eq!(apply(&project.tests, &found[0].fixes[0].edits), "never Boiler_room.heater");
}

#[test]
fn no_part_of_a_text_panics() {
    let text = "never Lights.hall and during Mon\ntest \"я\" { set Гостиная.level = 5%; power Lights off; expect Lights.Co1.ok.a.b }";
    let building = house("").build();
    for (cut, _) in text.char_indices() {
        for part in [&text[..cut], &text[cut..]] {
            let found = house(part).tests_of(&building).diagnostics;
            assert!(
                found.iter().all(
                    |it| Lines::new(part).line(it.span.start) <= 2 && part.get(it.span.range()).is_some()
                )
            );
            completions_in_tests(part, part.len(), &building.tested_modules());
        }
    }
}

#[test]
fn the_new_commands_are_laid_out_and_coloured_but_not_reserved() {
    let formatted =
        scenarist_lang::format("test \"t\" {\nPOWER  Lights off;Unplug Power\nexpect Lights . hr93>1\n}");
    assert_eq!(
        formatted.unwrap(),
        "test \"t\" {\n  power Lights off; unplug Power\n  expect Lights.HR93 > 1\n}\n"
    );
    assert_eq!(
        ["plug Lights", "plug = 1"].map(|line| highlight(line)[0].1),
        [Highlight::Keyword, Highlight::Plain]
    );
    let source = "model drm88r\nvar power, plug\nsub unplug { plug = 0 }\npower = plug\nunplug()\n";
    assert!(scenarist_lang::compile(source).program.is_some());
}

#[test]
fn a_new_name_follows_into_every_command() {
    let text = "never Lights.hall # Lights.no\ntest \"Lights.no\" { power Lights off; unplug Lights; set Lights.HR5 = 1 }";
    let mut project = house(text);
    project.change(Id(1), |entry| entry.name = "Lamps".to_owned());
    assert!(project.follow_module_name(Id(1), "Lights"));
    assert_eq!(project.tests, text.replace("Lights", "Lamps").replace("Lamps.no", "Lights.no"));
}

fn with_own_tests(lines: &str) -> Project {
    let mut project = house("");
    project.change(Id(2), |entry| entry.source += lines);
    project
}

#[test]
fn a_modules_own_tests_and_never_lines_can_name_the_others() {
    let project = with_own_tests(
        r#"never heater and Lights.hall
        test "warm" { set floor = 30°C; press Lights.door; wait 2s
          expect Lights.hall != heater and Гостиная.lamp > 30%
          power Lights off; expect not Lights.hall }
        test "cold" { set floor = frost; press Lights.door; wait 2s }"#,
    );
    let building = project.build();
    assert_eq!(
        Vec::from_iter(building.modules.iter().map(|it| it.is_tested_in_building())),
        [false, true, false]
    );
    let (members, compiled) = (building.members().unwrap(), building.modules[1].compiled());
    assert_eq!(compiled.program, house("").build().modules[1].compiled().program);
    let line = |test| Some(TestRun::in_building(&members, 1, test).finish().failure(|_| None)?.0);
    assert_eq!(Vec::from_iter(compiled.tests.iter().map(line)), [None, Some(7)]);
}

#[test]
fn a_mistake_about_another_module_is_an_error_in_a_modules_own_test() {
    for (line, id) in [
        ("press Light.door", "unknown-module"),
        ("unplug Garage", "unknown-module"),
        ("expect Lights.gone", "unknown-in-module"),
        ("expect floor < Гостиная.level", "mixed-units"),
    ] {
        let building = with_own_tests(&format!("test \"t\" {{ {line} }}")).build();
        let found = building.modules[1].compiled().diagnostics.iter().filter(|it| it.is_error());
        assert_eq!(Vec::from_iter(found.map(|it| it.problem.message().id().to_owned())), [id], "{line}");
    }
}

#[test]
fn a_modules_names_are_offered_after_its_full_stop() {
    let (building, text) = (house("").build(), "test \"t\" {\n  set Boiler_room.");
    let (_, found) = completions_in_tests(text, text.len(), &building.tested_modules());
    assert_eq!(Vec::from_iter(found.iter().map(|it| &it.label)), ["floor", "heater", "comfort"]);
}

#[test]
fn the_starter_test_passes_with_and_without_its_comments() {
    let project = house("");
    for language in Language::ALL {
        let text = starter_test(&project.build().tested_modules(), language);
        assert!(text.contains("# press Lights.door"), "{text}");
        let lines = text.lines().enumerate().filter(|&(index, _)| index != 3);
        let uncommented: String = lines.map(|(_, line)| line.replace("# ", "") + "\n").collect();
        assert_eq!([failures(&text), failures(&uncommented)], [[], []]);
    }
}
