//! The example project, in both languages.

use scenarist_lang::format;
use scenarist_project::{Project, read_project, write_project};
use scenarist_sim::{Machine, Outcome, TestRun};

const FILES: [&str; 2] = [
    include_str!("../../../../public/examples/house/en.toml"),
    include_str!("../../../../public/examples/house/ru.toml"),
];

/// In the project's order. Lights has 70 for its six lamps, and 35 for the porch and the fan.
const MOST_SLOTS: [usize; 5] = [70 + 35, 114, 100, 40, 40];
const MOST_LINES: usize = 40;

fn houses() -> [Project; 2] {
    FILES.map(|file| read_project(file).expect("a project").0)
}

#[test]
fn it_is_written_as_the_page_would_write_it() {
    for (house, file) in houses().iter().zip(FILES) {
        assert_eq!(write_project(house, 0), file);
        for source in house.modules.values().map(|entry| &entry.source).chain([&house.tests]) {
            assert_eq!(format(source).as_ref(), Some(source));
        }
    }
}

#[test]
fn it_keeps_within_its_limits_with_no_warning() {
    for house in houses() {
        let mut slots = Vec::new();
        for module in &house.build().modules {
            let (compiled, name) = (module.compiled(), module.name());
            assert_eq!(compiled.diagnostics, [], "{name}");
            slots.push(compiled.program.as_ref().unwrap().used().count());
            let code = module.entry.source.lines().map(|line| line.split('#').next().unwrap());
            let code: Vec<_> = code.filter(|line| !line.is_empty()).collect();
            assert!(code.len() <= MOST_LINES, "{name}: {}", code.len());
            let unpinned = code.iter().map(|line| line.split(" at ").next().unwrap());
            let mut words = unpinned.flat_map(|line| line.split(|c: char| !c.is_alphanumeric()));
            assert_eq!(
                words.find(|word| word.parse::<scenarist_catalog::Register>().is_ok()),
                None,
                "{name}"
            );
        }
        println!("slots: {slots:?}");
        assert_eq!(slots.len(), MOST_SLOTS.len());
        assert!(slots.iter().zip(MOST_SLOTS).all(|(&used, most)| used <= most), "{slots:?}");
    }
}

#[test]
fn both_languages_test_the_same() {
    let [english, russian] = houses().map(|house| {
        let tests = house.tests_of(&house.build()).tests;
        Vec::from_iter(tests.into_iter().map(|test| (test.commands, test.invariants)))
    });
    assert!(english.len() >= 6);
    assert_eq!(english, russian);
}

fn passes_its_tests(house: &Project) {
    let building = house.build();
    let (compiled, members) = (house.tests_of(&building), building.members().expect("no errors"));
    assert_eq!(compiled.diagnostics, []);
    let outcomes =
        compiled.tests.iter().map(|test| (&test.name, TestRun::in_building(&members, 0, test).finish()));
    assert_eq!(Vec::from_iter(outcomes.filter(|(_, outcome)| *outcome != Outcome::Passed)), []);
}

#[test]
fn it_passes_its_tests_in_english() {
    passes_its_tests(&houses()[0]);
}

#[test]
fn it_passes_its_tests_in_russian() {
    passes_its_tests(&houses()[1]);
}

#[test]
fn a_master_off_that_comes_twice_in_one_pass_does_not_stick() {
    for house in houses() {
        let lights = &house.build().modules[0];
        let (_, flag) = lights.compiled().names.last().expect("the master-off's variable");
        let mut machine = Machine::of_member(&lights.member().expect("no errors"));
        for gap_ms in 1..60 {
            for wait_ms in [1000, gap_ms] {
                machine.advance(wait_ms);
                machine.force(*flag, 1);
            }
            machine.advance(200);
            assert_eq!(machine.peek(*flag), 0, "{gap_ms} ms apart");
        }
    }
}
