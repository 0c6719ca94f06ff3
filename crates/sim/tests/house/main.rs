//! The words of the house, from source text to a running module.

mod blocks;
#[path = "../common/mod.rs"]
mod common;
mod library;
mod parameters;
mod sun;
mod terminals;
mod time;
mod units;
mod variants;

use scenarist_catalog::Register;
use scenarist_lang::Compiled;
use scenarist_sim::Machine;

/// A program at power-on, with its settings.
struct Running {
    compiled: Compiled,
    machine: Machine,
}

impl Running {
    fn new(model: &str, source: &str) -> Self {
        let compiled = scenarist_lang::compile(&format!("model {model}; {source}"));
        let machine = Machine::new(&common::program(model, source)).with_settings(&compiled.settings);
        Self { compiled, machine }
    }

    fn register(&self, name: &str) -> Register {
        self.compiled.names.iter().find(|(own, _)| own == name).expect("a name").1
    }

    fn get(&self, name: &str) -> i16 {
        self.machine.peek(self.register(name))
    }
}
