//! Goes through a program, and turns each write into a rule, given the path that led to it.

use scenarist_catalog::{Access, FULL_PERCENT, Model, Operation, Program, Register, Role, Space, Unit};

use super::{
    claims::{Condition, Effect, Event, Fact, Gap, GapReason, Idle, IdleReason, Rule, Value},
    logic::Leaves,
    path::{Guard, MOST_FOLLOWED, Path, Turn, Way},
    registers::{is_same, role, slot_writes},
};
use crate::{
    Analysis, Lines,
    syntax::ast::{Item, StatementKind},
};

/// Nobody can read a sentence with more parts.
const LONGEST_SENTENCE: usize = 24;
/// Calls and loops are written out, so a small program can be a long walk.
const MOST_STEPS: usize = 20_000;

pub type Told<T> = Result<T, GapReason>;

pub struct Walker<'a> {
    pub analysis: &'a Analysis,
    pub model: &'static Model,
    pub program: &'a Program,
    /// With the uses of blocks written out.
    pub items: &'a [Item],
    pub lines: Lines<'a>,
    /// Every register that a slot writes, once for each such slot.
    pub written: Vec<Register>,
    pub findings: Vec<Finding>,
    /// The variables whose values have been followed into a rule.
    pub followed: Vec<Register>,
    pub place: Place,
    /// The jumps that the present statement has made.
    pub exits: Vec<(Exit, Path)>,
    /// The walk has lost its way, and its findings are void.
    pub is_lost: bool,
    steps: usize,
    branches: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    /// The statement or the subroutine at the top of the file.
    pub item: usize,
    pub line: usize,
    /// It is inside a block, whose lines are told at its use.
    pub is_in_use: bool,
    /// Several callers, or the rounds of a loop, share what an event here remembers.
    pub is_shared: bool,
}

#[derive(Clone, Copy)]
pub enum Exit {
    Jump(usize),
    Call(usize),
    Return,
}

pub struct Finding {
    pub item: usize,
    pub kind: FindingKind,
}

pub enum FindingKind {
    Rule(Box<Rule>, Vec<Guard>),
    Gap(Gap),
    Idle(Idle),
    /// It is told by the finding with this number.
    PartOf(usize),
    Helper,
}

impl<'a> Walker<'a> {
    pub fn new(analysis: &'a Analysis, program: &'a Program, items: &'a [Item]) -> Self {
        Self {
            analysis,
            model: program.model,
            program,
            items,
            lines: Lines::new(&analysis.source),
            written: program.used().flat_map(|(_, words)| slot_writes(program.model, words).0).collect(),
            findings: Vec::new(),
            followed: Vec::new(),
            place: Place::default(),
            exits: Vec::new(),
            is_lost: false,
            steps: 0,
            branches: 0,
        }
    }

    /// False once the walk is lost.
    pub fn take_step(&mut self) -> bool {
        self.steps += 1;
        self.is_lost |= self.steps > MOST_STEPS;
        !self.is_lost
    }

    pub fn find(&mut self, kind: FindingKind) {
        self.findings.push(Finding { item: self.place.item, kind });
    }

    /// What a use of a block leaves out is no news.
    pub fn idle(&mut self, why: IdleReason) {
        match self.place.is_in_use {
            true => self.find(FindingKind::Helper),
            false => self.find(FindingKind::Idle(Idle { why, line: self.place.line })),
        }
    }

    pub fn gap(&mut self, path: &mut Path, why: GapReason, (targets, spaces): (Vec<Register>, Vec<Space>)) {
        targets.iter().for_each(|&target| path.note_write(self.model, target));
        if !spaces.is_empty() {
            path.known.clear();
        }
        self.find(FindingKind::Gap(Gap { why, targets, spaces, line: self.place.line }));
    }

    pub fn join(&self, paths: Vec<Path>) -> Option<Path> {
        Path::join_all(paths, &|register| self.analysis.is_plain_variable(register))
    }

