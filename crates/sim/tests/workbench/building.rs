//! Several modules on one bench, in one test and on one virtual bus.

use scenarist_catalog::{
    Comparison, Formula, Operation, PressTimes, Register,
    script::{Invariant, Member, Place, Probe, Test, TestCommand},
};
use scenarist_sim::{
    Action, Bench, Cause, Failure, Goal, Machine, Outcome, Press, Stop, Stops, Terminal, TestRun, VirtualBus,
};

use crate::{analysed, as_master, member, reach};

const LIGHTS: usize = 0;
const MASTER: usize = 1;
const DIMMER: usize = 2;

/// Three speeds, with the master in the middle. Its button puts the lamp of unit 2 out.
fn house() -> Vec<Member> {
    let lights = "model drm88r@4.1
        input key = button(1); output lamp = relay(1)
        when key.pressed { lamp = on }
        thing button(input: key)
        thing room(heater: Co1, sensor: IR12, inertia: 20s)";
    let master = "model drm88er@extended
        input leaving = button(1)
        when leaving.pressed { HR2901 = 2; HR2902 = 5; HR2903 = 1; HR2904 = 0; HR2900 = 1 }";
    let dimmer = "model ddm845r@3.31\nevery 1s { IR500 += 1 }";
    vec![member("Lights", 2, lights), as_master(member("Garden", 1, master)), member("Living", 4, dimmer)]
}

fn register(name: &str) -> Register {
    name.parse().expect("a register")
}

fn at(unit: u8, name: &str) -> Formula {
    Formula::At(unit, Box::new(Formula::Register(register(name))))
}

fn both(one: Formula, other: Formula) -> Formula {
    Formula::Compute(Operation::And, Box::new([one, other]))
}

fn is(formula: Formula, value: i16) -> Formula {
    Formula::Compare(Comparison::Equal, Box::new([formula, Formula::Constant(value)]))
}

fn value(bench: &Bench, module: usize, name: &str) -> i16 {
    bench.machines()[module].peek(register(name))
}

fn press(bench: &mut Bench, module: usize) {
    bench.press_at(Terminal { module, input: 0 }, Press::Short, PressTimes { long_ms: 1000, double_ms: 400 });
    reach(bench, Goal::Milliseconds(2000));
}

fn lit_house() -> Bench {
    let mut bench = Bench::in_building(&house(), None, jiff::civil::date(2026, 1, 5).at(7, 0, 0, 0).into());
    press(&mut bench, LIGHTS);
    assert_eq!(value(&bench, LIGHTS, "Co1"), 1);
    bench
}

#[test]
fn a_write_over_the_bus_names_the_master_and_its_slot() {
    let mut bench = lit_house();
    press(&mut bench, MASTER);
    let Some((time, Cause::Bus { master: MASTER, register: written, slot: Some(slot), asked })) =
        bench.last_change(LIGHTS, 0)
    else {
        panic!("{:?}", bench.last_change(LIGHTS, 0))
    };
    assert_eq!(written, register("Co1"));
    // A frame takes 10 ms, from the start of the next millisecond.
    assert!((10 * bench.rate()..=12 * bench.rate()).contains(&(time - asked)));
    for (time, lamp) in [(time, 0), (time - 1, 1)] {
        reach(&mut bench, Goal::Time(time));
        assert_eq!(value(&bench, LIGHTS, "Co1"), lamp);
    }
    reach(&mut bench, Goal::Time(asked - 1));
    assert_eq!((bench.machines()[MASTER].next_slot(), value(&bench, MASTER, "HR2900")), (slot, 0));
    reach(&mut bench, Goal::Time(asked));
    assert_eq!(value(&bench, MASTER, "HR2900"), 1);
}

#[test]
fn an_unplugged_module_runs_on_and_hears_nothing() {
    for unplugged in [LIGHTS, MASTER] {
        let mut bench = lit_house();
        bench.act(Action::Plug { module: unplugged, is_plugged: false });
        press(&mut bench, MASTER);
        assert_eq!((value(&bench, LIGHTS, "Co1"), value(&bench, MASTER, "HR2906")), (1, 5));
        bench.act(Action::Plug { module: unplugged, is_plugged: true });
        press(&mut bench, MASTER);
        assert_eq!((value(&bench, LIGHTS, "Co1"), value(&bench, MASTER, "HR2906")), (0, 0));
    }
}

