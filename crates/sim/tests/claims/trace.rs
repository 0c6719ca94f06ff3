//! A run of the simulator, in which the things that a program's rules mention change at random.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use scenarist_catalog::{Access, Register, Role};
use scenarist_lang::{
    Compiled,
    explain::{Event, Explanation, Rule, Value},
};
use scenarist_sim::{Calendar, FULL_SCALE, Machine};

pub const FRAME_MS: u64 = 100;
/// Between two changes. No time in a program is likely to be the same.
const PAUSE_FRAMES: usize = 33;
const TAP_FRAMES: usize = 3;
const CHANGES: usize = 40;
const LONGEST_WAIT_MS: u64 = 11 * 60_000;
/// The frame before which the undriven outputs are switched on from outside.
pub const SWITCHED_ON_AT: usize = 20;

/// The module as it was every 100 ms.
#[derive(Default)]
pub struct Trace {
    pub clock: Vec<Calendar>,
    /// By terminal.
    pub levels: BTreeMap<usize, Vec<i16>>,
    pub words: BTreeMap<Register, Vec<i16>>,
}

#[derive(Clone, Copy)]
enum Change {
    Contact(usize),
    Level(usize),
    Word(Register),
    Clock([i16; 3]),
}

impl Trace {
    /// It ends early if the program reaches stray memory.
    pub fn of(compiled: &Compiled, explanation: &Explanation, random: &mut Rng) -> Self {
        let program = compiled.program.as_ref().expect("a program");
        let mut machine = Machine::new(program).with_settings(&compiled.settings);
        let read: BTreeSet<_> = explanation.rules.iter().flat_map(Rule::reads).collect();
        let written: Vec<_> = explanation.rules.iter().map(|rule| rule.target).collect();
        let mut trace = Self::default();
        let mut changes: Vec<_> = explanation.rules.iter().filter_map(moment).map(Change::Clock).collect();
        changes.push(Change::Clock([7, 0, 0]));
        for &register in read.iter().chain(&written).chain(&explanation.undriven) {
            trace.words.insert(register, Vec::new());
        }
        for register in read {
            let Some(location) = compiled.model.registers.locate(register) else { continue };
            let terminal = usize::from(location.index);
            let is_free = location.access != Access::Read
                && matches!(location.role, Role::Plain | Role::RampTime)
                && !written.contains(&register);
            match location.role {
                Role::Contact => changes.extend([Change::Contact(terminal); 2]),
                Role::Adc | Role::Scaled | Role::InputState => {
                    machine.enable_adc(terminal);
                    changes.extend([Change::Level(terminal); 2]);
                }
                _ => changes.extend(is_free.then_some(Change::Word(register))),
            }
        }
        // So that an input which no rule mentions is seen to do nothing.
        changes.extend([Change::Contact(0), Change::Contact(1)]);
        trace.levels =
            (0..compiled.model.registers.with_role(Role::Contact).len()).map(|it| (it, Vec::new())).collect();

        trace.run(&mut machine, SWITCHED_ON_AT);
        explanation.undriven.iter().for_each(|&output| machine.force(output, 1));
        let longest = explanation.rules.iter().filter_map(wait_of).max().unwrap_or(0).min(LONGEST_WAIT_MS);
        for step in 0..CHANGES {
            let change = changes[random.usize(..changes.len())];
            trace.make(&mut machine, change, random);
            let is_long = step % 8 == 7;
            trace.run(&mut machine, PAUSE_FRAMES + if is_long { (longest / FRAME_MS) as usize } else { 0 });
        }
        trace
    }

    fn make(&mut self, machine: &mut Machine, change: Change, random: &mut Rng) {
        match change {
            Change::Contact(terminal) if !machine.is_closed(terminal) && random.bool() => {
                machine.set_closed(terminal, true);
                self.run(machine, TAP_FRAMES);
                machine.set_closed(terminal, false);
            }
            Change::Contact(terminal) => machine.set_closed(terminal, !machine.is_closed(terminal)),
            Change::Level(terminal) => {
                // The edges of the thresholds in the random programs, and then anything.
                let levels = [
                    0,
                    0,
                    2900,
                    2949,
                    2950,
                    2974,
                    2975,
                    3000,
                    3001,
                    3025,
                    3026,
                    FULL_SCALE,
                    random.i16(1000..FULL_SCALE),
                ];
                machine.set_input_level(terminal, levels[random.usize(..levels.len())]);
            }
            Change::Word(register) => machine.force(register, random.i16(0..3)),
            Change::Clock([hour, minute, second]) => {
                let day = jiff::civil::date(2026, random.i8(4..8), random.i8(1..9));
                let moment =
                    day.at(hour as i8, minute as i8, second as i8, 0) - jiff::SignedDuration::from_secs(2);
                machine.set_calendar(moment.into());
            }
        }
    }

    fn run(&mut self, machine: &mut Machine, frames: usize) {
        for _ in 0..frames {
            machine.advance(FRAME_MS);
            if machine.fault().is_some() {
                return;
            }
            self.clock.push(machine.calendar());
            self.levels.iter_mut().for_each(|(&terminal, levels)| levels.push(machine.input_level(terminal)));
            self.words.iter_mut().for_each(|(&register, words)| words.push(machine.peek(register)));
        }
    }
}

fn moment(rule: &Rule) -> Option<[i16; 3]> {
    match rule.event {
        Some(Event::At(time)) => Some(time),
        Some(Event::Hourly([minute, second])) => Some([9, minute, second]),
        _ => None,
    }
}

fn wait_of(rule: &Rule) -> Option<u64> {
    match (&rule.event, &rule.delay) {
        (Some(Event::After(_, Value::Time(time))), _) | (_, Some(Value::Time(time))) => Some(*time),
        _ => None,
    }
}
