//! Running, stepping and going back. All of it is done in slices, so that nothing takes long.

use std::collections::BTreeMap;

use scenarist_catalog::{Formula, WAIT_SLOTS, script::Invariant};

use super::{Bench, history::effort_between_copies};
use crate::{
    Action, Stop, Stops,
    watch::{Broken, Wanted, Watch},
};

/// How long one slot takes at the slowest speed.
const SLOT_MS: f64 = 300.0;
/// After a longer gap, such as a sleeping laptop, simulated time falls behind.
const LONGEST_CATCH_UP_MS: f64 = 2000.0;
/// No setting makes the wait at power-on last longer.
const LONGEST_WAIT_MS: u64 = 15_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Speed {
    /// A few slots a second, passing over the empty ones.
    Slots,
    /// So many times as fast as a module.
    Times(f64),
    Fastest,
}

/// Something to do as fast as possible, and then pause.
#[derive(Clone, Debug, PartialEq)]
pub enum Goal {
    /// A moment of the history. Nothing stops it on the way.
    Time(u64),
    Slot,
    /// The next slot from another line. It has the line of each slot.
    Statement(Vec<Option<usize>>),
    Pass,
    SlotBack,
    Milliseconds(u64),
    Condition(Formula),
}

/// What is left of a goal.
enum Task {
    Seek(u64),
    /// Goes from slot to slot, to find the last that starts before a time.
    FindSlotBefore {
        time: u64,
        latest: Option<u64>,
    },
    StepUntil(Box<dyn Fn(usize) -> bool>),
    RunTo(u64),
    /// With the module that it was written for.
    RunUntil(usize, Formula),
}

pub(super) struct Motion {
    is_running: bool,
    speed: Speed,
    /// The last is done first.
    tasks: Vec<Task>,
    /// Wall-clock milliseconds that have not been simulated yet.
    owed_ms: f64,
    effort_since_copy: u64,
    pub stop: Option<Stop>,
    pub stopped_module: Option<usize>,
    /// The invariants that were broken when the stops last counted. Going on from there does not stop again.
    broken: Vec<Broken>,
    /// A breakpoint on the next slot is still to be met, as at power-on.
    pub is_fresh: bool,
}

impl Default for Motion {
    fn default() -> Self {
        Self {
            is_running: true,
            speed: Speed::Times(1.0),
            tasks: Vec::new(),
            owed_ms: 0.0,
            effort_since_copy: 0,
            stop: None,
            stopped_module: None,
            broken: Vec::new(),
            is_fresh: true,
        }
    }
}

impl Motion {
    pub fn begin(&mut self) {
        *self = Self { is_running: self.is_running, speed: self.speed, ..Self::default() };
    }

    pub fn give_up_seeking(&mut self) {
        self.tasks.retain(|task| !matches!(task, Task::Seek(_) | Task::FindSlotBefore { .. }));
    }
}

impl Bench {
    pub fn is_running(&self) -> bool {
        self.motion.is_running || self.is_busy()
    }

    /// It is on its way to a goal.
    pub fn is_busy(&self) -> bool {
        !self.motion.tasks.is_empty()
    }

    /// It is going through its history, so what it shows now is no moment to act in.
    pub fn is_seeking(&self) -> bool {
        self.motion.tasks.iter().any(|task| matches!(task, Task::Seek(_) | Task::FindSlotBefore { .. }))
    }

    pub fn speed(&self) -> Speed {
        self.motion.speed
    }

    pub fn set_speed(&mut self, speed: Speed) {
        (self.motion.speed, self.motion.owed_ms) = (speed, 0.0);
    }

    pub fn set_running(&mut self, running: bool) {
        self.motion.tasks.clear();
        (self.motion.is_running, self.motion.owed_ms, self.motion.stop) = (running, 0.0, None);
        if !running {
            self.pass_idle();
        }
    }

    /// Pauses, and runs the next slot that does something.
    pub fn step(&mut self) {
        self.go(Goal::Slot);
        self.work(1);
    }

    /// Lets time pass at once, if it is running.
    pub fn advance(&mut self, milliseconds: u64) {
        if self.motion.is_running && !self.is_busy() {
            self.run_on(self.time().saturating_add(milliseconds.saturating_mul(self.rate())), &mut {
                u64::MAX
            });
        }
    }

