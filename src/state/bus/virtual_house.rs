//! A virtual module for each of the project's modules, all on one line. While it is open, it stands in for the bus.

use std::collections::BTreeMap;

use leptos::prelude::*;
use scenarist_catalog::{Gauge, ModelRef, Register, Role, Thing};
use scenarist_link::Settings;
use scenarist_project::{BuiltModule, Id, Project};
use scenarist_sim::{Machine, VirtualBus};

use super::virtual_line::VirtualLine;
use crate::{browser::time, state::project_store::ProjectStore};

#[derive(Clone, Copy)]
pub struct VirtualHouse {
    pub is_open: RwSignal<bool>,
    store: ProjectStore,
    modules: StoredValue<Modules, LocalStorage>,
}

#[derive(Default)]
struct Modules {
    /// The project that they were made for.
    project: Option<Id>,
    line: VirtualLine,
    /// In the line's order.
    twins: Vec<Twin>,
    /// How many have been made, which gives each a serial number of its own.
    made: i64,
}

/// What a virtual module has from its entry. Its program comes only by an upload.
#[derive(PartialEq)]
struct Twin {
    id: Id,
    model: ModelRef,
    port: Settings,
    things: Vec<Thing>,
    gauges: BTreeMap<Register, Gauge>,
}

impl Twin {
    fn of(module: &BuiltModule, project: &Project) -> Self {
        let own = project.modules.get(&module.id).and_then(|entry| entry.bus).unwrap_or_default();
        Self {
            id: module.id,
            model: module.compiled().model_ref(),
            port: Settings { unit: module.unit, ..own },
            things: module.compiled().things.clone(),
            gauges: module.compiled().gauges.clone(),
        }
    }

    /// From the factory, and then given its address and the time.
    fn new_machine(&self, serial: i64) -> Machine {
        let model = self.model.keep();
        let port = model.registers.first(Role::PortSettings).zip(self.port.stored());
        let machine = Machine::factory(model).with_settings(&port.into_iter().collect());
        let mut machine = machine.at_unit(self.port.unit).with_serial(serial);
        machine.set_calendar(time::local().into());
        machine
    }
}

impl Modules {
    /// A module stays, with what it holds, for as long as its entry keeps its model and its address.
    fn follow(&mut self, twins: Vec<Twin>) {
        if twins == self.twins {
            return;
        }
        let machines = twins.iter().map(|twin| {
            let is_same = |old: &Twin| (old.id, &old.model, old.port) == (twin.id, &twin.model, twin.port);
            let kept =
                self.twins.iter().position(is_same).and_then(|old| self.line.look(old, Machine::clone));
            let machine = kept.unwrap_or_else(|| {
                self.made += 1;
                twin.new_machine(self.made)
            });
            machine.with_sensors(&twin.gauges)
        });
        let mut bus = VirtualBus::new(machines.collect());
        twins.iter().enumerate().for_each(|(module, twin)| bus.wire(module, &twin.things));
        self.line.with(|old| *old = bus);
        self.twins = twins;
    }
}

impl VirtualHouse {
    pub fn new(store: ProjectStore) -> Self {
        Self { is_open: RwSignal::default(), store, modules: StoredValue::new_local(Modules::default()) }
    }

    pub fn set_open(self, is_open: bool) {
        if is_open != self.is_open.get_untracked() {
            self.is_open.set(is_open);
        }
    }

    /// The project, as a round is to find it on the bus.
    pub fn project(self) -> Project {
        let project = self.store.project.read_untracked();
        if self.is_open.get_untracked() {
            project.on_virtual_bus(&self.store.building.get_untracked())
        } else {
            project.clone()
        }
    }

    /// Its modules are in the project's order. `None` unless it is open.
    pub fn line(self) -> Option<VirtualLine> {
        if !self.is_open.get_untracked() {
            return None;
        }
        let (project, building) = (self.project(), self.store.building.get_untracked());
        let mut modules = self.modules.write_value();
        if modules.project != Some(self.store.id()) {
            *modules = Modules { project: Some(self.store.id()), ..Modules::default() };
        }
        modules.follow(building.modules.iter().map(|module| Twin::of(module, &project)).collect());
        Some(modules.line.clone())
    }
}