    /// A register as a value. A contact is told by its position, since models differ in what that reads as.
    pub fn read(&self, register: Register) -> Told<Value> {
        let register = self.model.registers.original(register);
        let location = self.model.registers.locate(register).ok_or(GapReason::Register)?;
        let is_written = |role| self.written.iter().any(|&it| self::role(self.model, it) == Some(role));
        let lags_level = self.model.behaviour.dimming.is_some_and(|it| !it.coil_follows_level);
        let fact = match location.role {
            Role::Contact => Condition::Is(Fact::Closed(register), !self.model.behaviour.pressed_reads_zero),
            Role::Stray => return Err(GapReason::Register),
            Role::Channel if lags_level && is_written(Role::Level) => return Err(GapReason::Register),
            _ if location.access == Access::Read && self.written.contains(&register) => {
                return Err(GapReason::Register);
            }
            Role::InputState if !is_written(Role::InputThreshold) => {
                let is_plain =
                    self.analysis.setting_of(Role::InputThreshold).is_none_or(|(_, level)| level > 0);
                Condition::Is(Fact::High(register), is_plain)
            }
            _ if self.analysis.is_switch(register) => Condition::Is(Fact::On(register), true),
            _ => return Ok(Value::Register(register)),
        };
        Ok(fact.flag())
    }

    /// Puts in what the variables are known to hold here.
    pub fn follow(&mut self, path: &Path, value: Told<Value>) -> Told<Value> {
        let value = value?;
        // A contact may change between two readings in one pass.
        let reads = value.reads();
        let earlier = reads.iter().filter_map(|&it| path.value_of(it)).flat_map(|value| value.reads());
        if earlier
            .filter(|&it| role(self.model, it) == Some(Role::Contact))
            .any(|contact| reads.contains(&contact))
        {
            return Err(GapReason::Steps);
        }
        self.followed.extend(value.reads().into_iter().filter(|&it| path.value_of(it).is_some()));
        let value = value.given(&|register| path.value_of(register));
        // One sentence cannot speak of a register both before and after a write.
        let is_stale = |register| path.guards.iter().any(|guard| guard.stale.contains(&register));
        if value.reads().into_iter().any(is_stale) { Err(GapReason::Steps) } else { Ok(value) }
    }

    /// The paths on which a condition holds, and on which it does not. `None` for one that is never taken.
    pub fn branch(&mut self, path: Path, condition: Told<Condition>) -> [Option<Path>; 2] {
        let ways = match condition {
            Ok(Condition::Fixed(true)) => return [Some(path), None],
            Ok(Condition::Fixed(false)) => return [None, Some(path)],
            Ok(_) if path.waited.is_some() => [GapReason::Nested; 2].map(Way::Unknown),
            Ok(condition) => [Way::While(condition.clone()), Way::While(condition.negated())],
            Err(why) => [why; 2].map(Way::Unknown),
        };
        self.fork(&path, ways)
    }

    fn fork(&mut self, path: &Path, [first, second]: [Way; 2]) -> [Option<Path>; 2] {
        self.branches += 1;
        [(true, first), (false, second)]
            .map(|(is_taken, way)| Some(path.under(Turn { branch: self.branches, is_taken }, way)))
    }

    /// The paths of the pass with an event, and of all others.
    pub fn branch_at(&mut self, path: Path, event: Told<Event>) -> [Option<Path>; 2] {
        let event = match event {
            Ok(Event::Becomes(Condition::Fixed(false)) | Event::After(Condition::Fixed(_), _)) => {
                return [None, Some(path)];
            }
            Ok(Event::Becomes(condition)) if condition.is_pulse() => return self.branch(path, Ok(condition)),
            Ok(Event::Becomes(Condition::Fixed(true))) => Ok(Event::PowerOn),
            other => other,
        };
        let way = event.and_then(|event| self.can_notice(&path, &event).map(|()| event));
        match way {
            Ok(event) => self.fork(&path, [Way::Event(event), Way::NoEvent]),
            // An instruction that could not be told may act on any number of passes.
            Err(why @ GapReason::Instruction(_)) => self.fork(&path, [why; 2].map(Way::Unknown)),
            Err(why) => self.fork(&path, [Way::Unknown(why), Way::NoEvent]),
        }
    }

    pub fn split(&mut self, path: Path, condition: Told<Condition>, acts_once: bool) -> [Option<Path>; 2] {
        if acts_once {
            self.branch_at(path, condition.map(Event::Becomes))
        } else {
            self.branch(path, condition)
        }
    }

