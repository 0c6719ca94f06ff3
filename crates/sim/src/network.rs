//! Several modules on one simulated bus.

use scenarist_catalog::{Program, script::Peer};

use crate::Machine;

/// The first machine runs the program, and the rest are its peers.
#[derive(Clone)]
pub struct Network {
    pub machines: Vec<Machine>,
}

impl Network {
    pub fn new(program: &Program, peers: &[Peer]) -> Self {
        let peers = peers.iter().map(|peer| Machine::factory(peer.model).at_unit(peer.unit));
        Self { machines: std::iter::once(Machine::new(program)).chain(peers).collect() }
    }

    pub fn main(&self) -> &Machine {
        &self.machines[0]
    }

    pub fn advance(&mut self, milliseconds: u64) {
        if let [alone] = self.machines.as_mut_slice() {
            return alone.advance(milliseconds);
        }
        for _ in 0..milliseconds {
            for sender in 0..self.machines.len() {
                self.machines[sender].advance(1);
                self.carry_request(sender);
            }
        }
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
