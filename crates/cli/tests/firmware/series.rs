//! A few of the random series of uploads and faults, with the firmware at the other end.

use scenarist_catalog::{Program, Register, Space, model, slot_address};
use serde_json::json;

use crate::{line, module::Module, run};

const STEPS: usize = 8;

impl line::Module for Module {
    fn hear(&mut self, frame: &[u8]) -> Vec<u8> {
        let reply: String =
            self.ask(&json!(["frame", frame.iter().map(|byte| format!("{byte:02x}")).collect::<String>()]));
        (0..reply.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&reply[at..at + 2], 16).expect("hex"))
            .collect()
    }

    /// At one turn a millisecond, which is enough for a save, and many times quicker.
    fn run(&mut self, milliseconds: u64) {
        self.tell(&json!(["run", milliseconds, 1]));
    }

    fn cut_power(&mut self) {
        self.cut_power(true);
    }

    fn restarts(&mut self) -> u32 {
        self.ask(&json!(["restarts"]))
    }

    fn program(&mut self) -> Program {
        self.program()
    }

    fn get(&mut self, register: Register) -> i16 {
        self.get(register)
    }

    fn set(&mut self, register: Register, value: i16) {
        self.set(register, value);
    }
}

fn running(program: &Program, serial: i64) -> Module {
    let mut module = Module::new(program.model);
    module.tell(&json!(["serial", serial]));
    for (slot, words) in program.used() {
        (0..).zip(&words[..13]).for_each(|(word, &value)| module.set(slot_address(slot).plus(word), value));
    }
    for (number, value) in [(0, 1), (2691, 1), (92, 1)] {
        if program.model.registers.locate(Space::Holding.at(number)).is_some() {
            module.set(Space::Holding.at(number), value);
        }
    }
    module.run(1500);
    module.cut_power(true);
    module
}

#[test]
fn series_of_faults_leave_nothing_wrong() {
    for id in ["drm88r@4.1", "ddl84r@1.4", "ddm845r@3.31"] {
        (0..10).for_each(|seed| run::series(model(id).expect("a model"), seed, STEPS, running));
    }
}
