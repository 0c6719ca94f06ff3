//! How a length of time is written.

const TIME_UNITS: [(&str, &str, u64); 5] = [
    ("d", "д", 86_400_000),
    ("h", "ч", 3_600_000),
    ("min", "мин", 60_000),
    ("s", "с", 1000),
    ("ms", "мс", 1),
];

/// A number with a unit, such as `1.5s`, in whole milliseconds.
pub fn duration(text: &str) -> Option<u64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let unit = unit.to_lowercase();
    let &(.., scale) =
        TIME_UNITS.iter().find(|(english, russian, _)| unit == *english || unit == *russian)?;
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let scaled = format!("{whole}{fraction}").parse::<u64>().ok()?.checked_mul(scale)?;
    let divisor = 10_u64.checked_pow(fraction.len().try_into().ok()?)?;
    (scaled % divisor == 0).then_some(scaled / divisor)
}

pub fn show_duration(milliseconds: u64) -> String {
    match TIME_UNITS.iter().find(|(.., scale)| milliseconds >= *scale && milliseconds.is_multiple_of(*scale))
    {
        Some(("ms", ..)) if milliseconds > 1000 && milliseconds.is_multiple_of(100) => {
            format!("{}.{}s", milliseconds / 1000, milliseconds % 1000 / 100)
        }
        Some((unit, _, scale)) => format!("{}{unit}", milliseconds / scale),
        None => "0s".to_owned(),
    }
}
