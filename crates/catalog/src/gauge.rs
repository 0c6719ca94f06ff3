//! From the word in a register to the value that a program calls by name, and back.

use scenarist_text::{Language, Message, ids};
use serde::Deserialize;

use crate::Unit;

/// The highest reading of an analogue input.
pub const ADC_TOP: i16 = 4095;

/// What is behind an input terminal. It is known only from the manuals, and boards vary.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct InputCircuit {
    pub pull_up_ohms: f64,
    pub supply_volts: f64,
    /// What the highest reading stands for.
    pub top_volts: f64,
}

/// How a register is shown and set.
#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub unit: Unit,
    pub reading: Reading,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    /// The word is the value.
    Word,
    /// A contact that reads 0 while it is closed.
    Inverted,
    /// The word is the reading of an analogue input.
    Curve(Curve),
}

/// How an analogue reading becomes a value: by the module's K, N and B, and then by lines that take slots.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub scaling: [i16; 3],
    pub lines: Vec<CurveLine>,
    /// The lowest and the highest reading of a sensor whose wires are whole.
    pub sound: [i16; 2],
    /// The lowest and the highest value that it was declared for.
    pub declared: [i16; 2],
}

/// `start - reading * times / over`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurveLine {
    pub start: i16,
    pub times: i16,
    pub over: i16,
    pub takes_over: TakesOver,
}

/// Where a line replaces the value so far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TakesOver {
    WhereHigher,
    WhereLower,
    BelowReading(i16),
}

impl InputCircuit {
    /// The resistance to ground that gives a reading.
    pub fn ohms(self, reading: f64) -> f64 {
        let volts = reading / f64::from(ADC_TOP) * self.top_volts;
        self.pull_up_ohms * volts / (self.supply_volts - volts)
    }

    pub fn reading_of_ohms(self, ohms: f64) -> f64 {
        self.reading_of_volts(self.supply_volts * ohms / (ohms + self.pull_up_ohms))
    }

    pub fn reading_of_volts(self, volts: f64) -> f64 {
        volts / self.top_volts * f64::from(ADC_TOP)
    }
}

impl CurveLine {
    pub fn value(self, reading: i16) -> i16 {
        self.start.wrapping_sub(reading.wrapping_mul(self.times) / self.over)
    }
}

impl Curve {
    /// What the module's own K, N and B make of a reading.
    pub fn scaled(&self, reading: i16) -> i16 {
        let [k, n, b] = self.scaling.map(i32::from);
        (i32::from(reading) * k / n + b) as i16
    }

    pub fn value(&self, reading: i16) -> i16 {
        self.lines.iter().fold(self.scaled(reading), |value, line| match line.takes_over {
            TakesOver::WhereHigher => value.max(line.value(reading)),
            TakesOver::WhereLower => value.min(line.value(reading)),
            TakesOver::BelowReading(end) if reading < end => line.value(reading),
            TakesOver::BelowReading(_) => value,
        })
    }

    pub fn is_sound(&self, reading: i16) -> bool {
        (self.sound[0]..=self.sound[1]).contains(&reading)
    }

    /// The lowest and the highest value of a whole sensor.
    pub fn range(&self) -> [i16; 2] {
        let [first, last] = self.sound.map(|reading| self.value(reading));
        [first.min(last), first.max(last)]
    }

    pub fn reaches(&self, value: i16) -> bool {
        (self.range()[0]..=self.range()[1]).contains(&value)
    }

    /// The reading of a whole sensor that comes nearest to a value.
    pub fn reading_for(&self, value: i16) -> i16 {
        // An input that has not been measured yet reads 0.
        let [mut low, mut high] = [self.sound[0].max(1), self.sound[1]];
        let rises = self.value(low) <= self.value(high);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if (self.value(middle) < value) == rises { low = middle } else { high = middle }
        }
        let miss = |reading| self.value(reading).abs_diff(value);
        if miss(low) < miss(high) { low } else { high }
    }
}

impl Gauge {
    pub fn plain(unit: Unit) -> Self {
        Self { unit, reading: Reading::Word }
    }

    /// `None` for a sensor with a broken or shorted wire.
    pub fn value(&self, word: i16) -> Option<i16> {
        match &self.reading {
            Reading::Word => Some(word),
            Reading::Inverted => Some((word == 0).into()),
            Reading::Curve(curve) => curve.is_sound(word).then(|| curve.value(word)),
        }
    }

    pub fn word_for(&self, value: i16) -> i16 {
        match &self.reading {
            Reading::Word => value,
            Reading::Inverted => (value == 0).into(),
            Reading::Curve(curve) => curve.reading_for(value),
        }
    }

    pub fn show(&self, word: i16, language: Language) -> String {
        match self.value(word) {
            Some(value) => self.unit.show(value, language),
            None => Message::of(ids::VALUE_NO_SENSOR).text(language),
        }
    }
}
