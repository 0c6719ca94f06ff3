//! The installer's and the owner's sheets.

use scenarist_lang::library;
use scenarist_project::{ModuleEntry, OwnerSheet};
use scenarist_text::Language::{self, English};

use crate::{
    project,
    widget_proposals::{example_of, in_rooms},
};

const HOUSE: [(&str, &str); 5] = [
    ("Lights", include_str!("../../../../tests/house/lights.scn")),
    ("Heating", include_str!("../../../../tests/house/heating.scn")),
    ("Garden", include_str!("../../../../tests/house/garden.scn")),
    ("Living", include_str!("../../../../tests/house/living-room.scn")),
    ("Porch", include_str!("../../../../tests/house/porch.scn")),
];
const START: &str = "model drm88r@4.1
input key = button(1)
input door = contact(2)
output lamp = relay(1)
output fan = relay(2)
";

pub fn lines(sheet: OwnerSheet) -> Vec<String> {
    let mut lines = sheet.cautions;
    for section in sheet.sections {
        let title = section.title;
        for button in section.buttons {
            lines.extend(
                button
                    .presses
                    .iter()
                    .map(|[press, does]| format!("{title} | {} | {press} | {does}", button.name)),
            );
        }
        lines.extend(section.automatic.iter().map(|line| format!("{title} | {}", line.text)));
        lines.extend(
            section
                .adjustable
                .iter()
                .map(|it| format!("{title} | {} | {} | {}", it.name, it.range, it.initial)),
        );
    }
    lines.extend(sheet.power_cut);
    lines
}

fn told(entries: impl IntoIterator<Item = ModuleEntry>, language: Language) -> Vec<String> {
    lines(project(entries).build().owner_sheet(language))
}

fn told_of(statements: &str) -> Vec<String> {
    told([ModuleEntry::new("M", format!("{START}{statements}"))], English)
}

#[track_caller]
pub fn assert_has(lines: &[String], expected: &[&str]) {
    for line in expected {
        assert!(lines.iter().any(|it| it == line), "{line}\nis not in\n{}", lines.join("\n"));
    }
}

#[test]
fn the_house_is_told_as_its_own_tests_show_it() {
    let lines = told(HOUSE.map(|(name, source)| ModuleEntry::new(name, source)), English);
    assert_has(
        &lines,
        &[
            "Lights | hall button | Short press | Switches “hall” on or off.",
            "Lights | kitchen button | Long press | Switches off “hall”, “kitchen” and “lounge”.",
            "Lights | bedroom button | Double press | Switches on “landing” and “study”; switches off “bedroom”.",
            "Heating | reset | Press | Opens “water” again after a leak, once the sensor is dry.",
            "Heating | bath night | 15 °C to 35 °C | 22 °C",
            "Garden | south lower | Press | Lowers the blind “south”, or stops it if it is on its way down.",
            "Garden | At sunset, the system lowers the blind “west”.",
            "Garden | At 05:00, if the month is May–September, the system switches on “lawn”; waits 10 min; switches off \
             “lawn”; switches on “beds”; waits 15 min; switches off “beds”; switches on “hedge”; waits 10 min; switches off “hedge”.",
            "Living | “corridor” comes on when “movement” senses movement, and goes out 2 min after that ends. From 23:00 to 06:00 it comes on at 10%.",
            "Porch | “porch” is on from sunset until 23:30.",
            "Heating | The temperature is kept at 26 °C (“hall day”), and at 22 °C (“hall night”) from 23:00 to 06:00. \
             At weekends it is 27 °C (“hall weekend”), except in those hours. The heater “hall” goes by the sensor \
             “hall floor”. With a broken sensor it does not heat.",
            "At least one of the system’s clocks loses the time, so things may happen at the wrong hour until it is set again. A backup power supply prevents that.",
            "Your settings are kept, but a change made in the last minute before the cut may be lost.",
        ],
    );
    assert!(lines.iter().all(|line| !line.contains("plain words")), "{lines:?}");
}

#[test]
fn no_sheet_of_the_house_or_the_library_has_code() {
    let sources = HOUSE
        .map(|(name, source)| (name, source.to_owned()))
        .into_iter()
        .chain(library().iter().map(|block| (block.name, example_of(block))));
    for (name, source) in sources {
        for language in Language::ALL {
            let lines = told([ModuleEntry::new("M", &source)], language);
            assert!(lines.iter().any(|line| line.starts_with("M | ")), "{name}");
            for line in lines {
                let is_register = |word: &str| word.parse::<scenarist_catalog::Register>().is_ok();
                let has_code =
                    line.contains(['_', '{', '=', '#', '$']) || line.contains("..") || line.contains("none");
                assert!(
                    !has_code && !line.split(|c: char| !c.is_alphanumeric()).any(is_register),
                    "{name}: {line}"
                );
            }
        }
    }
}

