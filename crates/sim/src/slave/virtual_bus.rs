//! Virtual modules on one line. A computer can talk to each, and a master among them reaches the rest.

use scenarist_catalog::Thing;

use super::Slave;
use crate::{Action, Machine, Network, World, surroundings::Surroundings, watch::Watch};

#[derive(Clone)]
pub struct VirtualBus {
    slaves: Vec<Slave>,
    /// It has the machines only while something is done to it.
    world: World,
}

impl Default for VirtualBus {
    fn default() -> Self {
        Self { slaves: Vec::new(), world: World::with_things(Network::of(Vec::new()), &[]) }
    }
}

impl VirtualBus {
    /// Any that have run already go on from where they are.
    pub fn new(mut machines: Vec<Machine>) -> Self {
        let mut bus = Self::default();
        let latest_ms = machines.iter().map(|it| it.time().div_ceil(it.rate())).max().unwrap_or(0);
        machines.iter_mut().for_each(|it| it.stand_still(latest_ms * it.rate() - it.time()));
        machines.into_iter().for_each(|machine| _ = bus.add(machine));
        bus
    }

    /// A module that is powered on only now. Gives its place among the slaves.
    pub fn add(&mut self, mut machine: Machine) -> usize {
        if let Some(Slave { machine: first, .. }) = self.slaves.first() {
            machine.stand_still(machine.time_of(first.time(), first.rate()).saturating_sub(machine.time()));
        }
        self.world.surroundings.push(Surroundings::new(&[], &mut machine));
        self.slaves.push(Slave::new(machine));
        self.slaves.len() - 1
    }

    /// Wires things to a module, in place of those that it had.
    pub fn wire(&mut self, module: usize, things: &[Thing]) {
        if let Some(slave) = self.slaves.get_mut(module) {
            self.world.surroundings[module] = Surroundings::new(things, &mut slave.machine);
        }
    }

    pub fn slaves(&self) -> &[Slave] {
        &self.slaves
    }

    pub fn slaves_mut(&mut self) -> &mut [Slave] {
        &mut self.slaves
    }

    pub fn advance(&mut self, milliseconds: u64) {
        if !self.slaves.is_empty() && milliseconds > 0 {
            self.with_world(|world| world.advance(milliseconds));
        }
    }

    /// A module is a place among the slaves. An action that names a unit is for the first.
    pub fn act(&mut self, action: Action) {
        self.with_world(|world| world.apply(action, &mut Watch::default()));
    }

    fn with_world(&mut self, work: impl FnOnce(&mut World)) {
        let received: Vec<_>;
        (self.world.network.machines, received) =
            self.slaves.drain(..).map(|it| (it.machine, it.received)).unzip();
        work(&mut self.world);
        let slaves = self.world.network.machines.drain(..).zip(received);
        self.slaves.extend(slaves.map(|(machine, received)| Slave { machine, received }));
    }

    /// As `Slave::receive`, for all of them.
    pub fn receive(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.slaves.iter_mut().flat_map(|slave| slave.receive(bytes)).collect()
    }

    /// As `Slave::silence`, for all of them.
    pub fn silence(&mut self) -> Vec<u8> {
        self.slaves.iter_mut().flat_map(Slave::silence).collect()
    }
}
