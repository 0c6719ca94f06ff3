//! The sentences of Explain, and naming a terminal. `crates/sim/tests/claims` holds the claims against the simulator.

use std::{fs, path::Path};

use scenarist_catalog::{Register, Role, models};
use scenarist_lang::{
    RenameError, analyse, decode,
    explain::{Account, SectionKind},
    library, listing,
};
use scenarist_text::Language::{self, English, Russian};

const FLAT: &str = include_str!("../../../tests/inherited/flat.scn");
const LAMPS: &str = include_str!("../../../tests/inherited/lamps.scn");

fn text(source: &str, language: Language) -> String {
    analyse(source).describe(language).to_string()
}

#[track_caller]
fn says(source: &str, language: Language, sentences: &[&str]) {
    let text = text(source, language);
    for sentence in sentences {
        assert!(text.contains(sentence), "{sentence}\n\n{text}");
    }
}

#[track_caller]
fn relays_say(lines: &str, sentences: &[&str]) {
    says(&format!("model drm88r@4.1\n{lines}"), English, sentences);
}

fn register(name: &str) -> Register {
    name.parse().expect("a register")
}

/// Each as it is written, as it is read from a module, and as raw words.
fn programs() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders =
        ["public/examples/en", "public/examples/ru", "tests/programs", "tests/house", "tests/inherited"];
    let files = folders.iter().flat_map(|folder| fs::read_dir(root.join(folder)).expect("a folder"));
    let sources = files.map(|file| fs::read_to_string(file.expect("an entry").path()).expect("a text"));
    let forms = |source: String| {
        let program = analyse(&source).compiled.program.expect("a program");
        [source, decode(&program), listing(&program)]
    };
    sources.chain(library().iter().map(|block| block.source.to_owned())).flat_map(forms).collect()
}

#[test]
fn raw_slots_are_told_in_both_languages() {
    says(
        FLAT,
        English,
        &[
            "Slots in use: 9. Not explained: 1.",
            "Relay 3 toggles when input 2 closes. (line 3)",
            "It also goes off at 23:00. (line 4)",
            "one press may seem to do nothing",
            "Relay 4 is on while HR12 is 2, and off otherwise.",
            "Relay 8 goes on when input 8 falls below its threshold.",
            "only if the ADC of input 8 is switched on",
            "Slot 3 does nothing",
            "This line never runs: the program does not get to it. (line 11)",
            "The program never changes these: relay 1, relay 2, relay 7.",
            "There are no sentences for this instruction: PID",
        ],
    );
    says(FLAT, Russian, &["Реле 3 переключается, когда вход 2 замыкается.", "Также выключается в 23:00."]);
}

#[test]
fn a_sentence_says_what_this_firmware_does() {
    let both = "ifand(DI1 == 0, DI2 == 0) { Co1 = 1 }";
    relays_say(both, &["Relay 1 goes on when input 1 closes.", "Warnings"]);
    says(
        &format!("model ddl84r@1.4\n{both}"),
        English,
        &["as soon as input 1 is closed and input 2 is closed."],
    );
    says(
        &format!("model ddm845r@3.31\n{both}"),
        English,
        &["Channel 2 goes on as soon as input 1 is open and input 2 is open."],
    );
    says(
        LAMPS,
        English,
        &[
            "Holding a button does not dim it, because the slot writes to Co2",
            "Channel 3 is dimmed by two buttons.",
        ],
    );
    relays_say(
        "threshold(Co1, IR11, at: 250, band: 10)",
        &["is above 255, and goes off when after that", "is below 245."],
    );
}

#[test]
fn values_are_followed_through_variables_and_jumps() {
    relays_say(
        "IR500 = DI1\nIR500 = 1 - IR500\nCo1 = IR500",
        &["Relay 1 is on while input 1 is closed, and off otherwise."],
    );
    relays_say(
        "if DI1 == 1 { goto 3 }\nCo1 = 1\ngoto 0\nCo1 = 0",
        &["Relay 1 is on while input 1 is closed, and off otherwise."],
    );
    relays_say(
        "when DI1 == 0 { for n in 2..3 { Co[n] = 0 } }",
        &["Relay 2 goes off when input 1 closes.", "Relay 3 goes off"],
    );
}

#[test]
fn a_house_program_is_still_told_when_it_comes_back_from_a_module() {
    let source = "model drm88r@4.1\ninput door = button(2)\noutput lamp = relay(3)\nwhen door.pressed { lamp = not lamp }";
    let program = analyse(source).compiled.program.expect("a program");
    says(&decode(&program), English, &["All are accounted for", "Relay 3 toggles when input 2 closes."]);
}

#[test]
fn a_line_that_another_undoes_is_not_claimed_to_work() {
    let source = "model drm88r@4.1\nwhen DI1 == 0 { Co1 = 1 }\nCo1 = 0";
    says(source, English, &["Relay 1 is kept off all the time.", "no lasting effect on relay 1"]);
    assert!(!text(source, English).contains("goes on"));
}

#[test]
fn what_cannot_be_followed_is_not_guessed() {
    let doubtful = [
        "Co1 = 1\nif DI1 == 0 { goto 1 }\nCo2 = 1",
        "Co[IR500] = 1",
        "Co1 = 0\nif DI1 == 0 { Co1 = 1 }",
        "Co1 = DI1\nwhen DI2 == 0 { HR102 = 5 }",
        "when DI1 == 0 { Co1 = !Co1 }\nwhen DI1 == 0 { Co1 = !Co1 }",
        "if DI1 == 0 { when DI1 == 0 { Co1 = !Co1 } }",
        "if DI2 == 0 { Co1 = recently(DI1 == 0, 5s) }",
        "WORDS 1 257 1 0 1",
    ];
    for lines in doubtful {
        let explanation = analyse(&format!("model drm88r@4.1\n{lines}")).explain().expect("no errors");
        assert!(explanation.rules.is_empty() && !explanation.gaps.is_empty(), "{lines}: {explanation:?}");
        assert!(!explanation.undriven.contains(&register("Co1")), "{lines}");
    }
}

