//! A module's calendar clock.

use std::time::Duration;

use jiff::civil::DateTime;
use scenarist_catalog::{Model, Role};

use crate::{LinkError, Master, Port};

/// Day, weekday, month, year, hour, minute and second.
const PARTS: u16 = 7;

/// The module counts the weekday by itself, so it need not be that of the date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clock {
    pub moment: DateTime,
    /// Monday is 1.
    pub weekday: i8,
}

impl From<DateTime> for Clock {
    fn from(moment: DateTime) -> Self {
        Self { moment, weekday: moment.weekday().to_monday_one_offset() }
    }
}

impl Clock {
    /// `None` for a clock that was never set, or shows no real date.
    pub fn from_parts(parts: &[i16]) -> Option<Self> {
        let year = if (0..200).contains(&parts[3]) { parts[3] + 2000 } else { parts[3] };
        let [day, weekday, month, _, hour, minute, second] =
            std::array::from_fn(|index| i8::try_from(parts[index]).unwrap_or(-1));
        let moment = DateTime::new(year, month, day, hour, minute, second, 0).ok()?;
        (1..=7).contains(&weekday).then_some(Self { moment, weekday })
    }

    pub fn after(self, time: Duration) -> Self {
        let moment = self.moment.saturating_add(time);
        let days = moment.weekday().since(self.moment.weekday());
        Self { moment, weekday: (self.weekday - 1 + days) % 7 + 1 }
    }

    /// Near midnight the two may be on different days, and then their weekdays have to differ too.
    pub fn is_near(self, other: Self, tolerance: Duration) -> bool {
        let (early, late) = if self.moment <= other.moment { (self, other) } else { (other, self) };
        let gap = late.moment.duration_since(early.moment).unsigned_abs();
        gap <= tolerance && early.after(gap) == late
    }
}

impl<P: Port> Master<P> {
    /// `None` if the module has no clock to read.
    pub(crate) async fn read_clock_parts(&mut self, model: &Model) -> Result<Option<Vec<i16>>, LinkError> {
        let Some(first) = model.registers.first(Role::Clock) else { return Ok(None) };
        match self.read(first, PARTS).await {
            Err(LinkError::Refused { .. }) => Ok(None),
            parts => parts.map(Some),
        }
    }

    pub(crate) async fn write_clock(&mut self, model: &Model, clock: Clock) -> Result<(), LinkError> {
        let first = model.registers.first(Role::SetClock).ok_or(LinkError::NotOnThisModel)?;
        let parts = parts_to_write(model, clock);
        if model.behaviour.clock_edits_a_copy {
            // The read refreshes the copy. The weekday is refused, and day 1 exists in every month.
            self.read(first, PARTS).await?;
            self.write(first, &[1]).await?;
            self.write(first.plus(2), &parts[2..]).await?;
            self.write(first, &parts[..1]).await
        } else {
            // In one frame, so that no scenario sees a time that is half set.
            self.write(first, &parts).await
        }
    }

    /// Leaves the minute and the second running.
    pub(crate) async fn write_date_and_hour(&mut self, model: &Model, clock: Clock) -> Result<(), LinkError> {
        let first = model.registers.first(Role::SetClock).ok_or(LinkError::NotOnThisModel)?;
        self.write(first, &parts_to_write(model, clock)[..5]).await
    }
}

fn parts_to_write(model: &Model, Clock { moment, weekday }: Clock) -> [i16; PARTS as usize] {
    let year = model.registers.nth(Role::SetClock, 3);
    let takes_century =
        year.is_some_and(|year| model.registers.info(year).is_some_and(|it| it.allows(year, moment.year())));
    [
        moment.day().into(),
        weekday.into(),
        moment.month().into(),
        if takes_century { moment.year() } else { moment.year() - 2000 },
        moment.hour().into(),
        moment.minute().into(),
        moment.second().into(),
    ]
}
