//! What a whole file means: its names, and each statement as steps.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Model, ModelRef, Operation, Program, Register, Role, Runs, Space, Wait, Words};

use super::{
    declare::{AssignedUnits, Declarations, declare},
    encode::Context,
    part::{Part, Purpose},
    places::Places,
    prologue::Prologue,
    remote::BusUse,
    resolve::{Resolver, watched_typed},
    scope::{self, Neighbours, Scope},
    simplify::Simplifier,
    single_slot::SingleSlotReader,
    slot,
    subroutines::Subroutines,
    terminal::Wiring,
    tree::{self, Step, StepKind, Trigger, Value},
    unanswered::Unanswered,
};
use crate::{
    Diagnostic, Lines, Problem, Span, decode_slot,
    syntax::{
        ast::{Content, ExprKind, Item, Name, Slot},
        diagnostic::MAX_DIAGNOSTICS,
        parser::parse_statement,
    },
};

pub struct Meaning {
    pub scope: Scope,
    /// It uses words of the house.
    pub is_house: bool,
    pub places: Places,
    pub storage: Program,
    pub settings: BTreeMap<Register, i16>,
    /// Set if it is a master.
    pub bus: Option<BusUse>,
    /// The main program, in source order after the prologue and the variables' initial values.
    pub parts: Vec<Part>,
    pub subroutines: Subroutines,
    pub wild_writes: Vec<(Space, Span)>,
    pub indexed_inputs: Vec<(Span, Register)>,
    /// The holding registers that indexes reach, which may be words of slots.
    pub indexed_words: Vec<Register>,
    pub wild_wait: Option<Wait>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Meaning {
    /// The variables that the program never works out, and that a person or another system may well set.
    pub fn open_variables(&self) -> Vec<Register> {
        let mut worked_out = BTreeSet::new();
        let statements = self.parts.iter().filter(|part| part.item().is_some());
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

/// How often a file is read again to pass units on from one variable to the next.
const MOST_READINGS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Timers {
    OnlyTheModules,
    WithSoftOnes,
}

/// Variables are placed before it is known what raw words and indexes reach, and declared before it is known what
/// they are given. If that turns out to matter, the file is read again.
pub fn of(
    items: &[Item],
    model: &ModelRef,
    neighbours: &Neighbours,
    lines: &Lines,
    timers: Timers,
) -> Meaning {
    let mut claims = Places::new(model.as_static());
    for item in items {
        item.visit_expressions(&mut |expr| {
            if let ExprKind::Register(register) = expr.kind {
                claims.claim(register);
            }
        });
    }
    let (mut units, mut readings) = (AssignedUnits::new(), 0);
    loop {
        readings += 1;
        let mut places = claims;
        if timers == Timers::WithSoftOnes {
            places.provide_soft_timers();
        }
        let declared = declare(items, model, neighbours, lines, &units, &mut places);
        let (meaning, assigned) = read(lines.text(), items, model, declared, places);
        let known = units.len();
        assigned.into_iter().for_each(|(name, unit)| _ = units.entry(name).or_insert(unit));
        if readings == MOST_READINGS || (units.len() == known && !meaning.places.has_clash()) {
            return meaning;
        }
        claims = meaning.places.with_claims_only();
    }
}

fn read(
    source: &str,
    items: &[Item],
    model: &ModelRef,
    declared: Declarations,
    places: Places,
) -> (Meaning, AssignedUnits) {
    let Declarations { scope, mut storage, empty_slots, mut settings, initial_values, diagnostics } =
        declared;
    let context = Context { model: model.as_static(), registers: &model.registers, scope: &scope, source };
    let mut reader = Reader { context, resolver: Resolver::new(context), single_slot: 0 };
    let is_house = scope.is_house(items);
    (reader.resolver.places, reader.resolver.empty_slots, reader.resolver.is_house) =
        (places, empty_slots, is_house);
    let mut subroutines = Subroutines::new(scope.symbols().len());
    let initial_value = |(name, register, word): (Name, _, _)| {
        Part::own(
            Purpose::InitialValue,
            vec![Step::at_power_on(register, Value::Constant(word), name.span)],
            name.span,
        )
    };
    let mut parts: Vec<_> = initial_values.into_iter().map(initial_value).chain(reader.meters()).collect();
    for (index, item) in items.iter().enumerate() {
        match item {
            _ if reader.has_given_up() => break,
            Item::Slot(slot) => parts.push(reader.part(index, slot)),
            Item::Subroutine { name, body } => {
                let Some(id) = scope.subroutine(&name.text) else { continue };
                subroutines.add(id, name.clone(), reader.resolver.structured(body, Some(id)));
            }
            _ => item.expressions().into_iter().for_each(|expr| reader.resolver.inspect(expr)),
        }
    }
    let Resolver { mut found, mut places, mut empty_slots, .. } = reader.resolver;
    found.claims.iter().for_each(|&register| places.claim(register));
    let mut diagnostics = [diagnostics, std::mem::take(&mut found.diagnostics)].concat();
    if is_house {
        let private = private_registers(items, context).chain(found.own_registers.iter().copied()).collect();
        let compiled = parts.iter_mut().filter(|part| part.single_slot.is_none()).map(|part| &mut part.steps);
        Simplifier { model: context.model, private, prepared: &found.prepared, places: &mut places }
            .run(compiled.collect(), subroutines.bodies_mut());
    }
    if scope.remotes().next().is_some() {
        let program = parts.iter_mut().map(|part| &mut part.steps).chain(subroutines.bodies_mut());
        diagnostics.extend(Unanswered::new(context.model, &scope, &found).guard(program.collect()));
    }
    let mut bus = None;
    diagnostics.extend(parts.iter().filter_map(|part| subroutines.follow(&part.steps).err()));
    if is_house {
        let called = subroutines.order.iter().map(|&id| subroutines.body(id));
        let program: Vec<_> = parts.iter().map(|part| &part.steps[..]).chain(called).collect();
        let mut prologue = Prologue {
            model: context.model,
            scope: &scope,
            found: &mut found,
            places: &mut places,
            storage: &mut storage,
            empty_slots: &mut empty_slots,
        };
        match prologue.parts(&program) {
            Ok((prologue, used)) => {
                parts.splice(0..0, prologue);
                bus = used;
            }
            Err(problem) => diagnostics.push(problem),
        }
        diagnostics.append(&mut found.diagnostics);
    }
    if bus.is_some() {
        settings.extend(model.registers.first(Role::BusMaster).map(|switch| (switch, 1)));
        diagnostics.extend(own_requests(&parts, &subroutines, context.model));
    }
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(subroutines.never_called());
    }
    let meaning = Meaning {
        scope,
        is_house,
        places,
        storage,
        settings,
        bus,
        parts,
        subroutines,
        wild_writes: found.wild_writes,
        indexed_inputs: found.indexed_inputs,
        indexed_words: found.claims.into_iter().filter(|register| register.space == Space::Holding).collect(),
        wild_wait: found.wild_wait,
        diagnostics,
    };
    (meaning, found.assigned_units)
}

/// A request that the source makes by itself would be mixed up with the compiler's.
fn own_requests(parts: &[Part], subroutines: &Subroutines, model: &Model) -> Vec<Diagnostic> {
    let is_of_master = |register: &Register| {
        model
            .registers
            .locate(*register)
            .is_some_and(|it| matches!(it.role, Role::BusStart | Role::BusRequest))
    };
    let asks = |steps: &[Step]| {
        tree::writes(steps).iter().any(is_of_master)
            || tree::any(steps, |step| step.native().is_some_and(|it| it.instruction.runs.is_of_bus()))
    };
    let statements =
        parts.iter().filter(|part| part.item().is_some()).map(|part| (&part.steps[..], part.span));
    let bodies = subroutines.bodies().filter_map(|steps| Some((steps, steps.first()?.span)));
    statements
        .chain(bodies)
        .filter(|(steps, _)| asks(steps))
        .map(|(_, span)| Problem::MixesBusRequests.at(span))
        .collect()
}

/// The variables of blocks, apart from those that a `never` line looks at.
fn private_registers(items: &[Item], context: Context) -> impl Iterator<Item = Register> {
    let conditions = items
        .iter()
        .filter_map(|item| if let Item::Never(condition) = item { Some(condition) } else { None });
    let watched: BTreeSet<_> =
        conditions.flat_map(|it| watched_typed(context, it)).flat_map(|it| it.value.reads()).collect();
    context.scope.symbols().iter().filter_map(move |symbol| match symbol.meaning {
        scope::Meaning::Variable(register) if symbol.is_of_use() && !watched.contains(&register) => {
            Some(register)
        }
        _ => None,
    })
}

struct Reader<'a> {
    context: Context<'a>,
    resolver: Resolver<'a>,
    single_slot: usize,
}

impl Reader<'_> {
    fn has_given_up(&self) -> bool {
        self.resolver.faults > MAX_DIAGNOSTICS
    }

