//! The module as a Modbus master: HR2900..2908. This rests on the manual alone, which gives no timings.

use std::collections::VecDeque;

use scenarist_catalog::{Dialect, Location, Role, Space};

use super::{Cause, Machine, NEVER, Refusal};

/// About what a short frame takes at 9600 baud.
const FRAME_MS: u64 = 10;
const TIMEOUT_MS: u64 = 500;

/// Results go to this IR and up, because inputs overwrite the ones below.
const FIRST_RESULT: u16 = 20;
const MOST_REGISTERS: i16 = 16;

const WRITE_COIL: i16 = 5;
const WRITE_HOLDING: i16 = 6;
const COIL_ON: i16 = 0xFF00_u16 as i16;

const READY: i16 = 0;
const SENDING: i16 = 1;
const RECEIVING: i16 = 2;

const NO_ERROR: i16 = 0;
const ILLEGAL_FUNCTION: i16 = 1;
const NO_REPLY: i16 = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BusRequest {
    pub unit: i16,
    pub function: i16,
    pub register: i16,
    /// The count for a read.
    pub value: i16,
    /// Counted from IR20.
    pub result: i16,
}

/// The values, or an exception code.
pub(crate) type BusReply = Result<Vec<i16>, i16>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct BusMaster {
    /// Slots take turns, so that one that keeps timing out cannot shut the others out.
    waiting: VecDeque<(Asker, BusRequest)>,
    exchange: Option<Exchange>,
    /// Who last set the register that starts a request.
    starter: Asker,
}

/// Where a request comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Asker {
    slot: Option<usize>,
    time: u64,
}

#[derive(Clone, Debug, PartialEq)]
struct Exchange {
    request: BusRequest,
    asker: Asker,
    started: u64,
    carried: bool,
    reply: Option<BusReply>,
}

impl Machine {
    pub(crate) fn is_bus_master(&self) -> bool {
        self.get(Role::BusMaster, 0).is_some_and(|mode| mode != 0)
    }

    /// The first millisecond at which the master does anything by itself.
    pub(super) fn next_bus_ms(&self) -> u64 {
        let Some(exchange) = &self.bus.exchange else {
            let has_work = !self.bus.waiting.is_empty()
                || (self.is_bus_master() && self.get(Role::BusStart, 0) != Some(0));
            return if has_work { self.now + 1 } else { NEVER };
        };
        let elapsed = self.now - exchange.started;
        let next = match exchange.reply {
            // A program has written the status, which is put right at once.
            _ if self.get(Role::BusStatus, 0) != Some(status_after(elapsed)) => 0,
            _ if !exchange.carried => FRAME_MS,
            Some(_) => 2 * FRAME_MS,
            None => TIMEOUT_MS,
        };
        exchange.started + next.max(elapsed + 1)
    }

    pub(super) fn write_bus_start(&mut self, location: Location, value: i16) {
        if self.cells[usize::from(location.cell)] != value {
            self.bus.starter = Asker { slot: self.is_in_slot.then(|| self.next_slot()), time: self.time };
        }
        self.store_if_allowed(location, value);
    }

    /// A slot's newer request replaces one of its own that is still waiting.
    pub(crate) fn queue_bus_request(&mut self, slot: usize, request: BusRequest) {
        if self.is_bus_master() {
            self.wake();
            match self.bus.waiting.iter_mut().find(|(owner, _)| owner.slot == Some(slot)) {
                Some((_, waiting)) => *waiting = request,
                None => self.bus.waiting.push_back((Asker { slot: Some(slot), time: self.time }, request)),
            }
        }
    }

    pub(super) fn run_bus_master(&mut self) {
        if let Some(exchange) = self.bus.exchange.take() {
            self.carry_on(exchange);
        } else if !self.is_bus_master() {
            self.bus.waiting.clear();
        } else if self.get(Role::BusStart, 0) != Some(0) {
            self.start_exchange(self.bus.starter);
        } else if let Some((asker, BusRequest { unit, function, register, value, result })) =
            self.bus.waiting.pop_front()
        {
            for (index, word) in [unit, function, register, value, result].into_iter().enumerate() {
                self.put(Role::BusRequest, index, word);
            }
            self.start_exchange(asker);
        }
    }

