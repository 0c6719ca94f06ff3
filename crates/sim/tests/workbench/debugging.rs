use scenarist_catalog::Space;
use scenarist_lang::Activity;
use scenarist_sim::{
    Action, BenchState, Cause, Failure, Goal, Outcome, Speed, Stop, Terminal, TestRun, run_test,
};

use crate::{analysed, bench, reach, value};

const BUTTON: Terminal = Terminal { module: 0, input: 0 };
const HALL: &str = "model drm88r
    let lamp = Co1
    var presses
    when DI1 == 0 {
      lamp = !lamp
      presses = (presses + 1) % 100
    }
    after 3s since DI1 == 0 { lamp = 0 }";

fn press(bench: &mut scenarist_sim::Bench) {
    for is_closed in [true, false] {
        bench.set_closed(BUTTON, is_closed);
        bench.advance(200);
    }
}

#[test]
fn a_breakpoint_stops_before_its_line_when_its_condition_holds() {
    let hall = analysed(HALL);
    let (mut bench, slot) = (bench(&hall), hall.slot_of_line(5).unwrap());
    bench.stops.breakpoints = vec![(slot, Some(hall.condition("presses == 1", Some(5)).unwrap()))];
    press(&mut bench);
    assert_eq!((bench.state(), value(&bench, "Co1")), (BenchState::Running, 1));
    press(&mut bench);
    assert_eq!(
        (bench.state(), bench.stop()),
        (BenchState::Paused { next_slot: slot }, Some(Stop::Breakpoint { slot }))
    );

    let line = |bench: &scenarist_sim::Bench| hall.compiled.line_of(bench.machine().next_slot());
    let statement = || Goal::Statement(hall.compiled.slot_lines.clone());
    let steps = [
        (statement(), 6, 0),
        (Goal::SlotBack, 5, 1),
        (Goal::Slot, 6, 0),
        (statement(), 8, 0),
        (Goal::Pass, 4, 0),
        (Goal::SlotBack, 8, 0),
    ];
    for (goal, expected, lamp) in steps {
        reach(&mut bench, goal.clone());
        assert_eq!((line(&bench), value(&bench, "Co1")), (Some(expected), lamp), "{goal:?}");
    }
}

#[test]
fn a_change_a_condition_and_an_invariant_stop_it_even_in_skipped_time() {
    let source = analysed(
        "model drm88r; when 1 { Tim0 = 1min }; at 09:00 { Co1 = 1 }; at 12:00 { Co2 = 1 }\nnever Co1 && Co2",
    );
    let mut bench = bench(&source);
    bench.stops.changes = vec![Space::Coil.at(1)];
    reach(&mut bench, Goal::Condition(source.condition("Tim0 == 12.3s", None).unwrap()));
    assert_eq!((bench.stop(), bench.machine().uptime_ms()), (Some(Stop::Arrived), 47_700));
    for (stop, hour) in [
        (Stop::Changed { register: Space::Coil.at(1), from: 0, to: 1 }, 9),
        (Stop::Invariant { line: 2 }, 12),
    ] {
        reach(&mut bench, Goal::Milliseconds(86_400_000));
        assert_eq!((bench.stop(), bench.machine().calendar().hour), (Some(stop), hour));
    }
}

#[test]
fn an_output_knows_the_moment_and_the_slot_that_last_changed_it() {
    let hall = analysed(HALL);
    let mut bench = bench(&hall);
    assert_eq!(bench.machine().last_change(0), None);
    press(&mut bench);
    bench.advance(60_000);
    let Some((time, Cause::Slot(slot))) = bench.machine().last_change(0) else { panic!("no slot") };
    assert_eq!(hall.compiled.line_of(slot), Some(8));
    for (time, lamp) in [(time, 0), (time - 1, 1)] {
        reach(&mut bench, Goal::Time(time));
        assert_eq!(value(&bench, "Co1"), lamp);
        // In the pass that follows the tick.
        assert!((3200..3229).contains(&bench.machine().uptime_ms()));
    }
    bench.force(Space::Coil.at(1), 0);
    assert_eq!(
        (bench.machine().last_change(0), bench.timeline()[1]),
        (Some((time - 1, Cause::Outside)), time - 1)
    );
}

#[test]
fn stepping_passes_over_the_wait_for_the_inputs() {
    for model in ["drm88r; setting HR5 = 254", "ddm845r"] {
        let source = analysed(&format!("model {model}\nIR500 = IR1 * 2 + 1\nIR501 += 1"));
        let mut bench = bench(&source);
        for passes in [1, 2] {
            reach(&mut bench, Goal::Pass);
            assert_eq!(bench.state(), BenchState::Paused { next_slot: 3 }, "{model}");
            assert_eq!(["IR500", "IR501"].map(|it| value(&bench, it)), [8191, passes], "{model}");
        }
        reach(&mut bench, Goal::SlotBack);
        assert_eq!(bench.state(), BenchState::Paused { next_slot: 5 }, "{model}");
    }
}

