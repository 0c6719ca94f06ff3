//! The past of a world: a few copies of it, and everything that was done to it. Any moment is
//! reached by running on from the copy before it.

use crate::{Action, world::World};

/// Slots' worth of real work between two copies, which is about a fiftieth of a second.
const EFFORT_BETWEEN_COPIES: u64 = 1_000_000;
/// With more modules than this, copies are further apart, or memory would grow with the square of their number.
const USUAL_MODULES: usize = 5;
const MOST_COPIES: usize = 96;
const MOST_ACTIONS: usize = 100_000;

pub fn effort_between_copies(modules: usize) -> u64 {
    EFFORT_BETWEEN_COPIES * modules.div_ceil(USUAL_MODULES) as u64
}

#[derive(Clone)]
pub struct Moment {
    pub world: World,
    /// How many of the actions it has had.
    pub actions_done: usize,
}

pub struct History {
    /// In order of time, and never empty.
    copies: Vec<Moment>,
    pub actions: Vec<(u64, Action)>,
    /// The latest time that has been reached.
    pub end: u64,
}

impl History {
    pub fn new(start: &Moment) -> Self {
        Self { copies: vec![start.clone()], actions: Vec::new(), end: start.world.time() }
    }

    pub fn start(&self) -> u64 {
        self.copies[0].world.time()
    }

    pub fn copy_before(&self, time: u64) -> &Moment {
        &self.copies[self.copies.partition_point(|copy| copy.world.time() <= time).saturating_sub(1)]
    }

    /// Copies lie closest round the moment that was last kept, and thin out with distance from it.
    pub fn keep(&mut self, moment: &Moment) {
        let now = moment.world.time();
        let place = self.copies.partition_point(|copy| copy.world.time() < now);
        if self.copies.get(place).is_some_and(|copy| copy.world.time() == now) {
            return;
        }
        self.copies.insert(place, moment.clone());
        if self.copies.len() > MOST_COPIES {
            let time = |index: usize| self.copies[index].world.time();
            let loss = |&index: &usize| {
                (time(index + 1) - time(index - 1)) as f64 / (time(index).abs_diff(now) + 1) as f64
            };
            let least = (1..self.copies.len() - 1).min_by(|a, b| loss(a).total_cmp(&loss(b)));
            self.copies.remove(least.unwrap_or(1));
        }
    }

    /// Doing something in the past does away with what had followed.
    pub fn add(&mut self, present: &mut Moment, action: Action) {
        let now = present.world.time();
        self.forget_future(present);
        if self.actions.len() >= MOST_ACTIONS {
            self.keep(present);
            let first = self.copies.iter().position(|copy| copy.actions_done >= MOST_ACTIONS / 2);
            self.copies.drain(..first.unwrap_or(self.copies.len() - 1));
            let forgotten = self.copies[0].actions_done;
            self.actions.drain(..forgotten);
            self.copies.iter_mut().chain([&mut *present]).for_each(|copy| copy.actions_done -= forgotten);
        }
        self.actions.push((now, action));
    }

    pub fn forget_future(&mut self, present: &Moment) {
        self.end = present.world.time();
        self.actions.truncate(present.actions_done);
        let kept = self.copies.partition_point(|copy| {
            copy.world.time() <= self.end && copy.actions_done <= present.actions_done
        });
        self.copies.truncate(kept.max(1));
    }

    pub fn bytes(&self) -> usize {
        let machines = self.copies.iter().flat_map(|copy| &copy.world.network.machines);
        machines.map(crate::Machine::bytes).sum::<usize>()
            + self.actions.capacity() * size_of::<(u64, Action)>()
    }
}
