//! Runs the modules of a network apart, with exactly the result of running them in step.
//!
//! Time goes by in legs, at whose ends all modules meet. In a leg the master runs first, and each module that it
//! asks is brought up to the moment of the request. Then the others run. If any module halts on the way, at a stop or
//! with a request of its own, the leg ends there, and if another had gone further it is run again from a copy.

use crate::{Network, surroundings::Surroundings, watch::Watch};

/// The slots that the busiest module should really run in a leg. Beside them, the copy costs little.
const USUAL_EFFORT: u64 = 30_000;
/// A module that has become busy ends the leg after this many.
const MOST_EFFORT: u64 = 4 * USUAL_EFFORT;
/// So few ticks are taken one by one, which needs no copy.
const FEW_TICKS: u64 = 8;

pub(crate) struct Schedule<'a, 'b> {
    pub network: &'a mut Network,
    /// One for each machine, or none at all.
    pub surroundings: &'a mut [Surroundings],
    pub watch: &'a mut Watch<'b>,
}

struct Leg {
    end: u64,
    /// What each module has left.
    efforts: Vec<u64>,
}

impl Schedule<'_, '_> {
    /// Runs until a time, until about `effort` slots have really been run, or until the watch has a stop.
    /// Gives the effort that it took, which may be more: a leg is always finished.
    pub fn run_to(&mut self, end: u64, effort: &mut u64) -> u64 {
        let mut total = 0;
        while self.network.time() < end && *effort > 0 && self.watch.stop.is_none() {
            let spent = if self.network.machines.len() == 1 {
                self.run_alone(end, *effort)
            } else {
                self.run_leg(end)
            };
            (*effort, total) = (effort.saturating_sub(spent), total + spent);
            (0..self.network.machines.len()).for_each(|master| self.carry_request(master));
            self.watch.judge(self.network);
        }
        total
    }

    /// Gives the effort that it took.
    fn run_alone(&mut self, end: u64, allowed: u64) -> u64 {
        let mut left = allowed;
        self.run_module(0, end, &mut left);
        allowed - left
    }

    /// Gives the effort that it took.
    fn run_leg(&mut self, latest: u64) -> u64 {
        let (start, stride) = (self.network.time(), self.network.stride.max(self.network.rate()));
        let length = if latest - start <= FEW_TICKS { 1 } else { stride.min(latest - start) };
        let copy = (length > 1)
            .then(|| (self.network.machines.clone(), self.surroundings.to_vec(), self.watch.seen()));
        let (mut end, mut allowed, mut total, mut busiest) = (start + length, MOST_EFFORT, 0, 0);
        loop {
            let mut leg = Leg { end, efforts: vec![allowed; self.network.machines.len()] };
            self.try_leg(&mut leg);
            for spent in leg.efforts.iter().map(|left| allowed - left) {
                (total, busiest) = (total + spent, busiest.max(spent));
            }
            if leg.end == end {
                break;
            }
            (end, allowed) = (leg.end, u64::MAX);
            if let Some((machines, surroundings, seen)) = copy.as_ref().filter(|_| self.has_any_passed(end)) {
                self.network.machines.clone_from(machines);
                self.surroundings.clone_from_slice(surroundings);
                self.watch.go_back(self.network, seen);
            }
        }
        self.network.stride = match end.saturating_sub(start) {
            run if busiest > 2 * USUAL_EFFORT => stride.min(run) / 2,
            run if run < length => stride.min(run.saturating_mul(2)),
            run if run == stride && busiest < USUAL_EFFORT => stride.saturating_mul(2),
            _ => stride,
        };
        total.max(1)
    }

    fn has_any_passed(&self, tick: u64) -> bool {
        self.network.machines.iter().any(|it| it.time() > it.time_of(tick, self.network.rate()))
    }

    /// Moves the leg's end back to the first halt.
    fn try_leg(&mut self, leg: &mut Leg) {
        if let Some(master) = self.network.machines.iter().position(|it| it.is_bus_master()) {
            self.run_master(master, leg);
            self.bring(master, leg.end, leg);
        }
        for module in 0..self.network.machines.len() {
            self.bring(module, leg.end, leg);
        }
    }

    /// Carries its requests on the way. One that is due at the leg's end is left for the meeting.
    fn run_master(&mut self, master: usize, leg: &mut Leg) {
        loop {
            self.run_module(master, leg.end, &mut leg.efforts[master]);
            let now = self.tick(master);
            if self.network.machines[master].due_request().is_none() || self.watch.has_halted(master) {
                return;
            }
            let receiver = self.network.receiver(master).filter(|_| now < leg.end);
            receiver.into_iter().for_each(|receiver| self.bring(receiver, now, leg));
            if now >= leg.end {
                return;
            }
            self.carry_request(master);
            if receiver.is_some_and(|receiver| self.watch.has_halted(receiver)) {
                return leg.end = now;
            }
        }
    }

    /// Runs a module up to a tick. If it halts, the leg ends there.
    fn bring(&mut self, module: usize, tick: u64, leg: &mut Leg) {
        self.run_module(module, tick, &mut leg.efforts[module]);
        let is_spent = leg.efforts[module] == 0;
        if is_spent {
            // A peer that is faster than the ticks may stand between two.
            self.run_module(module, tick.min(self.tick(module)), &mut { u64::MAX });
        }
        let machine = &self.network.machines[module];
        let is_short = machine.time() < machine.time_of(tick, self.network.rate());
        if is_short || self.watch.has_halted(module) || machine.due_request().is_some() {
            leg.end = leg.end.min(self.tick(module));
        }
    }

    /// How far a module has come.
    fn tick(&self, module: usize) -> u64 {
        self.network.tick_of(module, self.network.machines[module].time())
    }

    fn run_module(&mut self, module: usize, tick: u64, effort: &mut u64) {
        if self.watch.has_halted(module) {
            return;
        }
        let rate = self.network.rate();
        let (machine, watcher) = (&mut self.network.machines[module], &mut self.watch.watching(module));
        let end = machine.time_of(tick, rate);
        match self.surroundings.get_mut(module) {
            Some(surroundings) => surroundings.run_to(machine, end, effort, watcher),
            None => machine.run_to(end, effort, watcher),
        };
    }

    fn carry_request(&mut self, master: usize) {
        if let Some(receiver) = self.network.carry_request(master) {
            self.watch.look_between_slots(receiver, self.network);
        }
    }
}
