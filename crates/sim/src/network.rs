//! Several modules on one simulated bus.

use scenarist_catalog::{Program, Runs, script::Peer};

use crate::{Cause, Machine, machine::Watching};

/// The first machine runs the program, and the rest are its peers.
#[derive(Clone)]
pub struct Network {
    pub machines: Vec<Machine>,
    peers: Vec<Peer>,
}

impl Network {
    pub fn new(program: &Program, peers: &[Peer]) -> Self {
        Self::with_programs(Machine::new(program), peers, &[])
    }

    /// `programs` has one for each peer that runs any.
    pub fn with_programs(main: Machine, peers: &[Peer], programs: &[(u8, Program)]) -> Self {
        let machines = peers.iter().map(|peer| {
            let program = programs.iter().find(|(unit, _)| *unit == peer.unit);
            let machine =
                program.map_or_else(|| Machine::factory(peer.model), |(_, program)| Machine::new(program));
            machine.at_unit(peer.unit)
        });
        Self { machines: [vec![main.clone()], machines.collect()].concat(), peers: peers.to_vec() }
    }

    pub fn main(&self) -> &Machine {
        &self.machines[0]
    }

    /// The place among the machines of the peer that was put at a unit.
    pub fn peer_at(&self, unit: Option<u8>) -> Option<usize> {
        self.peers.iter().position(|peer| Some(peer.unit) == unit).map(|peer| peer + 1)
    }

    /// When an output of any module last changed, by the first one's time, and what changed it.
    pub fn last_change(&self, module: usize, output: usize) -> Option<(u64, Cause)> {
        let machine = self.machines.get(module)?;
        let (time, cause) = machine.last_change(output)?;
        let earliest = self.main().time_of(time, machine.rate());
        let is_too_early = machine.time_of(earliest, self.main().rate()) < time;
        Some((earliest + u64::from(is_too_early), cause))
    }

    pub fn advance(&mut self, milliseconds: u64) {
        let end = self.main().time().saturating_add(milliseconds.saturating_mul(self.main().rate()));
        self.run_to(end, &mut { u64::MAX }, &mut None);
    }

    /// Modules run apart for as long as none can be heard by another. True if the watcher stopped the first.
    pub(crate) fn run_to(&mut self, end: u64, effort: &mut u64, watcher: Watching) -> bool {
        let rate = self.main().rate();
        while self.main().time() < end && *effort > 0 {
            let quiet_ms =
                self.machines.iter().map(Machine::quiet_ms).min().filter(|_| self.machines.len() > 1);
            let meeting = quiet_ms
                .map_or(end, |quiet| (self.main().time() / rate).saturating_add(quiet).saturating_mul(rate));
            let Some((main, peers)) = self.machines.split_first_mut() else { break };
            let is_stopped = main.run_to(end.min(meeting), effort, watcher);
            for peer in peers {
                let mut spare = u64::MAX;
                peer.run_to(peer.time_of(main.time(), rate), &mut spare, &mut None);
                *effort = effort.saturating_sub(u64::MAX - spare);
            }
            if self.main().time().is_multiple_of(rate) {
                (0..self.machines.len()).for_each(|sender| self.carry_request(sender));
            }
            if is_stopped {
                return true;
            }
        }
        false
    }

    fn carry_request(&mut self, sender: usize) {
        let Some(request) = self.machines[sender].take_bus_request() else { return };
        let mut others = self.machines.iter_mut().enumerate().filter(|(index, _)| *index != sender);
        let receiver = others.find(|(_, machine)| i16::from(machine.unit()) == request.unit);
        if let Some(reply) = receiver.and_then(|(_, machine)| machine.answer_bus_request(request)) {
            self.machines[sender].give_bus_reply(reply);
        }
    }
}

/// Whether a program asks other modules for anything.
pub(crate) fn uses_bus(program: &Program) -> bool {
    let mut instructions = program.used().filter_map(|(slot, _)| program.instruction(slot));
    instructions
        .any(|instruction| matches!(instruction.runs, Runs::BusRead | Runs::BusWrite | Runs::BusToggle))
}
