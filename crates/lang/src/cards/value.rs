//! The kinds of value that a card holds, and how a person types and reads each.

use scenarist_catalog::{FULL_PERCENT, Unit, ValueError, duration, show_duration, split_amount};
use scenarist_text::{Language, Message, ids};

use super::CardError;
use crate::syntax::{
    ast::{Expr, ExprKind},
    parser::parse_expression,
};

/// What a block is given for an argument that is left out.
pub const NONE: &str = "none";

/// Each unit of time, its symbols, and how its longer names start.
const TIME_WORDS: [(&str, [&str; 2], &[&str]); 5] = [
    ("ms", ["ms", "мс"], &[]),
    ("s", ["s", "с"], &["sec", "сек"]),
    ("min", ["m", "м"], &["min", "мин"]),
    ("h", ["h", "ч"], &["hr", "hour", "час"]),
    ("d", ["d", "д"], &["day", "дн", "день", "сут"]),
];

const SUN_WORDS: [(&str, [&str; 3]); 2] =
    [("sunrise", ["sunrise", "восход", "рассвет"]), ("sunset", ["sunset", "закат", "заход"])];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Output,
    Channel,
    Button,
    Contact,
    /// In that unit. The plain unit stands for any measure, and `None` for any unit at all.
    Sensor(Option<Unit>),
    /// A parameter that is on or off.
    Switch,
    Condition,
    /// A condition, or a press of a button.
    Event,
    Pulse,
    /// A variable that a function counts in.
    Total,
    Days,
    Quantity(Unit),
    /// In any measure, and in this one unless another is typed.
    Number(Unit),
    Time,
    Clock,
    /// By the clock or by the sun.
    TimeOfDay,
    /// So long before or after.
    Offset,
}

impl Kind {
    /// The others are chosen from a list.
    pub fn is_typed(self) -> bool {
        use Kind::*;
        matches!(self, Quantity(_) | Number(_) | Time | Clock | TimeOfDay | Offset)
    }

    pub fn may_be_empty(self) -> bool {
        matches!(self, Self::Days | Self::Offset)
    }

    /// What a new card starts with. A terminal is never guessed.
    pub fn first_value(self) -> String {
        match self {
            Self::Quantity(Unit::Temperature) => "22°C".to_owned(),
            Self::Quantity(Unit::Percent) => "50%".to_owned(),
            Self::Quantity(unit) | Self::Number(unit) => unit.literal(unit.sample()),
            Self::Time => "5min".to_owned(),
            Self::Clock | Self::TimeOfDay => "07:00".to_owned(),
            _ => String::new(),
        }
    }

    /// What a person has typed, as a program writes it.
    pub fn literal(self, typed: &str) -> Result<String, CardError> {
        let typed = typed.replace(char::is_whitespace, "").replace(['−', '–'], "-").replace(',', ".");
        match self {
            Self::Quantity(unit @ Unit::Percent) => {
                Ok(unit.literal(unit.check(unit.parse(&typed)?, [0, FULL_PERCENT])?))
            }
            Self::Quantity(unit) => Ok(unit.literal(unit.parse(&typed)?)),
            Self::Number(usual) => {
                let unit = Unit::with_symbol(split_amount(&typed).1).unwrap_or(usual);
                Ok(unit.literal(unit.parse(&typed)?))
            }
            Self::Time => length_of_time(&typed).map(show_duration).ok_or(CardError::CardNeedsTime),
            Self::Clock => clock(&typed).map_err(Into::into),
            Self::TimeOfDay => by_the_sun(&typed).or(clock(&typed).ok()).ok_or(CardError::CardNeedsTimeOfDay),
            Self::Offset => offset(&typed).ok_or(CardError::CardNeedsTime),
            _ => Ok(typed),
        }
    }
}

fn unit_of_time(word: &str) -> Option<&'static str> {
    let found = TIME_WORDS
        .iter()
        .find(|(_, symbols, starts)| symbols.contains(&word) || starts.iter().any(|it| word.starts_with(it)));
    found.map(|(unit, ..)| *unit)
}

/// `90s`, `2минуты` or `1min30s`, in milliseconds.
fn length_of_time(typed: &str) -> Option<u64> {
    let lower = typed.to_lowercase();
    let (mut rest, mut total) = (lower.trim_end_matches('.'), 0_u64);
    while !rest.is_empty() && rest != "0" {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (word, next) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let unit = unit_of_time(word)?;
        if !number.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        total = total.checked_add(duration(&format!("{number}{unit}"))?)?;
        rest = next;
    }
    (!typed.is_empty()).then_some(total)
}

