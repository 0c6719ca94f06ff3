//! Time, counted in slots: each millisecond starts with the module's own work, and then has `rate` slots.

use scenarist_catalog::Role;

use super::{Machine, SECOND_MS, TICK_MS};

/// Looks at a machine as it runs.
pub(crate) trait Watcher {
    /// After each slot of interest. True stops the machine.
    fn look(&mut self, machine: &Machine) -> bool;

    /// The bits of `Machine::stirred` that are worth a look. `None` if every slot is.
    fn interest(&self) -> Option<u64>;

    /// A cycle may start here.
    fn begin_cycle(&mut self);

    /// The first millisecond at which the cycle since then could look different.
    fn horizon(&self) -> u64;

    /// That cycle has been repeated up to now without being looked at.
    fn skipped(&mut self, machine: &Machine);
}

pub(crate) type Watching<'a, 'b> = &'a mut Option<&'b mut dyn Watcher>;

impl Machine {
    /// Slots' worth of time since it was first powered on. A restart does not reset it.
    pub fn time(&self) -> u64 {
        self.time
    }

    /// Slots a millisecond. The speed of a real scan is unknown, and this starts as the model's slot count.
    pub fn rate(&self) -> u64 {
        self.rate
    }

    /// The same module with another scan rate. It has not run yet.
    pub fn at_rate(self, rate: u64) -> Self {
        Self { rate: rate.max(1), ..self }
    }

    /// The same module, which runs every slot even while nothing changes.
    pub fn without_skipping(mut self) -> Self {
        self.pace.next_try = u64::MAX;
        self
    }

    /// Lets time pass.
    pub fn advance(&mut self, milliseconds: u64) {
        let end = self.time.saturating_add(milliseconds.saturating_mul(self.rate));
        self.run_to(end, &mut { u64::MAX }, &mut None);
    }

    /// Lets time pass between two slots.
    pub fn linger(&mut self, milliseconds: u64) {
        for _ in 0..milliseconds {
            self.add_millisecond();
            self.time += self.rate;
        }
    }

    /// Runs this many slots, NOPs included, with the clock standing still.
    pub fn step(&mut self, steps: u64) {
        self.step_watched(steps, &mut None);
    }

    pub(crate) fn step_watched(&mut self, steps: u64, watcher: Watching) -> bool {
        let time = self.time;
        let is_stopped = self.run_slots(time.saturating_add(steps), watcher);
        self.time = time;
        self.tallies.iter_mut().for_each(|tally| tally.since = tally.since.min(time));
        is_stopped
    }

    /// Runs every slot. True if the watcher stopped it.
    pub(super) fn run_plainly(&mut self, end: u64, watcher: Watching) -> bool {
        while self.time < end {
            let phase = self.time % self.rate;
            if phase == 0 {
                self.add_millisecond();
            }
            if self.run_slots(end.min(self.time - phase + self.rate), watcher) {
                return true;
            }
        }
        false
    }

    #[inline]
    pub(super) fn add_millisecond(&mut self) {
        self.now += 1;
        if self.now.is_multiple_of(TICK_MS) {
            self.tick(1);
            self.tick_gates();
            self.measure_frequencies();
        }
        if self.now.is_multiple_of(SECOND_MS) {
            self.add_second();
        }
        self.refresh_stale_inputs();
        self.run_ramps();
        self.run_bus_master();
        self.save_when_due();
    }

    pub(super) fn tick(&mut self, ticks: u64) {
        let ticks = ticks.min(u16::MAX.into()) as u16;
        if self.behaviour.timers_run_while_stopped || self.scenarios_enabled() {
            for (_, timer) in self.model.registers.with_role(Role::Timer) {
                let count = &mut self.cells[usize::from(timer.cell)];
                *count = (*count as u16).saturating_sub(ticks) as i16;
            }
        }
        self.count_down_holds(ticks);
    }

    /// The millisecond of a coming tick.
    pub(crate) fn after_ticks(&self, ticks: u64) -> u64 {
        (self.now / TICK_MS + ticks) * TICK_MS
    }

    pub(crate) fn after_seconds(&self, seconds: u64) -> u64 {
        (self.now / SECOND_MS + seconds) * SECOND_MS
    }
}
