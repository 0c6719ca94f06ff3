//! Runs a `test` block.

use scenarist_catalog::{
    Program,
    script::{Command, Place, Probe, Test},
};
use scenarist_text::{Explain, Message};
use serde::Serialize;

use crate::{Fault, Network};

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
    Unexpected { subject: String, comparison: &'static str, expected: i16, actual: i16 },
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
    network: Network,
    test: Test,
    next_command: usize,
    /// The steps or milliseconds of the present command that are already done.
    done: u64,
}

pub fn run_test(program: &Program, test: &Test) -> Outcome {
    let mut run = TestRun::new(program, test);
    loop {
        if let Some(outcome) = run.proceed(u64::MAX) {
            return outcome;
        }
    }
}

impl TestRun {
    pub fn new(program: &Program, test: &Test) -> Self {
        Self { network: Network::new(program, &test.peers), test: test.clone(), next_command: 0, done: 0 }
    }

    /// Works for at most `budget` simulated milliseconds or steps. `None` means that there is more to do.
    pub fn proceed(&mut self, mut budget: u64) -> Option<Outcome> {
        // A fault is noticed between slices, so they stay short even on an endless budget.
        const LONGEST_SLICE: u64 = 1000;
        while let Some(&(line, command)) = self.test.commands.get(self.next_command) {
            let length = match command {
                Command::Step(length) | Command::Wait { milliseconds: length } => length,
                _ => 0,
            };
            let slice = (length - self.done).min(budget).min(LONGEST_SLICE);
            if let Err(failure) = self.perform(command, slice) {
                return Some(Outcome::Failed { line, failure });
            } else if let Some(fault) = self.network.main().fault() {
                return Some(Outcome::Faulted { line, fault });
            }
            budget -= slice;
            self.done += slice;
            if self.done == length {
                (self.next_command, self.done) = (self.next_command + 1, 0);
            } else if budget == 0 {
                return None;
            }
        }
        Some(Outcome::Passed)
    }

    fn perform(&mut self, command: Command, slice: u64) -> Result<(), Failure> {
        match command {
            Command::Set(place, value) => {
                let module = self.module(place);
                self.network.machines[module].force(place.register, value);
            }
            Command::Step(_) => self.network.machines[0].step(slice),
            Command::Wait { .. } => self.network.advance(slice),
            Command::Clock(moment) => {
                self.network.machines.iter_mut().for_each(|machine| machine.set_calendar(moment.into()))
            }
            Command::Expect(subject, comparison, wanted) => {
                let (actual, expected) = (self.value(subject), self.value(wanted));
                if !comparison.holds(actual, expected) {
                    let subject = match subject {
                        Probe::Constant(constant) => constant.to_string(),
                        Probe::Register(place) => place.to_string(),
                        Probe::NextSlot => "PC".to_owned(),
                    };
                    return Err(Failure::Unexpected {
                        subject,
                        comparison: comparison.symbol(),
                        expected,
                        actual,
                    });
                }
            }
        }
        Ok(())
    }

    fn module(&self, place: Place) -> usize {
        self.test.peers.iter().position(|peer| Some(peer.unit) == place.unit).map_or(0, |peer| peer + 1)
    }

    fn value(&self, probe: Probe) -> i16 {
        match probe {
            Probe::Constant(constant) => constant,
            // The compiler lets a test name only registers that can be read.
            Probe::Register(place) => {
                self.network.machines[self.module(place)].read(place.register).unwrap_or_default()
            }
            Probe::NextSlot => self.network.main().next_slot() as i16,
        }
    }
}
