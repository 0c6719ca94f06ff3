//! A valve actuator on a heating loop. Temperatures are in tenths of a degree, and positions in percent.

use super::{Machine, approach};

const STROKE: u16 = 0x06;
const START_POSITION: u16 = 0x07;
const SPEED: u16 = 0x09;
const USE: u16 = 0x0A;
const POSITION: u16 = 0x0B;
const TARGET: u16 = 0x0C;
const SUPPLY: u16 = 0x0D;
const RETURN: u16 = 0x0E;
const DROP: u16 = 0x0F;
const SWAP_SENSORS: u16 = 0x10;
const MODE: u16 = 0x20;
const FORCED_POSITION: u16 = 0x21;
const WANTED_DROP: u16 = 0x22;
const WANTED_RETURN: u16 = 0x23;
const LEAST_OPENING: u16 = 0x24;
const MOST_OPENING: u16 = 0x25;
const PERIOD: u16 = 0x26;
const PROPORTIONAL: u16 = 0x27;
const INTEGRAL: u16 = 0x28;
const FLUSH_INTERVAL: u16 = 0x29;
const FLUSH_TIME: u16 = 0x2A;
const UNTIL_FLUSH: u16 = 0x2B;
const FLUSH_LEFT: u16 = 0x2C;
const CUT_OFF_MODE: u16 = 0x2D;
const CUT_OFF_TEMPERATURE: u16 = 0x2E;
const CUT_OFF_TIME: u16 = 0x2F;
const CUT_OFF_LEFT: u16 = 0x30;
const CUT_OFF_ACTION: u16 = 0x31;
const WARNINGS: u16 = 0x33;
const LEAK: u16 = 0x34;
const KEEPS_LEAST_DROP: u16 = 0x35;
const LEAST_DROP: u16 = 0x36;

const COOLING: i16 = 2;

const BY_HAND: i16 = 1;
const HOLDS_DROP: i16 = 2;
const HOLDS_RETURN: i16 = 3;

const WHEN_HOT: i16 = 1;
const WHEN_COLD: i16 = 2;

const LEARN: i16 = 2;
const FLUSH: i16 = 3;
const CLEAR_WARNINGS: i16 = 4;
const RESTART: i16 = 5;
const FACTORY_RESET: i16 = 6;

const ABNORMAL_SUPPLY: i16 = 0x04;
const ABNORMAL_RETURN: i16 = 0x08;
const RESETTING: i16 = 0x20;
const FLUSHING: i16 = 0x40;
const CUT_OFF: i16 = 0x80;
const AT_LEAST_DROP: i16 = 0x100;

const HIGHEST_TEMPERATURE: i16 = 1500;
const LEAK_SECONDS: u32 = 6 * 3600;
const LEAK_DIFFERENCE: f64 = 80.0;

