//! Fits a sensor with straight lines, in as few slots as will do.
//!
//! The module's K, N and B give one line for nothing. A thermistor needs more, and each of those takes three
//! slots, or four if it has to multiply.

use std::cell::RefCell;

use scenarist_catalog::{ADC_TOP, Curve, CurveLine, InputCircuit, TakesOver};

const ZERO_CELSIUS: f64 = 273.15;
/// How near to the curve each line is made to stay, in tenths of a degree. Whole numbers add up to 1 more.
const TOLERANCES: [f64; 4] = [2.0, 3.0, 3.8, 4.3];
/// Just inside the promised 0.5 °C.
const WORST_MISS: f64 = 4.9;
const MOST_LINES: usize = 12;
/// A reading times any more than this would overflow.
const LARGEST_FACTOR: i16 = 8;
/// A reading this near to either end is of a shorted wire, or of a broken one.
const MARGIN: i16 = 30;
const REMEMBERED_FITS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub struct Thermistor {
    pub circuit: InputCircuit,
    pub r25: f64,
    pub beta: f64,
    /// In tenths of a degree.
    pub range: [i16; 2],
}

/// The true values of a run of readings.
struct Samples {
    first: i16,
    values: Vec<f64>,
    range: [i16; 2],
}

impl Thermistor {
    fn reading(&self, tenths: i16) -> f64 {
        let inverse = 1.0 / (f64::from(tenths) / 10.0 + ZERO_CELSIUS) - 1.0 / (25.0 + ZERO_CELSIUS);
        self.circuit.reading_of_ohms(self.r25 * libm::exp(self.beta * inverse))
    }

    fn tenths(&self, reading: i16) -> f64 {
        let ratio = self.circuit.ohms(reading.into()) / self.r25;
        (1.0 / (1.0 / (25.0 + ZERO_CELSIUS) + libm::log(ratio) / self.beta) - ZERO_CELSIUS) * 10.0
    }

    /// The lowest and the highest temperature that the input can tell from a fault.
    pub fn reach(&self) -> [i16; 2] {
        [self.tenths(ADC_TOP - 2 * MARGIN).ceil() as i16, self.tenths(2 * MARGIN).floor() as i16]
    }

    /// `None` if the range is too wide, or too steep, for lines.
    pub fn curve(&self) -> Option<Curve> {
        thread_local!(static FITS: RefCell<Vec<(Thermistor, Option<Curve>)>> = RefCell::default());
        // The editor compiles at every keystroke, and a fit takes a millisecond or more.
        FITS.with_borrow_mut(|fits| {
            if let Some((_, curve)) = fits.iter().find(|(known, _)| known == self) {
                return curve.clone();
            }
            let curve = self.fit();
            fits.truncate(REMEMBERED_FITS);
            fits.insert(0, (*self, curve.clone()));
            curve
        })
    }

    fn fit(&self) -> Option<Curve> {
        let (first, last) = (self.reading(self.range[1]).floor(), self.reading(self.range[0]).ceil());
        let values = (first as i16..=last as i16).map(|reading| self.tenths(reading)).collect();
        let samples = Samples { first: first as i16, values, range: self.range };
        let tries =
            TOLERANCES.into_iter().flat_map(|tolerance| [(tolerance, 1), (tolerance, LARGEST_FACTOR)]);
        let slots =
            |curve: &Curve| curve.lines.iter().map(|it| if it.times == 1 { 3 } else { 4 }).sum::<usize>();
        tries.filter_map(|(tolerance, factor)| samples.fit(tolerance, factor)).min_by_key(slots)
    }
}

impl Samples {
    fn reading(&self, index: usize) -> i16 {
        self.first + index as i16
    }

    /// Lines that take slots cover the hot end, and K, N and B the rest.
    fn fit(&self, tolerance: f64, largest_factor: i16) -> Option<Curve> {
        let (mut lines, mut from) = (Vec::new(), 0);
        let scaling = loop {
            if let Some(scaling) = self.last_line(from, tolerance) {
                break scaling;
            } else if lines.len() == MOST_LINES {
                return None;
            }
            let (line, end) = self.longest_line(from, tolerance, largest_factor)?;
            lines.insert(0, line);
            from = end;
        };
        let stepped = Curve { scaling, lines, sound: [MARGIN, ADC_TOP - MARGIN], declared: self.range };
        let is_right = |curve: &Curve| {
            let miss =
                |(index, value): (usize, &f64)| (f64::from(curve.value(self.reading(index))) - value).abs();
            self.values.iter().enumerate().map(miss).all(|miss| miss <= WORST_MISS)
        };
        [without_steps(&stepped), stepped].into_iter().find(is_right)
    }

