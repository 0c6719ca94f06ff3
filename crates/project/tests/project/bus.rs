//! A bus of virtual modules.

use std::{cell::RefCell, rc::Rc, time::Duration};

use scenarist_lang::compile;
use scenarist_link::{LinkError, Port, Settings};
use scenarist_sim::{Machine, Slave};

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    None,
    RequestLost,
    ReplyLost,
}

type Spoiler = Box<dyn FnMut(&[u8]) -> Fault>;

#[derive(Default)]
pub struct Wires {
    pub slaves: Vec<Slave>,
    pub writes: usize,
    pub unplug_after_writes: Option<usize>,
    /// Looks at each request, and may spoil it or its reply.
    pub fault: Option<Spoiler>,
    pub reply: Vec<u8>,
    pub now: Duration,
}

/// Several modules in virtual time.
#[derive(Clone, Default)]
pub struct Bus(pub Rc<RefCell<Wires>>);

impl Port for Bus {
    async fn send(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        let wires = &mut *self.0.borrow_mut();
        if wires.unplug_after_writes == Some(wires.writes) {
            return Err(LinkError::Unplugged);
        }
        let fault = wires.fault.as_mut().map_or(Fault::None, |fault| fault(bytes));
        if fault == Fault::RequestLost {
            return Ok(());
        }
        wires.writes += usize::from(bytes[1] > 4);
        wires.reply = wires
            .slaves
            .iter_mut()
            .flat_map(|slave| [slave.receive(bytes), slave.silence()].concat())
            .collect();
        if fault == Fault::ReplyLost {
            wires.reply.clear();
        }
        Ok(())
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        let wires = &mut *self.0.borrow_mut();
        let waited = if wires.reply.is_empty() { timeout } else { Duration::from_millis(5) };
        wires.now += waited;
        wires.slaves.iter_mut().for_each(|slave| slave.machine.advance(waited.as_millis() as u64));
        Ok(std::mem::take(&mut wires.reply))
    }

    async fn configure(&mut self, _: Settings) -> Result<(), LinkError> {
        Ok(())
    }

    fn now(&self) -> Duration {
        self.0.borrow().now
    }
}

pub fn module(unit: u8, serial: i64, source: &str) -> Slave {
    let compiled = compile(source);
    Slave::new(
        Machine::new(&compiled.program.expect("a program"))
            .with_settings(&compiled.settings)
            .with_serial(serial)
            .at_unit(unit),
    )
}
