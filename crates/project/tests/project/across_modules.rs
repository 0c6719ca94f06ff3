//! What Explain, the cards, the dashboard and the owner's sheet say of a master.

use scenarist_lang::{CardBody, CardEdit, CardNote, Target};
use scenarist_link::Settings;
use scenarist_project::{Building, Id, Kind, ModuleEntry, Project, read_project};
use scenarist_text::Language::{self, English};

use crate::{
    project,
    sheets::{assert_has, lines},
};

const HOUSES: [(&str, Language); 2] = [
    (include_str!("../../../../public/examples/house/en.toml"), English),
    (include_str!("../../../../public/examples/house/ru.toml"), Language::Russian),
];

fn project_with(statements: &str) -> Project {
    let master = format!(
        "model drm88er@extended\ninput leaving = button(1)\noutput heater = relay(1)\n{statements}\n"
    );
    let modules = [
        ("Garden", master.as_str()),
        (
            "Lights",
            "model drm88r@4.1\ninput door = contact(1)\noutput hall = relay(1)\noutput back_porch = relay(2)",
        ),
        (
            "Heating",
            "model drm88r@4.1\ninput floor = ntc(1, r25: 10000, beta: 3950)\noutput pump = relay(1)\npump = floor > 20°C",
        ),
        ("Living room", "model ddm845r@3.31\noutput lamp = channel(1)"),
    ];
    let entry = |(unit, (name, source))| ModuleEntry {
        bus: Some(Settings { unit, ..Settings::default() }),
        ..ModuleEntry::new(name, source)
    };
    project((1..).zip(modules).map(entry))
}

fn house(statements: &str) -> Building {
    let building = project_with(statements).build();
    assert!(!building.has_errors(), "{:?}", building.modules[0].compiled().diagnostics);
    building
}

fn explained(statements: &str) -> Vec<String> {
    let description = house(statements).modules[0].analysis.describe(English);
    let sentences =
        description.summary.into_iter().chain(description.sections.into_iter().flat_map(|it| it.sentences));
    sentences.flat_map(|it| [vec![it.text], it.cautions].concat()).collect()
}

#[test]
fn explain_names_the_other_module() {
    let told = explained(
        "when leaving.long { Lights.hall = off; Living_room.lamp = on }
        if Heating.floor < 18°C { heater = on }
        if not Heating.ok { heater = off }
        when Lights.door { Lights.back_porch = not Lights.back_porch }
        clocks Lights, Heating",
    );
    assert_has(
        &told,
        &[
            "“hall” in Lights goes off when the button “leaving” gets a long press.",
            "This goes over the bus, so it comes a moment late, and only if Lights answers.",
            "“lamp” in Living room is set to 100% when the button “leaving” gets a long press.",
            "“heater” goes on whenever “floor” in Heating is below 18 °C.",
            "While “floor” in Heating cannot be read, what depends on it is left out.",
            "It goes off whenever the module Heating does not answer.",
            "“back porch” in Lights toggles when “door” in Lights closes.",
            "Every 10 minutes, the clocks of Lights and Heating are set by that of Garden, unless that has lost its time.",
        ],
    );
    assert!(told[0].ends_with("All are accounted for below."), "{told:?}");
}

#[test]
fn a_line_that_checks_its_value_gets_no_caution() {
    let told = explained("heater = Heating.floor.ok and Heating.floor < 18°C");
    let expected = "“heater” is on while “floor” in Heating can be read and “floor” in Heating is below 18 °C, and off otherwise.";
    assert_has(&told, &[expected]);
    assert!(told.iter().all(|it| !it.contains("left out")), "{told:?}");
}

#[test]
fn a_rule_card_reads_and_offers_the_terminals_of_other_modules() {
    let building = house("when Heating.floor.ok and Heating.floor < 18°C { Lights.hall = off }");
    let analysis = &building.modules[0].analysis;
    let (views, _) = analysis.card_views(English).expect("cards");
    assert_eq!(views[0].sentence, "When “floor” in Heating falls below 18 °C: switch “hall” in Lights off.");
    let fields = analysis.card_fields(&views[0].card, English).into_iter().flat_map(|row| row.fields);
    let output = fields.into_iter().find(|field| field.value == "Lights.hall").expect("a field");
    let lamp =
        output.choices.iter().flatten().find(|it| it.label == "lamp in Living room").expect("a choice");
    let Target::Card(change) = output.target else { panic!("{:?}", output.target) };
    let changed = analysis.change_card(&views[0].card, change, &lamp.value).expect("a card");
    let after =
        analysis.again(&analysis.edit_cards(&CardEdit::Replace(0, changed), English).expect("a text"));
    assert!(after.source().contains("{ Living_room.lamp = off }") && after.compiled.program.is_some());
    assert!(matches!(after.cards().expect("cards")[0].body, CardBody::Rule(_)));
}

#[test]
fn the_owner_is_told_what_a_button_does_in_other_modules() {
    let building = house(
        "when leaving.short { Lights.hall = off; Lights.back_porch = off; heater = off }\nwhen leaving.long { Heating.pump = on }",
    );
    assert_has(
        &lines(building.owner_sheet(English)),
        &[
            "Garden | leaving | Short press | Switches off “hall” and “back porch” in Lights, “heater”.",
            "Garden | leaving | Long press | Switches on “pump” in Heating. Automatic control may undo this at once for “pump” in Heating.",
        ],
    );
}

#[test]
fn the_functions_tab_tells_the_clocks_line() {
    let (_, notes) = house("clocks Lights, Heating").modules[0].analysis.card_views(English).expect("cards");
    let [CardNote::Remark(note)] = &notes[..] else { panic!("{notes:?}") };
    assert!(note.text(English).contains("the clocks of Lights, Heating are set by that of Garden"));
}

#[test]
fn a_press_that_the_master_undoes_says_so() {
    let mut project = project_with("Lights.hall = during 18:00..23:00");
    project.change(Id(2), |entry| entry.source += "\ninput key = button(2)\nwhen key.short { hall = off }");
    let expected = "Lights | key | Short press | Switches off “hall”. Automatic control may undo this at once for “hall”.";
    assert_has(&lines(project.build().owner_sheet(English)), &[expected]);
}

#[test]
fn an_output_that_the_master_keeps_setting_gets_no_switch() {
    let building = house("Lights.back_porch = during 18:00..23:00\nwhen leaving.short { Lights.hall = off }");
    let proposals = building.proposed_widgets();
    let kind = |title| proposals.iter().find(|it| it.widget.name == title).map(|it| it.widget.kind);
    assert_eq!([kind("back porch"), kind("hall")], [Some(Kind::Lamp), Some(Kind::Switch)]);
}

#[test]
fn the_example_house_is_told_whole() {
    for (file, language) in HOUSES {
        let sheet = read_project(file).expect("a project").0.build().owner_sheet(language);
        assert_eq!(sheet.cautions, [""; 0]);
        assert_eq!(sheet.power_cut.len(), 7, "{:#?}", sheet.power_cut);
        let told = lines(sheet);
        assert!(
            told.iter().all(|line| !line.contains(['_', '{', '=']) && !line.contains("all off")),
            "{told:#?}"
        );
        if language == English {
            let leaving = "Hall | leaving | Press | Switches off “hall”, “kitchen”, “lounge”, “landing”, “bedroom” and “bath” in Lights, \
                           “chandelier” in Living, “strip” in Corridor.";
            assert_has(&told, &[leaving]);
        }
    }
}
