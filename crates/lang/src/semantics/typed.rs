//! A value together with what it counts.

use scenarist_catalog::{TimeUnit, Unit};
use scenarist_text::{Message, ids};

use super::tree::Value;

pub const TICK: u32 = TimeUnit::Tick as u32;
pub const SECOND: u32 = 1000;
pub const MINUTE: u32 = 60_000;

#[derive(Clone, Debug)]
pub struct Typed {
    pub value: Value,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A register, or a variable with no unit. It goes with any unit.
    Raw,
    Number,
    /// It still has a `Value::Time` in it.
    Duration,
    Of(Unit),
    /// `none` in a hole of a block.
    Nothing,
}

impl Typed {
    pub const NOTHING: Self = Self { value: Value::Constant(0), kind: Kind::Nothing };

    pub fn raw(value: Value) -> Self {
        Self { value, kind: Kind::Raw }
    }

    pub fn flag(value: Value) -> Self {
        Self::of(value, Unit::Flag)
    }

    pub fn of(value: Value, unit: Unit) -> Self {
        Self { value, kind: Kind::Of(unit) }
    }

    /// In a unit if there is one, and otherwise of the other kind.
    pub fn maybe(value: Value, unit: Option<Unit>, otherwise: Kind) -> Self {
        Self { value, kind: unit.map_or(otherwise, Kind::Of) }
    }

    /// `on` and `off` are 1 and 0 too, so they are no unit in a sum.
    pub fn real_unit(&self) -> Option<Unit> {
        match self.kind {
            Kind::Of(unit) if unit != Unit::Flag => Some(unit),
            _ => None,
        }
    }

    pub fn is_time(&self) -> bool {
        matches!(self.kind, Kind::Duration | Kind::Of(Unit::Time(_)))
    }

    /// Seconds, unless one of the times is too fine or too long for those.
    pub fn time_unit_for(values: &[Self]) -> Unit {
        let has = |holds: fn(u64) -> bool| {
            values.iter().any(|it| matches!(it.value, Value::Time(time, _) if holds(time)))
        };
        if has(|time| !time.is_multiple_of(SECOND.into())) {
            Unit::Time(TICK)
        } else if has(|time| time >= i16::MAX as u64 * u64::from(SECOND)) {
            Unit::Time(MINUTE)
        } else {
            Unit::Time(SECOND)
        }
    }
}

impl Kind {
    /// Such as "a temperature".
    pub fn title(self) -> Message {
        let (kind, symbol) = match self {
            Self::Of(Unit::Flag) => ("flag", ""),
            Self::Of(Unit::Temperature) => ("temperature", ""),
            Self::Of(Unit::Percent) => ("percent", ""),
            Self::Of(Unit::Time(_)) | Self::Duration => ("time", ""),
            Self::Of(Unit::TimeOfDay) => ("time_of_day", ""),
            Self::Of(Unit::Measure(measure)) if !measure.symbol.is_empty() => ("measure", measure.symbol),
            _ => ("number", ""),
        };
        Message::of(ids::VALUE_KIND).with("kind", kind).with("symbol", symbol)
    }
}