    pub fn go(&mut self, goal: Goal) {
        (self.motion.is_running, self.motion.stop) = (false, None);
        // A step is asked for from the slot on show, so it leaves that slot.
        self.motion.is_fresh &= !matches!(goal, Goal::Slot | Goal::Statement(_) | Goal::Pass);
        if !matches!(goal, Goal::Time(_) | Goal::SlotBack) {
            self.pass_idle();
        }
        if self.motion.stop.is_some() {
            return self.motion.tasks.clear();
        }
        let (now, slot, rate) = (self.time(), self.machine().next_slot(), self.rate());
        self.motion.tasks = match goal {
            Goal::Time(time) => vec![Task::Seek(time.clamp(self.history.start(), self.history.end))],
            Goal::Slot => vec![Task::StepUntil(Box::new(|_| true))],
            Goal::Statement(lines) => {
                let line = move |slot: usize| lines.get(slot).copied().flatten();
                vec![Task::StepUntil(Box::new(move |next| {
                    next == slot || line(next).is_some_and(|it| Some(it) != line(slot))
                }))]
            }
            Goal::Pass => {
                let first = self.machine().first_working_slot_but(&self.wait);
                vec![Task::StepUntil(Box::new(move |next| next == first))]
            }
            Goal::SlotBack => {
                // No run of empty slots is longer than the program.
                let idle_slots = (self.machine().model_ref().slots + WAIT_SLOTS) as u64;
                let before = self
                    .tick_at(self.machine().time().saturating_sub(idle_slots + 1))
                    .max(self.history.start());
                vec![Task::FindSlotBefore { time: self.tick_after(0), latest: None }, Task::Seek(before)]
            }
            Goal::Milliseconds(milliseconds) => {
                vec![Task::RunTo(now.saturating_add(milliseconds.saturating_mul(rate)))]
            }
            Goal::Condition(condition) => vec![Task::RunUntil(self.focused, condition)],
        };
    }

    /// Comes to the same moment again from the start of the history.
    pub(super) fn run_again(&mut self) {
        if !self.is_seeking() {
            self.motion.tasks.push(Task::Seek(self.time()));
        }
        self.present = self.history.copy_before(0).clone();
    }

    /// Says that wall-clock time has passed. `work` then catches up with it.
    pub fn allow(&mut self, milliseconds: f64) {
        if self.motion.is_running {
            self.motion.owed_ms = (self.motion.owed_ms + milliseconds).min(LONGEST_CATCH_UP_MS);
        }
    }

    /// Runs about so many slots at most. True if there is more to do at once.
    pub fn work(&mut self, mut effort: u64) -> bool {
        while effort > 0 {
            let Some(task) = self.motion.tasks.pop() else { return self.keep_pace(&mut effort) };
            let rest = self.carry_out(task, &mut effort);
            self.motion.tasks.extend(rest);
        }
        self.is_busy()
    }

    fn keep_pace(&mut self, effort: &mut u64) -> bool {
        let (now, rate) = (self.time(), self.rate());
        match self.motion.speed {
            _ if !self.motion.is_running || self.fault().is_some() => return false,
            Speed::Slots if self.motion.owed_ms >= SLOT_MS => {
                self.motion.owed_ms = 0.0;
                self.step_slot(effort);
            }
            Speed::Slots => {}
            Speed::Times(times) => {
                // It ends on a whole millisecond, where a recorded test can do the same things.
                let milliseconds = (self.motion.owed_ms * times) as u64;
                self.run_on(now.max((now / rate + milliseconds) * rate), effort);
                self.motion.owed_ms -= (self.time() / rate - now / rate) as f64 / times;
            }
            Speed::Fastest => self.run_on(u64::MAX, effort),
        }
        *effort == 0
    }

    /// Gives what is left of the task.
    fn carry_out(&mut self, task: Task, effort: &mut u64) -> Option<Task> {
        let is_over = |bench: &Self| bench.motion.stop.is_some() || bench.fault().is_some();
        match task {
            Task::Seek(time) => {
                // The waveforms must not be left with a hole.
                let copy = self.history.copy_before(time.min(self.recorded));
                if time < self.time() || copy.world.time() > self.time() {
                    self.present = copy.clone();
                }
                self.run_to(time, effort, None);
                self.motion.is_fresh = time == 0;
                self.motion.broken = if time == 0 { Vec::new() } else { self.broken() };
                (self.time() < time).then_some(Task::Seek(time))
            }
            Task::FindSlotBefore { time, latest } if self.time() >= time => latest.map(Task::Seek),
            Task::FindSlotBefore { time, latest } => {
                let latest = Some(self.time()).filter(|_| !self.is_idle()).or(latest);
                self.run_to(time.min(self.tick_after(self.machine().next_stride())), &mut { u64::MAX }, None);
                Some(Task::FindSlotBefore { time, latest })
            }
            Task::StepUntil(has_arrived) => {
                self.step_slot(effort);
                let is_done = is_over(self) || !self.can_step() || has_arrived(self.machine().next_slot());
                (!is_done).then_some(Task::StepUntil(has_arrived))
            }
            Task::RunTo(time) => {
                self.run_on(time, effort);
                (self.time() < time && !is_over(self)).then_some(Task::RunTo(time))
            }
            Task::RunUntil(module, condition) => {
                self.run_to(u64::MAX, effort, Some(Some((module, &condition))));
                (!is_over(self)).then_some(Task::RunUntil(module, condition))
            }
        }
    }

