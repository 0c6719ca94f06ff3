//! Sunrise and sunset as a module can work them out: one straight line for each month.
//!
//! The true times follow the low-precision solar formulas of the Astronomical Almanac.

use std::f64::consts::PI;

use libm::{acos, asin, atan2, cos, sin};

use crate::syntax::ast::Location;

/// A table counts in so many parts of a minute.
pub const PARTS: i16 = 16;

const DAYS_IN_MONTHS: [u8; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/// From noon on 1 January 2000 to noon on 1 January 2026, which is midway between leap years.
const FIRST_DAY: f64 = 9497.0;
/// The centre of the sun is so far below the horizon when its edge touches it.
const HORIZON_DEGREES: f64 = -0.833;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sun {
    Rise,
    Set,
}

/// On day `d` of a month, the time is `(start + slope * d) / PARTS` minutes after midnight.
#[derive(Clone, Debug)]
pub struct SunTable {
    pub starts: [i16; 12],
    pub slopes: [i16; 12],
    /// The earliest and the latest time.
    pub range: [i32; 2],
    /// In minutes.
    pub worst_miss: f64,
}

/// In minutes after local midnight, on a day counted from 0. `None` if the sun stays up, or down.
fn true_time(location: Location, sun: Sun, day: f64) -> Option<f64> {
    let mean_noon = (720.0 - 4.0 * location.longitude + 60.0 * location.utc_hours).rem_euclid(1440.0);
    let (latitude, side) = (location.latitude.to_radians(), if sun == Sun::Rise { -1.0 } else { 1.0 });
    let mut minutes = mean_noon + side * 360.0;
    // The second round takes the sun's place at the time that the first one found.
    for _ in 0..2 {
        let days = FIRST_DAY + day + (minutes - 720.0) / 1440.0 - location.utc_hours / 24.0;
        let (mean, anomaly) = (280.46 + 0.985_647_4 * days, (357.528 + 0.985_600_3 * days).to_radians());
        let longitude = (mean + 1.915 * sin(anomaly) + 0.02 * sin(2.0 * anomaly)).to_radians();
        let tilt = 23.436_f64.to_radians();
        let declination = asin(sin(tilt) * sin(longitude));
        let ascension = atan2(cos(tilt) * sin(longitude), cos(longitude));
        let ahead = (mean.to_radians() - ascension + PI).rem_euclid(2.0 * PI) - PI;
        let cosine = (sin(HORIZON_DEGREES.to_radians()) - sin(latitude) * sin(declination))
            / (cos(latitude) * cos(declination));
        minutes = mean_noon + 4.0 * (side * acos(cosine) - ahead).to_degrees();
    }
    minutes.is_finite().then_some(minutes)
}

/// `None` where there are days on which it does not happen.
pub fn table(location: Location, sun: Sun) -> Option<SunTable> {
    let mut table =
        SunTable { starts: [0; 12], slopes: [0; 12], range: [i32::MAX, i32::MIN], worst_miss: 0.0 };
    let mut days_before = 0.0;
    for (month, length) in DAYS_IN_MONTHS.into_iter().enumerate() {
        let days = (0..length).map(|day| true_time(location, sun, days_before + f64::from(day)));
        let times: Vec<f64> = days.map(|time| Some(time? * f64::from(PARTS))).collect::<Option<_>>()?;
        let slope = ((times[times.len() - 1] - times[0]) / f64::from(length - 1)).round();
        let heights = times.iter().zip(1..).map(|(time, day)| time - slope * f64::from(day));
        let (low, high) = heights.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
        // Half a minute more makes the module's division round.
        let start = ((low + high + f64::from(PARTS)) / 2.0).round();
        (table.starts[month], table.slopes[month]) = (start as i16, slope as i16);
        table.worst_miss = table.worst_miss.max((high - low) / 2.0 / f64::from(PARTS));
        for day in [0.0, 31.0] {
            let minutes = ((start + slope * day) / f64::from(PARTS)) as i32;
            table.range = [table.range[0].min(minutes), table.range[1].max(minutes + 1)];
        }
        days_before += f64::from(length);
    }
    Some(table)
}
