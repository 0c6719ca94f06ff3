//! Modules that run apart and skip do exactly what they would in step, slot by slot.

use fastrand::Rng;
use scenarist_catalog::{
    Comparison, Formula, Operation, model,
    script::{Invariant, Member},
};
use scenarist_sim::{Action, Bench, Calendar, Goal, Machine, Network, Stop, Terminal, World};

use crate::{
    as_master,
    exactness::{seeded, states},
    member, random, reach,
};

const MODELS: [&str; 5] = ["drm88r", "ddl84r", "ddm845r", "drm88er@extended", "ddl04er"];
/// `UNIT` is that of any module, or of none.
const REQUESTS: [&str; 6] = [
    "bus_read(IR500, unit: UNIT, count: 2, every: 300ms, into: IR501)",
    "bus_write(Co1, IR501, unit: UNIT, every: 700ms, reply: IR520)",
    "bus_write(HR30, IR9010, unit: UNIT, every: 2s, reply: IR520)",
    "every 1s { HR2901 = UNIT; HR2902 = 5; HR2903 = 2; HR2904 = !HR2904; HR2900 = 1 }",
    "when DI1 == 0 { HR2901 = UNIT; HR2902 = 5; HR2903 = 1; HR2904 = 1; HR2900 = 1 }",
    "if HR2907 == 0 && HR2900 == 0 { HR2901 = UNIT; HR2902 = 1; HR2903 = 1; HR2904 = 1; HR2905 = 482; HR2900 = 1 }",
];

fn start() -> Calendar {
    jiff::civil::date(2026, 1, 5).at(6, 59, 50, 0).into()
}

/// At units 1 to 3, with one master or more.
fn building(random: &mut Rng) -> (String, Vec<Member>) {
    let (mut sources, mut members, master) = (String::new(), Vec::new(), random.u8(1..=3));
    for unit in 1..=3 {
        let is_master = unit == master || random.u8(..6) == 0;
        let id = if is_master { "drm88er@extended" } else { random.choice(MODELS).expect("a model") };
        let (mut source, _) = random::program(random, model(id).expect("a model"));
        if is_master {
            for request in random.choose_multiple(REQUESTS, 2) {
                source += &(request.replace("UNIT", &random.u8(1..=4).to_string()) + "\n");
            }
        }
        let member = member("module", unit, &source);
        members.push(if is_master { as_master(member) } else { member });
        sources += &source;
    }
    (sources, members)
}

/// It runs every slot. It is advanced a millisecond at a time, so all its modules meet at each.
fn plain(bench: &Bench) -> Network {
    let mut network = Network::in_building(bench.members(), bench.setup().rate);
    network.machines = bench.machines().iter().cloned().map(Machine::without_skipping).collect();
    network
}

#[test]
fn running_apart_gives_the_same_states_as_running_in_step() {
    let mut random = seeded();
    for _ in 0..60 {
        let (sources, members) = building(&mut random);
        let mut skipping = Network::in_building(&members, None);
        skipping.machines.iter_mut().for_each(|machine| machine.set_calendar(start()));
        let mut plain = skipping.clone();
        plain.machines = plain.machines.into_iter().map(Machine::without_skipping).collect();
        for round in 0..6 {
            let longest = random.choice([30, 1500, 9000]).unwrap();
            let milliseconds = random.u64(..longest);
            skipping.advance(milliseconds);
            (0..milliseconds).for_each(|_| plain.advance(1));
            assert!(states(&skipping.machines) == states(&plain.machines), "{sources}round {round}");
            let (module, input, is_closed) = (random.usize(..3), random.usize(..2), random.bool());
            for network in [&mut skipping, &mut plain] {
                network.machines[module].set_closed(input, is_closed);
            }
        }
    }
}

