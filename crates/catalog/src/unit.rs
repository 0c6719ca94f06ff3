//! What a word of a program stands for: degrees, per cent, a time.

use scenarist_text::{Language, Message, ids};

use crate::{
    ValueError,
    duration::{duration, show_duration},
};

/// The word that is 100%. It is a dimmer channel's full level.
pub const FULL_PERCENT: i16 = 1023;
pub const MINUTES_IN_A_DAY: i16 = 24 * 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// `on` is 1, and `off` is 0.
    Flag,
    /// In tenths of a degree Celsius.
    Temperature,
    Percent,
    /// In steps of so many milliseconds.
    Time(u32),
    /// In minutes after midnight.
    TimeOfDay,
    Measure(&'static Measure),
}

/// A unit that is only counted and compared, such as litres.
#[derive(Debug, PartialEq, Eq)]
pub struct Measure {
    pub symbol: &'static str,
    pub russian: &'static str,
    /// The word counts in so many decimal places.
    pub decimals: u8,
}

const fn measure(symbol: &'static str, russian: &'static str, decimals: u8) -> Measure {
    Measure { symbol, russian, decimals }
}

pub const MEASURES: &[Measure] = &[
    measure("V", "В", 2),
    measure("mA", "мА", 2),
    measure("A", "А", 2),
    measure("W", "Вт", 0),
    measure("Wh", "Втч", 0),
    measure("kWh", "кВтч", 1),
    measure("l", "л", 0),
    measure("m3", "м3", 2),
    measure("lx", "лк", 0),
    measure("bar", "бар", 2),
    measure("kPa", "кПа", 1),
    measure("ppm", "ppm", 0),
    measure("cm", "см", 0),
];

impl Unit {
    /// A bare number, where a unit has to be given.
    pub const PLAIN: Self = Self::Measure(&measure("", "", 0));
    pub const VOLTS: Self = Self::Measure(&MEASURES[0]);

    /// The unit that is written straight after a number. Times have a grammar of their own.
    pub fn with_symbol(symbol: &str) -> Option<Self> {
        match symbol {
            "°C" | "°С" | "°c" | "°с" | "ºC" | "ºС" | "°" | "℃" | "C" | "С" => {
                Some(Self::Temperature)
            }
            "%" => Some(Self::Percent),
            _ => MEASURES.iter().find(|it| [it.symbol, it.russian].contains(&symbol)).map(Self::Measure),
        }
    }

