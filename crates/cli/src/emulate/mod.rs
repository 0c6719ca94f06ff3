//! Virtual modules that run by the wall clock, and the ways to reach them.

mod listeners;
mod modules;
mod mqtt;
mod terminal;

use std::{
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use modules::Emulated;
use scenarist_sim::{Slave, VirtualBus};
use scenarist_text::{Message, ids};

use crate::{
    arguments::Emulate,
    report::{self, Outcome},
};

/// Long enough that a busy machine does not split a request.
const SILENCE: Duration = Duration::from_millis(50);

/// Clones are the same modules.
#[derive(Clone)]
struct Modules {
    running: Arc<Mutex<Running>>,
    started: Instant,
}

struct Running {
    bus: VirtualBus,
    simulated_ms: u64,
    /// For each module, its name in a project.
    names: Vec<Option<String>>,
}

pub fn emulate(options: &Emulate) -> Outcome {
    let emulated = modules::of(options)?;
    let first = &emulated[0];
    let (model, unit, names) = (first.machine.model(), first.machine.unit(), first.names.clone());
    if options.http.or(options.mqtt).is_some() && !model.has_ethernet() {
        return Err(report::fail(&Message::of(ids::HAS_NO_ETHERNET).with("model", model.id.as_str())));
    }
    let modules = Modules::start(emulated);

    for endpoint in options.listeners() {
        listeners::start(endpoint, modules.clone())?;
    }
    match options.mqtt {
        Some(broker) => mqtt::serve(broker, options, unit, &names, &modules),
        None if options.listeners().is_empty() => terminal::serve(&modules),
        None => loop {
            std::thread::sleep(SILENCE);
            modules.with(|_| ());
        },
    }
}

/// Each run is another module, with backups of its own.
fn serial() -> i64 {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
    now.as_nanos() as i64 ^ i64::from(std::process::id())
}

impl Modules {
    fn start(emulated: Vec<Emulated>) -> Self {
        let (mut bus, mut names) = (VirtualBus::new(Vec::new()), Vec::new());
        for (Emulated { name, machine, things, .. }, serial) in emulated.into_iter().zip(serial()..) {
            if let Some(name) = &name {
                let place = Message::of(ids::EMULATED_AT).with("model", machine.model().id.as_str());
                report::say_of(name, &place.with("unit", machine.unit()));
            }
            let module = bus.add(machine.with_serial(serial));
            bus.wire(module, &things);
            names.push(name);
        }
        Self {
            running: Arc::new(Mutex::new(Running { bus, simulated_ms: 0, names })),
            started: Instant::now(),
        }
    }

    /// Brings them up to the present first.
    fn with<T>(&self, work: impl FnOnce(&mut [Slave]) -> T) -> T {
        let mut running = self.running.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        running.advance_to(self.started.elapsed().as_millis() as u64);
        work(running.bus.slaves_mut())
    }

    /// What they answer to bytes of RTU, or with none to the line's silence.
    fn hear(&self, bytes: Option<&[u8]>) -> Vec<u8> {
        let answer = |slave: &mut Slave| match bytes {
            Some(bytes) => slave.receive(bytes),
            None => slave.silence(),
        };
        self.with(|slaves| slaves.iter_mut().flat_map(answer).collect())
    }
}

impl Running {
    fn advance_to(&mut self, now_ms: u64) {
        let faults =
            |bus: &VirtualBus| Vec::from_iter(bus.slaves().iter().map(|slave| slave.machine.fault()));
        let before = faults(&self.bus);
        self.bus.advance(now_ms - std::mem::replace(&mut self.simulated_ms, now_ms));
        for ((earlier, fault), name) in before.into_iter().zip(faults(&self.bus)).zip(&self.names) {
            match (earlier, fault, name) {
                (None, Some(fault), Some(name)) => report::say_of(name, &fault.message()),
                (None, Some(fault), None) => report::say(&fault.message()),
                _ => {}
            }
        }
    }
}