    /// An event is noticed only while the program reaches it.
    fn can_notice(&self, path: &Path, event: &Event) -> Told<()> {
        let mut leaves = Leaves::new();
        event.leaves(&mut leaves);
        self.can_watch(path, &leaves)?;
        let needs_every_pass = matches!(event, Event::PowerOn | Event::After(..) | Event::Brief(..));
        if needs_every_pass { self.can_time(path) } else { Ok(()) }
    }

    /// Under a condition on the same register, a line would see only one side of each change.
    pub fn can_watch(&self, path: &Path, watched: &Leaves) -> Told<()> {
        let is_hidden = path.conditions()?.reads().iter().any(|&register| watched.contains(&Some(register)));
        if self.place.is_shared || path.has_event() || is_hidden { Err(GapReason::Nested) } else { Ok(()) }
    }

    /// A time is kept only by a line that every pass reaches once.
    pub fn can_time(&self, path: &Path) -> Told<()> {
        if path.is_unguarded() && !self.place.is_shared { Ok(()) } else { Err(GapReason::Nested) }
    }

    /// The value has been followed.
    pub fn assign(&mut self, path: &mut Path, target: Register, value: Told<Value>) {
        let target = self.model.registers.original(target);
        if role(self.model, target) == Some(Role::RelayMask) {
            return self.assign_mask(path, target, value);
        }
        match value.clone().and_then(|value| self.effect(target, value)).transpose() {
            Some(effect) => self.claim(path, target, effect),
            None => return self.idle(IdleReason::ChangesNothing),
        }
        let Ok(value) = value else { return };
        let value = if target.space == Space::Coil { value.truth().flag() } else { value };
        let is_kept = match role(self.model, target) {
            Some(Role::Relay) => value.constant().is_some(),
            _ if matches!(value, Value::Compute(..)) && self.has_one_formula(target) => false,
            _ => self.analysis.is_plain_variable(target) && value.size() <= MOST_FOLLOWED,
        };
        if let Some(contact) = contact_in(&value) {
            path.known.retain(|(_, earlier)| contact_in(earlier) != Some(contact));
        }
        // While another module is silent the variable keeps its old value, and the lines that read it go on.
        let is_copy = value.reads().iter().any(|&it| self.analysis.remote_at(it).is_some());
        if is_kept && !is_copy && !value.reads().contains(&target) {
            path.known.push((target, value));
        }
    }

    /// Its name then says more than its formula.
    fn has_one_formula(&self, variable: Register) -> bool {
        let mut assignments = 0;
        for statement in self.items.iter().flat_map(Item::statements) {
            statement.visit(&mut |inner| {
                if let StatementKind::Assign { target, .. } = &inner.kind {
                    let symbol = self.analysis.scope.named(target).filter(|(_, it)| !it.is_of_use());
                    assignments += usize::from(symbol.is_some_and(|(_, it)| it.register() == Some(variable)));
                }
            });
        }
        assignments == 1
    }

    fn assign_mask(&mut self, path: &mut Path, mask: Register, value: Told<Value>) {
        let (on, off) = match value {
            Ok(Value::Number(bits)) => (bits, !bits),
            Ok(Value::Compute(operation, sides)) if sides[0] == Value::Register(mask) => {
                match (operation, sides[1].constant()) {
                    (Operation::Or, Some(bits)) => (bits, 0),
                    (Operation::And, Some(bits)) => (0, !bits),
                    _ => (0, 0),
                }
            }
            _ => (0, 0),
        };
        let relays = self.model.registers.with_role(Role::Relay);
        let changed: Vec<_> = relays.iter().filter(|(_, at)| (on | off) >> at.index & 1 == 1).collect();
        if changed.is_empty() {
            self.gap(path, GapReason::Formula, (vec![mask], Vec::new()));
        }
        for &(relay, at) in changed {
            self.assign(path, relay, Ok(Value::Number(on >> at.index & 1)));
        }
    }