#[test]
fn a_module_without_power_drops_its_outputs_and_starts_as_after_a_cut() {
    let (mut bench, mut cut) = (lit_house(), lit_house());
    bench.act(Action::Power { module: LIGHTS, is_on: false });
    assert_eq!(bench.last_change(LIGHTS, 0).map(|(_, cause)| cause), Some(Cause::PowerOff));
    press(&mut bench, LIGHTS);
    bench.write(LIGHTS, register("Co2"), 1);
    press(&mut bench, MASTER);
    assert_eq!(["Co1", "Co2"].map(|coil| value(&bench, LIGHTS, coil)), [0, 0]);
    assert_eq!(value(&bench, MASTER, "HR2906"), 5);
    assert!(value(&bench, DIMMER, "IR500") >= 5);

    bench.act(Action::Power { module: LIGHTS, is_on: true });
    cut.act(Action::PowerCut { has_battery: true });
    assert_eq!(value(&bench, LIGHTS, "Co1"), value(&cut, LIGHTS, "Co1"));
    assert_eq!(Vec::from_iter(bench.machines().iter().map(Machine::restarts)), [1, 0, 0]);
    press(&mut bench, MASTER);
    assert_eq!((value(&bench, LIGHTS, "Co1"), value(&bench, MASTER, "HR2906")), (0, 0));
}

#[test]
fn a_stop_in_any_module_leaves_all_at_one_moment() {
    let mut bench = lit_house();
    bench.set_stops(DIMMER, Stops { changes: vec![register("IR500")], ..Stops::default() });
    let count = value(&bench, DIMMER, "IR500");
    reach(&mut bench, Goal::Milliseconds(60_000));
    assert_eq!(bench.stop(), Some(Stop::Changed { register: register("IR500"), from: count, to: count + 1 }));
    assert_eq!(bench.stopped_module(), Some(DIMMER));
    assert!(
        bench.machines().iter().all(|it| (0.0..0.25).contains(&(bench.milliseconds() - it.milliseconds())))
    );

    let only_if = Some(is(at(4, "IR500"), 20));
    let slot = (0..114).rfind(|&slot| bench.machines()[LIGHTS].marks()[slot].visited).unwrap();
    bench.set_stops(DIMMER, Stops::default());
    bench.set_stops(LIGHTS, Stops { breakpoints: vec![(slot, only_if)], ..Stops::default() });
    reach(&mut bench, Goal::Milliseconds(60_000));
    assert_eq!((bench.stop(), bench.stopped_module()), (Some(Stop::Breakpoint { slot }), Some(LIGHTS)));
    assert_eq!((value(&bench, DIMMER, "IR500"), bench.machines()[LIGHTS].next_slot()), (20, slot));
}

#[test]
fn a_projects_invariant_stops_at_the_tick_at_which_it_breaks() {
    let mut bench = lit_house();
    bench.set_invariants(vec![Invariant { line: 7, never: both(at(2, "Co1"), is(at(4, "IR500"), 30)) }]);
    reach(&mut bench, Goal::Milliseconds(60_000));
    assert_eq!((bench.stop(), bench.stopped_module()), (Some(Stop::Invariant { line: 7 }), None));
    let time = bench.time();
    assert_eq!(value(&bench, DIMMER, "IR500"), 30);
    reach(&mut bench, Goal::Milliseconds(5000));
    assert_eq!(bench.stop(), None);
    reach(&mut bench, Goal::Time(time - 1));
    assert_eq!(value(&bench, DIMMER, "IR500"), 29);
}

#[test]
fn any_module_can_be_stepped_and_stepped_back_without_a_restart() {
    let mut bench = lit_house();
    for module in [MASTER, LIGHTS, DIMMER] {
        bench.focus(module);
        reach(&mut bench, Goal::Slot);
        let before = (bench.machine().time(), bench.machine().next_slot());
        reach(&mut bench, Goal::Slot);
        assert!(bench.machine().time() > before.0);
        reach(&mut bench, Goal::SlotBack);
        assert_eq!((bench.machine().time(), bench.machine().next_slot()), before);
    }
    let mut renamed = house();
    renamed[LIGHTS].name = "Lamps".to_owned();
    assert!(!bench.set_members(&renamed, None));
    assert_eq!(value(&bench, LIGHTS, "Co1"), 1);
    assert!(bench.set_members(&renamed[..2], None));
    assert_eq!((bench.time(), bench.focused(), bench.machines().len()), (0, MASTER, 2));
}

