//! The calendar clock: its registers, and the battery's copy of it.

use scenarist_catalog::{Role, behaviour::ClockMemory};

use super::{Machine, NEVER, Refusal};
use crate::{Calendar, calendar::WEEK_SECONDS};

impl Machine {
    pub fn calendar(&self) -> Calendar {
        self.calendar
    }

    /// Setting the clock does not move the phase of the second.
    pub fn set_calendar(&mut self, calendar: Calendar) {
        (self.calendar, self.battery_calendar) = (calendar, calendar);
    }

    /// Until the clock next comes to a time of day, on one of the days in a mask with Monday in bit 0.
    pub fn milliseconds_until(&self, [hour, minute, second]: [i16; 3], days: i16) -> u64 {
        let moments = (1..=7).filter(|weekday| days >> (weekday - 1) & 1 == 1).map(|weekday| Calendar {
            weekday,
            hour,
            minute,
            second,
            ..self.calendar
        });
        let ahead = |moment: Calendar| {
            (moment.second_of_week() + WEEK_SECONDS - self.calendar.second_of_week() - 1) % WEEK_SECONDS + 1
        };
        self.after_seconds(moments.map(ahead).min().unwrap_or(1)) - self.now
    }

    pub(super) fn add_second(&mut self) {
        self.move_clock();
        self.run_plant();
        if self.calendar.second == 0 {
            self.save_at_minute();
        }
        if (self.calendar.minute, self.calendar.second) == (0, 0) {
            self.count_hour();
        }
    }

    /// Only the part that takes the carry is copied to the battery, and at midnight not even that.
    #[inline]
    pub(super) fn move_clock(&mut self) {
        let before = self.calendar;
        self.calendar.add_second(&self.behaviour);
        let now = self.calendar;
        if now.second != 0 {
            self.battery_calendar.copy_part(Calendar::SECOND, &now);
        } else if now.minute == 0 && now.hour != 0 {
            self.battery_calendar.copy_part(Calendar::HOUR, &now);
        } else if now.weekday > before.weekday {
            self.battery_calendar.copy_part(Calendar::WEEKDAY, &Calendar { weekday: now.weekday, ..before });
        }
    }

    /// This save takes no time here, so that the clock stays true through a long test.
    fn count_hour(&mut self) {
        let Some(hours) = self.get(Role::HoursRun, 0).map(|hours| hours.wrapping_add(1)) else { return };
        self.put(Role::HoursRun, 0, hours);
        if (hours as u16).checked_rem(self.behaviour.saves_every_hours) == Some(0) {
            self.write_flash();
        }
    }

    pub(super) fn next_counted_hour_ms(&self) -> u64 {
        if self.count(Role::HoursRun) > 0 { self.after_seconds(self.calendar.rest_of_hour()) } else { NEVER }
    }

    pub(super) fn restart_clock(&mut self) {
        if self.behaviour.clock_memory == ClockMemory::CopiedInParts {
            self.calendar = self.battery_calendar;
        }
    }

    pub(super) fn cut_clock_power(&mut self, has_battery: bool) {
        match (self.behaviour.clock_memory, has_battery) {
            (ClockMemory::CopiedInParts, false) => self.battery_calendar = Calendar::BLANK,
            (ClockMemory::LostWithPower, _) | (ClockMemory::Kept, false) => {
                self.calendar = Calendar::default()
            }
            _ => {}
        }
    }

    pub(super) fn clock_part(&self, index: usize) -> i16 {
        let part = self.calendar.part(index);
        if index == Calendar::YEAR && self.behaviour.year_has_two_digits { part % 100 } else { part }
    }

    pub(super) fn clock_setting(&self, index: usize) -> i16 {
        self.calendar_copy.set(self.calendar);
        self.clock_part(index)
    }

    pub(super) fn set_clock_part(&mut self, index: usize, value: i16) -> Result<(), Refusal> {
        let edits_copy = self.behaviour.clock_edits_a_copy;
        if edits_copy && index == Calendar::WEEKDAY {
            return Err(Refusal::IllegalAddress);
        }
        // That firmware also overlooks a year that lacks its century.
        if edits_copy && index == Calendar::YEAR && value < 200 {
            return Ok(());
        }
        let mut calendar = if edits_copy { self.calendar_copy.get() } else { self.calendar };
        if !calendar.set_part(index, value) {
            let refused = self.behaviour.refuses_bad_clock && index != Calendar::YEAR;
            return if refused { Err(Refusal::IllegalValue) } else { Ok(()) };
        }
        if edits_copy {
            calendar.derive_weekday();
        }
        (self.changes, self.was_clock_written) = (self.changes + 1, true);
        self.calendar = calendar;
        self.calendar_copy.set(calendar);
        self.battery_calendar.copy_part(index, &calendar);
        Ok(())
    }
}