const OPEN: f64 = 100.0;
/// The opening at which the water gives up half of its heat.
const HALVING_OPENING: f64 = 20.0;
const LOOP_SECONDS: f64 = 120.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Valve {
    position: f64,
    /// Where the controller would have it.
    demand: f64,
    last_error: Option<f64>,
    returning: f64,
    /// The end of the stroke that it is on its way to, while it learns.
    learning: Option<f64>,
    seconds: Seconds,
    /// They stay until they are cleared.
    faults: i16,
    is_at_least_drop: bool,
    has_leak: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Seconds {
    since_control: u32,
    since_flush: u32,
    shut: u32,
    flush_left: u32,
    cut_off_left: u32,
}

/// The water that comes in, and the room.
fn surroundings(machine: &Machine) -> [f64; 2] {
    if machine.holding(USE) == COOLING { [70.0, 260.0] } else { [450.0, 200.0] }
}

/// The registers of the supply's sensor and the return's.
fn sensors(machine: &Machine) -> [u16; 2] {
    if machine.holding(SWAP_SENSORS) == 0 { [SUPPLY, RETURN] } else { [RETURN, SUPPLY] }
}

fn seconds(machine: &Machine, register: u16, each: u32) -> u32 {
    machine.holding(register).max(0) as u32 * each
}

impl Valve {
    pub fn new(machine: &Machine) -> Self {
        let position = machine.holding(START_POSITION).into();
        Self { position, demand: position, returning: surroundings(machine)[1], ..Self::default() }
    }

    /// The stem and the water stay as they are.
    pub fn restarted(self) -> Self {
        Self { position: self.position, demand: self.position, returning: self.returning, ..Self::default() }
    }

    pub fn commanded(mut self, machine: &mut Machine, command: i16) -> Self {
        match command {
            LEARN => self.learning = Some(0.0),
            FLUSH => self.start_flush(machine),
            CLEAR_WARNINGS => (self.faults, self.has_leak, self.seconds.shut) = (0, false, 0),
            RESTART => self = self.restarted(),
            FACTORY_RESET => {
                machine.reset_to_factory();
                self = self.restarted();
            }
            _ => {}
        }
        self.show(machine);
        self
    }

    pub fn after_second(mut self, machine: &mut Machine) -> Self {
        self.keep_timers(machine);
        self.control(machine);
        let step = f64::from(machine.holding(SPEED)) * 10.0 / f64::from(machine.holding(STROKE).max(1));
        let way = self.target(machine) - self.position;
        self.position =
            if way.abs() <= step { self.target(machine) } else { self.position + step.copysign(way) };
        if self.learning == Some(self.position) {
            self.learning = (self.position < OPEN).then_some(OPEN);
        }
        let (supply, room) = (f64::from(machine.holding(sensors(machine)[0])), surroundings(machine)[1]);
        let settled = room + (supply - room) * self.position / (self.position + HALVING_OPENING);
        self.returning = approach(self.returning, settled, LOOP_SECONDS);
        self.look_for_faults(machine);
        self.show(machine);
        self
    }

    pub fn show(self, machine: &mut Machine) {
        let [supply, returning] = sensors(machine);
        machine.report(supply, surroundings(machine)[0] as i16);
        machine.report(returning, self.returning.round() as i16);
        let Seconds { since_flush, flush_left, cut_off_left, .. } = self.seconds;
        let until_flush = seconds(machine, FLUSH_INTERVAL, 3600).saturating_sub(since_flush);
        let states = [
            (self.learning.is_some(), RESETTING),
            (flush_left > 0, FLUSHING),
            (cut_off_left > 0, CUT_OFF),
            (self.is_at_least_drop, AT_LEAST_DROP),
        ];
        for (register, value) in [
            (POSITION, self.position.round() as i16),
            (TARGET, self.target(machine).round() as i16),
            (DROP, machine.holding(SUPPLY).abs_diff(machine.holding(RETURN)) as i16),
            (UNTIL_FLUSH, until_flush.div_ceil(3600) as i16),
            (FLUSH_LEFT, flush_left.div_ceil(60) as i16),
            (CUT_OFF_LEFT, cut_off_left.div_ceil(60) as i16),
            (
                WARNINGS,
                states.iter().fold(self.faults, |all, &(holds, bit)| if holds { all | bit } else { all }),
            ),
            (LEAK, self.has_leak.into()),
        ] {
            machine.report(register, value);
        }
    }

    fn target(self, machine: &Machine) -> f64 {
        match self.learning {
            Some(end) => end,
            None if self.seconds.cut_off_left > 0 => {
                if machine.holding(CUT_OFF_ACTION) == 0 {
                    0.0
                } else {
                    OPEN
                }
            }
            None if self.seconds.flush_left > 0 => OPEN,
            None => self.demand,
        }
    }

    fn start_flush(&mut self, machine: &Machine) {
        (self.seconds.since_flush, self.seconds.flush_left) = (0, seconds(machine, FLUSH_TIME, 60));
    }

    fn keep_timers(&mut self, machine: &Machine) {
        let (timers, interval) = (&mut self.seconds, seconds(machine, FLUSH_INTERVAL, 3600));
        timers.flush_left = timers.flush_left.saturating_sub(1);
        timers.cut_off_left = timers.cut_off_left.saturating_sub(1);
        timers.since_flush = if interval == 0 { 0 } else { timers.since_flush + 1 };
        timers.shut = if self.position == 0.0 { timers.shut.saturating_add(1) } else { 0 };
        let (supply, limit) = (machine.holding(SUPPLY), machine.holding(CUT_OFF_TEMPERATURE));
        let mode = machine.holding(CUT_OFF_MODE);
        if (mode == WHEN_HOT && supply > limit) || (mode == WHEN_COLD && supply < limit) {
            timers.cut_off_left = seconds(machine, CUT_OFF_TIME, 60);
        }
        if interval > 0 && timers.since_flush >= interval {
            self.start_flush(machine);
        }
    }

    /// The other modes need a flow meter or a control signal. The loop has neither, so there the valve stays put.
    fn control(&mut self, machine: &Machine) {
        let (value, mode) = (|register| f64::from(machine.holding(register)), machine.holding(MODE));
        if !matches!(mode, HOLDS_DROP | HOLDS_RETURN) {
            (self.last_error, self.is_at_least_drop) = (None, false);
            self.demand = if mode == BY_HAND { value(FORCED_POSITION) } else { self.demand };
            return;
        }
        self.seconds.since_control += 1;
        if self.seconds.since_control < seconds(machine, PERIOD, 1) {
            return;
        }
        // Positive if it should open.
        let direction = if machine.holding(USE) == COOLING { -1.0 } else { 1.0 };
        let own = if mode == HOLDS_DROP {
            value(DROP) - value(WANTED_DROP)
        } else {
            (value(WANTED_RETURN) - value(RETURN)) * direction
        };
        let spare_drop = value(DROP) - value(LEAST_DROP);
        self.is_at_least_drop =
            mode == HOLDS_RETURN && machine.holding(KEEPS_LEAST_DROP) != 0 && spare_drop < own;
        let error = if self.is_at_least_drop { spare_drop } else { own };
        let change = error - self.last_error.unwrap_or(error);
        let demand = self.demand + change * value(PROPORTIONAL) / 500.0 + error * value(INTEGRAL) / 2000.0;
        self.demand = demand.min(value(MOST_OPENING)).max(value(LEAST_OPENING));
        (self.last_error, self.seconds.since_control) = (Some(error), 0);
    }

    fn look_for_faults(&mut self, machine: &Machine) {
        for (sensor, fault) in [(SUPPLY, ABNORMAL_SUPPLY), (RETURN, ABNORMAL_RETURN)] {
            if !(0..=HIGHEST_TEMPERATURE).contains(&machine.holding(sensor)) {
                self.faults |= fault;
            }
        }
        let from_room = f64::from(machine.holding(RETURN)) - surroundings(machine)[1];
        self.has_leak |= self.seconds.shut >= LEAK_SECONDS && from_room.abs() > LEAK_DIFFERENCE;
    }
}