    fn step_slot(&mut self, effort: &mut u64) {
        /// Taking slots one by one costs about this many times as much.
        const COST: u64 = 50;
        *effort = effort.saturating_sub(COST);
        self.pass_idle();
        if self.motion.stop.is_none() {
            self.run_on(self.tick_after(1), &mut { u64::MAX });
            self.pass_idle();
        }
    }

    /// The tick at which the focused module comes to a time of its own.
    fn tick_at(&self, time: u64) -> u64 {
        self.present.world.network.tick_of(self.focused, time)
    }

    fn tick_after(&self, slots: u64) -> u64 {
        self.tick_at(self.machine().time() + slots)
    }

    fn can_step(&self) -> bool {
        self.machine().is_running() && self.machine().is_powered() && self.fault().is_none()
    }

    /// The next slot is empty, or only waits for the inputs.
    fn is_idle(&self) -> bool {
        self.machine().is_at_idle_slot() || self.wait.contains(&self.machine().next_slot())
    }

    /// Goes on to the next slot that does something.
    fn pass_idle(&mut self) {
        // A run of NOPs can wrap round the last slot.
        let most_ms = if self.wait.is_empty() { 0 } else { LONGEST_WAIT_MS };
        for _ in 0..2 + most_ms * self.machine().rate() {
            if !self.is_idle() || !self.can_step() || self.motion.stop.is_some() {
                break;
            }
            self.run_on(self.tick_after(self.machine().next_stride()), &mut { u64::MAX });
        }
    }

    fn run_on(&mut self, end: u64, effort: &mut u64) {
        if self.fault().is_none() {
            self.run_to(end, effort, Some(None));
        }
    }

    fn broken(&self) -> Vec<Broken> {
        wanted(&self.stops, &self.other_stops, &self.invariants).broken(&self.present.world.network)
    }

    /// Runs the world, and does again what was done to it before. With `until`, the stops count.
    pub(super) fn run_to(&mut self, end: u64, effort: &mut u64, until: Option<Option<(usize, &Formula)>>) {
        let (world, mut spent) = (&mut self.present.world, 0);
        let wanted =
            until.map(|until| Wanted { until, ..wanted(&self.stops, &self.other_stops, &self.invariants) });
        let mut watch = Watch::new(&wanted.unwrap_or_default(), &world.network);
        watch.record(&world.network, &mut self.recording, self.recorded);
        if until.is_some() {
            watch.look_first(&world.network, &self.motion.broken, !std::mem::take(&mut self.motion.is_fresh));
        }
        loop {
            let next = self.history.actions.get(self.present.actions_done).copied();
            if let Some((_, action)) = next.filter(|&(time, _)| time <= world.time()) {
                self.present.actions_done += 1;
                (*effort, spent) =
                    (effort.saturating_sub(action.steps()), action.steps().saturating_add(spent));
                world.apply(action, &mut watch);
                watch.note(&world.network);
                if let Action::Power { module, is_on: false } = action {
                    // No slot of that module follows, after which its outputs would be looked at.
                    watch.look_between_slots(module, &world.network);
                    watch.judge(&world.network);
                }
            } else if world.time() >= end || *effort == 0 || watch.stop.is_some() {
                break;
            } else {
                // A cycle is either all recorded or not at all.
                let known =
                    Some(self.recorded).filter(|&recorded| recorded > world.time()).unwrap_or(u64::MAX);
                let end = end.min(known).min(next.map_or(u64::MAX, |(time, _)| time));
                spent = world.run_to(end, effort, &mut watch).saturating_add(spent);
            }
        }
        if let Some((module, stop)) = watch.stop {
            (self.motion.stop, self.motion.stopped_module) = (Some(stop), module);
            self.motion.is_running = false;
        }
        if until.is_some() {
            self.motion.broken = self.broken();
        }
        (self.history.end, self.recorded) =
            (self.history.end.max(self.time()), self.recorded.max(self.time()));
        self.motion.effort_since_copy = self.motion.effort_since_copy.saturating_add(spent);
        if self.motion.effort_since_copy >= effort_between_copies(self.machines().len()) {
            self.motion.effort_since_copy = 0;
            self.history.keep(&self.present);
        }
    }
}

fn wanted<'a>(
    first: &'a Stops,
    others: &'a BTreeMap<usize, Stops>,
    invariants: &'a [Invariant],
) -> Wanted<'a> {
    let last = others.keys().next_back().copied().unwrap_or(0);
    let stops = [Some(first)].into_iter().chain((1..=last).map(|module| others.get(&module))).collect();
    Wanted { stops, invariants, ..Wanted::default() }
}
