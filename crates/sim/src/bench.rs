//! A simulated bus with a person at its panels.

use std::collections::BTreeMap;

use scenarist_catalog::{Program, Register, Role, Runs, script::Peer};

use crate::{Calendar, Fault, Machine, Network};

/// A press is given this long at once, so that the quickest click is seen by every slot.
const SETTLE_MS: u64 = 2;

pub struct Bench {
    program: Program,
    settings: BTreeMap<Register, i16>,
    peers: Vec<Peer>,
    network: Network,
    running: bool,
    /// The inputs whose ADC the person needed, and so switched on.
    measured: Vec<Terminal>,
}

/// An input of one of the bench's modules. Module 0 runs the program, and its peers follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terminal {
    pub module: usize,
    pub input: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BenchState {
    Running,
    Paused {
        next_slot: usize,
    },
    Faulted(Fault),
    /// The program has switched scenarios off.
    Disabled,
}

/// A setting that the bench changed from the factory's, and that a real module needs too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChangedSetting {
    pub role: Role,
    pub register: Register,
    pub value: i16,
}

impl Bench {
    pub fn new(program: Program, peers: Vec<Peer>, calendar: Calendar) -> Self {
        let network = Network::new(&program, &peers);
        let mut bench =
            Self { program, settings: BTreeMap::new(), peers, network, running: true, measured: Vec::new() };
        bench.network.machines[0].set_calendar(calendar);
        bench.reset();
        bench
    }

    pub fn machine(&self) -> &Machine {
        self.network.main()
    }

    pub fn machines(&self) -> &[Machine] {
        &self.network.machines
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn is_running(&self) -> bool {
        self.running
    }

    pub fn state(&self) -> BenchState {
        match self.machine().fault() {
            Some(fault) => BenchState::Faulted(fault),
            None if !self.machine().scenarios_enabled() => BenchState::Disabled,
            None if self.running => BenchState::Running,
            None => BenchState::Paused { next_slot: self.machine().next_slot() },
        }
    }

    /// Starts a changed program afresh. An edit that changes no word disturbs nothing.
    pub fn load(&mut self, program: Program, peers: Vec<Peer>) {
        if program.model != self.program.model || peers != self.peers {
            *self = Self { running: self.running, ..Self::new(program, peers, self.machine().calendar()) };
        } else if program != self.program {
            self.program = program;
            self.reset();
        }
    }

    /// Gives the module the settings that its program asks for, and starts afresh if they are new.
    pub fn set_settings(&mut self, settings: &BTreeMap<Register, i16>) {
        if *settings != self.settings {
            self.settings.clone_from(settings);
            self.measured.retain(|terminal| terminal.module != 0);
            self.reset();
        }
    }

    /// Powers everything on again. The clock and what is wired to the inputs stay.
    pub fn reset(&mut self) {
        let old = std::mem::replace(&mut self.network, Network::new(&self.program, &self.peers));
        self.network.machines[0] = self.machine().clone().with_settings(&self.settings);
        self.measured
            .iter()
            .for_each(|terminal| self.network.machines[terminal.module].enable_adc(terminal.input));
        for (machine, before) in self.network.machines.iter_mut().zip(&old.machines) {
            machine.set_calendar(old.main().calendar());
            for input in 0..machine.model.registers.with_role(Role::Contact).len() {
                machine.set_input_level(input, before.input_level(input));
            }
        }
        if self.needs_bus() {
            self.network.machines[0].put(Role::BusMaster, 0, 1);
        }
    }

    fn needs_bus(&self) -> bool {
        let mut instructions =
            self.program.used().filter_map(|(_, words)| self.program.model.instructions.get(&words[0]));
        !self.peers.is_empty()
            || instructions.any(|instruction| {
                matches!(instruction.runs, Runs::BusRead | Runs::BusWrite | Runs::BusToggle)
            })
    }

    pub fn set_running(&mut self, running: bool) {
        self.running = running;
        if !running {
            self.network.machines[0].pass_idle();
        }
    }

    /// Pauses, and runs the next slot that does something.
    pub fn step(&mut self) {
        self.set_running(false);
        self.network.machines[0].step(1);
        self.network.machines[0].pass_idle();
    }

    pub fn advance(&mut self, milliseconds: u64) {
        if self.running && self.machine().fault().is_none() {
            self.network.advance(milliseconds);
        }
    }

    pub fn set_closed(&mut self, terminal: Terminal, closed: bool) {
        if let Some(machine) = self.network.machines.get_mut(terminal.module) {
            machine.set_closed(terminal.input, closed);
            self.advance(SETTLE_MS);
        }
    }

    pub fn set_level(&mut self, terminal: Terminal, level: i16) {
        let Some(machine) = self.network.machines.get_mut(terminal.module) else { return };
        if !machine.is_measured(terminal.input) {
            self.measured.push(terminal);
            machine.enable_adc(terminal.input);
        }
        machine.set_input_level(terminal.input, level);
    }

    pub fn changed_settings(&self, module: usize) -> Vec<ChangedSetting> {
        let measures = self.measured.iter().any(|terminal| terminal.module == module);
        let roles = [(Role::AdcOffMask, measures), (Role::BusMaster, module == 0 && self.needs_bus())];
        let changed = roles.into_iter().filter(|&(_, changed)| changed).filter_map(|(role, _)| {
            let machine = self.machines().get(module)?;
            Some(ChangedSetting {
                role,
                register: machine.model.registers.first(role)?,
                value: machine.get(role, 0)?,
            })
        });
        changed.collect()
    }
}
