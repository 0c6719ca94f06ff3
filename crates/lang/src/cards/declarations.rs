//! Changes to what the cards rest on: the wiring, the names, the parameters and the location.

use std::mem::discriminant;

use scenarist_text::{Language, Message, ids, shown_name};

use super::{
    CardError, Declared, Field, FieldChoice, Target, names::name_from, new_names::insertions,
    parameters::removal, read::Text,
};
use crate::{
    Analysis, Edit, Problem, Span, apply,
    syntax::ast::{Item, Location},
};

/// Each with its latitude, longitude and hours ahead of UTC. None of them has summer time.
const CITIES: [(&str, &str); 16] = [
    ("kaliningrad", "54.71, 20.51, +2"),
    ("minsk", "53.9, 27.57, +3"),
    ("petersburg", "59.94, 30.31, +3"),
    ("moscow", "55.75, 37.62, +3"),
    ("krasnodar", "45.04, 38.98, +3"),
    ("nizhny", "56.33, 44.01, +3"),
    ("kazan", "55.79, 49.12, +3"),
    ("samara", "53.2, 50.15, +4"),
    ("yekaterinburg", "56.84, 60.61, +5"),
    ("tashkent", "41.31, 69.28, +5"),
    ("almaty", "43.24, 76.89, +5"),
    ("omsk", "54.99, 73.37, +6"),
    ("novosibirsk", "55.03, 82.92, +7"),
    ("krasnoyarsk", "56.01, 92.87, +7"),
    ("irkutsk", "52.29, 104.28, +8"),
    ("vladivostok", "43.12, 131.89, +10"),
];

impl Analysis {
    /// The text with what has been typed or chosen in a field. What gets declared is named in that language.
    pub fn declare(&self, what: &Declared, entered: &str, language: Language) -> Result<String, CardError> {
        let text = Some(self).filter(|it| it.is_well_formed).map(Text::new).ok_or(CardError::CardIsGone)?;
        let edits = match what {
            Declared::Wiring(id) if entered.is_empty() => match self.wired_name(&text, *id) {
                Some(name) => vec![self.removal_if_unused(&text, &name)?],
                None => Vec::new(),
            },
            Declared::Wiring(id) => self.rewiring(&text, *id, entered, language)?,
            Declared::Number(id) => self.renumbering(&text, *id, entered)?,
            Declared::Detail(id, label) => vec![self.detail_edit(&text, *id, label, entered)?],
            Declared::Name(old) => return self.renamed(old, entered),
            Declared::RegisterName(register) => {
                let named = self.name_register(*register, &name_from(entered)?);
                return named.map_err(|cause| CardError::CardNotRenamed { cause });
            }
            Declared::ParameterValue(name, index) => vec![self.parameter_edit(name, *index, entered)?],
            Declared::Removal(name) => vec![self.removal_if_unused(&text, name)?],
            Declared::Location => self.location_edits(&text, entered)?,
        };
        self.keeping_cards_whole(&edits)
    }

    /// An error from a declaration would otherwise turn up on a card that the user has not touched.
    fn keeping_cards_whole(&self, edits: &[Edit]) -> Result<String, CardError> {
        let after = self.again(&apply(&self.source, edits));
        let text = Text::new(&after);
        let is_old = |new: &Problem| {
            self.compiled.diagnostics.iter().any(|old| discriminant(&old.problem) == discriminant(new))
        };
        if let Some(new) = after.compiled.diagnostics.iter().find(|it| it.is_error() && !is_old(&it.problem))
        {
            let (line, cause) = (text.lines.line(new.span.start), new.problem.clone());
            return Err(CardError::CardWouldBreak { line, cause });
        }
        let mut pairs = text.entries().into_iter().zip(self.cards().unwrap_or_default());
        match pairs.find(|(new, old)| new.card.is_code() && !old.is_code()) {
            Some((new, _)) => Err(CardError::CardWouldBeCode { line: text.lines.line(new.outer.start) }),
            None => self.keeping_slot_numbers(after.source.clone()),
        }
    }

    fn declared_name(&self, name: &str) -> Result<Span, CardError> {
        let mut names = self.items.iter().filter_map(Item::name);
        names.find(|it| it.text == name).map(|it| it.span).ok_or(CardError::CardIsGone)
    }

    fn renamed(&self, old: &str, typed: &str) -> Result<String, CardError> {
        let name = name_from(typed)?;
        if name != old && self.scope.is_declared(&name) {
            return Err(CardError::CardNameIsTaken { name: shown_name(&name) });
        }
        let edits = self.rename(self.declared_name(old)?.start, &name);
        Ok(apply(&self.source, &edits.map_err(|cause| CardError::CardNotRenamed { cause })?))
    }

    fn removal_if_unused(&self, text: &Text, name: &str) -> Result<Edit, CardError> {
        let declared = self.declared_name(name)?;
        match text.mentions(declared).first() {
            Some(used) => {
                Err(CardError::CardNameIsUsed { name: shown_name(name), line: text.lines.line(used.start) })
            }
            None => Ok(removal(text, declared)),
        }
    }

    fn location(&self) -> Option<&Location> {
        self.items.iter().find_map(|item| if let Item::Location(it) = item { Some(it) } else { None })
    }

    /// There are none unless the program has a location, or needs one.
    pub fn location_fields(&self, language: Language) -> Vec<Field> {
        let is_needed = self.compiled.diagnostics.iter().any(|it| needs_location(&it.problem));
        let value = match self.location() {
            Some(it) => format!("{}, {}, {:+}", it.latitude, it.longitude, it.utc_hours),
            None if is_needed => String::new(),
            None => return Vec::new(),
        };
        let (label, target) = (|id| Message::of(id).text(language), Target::Declaration(Declared::Location));
        let city = |(city, place): &(&str, &str)| {
            FieldChoice::new(*place, Message::of(ids::PLACE_CITY).with("city", *city).text(language))
        };
        let mut cities: Vec<_> = CITIES.iter().map(city).collect();
        if cities.iter().all(|city| city.value != value) {
            cities.insert(
                0,
                FieldChoice::new(
                    &value,
                    label(if is_needed { ids::CARD_CHOOSE } else { ids::PLACE_ELSEWHERE }),
                ),
            );
        }
        let list = Field::list(label(ids::PLACE_NEAREST_CITY), target.clone(), value.clone(), cities);
        let figures = Field::text_box(label(ids::PLACE_FIGURES), target, value);
        vec![
            Field { is_missing: is_needed, ..list },
            Field { placeholder: CITIES[3].1.to_owned(), ..figures },
        ]
    }

    fn location_edits(&self, text: &Text, typed: &str) -> Result<Vec<Edit>, CardError> {
        let typed = typed.replace('−', "-");
        let figures =
            typed.split([',', ';', ' ']).filter(|it| !it.is_empty()).map(|it| it.parse::<f64>().ok());
        let line = match figures.collect::<Option<Vec<_>>>().as_deref() {
            Some(&[north, east, hours])
                if north.abs() <= 90.0 && east.abs() <= 180.0 && hours.abs() <= 14.0 =>
            {
                format!("location {north}, {east}, utc: {hours:+}")
            }
            _ => return Err(CardError::CardNeedsPlace),
        };
        Ok(match self.location() {
            Some(old) => vec![Edit::new(old.span, line)],
            None => insertions(text, vec![("location", line)]),
        })
    }
}

pub fn needs_location(problem: &Problem) -> bool {
    match problem {
        Problem::InBlock { cause, .. } => needs_location(cause),
        _ => *problem == Problem::NeedsLocation,
    }
}