    /// A meter counts whether or not the program looks at it. It starts again from 0 after 32767.
    fn meters(&mut self) -> Vec<Part> {
        let meters = self.context.scope.terminals().filter_map(|(symbol, terminal)| {
            let (Wiring::Pulses { each, total, .. }, span) = (&terminal.wiring, symbol.name.span) else {
                return None;
            };
            let more = Value::Register(*total).with(Operation::Add, *each).with(Operation::And, i16::MAX);
            let pulse = Trigger::Pulse(self.resolver.pressed(terminal, span));
            let count = Step::guarded(pulse, vec![Step::assign(*total, more, span)], span);
            Some(Part::own(Purpose::Prologue, vec![count], span))
        });
        meters.collect()
    }

    fn part(&mut self, item: usize, &Slot { pin, ref content, span }: &Slot) -> Part {
        let mut part = Part { pin, ..Part::own(Purpose::Statement(item), Vec::new(), span) };
        let Some(content) = content else {
            // A broken line keeps a slot, so that the lines below it stay where they are.
            part.single_slot = Some(slot::Slot::single(Words::default(), None, span));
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
                .for_each(|it| self.resolver.places.claim(it));
            return Vec::new();
        };
        let named = model.instructions.get(&words[0]).map(|instruction| instruction.registers(words));
        named.into_iter().flatten().for_each(|register| self.resolver.places.claim(register));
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