    /// How far a line with this slope stays near the samples, and the height at which it does so best.
    fn follow(&self, from: usize, slope: f64, tolerance: f64) -> (usize, f64) {
        let (mut lowest, mut highest) = (f64::MAX, f64::MIN);
        for index in from..self.values.len() {
            let height = self.values[index] - slope * f64::from(self.reading(index));
            if highest.max(height) - lowest.min(height) > 2.0 * tolerance {
                return (index, (lowest + highest) / 2.0);
            }
            (lowest, highest) = (lowest.min(height), highest.max(height));
        }
        (self.values.len(), (lowest + highest) / 2.0)
    }

    fn last_line(&self, from: usize, tolerance: f64) -> Option<[i16; 3]> {
        let last = self.values.len().checked_sub(1)?;
        let from = from.min(last.checked_sub(1)?);
        let slope = (self.values[last] - self.values[from]) / (last - from) as f64;
        let (end, height) = self.follow(from, slope, tolerance);
        scaling(slope, height).filter(|_| end > last)
    }

    fn longest_line(&self, from: usize, tolerance: f64, largest_factor: i16) -> Option<(CurveLine, usize)> {
        let fall = self.values.get(from)? - self.values.get(from + 1)?;
        let slopes = (1..=largest_factor).flat_map(|times| {
            let over = f64::from(times) / fall;
            let overs = ((over * 0.7) as i16).max(1)..=((over * 1.5).ceil() as i16).min(400);
            overs.map(move |over| (times, over))
        });
        let lines = slopes.map(|(times, over)| {
            let (end, height) = self.follow(from, -f64::from(times) / f64::from(over), tolerance);
            // The division drops its fraction, which lifts the line.
            let start = (height - 0.5 + 0.5 / f64::from(over)).round() as i16;
            (CurveLine { start, times, over, takes_over: TakesOver::BelowReading(self.reading(end)) }, end)
        });
        lines.max_by_key(|&(line, end)| (end, -line.times))
    }
}

/// The same lines, each taking over where it crosses the one before.
fn without_steps(curve: &Curve) -> Curve {
    let (mut smooth, mut fall) = (curve.clone(), -f64::from(curve.scaling[0]) / f64::from(curve.scaling[1]));
    for line in &mut smooth.lines {
        let own = f64::from(line.times) / f64::from(line.over);
        line.takes_over = if own > fall { TakesOver::WhereHigher } else { TakesOver::WhereLower };
        fall = own;
    }
    smooth
}

/// K, N and B for a line. `None` if it does not fit their words.
fn scaling(slope: f64, height: f64) -> Option<[i16; 3]> {
    let n = (30_000.0 / slope.abs().max(1.0)).floor();
    // The module's division drops its fraction, towards 0.
    let b = (height + 0.49 * slope.signum()).round();
    let top = b + slope * f64::from(ADC_TOP);
    (n >= 1.0 && b.abs().max(top.abs()) <= f64::from(i16::MAX))
        .then(|| [(slope * n).round() as i16, n as i16, b as i16])
}

/// Through two points, each a reading and its value. A wire counts as faulty well outside them.
pub fn straight([(first, low), (last, high)]: [(f64, i16); 2]) -> Option<Curve> {
    let slope = (f64::from(high) - f64::from(low)) / (last - first);
    let (least, most) = (first.min(last) as i16, first.max(last) as i16);
    let lowest = if least > 4 * MARGIN { least / 2 } else { 0 };
    let highest = if most < ADC_TOP - 2 * MARGIN { ADC_TOP - MARGIN } else { ADC_TOP };
    let scaling =
        scaling(slope, f64::from(low) - slope * first).filter(|_| slope.is_finite() && slope != 0.0)?;
    Some(Curve {
        scaling,
        lines: Vec::new(),
        sound: [lowest, highest],
        declared: [low.min(high), low.max(high)],
    })
}

/// Adds so much to every value.
pub fn trimmed(mut curve: Curve, trim: i16) -> Curve {
    curve.scaling[2] = curve.scaling[2].saturating_add(trim);
    curve.lines.iter_mut().for_each(|line| line.start = line.start.saturating_add(trim));
    curve
}
