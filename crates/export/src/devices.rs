//! Points that the catalog or a register list describes, as against a program.

use scenarist_catalog::{self as catalog, Gauge, Model, Register, RegisterInfo, Shown, Space, Unit};
use scenarist_text::Language;

use crate::{Access, Point, PointKind, Scale};

/// All of a listed device's registers, and those on the front of any other.
pub fn points(model: &Model, language: Language) -> Vec<Point> {
    let registers: Vec<_> = if model.is_listed() {
        model.listed().map(|listed| listed.register).collect()
    } else {
        model.on_panel().map(|(register, _)| register).collect()
    };
    let described = |register: Register| {
        let info = model.registers.info(register)?;
        let mut point = point(&info.name(register).text(language), register, info, language);
        // A list has no ranges, and does not say which of its words are safe to write.
        let is_known = !model.is_listed() || register.space == Space::Coil;
        point.range = is_known.then(|| info.range(register));
        if is_known && info.access == catalog::Access::ReadWrite && !info.cuts_off {
            point.access = Access::Write;
        }
        Some(point)
    };
    registers.into_iter().filter_map(described).collect()
}

pub fn point(name: &str, register: Register, info: &RegisterInfo, language: Language) -> Point {
    let symbol = info.unit_name().map(|unit| unit.text(Language::English)).unwrap_or_default();
    let mut point = Point::new(PointKind::Register, name, register, Gauge::plain(Unit::PLAIN));
    point.scale = Scale { is_unsigned: info.number(-1) > 0, ..Scale::new(info.scale, &symbol) };
    if info.shown == Shown::Choice && !point.is_bit() {
        point.choices = info.options().into_iter().map(|it| (it, info.choice(it).text(language))).collect();
    }
    point
}