fn clock(typed: &str) -> Result<String, ValueError> {
    // `7.30` is half past seven, but `7.5` could be too.
    let has_minutes = typed.split_once('.').is_some_and(|(_, minutes)| minutes.len() == 2);
    let typed = if has_minutes { typed.replace('.', ":") } else { typed.to_owned() };
    Ok(Unit::TimeOfDay.literal(Unit::TimeOfDay.parse(&typed)?))
}

fn by_the_sun(typed: &str) -> Option<String> {
    let lower = typed.to_lowercase();
    let (word, rest) = lower.split_at(lower.find(['+', '-']).unwrap_or(lower.len()));
    let (name, _) = SUN_WORDS.iter().find(|(_, words)| words.contains(&word))?;
    Some(format!("{name} {}", offset(rest)?).trim_end().to_owned())
}

fn offset(typed: &str) -> Option<String> {
    let (sign, size) =
        typed.strip_prefix('-').map_or(("+", typed.trim_start_matches('+')), |size| ("-", size));
    match if typed.is_empty() { 0 } else { length_of_time(size)? } {
        0 => Some(String::new()),
        size => Some(format!("{sign} {}", show_duration(size))),
    }
}

/// The value, if the text is one number with or without a unit.
pub fn constant(text: &str) -> Option<ExprKind> {
    // Alone, `10%` would be the start of a remainder.
    let kind = parse_expression(&format!("({text})")).map(|it: Expr| it.kind)?;
    matches!(
        kind,
        ExprKind::Number(_) | ExprKind::Quantity(..) | ExprKind::Duration(_) | ExprKind::TimeOfDay(_)
    )
    .then_some(kind)
}

pub fn unit_of(text: &str) -> Unit {
    if let Some(ExprKind::Quantity(_, unit)) = constant(text) { unit } else { Unit::PLAIN }
}

/// A typed value as a person reads it. What is not understood stays as it is written.
pub fn shown(text: &str, language: Language) -> String {
    let word = |word: &str| match constant(word) {
        Some(ExprKind::Quantity(value, unit)) => unit.show(value, language),
        Some(ExprKind::Duration(_)) => {
            let (number, unit) = split_amount(word);
            let message = Message::of(ids::VALUE_TIME).with("number", number);
            unit_of_time(unit).map_or(word.to_owned(), |unit| message.with("unit", unit).text(language))
        }
        _ if SUN_WORDS.iter().any(|(name, _)| *name == word) => {
            Message::of(ids::CARD_SUN).with("sun", word).text(language)
        }
        _ => word.to_owned(),
    };
    text.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

/// A range round a value that leaves the owner room both ways, as a `parameter` line writes it.
pub fn range_round(text: &str) -> Option<String> {
    const NINE_HOURS: u64 = 9 * 3_600_000;
    Some(match constant(text) {
        _ if matches!(text, "on" | "off") => String::new(),
        Some(ExprKind::TimeOfDay(_)) => String::new(),
        Some(ExprKind::Duration(time)) => {
            // A fraction of a second is counted in tenths, and more than nine hours in minutes.
            let most = match time {
                _ if !time.is_multiple_of(1000) => time.max(60_000),
                ..=NINE_HOURS => (4 * time).clamp(60_000, NINE_HOURS),
                _ => time.saturating_mul(2),
            };
            format!(" in 0s..{}", show_duration(most))
        }
        Some(ExprKind::Quantity(_, Unit::Percent)) => " in 0%..100%".to_owned(),
        Some(ExprKind::Quantity(word, unit @ Unit::Temperature)) => {
            let low = if word >= 0 { (word - 100).max(0) } else { word.saturating_sub(100) };
            format!(" in {}..{}", unit.literal(low), unit.literal(word.saturating_add(100)))
        }
        Some(ExprKind::Quantity(word, unit)) => {
            let far = word.saturating_mul(4);
            format!(" in {}..{}", unit.literal(far.min(0)), unit.literal(far.max(unit.sample())))
        }
        Some(ExprKind::Number(number)) => format!(" in {}..{}", number.min(0), number.max(2)),
        _ => return None,
    })
}