#[test]
fn every_button_of_a_library_block_is_listed() {
    for block in library() {
        let buttons = block.holes().iter().filter(|(_, kind, _)| *kind == "button").count();
        let sheet = project([ModuleEntry::new("M", example_of(block))]).build().owner_sheet(English);
        assert!(sheet.sections[0].buttons.len() >= buttons, "{}", block.name);
    }
}

#[test]
fn rules_are_told_with_their_conditions_and_waits() {
    let lines = told_of(
        "parameter run_time = 5min in 1min..1h
        var away = off
        when key.short { if door { lamp = on; wait run_time; lamp = off; wait 10s; fan = off } }
        when key.double { away = not away }
        when held(key, 5s) { fan = on }
        when not door { fan = off }",
    );
    assert_has(
        &lines,
        &[
            "M | key | Short press | If “door” is closed: switches on “lamp”; waits 5 min (“run time”); switches off “lamp”; waits 10 s; switches off “fan”.",
            "M | key | Double press | Switches “away” on or off.",
            "M | key | Holding for 5 s | Switches on “fan”.",
            "M | When “door” opens, the system switches off “fan”.",
            "M | run time | 1 min to 1 h | 5 min",
            "Switched off when the power returns: “lamp”.",
            "Forgotten, and back at the starting value: “away”.",
        ],
    );
}

#[test]
fn russian_has_names_as_subjects() {
    let source = format!("{START}when key.short {{ lamp = on }}\nwhen key.long {{ lamp = off; fan = off }}");
    assert_has(
        &told([ModuleEntry::new("M", source)], Language::Russian),
        &[
            "M | key | Короткое нажатие | Включается «lamp».",
            "M | key | Долгое нажатие | Выключаются «lamp» и «fan».",
        ],
    );
}

#[test]
fn a_press_that_a_function_undoes_says_so() {
    let lines = told_of("circulation_pump(fan, demand: door)\nwhen key.short { fan = off }");
    assert_has(
        &lines,
        &["M | key | Short press | Switches off “fan”. Automatic control may undo this at once for “fan”."],
    );
}

#[test]
fn what_needs_code_to_be_told_is_owned_up_to() {
    let lines = told_of("when key.short { lamp = on }\nfan = (IR500 & 4) != 0");
    let caution = "Module “M”: Part of its program cannot be put in plain words, so it may do more than this sheet says, with “fan”. Ask the installer.";
    assert_has(&lines, &[caution, "M | key | Short press | Switches on “lamp”."]);
    assert!(lines.iter().all(|line| !line.contains("IR500")));
    assert_eq!(
        told_of("lamp = nothing"),
        ["Module “M”: Its program has errors, so this sheet says nothing about it."]
    );
}

#[test]
fn a_terminal_with_no_name_goes_by_its_note() {
    let mut entry = ModuleEntry::new("M", "model drm88r@4.1\nCo1 = DI2 == 0");
    entry.wiring.insert("Co1".parse().expect("a register"), "Porch lamp".to_owned());
    assert_has(
        &told([entry], English),
        &["M | “Porch lamp” is on while input 2 is closed, and off otherwise."],
    );
}

#[test]
fn rooms_come_first_and_what_spans_them_last() {
    let source = format!(
        "{START}when key.short {{ fan = on }}\nat 23:00 {{ lamp = off; fan = off }}\nat 07:00 {{ lamp = on }}"
    );
    let lines =
        told([in_rooms("M", &source, &[("DI1", "Hall"), ("Co1", "Porch"), ("Co2", "Bath")])], English);
    let expected = [
        "Hall | key | Short press | Switches on “fan”.",
        "Porch | At 07:00, the system switches on “lamp”.",
        "The whole house | At 23:00, the system switches off “lamp” and “fan”.",
    ];
    assert_eq!(lines[..3], expected);
}

#[test]
fn the_installer_gets_each_terminal_and_setting() {
    let building = project([in_rooms("Heating", HOUSE[1].1, &[("DI1", "Hall")])]).build();
    let wiring = building.modules[0].wiring_lines(English);
    let line = |terminal| wiring.iter().find(|it| it.terminal == terminal).expect("a line");
    let floor = line("Input 1");
    assert_eq!([&floor.name, &floor.kind, &floor.room], ["hall floor", "Thermistor", "Hall"]);
    assert_eq!(floor.details[..2], ["Resistance at 25 °C, ohms: 10000", "B value: 3950"]);
    assert_eq!([&line("Input 7").name, &line("Output 7").kind], ["meter", "Relay"]);
    assert_eq!(wiring.len(), 14);
    let settings: Vec<_> = building.modules[0].setting_lines(English).iter().map(|it| it.register).collect();
    assert_eq!(settings, building.modules[0].compiled().settings.keys().copied().collect::<Vec<_>>());
    assert!(!settings.is_empty());
}
