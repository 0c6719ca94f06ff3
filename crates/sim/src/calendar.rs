//! The firmware's calendar clock, which is not quite the real calendar.

use std::ops::RangeInclusive;

use jiff::civil::{Date, DateTime};
use scenarist_catalog::Behaviour;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calendar {
    pub day: i16,
    /// Monday is 1.
    pub weekday: i16,
    pub month: i16,
    pub year: i16,
    pub hour: i16,
    pub minute: i16,
    pub second: i16,
}

/// What each part may be set to, in the order of the registers.
const RANGES: [RangeInclusive<i16>; 7] = [1..=31, 1..=7, 1..=12, 2018..=2118, 0..=23, 0..=59, 0..=59];

pub(crate) const WEEK_SECONDS: u64 = 7 * 86_400;

impl Default for Calendar {
    /// Where a test starts. It also stands for the junk that a clock without a battery holds.
    fn default() -> Self {
        jiff::civil::datetime(2020, 1, 1, 0, 0, 0, 0).into()
    }
}

impl From<DateTime> for Calendar {
    fn from(moment: DateTime) -> Self {
        Self {
            day: moment.day().into(),
            weekday: moment.weekday().to_monday_one_offset().into(),
            month: moment.month().into(),
            year: moment.year(),
            hour: moment.hour().into(),
            minute: moment.minute().into(),
            second: moment.second().into(),
        }
    }
}

impl Calendar {
    const DAY: usize = 0;
    pub(crate) const WEEKDAY: usize = 1;
    pub(crate) const YEAR: usize = 3;
    pub(crate) const HOUR: usize = 4;
    pub(crate) const MINUTE: usize = 5;
    pub(crate) const SECOND: usize = 6;

    /// What a flat battery gives.
    pub(crate) const BLANK: Self =
        Self { day: 0, weekday: 0, month: 0, year: 2000, hour: 0, minute: 0, second: 0 };

    /// `None` for a day that only the firmware's calendar has.
    pub fn date_time(&self) -> Option<DateTime> {
        let [month, day, hour, minute, second] =
            [self.month, self.day, self.hour, self.minute, self.second].map(|it| it as i8);
        DateTime::new(self.year, month, day, hour, minute, second, 0).ok()
    }

    pub(crate) fn second_of_week(&self) -> u64 {
        [(self.weekday - 1, 7), (self.hour, 24), (self.minute, 60), (self.second, 60)]
            .into_iter()
            .fold(0, |sum, (part, count)| sum * count + part.max(0) as u64)
    }

    /// What to add to a count of milliseconds to have it from the start of a Monday, if the count is
    /// now `elapsed` and the clock is `fraction` milliseconds into its second.
    pub fn origin(&self, elapsed: f64, fraction: f64) -> f64 {
        (self.second_of_week() as f64 * 1000.0 + fraction - elapsed)
            .rem_euclid(WEEK_SECONDS as f64 * 1000.0)
            .round()
    }

    pub(crate) fn part(&self, index: usize) -> i16 {
        [self.day, self.weekday, self.month, self.year, self.hour, self.minute, self.second][index]
    }

    /// False, with nothing changed, for a value out of range. A year may leave out its century.
    pub(crate) fn set_part(&mut self, index: usize, value: i16) -> bool {
        let value = if index == Self::YEAR && value < 200 { value + 2000 } else { value };
        let Self { day, weekday, month, year, hour, minute, second } = self;
        let valid = RANGES[index].contains(&value);
        if valid {
            *[day, weekday, month, year, hour, minute, second][index] = value;
        }
        valid
    }

    /// Copies a part, and those that share a word of the battery's memory with it.
    #[inline]
    pub(crate) fn copy_part(&mut self, index: usize, from: &Self) {
        match index {
            Self::MINUTE | Self::SECOND => (self.minute, self.second) = (from.minute, from.second),
            Self::DAY | Self::HOUR => (self.day, self.hour) = (from.day, from.hour),
            _ => (self.weekday, self.month, self.year) = (from.weekday, from.month, from.year),
        }
    }

    /// In seconds.
    pub(crate) fn rest_of_minute(&self) -> u64 {
        (60 - self.second).max(1) as u64
    }

    pub(crate) fn rest_of_hour(&self) -> u64 {
        self.rest_of_minute() + 60 * (59 - self.minute).max(0) as u64
    }

    pub(crate) fn derive_weekday(&mut self) {
        if let Ok(date) = Date::new(self.year, self.month as i8, self.day as i8) {
            self.weekday = date.weekday().to_monday_one_offset().into();
        }
    }

    #[inline]
    pub(crate) fn add_second(&mut self, behaviour: &Behaviour) {
        let new_day = carry(&mut self.second, 0..=59)
            && carry(&mut self.minute, 0..=59)
            && carry(&mut self.hour, 0..=23);
        if new_day {
            let last_day = self.days_in_month(behaviour);
            carry(&mut self.weekday, 1..=7);
            if carry(&mut self.day, 1..=last_day) && carry(&mut self.month, 1..=12) {
                self.year = self.year.wrapping_add(1);
            }
        }
    }

    fn days_in_month(&self, behaviour: &Behaviour) -> i16 {
        if self.month == 2 && behaviour.leap_years_end_in_2032 && !(2020..=2032).contains(&self.year) {
            return 28;
        }
        Date::new(self.year, self.month as i8, 1).map_or(31, |date| date.days_in_month().into())
    }
}

/// Adds 1, and says whether the part rolled over.
fn carry(part: &mut i16, range: RangeInclusive<i16>) -> bool {
    let rolls_over = *part >= *range.end();
    *part = if rolls_over { *range.start() } else { *part + 1 };
    rolls_over
}

/// `0:05.250`, `3:00:05.250` or `2d 03:00:05.250`.
pub fn show_elapsed(milliseconds: f64) -> String {
    let whole = milliseconds as u64;
    let (days, hours, minutes) = (whole / 86_400_000, whole / 3_600_000 % 24, whole / 60_000 % 60);
    let seconds = format!("{:02}.{:03}", whole / 1000 % 60, whole % 1000);
    match (days, hours) {
        (0, 0) => format!("{minutes}:{seconds}"),
        (0, _) => format!("{hours}:{minutes:02}:{seconds}"),
        _ => format!("{days}d {hours:02}:{minutes:02}:{seconds}"),
    }
}
