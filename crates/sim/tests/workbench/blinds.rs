//! Where a blind is taken to be, from the time for which its relays have been on.

use scenarist_lang::Analysis;
use scenarist_sim::{Bench, BlindPosition, Goal, Terminal};

use crate::{analysed, bench, reach};

const WIRING: &str = "model drm88r; input raise = button(1); input lower = button(2)
    output hall_blind_up = relay(3); output hall_blind_down = relay(4)";
const USE: &str = "window_blind(hall_blind_up, hall_blind_down, raise, lower";

fn with_blinds(analysis: &Analysis) -> Bench {
    let mut bench = bench(analysis);
    bench.set_blinds(analysis.house().drives());
    bench.advance(2000);
    bench
}

fn tap(bench: &mut Bench, input: usize, then_ms: u64) {
    for is_closed in [true, false] {
        bench.set_closed(Terminal { module: 0, input }, is_closed);
    }
    bench.advance(then_ms);
}

fn raised(bench: &Bench) -> Option<f64> {
    bench.blind_position(0)?.raised()
}

fn assert_near(found: Option<f64>, expected: f64) {
    assert!(found.is_some_and(|found| (found - expected).abs() < 1.5), "{found:?} for {expected}");
}

#[test]
fn the_estimate_agrees_with_a_simulated_blind_and_goes_back_with_the_bench() {
    let plain = analysed(&format!("{WIRING}; {USE}, travel: 20s)"));
    let wired = analysed(&format!("{}; thing blind(up: Co3, down: Co4, travel: 20s)", plain.source()));
    assert_eq!(plain.house().blinds[0].name.as_deref(), Some("hall_blind"));
    assert_eq!(wired.house().blinds.iter().map(|it| it.thing).collect::<Vec<_>>(), [Some(0)]);

    let (mut estimated, mut simulated, mut random) =
        (with_blinds(&plain), bench(&wired), fastrand::Rng::with_seed(1));
    simulated.advance(2000);
    let mut past = Vec::new();
    for _ in 0..60 {
        let (input, then_ms) = (random.usize(0..2), random.u64(200..15_000));
        tap(&mut estimated, input, then_ms);
        tap(&mut simulated, input, then_ms);
        assert_near(raised(&estimated), simulated.things()[0].value);
        past.push((estimated.time(), raised(&estimated)));
    }
    assert!(past.iter().any(|(_, raised)| raised.is_some_and(|it| (20.0..80.0).contains(&it))));
    for (time, then) in past.into_iter().rev().step_by(7) {
        reach(&mut estimated, Goal::Time(time));
        assert_eq!(raised(&estimated), then);
    }
}

#[test]
fn the_travel_time_may_be_the_usual_one_or_the_owners_but_is_never_guessed() {
    let mut usual = with_blinds(&analysed(&format!("{WIRING}; block room() {{ {USE}) }}; room()")));
    tap(&mut usual, 0, 30_000);
    assert_near(raised(&usual), 50.0);

    let parameter = "parameter run = 20s in 5s..60s";
    let analysis = analysed(&format!("{WIRING}; {parameter}; {USE}, travel: run)"));
    let mut owners = with_blinds(&analysis);
    owners.write(0, analysis.compiled.parameters[0].register, 40);
    tap(&mut owners, 0, 10_000);
    assert_near(raised(&owners), 25.0);

    let worked_out = with_blinds(&analysed(&format!("{WIRING}; {parameter}; {USE}, travel: run * 2)")));
    assert_eq!(worked_out.blind_position(0), Some(BlindPosition::UNKNOWN));
}

#[test]
fn a_blind_that_was_not_watched_has_a_position_only_after_a_whole_run() {
    let half_way = BlindPosition::UNKNOWN.after(-10_000.0, Some(20_000));
    let lowered = half_way.after(-9700.0, Some(20_000));
    assert_eq!((half_way.raised(), lowered.raised()), (None, Some(0.0)));
    assert_near(lowered.after(5000.0, Some(20_000)).raised(), 25.0);
}
