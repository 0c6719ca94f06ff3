//! Gives every name its meaning, and every variable its place.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Group, Model, ModelRef, Program, Register, Role, stored};

use super::{
    places::Places,
    scope::{Failure, Meaning, Scope, Term},
    tree::SymbolId,
};
use crate::{
    Diagnostic, Lines, Problem,
    syntax::{
        ast::{Expr, Item, Name, Statement, StatementKind, Variable},
        diagnostic::MAX_DIAGNOSTICS,
    },
};

/// How many parts a named expression may have, with the names in it written out.
const LARGEST_FORMULA: usize = 200;

pub struct Declarations {
    pub scope: Scope,
    /// Only the slots that hold stored variables.
    pub storage: Program,
    pub settings: BTreeMap<Register, i16>,
    /// The variables that do not start at 0.
    pub initial_values: Vec<(Name, Register, i16)>,
    pub diagnostics: Vec<Diagnostic>,
}

struct Declarer<'a> {
    found: Declarations,
    places: &'a mut Places,
    lines: &'a Lines<'a>,
    /// The places that are left for stored variables, as slot and place.
    free_storage: Vec<(usize, usize)>,
    tags: BTreeMap<i16, String>,
}

pub fn declare(items: &[Item], model: &ModelRef, lines: &Lines, places: &mut Places) -> Declarations {
    let found = Declarations {
        scope: Scope::default(),
        storage: Program::draft(model.clone()),
        settings: BTreeMap::new(),
        initial_values: Vec::new(),
        diagnostics: Vec::new(),
    };
    let free_storage = storage_places(items, model);
    let mut declarer = Declarer { found, places, lines, free_storage, tags: BTreeMap::new() };
    items.iter().for_each(|item| declarer.item(item));
    for diagnostic in &mut declarer.found.diagnostics {
        if let Problem::UnknownName { name, .. } = &diagnostic.problem
            && declarer.found.scope.has(name)
        {
            diagnostic.problem = Problem::DefinedBelow { name: name.clone() };
        }
    }
    for item in items {
        let subroutine = match item {
            Item::Subroutine { name, .. } => declarer.found.scope.subroutine(&name.text),
            _ => None,
        };
        for statement in item.statements() {
            statement.visit(&mut |statement| declarer.statement(statement, subroutine));
        }
    }
    declarer.found
}

/// Stored variables fill the module from its last slot back, away from code that comes and goes.
fn storage_places(items: &[Item], model: &Model) -> Vec<(usize, usize)> {
    let pin = |item: &Item| if let Item::Slot(slot) = item { slot.pin.map(|(pin, _)| pin) } else { None };
    let pinned: BTreeSet<i64> = items.iter().filter_map(pin).collect();
    let slots = (1..model.slots).filter(|&slot| !pinned.contains(&(slot as i64)));
    slots
        .flat_map(|slot| (0..stored::places_in_a_slot(model)).rev().map(move |place| (slot, place)))
        .collect()
}

