//! Everything that a building's programs declare, room by room.

use scenarist_catalog::{Register, Unit, Wire};
use scenarist_lang::{HouseTerminal, OwnerValue, TerminalKind};

use crate::{Building, BuiltModule, Fixtures, FloorPlan};

pub(crate) struct Declaration<'a> {
    pub module: &'a BuiltModule,
    pub room: Option<String>,
    pub name: String,
    pub register: Register,
    pub kind: DeclarationKind,
}

pub(crate) enum DeclarationKind {
    Terminal(HouseTerminal),
    Parameter(OwnerValue),
    /// A variable that counts litres, watt-hours or the like.
    Total,
}

impl Building {
    /// What has no room comes last, module by module. Outputs come first, then inputs, and then parameters.
    pub(crate) fn declarations(&self) -> Vec<Declaration<'_>> {
        let modules: Vec<_> = self.modules.iter().map(|it| (&*it.entry, &*it.analysis)).collect();
        let plan = FloorPlan::of(&modules);
        let mut all = Vec::new();
        for room in &plan.rooms {
            self.add_declarations(&mut all, Some(&room.name), &room.fixtures);
        }
        for fixtures in plan.roomless.chunks(1) {
            self.add_declarations(&mut all, None, fixtures);
        }
        for module in &self.modules {
            add_totals(&mut all, module);
        }
        all
    }

    fn add_declarations<'a>(
        &'a self,
        all: &mut Vec<Declaration<'a>>,
        room: Option<&String>,
        of: &[Fixtures],
    ) {
        let mut add = |own: &Fixtures, name: &str, register, kind| {
            let module = &self.modules[own.module];
            all.push(Declaration { module, room: room.cloned(), name: name.to_owned(), register, kind });
        };
        for is_output in [true, false] {
            for own in of {
                for it in own.terminals.iter().filter(|it| it.kind.is_output() == is_output) {
                    add(own, &it.name, it.register, DeclarationKind::Terminal(it.clone()));
                }
            }
        }
        for own in of {
            for it in &own.parameters {
                add(own, &it.name, it.register, DeclarationKind::Parameter(it.clone()));
            }
        }
    }
}

/// A total goes after the meter that it is used with.
fn add_totals<'a>(all: &mut Vec<Declaration<'a>>, module: &'a BuiltModule) {
    let compiled = module.compiled();
    for (name, register) in &compiled.names {
        let is_measure = compiled.gauges.get(register).is_some_and(|it| matches!(it.unit, Unit::Measure(_)));
        let is_listed = all.iter().any(|it| (it.module.id, it.register) == (module.id, *register));
        if !is_measure || is_listed {
            continue;
        }
        let beside = module.analysis.names_beside(name);
        let is_its_meter = |it: &Declaration| {
            let is_meter =
                matches!(&it.kind, DeclarationKind::Terminal(own) if own.kind == TerminalKind::Meter);
            it.module.id == module.id && is_meter && beside.contains(&it.name.as_str())
        };
        let meter = all.iter().position(is_its_meter);
        let room = meter.and_then(|meter| all[meter].room.clone());
        let total = Declaration {
            module,
            room,
            name: name.clone(),
            register: *register,
            kind: DeclarationKind::Total,
        };
        all.insert(meter.map_or(all.len(), |meter| meter + 1), total);
    }
}

impl Declaration<'_> {
    /// A terminal has several registers, such as a dimmer's coil and its level.
    pub fn has(&self, register: Register) -> bool {
        let model = self.module.analysis.model();
        let is_of_terminal = match &self.kind {
            DeclarationKind::Terminal(HouseTerminal { kind, index, .. }) => {
                let wires =
                    if kind.is_output() { &[Wire::Output][..] } else { &[Wire::Contact, Wire::Analogue] };
                wires.iter().any(|wire| wire.index_of(model, register) == Some(*index))
            }
            _ => false,
        };
        is_of_terminal || model.registers.original(register) == model.registers.original(self.register)
    }
}
