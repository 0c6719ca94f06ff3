//! The simulated modules behind the dashboard.

use scenarist_catalog::Register;
use scenarist_project::{Building, BuiltModule, Id};
use scenarist_sim::{Calendar, Machine, Network, World};

use super::simulator::setup_of;

/// A master shares a world with the modules that it names. Any other module has its own, with its `peer` blocks.
#[derive(Default)]
pub struct Worlds(Vec<(Vec<BuiltModule>, World)>);

impl Worlds {
    /// Runs the `wanted` modules that have no errors. A world starts afresh if one of its programs has changed.
    pub fn follow(&mut self, building: &Building, wanted: &[Id], calendar: Calendar) {
        let mut earlier = std::mem::take(&mut self.0);
        for group in
            groups(building).into_iter().filter(|group| group.iter().any(|it| wanted.contains(&it.id)))
        {
            let is_same = |(old, _): &(Vec<BuiltModule>, World)| {
                old.len() == group.len()
                    && old.iter().zip(&group).all(|(a, b)| a.id == b.id && a.analysis == b.analysis)
            };
            match earlier.iter().position(is_same) {
                Some(index) => self.0.push(earlier.swap_remove(index)),
                None => self.0.extend(power_on(&group, calendar).map(|world| (group, world))),
            }
        }
    }

    pub fn advance(&mut self, milliseconds: u64) {
        self.0.iter_mut().for_each(|(_, world)| world.advance(milliseconds));
    }

    pub fn machine(&self, id: Id) -> Option<&Machine> {
        self.0.iter().find_map(|(group, world)| {
            world.network.machines.get(group.iter().position(|module| module.id == id)?)
        })
    }

    pub fn write(&mut self, id: Id, register: Register, word: i16) {
        for (group, world) in &mut self.0 {
            if let Some(index) = group.iter().position(|module| module.id == id) {
                world.write_at((index > 0).then(|| group[index].unit), register, word);
            }
        }
    }
}

fn groups(building: &Building) -> Vec<Vec<BuiltModule>> {
    let mut left: Vec<_> =
        building.modules.iter().filter(|it| it.compiled().program.is_some()).cloned().collect();
    let mut groups = Vec::new();
    while let Some(index) = left.iter().position(|module| module.compiled().bus.is_some()) {
        let mut group = vec![left.remove(index)];
        let named = group[0].compiled().bus.clone().map(|bus| bus.modules).unwrap_or_default();
        group.extend(left.extract_if(.., |module| named.contains(&module.entry.name)));
        groups.push(group);
    }
    groups.extend(left.into_iter().map(|module| vec![module]));
    groups
}

fn power_on(group: &[BuiltModule], calendar: Calendar) -> Option<World> {
    if let [only] = group {
        return Some(setup_of(only.compiled())?.power_on_with_sensors(&only.compiled().gauges, calendar));
    }
    let members = group.iter().map(BuiltModule::member).collect::<Option<Vec<_>>>()?;
    let mut network = Network::in_building(&members, None);
    for (machine, module) in network.machines.iter_mut().zip(group) {
        *machine = machine.clone().with_sensors(&module.compiled().gauges);
        machine.set_calendar(calendar);
    }
    Some(World::with_things(network, &members.iter().map(|it| &it.things[..]).collect::<Vec<_>>()))
}
