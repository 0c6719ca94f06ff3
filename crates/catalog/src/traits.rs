//! The behaviours that can be found out on a real module, and adopted for it.

use crate::{
    Behaviour, Model,
    behaviour::{Returns, SelectOutOfRange, Side, Threshold},
    registry,
};

/// One behaviour, as a `behaviour` line names it.
pub struct Trait {
    pub name: &'static str,
    pub values: &'static [&'static str],
    read: fn(&Behaviour) -> Option<usize>,
    write: fn(&mut Behaviour, usize),
}

macro_rules! traits {
    ($($field:ident: $($name:literal = $value:expr),+;)+) => {
        pub const TRAITS: &[Trait] = &[$(Trait {
            name: stringify!($field),
            values: &[$($name),+],
            read: |behaviour| [$($value),+].iter().position(|value| *value == behaviour.$field),
            write: |behaviour, index| behaviour.$field = [$($value),+][index],
        }),+];
    };
}

traits! {
    returns: "to_caller" = Returns::ToCaller, "to_slot_one" = Returns::ToSlotOne;
    second_comparison_counts: "no" = false, "yes" = true;
    if_mode_is_unsigned: "no" = false, "yes" = true;
    invert_reads: "first" = Side::First, "second" = Side::Second;
    math_has_powers: "no" = false, "yes" = true;
    unknown_math_copies: "no" = false, "yes" = true;
    float_works: "no" = false, "yes" = true;
    float_copy_reads: "first" = Side::First, "second" = Side::Second;
    float_exponent: "first" = Side::First, "second" = Side::Second;
    select_out_of_range: "first" = SelectOutOfRange::First, "last" = SelectOutOfRange::LastOrJunk;
    threshold: "centred" = Threshold::Centred, "at_level" = Threshold::AtLevel, "above_level" = Threshold::AboveLevel;
}

impl Trait {
    pub fn named(name: &str) -> Option<&'static Self> {
        TRAITS.iter().find(|known| known.name.eq_ignore_ascii_case(name))
    }

    pub fn of(&self, behaviour: &Behaviour) -> &'static str {
        (self.read)(behaviour).map_or("", |index| self.values[index])
    }

    /// False, with nothing changed, for a value that it does not have.
    pub fn set(&self, behaviour: &mut Behaviour, value: &str) -> bool {
        let index = self.values.iter().position(|known| known.eq_ignore_ascii_case(value));
        index.map(|index| (self.write)(behaviour, index)).is_some()
    }
}

impl Model {
    /// The same model, id and all, with another firmware's ways. There are only so many of those, so each is kept.
    pub fn behaving(&'static self, behaviour: Behaviour) -> &'static Self {
        let is_it = |model: &Model| model == self && model.behaviour == behaviour;
        let known = crate::model(&self.id).into_iter().chain([self]).find(|model| is_it(model));
        known.unwrap_or_else(|| registry::keep(is_it, || Self { behaviour, ..self.clone() }))
    }

    /// The behaviours in which it differs from the catalog's model of the same id.
    pub fn adopted(&self) -> Vec<&'static str> {
        let listed = crate::model(&self.id).map_or(self.behaviour, |listed| listed.behaviour);
        TRAITS.iter().filter(|it| it.of(&listed) != it.of(&self.behaviour)).map(|it| it.name).collect()
    }
}
