//! What the master talks through: an adapter, the bridge, or the virtual module behind the same bytes.

use std::{cell::RefCell, rc::Rc, time::Duration};

use scenarist_catalog::{Model, Role};
use scenarist_link::{LinkError, MemoryStore, Port, Remote, Settings};
use scenarist_sim::{Machine, Slave};

use crate::browser::{crash, serial::WebPort, time, tunnel::Tunnel};

/// The virtual module answers after this long, so that a transfer can be watched and cancelled.
const REPLY_TIME: Duration = Duration::from_millis(25);
/// It runs only while it is talked to, and catches up by no more than this.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(2);

pub enum Line {
    /// Each setting leads through one of the two, so a round can mix them.
    Real {
        adapter: Option<WebPort>,
        network: Box<Remote<Tunnel>>,
        is_remote: bool,
    },
    Virtual {
        module: VirtualModule,
        reply: Vec<u8>,
        reached: Duration,
    },
}

/// Clones are the same module, so it keeps its program from one connection to the next.
#[derive(Clone)]
pub struct VirtualModule {
    slave: Rc<RefCell<Slave>>,
    /// Its backups last no longer than it does.
    store: Rc<MemoryStore>,
}

impl VirtualModule {
    pub fn new(model: &'static Model) -> Self {
        let mut machine = Machine::factory(model).with_serial(1);
        machine.set_calendar(time::local().into());
        Self {
            slave: Rc::new(RefCell::new(Slave::new(machine))),
            store: Rc::new(MemoryStore::new(time::unix_seconds)),
        }
    }

    pub fn store(&self) -> Rc<MemoryStore> {
        self.store.clone()
    }

    pub fn model(&self) -> &'static Model {
        self.slave.borrow().machine.model()
    }

    /// Where it answers.
    pub fn settings(&self) -> Settings {
        let (machine, model) = (&self.slave.borrow().machine, self.model());
        let factory = Settings { unit: machine.unit(), ..Settings::of_factory(model).unwrap_or_default() };
        model
            .registers
            .first(Role::PortSettings)
            .map_or(factory, |port| factory.with_stored(machine.peek(port)))
    }
}

impl Line {
    pub fn to_virtual(module: VirtualModule) -> Self {
        Self::Virtual { module, reply: Vec::new(), reached: time::now() }
    }

    pub fn is_virtual(&self) -> bool {
        matches!(self, Self::Virtual { .. })
    }

    pub async fn close(self) {
        if let Self::Real { adapter: Some(mut port), .. } = self {
            port.close().await;
        }
    }
}

impl Port for Line {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        // A task may outlive a crash, and the user has by then been told where the module stands.
        if crash::has_happened() {
            std::future::pending::<()>().await;
        }
        match self {
            Self::Real { is_remote: true, network, .. } => network.send(bytes).await,
            Self::Real { adapter, .. } => adapter.as_mut().ok_or(LinkError::NeedsAdapter)?.send(bytes).await,
            Self::Virtual { module, reply, reached } => {
                let (mut slave, now) = (module.slave.borrow_mut(), time::now());
                let idle = now.saturating_sub(std::mem::replace(reached, now));
                slave.machine.advance(idle.min(LONGEST_CATCH_UP).as_millis() as u64);
                *reply = [slave.receive(bytes), slave.silence()].concat();
                Ok(())
            }
        }
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        match self {
            Self::Real { is_remote: true, network, .. } => network.receive(timeout).await,
            Self::Real { adapter, .. } => {
                adapter.as_mut().ok_or(LinkError::NeedsAdapter)?.receive(timeout).await
            }
            Self::Virtual { reply, .. } => {
                time::sleep(if reply.is_empty() { timeout } else { REPLY_TIME.min(timeout) }).await;
                Ok(std::mem::take(reply))
            }
        }
    }

    async fn configure(&mut self, settings: Settings) -> Result<(), LinkError> {
        let Self::Real { adapter, network, is_remote } = self else { return Ok(()) };
        *is_remote = settings.via.is_some();
        match adapter {
            _ if *is_remote => network.configure(settings).await,
            Some(port) if !port.is_set_to(settings) => port.configure(settings).await,
            _ => Ok(()),
        }
    }

    fn now(&self) -> Duration {
        time::now()
    }
}
