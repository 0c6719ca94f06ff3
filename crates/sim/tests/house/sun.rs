//! The module's sunrise and sunset, against the NREL algorithm as the `solar-positioning` crate has it.

use jiff::{ToSpan, civil::date};
use scenarist_catalog::models;
use solar_positioning::{Horizon, Location, SolarEvents};

use crate::{Running, common::passes};

/// Moscow, Saint Petersburg, the limit of 60°, Vladivostok, Delhi, Quito, Sydney and Ushuaia.
const PLACES: [(f64, f64, f64); 8] = [
    (55.75, 37.62, 3.0),
    (59.94, 30.31, 3.0),
    (60.0, 10.75, 1.0),
    (43.12, 131.89, 10.0),
    (28.61, 77.21, 5.5),
    (-0.18, -78.47, -5.0),
    (-33.87, 151.21, 10.0),
    (-54.8, -68.3, -3.0),
];

fn worst_miss(model: &str, (latitude, longitude, utc): (f64, f64, f64), year: i16, every_days: i64) -> f64 {
    let source =
        format!("location {latitude}, {longitude}, utc: {utc:+}; var up, down; up = sunrise; down = sunset");
    let (mut running, mut worst) = (Running::new(model, &source), 0.0_f64);
    assert_eq!(running.compiled.diagnostics, []);
    for day in date(year, 1, 1).series(every_days.days()).take_while(|day| day.year() == year) {
        running.machine.set_calendar(day.at(12, 0, 0, 0).into());
        running.machine.advance(200);
        let days = (day - date(2000, 1, 1)).get_days();
        let midnight = 2_451_544.5 + f64::from(days) - utc / 24.0;
        let events = SolarEvents::new()
            .for_interval_from_julian(
                midnight,
                midnight + 1.0,
                Location { latitude, longitude },
                69.0,
                Horizon::SunriseSunset,
            )
            .expect("a day");
        for (name, truth) in [("up", events.rises[0]), ("down", events.sets[0])] {
            worst = worst.max((f64::from(running.get(name)) - (truth - midnight) * 1440.0).abs());
        }
    }
    worst
}

#[test]
fn the_sun_is_within_ten_minutes_on_every_day_of_a_year() {
    for (place, year) in PLACES.into_iter().zip([2026, 2027, 2028, 2031].into_iter().cycle()) {
        let miss = worst_miss("drm88r@4.1", place, year, 1);
        println!("{place:?} in {year}: {miss:.1} minutes");
        assert!(miss <= 10.0, "{place:?}: {miss}");
    }
}

#[test]
fn it_is_so_on_every_model() {
    for model in models() {
        assert!(worst_miss(&model.id, PLACES[1], 2027, 29) <= 10.0, "{}", model.id);
    }
}

#[test]
fn a_window_that_the_sun_has_closed_stays_shut() {
    passes(
        "drm88r",
        r#"location 55.75, 37.62, utc: +3; var evening, night, count
        evening = during sunset..21:00
        night = during sunset - 15min..sunrise
        at sunset { count += 1 }
        test "June" { clock 2026-06-21 00:00:00; never evening; wait 1h; expect night; wait 11h; expect not night
          wait 11h; expect night; expect count == 1 }
        test "December" { clock 2026-12-21 17:00:00; wait 1s; expect evening and night }"#,
    );
}
