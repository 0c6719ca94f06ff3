//! What a field does to its card. The card goes into the text afterwards, once it is complete.

use scenarist_catalog::Unit;

use super::{
    Card, CardBody, CardError, Rule,
    clause::{Clause, Form, Part, fits, form_named},
    new_names::{asked_parameter, new_parameter},
    value::{Kind, NONE, range_round, unit_of},
};
use crate::{
    Analysis,
    syntax::ast::{Item, Parameter},
};

/// Among the steps that can be added. It stands for a wait, and the steps that undo those before it.
pub const SWITCH_BACK: &str = "back";

/// One value of a card. A function has only one clause.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub clause: usize,
    pub value: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CardChange {
    Name,
    Value(Place),
    /// Makes a fixed value one that the owner changes, or the other way round.
    Owner(Place),
    Form(usize),
    Add(Part),
    Remove(usize),
}

impl Card {
    pub(super) fn value(&self, place: Place) -> Option<&String> {
        match &self.body {
            CardBody::Function(function) => function.values.get(place.value),
            CardBody::Rule(rule) => rule.clauses.get(place.clause)?.values.get(place.value),
            CardBody::Code(_) => None,
        }
    }

    fn value_mut(&mut self, place: Place) -> Option<&mut String> {
        match &mut self.body {
            CardBody::Function(function) => function.values.get_mut(place.value),
            CardBody::Rule(rule) => rule.clauses.get_mut(place.clause)?.values.get_mut(place.value),
            CardBody::Code(_) => None,
        }
    }
}

impl Analysis {
    pub(super) fn parameter_named(&self, name: &str) -> Option<&Parameter> {
        self.items.iter().find_map(|item| match item {
            Item::Parameter(parameter) if parameter.name.text == name => Some(parameter),
            _ => None,
        })
    }

    /// What a value that the owner changes starts as.
    pub(super) fn first_value_of<'a>(&'a self, value: &'a str) -> Option<&'a str> {
        match asked_parameter(value) {
            Some(asked) => asked.split(" in ").next(),
            None => Some(self.text(self.parameter_named(value)?.initial.as_ref()?.span)),
        }
    }

    pub(super) fn kind_at(&self, card: &Card, place: Place) -> Option<Kind> {
        let value = card.value(place)?;
        match &card.body {
            CardBody::Function(function) => Some(match function.kind(place.value) {
                Kind::Number(_) => Kind::Number(unit_of(self.first_value_of(value).unwrap_or(value))),
                kind => kind,
            }),
            CardBody::Rule(rule) => Some(rule.clauses[place.clause].kinds(&self.scope)[place.value]),
            CardBody::Code(_) => None,
        }
    }

    /// The card with what has been typed or chosen in one of its fields.
    pub fn change_card(&self, card: &Card, change: CardChange, entered: &str) -> Result<Card, CardError> {
        let mut changed = card.clone();
        match (change, &mut changed.body) {
            (CardChange::Name, _) => changed.name = entered.split_whitespace().collect::<Vec<_>>().join(" "),
            (CardChange::Value(place), _) => {
                let value = self.entered_value(card, place, entered)?;
                *changed.value_mut(place).ok_or(CardError::CardIsGone)? = value;
            }
            (CardChange::Owner(place), _) => {
                let value = changed.value_mut(place).ok_or(CardError::CardIsGone)?;
                *value = match self.first_value_of(value) {
                    Some(first) => first.to_owned(),
                    None => {
                        new_parameter(&format!("{value}{}", range_round(value).ok_or(CardError::CardIsGone)?))
                    }
                };
            }
            (_, CardBody::Rule(rule)) => {
                self.change_clauses(rule, change, entered).ok_or(CardError::CardIsGone)?
            }
            _ => return Err(CardError::CardIsGone),
        }
        if let CardBody::Rule(rule) = &mut changed.body {
            rule.clauses.iter_mut().for_each(|clause| self.settle_clause(clause));
        }
        Ok(changed)
    }

