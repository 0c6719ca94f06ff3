//! The list of what a module offers.

use scenarist_catalog::models;
use scenarist_export::{Access, Point, PointKind, points, register_map};
use scenarist_lang::library;
use scenarist_project::{Id, Project};
use scenarist_sim::Machine;
use scenarist_text::Language;

use crate::{kinds, project};

fn offered(source: &str) -> Vec<Point> {
    of_first(&project(&[("M", source)]))
}

fn of_first(project: &Project) -> Vec<Point> {
    let building = project.build();
    points(&building, &building.modules[0], Language::English)
}

#[test]
fn an_output_is_read_only_where_a_write_would_not_last() {
    let access = |rule: &str| {
        let start = "model drm88r@4.1\ninput a = contact(1)\ninput b = button(2)\noutput load = relay(1)\n";
        offered(&format!("{start}{rule}"))[0].access
    };
    for rule in [
        "",
        "when b.short { load = not load }",
        "if b.short { load = on }\nif b.long { load = off }",
        "when b.short { load = on; wait 1min; load = off }",
        "if a { load = off }",
        "toggle(Co1, DI3)",
        "staircase_light(load, b, warning: 10s)",
        "wall_switches(load, a, b)",
    ] {
        assert_eq!(access(rule), Access::Write, "{rule}");
    }
    for rule in [
        "load = a",
        "load = on",
        "if a { load = on } else { load = off }",
        "if a { load = on } else if b { load = off }",
        "if load != a { load = a }",
        "every 1s { load = a }",
        "HR9 = IR500",
        "boiler_control(load, demand: a)",
    ] {
        assert_eq!(access(rule), Access::Driven, "{rule}");
    }
    assert_eq!(access("parameter mode = 0 in 0..2\nauto_on_off(load, mode, automatic: a)"), Access::ByMode);
    let blind = "output other = relay(2)\ninput c = button(3)\nwindow_blind(load, other, b, c)";
    assert_eq!(access(blind), Access::Motor);
    assert_eq!(
        offered("model drm88r@4.1\noutput gate_open = relay(1)\noutput gate_close = relay(2)")[1].access,
        Access::Motor
    );
}

#[test]
fn an_output_that_a_master_keeps_is_read_only_too() {
    let lights = "model drm88r@4.1\noutput porch = relay(1)\noutput hall = relay(2)";
    let master =
        "model drm88er@extended\ninput a = contact(1)\nLights.porch = a\nwhen a { Lights.hall = off }";
    let points = of_first(&project(&[("Lights", lights), ("Garden", master)]));
    assert_eq!([points[0].access, points[1].access], [Access::Driven, Access::Write]);
}

/// The simulator is the judge. What is writable keeps a new value, and what is driven does not.
#[test]
fn each_library_block_leaves_alone_what_is_exported_as_writable() {
    for block in library() {
        let building = project(&[("M", block.source)]).build();
        let (module, compiled) = (&building.modules[0], building.modules[0].compiled());
        for point in points(&building, module, Language::English) {
            if !matches!(point.kind, PointKind::Light | PointKind::Relay | PointKind::Dimmer) {
                continue;
            }
            let mut machine =
                Machine::new(compiled.program.as_ref().expect("a program")).with_settings(&compiled.settings);
            machine.advance(5000);
            let other = i16::from(machine.peek(point.register) == 0);
            machine.write(point.register, other).expect("a write");
            machine.advance(500);
            let has_lasted = machine.peek(point.register) == other;
            let case = format!("{} of {}", point.name, block.name);
            match (block.name, point.name.as_str()) {
                // Its time is 0 s.
                ("staircase_light", "never lit") => assert!(!has_lasted, "{case}"),
                // These go by what the output is, so a write may last. It would get round their protections.
                ("boiler_control" | "pump_pair", name) if name != "witness" => {
                    assert_eq!(point.access, Access::Driven, "{case}")
                }
                _ => assert_eq!(has_lasted, point.access.is_writable(), "{case}"),
            }
        }
    }
}

#[test]
fn a_closed_contact_reads_as_on_in_every_model() {
    for model in models().filter(|model| model.registers.first(scenarist_catalog::Role::Contact).is_some()) {
        for line in ["input window = contact(1)", "let window = DI1"] {
            let point = offered(&format!("model {}\n{line}", model.id)).remove(0);
            let mut machine = Machine::factory(model);
            machine.set_closed(0, true);
            machine.advance(100);
            let word = machine.read(point.register).expect("a word");
            assert_eq!(word == 0, point.is_inverted(), "{}", model.id);
        }
    }
}

#[test]
fn a_dimmer_is_full_at_the_level_that_its_setting_gives() {
    let range =
        |setting: &str| offered(&format!("model ddl84r@1.4\n{setting}\noutput lamp = channel(1)"))[0].range;
    assert_eq!([range(""), range("setting HR15 = 500")], [Some([0, 1023]), Some([0, 500])]);
}

#[test]
fn only_a_variable_that_cannot_move_is_writable() {
    let points = offered(
        "model drm88r@4.1\nvar loose\nvar pinned = 0°C at IR500\nvar copy at IR501\nlet speed = HR1\ncopy = loose",
    );
    let found: Vec<_> =
        points.iter().map(|it| (it.name.as_str(), it.access.is_writable(), it.may_move)).collect();
    assert_eq!(
        found,
        [("loose", false, true), ("pinned", true, false), ("copy", false, false), ("speed", false, false)]
    );
    assert_eq!(points[1].register.to_string(), "HR3500");
}

#[test]
fn a_terminal_with_no_name_goes_by_its_note_or_its_number() {
    let mut project = project(&[("M", "model drm88r@4.1\nCo1 = DI2")]);
    let note = ("Co3".parse().expect("a coil"), "Porch\nlamp".to_owned());
    project.change(Id(1), |entry| entry.wiring.extend([note]));
    let points = of_first(&project);
    let found: Vec<_> = points.iter().map(|it| (it.key.as_str(), it.access)).collect();
    assert_eq!(found, [("output1", Access::Driven), ("output3", Access::Write), ("input2", Access::Read)]);
    assert_eq!(points[1].name, "Porch lamp");
}

#[test]
fn the_map_gives_each_value_in_its_unit() {
    let building = kinds().build();
    let rows = register_map(&building, &building.modules[0], Language::English);
    let row = |name: &str| {
        let row = rows.iter().find(|row| row.name == name).expect(name);
        format!("{}|{}|{}|{}", row.register, row.scale, row.unit, row.range)
    };
    assert_eq!(row("frost"), "HR2363|0.1|°C|-20 °C … 5 °C");
    assert_eq!(row("start"), "HR2365|1|min|00:00 … 23:59");
    assert_eq!(row("run"), "HR2367|1|s|60 s … 1800 s");
    assert_eq!(row("pressure"), "IR12|0.01|bar|0 bar … 4 bar");
    // The module's own IR11 follows only one piece of a thermistor's curve.
    assert_eq!(row("пол"), "IR1|1||30 … 4065");
}
