//! A sensor's unit and classes, in Home Assistant's words.

use scenarist_catalog::Unit;

use super::yaml::Map;
use crate::{Point, PointKind};

pub fn unit(point: &Point) -> &str {
    match point.scale.symbol.as_str() {
        "l" => "L",
        "m3" => "m³",
        other => other,
    }
}

/// A percentage has no class, as nothing says whether it is a humidity.
pub fn described(entity: Map, point: &Point) -> Map {
    let (unit, is_meter) = (unit(point), point.kind == PointKind::Meter);
    let class = match unit {
        "°C" => "temperature",
        "V" => "voltage",
        "mA" | "A" => "current",
        "W" => "power",
        "Wh" | "kWh" => "energy",
        "L" if is_meter => "water",
        "L" | "m³" => "volume",
        "lx" => "illuminance",
        "bar" | "kPa" => "pressure",
        "cm" => "distance",
        _ if matches!(point.gauge.unit, Unit::Time(_)) => "duration",
        _ => "",
    };
    let state_class = match class {
        _ if is_meter && matches!(class, "" | "energy" | "water" | "volume") => "total_increasing",
        // Home Assistant takes these for totals, which a variable may not be.
        "energy" | "volume" => "",
        _ if unit.is_empty() || is_meter => "",
        _ => "measurement",
    };
    entity.text("unit_of_measurement", unit).text("device_class", class).text("state_class", state_class)
}
