//! As much of a building as can be simulated while some of its programs have errors.

use scenarist_catalog::{
    Formula, Program,
    script::{Invariant, Member},
};

use crate::{Building, BuiltModule, Project};

#[derive(Clone, Default, PartialEq)]
pub struct Runnable {
    /// Each module that has no errors, and then the `peer` lines at units where the project has no module.
    pub members: Vec<Member>,
    /// The project's own `never` lines.
    pub invariants: Vec<Invariant>,
    /// The members that stand where a `peer` line would have put a module.
    pub in_place_of_peers: Vec<usize>,
    /// Why some `never` lines are not watched.
    pub unwatched: Option<Unwatched>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unwatched {
    TestsHaveErrors,
    ModuleLeftOut,
}

impl Project {
    pub fn runnable(&self, building: &Building) -> Runnable {
        let mut members: Vec<_> = building.modules.iter().filter_map(BuiltModule::member).collect();
        let peers: Vec<_> = building.modules.iter().flat_map(|it| &it.compiled().peers).collect();
        let in_place_of_peers =
            (0..members.len()).filter(|&it| peers.iter().any(|peer| peer.unit == members[it].unit)).collect();
        add_peers(building, &mut members);
        let tests = self.tests_of(building);
        let mut unwatched = tests.has_errors().then_some(Unwatched::TestsHaveErrors);
        let mut invariants = tests.invariants;
        // A module that is left out has no values, so nothing can be said of a line that names it.
        let units: Vec<_> = members.iter().map(|member| member.unit).collect();
        for lines in members.iter_mut().map(|member| &mut member.invariants).chain([&mut invariants]) {
            let count = lines.len();
            lines.retain(|line| is_among(&line.never, &units));
            if lines.len() < count {
                unwatched = unwatched.or(Some(Unwatched::ModuleLeftOut));
            }
        }
        Runnable { members, invariants, in_place_of_peers, unwatched }
    }
}

fn add_peers(building: &Building, members: &mut Vec<Member>) {
    for compiled in building.modules.iter().map(BuiltModule::compiled).filter(|it| it.program.is_some()) {
        for peer in &compiled.peers {
            let units = building.modules.iter().map(|it| it.unit);
            if units.chain(members.iter().map(|it| it.unit)).any(|unit| unit == peer.unit) {
                continue;
            }
            let program = compiled.peer_programs.iter().find(|(unit, _)| *unit == peer.unit);
            members.push(Member {
                name: format!("{} {}", peer.model.name, peer.unit),
                unit: peer.unit,
                program: program.map_or_else(|| Program::empty(peer.model), |(_, it)| it.clone()),
                settings: Default::default(),
                things: Vec::new(),
                invariants: Vec::new(),
            });
        }
    }
}

/// It reads no module but those at these units.
fn is_among(formula: &Formula, units: &[u8]) -> bool {
    match formula {
        Formula::Constant(_) | Formula::Register(_) => true,
        Formula::At(unit, inner) => units.contains(unit) && is_among(inner, units),
        Formula::Element(_, index) => is_among(index, units),
        Formula::Compute(_, sides) | Formula::Compare(_, sides) => sides.iter().all(|it| is_among(it, units)),
        Formula::Choose(parts) => parts.iter().all(|it| is_among(it, units)),
    }
}
