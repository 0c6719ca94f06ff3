//! Expected values are worked out by hand from each thing's description.

use scenarist_catalog::{ThingKind, models};
use scenarist_sim::{Outcome, run_test};

use crate::{analysed, bench};

fn passes(model: &str, source: &str) {
    let compiled = analysed(&format!("model {model}\n{source}")).compiled;
    assert_eq!(
        run_test(&compiled.program.expect("no errors"), &compiled.tests[0]),
        Outcome::Passed,
        "{source}"
    );
}

/// 5 + 10/e is 8.68. With two lags of 1 and 1/20, the step response after 1 is 1 - 20/19e, or 0.613.
#[test]
fn a_room_cools_and_warms_with_its_inertia() {
    let room = |start| format!("setting HR5 = 254; thing room(heater: Co1, sensor: IR11, start: {start})");
    passes(
        "drm88r",
        &format!("{}\ntest \"t\" {{ wait 100ms; expect IR11 == 150; wait 2h; expect IR11 == 87 }}", room(15)),
    );
    passes("drm88r", &format!("{}\ntest \"t\" {{ set Co1 = 1; wait 2h; expect IR11 == 234 }}", room(5)));
    passes(
        "ddl84r",
        "setting HR3 = 254; thing floor(heater: Co1, sensor: IR11)\ntest \"t\" { set HR30 = 512; wait 1d; expect IR11 == 290 }",
    );
}

#[test]
fn a_blind_travels_between_its_switches_and_tells_of_being_driven_both_ways() {
    let blind = "thing blind(up: Co1, down: Co2, travel: 10s, top: DI1, bottom: DI2)";
    passes(
        "drm88r",
        &format!(
            "{blind}\ntest \"t\" {{ expect DI2 == 0; set Co1 = 1; wait 9900ms; expect DI2 == 1; expect DI1 == 1; wait 100ms; expect DI1 == 0 }}"
        ),
    );
    for (program, is_in_trouble) in [
        ("Co1 = 1; Co2 = 1", true),
        ("every 1s { IR500 = !IR500 }; blind(IR500, at: 1, open: Co1, close: Co2, run: 5s)", false),
    ] {
        let mut bench = bench(&analysed(&format!("model drm88r; {blind}; {program}")));
        bench.advance(5000);
        assert_eq!(bench.things()[0].is_in_trouble, is_in_trouble, "{program}");
    }
}

/// From half full, use takes 30% in 90 s. The pump then gains 80% a minute, so 60% takes it 45 s.
#[test]
fn a_tank_is_kept_between_its_switches() {
    passes(
        "drm88r",
        r#"thing tank(pump: Co1, low: DI1, high: DI2)
        when DI1 == 1 { Co1 = 1 }; when DI2 == 0 { Co1 = 0 }
        test "t" { wait 89s; expect Co1 == 0; wait 2s; expect Co1 == 1; wait 43s; expect Co1 == 1; wait 2s; expect Co1 == 0 }"#,
    );
}

#[test]
fn a_bouncing_button_is_counted_six_times_unless_it_is_debounced() {
    passes(
        "drm88r",
        r#"thing button(input: DI1, bounce: 30ms)
        when DI1 == 0 { IR500 += 1 }
        when recently(DI1 == 0, 200ms) { IR501 += 1 }
        goto 0    # a whole pass would outlast the bouncing
        test "t" { set DI1 = 0; wait 1s; expect DI1 == 0; expect IR500 == 6; expect IR501 == 1 }"#,
    );
}

#[test]
fn daylight_follows_the_clock() {
    passes(
        "ddm845r",
        r#"setting HR46 = 1; setting HR47 = 1
        thing daylight(sensor: IR11, sunrise: 06:00, sunset: 18:00, noon: 2000)
        test "t" { clock 2026-06-01 05:00; expect IR11 == 0; wait 3h; expect IR11 == 1000; wait 4h; expect IR11 == 2000; wait 7h; expect IR11 == 0 }"#,
    );
}

#[test]
fn peers_run_programs_of_their_own() {
    passes(
        "ddl04er",
        r#"peer drm88r at 5 {
          var count
          when Co1 { count += 1; IR500 = count * 10 }
        }
        bus_toggle(Co1, DI1, at: 1, unit: 5, on: 1, off: 0, reply: IR500)
        bus_read(IR500, unit: 5, count: 1, every: 500ms, into: IR501)
        test "t" { set HR2908 = 1; set DI1 = 1; wait 1s; expect IR500@5 == 10; expect IR501 == 10 }"#,
    );
}

#[test]
fn the_form_of_each_thing_starts_with_a_line_that_builds() {
    let eight_inputs = models().filter(|model| model.name == "DRM88R" || model.name == "DDM845R");
    for (model, &kind) in eight_inputs.flat_map(|model| ThingKind::ALL.iter().map(move |kind| (model, kind)))
    {
        let empty = analysed(&format!("model {}\ntest \"t\" {{ }}", model.id));
        let things =
            analysed(&empty.with_line(&empty.thing_line(kind, &empty.thing_texts(kind)))).compiled.things;
        assert!(
            things[0].kind == kind
                && kind.title().is_translated()
                && kind.parameters().iter().all(|it| it.label().is_translated())
        );
    }
}

#[test]
fn a_released_input_is_as_with_nothing_wired_to_it() {
    let test = "set DI2 = 0; release DI2; expect DI2 == 1; set IR1 = 100; release IR1; wait 100ms; expect IR1 == 4095";
    passes("drm88r", &format!("setting HR5 = 254\ntest \"t\" {{ {test} }}"));
}