#[test]
fn house_words_and_functions_go_by_their_names() {
    let lines = "input door = button(1)\noutput hall_light = relay(1)\noutput fan = relay(2)
        when door.short { hall_light = not hall_light }\nbathroom_fan(fan, hall_light, delay: 30s)";
    relays_say(
        lines,
        &[
            "hall light (Relay 1)\n  “hall light” toggles when the button “door” gets a short press. (line 5)",
            "“fan” is run by the function “Bathroom fan”. (line 6)",
            "Delay before it starts: 30 s",
        ],
    );
}

#[test]
fn a_function_is_told_without_the_settings_of_a_sensor_that_it_lacks() {
    let tells_threshold = |humidity: &str| {
        let wiring = "input damp = sensor(1, from: 0V..3V, to: 0%..100%)\noutput fan = relay(1)";
        let source = format!("model drm88r@4.1\n{wiring}\nbathroom_fan(fan, DI2, humidity: {humidity})");
        text(&source, English).contains("70%")
    };
    assert_eq!(["damp", "none"].map(tells_threshold), [true, false]);
}

#[test]
fn errors_and_empty_programs_are_stated() {
    relays_say("Co1 = lamp", &["The program has errors", "(line 2)"]);
    relays_say("", &["The program is empty"]);
}

#[test]
fn every_slot_is_accounted_for_and_every_message_is_whole() {
    for source in programs() {
        let analysis = analyse(&source);
        let explanation = analysis.explain().expect("no errors");
        assert_eq!(
            explanation.slots.len(),
            analysis.compiled.program.as_ref().expect("a program").used().count()
        );
        assert_eq!(
            explanation.slots.iter().any(|(_, it)| *it == Account::NotExplained),
            !explanation.gaps.is_empty(),
            "{source}"
        );
        for language in Language::ALL {
            let description = analysis.describe(language);
            let text = description.to_string();
            assert!(!text.contains("{$") && !text.contains("explain-"), "{text}");
            assert_eq!(
                description.sections.iter().any(|it| it.kind == SectionKind::Gaps),
                !explanation.gaps.is_empty()
            );
        }
    }
}

#[test]
fn any_words_are_explained_or_declined() {
    let mut random = fastrand::Rng::with_seed(1);
    for model in models() {
        for _ in 0..40 {
            let mut source = format!("model {}\n", model.id);
            for _ in 0..random.usize(1..12) {
                let mut word =
                    |_| if random.u8(..20) == 0 { random.i16(..) } else { random.i16(0..8) }.to_string();
                let words: Vec<_> = (0..12).map(&mut word).collect();
                source += &format!("WORDS {} {}\n", random.i16(0..25), words.join(" "));
            }
            assert!(analyse(&source).explain().is_some(), "{source}");
            assert!(!text(&source, Russian).contains("{$"), "{source}");
        }
    }
}

#[test]
fn a_name_takes_the_place_of_its_register() {
    let named = analyse(FLAT).name_register(register("Co3"), "  Свет в  прихожей ").expect("a name");
    for line in
        ["let Свет_в_прихожей = Co3\n", "0: toggle(Свет_в_прихожей, DI2)\n", "{ Свет_в_прихожей = 0 }\n"]
    {
        assert!(named.contains(line), "{named}");
    }
    says(&named, Russian, &["Выход «Свет в прихожей» переключается"]);
    let renamed = analyse(&named).name_register(register("Co3"), "hall").expect("a name");
    assert_eq!(renamed, named.replace("Свет_в_прихожей", "hall"));
}

#[test]
fn a_name_leaves_other_modules_alone() {
    let source = "model drm88er@extended\npeer drm88r at 5\nCo1 = DI1\nbus_write(Co1, Co1, unit: 5, every: 1s, reply: IR501)
        test \"t\" { expect Co1@5 == 0 }";
    let named = analyse(source).name_register(register("Co1"), "lamp").expect("a name");
    assert!(named.contains("lamp = DI1\nbus_write(Co1, lamp,") && named.contains("Co1@5"), "{named}");
}

#[test]
fn a_name_that_cannot_be_used_is_refused() {
    let analysis = analyse("model drm88r@4.1\nlet fan = Co2\nCo1 = DI1");
    for name in ["", "when", "on", "Mon", "2 lamps", "Co5", "a-b", "a # b"] {
        assert!(
            matches!(analysis.name_register(register("Co1"), name), Err(RenameError::NotAName { .. })),
            "{name}"
        );
    }
    assert!(matches!(analysis.name_register(register("Co1"), "fan"), Err(RenameError::RenameClashes { .. })));
    assert_eq!(
        analyse("model drm88r\nCo1 = (").name_register(register("Co1"), "lamp"),
        Err(RenameError::MendBeforeRenaming)
    );
}

#[test]
fn naming_every_terminal_keeps_the_words() {
    for source in programs() {
        let first = analyse(&source);
        let registers = &first.compiled.model.registers;
        let terminals =
            [Role::Relay, Role::Level, Role::Contact].into_iter().filter_map(|role| registers.first(role));
        let mut text = source.clone();
        for (number, terminal) in terminals.enumerate() {
            let named = analyse(&text).name_register(terminal, &format!("Имя номер {number}"));
            text = named.unwrap_or_else(|why| panic!("{terminal}: {why:?}\n{text}"));
        }
        assert_eq!(analyse(&text).compiled.contents(), first.compiled.contents(), "{text}");
    }
}
