//! One use of a library block.

use scenarist_catalog::Unit;

use super::value::{Kind, NONE};
use crate::{
    Edit, LibraryBlock, Span,
    syntax::ast::{Call, ExprKind, Hole, HoleKind},
};

#[derive(Clone)]
pub struct Function {
    pub block: &'static LibraryBlock,
    /// One for each hole, with its default if the use leaves it out. One that is still to be chosen is empty.
    pub(super) values: Vec<String>,
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        (self.block.name, &self.values) == (other.block.name, &other.values)
    }
}

impl std::fmt::Debug for Function {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}({})", self.block.name, self.values.join(", "))
    }
}

impl Function {
    pub fn new(block: &'static LibraryBlock) -> Self {
        let mut function = Self { block, values: Vec::new() };
        let first_value = |(index, hole): (usize, &Hole)| {
            let suggested =
                Some(block.note(&format!("starts.{}", hole.name.text))).filter(|it| !it.is_empty());
            let given = suggested.or(function.default(index).map(str::to_owned));
            given.unwrap_or_else(|| function.kind(index).first_value())
        };
        function.values = function.holes().iter().enumerate().map(first_value).collect();
        function
    }

    /// `None` unless each argument has a hole of its own, and each hole a value.
    pub(super) fn read(block: &'static LibraryBlock, call: &Call, source: &str) -> Option<Self> {
        let mut function = Self { block, values: Vec::new() };
        let holes = function.holes_of(call)?;
        for index in 0..function.holes().len() {
            let argument = holes.iter().position(|&hole| hole == index).map(|it| &call.arguments[it]);
            let value = argument.map(|it| &source[it.value.span.range()]).or(function.default(index))?;
            function.values.push(value.to_owned());
        }
        Some(function)
    }

    /// The hole of each argument.
    fn holes_of(&self, call: &Call) -> Option<Vec<usize>> {
        let mut holes = Vec::new();
        for (index, argument) in call.arguments.iter().enumerate() {
            let hole = match &argument.label {
                Some(label) => self.holes().iter().position(|hole| hole.name.text == label.text)?,
                None if call.arguments[..index].iter().all(|it| it.label.is_none()) => index,
                None => return None,
            };
            if hole >= self.holes().len() || holes.contains(&hole) {
                return None;
            }
            holes.push(hole);
        }
        Some(holes)
    }

    pub(super) fn holes(&self) -> &'static [Hole] {
        self.block.definition().map_or(&[], |block| &block.holes)
    }

    pub(super) fn default(&self, index: usize) -> Option<&'static str> {
        self.holes()[index].default.as_ref().map(|it| &self.block.source[it.span.range()])
    }

    /// What its file says that a hole takes, where the hole's kind does not say enough.
    fn takes(&self, index: usize) -> String {
        self.block.note(&format!("takes.{}", self.holes()[index].name.text))
    }

    pub(super) fn is_optional(&self, index: usize) -> bool {
        self.default(index) == Some(NONE) || self.takes(index) == NONE
    }

    /// It does nothing while the hole that it goes with is empty, and is left out of the form then.
    pub(super) fn is_idle(&self, index: usize) -> bool {
        let needed = self.block.needed_by(&self.holes()[index].name.text);
        let is_empty = |(hole, value): (&Hole, &String)| hole.name.text == needed && value == NONE;
        self.default(index) == Some(&self.values[index])
            && self.holes().iter().zip(&self.values).any(is_empty)
    }

    /// It is told to go on heating with a broken sensor.
    pub(super) fn runs_blind(&self) -> bool {
        let is_changed = |index: usize| self.default(index) != Some(&self.values[index]);
        self.holes()
            .iter()
            .enumerate()
            .any(|(index, hole)| hole.name.text.starts_with("safe_") && is_changed(index))
    }

    pub(super) fn kind(&self, index: usize) -> Kind {
        let hole = &self.holes()[index];
        let unit = match hole.kind {
            HoleKind::Temperature => Unit::Temperature,
            HoleKind::Percent => Unit::Percent,
            _ => Unit::PLAIN,
        };
        match (self.takes(index).as_str(), hole.kind) {
            ("channel", _) => Kind::Channel,
            ("event", _) => Kind::Event,
            ("pulse", _) => Kind::Pulse,
            ("total", _) => Kind::Total,
            _ if self.checks_wire_of(hole) => Kind::Sensor(Some(unit)),
            (_, HoleKind::Output) => Kind::Output,
            (_, HoleKind::Button) => Kind::Button,
            (_, HoleKind::Flag) => Kind::Condition,
            (_, HoleKind::Number) => Kind::Number(unit),
            (_, HoleKind::Temperature | HoleKind::Percent) => Kind::Quantity(unit),
            (_, HoleKind::Time) => Kind::Time,
            (_, HoleKind::TimeOfDay) => Kind::TimeOfDay,
        }
    }

    /// Only a sensor has an `.ok`.
    fn checks_wire_of(&self, hole: &Hole) -> bool {
        let mut found = false;
        if let Some(block) = self.block.definition() {
            block.visit_expressions(&mut |expr| {
                found |= matches!(&expr.kind, ExprKind::Member(of, it) if it.is("ok") && of.is_word(&hole.name.text));
            });
        }
        found
    }

    fn argument(&self, index: usize) -> String {
        format!("{}: {}", self.holes()[index].name.text, self.values[index])
    }

    pub(super) fn text(&self) -> String {
        let given = (1..self.values.len()).filter(|&index| self.default(index) != Some(&self.values[index]));
        let others: String = given.map(|index| format!(", {}", self.argument(index))).collect();
        format!("{}({}{others})", self.block.name, self.values.first().map_or("", String::as_str))
    }

    /// The edits that give this use the values of another, in its own layout.
    pub(super) fn edits_to(&self, new: &Self, call: &Call, source: &str) -> Option<Vec<Edit>> {
        let holes = self.holes_of(call).filter(|_| self.block.name == new.block.name)?;
        let end = call.arguments.last()?.value.span.end;
        let mut edits = Vec::new();
        for index in (0..self.values.len()).filter(|&index| self.values[index] != new.values[index]) {
            let Some(place) = holes.iter().position(|&hole| hole == index) else {
                edits.push(Edit::new(Span::empty_at(end), format!(", {}", new.argument(index))));
                continue;
            };
            let (argument, before) = (&call.arguments[place], call.arguments[..place].last());
            let whole =
                before.map(|before| Span { start: before.value.span.end, end: argument.value.span.end });
            let is_needless = argument.label.is_some() && self.default(index) == Some(&new.values[index]);
            edits.push(match whole.filter(|whole| is_needless && !source[whole.range()].contains('#')) {
                Some(whole) => Edit::new(whole, ""),
                None => Edit::new(argument.value.span, &new.values[index]),
            });
        }
        Some(edits)
    }
}