    /// Empty where the unit is not written after a number.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Temperature => "°C",
            Self::Percent => "%",
            Self::Measure(measure) => measure.symbol,
            Self::Flag | Self::Time(_) | Self::TimeOfDay => "",
        }
    }

    /// What [`Self::amount`] counts in.
    pub fn symbol_of_amount(self) -> &'static str {
        match self {
            Self::Time(_) => "s",
            Self::TimeOfDay => "h",
            _ => self.symbol(),
        }
    }

    /// How many counts make one degree, one per cent, one second or one hour of the day.
    pub fn counts_in_one(self) -> f64 {
        match self {
            Self::Flag => 1.0,
            Self::Temperature => 10.0,
            Self::Percent => f64::from(FULL_PERCENT) / 100.0,
            Self::Time(step) => 1000.0 / f64::from(step),
            Self::TimeOfDay => 60.0,
            Self::Measure(measure) => f64::from(10_i32.pow(measure.decimals.into())),
        }
    }

    /// The word for so many of the unit. Only a percentage is rounded.
    pub fn word(self, amount: f64) -> Result<i16, ValueError> {
        let counts = amount * self.counts_in_one();
        if !(f64::from(i16::MIN)..=f64::from(i16::MAX)).contains(&counts.round()) {
            Err(ValueError::QuantityOutOfRange { low: self.literal(i16::MIN), high: self.literal(i16::MAX) })
        } else if !self.is_whole(amount) {
            Err(ValueError::QuantityTooFine { step: self.literal(1) })
        } else {
            Ok(counts.round() as i16)
        }
    }

    /// The number with the fewest decimal places that gives this word back.
    pub fn amount(self, word: i16) -> f64 {
        let exact = f64::from(word) / self.counts_in_one();
        let mut roundings = [1.0, 10.0, 100.0].into_iter().map(|scale| (exact * scale).round() / scale);
        // A rounding may lie beyond the last word, and the error for that would ask for this amount again.
        let gives_it =
            |amount: f64| (amount * self.counts_in_one()).round() == f64::from(word) && self.is_whole(amount);
        roundings.find(|&amount| gives_it(amount)).unwrap_or(exact)
    }

    fn is_whole(self, amount: f64) -> bool {
        let counts = amount * self.counts_in_one();
        self == Self::Percent || (counts - counts.round()).abs() <= 1e-6
    }

    /// A word as a program writes it, such as `21.5°C`.
    pub fn literal(self, word: i16) -> String {
        match self {
            Self::Flag if word == 0 => "off".to_owned(),
            Self::Flag if word == 1 => "on".to_owned(),
            Self::Time(step) => {
                let sign = if word < 0 { "-" } else { "" };
                format!("{sign}{}", show_duration(u64::from(word.unsigned_abs()) * u64::from(step)))
            }
            Self::TimeOfDay if (0..MINUTES_IN_A_DAY).contains(&word) => {
                format!("{:02}:{:02}", word / 60, word % 60)
            }
            Self::Flag | Self::TimeOfDay => word.to_string(),
            _ => format!("{}{}", self.amount(word), self.symbol()),
        }
    }

    /// A word as a person reads it, such as `21.5 °C`.
    pub fn show(self, word: i16, language: Language) -> String {
        let literal = self.literal(word);
        let (number, symbol) = split_amount(&literal);
        match self {
            Self::Flag if matches!(word, 0 | 1) => {
                Message::of(ids::VALUE_FLAG).with("word", word).text(language)
            }
            Self::Flag | Self::TimeOfDay | Self::Percent => literal,
            Self::Time(_) => {
                Message::of(ids::VALUE_TIME).with("number", number).with("unit", symbol).text(language)
            }
            _ if symbol.is_empty() => literal,
            Self::Measure(measure) if language == Language::Russian => {
                format!("{number} {}", measure.russian)
            }
            _ => format!("{number} {symbol}"),
        }
    }

    /// The word for what a person has typed. The unit may be left out, except from a time.
    pub fn parse(self, text: &str) -> Result<i16, ValueError> {
        let text = text.replace(char::is_whitespace, "").replace(['−', '–'], "-").replace(',', ".");
        let unreadable = || ValueError::NotLike { sample: self.literal(self.sample()) };
        match self {
            Self::Flag => match text.to_lowercase().as_str() {
                "on" | "вкл" | "1" => Ok(1),
                "off" | "выкл" | "0" => Ok(0),
                _ => Err(unreadable()),
            },
            Self::Time(_) => self.word(duration(&text).ok_or_else(unreadable)? as f64 / 1000.0),
            Self::TimeOfDay => {
                match text.split_once(':').map(|(hour, minute)| (hour.parse(), minute.parse())) {
                    Some((Ok(hour @ 0_i16..24), Ok(minute @ 0_i16..60))) => Ok(hour * 60 + minute),
                    _ => Err(unreadable()),
                }
            }
            _ => match split_amount(&text) {
                (number, symbol) if symbol.is_empty() || Self::with_symbol(symbol) == Some(self) => {
                    self.word(number.parse().map_err(|_| unreadable())?)
                }
                _ => Err(unreadable()),
            },
        }
    }

    pub fn check(self, word: i16, range: [i16; 2]) -> Result<i16, ValueError> {
        let [low, high] = range.map(|end| self.literal(end));
        if (range[0]..=range[1]).contains(&word) {
            Ok(word)
        } else {
            Err(ValueError::QuantityOutOfRange { low, high })
        }
    }

    /// For a value whose declaration gives none.
    pub fn usual_range(self) -> [i16; 2] {
        match self {
            Self::Flag => [0, 1],
            Self::Temperature => [-500, 1500],
            Self::Percent => [0, FULL_PERCENT],
            Self::TimeOfDay => [0, MINUTES_IN_A_DAY - 1],
            Self::Time(_) | Self::Measure(_) => [0, i16::MAX],
        }
    }

    /// A word that shows how the unit is written.
    pub fn sample(self) -> i16 {
        match self {
            Self::Flag => 1,
            Self::Temperature => 215,
            Self::Time(step) => (600_000 / step) as i16,
            Self::TimeOfDay => 7 * 60 + 30,
            Self::Percent | Self::Measure(_) => (10.0 * self.counts_in_one()) as i16,
        }
    }
}

/// A number, and whatever follows it.
pub fn split_amount(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '-')).unwrap_or(text.len()))
}
