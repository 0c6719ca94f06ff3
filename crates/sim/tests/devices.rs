//! The virtual valve and controller. Times and limits are their manuals'.

use scenarist_catalog::model;
use scenarist_lang::compile;
use scenarist_sim::{Machine, Outcome, run_test};

/// Each line is a test.
fn check(heading: &str, tests: &str) {
    for line in tests.lines() {
        let compiled = compile(&format!("model {heading}\ntest \"t\" {{ {line} }}"));
        let program = compiled.program.unwrap_or_else(|| panic!("{line}: {:?}", compiled.diagnostics));
        assert_eq!(run_test(&program, &compiled.tests[0]), Outcome::Passed, "{line}");
    }
}

#[test]
fn the_valve_travels_at_a_quarter_of_a_millimetre_a_second() {
    check(
        "valve; setting HR32 = 1",
        "expect HR11 == 100; set HR33 = 0; wait 19s; expect HR12 == 0; expect HR11 == 1; wait 1s; expect HR11 == 0
        set HR6 = 100; set HR33 = 0; wait 20s; expect HR11 == 50
        set HR33 = 16; wait 1min; set HR50 = 2; wait 4s; expect HR11 == 0; wait 20s; expect HR11 == 100; wait 1min; expect HR11 == 16",
    );
    let [start, position] = [7, 11].map(|number| scenarist_catalog::Space::Holding.at(number));
    assert_eq!(
        Machine::factory(model("valve").unwrap()).with_settings(&[(start, 30)].into()).peek(position),
        30
    );
}

#[test]
fn the_valve_follows_its_modes() {
    check(
        "valve",
        "wait 3h; expect HR15 >= 49; expect HR15 <= 51
        set HR34 = 120; wait 2h; expect HR15 >= 119; expect HR15 <= 121
        set HR32 = 3; wait 1h; expect HR14 >= 248; expect HR14 <= 252
        set HR32 = 3; set HR36 = 40; wait 1h; expect HR11 == 40
        set HR32 = 3; set HR35 = 900; set HR37 = 60; wait 1h; expect HR11 == 60
        set HR10 = 2; set HR32 = 3; set HR35 = 180; wait 2h; expect HR14 >= 178; expect HR14 <= 182
        set HR32 = 3; set HR35 = 400; set HR53 = 1; set HR54 = 100; wait 2h; expect HR15 >= 99; expect HR51 == 0x100
        set HR32 = 1; set HR16 = 1; wait 1h; expect HR14 == 450; expect HR13 < 450",
    );
}

#[test]
fn the_valve_flushes_cuts_off_warns_and_resets() {
    check(
        "valve; setting HR32 = 1; setting HR33 = 0",
        "set HR41 = 2; wait 30min; expect HR43 == 2; wait 91min; expect HR11 == 100; expect HR51 == 0x40; expect HR44 == 9; wait 10min; expect HR11 == 0
        set HR50 = 3; wait 1min; expect HR11 == 100; expect HR50 == 1
        set HR33 = 50; set HR45 = 1; set HR13 = 600; wait 1min; expect HR51 == 0x80; expect HR11 == 0; release HR13; wait 14min; expect HR11 == 0; wait 2min; expect HR11 == 50
        set HR45 = 2; set HR49 = 16; wait 1min; expect HR11 == 100
        set HR13 = 1501; wait 1s; release HR13; wait 2s; expect HR51 == 4; set HR50 = 4; expect HR51 == 0
        set HR14 = 300; wait 6h; expect HR52 == 0; wait 1min; expect HR52 == 1
        wait 7h; expect HR52 == 0
        set HR34 = 80; outage; expect HR34 == 80; set HR50 = 6; expect HR34 == 50; expect HR32 == 2",
    );
}

#[test]
fn the_controller_holds_each_channel_at_its_set_point() {
    check(
        "regmik; setting HR2 = 400; setting HR37 = -50; setting HR39 = 2",
        "wait 2s; expect Co0 == 1; expect Co1 == 1; wait 1h; expect HR1 >= 385; expect HR1 <= 415; expect HR36 >= -65; expect HR36 <= -35",
    );
}

#[test]
fn a_module_gets_the_valves_exceptions_and_nothing_from_a_regmik() {
    for (request, error) in
        [("IR13, unit: 2", 1), ("HR17, unit: 2", 2), ("HR13, unit: 2", 0), ("HR1, unit: 3", 5)]
    {
        let heading = format!(
            "dcm40er; peer valve at 2; peer regmik at 3; bus_read({request}, count: 1, every: 1s, into: IR500)"
        );
        check(&heading, &format!("set HR2908 = 1; wait 3s; expect HR2906 == {error}"));
    }
}

#[test]
fn skipping_changes_nothing_for_a_device() {
    for id in ["valve", "regmik"] {
        let mut skipping = Machine::factory(model(id).unwrap());
        let mut stepping = skipping.clone().without_skipping();
        for milliseconds in [1, 999, 1500, 61_001, 600_000] {
            skipping.advance(milliseconds);
            stepping.advance(milliseconds);
            assert_eq!(skipping.state(), stepping.state());
        }
    }
}
