//! Short, long and double presses that the bench times by itself.

use scenarist_catalog::{PressTimes, models};
use scenarist_lang::{Analysis, TerminalKind};
use scenarist_sim::{Bench, Goal, Outcome, Press, Speed, Terminal, run_test};

use crate::{analysed, bench, reach, value};

const DOOR: Terminal = Terminal { module: 0, input: 0 };

fn counter(model: &str, times: &str) -> Analysis {
    analysed(&format!(
        "model {model}; input door = button(1{times}); input other = button(2)
        var shorts at IR500; var longs at IR501; var doubles at IR502
        thing button(input: door)
        when door.short {{ shorts += 1 }}; when door.long {{ longs += 1 }}; when door.double {{ doubles += 1 }}"
    ))
}

fn times(analysis: &Analysis) -> PressTimes {
    let TerminalKind::Button(times) = analysis.house().terminals[0].kind else { panic!("no button") };
    times
}

fn counts(bench: &Bench) -> [i16; 3] {
    ["IR500", "IR501", "IR502"].map(|register| value(bench, register))
}

#[test]
fn each_press_makes_its_own_event_and_no_other_whatever_the_buttons_times() {
    let all_times =
        ["", ", long: 300ms, double: 100ms", ", long: 300ms, double: 5s", ", long: 10min, double: 100ms"];
    for model in ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31", "drm88r@classic"] {
        for given in all_times {
            let analysis = counter(model, given);
            let (mut bench, times, mut expected) = (bench(&analysis), times(&analysis), [0; 3]);
            // The first comes at power-on, and the rest at every phase of the timers' tick.
            for round in 0..36 {
                bench.press(0, Press::ALL[round % 3], times);
                bench.advance(times.long_ms + times.double_ms + 2003);
                expected[round % 3] += 1;
                assert_eq!(counts(&bench), expected, "{model}{given}, round {round}");
            }
        }
    }
}

#[test]
fn a_press_straight_after_power_on_counts_on_every_model_that_waits_for_a_sensor() {
    let mut tried = 0;
    for model in models() {
        let source = format!(
            "model {}; input door = button(1); input floor = ntc(2, r25: 10000, beta: 3950)
            var shorts at IR500; var warm; warm = floor.ok; when door.short {{ shorts += 1 }}",
            model.id
        );
        let analysis = scenarist_lang::analyse(&source);
        if analysis.compiled.program.is_some() {
            let mut bench = bench(&analysis);
            bench.press(0, Press::Short, times(&analysis));
            bench.advance(3000);
            assert_eq!(value(&bench, "IR500"), 1, "{}", model.id);
            tried += 1;
        }
    }
    assert!(tried >= 3);
}

#[test]
fn presses_in_a_burst_stay_apart_at_any_speed_and_however_the_page_stalls() {
    let analysis = counter("drm88r", ", long: 2s, double: 600ms");
    assert_eq!(times(&analysis), PressTimes { long_ms: 2000, double_ms: 600 });
    for speed in [Speed::Times(0.1), Speed::Times(1.0), Speed::Times(3600.0), Speed::Fastest] {
        let mut bench = bench(&analysis);
        bench.set_speed(speed);
        for press in [Press::Short, Press::Short, Press::Double, Press::Long, Press::Short] {
            bench.press(0, press, times(&analysis));
        }
        while bench.machine().milliseconds() < 15_000.0 {
            bench.allow(1700.0);
            bench.work(10_000);
        }
        assert_eq!((counts(&bench), bench.press_under_way(0)), ([3, 1, 1], None), "{speed:?}");
    }
}

#[test]
fn going_back_into_a_press_and_doing_something_else_still_ends_it() {
    let analysis = counter("drm88r", "");
    let mut bench = bench(&analysis);
    bench.advance(1000);
    bench.press(0, Press::Long, times(&analysis));
    bench.advance(500);
    let middle = bench.time();
    bench.advance(3000);
    reach(&mut bench, Goal::Time(middle));
    assert_eq!((counts(&bench), bench.press_under_way(0)), ([0, 0, 0], Some(Press::Long)));
    bench.set_closed(Terminal { input: 1, ..DOOR }, true);
    reach(&mut bench, Goal::Milliseconds(3000));
    assert_eq!((counts(&bench), bench.machine().is_closed(0)), ([0, 1, 0], false));
}

#[test]
fn a_reset_lets_go_a_hand_takes_over_and_a_latched_button_is_opened_first() {
    let analysis = counter("drm88r", "");
    let mut bench = bench(&analysis);
    let start_long_press = |bench: &mut Bench| {
        bench.advance(1000);
        bench.press(0, Press::Long, times(&analysis));
        bench.advance(300);
        assert!(bench.machine().is_closed(0));
    };
    start_long_press(&mut bench);
    bench.reset();
    assert!(!bench.machine().is_closed(0));

    start_long_press(&mut bench);
    bench.set_closed(DOOR, true);
    bench.advance(5000);
    assert_eq!((counts(&bench), bench.machine().is_closed(0)), ([0, 1, 0], true));

    bench.press(0, Press::Short, times(&analysis));
    bench.advance(3000);
    assert_eq!((counts(&bench), bench.machine().is_closed(0)), ([1, 1, 0], false));
}

#[test]
fn a_recorded_test_repeats_the_presses_as_far_as_they_went() {
    let analysis = analysed(
        "model drm88r\ninput door = button(1)\nwhen door.short { Co1 = on }\nwhen door.long { Co2 = not Co2 }
        when door.double { Co3 = on }\n",
    );
    let mut bench = bench(&analysis);
    Press::ALL.into_iter().for_each(|press| bench.press(0, press, times(&analysis)));
    bench.advance(6000);
    // This one is cut short.
    bench.press(0, Press::Long, times(&analysis));
    bench.advance(300);
    bench.set_closed(DOOR, false);
    bench.advance(3000);
    assert_eq!(["Co1", "Co2", "Co3"].map(|coil| value(&bench, coil)), [1, 1, 1]);

    let source = analysis.with_test("t", &bench.script());
    let passes = |source: &str| {
        let compiled = analysed(source).compiled;
        run_test(&compiled.program.expect("a program"), &compiled.tests[0]) == Outcome::Passed
    };
    assert!(passes(&source), "{source}");
    for event in ["door.short", "door.long", "door.double"] {
        assert!(!passes(&source.replace(event, "DI2 == 0")), "{event}\n{source}");
    }
}
