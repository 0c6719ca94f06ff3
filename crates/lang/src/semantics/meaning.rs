//! What a whole file means: its names, and each statement as steps.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{ModelRef, Program, Register, Runs, Space, Wait, Words};

use super::{
    declare::declare,
    encode::Context,
    places::Places,
    resolve::Resolver,
    scope::{self, Scope},
    single_slot::SingleSlotReader,
    slot,
    subroutines::Subroutines,
    tree::{self, Step, StepKind, Trigger, Value},
};
use crate::{
    Diagnostic, Lines, Span, decode_slot,
    syntax::{
        ast::{Content, ExprKind, Item, Name, Slot},
        diagnostic::MAX_DIAGNOSTICS,
        parser::parse_statement,
    },
};

pub struct Meaning {
    pub scope: Scope,
    pub places: Places,
    pub storage: Program,
    pub settings: BTreeMap<Register, i16>,
    /// The main program, in source order after the variables' initial values.
    pub parts: Vec<Part>,
    pub subroutines: Subroutines,
    pub wild_writes: Vec<(Space, Span)>,
    pub indexed_inputs: Vec<(Span, Register)>,
    /// The holding registers that indexes reach, which may be words of slots.
    pub indexed_words: Vec<Register>,
    pub wild_wait: Option<Wait>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A statement at the top of the file.
pub struct Part {
    /// Its place among the items. An initial value has none.
    pub item: Option<usize>,
    pub pin: Option<(i64, Span)>,
    pub span: Span,
    /// Set if the statement is one slot as it stands. Its steps then serve only the warnings.
    pub single_slot: Option<slot::Slot>,
    pub steps: Vec<Step>,
    /// The steps were read off the slot's words, so their spans are not in the source.
    pub is_decoded: bool,
}

impl Meaning {
    /// The variables that the program never works out, and that a person or another system may well set.
    pub fn open_variables(&self) -> Vec<Register> {
        let mut worked_out = BTreeSet::new();
        // An initial value has no item.
        let statements = self.parts.iter().filter(|part| part.item.is_some());
        for steps in statements.map(|part| &part.steps[..]).chain(self.subroutines.bodies()) {
            tree::visit(steps, &mut |step| match &step.kind {
                StepKind::Assign { target: Value::Register(register), .. } => {
                    worked_out.insert(*register);
                }
                StepKind::Native(native) if native.instruction.runs != Runs::BusRead => {
                    let fields = native.instruction.fields.values();
                    worked_out.extend(fields.filter_map(|field| field.written(&native.words)));
                }
                _ => {}
            });
        }
        let variables = self.scope.symbols().iter().filter_map(|symbol| match symbol.meaning {
            scope::Meaning::Variable(register) => Some(register),
            _ => None,
        });
        variables.filter(|register| !worked_out.contains(register)).collect()
    }
}

/// Variables are placed before it is known what raw words and indexes reach. If that turns out to
/// be one of their places, they are placed again.
pub fn of(source: &str, items: &[Item], model: &ModelRef, lines: &Lines) -> Meaning {
    let mut places = Places::new(model.as_static());
    for item in items {
        item.visit_expressions(&mut |expr| {
            if let ExprKind::Register(register) = expr.kind {
                places.claim(register);
            }
        });
    }
    let meaning = with_places(source, items, model, lines, places);
    match meaning.places.has_clash() {
        true => with_places(source, items, model, lines, meaning.places.with_claims_only()),
        false => meaning,
    }
}

fn with_places(source: &str, items: &[Item], model: &ModelRef, lines: &Lines, mut places: Places) -> Meaning {
    let declared = declare(items, model, lines, &mut places);
    let context =
        Context { model: model.as_static(), registers: &model.registers, scope: &declared.scope, source };
    let mut reader = Reader { context, resolver: Resolver::new(context), single_slot: 0, places };
    let mut subroutines = Subroutines::new(declared.scope.symbols().len());
    let mut parts: Vec<_> = declared.initial_values.iter().map(initial_value).collect();
    for (index, item) in items.iter().enumerate() {
        match item {
            _ if reader.has_given_up() => break,
            Item::Slot(slot) => parts.push(Part { item: Some(index), ..reader.part(slot) }),
            Item::Subroutine { name, body } => {
                let Some(id) = declared.scope.subroutine(&name.text) else { continue };
                subroutines.add(id, name.clone(), reader.resolver.structured(body, Some(id)));
            }
            _ => item.expressions().into_iter().for_each(|expr| reader.resolver.inspect(expr)),
        }
    }
    let (found, mut places) = (reader.resolver.found, reader.places);
    found.claims.iter().for_each(|&register| places.claim(register));
    let mut diagnostics = [declared.diagnostics, found.diagnostics].concat();
    diagnostics.extend(parts.iter().filter_map(|part| subroutines.follow(&part.steps).err()));
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(subroutines.never_called());
    }
    Meaning {
        scope: declared.scope,
        places,
        storage: declared.storage,
        settings: declared.settings,
        parts,
        subroutines,
        wild_writes: found.wild_writes,
        indexed_inputs: found.indexed_inputs,
        indexed_words: found.claims.into_iter().filter(|register| register.space == Space::Holding).collect(),
        wild_wait: found.wild_wait,
        diagnostics,
    }
}