    fn start_exchange(&mut self, asker: Asker) {
        let [unit, function, register, value, result] =
            std::array::from_fn(|index| self.get(Role::BusRequest, index).unwrap_or_default());
        let request = BusRequest { unit, function, register, value, result };
        self.bus.exchange = Some(Exchange { request, asker, started: self.now, carried: false, reply: None });
        self.put(Role::BusStart, 0, 0);
        self.put(Role::BusStatus, 0, SENDING);
    }

    fn carry_on(&mut self, exchange: Exchange) {
        let elapsed = self.now - exchange.started;
        let outcome = match &exchange.reply {
            Some(reply) if elapsed >= 2 * FRAME_MS => reply.clone(),
            None if elapsed >= TIMEOUT_MS => Err(NO_REPLY),
            _ => {
                self.put(Role::BusStatus, 0, status_after(elapsed));
                return self.bus.exchange = Some(exchange);
            }
        };
        let first = Space::Input.at(FIRST_RESULT).plus(exchange.request.result as u16);
        for (&value, offset) in outcome.iter().flatten().zip(0..) {
            // A result past the last variable is dropped.
            let _ = self.write(first.plus(offset), value);
        }
        self.put(Role::BusError, 0, outcome.err().unwrap_or(NO_ERROR));
        self.put(Role::BusStatus, 0, READY);
    }

    /// The request that has just left the wire. The machine does not go on until that has been taken.
    #[inline]
    pub(crate) fn due_request(&self) -> Option<BusRequest> {
        let exchange = self.bus.exchange.as_ref()?;
        let has_left = !exchange.carried && self.now - exchange.started >= FRAME_MS;
        (has_left && self.time.is_multiple_of(self.rate)).then_some(exchange.request)
    }

    pub(crate) fn take_bus_request(&mut self) -> Option<(BusRequest, Asker)> {
        let request = self.due_request()?;
        let exchange = self.bus.exchange.as_mut()?;
        exchange.carried = true;
        Some((request, exchange.asker))
    }

    pub(crate) fn give_bus_reply(&mut self, reply: BusReply) {
        if let Some(exchange) = &mut self.bus.exchange {
            exchange.reply = Some(reply);
        }
    }

    /// A write is answered with the value as it was sent, and a restart with nothing.
    pub(crate) fn answer_bus_request(
        &mut self,
        request: BusRequest,
        master: usize,
        asker: Asker,
    ) -> Option<BusReply> {
        let space = if request.function == WRITE_COIL { Space::Coil } else { Space::Holding };
        let register = space.at(request.register as u16);
        self.writer = Cause::Bus { master, register, slot: asker.slot, asked: asker.time };
        let reply = self.serve_bus_request(request);
        self.writer = Cause::Outside;
        if matches!(request.function, WRITE_COIL | WRITE_HOLDING) {
            self.expect_change();
        }
        reply
    }

    fn serve_bus_request(&mut self, request: BusRequest) -> Option<BusReply> {
        let (number, value) = (request.register as u16, request.value);
        let reply = match (request.function, Space::from_code(request.function)) {
            // A module cannot read a reply in another dialect, and has no ninth bit to be heard with.
            _ if self.model.bus.dialect != Dialect::Standard => return None,
            (function, _) if !self.model.bus.has_function(function as u8) => {
                return Some(Err(ILLEGAL_FUNCTION));
            }
            (WRITE_COIL, _) => {
                self.write(Space::Coil.at(number), value).map(|()| vec![if value == 0 { 0 } else { COIL_ON }])
            }
            (WRITE_HOLDING, _) => self.write(Space::Holding.at(number), value).map(|()| vec![value]),
            // The read functions have the same numbers as the operand types.
            (_, Some(space)) if (1..=MOST_REGISTERS).contains(&value) => {
                (0..value as u16).map(|offset| self.read(space.at(number).plus(offset))).collect()
            }
            (_, Some(_)) => Err(Refusal::IllegalValue),
            (_, None) => return Some(Err(ILLEGAL_FUNCTION)),
        };
        (!self.restart_if_requested()).then(|| reply.map_err(|refusal| refusal as i16))
    }
}

fn status_after(milliseconds: u64) -> i16 {
    if milliseconds < FRAME_MS { SENDING } else { RECEIVING }
}
