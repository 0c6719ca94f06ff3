//! A random program in the simulator, looked at after every slot.

use fastrand::Rng;
use jiff::{
    SignedDuration,
    civil::{DateTime, date},
};
use scenarist_catalog::{Model, Register};
use scenarist_lang::{Compiled, Problem, compile, decode};
use scenarist_sim::Machine;

use crate::{
    evaluator::{Evaluator, Values},
    random::{self, INPUTS, WRITTEN},
    source::{PASSES, Source, TABLE},
};

/// One of each kind of firmware.
pub const FIRMWARES: [&str; 5] =
    ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31", "drm88r@classic", "ddl04er@extended"];
/// In this time every model has sampled every contact.
pub const SAMPLING_MS: u64 = 16;

/// The values that a pass goes through, with no two alike in a row.
pub type History = Vec<Vec<i16>>;

pub fn seeded() -> Rng {
    Rng::with_seed(std::env::var("SCENARIST_SEED").map_or(5, |seed| seed.parse().expect("a number")))
}

/// Runs a program to the first slot after its wait for the inputs.
pub fn pass_wait(machine: &mut Machine) {
    let Some((wait, slots)) = machine.program().wait() else { return };
    while machine.next_slot() < slots.end {
        machine.advance_between_slots(wait.needs_timer(machine.model()).into());
        machine.step(1);
    }
}

/// `None` for a program that does not fit with its safeguards, or has a line of one slot that is warned of.
pub fn random_program(
    random: &mut Rng,
    model: &'static Model,
    written: &[&'static str],
) -> Option<(Source, Compiled)> {
    let source = random::program(random, &model.id, written);
    let compiled = compile(&source.to_string());
    let is_left_out = compiled.diagnostics.iter().any(|found| {
        matches!(
            found.problem,
            Problem::ProgramTooLong { .. }
                | Problem::NoFreeTimer
                | Problem::ReadsLevel { .. }
                | Problem::ReadsTooEarly { .. }
                | Problem::ReadsTwice { .. }
        )
    });
    assert!(is_left_out || compiled.program.is_some(), "{source}\n{:?}", compiled.diagnostics);
    (!is_left_out).then_some((source, compiled))
}

pub fn random_value(random: &mut Rng, input: &str) -> i16 {
    if input == "IR11" { random.i16(-2..4) } else { random.i16(0..2) }
}

#[derive(Clone)]
pub struct Run {
    pub machine: Machine,
    watched: Vec<(&'static str, Register)>,
    passes: Register,
    start: DateTime,
}

impl Run {
    /// Both stand before the first statement, with the same inputs.
    pub fn start<'a>(source: &'a Source, compiled: &Compiled, random: &mut Rng) -> (Self, Evaluator<'a>) {
        let register = |name: &str| {
            let named = compiled.names.iter().find(|(given, _)| given == name);
            named.map_or_else(|| name.parse().expect("a register"), |&(_, register)| register)
        };
        let mut run = Self {
            machine: Machine::new(compiled.program.as_ref().expect("a program")),
            watched: [&WRITTEN[..], &TABLE].concat().into_iter().map(|name| (name, register(name))).collect(),
            passes: register(PASSES),
            // A Friday or a Saturday.
            start: date(2026, 1, random.i8(9..=10)).at(23, 59, 55, 0),
        };
        run.machine.set_calendar(run.start.into());
        let mut values: Values = run.watched.iter().map(|&(name, _)| name).zip(run.values()).collect();
        for input in INPUTS {
            values.insert(input, random_value(random, input));
            run.set_input(input, values[input]);
        }
        pass_wait(&mut run.machine);
        let mut evaluator = Evaluator::new(source, values);
        run.tell_time(&mut evaluator);
        evaluator.power_on();
        (run, evaluator)
    }

    pub fn set_input(&mut self, input: &str, value: i16) {
        self.machine.force(input.parse().expect("a register"), value);
        self.machine.advance_between_slots(SAMPLING_MS);
    }

    pub fn clock_at(&self, uptime_ms: u64) -> DateTime {
        self.start + SignedDuration::from_millis(uptime_ms as i64)
    }

    pub fn tell_time(&self, evaluator: &mut Evaluator) {
        evaluator.set_time(self.machine.uptime_ms() / 100, self.clock_at(self.machine.uptime_ms()));
    }

    fn values(&self) -> Vec<i16> {
        self.watched.iter().map(|&(_, register)| self.machine.read(register).expect("a register")).collect()
    }

    /// `between` is called before each slot that is not empty, with how many of those have run.
    pub fn pass(&mut self, mut between: impl FnMut(&mut Self, usize)) -> History {
        let (pass, mut seen) = (self.machine.read(self.passes), vec![self.values()]);
        let program = self.machine.program();
        for count in 0..100_000 {
            while program.instruction(self.machine.next_slot()).is_none() {
                self.machine.step(1);
            }
            between(self, count);
            self.machine.step(1);
            assert_eq!(self.machine.fault(), None, "{}", decode(&program));
            seen.push(self.values());
            if self.machine.read(self.passes) != pass {
                seen.dedup();
                return seen;
            }
        }
        panic!("the pass never ends: {}", decode(&program));
    }

    /// The evaluator's states, from where the machine stands now.
    pub fn history(&self, states: &[Values]) -> History {
        let watched = |state: &Values| self.watched.iter().map(|(name, _)| state[name]).collect();
        let mut history: History = [self.values()].into_iter().chain(states.iter().map(watched)).collect();
        history.dedup();
        history
    }
}
