//! How numbers, times, weekdays and registers are written.

use scenarist_catalog::{Register, Space};
pub use scenarist_catalog::{duration, show_duration};

pub const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

pub const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

pub fn integer(text: &str) -> Option<i64> {
    let text = text.to_ascii_lowercase();
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    let valid = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    // Too many digits are reported later, as a number out of range.
    valid.then(|| i64::from_str_radix(digits, radix).unwrap_or(i64::MAX))
}

/// Hour, minute and second of `07:00` or `07:00:30`, not yet checked for range.
pub fn time_of_day(text: &str) -> Option<[i16; 3]> {
    let mut parts = text.split(':').map(|part| part.parse().ok());
    Some([parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?])
}

pub fn is_time_of_day([hour, minute, second]: [i16; 3]) -> bool {
    (0..24).contains(&hour) && (0..60).contains(&minute) && (0..60).contains(&second)
}

pub fn show_time_of_day([hour, minute, second]: [i16; 3]) -> String {
    if second == 0 { format!("{hour:02}:{minute:02}") } else { format!("{hour:02}:{minute:02}:{second:02}") }
}

pub fn weekday(word: &str) -> Option<usize> {
    WEEKDAYS.iter().position(|day| day.eq_ignore_ascii_case(word))
}

/// The mask of the days from one to another, round the end of the week if need be.
pub fn weekdays_between(first: usize, last: usize) -> i16 {
    (0..=(last + 7 - first) % 7).map(|offset| 1 << ((first + offset) % 7)).sum()
}

/// A mask as `Mon..Wed | Sat`, if it has days and nothing else.
pub fn show_weekdays(mask: i16) -> Option<String> {
    let days: Vec<usize> = (0..WEEKDAYS.len()).filter(|day| mask >> day & 1 == 1).collect();
    let runs = days.chunk_by(|a, b| a + 1 == *b).map(|run| match *run {
        [first, .., last] => format!("{}..{}", WEEKDAYS[first], WEEKDAYS[last]),
        _ => WEEKDAYS[run[0]].to_owned(),
    });
    (1..128).contains(&mask).then(|| runs.collect::<Vec<_>>().join(" | "))
}

/// The Latin letter that a Cyrillic one looks like, among those that register names use.
pub fn latin(letter: char) -> char {
    match letter {
        'С' | 'с' => 'c',
        'О' | 'о' => 'o',
        'Н' | 'н' => 'h',
        'Т' | 'т' => 't',
        'М' | 'м' => 'm',
        'І' | 'і' => 'i',
        other => other,
    }
}

pub fn space(word: &str) -> Option<Space> {
    Space::from_prefix(&word.chars().take(4).map(latin).collect::<String>())
}

/// `None` for a word that is no register; `Some(None)` for one whose number is too large.
pub fn register(word: &str) -> Option<Option<Register>> {
    let (prefix, digits) = word.split_at(word.find(|c: char| c.is_ascii_digit())?);
    let space = space(prefix).filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(digits.parse().ok().map(|number| space.at(number)))
}
