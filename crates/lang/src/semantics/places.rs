//! Finds registers and timers that nothing else uses.

use std::{collections::BTreeSet, ops::RangeInclusive};

use scenarist_catalog::{Model, Register, Space, Wait, stored::name_hash};

use super::remote::{MOST_REQUESTS, row_offset};
use crate::Span;

/// Plain variables on every model. Below them lie inputs and counters.
pub const VARIABLES: RangeInclusive<u16> = 500..=999;
const TIMERS: RangeInclusive<u16> = 0..=15;

/// Each use starts from a place of its own, so that one more of one kind moves none of another.
const NAMED: RangeInclusive<u16> = 700..=959;
const FIRST_HIDDEN: u16 = 979;
const FIRST_TEMPORARY: u16 = 999;

/// Runs of registers lie below the named ones.
const RUNS: RangeInclusive<u16> = 500..=699;
/// No module has the slots for more delays than this.
const MOST_SOFT_TIMERS: u16 = 64;

/// Some firmware takes a written IR's number modulo this.
const VARIABLE_WRAP: u16 = 1024;

#[derive(Clone)]
pub struct Places {
    model: &'static Model,
    /// What the source reaches by number.
    claimed: BTreeSet<Register>,
    given: BTreeSet<Register>,
    temporaries: Vec<Register>,
    bus_cells: Option<Register>,
    pub countdowns: Vec<Countdown>,
    pub soft_timers: Option<SoftTimers>,
}

/// Variables that count down in place of the timers that a module lacks.
#[derive(Clone, Copy)]
pub struct SoftTimers {
    /// The one real timer that drives them.
    pub clock: Register,
    /// Another, kept for the wait at power-on.
    pub for_wait: Option<Register>,
    pub first: Register,
    pub count: u16,
}

/// How a statement uses the timer that it was given.
#[derive(Clone, Copy)]
pub struct Countdown {
    pub timer: Register,
    pub span: Span,
    /// What the timer reads when its time is up.
    pub end: u16,
    pub rounds: Option<Rounds>,
    /// Several waits share a timer. It is this one's while the register has this value.
    pub only_while: Option<(Register, i16)>,
}

/// A time too long for one run of the timer.
#[derive(Clone, Copy)]
pub struct Rounds {
    pub counter: Register,
    /// What the counter reads in the last round.
    pub last: i16,
    pub ticks: i16,
}

impl Places {
    pub fn new(model: &'static Model) -> Self {
        Self {
            model,
            claimed: BTreeSet::new(),
            given: BTreeSet::new(),
            temporaries: Vec::new(),
            bus_cells: None,
            countdowns: Vec::new(),
            soft_timers: None,
        }
    }

    /// Keeps a register for the source's own use, under whichever of its addresses.
    pub fn claim(&mut self, register: Register) {
        let Register { space, number } = self.model.registers.original(register);
        match space {
            Space::Input => self.claimed.insert(space.at(number % VARIABLE_WRAP)),
            Space::Timer => self.claimed.insert(space.at(number % (TIMERS.end() + 1))),
            _ => false,
        };
    }

    /// Something was given out that has since been claimed.
    pub fn has_clash(&self) -> bool {
        !self.claimed.is_disjoint(&self.given)
    }

    pub fn with_claims_only(self) -> Self {
        Self { claimed: self.claimed, ..Self::new(self.model) }
    }

    pub fn has_given(&self, space: Space) -> bool {
        // The timers and the variables are also holding registers on most models.
        self.given.iter().any(|given| {
            given.space == space
                || self.model.registers.mirror_of(*given).is_some_and(|mirror| mirror.space == space)
        })
    }

    /// The place follows from the name, so a variable stays put while others come and go.
    pub fn variable(&mut self, name: &str) -> Option<Register> {
        let preferred = NAMED.start() + (name_hash(name) % NAMED.len() as u32) as u16;
        self.give(Space::Input, VARIABLES, preferred)
    }

    /// A register in which one statement remembers something between passes.
    pub fn hidden(&mut self) -> Option<Register> {
        self.give(Space::Input, VARIABLES, FIRST_HIDDEN)
    }

    /// Every statement uses the same ones, as none outlives its statement.
    pub fn temporary(&mut self, depth: usize) -> Option<Register> {
        while self.temporaries.len() <= depth {
            let next = self.give(Space::Input, VARIABLES, FIRST_TEMPORARY)?;
            self.temporaries.push(next);
        }
        Some(self.temporaries[depth])
    }

    pub fn is_given(&self, register: Register) -> bool {
        self.given.contains(&register)
    }

    pub fn is_temporary(&self, register: Register) -> bool {
        self.temporaries.contains(&register)
    }

    /// A variable stands in for it if all are taken, and soft timers have been provided for.
    pub fn timer(&mut self) -> Option<Register> {
        self.give(Space::Timer, TIMERS, *TIMERS.end()).or_else(|| {
            let soft = self.soft_timers.as_mut().filter(|soft| soft.count < MOST_SOFT_TIMERS)?;
            soft.count += 1;
            Some(soft.first.plus(soft.count - 1))
        })
    }

    pub fn provide_soft_timers(&mut self) {
        let clock = self.timer();
        let for_wait = Wait::Averages.needs_timer(self.model).then(|| self.timer()).flatten();
        let soft = clock.zip(self.run(MOST_SOFT_TIMERS));
        self.soft_timers = soft.map(|(clock, first)| SoftTimers { clock, for_wait, first, count: 0 });
    }

    /// The first of the cells in which a master's requests wait.
    pub fn bus_cells(&mut self) -> Option<Register> {
        self.bus_cells = self.bus_cells.or_else(|| self.run(row_offset(MOST_REQUESTS - 1) + 1));
        self.bus_cells
    }

    /// The first of so many variables in a row.
    pub fn run(&mut self, count: u16) -> Option<Register> {
        let mut firsts = (*RUNS.start()..=RUNS.end() + 1 - count).rev().map(|number| Space::Input.at(number));
        firsts.find(|&first| self.take_all(first, count))
    }

    /// Takes so many registers in a row, if every one of them is free.
    pub fn take_all(&mut self, first: Register, count: u16) -> bool {
        let registers = (0..count).map(|offset| first.plus(offset));
        let is_outside = first.space == Space::Timer && first.number + count > TIMERS.end() + 1;
        let is_free = !is_outside && registers.clone().all(|register| self.is_free(register));
        self.given.extend(registers.filter(|_| is_free));
        is_free
    }

    fn is_free(&self, register: Register) -> bool {
        !self.claimed.contains(&register) && !self.given.contains(&register)
    }

    /// Searches downward from `preferred`, and then from the top.
    fn give(&mut self, space: Space, pool: RangeInclusive<u16>, preferred: u16) -> Option<Register> {
        let numbers = (*pool.start()..=preferred).rev().chain((preferred + 1..=*pool.end()).rev());
        let register = numbers.map(|number| space.at(number)).find(|&it| self.is_free(it))?;
        self.given.insert(register);
        Some(register)
    }
}
