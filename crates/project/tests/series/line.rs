//! A line with one module on it and one on the shelf, and what can go wrong there.

use std::{cell::RefCell, rc::Rc, time::Duration};

use scenarist_catalog::{Program, Register, Role, Space};
use scenarist_link::{LinkError, Port, Settings};

const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
const REPLY_MS: u64 = 10;
const START_UP_MS: u64 = 200;

/// The simulator, or the firmware.
pub trait Module {
    fn hear(&mut self, frame: &[u8]) -> Vec<u8>;
    fn run(&mut self, milliseconds: u64);
    fn cut_power(&mut self);
    fn restarts(&mut self) -> u32;
    fn program(&mut self) -> Program;
    fn get(&mut self, register: Register) -> i16;
    fn set(&mut self, register: Register, value: i16);
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The adapter goes before the frame is sent, or after.
    CutBefore,
    CutAfter,
    /// The module's power goes for a moment, and the master carries on.
    PowerDip,
    ReplyLost,
    Busy(u8),
    Swap,
}

pub struct Unit<M> {
    pub module: M,
    /// Where it answers, since its last restart.
    pub place: Settings,
    restarts: u32,
    /// The programs that it has held whole, with their stored values at 0.
    pub held: Vec<Program>,
    pub writes: usize,
    pub was_wiped: bool,
}

pub struct Wires<M> {
    pub units: [Unit<M>; 2],
    pub present: usize,
    /// Every program that is whole, with its stored values at 0.
    pub whole: Vec<Program>,
    /// It comes at so many frames from now. Reads of the slots, which are most of them, count only now and then.
    pub fault: Option<(usize, Fault)>,
    pub is_cut: bool,
    pub has_lost_power: bool,
    /// Whether the module has run a mixture.
    pub has_run_mixture: bool,
    port: Settings,
    reply: Vec<u8>,
    now: u64,
    deaf_until: u64,
}

pub struct Line<M>(pub Rc<RefCell<Wires<M>>>);

pub fn without_values(program: &Program) -> Program {
    let zeros = program.stored_values().into_keys().map(|tag| (tag, 0)).collect();
    let mut plain = Program::empty(program.model);
    program.clone().with_stored_values(&zeros).used().for_each(|(slot, words)| plain.set(slot, words));
    plain
}

impl<M: Module> Unit<M> {
    pub fn new(mut module: M) -> Self {
        let (restarts, held) = (module.restarts(), vec![without_values(&module.program())]);
        Self { module, place: Settings::default(), restarts, held, writes: 0, was_wiped: false }
    }

    pub fn is_running(&mut self) -> bool {
        let program = self.module.program();
        let mode = program.model.registers.first(Role::Mode);
        !program.is_held() && mode.is_none_or(|mode| self.module.get(mode) == 1)
    }

    pub fn cut_power(&mut self) {
        let was_empty = self.module.program().used().next().is_none();
        self.module.cut_power();
        self.was_wiped |= !was_empty && self.module.program().used().next().is_none();
        self.notice_restart();
    }

    fn notice_restart(&mut self) {
        if std::mem::replace(&mut self.restarts, self.module.restarts()) != self.restarts {
            let [unit, port] = [0, 1].map(|number| self.module.get(Space::Holding.at(number)));
            self.place = Settings { unit: unit as u8, ..Settings::default() }.with_stored(port);
        }
    }
}

impl<M: Module> Wires<M> {
    pub fn new(units: [Unit<M>; 2], whole: Vec<Program>) -> Self {
        Self {
            units,
            present: 0,
            whole,
            fault: None,
            is_cut: false,
            has_lost_power: false,
            has_run_mixture: false,
            port: Settings::default(),
            reply: Vec::new(),
            now: 0,
            deaf_until: 0,
        }
    }

    pub fn unit(&mut self) -> &mut Unit<M> {
        &mut self.units[self.present]
    }

    /// The one that is taken off has time to finish a save.
    pub fn swap(&mut self) {
        self.unit().module.run(2000);
        self.present = 1 - self.present;
    }

    /// Looks at what the module now holds.
    pub fn inspect(&mut self) {
        let program = without_values(&self.unit().module.program());
        if !self.whole.contains(&program) {
            self.has_run_mixture |= self.unit().is_running() && program.used().next().is_some();
        } else if !self.unit().held.contains(&program) {
            self.unit().held.push(program);
        }
    }

    fn due_fault(&mut self, frame: &[u8]) -> Option<Fault> {
        let is_long_read = frame[1] == 3 && frame[5] > 100;
        let (frames, fault) = self.fault.as_mut().filter(|_| !is_long_read || frame[3] % 16 == 4)?;
        if *frames > 0 {
            *frames -= 1;
            return None;
        }
        let fault = *fault;
        self.fault = None;
        Some(fault)
    }

    fn deliver(&mut self, frame: &[u8]) -> Vec<u8> {
        if self.now < self.deaf_until || self.port.baud != self.unit().place.baud {
            return Vec::new();
        }
        let unit = self.unit();
        let (is_write, reply) = (frame[0] == unit.place.unit && frame[1] > 4, unit.module.hear(frame));
        if is_write {
            unit.writes += 1;
            unit.notice_restart();
            self.inspect();
        }
        reply
    }
}

impl<M: Module> Port for Line<M> {
    async fn send(&mut self, frame: &[u8]) -> Result<(), LinkError> {
        let wires = &mut *self.0.borrow_mut();
        let fault = wires.due_fault(frame);
        wires.is_cut |= fault == Some(Fault::CutBefore);
        if wires.is_cut {
            return Err(LinkError::Unplugged);
        }
        wires.has_lost_power |= fault == Some(Fault::PowerDip);
        match fault {
            Some(Fault::PowerDip) => wires.unit().cut_power(),
            Some(Fault::Swap) => wires.swap(),
            Some(Fault::Busy(code)) => {
                let refusal = [frame[0], frame[1] | 0x80, code];
                if frame[0] == wires.unit().place.unit && wires.port.baud == wires.unit().place.baud {
                    wires.reply = [&refusal[..], &CRC.checksum(&refusal).to_le_bytes()].concat();
                }
                return Ok(());
            }
            _ => {}
        }
        if matches!(fault, Some(Fault::PowerDip | Fault::Swap)) {
            wires.deaf_until = wires.now + START_UP_MS;
        }
        let reply = wires.deliver(frame);
        wires.reply = if fault == Some(Fault::ReplyLost) { Vec::new() } else { reply };
        wires.is_cut = fault == Some(Fault::CutAfter);
        Ok(())
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        let wires = &mut *self.0.borrow_mut();
        if wires.is_cut {
            wires.reply.clear();
            return Err(LinkError::Unplugged);
        }
        let waited =
            if wires.reply.is_empty() { timeout.as_micros().div_ceil(1000) as u64 } else { REPLY_MS };
        wires.now += waited;
        wires.unit().module.run(waited);
        Ok(std::mem::take(&mut wires.reply))
    }

    async fn configure(&mut self, settings: Settings) -> Result<(), LinkError> {
        self.0.borrow_mut().port = settings;
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::from_millis(self.0.borrow().now)
    }
}
