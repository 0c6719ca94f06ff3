//! Time, counted in slots: each millisecond starts with the module's own work, and then has `rate` turns of
//! the main loop. A turn runs one slot, and then looks at the inputs.

use scenarist_catalog::{Role, behaviour::Saving};

use super::{Machine, NEVER, SECOND_MS, TICK_MS};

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

    /// Slots a millisecond. It starts as the model's own.
    pub fn rate(&self) -> u64 {
        self.rate
    }

    /// In this module's slots, a time that is counted at another rate.
    pub(crate) fn time_of(&self, time: u64, rate: u64) -> u64 {
        (time / rate).saturating_mul(self.rate).saturating_add(time % rate * self.rate / rate)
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
        while self.run_to(end, &mut { u64::MAX }, &mut None) || self.due_request().is_some() {
            // Nobody else is on its bus.
            self.take_bus_request();
        }
    }

    /// Lets time pass while no slot runs.
    pub fn advance_between_slots(&mut self, milliseconds: u64) {
        for _ in 0..milliseconds {
            self.add_millisecond();
            self.flash.delay = self.flash.delay.saturating_sub(self.rate);
            self.stand_still(self.rate);
        }
    }

    /// Runs this many slots, NOPs included, with the clock standing still.
    pub fn step(&mut self, steps: u64) {
        self.step_watched(steps, &mut None);
    }

    pub(crate) fn step_watched(&mut self, steps: u64, watcher: Watching) -> bool {
        if !self.is_powered() {
            return false;
        }
        let time = self.time;
        let is_stopped = self.run_turns(time.saturating_add(steps), false, watcher);
        self.turn_origin = self.turn_origin.wrapping_sub(self.time - time);
        self.time = time;
        self.tallies.iter_mut().for_each(|tally| tally.since = tally.since.min(time));
        is_stopped
    }

    /// Runs every slot. True if the watcher or a request stopped it.
    pub(super) fn run_plainly(&mut self, end: u64, watcher: Watching) -> bool {
        self.run_turns(end, true, watcher)
    }

    /// The turns that the main loop has finished since power-on.
    #[inline]
    pub(crate) fn turns(&self) -> u64 {
        self.time.wrapping_sub(self.turn_origin) - u64::from(self.is_in_slot)
    }

    /// Time passes, and the main loop does not turn.
    pub(crate) fn stand_still(&mut self, time: u64) {
        self.time += time;
        self.turn_origin = self.turn_origin.wrapping_add(time);
    }

    #[inline]
    pub(crate) fn is_delayed_by_save(&self) -> bool {
        self.flash.delay > 0
    }

    pub(crate) fn wait_for_save(&mut self, end: u64) {
        let time = self.flash.delay.min(end - self.time);
        self.flash.delay -= time;
        self.stand_still(time);
    }

    /// Finds the next turn that has more to do than its slot.
    pub(super) fn reschedule(&mut self) {
        let page = if self.has_page_to_save() { self.turns() + 1 } else { NEVER };
        self.next_busy_turn = page.min(self.next_average_turn()).min(self.next_count_turn());
        self.wake();
    }

    #[cold]
    pub(crate) fn finish_busy_turn(&mut self) {
        self.catch_up_inputs();
        if self.has_page_to_save() {
            self.save_page();
        }
        self.reschedule();
    }

    /// The next millisecond may bring work.
    #[inline]
    pub(super) fn wake(&mut self) {
        self.next_busy_ms = 0;
    }

    /// Firmware that stands still while it saves does not count that time.
    #[inline]
    pub(crate) fn start_millisecond(&mut self) {
        if !self.is_delayed_by_save() || self.behaviour.saving == Saving::Automatic {
            self.add_millisecond();
        }
    }

    #[inline]
    fn add_millisecond(&mut self) {
        self.now += 1;
        if self.now >= self.next_busy_ms {
            self.do_timed_work();
        }
    }

    #[inline(never)]
    fn do_timed_work(&mut self) {
        if self.now.is_multiple_of(TICK_MS) {
            self.tick(1);
            self.tick_gates();
            self.changed_cells = u64::MAX;
        }
        if self.now.is_multiple_of(SECOND_MS) {
            self.add_second();
        }
        if self.is_rotation_busy() {
            self.catch_up_inputs();
        }
        self.measure_frequencies();
        self.work_dimmers_directly();
        self.run_ramps();
        self.run_bus_master();
        self.next_busy_ms = self.next_timed_work().min(self.after_ticks(1));
    }

    /// The first millisecond at which an input, an output or the bus moves by itself.
    pub(super) fn next_timed_work(&self) -> u64 {
        let is_busy = self.is_rotation_busy() || self.are_outputs_moving() || self.are_dimmer_buttons_busy();
        if is_busy { self.now + 1 } else { self.next_frequency_ms().min(self.next_bus_ms()) }
    }

    pub(super) fn tick(&mut self, ticks: u64) {
        let ticks = ticks.min(u16::MAX.into()) as u16;
        if self.behaviour.timers_run_while_stopped || self.scenarios_enabled() {
            for (_, timer) in self.model.registers.with_role(Role::Timer) {
                let count = &mut self.cells[usize::from(timer.cell)];
                self.timer_has_moved |= *count != 0;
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
