//! What the statements do that are compiled into slots. They mean the same on every model.

use scenarist_catalog::{FULL_PERCENT, Operation, Register, Space, Unit};

use super::{
    claims::{Condition, Effect, Event, GapReason, IdleReason, Value},
    path::Path,
    registers::slot_writes,
    walker::{Exit, FindingKind, Place, Told, Walker},
};
use crate::{
    semantics::{
        encode::{expand_compound, filled, one_slot},
        scope::{BuiltIn, Term},
    },
    syntax::{
        ast::{Call, Expr, ExprKind, Filling, HoleKind, Item, Name, Statement, StatementKind},
        library::library_block,
    },
};

/// A loop with more rounds is not written out.
const MOST_ROUNDS: i32 = 16;

impl<'a> Walker<'a> {
    /// Gives the path that goes on after them.
    pub fn statements(&mut self, statements: &[Statement], mut path: Path) -> Option<Path> {
        for statement in statements {
            if !self.take_step() {
                return None;
            } else if !self.place.is_in_use {
                self.place.line = self.lines.line(statement.span.start);
            }
            path = self.statement(statement, path)?;
        }
        Some(path)
    }

    pub fn initial_values(&mut self) {
        for (index, item) in self.analysis.items.iter().enumerate() {
            let Item::Variable(variable) = item else { continue };
            let Some(initial) = variable.initial.as_ref().filter(|_| !variable.stored) else { continue };
            let register = self
                .analysis
                .scope
                .find(&variable.name.text, variable.name.span.start)
                .and_then(|(_, it)| it.register());
            let value = self.written_value(&Path::default(), initial);
            if let Some(register) =
                register.filter(|_| value.clone().map(Value::truth) != Ok(Condition::Fixed(false)))
            {
                self.place = Place {
                    item: index,
                    line: self.lines.line(variable.name.span.start),
                    ..Place::default()
                };
                self.assign_at(&mut Path::default(), Ok(Event::PowerOn), &|walker, path| {
                    walker.assign(path, register, value.clone())
                });
            }
        }
    }

    fn statement(&mut self, statement: &Statement, mut path: Path) -> Option<Path> {
        match &statement.kind {
            StatementKind::Assign { target, operator: "=", value: Some(value) } => {
                self.assignment(&mut path, target, value)
            }
            StatementKind::Assign { .. } => return self.statement(&expand_compound(statement)?, path),
            StatementKind::Branch { once, condition, then, otherwise } => {
                return self.choice(path, *once, condition, [then, otherwise.as_deref().unwrap_or_default()]);
            }
            StatementKind::Every { period, body } => {
                let event = self.value(&path, period).map(Event::Every);
                return self.event(path, event, None, body);
            }
            StatementKind::After { delay, condition, body } => {
                let event = self
                    .condition(&path, condition)
                    .and_then(|it| Ok(Event::After(it, self.time(&path, delay)?)));
                return self.event(path, event, None, body);
            }
            StatementKind::At { time, days, body } => {
                let event = match (self.analysis.scope.term(time), self.value(&path, time)) {
                    (Ok(Term::TimeOfDay(time)), _) => Ok(Event::At(time)),
                    (_, Ok(Value::Nothing)) => Ok(Event::Becomes(Condition::Fixed(false))),
                    (_, time) => time.map(Event::AtValue),
                };
                return self.event(path, event, days.as_deref(), body);
            }
            StatementKind::Wait(time) => {
                let (time, before) = (self.time(&path, time), path.waited.take());
                path.waited = Some(
                    before.map_or(time.clone(), |before| Ok(Value::compute(Operation::Add, before?, time?))),
                );
                path.known.retain(|&(register, _)| self.is_counter(register));
                self.find(FindingKind::Helper);
            }
            StatementKind::For { counter, from, to, body } => {
                return self.counted_loop(path, counter, [from, to], body);
            }
            StatementKind::Use { block, fillings, body } => {
                return self.block_use(path, block, fillings, body);
            }
            StatementKind::Call { call, block } => {
                return self.call_statement(path, statement, call, block.as_deref());
            }
            StatementKind::Jump { returns, slot } => return self.jump(path, *returns, slot),
            // A jump to a label inside a statement lands inside that statement's slots, and loses the walk there.
            StatementKind::Label(_) => self.find(FindingKind::Helper),
        }
        Some(path)
    }

    fn is_counter(&self, register: Register) -> bool {
        self.analysis.scope.symbols().iter().any(|it| it.is_counter() && it.register() == Some(register))
    }

    /// In a block, a time may be left out.
    fn time(&mut self, path: &Path, expr: &Expr) -> Told<Value> {
        self.value(path, expr).map(|time| if time == Value::Nothing { Value::Time(0) } else { time })
    }