    fn entered_value(&self, card: &Card, place: Place, entered: &str) -> Result<String, CardError> {
        let (kind, old) = self.kind_at(card, place).zip(card.value(place)).ok_or(CardError::CardIsGone)?;
        if let CardBody::Function(function) = &card.body
            && let Some(default) = function.default(place.value).filter(|_| entered.trim().is_empty())
        {
            return Ok(if function.is_optional(place.value) { NONE } else { default }.to_owned());
        } else if !kind.is_typed() {
            return Ok(entered.to_owned());
        }
        // The name of a parameter lets several cards share it.
        let name = entered.split_whitespace().collect::<Vec<_>>().join("_");
        if fits(&self.scope, &name, kind) {
            return Ok(name);
        }
        let value = kind.literal(entered)?;
        Ok(match range_round(&value).filter(|_| asked_parameter(old).is_some()) {
            Some(range) => new_parameter(&format!("{value}{range}")),
            None => value,
        })
    }

    fn change_clauses(&self, rule: &mut Rule, change: CardChange, entered: &str) -> Option<()> {
        match change {
            CardChange::Form(index) => {
                let old = rule.clauses.get(index)?;
                let form = form_named(entered).filter(|form| form.part == old.form.part)?;
                rule.clauses[index] = self.new_clause(form, Some(old));
            }
            CardChange::Add(Part::Then) if entered == SWITCH_BACK => {
                let mut steps = vec![self.new_clause(form_named("wait")?, None)];
                let since_wait =
                    rule.clauses.rsplit(|it| it.form.part != Part::Then || it.form.name == "wait").next()?;
                for step in since_wait {
                    let back = match step.form.name {
                        "off" => "on",
                        "toggle" => "toggle",
                        _ => "off",
                    };
                    steps.push(Clause { form: form_named(back)?, values: step.values[..1].to_vec() });
                }
                rule.clauses.extend(steps);
            }
            CardChange::Add(part) => {
                let form = form_named(entered).filter(|form| form.part == part)?;
                let place = rule.clauses.partition_point(|clause| clause.form.part <= part);
                rule.clauses.insert(place, self.new_clause(form, None));
            }
            CardChange::Remove(index) if index < rule.clauses.len() => drop(rule.clauses.remove(index)),
            _ => return None,
        }
        Some(())
    }

    /// It keeps those values of the clause that it replaces which are of the right kind.
    fn new_clause(&self, form: &'static Form, old: Option<&Clause>) -> Clause {
        let old: Vec<_> =
            old.iter().flat_map(|old| old.kinds(&self.scope).into_iter().zip(&old.values)).collect();
        let mut values: Vec<String> = Vec::new();
        while let Some(&kind) =
            form.kinds(values.first().map_or("", String::as_str), &self.scope).get(values.len())
        {
            let kept = old
                .get(values.len())
                .filter(|(its_kind, it)| *its_kind == kind || fits(&self.scope, it, kind));
            let first = match (form.name, values.len()) {
                ("between", 1) => "23:00".to_owned(),
                _ => kind.first_value(),
            };
            values.push(kept.map_or(first, |(_, value)| (*value).clone()));
        }
        Clause { form, values }
    }

    /// A level goes with its sensor's unit, and the whole night has a form of its own.
    fn settle_clause(&self, clause: &mut Clause) {
        if let [Kind::Sensor(_), kind @ Kind::Quantity(unit)] = clause.kinds(&self.scope)[..] {
            let level = self.first_value_of(&clause.values[1]).unwrap_or(&clause.values[1]);
            if unit_of(level) != unit && !matches!(unit, Unit::Time(_)) {
                clause.values[1] = kind.first_value();
            }
        }
        let own = match clause.text().as_str() {
            "during sunset..sunrise" => form_named("dark"),
            "during sunrise..sunset" => form_named("daylight"),
            _ => None,
        };
        if let Some(form) = own {
            *clause = Clause { form, values: Vec::new() };
        }
    }
}