#[test]
fn one_recording_follows_several_modules_into_the_past() {
    let mut bench = lit_house();
    press(&mut bench, MASTER);
    bench.trace_all(&[(LIGHTS, register("Co1")), (MASTER, register("Co1")), (MASTER, register("HR2900"))]);
    while bench.work(100_000) {}
    let traces = bench.recording().traces().iter();
    let values = traces.map(|trace| Vec::from_iter(trace.samples().iter().filter_map(|it| it.last)));
    assert_eq!(Vec::from_iter(values), [vec![0, 1, 0], vec![0], vec![0, 1, 0]]);
}

fn test_of(commands: Vec<TestCommand>, invariants: Vec<Invariant>) -> Test {
    let blank = analysed("model drm88r\ntest \"blank\" { wait 1s }").compiled.tests.remove(0);
    Test { commands: (1..).zip(commands).collect(), invariants, ..blank }
}

#[test]
fn what_was_done_to_a_building_is_a_test_that_passes() {
    let mut bench = lit_house();
    bench.act(Action::Plug { module: LIGHTS, is_plugged: false });
    press(&mut bench, MASTER);
    bench.act(Action::Plug { module: LIGHTS, is_plugged: true });
    press(&mut bench, MASTER);
    let script = bench.script();
    assert!(script.contains(&TestCommand::Plug { unit: 2, is_plugged: false }));
    let lamp = Probe::Register(Place { register: register("Co1"), unit: Some(2) });
    assert!(script.contains(&TestCommand::Expect(lamp, Comparison::Equal, Probe::Constant(1))));
    let mut run = TestRun::in_building(&house(), DIMMER, &test_of(script, Vec::new()));
    assert_eq!(run.finish(), Outcome::Passed);

    let change = bench.last_change(LIGHTS, 0);
    bench.replay(&run);
    while bench.work(100_000) {}
    assert_eq!((bench.focused(), bench.last_change(LIGHTS, 0)), (DIMMER, change));
}

#[test]
fn a_failure_says_whose_line_or_slot_it_was() {
    let wait = TestCommand::Wait { milliseconds: 10_000 };
    let mut members = house();
    members[DIMMER] = member("Living", 4, "model ddm845r@3.31\nevery 1s { IR500 += 1 }\nnever IR500 == 3");
    let outcome = TestRun::in_building(&members, LIGHTS, &test_of(vec![wait], Vec::new())).finish();
    let Outcome::Failed { line: 1, failure: Failure::InvariantBrokenIn { module, line: 3, .. } } = outcome
    else {
        panic!("{outcome:?}")
    };
    assert_eq!(module, "Living");

    // A register with no unit is of the first module.
    let never = both(is(Formula::Register(register("IR500")), 2), is(at(2, "Co1"), 0));
    let test = test_of(vec![TestCommand::Never(0), wait], vec![Invariant { line: 9, never }]);
    let outcome = TestRun::in_building(&house(), DIMMER, &test).finish();
    assert!(matches!(outcome, Outcome::Failed { line: 9, failure: Failure::InvariantBroken { .. } }));

    members[DIMMER] = member("Shed", 4, "model drm88r@4.1\nIR500 = 200\nIR501 = Co[IR500]");
    let outcome = TestRun::in_building(&members, LIGHTS, &test_of(vec![wait], Vec::new())).finish();
    assert!(
        matches!(outcome, Outcome::Failed { failure: Failure::FaultIn { module, .. }, .. } if module == "Shed")
    );
}

#[test]
fn a_virtual_master_reaches_a_module_that_joins_the_bus_later() {
    let members = house();
    let mut bus = VirtualBus::new(vec![Machine::of_member(&members[MASTER])]);
    bus.advance(5000);
    let lights = bus.add(Machine::of_member(&members[LIGHTS]));
    // Write Single Coil: unit 2, coil 1, on.
    let request = [0x02, 0x05, 0x00, 0x01, 0xFF, 0x00, 0xDD, 0xC9];
    assert_eq!(bus.receive(&request), request);
    bus.advance(1000);
    assert_eq!(bus.slaves()[lights].machine.uptime_ms(), 1000);
    assert_eq!(bus.slaves()[lights].machine.peek(register("Co1")), 1);
    bus.slaves_mut()[0].machine.set_closed(0, true);
    bus.advance(1000);
    assert_eq!(bus.slaves()[lights].machine.peek(register("Co1")), 0);
}
