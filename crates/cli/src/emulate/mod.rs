//! Virtual modules that run by the wall clock, and the ways to reach them.

mod listeners;
mod mqtt;
mod terminal;

use std::{
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use scenarist_link::LinkError;
use scenarist_sim::{Machine, Network, Slave};
use scenarist_text::{Message, ids};

use crate::{
    arguments::Emulate,
    report::{self, Failed, Outcome},
    source::Source,
};

/// Long enough that a busy machine does not split a request.
const SILENCE: Duration = Duration::from_millis(50);

/// The first runs the program, and the rest are its peers. Clones are the same modules.
#[derive(Clone)]
struct Modules {
    slaves: Arc<Mutex<(Vec<Slave>, u64)>>,
    started: Instant,
}

pub fn emulate(options: &Emulate) -> Outcome {
    let source = options.file.as_deref().map(Source::open).transpose()?;
    let program = source.as_ref().map(Source::program).transpose()?;
    let (settings, peers, programs, names) = source
        .map(|Source { compiled, .. }| {
            (compiled.settings, compiled.peers, compiled.peer_programs, compiled.names)
        })
        .unwrap_or_default();
    let machine = match (program, options.model) {
        (Some(program), Some(model)) if program.model != model => {
            return Err(report::explain(LinkError::OtherModel {
                program: &program.model.id,
                module: &model.id,
            }));
        }
        (Some(program), _) => Machine::new(&program).with_settings(&settings),
        (None, model) => Machine::factory(model.ok_or(Failed)?),
    };
    if options.http.or(options.mqtt).is_some() && !machine.model().has_ethernet() {
        return Err(report::fail(
            &Message::of(ids::HAS_NO_ETHERNET).with("model", machine.model().id.as_str()),
        ));
    }
    let machines = Network::with_programs(machine.at_unit(options.unit), &peers, &programs).machines;
    let slaves =
        machines.into_iter().zip(serial()..).map(|(machine, serial)| Slave::new(machine.with_serial(serial)));
    let modules = Modules { slaves: Arc::new(Mutex::new((slaves.collect(), 0))), started: Instant::now() };

    for endpoint in options.listeners() {
        listeners::start(endpoint, modules.clone())?;
    }
    match options.mqtt {
        Some(broker) => mqtt::serve(broker, options, &names, &modules),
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
    /// Brings them up to the present first.
    fn with<T>(&self, work: impl FnOnce(&mut [Slave]) -> T) -> T {
        let mut held = self.slaves.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let ((slaves, simulated_ms), now_ms) = (&mut *held, self.started.elapsed().as_millis() as u64);
        let passed_ms = now_ms - std::mem::replace(simulated_ms, now_ms);
        for slave in slaves.iter_mut() {
            let was_faulted = slave.machine.fault().is_some();
            slave.machine.advance(passed_ms);
            if let Some(fault) = slave.machine.fault().filter(|_| !was_faulted) {
                report::say(&fault.message());
            }
        }
        work(slaves)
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