#[test]
fn a_power_cut_keeps_only_what_the_model_stores() {
    for (has_battery, relay, year) in [(true, 1, 2026), (false, 0, 2000)] {
        let mut bench =
            bench(&analysed("model drm88r; stored var kept; when DI1 == 0 { Co1 = 1; IR500 = 1; kept = 1 }"));
        press(&mut bench);
        bench.advance(6000);
        bench.act(Action::PowerCut { has_battery });
        assert_eq!(["Co1", "IR500", "HR2363", "IR9007"].map(|it| value(&bench, it)), [relay, 0, 1, year]);
    }
}

#[test]
fn speed_and_scan_rate_decide_how_much_runs() {
    let counter = analysed("model drm88r; IR500 += 1; goto 0");
    for (speed, rate, passes) in [
        (Speed::Times(1.0), 10, 1500),
        (Speed::Times(0.1), 10, 150),
        (Speed::Times(1.0), 2, 300),
        (Speed::Slots, 10, 1),
    ] {
        let mut bench = bench(&counter);
        bench.set_up(scenarist_sim::Setup { rate: Some(rate), ..bench.setup().clone() });
        bench.set_speed(speed);
        bench.allow(300.0);
        while bench.work(1000) {}
        assert_eq!(value(&bench, "IR500"), passes, "{speed:?} at {rate}");
    }
}

#[test]
fn an_endless_goal_gives_way_and_a_runaway_call_is_named() {
    let source =
        analysed("model ddm845r; top: IR500 += 1; when DI1 { goto down }; goto top; down: call down");
    let mut bench = bench(&source);
    bench.go(Goal::Condition(source.condition("Co1", None).unwrap()));
    assert!((0..20).all(|_| bench.work(10_000)));
    bench.set_closed(BUTTON, true);
    assert!((0..20).any(|_| !bench.work(10_000)));
    assert!(matches!(bench.state(), BenchState::Faulted(_)) && bench.machine().call_stack().len() == 128);
}

#[test]
fn an_invariant_is_checked_after_every_slot() {
    let compiled = analysed("model drm88r\nat 00:10 { Co1 = 1; Co2 = 1; Co1 = 0 }\ntest \"t\" {\nwait 1min\nnever Co1 && Co2\nwait 1h }").compiled;
    // The first pass after 600 s starts at slot 21053 * 114, and a slot takes a quarter of a millisecond.
    let failure = Failure::InvariantBroken { after: "10:00.011".to_owned() };
    assert_eq!(
        run_test(&compiled.program.unwrap(), &compiled.tests[0]),
        Outcome::Failed { line: 5, failure }
    );
}

#[test]
fn what_was_done_becomes_a_test_that_passes_and_notices_a_change() {
    let hall = analysed(HALL);
    let mut bench = bench(&hall);
    press(&mut bench);
    bench.advance(4000);
    let source = hall.with_test("a \"press\"\n", &bench.script());
    let expected = "test \"a press\" {\n  clock 2026-01-05 06:59:55\n  set DI1 = 0\n  wait 160ms\n  expect lamp == 1\n  wait 70ms\n  set DI1 = 1\n  wait 2840ms\n  expect lamp == 1\n  wait 310ms\n  expect lamp == 0\n  wait 1080ms\n}\n";
    assert!(source.ends_with(expected), "{source}");
    let outcome = |source: &str| {
        let compiled = analysed(source).compiled;
        run_test(&compiled.program.unwrap(), &compiled.tests[0])
    };
    assert_eq!(outcome(&source), Outcome::Passed);
    assert_ne!(outcome(&source.replace("after 3s", "after 9s")), Outcome::Passed);
}

#[test]
fn a_failed_test_is_replayed_to_its_moment_and_shows_what_it_reached() {
    let hall = analysed(&format!(
        "{HALL}\nif DI2 == 0 {{\nCo2 = 1; Co3 = 1 }}\ntest \"t\" {{ set DI1 = 0; wait 2s; expect lamp == 0; set DI2 = 0 }}"
    ));
    let mut run = TestRun::new(hall.compiled.program.as_ref().unwrap(), &hall.compiled.tests[0]);
    assert!(matches!(run.proceed(u64::MAX), Some(Outcome::Failed { .. })));
    let activity = hall.activity(|slot| (run.marks()[slot].visited, run.marks()[slot].acted));
    let expected = [
        Activity::Passed,
        Activity::Acted,
        Activity::Acted,
        Activity::Waited,
        Activity::Passed,
        Activity::Unreached,
    ];
    assert_eq!(
        activity.into_iter().collect::<Vec<_>>(),
        [4, 5, 6, 8, 9, 10].into_iter().zip(expected).collect::<Vec<_>>()
    );

    let mut bench = bench(&hall);
    bench.trace(&[Space::Coil.at(1)]);
    bench.replay(&run);
    while bench.work(100_000) {}
    assert_eq!((bench.machine().uptime_ms(), value(&bench, "DI2")), (2000, 1));
    assert_eq!([0.0, 1.0].map(|time| bench.recording().traces()[0].value_at(time)), [Some(0), Some(1)]);
}
