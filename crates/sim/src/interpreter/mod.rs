//! Runs slots.

mod blocks;
mod bus;
mod compute;
mod dimmers;
mod flow;
mod formula;
mod op;
mod operands;
mod pid;
mod timed;

use std::collections::VecDeque;

use op::Op;
use scenarist_catalog::behaviour;

use crate::{Fault, FaultKind, Machine};

#[derive(Clone, Default)]
pub struct Interpreter {
    pub next_slot: usize,
    pub fault: Option<Fault>,
    /// Each slot's words, decoded. A write to a word decodes its slot again.
    ops: Vec<Op>,
    /// How many NOPs in a row start at each slot, so that they can be passed at once.
    idle_runs: Vec<usize>,
    hidden: Vec<Hidden>,
    /// The slots of the calls that have not returned.
    calls: VecDeque<usize>,
}

/// What the firmware remembers for a slot. Opcodes share it, so a slot that is rewritten while the
/// module runs inherits what the old instruction left. That IF's `fired` is TRG's `armed` was
/// observed; the other pairings are guesses.
#[derive(Clone, Copy, Default)]
struct Hidden {
    /// Fired, on, armed, open, down or the gate.
    first: bool,
    /// TRG's bit, KEY's fired, JAL's stopped, or the other key's down.
    second: bool,
    /// DIMM's lit, or a switch that TRG has yet to make.
    third: bool,
    /// Ticks left, or a fade's direction.
    count: u16,
    /// The last error, or a remembered level.
    level: i16,
    since: [u32; 2],
}

/// Where to go after a slot.
enum Flow {
    Next,
    Jump(usize),
}

type Step<T = ()> = Result<T, FaultKind>;

impl Interpreter {
    pub fn new(machine: &Machine) -> Self {
        let slots = machine.model.slots;
        let mut interpreter = Self {
            ops: (0..slots).map(|slot| Op::decode(machine.model, &machine.words(slot))).collect(),
            idle_runs: vec![0; slots],
            hidden: vec![Hidden::default(); slots],
            ..Self::default()
        };
        interpreter.measure_idle_runs();
        interpreter
    }

    fn measure_idle_runs(&mut self) {
        let mut run = 0;
        for (op, idle) in self.ops.iter().zip(&mut self.idle_runs).rev() {
            run = if matches!(op, Op::Nothing) { run + 1 } else { 0 };
            *idle = run;
        }
    }
}

impl Machine {
    /// Runs this many slots, NOPs included, with the clock standing still.
    pub fn step(&mut self, mut steps: u64) {
        while steps > 0 && self.scenarios_enabled() && self.interpreter.fault.is_none() {
            let slot = self.interpreter.next_slot;
            let taken = (self.interpreter.idle_runs[slot] as u64).clamp(1, steps);
            steps -= taken;
            let next = match self.execute(slot) {
                Ok(Flow::Next) => slot + taken as usize,
                Ok(Flow::Jump(target)) => target,
                Err(kind) => return self.interpreter.fault = Some(Fault { slot, kind }),
            };
            self.interpreter.next_slot = if next >= self.model.slots { 0 } else { next };
            self.restart_if_requested();
        }
    }

    /// Steps on to the next slot that does something.
    pub(crate) fn pass_idle(&mut self) {
        // A run of NOPs can wrap round the last slot.
        for _ in 0..2 {
            self.step(self.interpreter.idle_runs[self.interpreter.next_slot] as u64);
        }
    }

    pub(crate) fn reload_slot(&mut self, slot: usize) {
        self.interpreter.ops[slot] = Op::decode(self.model, &self.words(slot));
        self.interpreter.measure_idle_runs();
    }

    #[inline]
    fn execute(&mut self, slot: usize) -> Step<Flow> {
        let mut hidden = self.interpreter.hidden[slot];
        let flow = self.dispatch(self.interpreter.ops[slot], slot, &mut hidden);
        self.interpreter.hidden[slot] = hidden;
        flow
    }

    #[inline]
    fn dispatch(&mut self, op: Op, slot: usize, hidden: &mut Hidden) -> Step<Flow> {
        match op {
            Op::Loop(op) => return self.run_loop(op),
            Op::If(op) => return self.run_if(op, hidden),
            Op::Goto(target) => return Ok(self.jump(target)),
            Op::Call(target) => return self.call(target),
            Op::Return => return self.run_return(),
            Op::Timer(op) => return self.run_timer(op),
            Op::Schedule(op) => return self.run_schedule(op, hidden),
            Op::Nothing => {}
            Op::Compute(op) => self.run_compute(op)?,
            Op::WriteIndexed(element, value) => {
                self.assign(self.element(element)?, |machine| machine.load(value))?
            }
            Op::ReadIndexed(element, out) => {
                self.assign(out, |machine| machine.load(machine.element(element)?))?
            }
            Op::Formula(op) => self.run_formula(op)?,
            Op::Clamp(op) => self.run_clamp(op)?,
            Op::Follow(op) => self.run_follow(op, hidden)?,
            Op::Bus(op) => self.run_bus(op, slot, hidden)?,
            Op::Select(op) => self.run_select(op)?,
            Op::Threshold(op) => self.run_threshold(op, hidden)?,
            Op::Toggle(op) => self.run_toggle(op, hidden)?,
            Op::ToggleDimmer(op) => self.run_toggle_dimmer(op, slot, hidden)?,
            Op::Key(op) => self.run_key(op, hidden)?,
            Op::Blind(op) => self.run_blind(op, hidden)?,
            Op::Pid(op) => self.run_pid(op, hidden)?,
            Op::Dimmer(op) => self.run_dimmer(op, hidden)?,
        }
        Ok(Flow::Next)
    }

    /// The tick serves timed slots whether or not they are visited.
    pub(crate) fn tick_slots(&mut self) {
        for (op, hidden) in self.interpreter.ops.iter().zip(&mut self.interpreter.hidden) {
            match op {
                Op::Key(_) | Op::Blind(_) => hidden.count = hidden.count.saturating_sub(1),
                Op::Pid(op) if self.behaviour.pid == behaviour::Pid::Gated => op.tick(hidden),
                _ => {}
            }
        }
    }

    /// The firmware's 32-bit millisecond counter.
    fn millis(&self) -> u32 {
        self.now as u32
    }

    fn elapsed(&self, since: u32) -> u32 {
        self.millis().wrapping_sub(since)
    }
}
