//! How much work the example house is to simulate. A bench counts the slots that it really runs, so these hold
//! however fast the computer is.

use scenarist_catalog::{Role, script::Member};
use scenarist_project::{Project, read_project};
use scenarist_sim::{Bench, Goal, Machine, Network, World};

const HOUSE: &str = include_str!("../../../../public/examples/house/en.toml");
const HOUR_MS: u64 = 3_600_000;
/// Long enough that the last leg of a slice, which is always finished, adds little to it.
const SLICE: u64 = 2_000_000;

fn house() -> Project {
    read_project(HOUSE).expect("a project").0
}

fn members(project: &Project) -> Vec<Member> {
    project.build().members().expect("no errors")
}

/// Gives the slots that it ran, and the bytes of its history.
fn run(members: &[Member], hours: u64) -> [u64; 2] {
    let mut bench = Bench::in_building(members, None, jiff::civil::date(2026, 1, 6).at(0, 0, 0, 0).into());
    bench.go(Goal::Milliseconds(hours * HOUR_MS));
    let slices = std::iter::repeat_with(|| bench.work(SLICE)).take_while(|&has_more| has_more).count();
    assert_eq!((bench.stop(), bench.fault()), (None, None));
    [(slices as u64 + 1) * SLICE, bench.bytes() as u64]
}

/// The slots that the modules themselves would run.
fn slots_in(members: &[Member], hours: u64) -> u64 {
    members.iter().map(|it| u64::from(it.program.model.behaviour.slots_per_ms) * hours * HOUR_MS).sum()
}

#[test]
fn a_day_of_the_house_is_mostly_skipped() {
    let members = members(&house());
    let [work, _] = run(&members, 24);
    assert!(work * 50 < slots_in(&members, 24), "{work}");
}

/// Its timers are set on every pass, and its floors warm, which is where skipping has most to get right.
#[test]
fn skipping_changes_nothing_in_the_house() {
    let members = members(&house());
    let things = Vec::from_iter(members.iter().map(|member| &member.things[..]));
    let mut network = Network::in_building(&members, None);
    let before_dusk = jiff::civil::date(2026, 1, 6).at(16, 8, 0, 0).into();
    network.machines.iter_mut().for_each(|machine| machine.set_calendar(before_dusk));
    let mut skipping = World::with_things(network, &things);
    let mut plain = skipping.clone();
    plain.network.machines = plain.network.machines.into_iter().map(Machine::without_skipping).collect();
    for milliseconds in [7_013, 131_071, 65_537, 250_007] {
        let states = [&mut skipping, &mut plain].map(|world| {
            world.advance(milliseconds);
            Vec::from_iter(world.network.machines.iter().map(Machine::state))
        });
        assert!(states[0] == states[1], "after {milliseconds} ms more");
    }
}

#[test]
fn ten_times_the_modules_take_at_most_twelve_times_the_work_and_the_memory() {
    let house = members(&house());
    let mut street = house.clone();
    for member in (1..10).flat_map(|_| &house) {
        let mut copy = Member { unit: street.len() as u8 + 1, ..member.clone() };
        // A line has one master.
        copy.settings.extend(copy.program.model.registers.first(Role::BusMaster).map(|switch| (switch, 0)));
        street.push(copy);
    }
    let ([work, bytes], [more_work, more_bytes]) = (run(&house, 6), run(&street, 6));
    assert!(more_work <= 12 * work, "{work} and {more_work}");
    assert!(more_bytes <= 12 * bytes, "{bytes} and {more_bytes}");
}

#[test]
fn a_master_that_polls_does_not_keep_the_rest_awake() {
    let mut project = house();
    let garden = project.build().modules.iter().find(|it| it.is_master()).unwrap().id;
    project.change(garden, |entry| {
        entry.source = entry.source.replace("\nlawn = ", "\nlawn = Heating.hall_floor > 5°C and ");
        assert!(entry.source.contains("Heating.hall_floor"));
    });
    let members = members(&project);
    let [work, _] = run(&members, 1);
    assert!(work * 10 < slots_in(&members, 1), "{work}");
}
