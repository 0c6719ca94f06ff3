//! Several modules on one simulated bus.

use scenarist_catalog::{
    Formula, Program, Runs,
    script::{Member, Peer},
};

use crate::{Cause, Machine, schedule::Schedule, watch::Watch};

/// A program with its peers, in which case the first machine runs the program, or the members of a building.
#[derive(Clone)]
pub struct Network {
    pub machines: Vec<Machine>,
    /// Where each was put. A program that has peers goes by no unit.
    units: Vec<Option<u8>>,
    /// The machine whose slots are the network's ticks: the program's, or a building's fastest.
    timekeeper: usize,
    /// How many ticks the modules may next run apart for. It changes no result.
    pub(crate) stride: u64,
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
        let units = [None].into_iter().chain(peers.iter().map(|peer| Some(peer.unit))).collect();
        Self { units, ..Self::of([main].into_iter().chain(machines).collect()) }
    }

    /// It needs at least one member. `rate` is in slots a millisecond, if not each model's own.
    pub fn in_building(members: &[Member], rate: Option<u64>) -> Self {
        let machines = members.iter().map(Machine::of_member).map(|machine| match rate {
            Some(rate) => machine.at_rate(rate),
            None => machine,
        });
        let machines: Vec<_> = machines.collect();
        let timekeeper = (0..machines.len()).max_by_key(|&module| machines[module].rate()).unwrap_or(0);
        Self {
            units: members.iter().map(|member| Some(member.unit)).collect(),
            timekeeper,
            ..Self::of(machines)
        }
    }

    pub(crate) fn of(machines: Vec<Machine>) -> Self {
        Self { machines, units: Vec::new(), timekeeper: 0, stride: 0 }
    }

    pub fn main(&self) -> &Machine {
        &self.machines[0]
    }

    /// In ticks.
    pub fn time(&self) -> u64 {
        self.machines[self.timekeeper].time()
    }

    /// Ticks a millisecond.
    pub fn rate(&self) -> u64 {
        self.machines[self.timekeeper].rate()
    }

    /// The place among the machines of the peer or the member that was put at a unit.
    pub fn peer_at(&self, unit: Option<u8>) -> Option<usize> {
        self.units.iter().position(|other| unit.is_some() && *other == unit)
    }

    pub(crate) fn unit_of(&self, module: usize) -> Option<u8> {
        *self.units.get(module)?
    }

    /// The first tick at which a module has come to a time of its own.
    pub(crate) fn tick_of(&self, module: usize, time: u64) -> u64 {
        let machine = &self.machines[module];
        let earliest = self.machines[self.timekeeper].time_of(time, machine.rate());
        earliest + u64::from(machine.time_of(earliest, self.rate()) < time)
    }

    /// When an output of any module last changed, in ticks, and what changed it.
    pub fn last_change(&self, module: usize, output: usize) -> Option<(u64, Cause)> {
        let (time, mut cause) = self.machines.get(module)?.last_change(output)?;
        if let Cause::Bus { master, asked, .. } = &mut cause {
            *asked = self.tick_of(*master, *asked);
        }
        Some((self.tick_of(module, time), cause))
    }

    /// A formula that was written for `module`. A unit that nobody has reads as 0.
    pub(crate) fn value(&self, module: usize, formula: &Formula) -> i16 {
        formula.value_at(None, &|unit, register| {
            self.machine_at(module, unit).map_or(0, |machine| machine.peek(register))
        })
    }

    pub(crate) fn machine_at(&self, own: usize, unit: Option<u8>) -> Option<&Machine> {
        self.machines.get(if unit.is_some() { self.peer_at(unit)? } else { own })
    }

    pub fn advance(&mut self, milliseconds: u64) {
        let end = self.time().saturating_add(milliseconds.saturating_mul(self.rate()));
        Schedule { network: self, surroundings: &mut [], watch: &mut Watch::default() }
            .run_to(end, &mut { u64::MAX });
    }

    /// Who hears the request that a master has due.
    pub(crate) fn receiver(&self, master: usize) -> Option<usize> {
        let sender = &self.machines[master];
        let request = sender.due_request().filter(|_| sender.is_on_bus())?;
        let hears = |machine: &Machine| machine.is_on_bus() && i16::from(machine.unit()) == request.unit;
        (0..self.machines.len()).find(|&module| module != master && hears(&self.machines[module]))
    }

    /// Gives the module that heard it, which must have come to the master's time.
    pub(crate) fn carry_request(&mut self, master: usize) -> Option<usize> {
        let receiver = self.receiver(master);
        let (request, asker) = self.machines[master].take_bus_request()?;
        if let Some(reply) = self.machines[receiver?].answer_bus_request(request, master, asker) {
            self.machines[master].give_bus_reply(reply);
        }
        receiver
    }
}

/// Whether a program asks other modules for anything.
pub(crate) fn uses_bus(program: &Program) -> bool {
    let mut instructions = program.used().filter_map(|(slot, _)| program.instruction(slot));
    instructions
        .any(|instruction| matches!(instruction.runs, Runs::BusRead | Runs::BusWrite | Runs::BusToggle))
}
