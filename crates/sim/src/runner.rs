//! Runs a `test` block.

use scenarist_catalog::{
    Program,
    script::{Check, Probe, Test, TestCommand},
};
use scenarist_text::{Explain, Message};
use serde::Serialize;

use crate::{
    Action, Fault, Machine, Mark, Network, Stop, Stops, machine::Watcher, monitor::Monitor, world::World,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Passed,
    Failed {
        line: usize,
        failure: Failure,
    },
    /// The program faulted while the command on `line` ran.
    Faulted {
        line: usize,
        fault: Fault,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Failure {
    Unexpected {
        subject: String,
        comparison: &'static str,
        expected: i16,
        actual: i16,
    },
    /// `values` has each name of the condition with its value.
    NotSo {
        condition: String,
        values: Vec<String>,
    },
    /// `after` is the time since the start of the test.
    InvariantBroken {
        after: String,
    },
    /// An expectation failed after the module had lost its program.
    Wiped,
}

impl Explain for Failure {}

impl Outcome {
    /// The source line to blame, and why. A fault is blamed on its slot's line.
    pub fn failure(&self, line_of_slot: impl FnOnce(usize) -> Option<usize>) -> Option<(usize, Message)> {
        match self {
            Self::Passed => None,
            Self::Failed { line, failure } => Some((*line, failure.message())),
            Self::Faulted { line, fault } => {
                Some((line_of_slot(fault.slot).unwrap_or(*line), fault.message()))
            }
        }
    }
}

/// A test in progress. It runs in slices, so that a long `wait` never freezes its caller.
pub struct TestRun {
    world: World,
    test: Test,
    next_command: usize,
    /// The slots' worth of the present command that is already done.
    done: u64,
    stops: Stops,
    /// What has been done, and when.
    pub(crate) actions: Vec<(u64, Action)>,
}

pub fn run_test(program: &Program, test: &Test) -> Outcome {
    let mut run = TestRun::new(program, test);
    loop {
        if let Some(outcome) = run.proceed(u64::MAX) {
            return outcome;
        }
    }
}

/// As a test starts: at power-on, with its settings saved.
pub(crate) fn world_of(program: &Program, test: &Test) -> World {
    let main = Machine::new(program).with_settings(&test.settings);
    World::new(Network::with_programs(main, &test.peers, &test.peer_programs), &test.things)
}

impl TestRun {
    pub fn new(program: &Program, test: &Test) -> Self {
        let (stops, actions) = Default::default();
        Self { world: world_of(program, test), test: test.clone(), next_command: 0, done: 0, stops, actions }
    }

    pub fn test(&self) -> &Test {
        &self.test
    }

    pub fn time(&self) -> u64 {
        self.world.time()
    }

    /// Which slots the test has reached.
    pub fn marks(&self) -> &[Mark] {
        self.world.main().marks()
    }

    /// The share of its waits and steps that is over.
    pub fn progress(&self) -> f64 {
        let length = |commands: &[(usize, TestCommand)]| {
            commands.iter().map(|&(_, it)| self.length(it) as f64).sum::<f64>()
        };
        (length(&self.test.commands[..self.next_command]) + self.done as f64)
            / length(&self.test.commands).max(1.0)
    }

    fn length(&self, command: TestCommand) -> u64 {
        match command {
            TestCommand::Step(steps) => steps,
            TestCommand::Wait { milliseconds } => milliseconds.saturating_mul(self.world.main().rate()),
            _ => 0,
        }
    }

    /// Does as much work as `budget` milliseconds of a busy program take. `None` means that there is more to do.
    pub fn proceed(&mut self, budget: u64) -> Option<Outcome> {
        // A fault is noticed between slices, so they stay short even on an endless budget.
        const LONGEST_SLICE: u64 = 100_000;
        let mut effort = budget.saturating_mul(self.world.main().rate());
        while let Some(&(line, command)) = self.test.commands.get(self.next_command) {
            let mut slice = effort.min(LONGEST_SLICE);
            effort -= slice;
            let failure =
                self.perform(command, &mut slice).map(|(own, failure)| (own.unwrap_or(line), failure));
            effort += slice;
            if let Some(fault) = self.world.main().fault() {
                return Some(Outcome::Faulted { line, fault });
            } else if let Some((line, failure)) = failure {
                return Some(Outcome::Failed { line, failure });
            } else if self.done == self.length(command) {
                (self.next_command, self.done) = (self.next_command + 1, 0);
            } else if effort == 0 {
                return None;
            }
        }
        Some(Outcome::Passed)
    }

    /// A failure has a line if that is not the command's own.
    fn perform(&mut self, command: TestCommand, effort: &mut u64) -> Option<(Option<usize>, Failure)> {
        let (left, start) = (self.length(command) - self.done, self.world.time());
        let action = match command {
            TestCommand::Set(place, value) => Some(Action::Force(place, value)),
            TestCommand::Clock(moment) => Some(Action::SetClock(moment.into())),
            TestCommand::Outage { has_battery } => Some(Action::PowerCut { has_battery }),
            TestCommand::Step(_) => Some(Action::Step(left.min(*effort))),
            TestCommand::Release(register) => Some(Action::Release(register)),
            TestCommand::Wait { .. } => None,
            TestCommand::Never(index) => {
                self.stops.invariants.extend(self.test.invariants.get(index).cloned());
                return None;
            }
            TestCommand::Check(index) => {
                return self.check(self.test.checks.get(index)?).map(|failure| (None, failure));
            }
            TestCommand::Expect(subject, comparison, wanted) => {
                let (actual, expected) = (self.value(subject), self.value(wanted));
                let failure = Failure::Unexpected {
                    subject: subject.to_string(),
                    comparison: comparison.symbol(),
                    expected,
                    actual,
                };
                let failure = if self.world.main().was_wiped() { Failure::Wiped } else { failure };
                return (!comparison.holds(actual, expected)).then_some((None, failure));
            }
        };
        let mut monitor = Monitor::new(Some(&self.stops), self.world.main(), true);
        let mut watcher: Option<&mut dyn Watcher> = monitor.watching();
        match action {
            Some(action) => {
                self.actions.push((start, action));
                self.world.apply(action, &mut watcher);
                if let Action::Step(steps) = action {
                    (self.done, *effort) = (self.done + steps, *effort - steps);
                }
            }
            None => {
                self.world.run_to(start.saturating_add(left), effort, &mut watcher);
                self.done = if self.world.time() == u64::MAX {
                    self.length(command)
                } else {
                    self.done + (self.world.time() - start)
                };
            }
        }
        let Some(Stop::Invariant { line }) = monitor.stop else { return None };
        Some((
            Some(line),
            Failure::InvariantBroken { after: crate::show_elapsed(self.world.main().milliseconds()) },
        ))
    }

    fn check(&self, check: &Check) -> Option<Failure> {
        let main = self.world.main();
        let read = |register| main.read(register).unwrap_or_default();
        if check.holds.value(&read) != 0 {
            return None;
        } else if main.was_wiped() {
            return Some(Failure::Wiped);
        }
        let values = check.shown.iter().map(|(name, formula, unit)| {
            let word = formula.value(&read);
            format!("{name} = {}", unit.map_or_else(|| word.to_string(), |unit| unit.literal(word)))
        });
        Some(Failure::NotSo { condition: check.text.clone(), values: values.collect() })
    }

    fn value(&self, probe: Probe) -> i16 {
        match probe {
            Probe::Constant(constant) => constant,
            // The compiler lets a test name only registers that can be read.
            Probe::Register(place) => self.world.network.machines[self.world.machine_at(place.unit)]
                .read(place.register)
                .unwrap_or_default(),
            Probe::NextSlot => self.world.main().next_slot() as i16,
        }
    }
}
