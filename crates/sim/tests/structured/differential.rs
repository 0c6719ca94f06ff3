//! The compiler and the simulator against a plain evaluator, on every model.

use fastrand::Rng;
use jiff::{SignedDuration, civil::date};
use scenarist_catalog::{Model, Register, Runs, models};
use scenarist_lang::{Compiled, Problem, compile, decode, format};
use scenarist_sim::Machine;

use crate::{
    evaluator::{Evaluator, Values},
    random::{self, INPUTS, WRITTEN},
    source::{PASSES, Source, TABLE},
};

const PROGRAMS: usize = 150;
const PASSES_OF_EACH: usize = 40;

struct Run<'a> {
    machine: Machine,
    compiled: &'a Compiled,
    watched: Vec<(&'static str, Register)>,
    text: &'a str,
}

impl Run<'_> {
    fn values(&self) -> Values {
        self.watched
            .iter()
            .map(|&(name, register)| (name, self.machine.read(register).expect("a register")))
            .collect()
    }

    /// After each slot, all values are as they were, or as after the source's next write.
    fn follow_pass(&mut self, mut expected: Vec<Values>) {
        let passes = |machine: &Machine| machine.read(PASSES.parse().expect("a register"));
        let (pass, mut seen) = (passes(&self.machine), vec![self.values()]);
        let mut steps = 0..100_000;
        while passes(&self.machine) == pass && self.machine.fault().is_none() && steps.next().is_some() {
            self.machine.step(1);
            seen.push(self.values());
        }
        expected.insert(0, seen[0].clone());
        expected.dedup();
        seen.dedup();
        assert!(
            seen == expected && passes(&self.machine) != pass,
            "{}\n{}\npass {pass:?}, fault {:?}\nseen {seen:?}\nexpected {expected:?}",
            self.text,
            decode(self.compiled.program.as_ref().expect("a program")),
            self.machine.fault(),
        );
    }
}

fn compare(source: &Source, text: &str, compiled: &Compiled, random: &mut Rng) {
    let register = |name: &str| {
        let named = compiled.names.iter().find(|(given, _)| given == name);
        named.map_or_else(|| name.parse().expect("a register"), |&(_, register)| register)
    };
    let watched =
        [&WRITTEN[..], &INPUTS, &TABLE].concat().into_iter().map(|name| (name, register(name))).collect();
    let mut run =
        Run { machine: Machine::new(compiled.program.as_ref().expect("a program")), compiled, watched, text };
    // A Friday or a Saturday.
    let start = date(2026, 1, random.i8(9..=10)).at(23, 59, 55, 0);
    run.machine.set_calendar(start.into());
    let mut evaluator = Evaluator::new(source, run.values());
    for pass in 0..PASSES_OF_EACH {
        for input in INPUTS.into_iter().filter(|_| pass == 0 || random.u8(..3) == 0).collect::<Vec<_>>() {
            let value = if input == "IR11" { random.i16(-2..4) } else { random.i16(0..2) };
            run.machine.force(register(input), value);
            evaluator.values.insert(input, value);
        }
        let now = run.machine.uptime_ms();
        evaluator.set_time(now / 100, start + SignedDuration::from_millis(now as i64));
        if pass == 0 {
            evaluator.power_on();
        }
        run.follow_pass(evaluator.pass());
        run.machine.linger(random.u64(0..450));
    }
}

fn check(model: &'static Model, random: &mut Rng) {
    let (mut compared, mut tried) = (0, 0);
    while compared < PROGRAMS {
        tried += 1;
        let source = random::program(random, &model.id);
        let text = source.to_string();
        let compiled = compile(&text);
        // A line of one slot does whatever the firmware does, and is warned of.
        let is_left_out = |problem: &Problem| {
            matches!(
                problem,
                Problem::ProgramTooLong { .. } | Problem::NoFreeTimer | Problem::ReadsLevel { .. }
            )
        };
        if compiled.diagnostics.iter().any(|found| is_left_out(&found.problem)) {
            continue;
        }
        let program =
            compiled.program.as_ref().unwrap_or_else(|| panic!("{text}\n{:?}", compiled.diagnostics));
        let is_faulty = |(_, words): (usize, &_)| model.quirks(words).iter().any(|quirk| quirk.is_fault());
        let is_valid =
            |(slot, words): (usize, &_)| model.accepts(words) && program.instruction(slot).is_some();
        assert!(!program.used().any(is_faulty) && program.used().all(is_valid), "{text}");
        assert!(program.used().all(
            |(slot, _)| program.instruction(slot).expect("an instruction").runs != Runs::ScheduleBySecond
        ));
        assert_eq!(compile(&format(&text).expect("good grammar")).program, compiled.program, "{text}");
        compare(&source, &text, &compiled, random);
        compared += 1;
    }
    assert!(tried < 3 * PROGRAMS, "{}: only {compared} of {tried} programs fit", model.id);
}

#[test]
fn random_programs_go_through_the_same_values_after_every_slot() {
    let seed = std::env::var("SCENARIST_SEED").map_or(5, |seed| seed.parse().expect("a number"));
    let mut random = Rng::with_seed(seed);
    models().for_each(|model| check(model, &mut random));
}