    fn assignment(&mut self, path: &mut Path, target: &Expr, given: &Expr) {
        let scope = &self.analysis.scope;
        let value = self.written_value(path, given);
        if target.is_word("none") || value == Ok(Value::Nothing) {
            return self.idle(IdleReason::ChangesNothing);
        }
        let register = match (self.place_of(path, target), &scope.followed(target).kind) {
            (Ok(register), _) => register,
            (Err(why), ExprKind::Indexed(space, _)) => {
                return self.gap(path, why, (Vec::new(), vec![*space]));
            }
            (Err(_), _) => return self.is_lost = true,
        };
        // A percentage takes `on` as full, but a bare register as the number that it holds.
        let is_bare = matches!(scope.term(scope.followed(given)), Ok(Term::Register(it)) if self.analysis.unit_of(it).is_none())
            || matches!(scope.followed(given).kind, ExprKind::Indexed(..));
        let is_named_percent =
            self.analysis.unit_of(register) == Some(Unit::Percent) && scope.named(target).is_some();
        let is_on = scope.built_in(given) == Some(BuiltIn::Flag(1)) && self.analysis.is_level(register);
        let value = value.map(|value| match value {
            Value::Flag(condition) if is_on || (is_named_percent && !is_bare) => {
                let [full, dark] = [FULL_PERCENT, 0].map(|word| Value::Quantity(word, Unit::Percent));
                Value::choose(*condition, full, dark)
            }
            other => other,
        });
        let value = self.follow(path, value);
        self.assign(path, register, value);
    }

    /// A block that waits holds up only itself.
    fn inner(&mut self, statements: &[Statement], path: Option<Path>, is_event: bool) -> Option<Path> {
        let Some(path) = path else {
            if !statements.is_empty() {
                self.idle(IdleReason::NeverTrue);
            }
            return None;
        };
        let waited = path.waited.clone();
        let mut after = self.statements(statements, path)?;
        if is_event && after.waited != waited {
            after.waited = waited;
            after.known.clear();
        }
        Some(after)
    }

    fn choice(
        &mut self,
        path: Path,
        once: bool,
        condition: &Expr,
        [then, otherwise]: [&[Statement]; 2],
    ) -> Option<Path> {
        let condition = self.condition(&path, condition);
        let is_pulse = condition.as_ref().is_ok_and(Condition::is_pulse);
        let [taken, mut other] = self.split(path, condition.clone(), once);
        let mut ends = Vec::from_iter(self.inner(then, taken, once || is_pulse));
        // The else branch of an event acts on every pass while its condition is false.
        if once && !is_pulse && !otherwise.is_empty() {
            let [holds, fails] = other.map_or([None, None], |path| self.branch(path, condition));
            ends.extend(holds);
            other = fails;
        }
        ends.extend(self.inner(otherwise, other, false));
        self.join(ends)
    }

    fn event(
        &mut self,
        path: Path,
        event: Told<Event>,
        days: Option<&Expr>,
        body: &[Statement],
    ) -> Option<Path> {
        let days = days.map_or(Ok(Condition::Fixed(true)), |days| self.period(&path, days));
        let [taken, other] = self.branch_at(path, event);
        let [taken, other_day] = taken.map_or([None, None], |path| self.branch(path, days));
        let ends = [self.inner(body, taken, true), other_day, other];
        self.join(ends.into_iter().flatten().collect())
    }

    fn counted_loop(
        &mut self,
        mut path: Path,
        counter: &Name,
        bounds: [&Expr; 2],
        body: &[Statement],
    ) -> Option<Path> {
        let counter = self.analysis.scope.find(&counter.text, counter.span.start)?.1.register()?;
        let bounds = bounds.map(|bound| self.value(&path, bound).ok().and_then(|it| it.constant()));
        let was_shared = std::mem::replace(&mut self.place.is_shared, true);
        let after = match bounds {
            [Some(from), Some(to)] if i32::from(to) - i32::from(from) < MOST_ROUNDS => {
                self.find(FindingKind::Helper);
                (from..=to).try_fold(path, |mut path, round| {
                    path.note_write(self.model, counter);
                    path.known.push((counter, Value::Number(round)));
                    self.statements(body, path)
                })
            }
            _ => {
                path.known.clear();
                self.unknown_block(path, GapReason::Jumps, body)
            }
        };
        self.place.is_shared = was_shared;
        after
    }

    /// The block runs when it cannot be said.
    fn unknown_block(&mut self, mut path: Path, why: GapReason, body: &[Statement]) -> Option<Path> {
        self.gap(&mut path, why, Default::default());
        let [taken, other] = self.branch(path, Err(why));
        let ends = [self.inner(body, taken, false), other];
        self.join(ends.into_iter().flatten().collect())
    }

