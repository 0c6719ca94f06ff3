//! Skipping equals stepping, and going back and replaying equals having been there.

use fastrand::Rng;
use scenarist_catalog::{Space, model, script::Peer};
use scenarist_sim::{Action, Bench, Goal, Machine, Network, Setup, State, Terminal, TestRun};

use crate::{analysed, random, reach};

const MODELS: [&str; 7] =
    ["drm88r", "ddl84r", "ddm845r", "drm88r@compact", "drm88r@classic", "ddl44r@classic", "ddl04er"];

pub fn seeded() -> Rng {
    Rng::with_seed(std::env::var("SCENARIST_SEED").map_or(6, |seed| seed.parse().expect("a number")))
}

pub fn states(machines: &[Machine]) -> Vec<State> {
    machines.iter().map(Machine::state).collect()
}

fn peers(random: &mut Rng) -> Vec<Peer> {
    Vec::from_iter(model("drm88r").filter(|_| random.u8(..4) == 0).map(|model| Peer { unit: 5, model }))
}

#[test]
fn skipping_gives_the_same_state_as_running_every_slot() {
    let mut random = seeded();
    for id in MODELS.into_iter().flat_map(|id| [id; 60]) {
        let (source, program) = random::program(&mut random, model(id).unwrap());
        let rate = random.choice([program.model.slots as u64, 1, 7, 300]).unwrap();
        let mut machine = Machine::new(&program).at_rate(rate);
        machine.set_calendar(jiff::civil::date(2026, 1, 5).at(6, 59, 50, 0).into());
        let mut skipping = Network::with_programs(machine, &peers(&mut random), &[]);
        let mut plain = skipping.clone();
        plain.machines = plain.machines.into_iter().map(Machine::without_skipping).collect();
        for round in 0..10 {
            let (input, level) = (random.usize(..2), random.choice([0, 0, 950, 4095, 4095]).unwrap());
            let longest = random.choice([30, 1500, 9000, 20_000]).unwrap();
            let milliseconds = random.u64(..longest);
            for network in [&mut skipping, &mut plain] {
                network.advance(milliseconds);
                network.machines[0].set_input_level(input, level);
            }
            assert!(
                states(&skipping.machines) == states(&plain.machines),
                "{source}rate {rate}, round {round}"
            );
        }
    }
}

/// `proceed` counts real work, so this holds however fast the computer is.
#[test]
fn a_week_of_waiting_takes_less_work_than_ten_minutes_of_running() {
    let source = r#"model drm88r
        var mornings
        at 07:00 Mon..Fri { Co1 = 1; mornings += 1 }
        at 22:30 { Co1 = 0 }
        after 5min since DI1 == 0 { Co2 = 0 }
        key(DI2, short: Co3, long: Co4, hold: 1s)
        every 1h { IR500 = (IR500 + 1) % 24 }
        never Co1 && IR9008 < 7
        test "week" { clock 2026-01-05 00:00; wait 7d; wait 1s; expect mornings == 5; expect Co1 == 0; expect IR500 == 1 }"#;
    let compiled = analysed(source).compiled;
    let outcome = TestRun::new(&compiled.program.unwrap(), &compiled.tests[0]).proceed(600_000);
    assert_eq!(outcome, Some(scenarist_sim::Outcome::Passed));
}

#[test]
fn going_back_and_replaying_gives_the_same_states() {
    let mut random = seeded();
    for id in MODELS.into_iter().flat_map(|id| [id; 12]) {
        let (source, program) = random::program(&mut random, model(id).unwrap());
        let things = analysed(
            "model drm88r; thing button(input: DI1); thing room(heater: Co1, sensor: IR12, inertia: 20s)",
        );
        let things = things.compiled.things.into_iter().filter(|_| random.bool()).collect();
        let setup = Setup { things, ..Setup::new(program, peers(&mut random)) };
        let mut bench = Bench::with_setup(setup, jiff::civil::date(2026, 1, 5).at(6, 59, 50, 0).into());
        bench.trace(&[Space::Coil.at(1)]);
        let mut visited = Vec::new();
        for _ in 0..8 {
            let goal = if random.u8(..3) == 0 { Goal::Slot } else { Goal::Milliseconds(random.u64(1..9000)) };
            let before = bench.time();
            reach(&mut bench, goal);
            bench.act(match random.u8(..8) {
                0 => Action::PowerCut { has_battery: random.bool() },
                1 => Action::Level(Terminal { module: 0, input: 0 }, random.i16(0..4096)),
                _ => Action::Close(Terminal { module: 0, input: random.usize(..2) }, random.bool()),
            });
            visited.pop_if(|_| bench.time() == before);
            visited.push((bench.time(), states(bench.machines())));
        }
        random.shuffle(&mut visited);
        for (time, expected) in &visited {
            reach(&mut bench, Goal::Time(*time));
            assert!(states(bench.machines()) == *expected, "{source}at {time}");
        }
    }
}

#[test]
fn history_stops_growing_and_can_still_be_gone_through() {
    let mut bench = crate::bench(&analysed("model drm88r; IR500 += 1; Co1 = IR500 & 64; goto 0"));
    bench.trace(&[Space::Coil.at(1)]);
    let mut sizes = Vec::new();
    for seconds in [30_000, 60_000] {
        reach(&mut bench, Goal::Milliseconds(seconds * 1000));
        sizes.push(bench.bytes());
    }
    assert!(sizes[1] <= sizes[0] && sizes[0] < 20_000_000, "{sizes:?}");
    reach(&mut bench, Goal::Time(30));
    assert_eq!(crate::value(&bench, "IR500"), 10);
}

/// Waveforms are noted only when something changes. Here the register is read after every slot.
#[test]
fn waveforms_miss_no_change() {
    let mut random = seeded();
    for id in MODELS.into_iter().flat_map(|id| [id; 40]) {
        let (source, program) = random::program(&mut random, model(id).unwrap());
        let register = random
            .choice(["IR500", "IR501", "Co1", "Co2", "Tim0", "HR30", "HR209"])
            .unwrap()
            .parse()
            .unwrap();
        let mut bench = Bench::with_setup(
            Setup::new(program, Vec::new()),
            jiff::civil::date(2026, 1, 5).at(6, 59, 58, 0).into(),
        );
        bench.trace(&[register]);
        for round in 0..4 {
            bench.act(Action::Close(Terminal { module: 0, input: random.usize(..2) }, round % 2 == 0));
            let mut plain = bench.machine().clone();
            let mut expected = vec![plain.number(register)];
            for _ in 0..300 {
                plain.step(1);
                expected.push(plain.number(register));
            }
            expected.dedup();
            let known = bench.recording().traces()[0].samples().len();
            bench.act(Action::Step(300));
            let recorded = bench.recording().traces()[0].samples()[known - 1..].iter().map(|it| it.last);
            assert_eq!(recorded.collect::<Vec<_>>(), expected, "{source}{register}");
            reach(&mut bench, Goal::Milliseconds(random.u64(1..900)));
        }
    }
}