impl Declarer<'_> {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Let { name, value } => {
                let value = value.as_ref().filter(|_| self.found.diagnostics.len() <= MAX_DIAGNOSTICS);
                let meaning = value.map_or(Err(None), |value| self.alias(value));
                self.define(name, meaning);
            }
            Item::Variable(variable) => {
                let meaning = self.variable(variable);
                self.define(&variable.name, meaning);
            }
            Item::Subroutine { name, .. } => self.define(name, Ok(Meaning::Subroutine)),
            Item::Setting { register, value } if self.found.diagnostics.len() <= MAX_DIAGNOSTICS => {
                let failure = self.setting(register, value).err();
                self.found.diagnostics.extend(failure.flatten());
            }
            _ => {}
        }
    }

    fn statement(&mut self, statement: &Statement, subroutine: Option<SymbolId>) {
        match &statement.kind {
            StatementKind::Label(name) => self.define(name, Ok(Meaning::Label { subroutine })),
            StatementKind::For { counter, .. } => {
                let register = self.places.hidden().ok_or(Some(Problem::NoFreeRegister.at(counter.span)));
                self.define(
                    counter,
                    register.map(|register| Meaning::Counter { register, within: statement.span }),
                );
            }
            _ => {}
        }
    }

    fn define(&mut self, name: &Name, meaning: Result<Meaning, Failure>) {
        let Declarations { scope, diagnostics, .. } = &mut self.found;
        let (meaning, failure) = meaning.map_or_else(|failure| (Meaning::Broken, failure), |it| (it, None));
        diagnostics.extend(scope.define(name, meaning, self.lines).err().or(failure));
    }

    fn alias(&self, value: &Expr) -> Result<Meaning, Failure> {
        let scope = &self.found.scope;
        match (scope.term(value), scope.weekday_mask(value)) {
            (Ok(term), _) => Ok(Meaning::Alias(term)),
            (_, Some(mask)) => Ok(Meaning::Alias(Term::Weekdays(mask))),
            (Err(Some(Diagnostic { problem: Problem::NotSimple, .. })), _) => self.formula(value),
            (Err(failure), _) => Err(failure),
        }
    }

    /// It may use only the names above it, so it cannot lead back to itself.
    fn formula(&self, value: &Expr) -> Result<Meaning, Failure> {
        let scope = &self.found.scope;
        let (mut size, mut unknown) = (0, None);
        value.visit(&mut |part| match scope.named(part).map(|(_, symbol)| &symbol.meaning) {
            Some(Meaning::Formula { size: inner, .. }) => size += inner,
            _ if part.is_simple() && unknown.is_none() => {
                (size, unknown) = (size + 1, scope.term(part).err())
            }
            _ => size += 1,
        });
        match unknown {
            Some(failure) => Err(failure),
            None if size > LARGEST_FORMULA => Err(Some(Problem::TooDeep.at(value.span))),
            None => Ok(Meaning::Formula { expr: value.clone(), size }),
        }
    }

    fn variable(&mut self, Variable { name, stored, was, initial }: &Variable) -> Result<Meaning, Failure> {
        let full = || Some(Problem::NoFreeRegister.at(name.span));
        if self.found.diagnostics.len() > MAX_DIAGNOSTICS {
            return Err(None);
        }
        let initial = initial.as_ref().map_or(Ok(0), |initial| self.found.scope.constant(initial, None))?;
        if !stored {
            let register = self.places.variable(&name.text).ok_or_else(full)?;
            self.found.initial_values.extend((initial != 0).then(|| (name.clone(), register, initial)));
            return Ok(Meaning::Variable(register));
        }
        let tag = stored::tag(&was.as_ref().unwrap_or(name).text);
        if let Some(other) = self.tags.insert(tag, name.text.clone()) {
            return Err(Some(Problem::StoredNamesClash { other }.at(name.span)));
        }
        let (slot, place) = self.free_storage.pop().ok_or_else(full)?;
        let register = self.found.storage.store(slot, place, tag, initial);
        Ok(Meaning::Stored { register, renamed: was.is_some() })
    }

    fn setting(&mut self, given: &Expr, value: &Expr) -> Result<(), Failure> {
        let scope = &self.found.scope;
        let register = scope.register(given)?;
        let model = self.found.storage.model_ref();
        let info = model.registers.info(register).filter(|info| {
            info.group.is_some_and(|group| group != Group::Information) && info.role != Role::Mode
        });
        let info = info.ok_or(Problem::NotASetting { register }.at(given.span))?;
        let word = scope.constant(value, None)?;
        if !info.allows(register, word) {
            let [low, high] = info.range(register).map(i64::from);
            return Err(Some(Problem::NumberOutOfRange { low, high }.at(value.span)));
        }
        match self.found.settings.insert(register, word) {
            Some(_) => Err(Some(Problem::SettingRepeated { register }.at(given.span))),
            None => Ok(()),
        }
    }
}
