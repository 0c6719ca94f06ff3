//! All that is wired to one module, and moves by that module's time: things, fingers, bouncing contacts and blinds.

use std::collections::VecDeque;

use scenarist_catalog::Thing;

use crate::{Machine, blinds::Blinds, machine::Watching, presses::Presses, things::Things};

#[derive(Clone)]
pub(crate) struct Surroundings {
    pub things: Things,
    pub presses: Presses,
    pub blinds: Blinds,
    /// The changes that bouncing contacts have yet to make, in order of time.
    bounces: VecDeque<(u64, usize, bool)>,
    /// When the things were last updated.
    updated: u64,
}

impl Surroundings {
    pub fn new(things: &[Thing], machine: &mut Machine) -> Self {
        let (presses, blinds, bounces) = Default::default();
        Self { things: Things::new(things, machine), presses, blinds, bounces, updated: machine.time() }
    }

    /// This takes the input over from a press.
    pub fn close(&mut self, machine: &mut Machine, input: usize, is_closed: bool) {
        self.presses.give_up(input, machine.time());
        self.move_contact(machine, input, is_closed);
    }

    /// A bouncing contact flies back every other millisecond before it settles.
    fn move_contact(&mut self, machine: &mut Machine, input: usize, is_closed: bool) {
        let (now, rate) = (machine.time(), machine.rate());
        self.bounces.retain(|&(_, other, _)| other != input);
        if machine.is_closed(input) != is_closed {
            let changes = 1..=self.things.bounce_ms(input) / 2 * 2;
            self.bounces
                .extend(changes.map(|ms| (now + ms * rate, input, is_closed == ms.is_multiple_of(2))));
            self.bounces.make_contiguous().sort_unstable();
        }
        machine.set_closed(input, is_closed);
    }

    /// As `Machine::run_to`, with all of this moving too.
    pub fn run_to(&mut self, machine: &mut Machine, end: u64, effort: &mut u64, watcher: Watching) -> bool {
        let period = self.things.period_ms();
        while machine.time() < end && *effort > 0 {
            let update = period.map_or(u64::MAX, |period| self.updated + period * machine.rate());
            let bounce = self.bounces.front().map_or(u64::MAX, |&(time, ..)| time);
            let press = self.presses.next_time().unwrap_or(u64::MAX);
            let blinds = self.blinds.next_update(machine).unwrap_or(u64::MAX);
            let is_stopped =
                machine.run_to(end.min(update).min(bounce).min(press).min(blinds), effort, watcher);
            let now = machine.time();
            if let Some(period) = period.filter(|_| now == update) {
                self.things.update(machine, period);
                self.updated = now;
            }
            while let Some(&(_, input, is_closed)) = self.bounces.front().filter(|(time, ..)| *time <= now) {
                machine.set_closed(input, is_closed);
                self.bounces.pop_front();
            }
            self.blinds.update_if_due(machine);
            while let Some(change) = self.presses.take_due(now) {
                self.move_contact(machine, change.input, change.is_closed);
                machine.expect_change();
            }
            if is_stopped {
                return true;
            }
        }
        false
    }
}
