//! Virtual modules on a line of their own, kept in step with the wall clock.

use std::{cell::RefCell, rc::Rc, time::Duration};

use scenarist_catalog::{Model, Role};
use scenarist_link::{MemoryStore, Settings};
use scenarist_sim::{Machine, VirtualBus};

use crate::browser::time;

/// They run only while they are talked to or looked at, and catch up by no more than this.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(2);

/// Clones are the same modules, so they keep their programs from one connection to the next.
#[derive(Clone)]
pub struct VirtualLine {
    /// With the wall-clock time that it has come to.
    bus: Rc<RefCell<(VirtualBus, Duration)>>,
    /// Their backups last no longer than they do.
    store: Rc<MemoryStore>,
}

impl Default for VirtualLine {
    fn default() -> Self {
        Self {
            bus: Rc::new(RefCell::new((VirtualBus::default(), time::now()))),
            store: Rc::new(MemoryStore::new(time::unix_seconds)),
        }
    }
}

impl VirtualLine {
    /// One module, as it leaves the factory.
    pub fn of_model(model: &'static Model) -> Self {
        let (line, mut machine) = (Self::default(), Machine::factory(model).with_serial(1));
        machine.set_calendar(time::local().into());
        line.with(|bus| bus.add(machine));
        line
    }

    /// Brings the modules up to the present first.
    pub fn with<T>(&self, work: impl FnOnce(&mut VirtualBus) -> T) -> T {
        let (bus, reached) = &mut *self.bus.borrow_mut();
        let milliseconds = time::now().saturating_sub(*reached).as_millis() as u64;
        *reached += Duration::from_millis(milliseconds);
        bus.advance(milliseconds.min(LONGEST_CATCH_UP.as_millis() as u64));
        work(bus)
    }

    /// One of them, as it was when it was last brought up to the present.
    pub fn look<T>(&self, module: usize, look: impl FnOnce(&Machine) -> T) -> Option<T> {
        self.bus.borrow().0.slaves().get(module).map(|slave| look(&slave.machine))
    }

    pub fn store(&self) -> Rc<MemoryStore> {
        self.store.clone()
    }

    /// A module's model, and where it answers.
    pub fn module(&self, module: usize) -> Option<(&'static Model, Settings)> {
        self.look(module, |machine| {
            let model = machine.model();
            let factory =
                Settings { unit: machine.unit(), ..Settings::of_factory(model).unwrap_or_default() };
            let port = model.registers.first(Role::PortSettings);
            (model, port.map_or(factory, |port| factory.with_stored(machine.peek(port))))
        })
    }
}