    /// `None` if the register keeps its value.
    fn effect(&self, target: Register, value: Value) -> Told<Option<Effect>> {
        let is_level = self.analysis.is_level(target);
        let word =
            |value: &Value| if let Value::Quantity(word, _) = value { Some(*word) } else { value.constant() };
        let condition = match value.cases() {
            _ if target.space == Space::Discrete || value == Value::Register(target) => return Ok(None),
            _ if self.analysis.is_switch(target) => value.truth(),
            _ if is_level && word(&value).is_some() => match word(&value).unwrap_or_default() {
                0 => Condition::Fixed(false),
                level @ 1..=FULL_PERCENT => {
                    return Ok(Some(Effect::Set(Value::Quantity(level, Unit::Percent))));
                }
                _ => return Err(GapReason::Formula),
            },
            Some((condition, sides))
                if is_level && sides.each_ref().map(word) == [Some(FULL_PERCENT), Some(0)] =>
            {
                condition
            }
            Some((condition, _))
                if !is_level && matches!(value, Value::Flag(_)) && value.constant().is_none() =>
            {
                condition
            }
            _ => return Ok(Some(Effect::Set(value.constant().map_or(value, Value::Number)))),
        };
        Ok(Some(match condition {
            Condition::Fixed(on) => Effect::Switch(on),
            // On some dimmers even this write sets the level.
            Condition::Is(Fact::On(own), true)
                if own == target && role(self.model, own) == Some(Role::Channel) =>
            {
                return Err(GapReason::Register);
            }
            Condition::Is(Fact::On(own), true) if own == target && target.space == Space::Coil => {
                return Ok(None);
            }
            Condition::Is(Fact::On(own), false) if is_same(self.model, own, target) => Effect::Toggle,
            condition => Effect::Follow(condition),
        }))
    }

    /// Notes that the present line has an effect on a register, when the path says.
    pub fn claim(&mut self, path: &mut Path, target: Register, effect: Told<Effect>) {
        let target = self.model.registers.original(target);
        let location = self.model.registers.locate(target);
        let is_sure = location
            .is_some_and(|at| at.access != Access::Read && !matches!(at.role, Role::Stray | Role::RelayMask));
        let effect = if is_sure { effect } else { Err(GapReason::Register) };
        match effect.and_then(|effect| self.rule(path, target, effect)) {
            Ok(rule) if rule.condition == Condition::Fixed(false) => self.idle(IdleReason::NeverTrue),
            Ok(rule) => self.find(FindingKind::Rule(Box::new(rule), path.guards.clone())),
            Err(why) => {
                let may_wrap = location.is_none() && matches!(target.space, Space::Input | Space::Timer);
                self.gap(path, why, (vec![target], Vec::from_iter(may_wrap.then_some(target.space))));
            }
        }
        path.note_write(self.model, target);
    }

    pub fn rule(&self, path: &Path, target: Register, effect: Effect) -> Told<Rule> {
        let mut parts = path.conditions()?.parts();
        let mut event = path
            .guards
            .iter()
            .find_map(|guard| if let Way::Event(event) = &guard.way { Some(event.clone()) } else { None });
        if let Some(pulse) = parts.iter().position(Condition::is_pulse).filter(|_| event.is_none()) {
            event = Some(Event::Becomes(parts.remove(pulse)));
        }
        // What an event implies need not be said again, and what it rules out never happens.
        if let Some(Event::Becomes(condition)) = &event {
            let implied = condition.parts();
            parts.retain(|part| !implied.contains(part));
            if Condition::all([parts.clone(), implied].concat()) == Condition::Fixed(false) {
                parts.push(Condition::Fixed(false));
            }
        }
        let delay = path.waited.clone().transpose()?;
        let rule =
            Rule { target, effect, event, condition: Condition::all(parts), delay, line: self.place.line };
        let is_short =
            matches!(rule.effect, Effect::Function { .. }) || rule.leaves().len() <= LONGEST_SENTENCE;
        if is_short { Ok(rule) } else { Err(GapReason::Formula) }
    }

    /// Something is done at an event, and the path goes on.
    pub fn assign_at(&mut self, path: &mut Path, event: Told<Event>, act: &dyn Fn(&mut Self, &mut Path)) {
        let [mut then, otherwise] = self.branch_at(path.clone(), event);
        match &mut then {
            Some(then) => act(self, then),
            None => self.idle(IdleReason::NeverTrue),
        }
        *path = self.join(then.into_iter().chain(otherwise).collect()).unwrap_or_default();
    }
}

/// The contact that a value is a plain reading of.
fn contact_in(value: &Value) -> Option<Register> {
    if let Some((Condition::Is(Fact::Closed(contact), _), _)) = value.cases() { Some(contact) } else { None }
}