#[test]
fn things_that_run_ahead_of_an_idle_module_change_no_result() {
    let mut random = seeded();
    let things = [
        "thing room(heater: Co1, sensor: IR12, inertia: 1h)",
        "thing blind(up: Co1, down: Co2, top: DI1, bottom: DI2, travel: 4s)",
        "thing tank(pump: Co1, low: DI1, high: DI2, fills: 10s, empties: 40s)",
    ];
    let things = things.map(|line| member("things", 1, &format!("model drm88r\n{line}")).things);
    for _ in 0..60 {
        let (sources, members) = building(&mut random);
        let wired = [0; 3].map(|_| &things[random.usize(..3)][..]);
        let mut skipping = World::with_things(Network::in_building(&members, None), &wired);
        let mut plain = skipping.clone();
        plain.network.machines = plain.network.machines.into_iter().map(Machine::without_skipping).collect();
        for _ in 0..3 {
            let (milliseconds, value) = (random.u64(..15_000), random.i16(0..2));
            for world in [&mut skipping, &mut plain] {
                world.write("Co1".parse().unwrap(), value);
                world.advance(milliseconds);
            }
            assert!(states(&skipping.network.machines) == states(&plain.network.machines), "{sources}");
            assert!((0..3).all(|module| skipping.things_of(module) == plain.things_of(module)), "{sources}");
        }
    }
}

/// At one slot a millisecond, the plain network shows every moment.
#[test]
fn an_invariant_of_two_modules_stops_at_the_first_moment_at_which_it_is_broken() {
    let (mut random, mut stops) = (seeded(), 0);
    for _ in 0..150 {
        let (sources, members) = building(&mut random);
        let sides = [random.u8(1..=2), 3].map(|unit| {
            let name = random.choice(["IR500", "IR501", "Co1", "Co2", "Tim0", "IR9010"]).unwrap();
            Formula::At(unit, Box::new(Formula::Register(name.parse().unwrap())))
        });
        let sum = Formula::Compute(Operation::Add, Box::new(sides));
        let never = Formula::Compare(Comparison::Equal, Box::new([sum, Formula::Constant(random.i16(1..4))]));
        let mut bench = Bench::in_building(&members, Some(1), start());
        let mut plain = plain(&bench);
        bench.set_invariants(vec![Invariant { line: 1, never: never.clone() }]);
        reach(&mut bench, Goal::Milliseconds(15_000));
        let read = |network: &Network| {
            never.value_at(None, &|unit, it| network.machines[network.peer_at(unit).unwrap()].peek(it))
        };
        while read(&plain) == 0 && plain.time() < bench.time() {
            plain.advance(1);
        }
        if bench.fault().is_none() {
            assert_eq!(bench.time(), plain.time(), "{sources}{never:?}");
            assert!(states(bench.machines()) == states(&plain.machines), "{sources}{never:?}");
            assert_eq!(
                bench.stop() == Some(Stop::Invariant { line: 1 }),
                read(&plain) != 0,
                "{sources}{never:?}"
            );
            stops += read(&plain);
        }
    }
    assert!(stops >= 20, "{stops}");
}

#[test]
fn going_back_gives_the_same_states_in_every_module() {
    let mut random = seeded();
    let things =
        "model drm88r; thing button(input: DI1); thing room(heater: Co1, sensor: IR12, inertia: 20s)";
    for _ in 0..40 {
        let (sources, mut members) = building(&mut random);
        members[random.usize(..3)].things = member("things", 1, things).things;
        let mut bench = Bench::in_building(&members, None, start());
        bench.trace_all(&[0, 1, 2].map(|module| (module, "Co1".parse().unwrap())));
        let mut visited = Vec::new();
        for _ in 0..10 {
            let goal = if random.u8(..3) == 0 { Goal::Slot } else { Goal::Milliseconds(random.u64(1..6000)) };
            let (before, module) = (bench.time(), random.usize(..3));
            bench.focus(random.usize(..3));
            reach(&mut bench, goal);
            bench.act(match random.u8(..8) {
                0 => Action::PowerCut { has_battery: random.bool() },
                1 | 2 => Action::Power { module, is_on: !bench.machines()[module].is_powered() },
                3 => Action::Plug { module, is_plugged: random.bool() },
                _ => Action::Close(Terminal { module, input: random.usize(..2) }, random.bool()),
            });
            visited.pop_if(|_| bench.time() == before);
            visited.push((bench.time(), states(bench.machines())));
        }
        random.shuffle(&mut visited);
        for (time, expected) in &visited {
            reach(&mut bench, Goal::Time(*time));
            assert!(states(bench.machines()) == *expected, "{sources}at {time}");
        }
    }
}
