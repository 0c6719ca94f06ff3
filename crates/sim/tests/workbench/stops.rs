//! A breakpoint or an invariant stops the program, however that is run.

use scenarist_sim::{Action, Bench, Goal, Speed, Stop};

use crate::{analysed, bench, reach, value};

/// Each sets it going, and lets it run for a while.
const WAYS: [fn(&mut Bench); 5] = [
    |bench| run_at(bench, Speed::Times(1.0)),
    |bench| run_at(bench, Speed::Slots),
    |bench| run_at(bench, Speed::Fastest),
    |bench| reach(bench, Goal::Milliseconds(1000)),
    |bench| {
        for _ in 0..2 {
            if bench.stop().is_none() {
                reach(bench, Goal::Pass);
            }
        }
    },
];

fn run_at(bench: &mut Bench, speed: Speed) {
    bench.set_speed(speed);
    bench.set_running(true);
    for _ in 0..10 {
        bench.allow(300.0);
        bench.work(10_000);
    }
}

#[test]
fn a_breakpoint_stops_every_pass_wherever_it_is() {
    for (model, line) in [("drm88r", 2), ("drm88r", 3), ("ddm845r", 2), ("ddm845r", 3)] {
        let source = analysed(&format!("model {model}\nIR501 = DI1 + 1 + IR502\n20: IR503++\nIR500++"));
        let slot = source.slot_of_line(line).unwrap();
        for (way, run) in WAYS.iter().enumerate() {
            let mut bench = bench(&source);
            bench.stops.breakpoints = vec![(slot, None)];
            for _ in 0..2 {
                bench.reset();
                // A step that starts on the breakpoint leaves it.
                let first = i16::from(way == 4 && slot == 0);
                for passes in first..3 {
                    bench.set_running(true);
                    run(&mut bench);
                    let found = (bench.stop(), bench.machine().next_slot(), value(&bench, "IR500"));
                    assert_eq!(
                        found,
                        (Some(Stop::Breakpoint { slot }), slot, passes),
                        "{model}, {line}, {way}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_breakpoint_stops_the_first_pass_after_a_power_cut_and_after_going_back_to_the_start() {
    let mut bench = bench(&analysed("model drm88r\nIR500++"));
    let ways: [fn(&mut Bench); 2] =
        [|bench| bench.act(Action::PowerCut { has_battery: true }), |bench| reach(bench, Goal::Time(0))];
    for start_over in ways {
        bench.stops.breakpoints.clear();
        run_at(&mut bench, Speed::Times(1.0));
        bench.stops.breakpoints = vec![(0, None)];
        start_over(&mut bench);
        run_at(&mut bench, Speed::Times(1.0));
        assert_eq!((bench.stop(), value(&bench, "IR500")), (Some(Stop::Breakpoint { slot: 0 }), 0));
    }
}

#[test]
fn an_invariant_stops_it_once_even_if_it_is_broken_from_the_start() {
    for source in ["never Co1\nCo1 = 1", "never Co1 == 0\nCo2 = 1", "never Co1\n30: Co1 = 1"] {
        for run in WAYS {
            let mut bench = bench(&analysed(&format!("model drm88r\n{source}")));
            for _ in 0..2 {
                run(&mut bench);
                assert_eq!(bench.stop(), Some(Stop::Invariant { line: 2 }), "{source}");
                run_at(&mut bench, Speed::Times(1.0));
                assert_eq!(bench.stop(), None, "{source}");
                bench.reset();
            }
        }
    }
}

#[test]
fn an_invariant_that_is_broken_from_the_panel_stops_it() {
    let mut bench = bench(&analysed("model drm88r\nnever IR500 == 7"));
    bench.advance(100);
    bench.force("IR500".parse().unwrap(), 7);
    bench.advance(100);
    assert_eq!(bench.stop(), Some(Stop::Invariant { line: 2 }));
}

#[test]
fn the_time_left_is_the_time_until_it_acts() {
    let statements =
        ["after T since DI1 == 0 { IR500 = 2 }", "IR500 = 2 - recently(DI1 == 0, T)", "every T { IR500++ }"];
    for (statement, time) in
        statements.iter().flat_map(|it| ["30s", "54min", "2h", "3d"].map(|time| (it, time)))
    {
        let source = analysed(&format!("model drm88r\n\n{}", statement.replace('T', time)));
        let mut bench = bench(&source);
        for is_closed in [true, false] {
            bench.set_closed(scenarist_sim::Terminal { module: 0, input: 0 }, is_closed);
        }
        bench.advance(5000);
        let left = |bench: &Bench| source.times_left(|register| bench.machine().peek(register));
        let [shown] = left(&bench)[..] else { panic!("{statement}: {:?}", left(&bench)) };
        assert_eq!((shown.line, shown.timer), (Some(3), None));
        bench.advance(shown.milliseconds - 200);
        assert_ne!(value(&bench, "IR500"), 2, "{statement}, {time}");
        bench.advance(400);
        assert_eq!(value(&bench, "IR500"), 2, "{statement}, {time}");
        assert_eq!(left(&bench).len(), usize::from(statement.starts_with("every")), "{statement}, {time}");
    }
}

#[test]
fn a_breakpoint_on_an_action_stops_only_when_that_is_about_to_be_done() {
    let heads = [
        "if DI1 == 0",
        "when DI1 == 0",
        "when DI1 == 0 && DI2 + 1 > 1",
        "after 2s since DI1 == 0",
        "every 1s",
    ];
    for (head, delay_ms) in heads.into_iter().flat_map(|head| (500..530).map(move |delay| (head, delay))) {
        let source = analysed(&format!("model drm88r\n{head} {{\nCo1 = 1\n}}"));
        let (mut bench, (slot, acts)) = (bench(&source), source.action_of_line(3).unwrap());
        bench.advance(100);
        bench.force("Co1".parse().unwrap(), 0);
        bench.stops.actions = vec![(slot, acts, None)];
        bench.advance(delay_ms);
        assert_eq!(bench.stop(), None, "{head}");
        for is_closed in [true, false] {
            if bench.stop().is_none() {
                bench.set_closed(scenarist_sim::Terminal { module: 0, input: 0 }, is_closed);
            }
        }
        bench.advance(3000);
        assert_eq!(
            (bench.stop(), value(&bench, "Co1")),
            (Some(Stop::Breakpoint { slot }), 0),
            "{head}, {delay_ms}"
        );
        bench.step();
        assert_eq!(value(&bench, "Co1"), 1, "{head}");
    }
    let source = analysed("model drm88r\nif DI1 == 0 {\nCo1 = 1\n} else {\nCo1 = 0\n}");
    assert_eq!(
        [2, 3, 5, 6].map(|line| source.action_of_line(line)),
        [None, Some((0, true)), Some((0, false)), None]
    );
}
