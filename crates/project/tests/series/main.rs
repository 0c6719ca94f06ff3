//! Long random series of uploads, faults and recoveries, on simulated modules.
//!
//! `SCENARIST_SERIES` says how many to run, and `SCENARIST_SEED` which is the first.

mod line;
mod run;
mod user;

use line::Module;
use scenarist_catalog::{Model, Program, Register, model};
use scenarist_sim::{Machine, Slave};

/// With a stop switch, with one and a save that can wipe it, and with none.
const MODELS: [&str; 5] = ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31", "drm88r@classic", "ddl04er"];
const STEPS: usize = 14;

impl Module for Slave {
    fn hear(&mut self, frame: &[u8]) -> Vec<u8> {
        [self.receive(frame), self.silence()].concat()
    }

    fn run(&mut self, milliseconds: u64) {
        self.machine.advance(milliseconds);
    }

    fn cut_power(&mut self) {
        self.machine.cut_power(true);
    }

    fn restarts(&mut self) -> u32 {
        self.machine.restarts()
    }

    fn program(&mut self) -> Program {
        self.machine.program()
    }

    fn get(&mut self, register: Register) -> i16 {
        self.machine.peek(register)
    }

    fn set(&mut self, register: Register, value: i16) {
        self.machine.write(register, value).expect("a register that can be written");
    }
}

fn simulated(program: &Program, serial: i64) -> Slave {
    Slave::new(Machine::new(program).with_serial(serial).at_unit(1))
}

fn variable(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().expect("a number"))
}

fn run_every_other(half: u64) {
    let (first, count) = (variable("SCENARIST_SEED", 0), variable("SCENARIST_SERIES", 100));
    for seed in (first..first + count).filter(|seed| seed % 2 == half) {
        let model: &Model = model(MODELS[seed as usize % MODELS.len()]).expect("a model");
        run::series(model, seed, STEPS, simulated);
    }
}

#[test]
fn even_series() {
    run_every_other(0);
}

#[test]
fn odd_series() {
    run_every_other(1);
}