/// `when 1 { name = value }`
fn initial_value(&(Name { span, .. }, register, value): &(Name, Register, i16)) -> Part {
    let assign = StepKind::Assign { target: Value::Register(register), value: Value::Constant(value) };
    let then = vec![Step { kind: assign, span }];
    let kind = StepKind::Guarded { trigger: Trigger::When(Value::Constant(1)), then, otherwise: Vec::new() };
    Part {
        item: None,
        pin: None,
        span,
        single_slot: None,
        steps: vec![Step { kind, span }],
        is_decoded: false,
    }
}

struct Reader<'a> {
    context: Context<'a>,
    resolver: Resolver<'a>,
    places: Places,
    single_slot: usize,
}

impl Reader<'_> {
    fn has_given_up(&self) -> bool {
        self.resolver.faults > MAX_DIAGNOSTICS
    }

    fn part(&mut self, &Slot { pin, ref content, span }: &Slot) -> Part {
        let mut part =
            Part { item: None, pin, span, single_slot: None, steps: Vec::new(), is_decoded: false };
        let Some(content) = content else {
            // A broken line keeps a slot, so that the lines below it stay where they are.
            part.single_slot =
                Some(slot::Slot { words: Words::default(), label: None, span, is_single_slot: true });
            return part;
        };
        let mut diagnostics = Vec::new();
        part.single_slot =
            SingleSlotReader { context: self.context, diagnostics: &mut diagnostics }.slot(content, span);
        diagnostics.into_iter().for_each(|diagnostic| self.resolver.report(diagnostic));
        self.single_slot += usize::from(part.single_slot.is_some());
        part.steps = match (content, &part.single_slot) {
            (Content::Statement { statement, .. }, None) => {
                self.resolver.structured(std::slice::from_ref(statement), None)
            }
            // Slots that cannot fit are only counted.
            _ if self.single_slot > self.context.model.slots => Vec::new(),
            (Content::Statement { statement, .. }, Some(_)) => self.resolver.single_slot(statement),
            (_, single_slot) => {
                part.is_decoded = true;
                single_slot.as_ref().map_or_else(Vec::new, |slot| self.decoded(&slot.words, span))
            }
        };
        part
    }

    fn decoded(&mut self, words: &Words, span: Span) -> Vec<Step> {
        let model = self.context.model;
        let line = decode_slot(model, words);
        let Ok(statement) = parse_statement(line.split(" spare(").next().unwrap_or_default()) else {
            // What these words reach is not known, so any of them may be the number of a register.
            let spaces = [Space::Input, Space::Holding];
            words
                .iter()
                .flat_map(|&word| spaces.map(|space| space.at(word as u16)))
                .for_each(|it| self.places.claim(it));
            return Vec::new();
        };
        let named = model.instructions.get(&words[0]).map(|instruction| instruction.registers(words));
        named.into_iter().flatten().for_each(|register| self.places.claim(register));
        let scope = Scope::default();
        let mut resolver = Resolver::new(Context { scope: &scope, source: &line, ..self.context });
        let steps = resolver.single_slot(&statement);
        let found = &mut self.resolver.found;
        found.claims.extend(resolver.found.claims);
        found.wild_writes.extend(resolver.found.wild_writes.into_iter().map(|(space, _)| (space, span)));
        found
            .indexed_inputs
            .extend(resolver.found.indexed_inputs.into_iter().map(|(_, input)| (span, input)));
        found.wild_wait = found.wild_wait.max(resolver.found.wild_wait);
        found.diagnostics.extend(resolver.found.diagnostics.into_iter().map(|it| it.problem.at(span)));
        steps
    }
}