    fn block_use(
        &mut self,
        mut path: Path,
        block: &Name,
        fillings: &[Filling],
        body: &[Statement],
    ) -> Option<Path> {
        let is_own = self
            .analysis
            .items
            .iter()
            .any(|item| matches!(item, Item::Block(own) if own.name.text == block.text));
        // A default stands at the name of its use.
        let use_name = block.span;
        let Some(block) = library_block(&block.text).filter(|_| !is_own) else {
            let was_in_use = std::mem::replace(&mut self.place.is_in_use, true);
            let after = self.statements(body, path);
            self.place.is_in_use = was_in_use;
            return after;
        };
        let mut arguments = Vec::new();
        for Filling { hole, value, .. } in fillings {
            let shown = Value::Written(self.analysis.scope.formula_of(value).unwrap_or(value).show());
            arguments.push((hole.clone(), self.written_value(&path, value).unwrap_or(shown)));
        }
        let is_left_out = |hole: &str| fillings.iter().any(|it| it.hole == hole && it.value.is_word("none"));
        let is_idle = |hole: &str| {
            fillings.iter().any(|it| it.hole == hole && it.value.span == use_name)
                && is_left_out(&block.needed_by(hole))
        };
        arguments.retain(|(hole, value)| *value != Value::Nothing && !is_idle(hole));
        let is_steady = self.can_time(&path);
        for Filling { hole, value, .. } in
            fillings.iter().filter(|it| it.kind == HoleKind::Output && !it.value.is_word("none"))
        {
            let effect =
                Effect::Function { block: block.name, hole: hole.clone(), arguments: arguments.clone() };
            match self.place_of(&path, value) {
                Ok(target) => self.claim(&mut path, target, is_steady.map(|()| effect)),
                Err(why) => self.gap(&mut path, why, (Vec::new(), Space::ALL.to_vec())),
            }
        }
        Some(path)
    }

    fn call_statement(
        &mut self,
        mut path: Path,
        statement: &Statement,
        call: &Call,
        block: Option<&[Statement]>,
    ) -> Option<Path> {
        let scope = &self.analysis.scope;
        let is_bare = call.arguments.is_empty() && block.is_none();
        if is_bare && scope.subroutine(&call.name.text).is_some() {
            return self.subroutine(path, &call.name.text);
        } else if is_bare && call.name.is("return") {
            self.find(FindingKind::Helper);
            self.exits.push((Exit::Return, path));
            return None;
        }
        // In an action, a house word may stand for another number than it does in one slot.
        let is_plain = block.into_iter().flatten().all(|inner| !scope.statement_mentions_house(inner));
        let encoded =
            one_slot(statement, self.analysis.context()).filter(|it| is_plain && it.label.is_none());
        if let Some(words) = encoded.and_then(|it| it.words) {
            return self.slot(&filled(&words), None, path);
        }
        // Which arguments it writes is told by the statement's slots.
        let own = (0..self.model.slots).filter(|&slot| self.item_at(slot) == Some(self.place.item));
        let named: Vec<_> =
            own.flat_map(|slot| slot_writes(self.model, &self.program.slot(slot)).0).collect();
        let targets = call
            .arguments
            .iter()
            .filter_map(|it| self.place_of(&path, &it.value).ok())
            .filter(|it| named.contains(it))
            .collect();
        let instruction = self.model.instructions.values().find(|it| {
            it.forms.iter().any(|form| form.text.split_once('(').is_some_and(|(name, _)| call.name.is(name)))
        });
        self.is_lost |= call.name.is("loop");
        let why = instruction.map_or(GapReason::Formula, |it| GapReason::Instruction(it.runs));
        self.gap(&mut path, why, (targets, Vec::new()));
        self.unknown_block(path, why, block.unwrap_or_default())
    }

    fn subroutine(&mut self, path: Path, name: &str) -> Option<Path> {
        let is_it = |item: &Item| matches!(item, Item::Subroutine { name: own, .. } if own.text == name);
        let (items, index) = (self.items, self.items.iter().position(is_it)?);
        let mut callers = 0;
        for statement in items.iter().flat_map(Item::statements) {
            statement.visit(&mut |inner| {
                callers += usize::from(match &inner.kind {
                    StatementKind::Jump { slot, .. } => {
                        matches!(&slot.kind, ExprKind::Name(own) if own == name)
                    }
                    _ => inner.call().is_some_and(|call| call.name.text == name),
                })
            });
        }
        self.find(FindingKind::Helper);
        let (outer, exits) = (self.place, std::mem::take(&mut self.exits));
        self.place =
            Place { item: index, is_in_use: false, is_shared: outer.is_shared || callers > 1, ..outer };
        self.find(FindingKind::Helper);
        let end = self.statements(items[index].statements(), path);
        self.place = outer;
        let returns = std::mem::replace(&mut self.exits, exits);
        self.is_lost |= returns.iter().any(|(exit, _)| !matches!(exit, Exit::Return));
        self.join(returns.into_iter().map(|(_, path)| path).chain(end).collect())
    }

    fn jump(&mut self, path: Path, returns: bool, to: &Expr) -> Option<Path> {
        let scope = &self.analysis.scope;
        if let ExprKind::Name(name) = &to.kind
            && scope.subroutine(name).is_some()
        {
            return self.subroutine(path, name);
        }
        let slot = match scope.label(to) {
            Some(label) => self.analysis.labels.get(&label).map(|slot| slot % self.model.slots),
            None => scope.constant(to, None).ok().map(|number| self.model.landing(number)),
        };
        // The firmware's own call would come back into the middle of the statement.
        self.is_lost |= returns || slot.is_none() || path.waited.is_some();
        self.find(FindingKind::Helper);
        self.exits.push((Exit::Jump(slot?), path));
        None
    }
}
