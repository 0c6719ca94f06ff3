use scenarist_catalog::models;
use scenarist_lang::compile;
use scenarist_sim::run_test;
use scenarist_text::Language;

use crate::{Running, common::passes};

#[test]
fn values_are_the_words_that_the_manual_gives() {
    for (text, word) in [
        ("21.5°C", 215),
        ("21.5C", 215),
        ("21.5°С", 215),
        ("21.5С", 215),
        ("-5°C", -50),
        ("100%", 1023),
        ("10%", 102),
        ("50% - 10%", 410),
        ("3 * 10%", 307),
        ("on", 1),
        ("not 1 == 2", 1),
        ("not on or on", 1),
        ("on or on and off", 1),
        ("25°C / 1°C", 25),
        ("50% / 1%", 50),
        ("07:30", 450),
        ("23:50 + 20min", 10),
        ("00:10 - 20min", 1430),
        ("10 % 3", 1),
        ("10%-3", 1),
        ("10%3", 1),
    ] {
        let mut running = Running::new("drm88r", &format!("input door = contact(1); var x; x = {text}"));
        running.machine.advance(100);
        assert_eq!(running.get("x"), word, "{text}");
    }
}

#[test]
fn a_variable_has_the_unit_of_what_it_is_given_even_further_down() {
    passes(
        "ddl84r",
        r#"output lamp = channel(1); var copy, wanted, count = 40, part
        lamp = copy
        copy = wanted
        wanted = on
        part = count * 1%
        test "full" { wait 1s; expect lamp == 100%; expect lamp == on; expect part == 40% }"#,
    );
}

#[test]
fn no_new_word_is_reserved() {
    for model in models() {
        passes(
            &model.id,
            r#"var button, input, output, on, off, floor, not, and, or, now, during, parameter, block, location, day, May
            var sunset, held, wait, press
            on = 5; off = 7; not = 3; and = 2; now = 9; during = 4; input = 1; block = 6; location = 8; wait = 11
            button = on + off
            output = not - 1
            floor = 10% and
            or = 10% - 3
            parameter = now*during
            sunset = 17%not
            test "as before" {
              wait 100ms
              expect button == 12; expect output == 2; expect floor == 0; expect or == 1
              expect parameter == 36; expect sunset == 2
            }"#,
        );
    }
    passes("drm88r", r#"every 2С { IR500 += 1 }; test "seconds" { wait 5s; expect IR500 == 3 }"#);
}

#[test]
fn a_declared_name_wins_in_a_house_too_but_not_in_the_library() {
    passes(
        "drm88r",
        r#"input b = button(1); output lamp = relay(1); var on = 7, off = 9, x
        x = on
        push_button_light(lamp, b)
        test "both" { press b; wait 1s; expect x == 7; expect lamp == 1; press b; wait 1s; expect lamp == 0 }"#,
    );
}

#[test]
fn a_failed_expectation_shows_its_values_in_their_units() {
    let compiled = compile(
        r#"model drm88r; input floor = ntc(1, r25: 10000, beta: 3950); parameter comfort = 26°C in 15°C..35°C
        test "t" { set floor = 20.5°C; wait 1s; expect floor > comfort }"#,
    );
    let (_, why) = run_test(&compiled.program.unwrap(), &compiled.tests[0]).failure(|_| None).unwrap();
    assert_eq!(why.text(Language::English), "expected floor > comfort, but floor = 20.5°C, comfort = 26°C");
}
