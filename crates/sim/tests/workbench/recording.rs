//! A recorded test guards what happened between the presses too.

use scenarist_sim::{Outcome, Terminal, run_test};

use crate::{analysed, bench};

fn passes(source: &str) -> bool {
    let compiled = analysed(source).compiled;
    run_test(&compiled.program.expect("a program"), &compiled.tests[0]) == Outcome::Passed
}

/// Two short presses, so far apart.
fn recorded(source: &str, pause_ms: u64) -> String {
    let analysis = analysed(source);
    let mut bench = bench(&analysis);
    for _ in 0..2 {
        for (is_closed, milliseconds) in [(false, 500), (true, 60), (false, pause_ms)] {
            bench.set_closed(Terminal { module: 0, input: 0 }, is_closed);
            bench.advance(milliseconds);
        }
    }
    analysis.with_test("t", &bench.script())
}

#[test]
fn each_change_of_an_output_is_expected_with_room_for_a_tick() {
    for (model, pressed) in [("drm88r", 0), ("ddl84r", 0), ("ddm845r", 1), ("drm88r@classic", 0)] {
        let line = format!("Co1 = recently(DI1 == {pressed}, 1s)");
        let source = recorded(&format!("model {model}\n{line}\n"), 2000);
        let with = |other: &str| passes(&source.replace(&line, other));
        assert!(passes(&source) && !with(""), "{source}");
        if model.starts_with("drm") {
            let times = ["600ms", "900ms", "1100ms", "1400ms"].map(|time| with(&line.replace("1s", time)));
            assert_eq!(times, [false, true, true, false], "{source}");
        }
    }
}

#[test]
fn a_short_pulse_a_distant_change_and_a_peer_are_expected_too() {
    let programs = [
        ("Co1 = DI1 == 0", "", 1000),
        ("after 1h since DI1 == 0 { Co1 = 1 }", "after 61min since DI1 == 0 { Co1 = 0 }", 7_200_000),
    ];
    for (line, more, pause_ms) in programs {
        let source = recorded(&format!("model drm88r\n{line}\n{more}"), pause_ms);
        assert!(passes(&source) && !passes(&source.replace(line, "")), "{source}");
    }
    let source = recorded("model drm88r\npeer drm88r at 2 { every 700ms { Co1 = !Co1 } }", 1000);
    assert!(passes(&source) && !passes(&source.replace("700ms", "7s")), "{source}");
}

#[test]
fn an_output_that_chatters_for_long_gives_a_short_test_that_passes() {
    let source = recorded("model drm88r\nCo1 = !Co1", 60_000);
    assert!(passes(&source) && source.lines().count() < 30, "{source}");
}
