//! A whole building on the bench.

use scenarist_catalog::{
    Role,
    script::{Invariant, Member},
};

use super::{Bench, Setup};
use crate::{Calendar, Network, Stops, network::uses_bus};

impl Setup {
    pub(super) fn of_member(member: &Member, rate: Option<u64>) -> Self {
        let Member { program, settings, things, .. } = member.clone();
        Self { settings, things, rate, ..Self::new(program, Vec::new()) }
    }
}

/// It talks on the bus, and its source does not say whether it is a master. The bench then makes it one.
pub(super) fn lacks_master_mode(member: &Member) -> bool {
    let switch = member.program.model.registers.first(Role::BusMaster);
    switch.is_some_and(|switch| !member.settings.contains_key(&switch)) && uses_bus(&member.program)
}

pub(super) fn network_of(members: &[Member], rate: Option<u64>, calendar: Calendar) -> Network {
    let mut network = Network::in_building(members, rate);
    for (machine, member) in network.machines.iter_mut().zip(members) {
        machine.set_calendar(calendar);
        if let Some(switch) =
            machine.model.registers.first(Role::BusMaster).filter(|_| lacks_master_mode(member))
        {
            machine.preset(switch, 1);
        }
    }
    network
}

fn is_wired_alike(old: &Member, new: &Member) -> bool {
    (old.unit, old.program.model_ref(), &old.things) == (new.unit, new.program.model_ref(), &new.things)
}

fn runs_alike(old: &Member, new: &Member) -> bool {
    let [old_model, new_model] = [old, new].map(|member| member.program.model_ref());
    is_wired_alike(old, new)
        && (&old.program, &old.settings, old_model.behaviour)
            == (&new.program, &new.settings, new_model.behaviour)
}

impl Bench {
    /// It needs at least one member. `rate` is in slots a millisecond, if not each model's own.
    pub fn in_building(members: &[Member], rate: Option<u64>, calendar: Calendar) -> Self {
        let mut bench = Self::with_setup(Setup::of_member(&members[0], rate), calendar);
        bench.set_members(members, rate);
        bench
    }

    /// None, if it has one program and that program's peers.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// True if that changes what runs, and so everything has started afresh. No members at all change nothing.
    pub fn set_members(&mut self, members: &[Member], rate: Option<u64>) -> bool {
        if members.is_empty() {
            return false;
        }
        let calendar = self.calendar();
        let old = std::mem::replace(&mut self.members, members.to_vec());
        let is_same = rate == self.setup.rate
            && old.len() == members.len()
            && old.iter().zip(members).all(|(old, new)| runs_alike(old, new));
        self.other_stops.retain(|&module, _| module < members.len());
        for (module, member) in members.iter().enumerate() {
            self.stops_mut(module).invariants.clone_from(&member.invariants);
        }
        if is_same {
            return false;
        }
        let pair = |module: usize| old.get(module).zip(members.get(module));
        let keeps_wiring = |module: usize| pair(module).is_some_and(|(old, new)| is_wired_alike(old, new));
        let keeps_settings =
            |module: usize| pair(module).is_some_and(|(old, new)| old.settings == new.settings);
        self.measured.retain(|it| keeps_wiring(it.module) && keeps_settings(it.module));
        self.sensors.retain(|&module, _| keeps_wiring(module));
        self.setup.rate = rate;
        self.focus(self.focused.min(members.len() - 1));
        self.power_on(calendar, &keeps_wiring);
        true
    }

    /// The module that is stepped, and that is meant where none is named.
    pub fn focused(&self) -> usize {
        self.focused
    }

    /// This disturbs nothing. Only a member can be focused.
    pub fn focus(&mut self, module: usize) {
        if let Some(member) = self.members.get(module) {
            (self.focused, self.setup) = (module, Setup::of_member(member, self.setup.rate));
            self.wait = self.setup.wait();
        }
    }

    /// Those of module 0 are the field `stops`.
    pub fn set_stops(&mut self, module: usize, stops: Stops) {
        *self.stops_mut(module) = stops;
    }

    fn stops_mut(&mut self, module: usize) -> &mut Stops {
        if module == 0 { &mut self.stops } else { self.other_stops.entry(module).or_default() }
    }

    /// A project's own `never` lines. A register that names no unit is of module 0.
    pub fn set_invariants(&mut self, invariants: Vec<Invariant>) {
        self.invariants = invariants;
    }

    /// From here on it has one program.
    pub(super) fn leave_building(&mut self) {
        if !std::mem::take(&mut self.members).is_empty() {
            (self.focused, self.stops, self.other_stops, self.invariants) = Default::default();
            (self.measured, self.sensors, self.blinds) = Default::default();
        }
    }
}
