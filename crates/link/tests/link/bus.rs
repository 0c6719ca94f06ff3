//! A port with a virtual module behind it, and a hook for spoiling what passes.

use std::{rc::Rc, time::Duration};

use futures::executor::block_on;
use scenarist_catalog::Program;
use scenarist_link::{LinkError, Master, MemoryStore, Port, Session, Settings, Store, identify};
use scenarist_sim::{Machine, Slave};

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

/// Pieces of bytes, each with its delay in milliseconds after the request.
pub type Pieces = Vec<(u64, Vec<u8>)>;
/// Decides what comes back for a request. It may or may not hand the request to the module.
type Wire = Box<dyn FnMut(&[u8], &mut Slave) -> Pieces>;

pub struct Bus {
    pub slave: Slave,
    pub wire: Wire,
    pub requests: Vec<Vec<u8>>,
    /// The millisecond of each request.
    pub sent_at: Vec<u64>,
    /// The adapter goes away once this many requests have been sent.
    pub unplug_after: usize,
    /// Off where a test needs hours of bus time and no program.
    pub module_runs: bool,
    /// The module hears nothing unless the port is set to this.
    pub module_baud: u32,
    baud: u32,
    now_ms: u64,
    in_flight: Pieces,
}

pub fn program(model: &str, source: &str) -> Program {
    let compiled = scenarist_lang::compile(&format!("model {model}; {source}"));
    compiled.program.unwrap_or_else(|| panic!("{:?}", compiled.diagnostics))
}

pub fn master(machine: Machine) -> Master<Bus> {
    let bus = Bus {
        slave: Slave::new(machine.at_unit(1)),
        wire: Box::new(sound),
        requests: Vec::new(),
        sent_at: Vec::new(),
        unplug_after: usize::MAX,
        module_runs: true,
        module_baud: 9600,
        baud: 9600,
        now_ms: 0,
        in_flight: Vec::new(),
    };
    Master::new(bus, Settings::default())
}

pub fn memory() -> Rc<dyn Store> {
    Rc::new(MemoryStore::new(|| 1_700_000_000))
}

/// Where reading cannot tell the model, it is named as a user would.
pub fn connect(mut master: Master<Bus>, store: &Rc<dyn Store>) -> Session<Bus> {
    let identity = block_on(identify(&mut master)).expect("an identity");
    let module = identity.settle(identity.decided.or(Some(master.port.slave.machine.model())));
    let opened = block_on(Session::open(master, module.expect("a model"), store.clone()));
    opened.map_err(|(error, _)| error).expect("a session")
}

pub fn session(machine: Machine) -> Session<Bus> {
    connect(master(machine), &memory())
}

pub fn sound(request: &[u8], slave: &mut Slave) -> Pieces {
    vec![(20, slave.receive(request))]
}

pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).expect("hex")).collect()
}

pub fn with_crc(bytes: &[u8]) -> Vec<u8> {
    [bytes, &CRC.checksum(bytes).to_le_bytes()].concat()
}

/// The register that a request writes, and its first value.
pub fn written(request: &[u8]) -> Option<(u16, i16)> {
    let word = |at: usize| u16::from_be_bytes([request[at], request[at + 1]]);
    match request[1] {
        5 | 6 => Some((word(2), word(4) as i16)),
        16 => Some((word(2), word(7) as i16)),
        _ => None,
    }
}

impl Bus {
    pub fn writes(&self) -> Vec<(u16, i16)> {
        self.requests.iter().filter_map(|request| written(request)).collect()
    }

    fn check_plugged(&self) -> Result<(), LinkError> {
        if self.requests.len() >= self.unplug_after { Err(LinkError::Unplugged) } else { Ok(()) }
    }
}

impl Port for Bus {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        self.check_plugged()?;
        self.requests.push(bytes.to_vec());
        self.sent_at.push(self.now_ms);
        if self.baud != self.module_baud {
            return Ok(());
        }
        let pieces = (self.wire)(bytes, &mut self.slave).into_iter().filter(|(_, piece)| !piece.is_empty());
        self.in_flight.extend(pieces.map(|(delay, piece)| (self.now_ms + delay, piece)));
        self.in_flight.sort_by_key(|&(due, _)| due);
        Ok(())
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        self.check_plugged()?;
        let deadline = self.now_ms + timeout.as_micros().div_ceil(1000) as u64;
        let (due, piece) = match self.in_flight.first() {
            Some(&(due, _)) if due <= deadline => self.in_flight.remove(0),
            _ => (deadline, Vec::new()),
        };
        if self.module_runs {
            self.slave.machine.advance(due - self.now_ms);
        }
        self.now_ms = due;
        Ok(piece)
    }

    async fn configure(&mut self, settings: Settings) -> Result<(), LinkError> {
        self.baud = settings.baud;
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::from_millis(self.now_ms)
    }
}
