//! What the words of one slot do, as this firmware runs them.

use scenarist_catalog::{
    Comparison, FieldKind, Instruction, Operand, Operation, Register, Role, Runs, Space, Words,
    behaviour::{Side, Threshold},
    slot_at, stored,
};

use super::{
    claims::{Condition, Effect, Event, Fact, GapReason, IdleReason, Value},
    logic::Leaves,
    path::{Path, Way},
    registers::{role, slot_writes},
    walker::{Exit, FindingKind, Told, Walker},
};
use crate::syntax::literal::is_time_of_day;

/// A shorter hold leaves no time for a short press.
const SHORTEST_HOLD_MS: u64 = 200;
const ALL_WEEKDAYS: i16 = 0x7F;

/// A slot's words, read through its instruction's layout.
#[derive(Clone, Copy)]
struct Fields<'a> {
    instruction: &'static Instruction,
    words: &'a Words,
}

impl Fields<'_> {
    fn operand(self, name: &str) -> Option<Operand> {
        Some(self.instruction.fields.get(name)?.operand(self.words))
    }

    fn number(self, name: &str) -> i16 {
        self.operand(name).map_or(0, |operand| operand.number)
    }

    fn register(self, name: &str) -> Option<Register> {
        self.operand(name)?.register()
    }

    fn milliseconds(self, name: &str) -> u64 {
        let unit = self.instruction.fields.get(name).and_then(|field| field.unit);
        unit.map_or(0, |unit| u64::from(self.number(name) as u16) * unit.milliseconds())
    }

    /// The classic set can switch a coil along with the output.
    fn outputs(self) -> Vec<Register> {
        self.register("out")
            .into_iter()
            .chain(self.register("coil").filter(|coil| coil.number != 0))
            .collect()
    }

    fn unsupported(self) -> GapReason {
        GapReason::Instruction(self.instruction.runs)
    }
}

impl Walker<'_> {
    /// Gives the path that goes on to the next slot. `slot` is `None` inside a statement.
    pub fn slot(&mut self, words: &Words, slot: Option<usize>, mut path: Path) -> Option<Path> {
        let Some(instruction) = self.model.instructions.get(&words[0]).filter(|it| it.runs != Runs::Nothing)
        else {
            self.empty_slot(words, slot);
            return Some(path);
        };
        let fields = Fields { instruction, words };
        if instruction.used_fields(words).is_none() {
            // Only the low byte of a type counts, so this may still jump.
            let code = fields.operand("action").map_or(0, |action| action.code & 0xFF);
            self.is_lost |=
                matches!(code, Operand::GOTO | Operand::CALL) || instruction.jump(words).is_some();
            self.gap(&mut path, GapReason::Invalid, slot_writes(self.model, words));
            return Some(path);
        }
        let found = self.findings.len();
        let told = match instruction.runs {
            Runs::If | Runs::IfCall | Runs::IfAnd | Runs::IfOr => return self.conditional(fields, path),
            Runs::Timer => return self.timer(fields, path),
            Runs::Schedule | Runs::ScheduleBySecond => return self.schedule(fields, path),
            Runs::Goto | Runs::Call => return self.act(fields, path),
            Runs::Return => {
                self.find(FindingKind::Helper);
                self.exits.push((Exit::Return, path));
                return None;
            }
            Runs::Loop => {
                self.is_lost = true;
                return None;
            }
            Runs::Compute | Runs::Select | Runs::Clamp => self.computation(fields, &mut path),
            Runs::Follow => self.follower(fields, &mut path),
            Runs::Threshold | Runs::InverseThreshold => self.threshold(fields, &mut path),
            Runs::Toggle => self.toggle(fields, &mut path),
            Runs::Key => self.key(fields, &mut path),
            Runs::Blind => self.blind(fields, &mut path),
            Runs::Dimmer | Runs::ToggleDimmer => self.dimmer(fields, &mut path),
            Runs::WriteIndexed | Runs::ReadIndexed => Err(GapReason::Index),
            _ => Err(fields.unsupported()),
        };
        match told {
            Err(why) => self.gap(&mut path, why, slot_writes(self.model, words)),
            Ok(()) if self.findings.len() == found => self.idle(IdleReason::ChangesNothing),
            Ok(()) => {}
        }
        Some(path)
    }

    fn empty_slot(&mut self, words: &Words, slot: Option<usize>) {
        match slot {
            Some(slot) if self.holds_data(slot) => self.find(FindingKind::Helper),
            Some(slot) if words[0] == 0 && *words != Words::default() => {
                self.idle(IdleReason::SwitchedOff(slot))
            }
            _ if words[0] == 0 => self.find(FindingKind::Helper),
            _ => self.idle(IdleReason::ChangesNothing),
        }
    }

    /// Other slots may use the words of this NOP as registers.
    pub fn holds_data(&self, slot: usize) -> bool {
        let uses_it = |(other, words): (usize, &Words)| {
            self.program.instruction(other).is_some_and(|instruction| {
                let mut indexes =
                    instruction.fields.values().filter(|field| field.kind == FieldKind::Indexed);
                indexes.any(|field| field.word(words, 0) == Space::Holding.code())
                    || instruction
                        .registers(words)
                        .into_iter()
                        .any(|register| slot_at(register) == Some(slot))
            })
        };
        let words = self.program.slot(slot);
        words[0] == 0 && (stored::is_storage(&words) || self.program.used().any(uses_it))
    }

    fn operand(&mut self, path: &Path, operand: Option<Operand>) -> Told<Value> {
        self.follow(path, self.written_operand(operand))
    }

    /// Some firmware gives a channel's level for its coil.
    fn written_operand(&self, operand: Option<Operand>) -> Told<Value> {
        let operand = operand.ok_or(GapReason::Invalid)?;
        match operand.register() {
            Some(coil) if self.model.reads_as_level(coil) => {
                let level = self
                    .model
                    .registers
                    .locate(coil)
                    .and_then(|at| self.model.registers.nth(Role::Level, at.index.into()));
                level.map(Value::Register).ok_or(GapReason::Register)
            }
            Some(register) => self.read(register),
            None if operand.code == Operand::CONSTANT => Ok(Value::Number(operand.number)),
            None => Err(GapReason::Invalid),
        }
    }

    fn field(&mut self, path: &Path, fields: Fields, name: &str) -> Told<Value> {
        self.operand(path, fields.operand(name))
    }

    fn comparison(&mut self, path: &Path, fields: Fields, name: &str) -> Told<Condition> {
        let field = fields.instruction.fields.get(name).ok_or(GapReason::Invalid)?;
        let comparison = field.comparison(fields.words).ok_or(GapReason::Invalid)?;
        let right = match comparison {
            Comparison::Not => Value::Number(0),
            _ => self.written_operand(field.second_operand(fields.words))?,
        };
        let left = self.written_operand(fields.operand(name))?;
        Ok(self.follow(path, Ok(Condition::compare(comparison, left, right).flag()))?.truth())
    }

    /// That the slot's input has reached its level.
    fn reaches(&mut self, path: &Path, fields: Fields) -> Told<Condition> {
        let input = self.field(path, fields, "input")?;
        match Condition::compare(Comparison::GreaterOrEqual, input, Value::Number(fields.number("at"))) {
            Condition::Fixed(_) => Err(fields.unsupported()),
            condition => Ok(condition),
        }
    }

    /// Does the slot's action, and gives the path that goes on after it.
    fn act(&mut self, fields: Fields, mut path: Path) -> Option<Path> {
        if fields.instruction.jump(fields.words).is_some() {
            // A jump that cannot be told is not explained, even if no rule lies behind it.
            match path.guards.last().map(|guard| guard.way.clone()) {
                Some(Way::Unknown(why)) => self.gap(&mut path, why, Default::default()),
                _ => self.find(FindingKind::Helper),
            }
            self.slot_jump(fields.words, path);
            return None;
        }
        let source = fields.instruction.fields.get("action").and_then(|it| it.second_operand(fields.words));
        self.write(&mut path, fields.register("action"), source);
        Some(path)
    }

    fn write(&mut self, path: &mut Path, target: Option<Register>, source: Option<Operand>) {
        let Some(target) = target else { return self.idle(IdleReason::ChangesNothing) };
        let value = self.operand(path, source);
        self.assign(path, target, value);
    }

    fn act_on(&mut self, fields: Fields, [then, otherwise]: [Option<Path>; 2]) -> Option<Path> {
        if then.is_none() {
            self.idle(IdleReason::NeverTrue);
        }
        let then = then.and_then(|then| self.act(fields, then));
        self.join(then.into_iter().chain(otherwise).collect())
    }

    fn slot_condition(&mut self, path: &Path, fields: Fields) -> Told<Condition> {
        let runs = fields.instruction.runs;
        if matches!(runs, Runs::If | Runs::IfCall) {
            return self.comparison(path, fields, "condition");
        }
        let mut parts = vec![self.comparison(path, fields, "first")?];
        if self.model.behaviour.second_comparison_counts {
            parts.push(self.comparison(path, fields, "second")?);
        }
        Ok(if runs == Runs::IfAnd { Condition::all(parts) } else { Condition::any(parts) })
    }

    fn conditional(&mut self, fields: Fields, path: Path) -> Option<Path> {
        let (behaviour, mode) = (&self.model.behaviour, fields.number("mode"));
        let condition = self.slot_condition(&path, fields);
        let has_else = mode >= 2 || (mode < 0 && behaviour.if_mode_is_unsigned);
        let jumps = fields.instruction.jump(fields.words).is_some();
        // The else branch of a jump writes a variable on some firmware, and on the rest does nothing.
        self.is_lost |= has_else && jumps && behaviour.high_types_write_ir;
        let acts_once = fields.instruction.acts_once(fields.words);
        let [then, mut otherwise] = self.split(path, condition.clone(), acts_once);
        let then = match then {
            Some(then) => self.act(fields, then),
            None => {
                self.idle(IdleReason::NeverTrue);
                None
            }
        };
        if let Some(path) = otherwise.as_mut().filter(|_| has_else && !jumps) {
            let write = |walker: &mut Self, path: &mut Path| {
                walker.write(path, fields.register("out"), fields.operand("otherwise"))
            };
            match acts_once {
                true => self.while_not(path, condition, &write),
                false => write(self, path),
            }
        }
        self.join(then.into_iter().chain(otherwise).collect())
    }

    /// The else branch of an event acts on every pass while its condition is false.
    fn while_not(&mut self, path: &mut Path, condition: Told<Condition>, act: &dyn Fn(&mut Self, &mut Path)) {
        let [holds, mut fails] = self.branch(path.clone(), condition);
        fails.iter_mut().for_each(|path| act(self, path));
        *path = self.join(holds.into_iter().chain(fails).collect()).unwrap_or_default();
    }

    fn timer(&mut self, fields: Fields, path: Path) -> Option<Path> {
        let timer = fields.register("timer").filter(|&timer| role(self.model, timer).is_some());
        let is_its_own =
            timer.is_some_and(|timer| self.written.iter().filter(|&&it| it == timer).count() == 1);
        let event = match fields.operand("period") {
            Some(Operand { code: Operand::CONSTANT, number: 1.. }) if is_its_own => {
                Ok(Event::Every(Value::Time(fields.milliseconds("period"))))
            }
            _ => Err(fields.unsupported()),
        };
        let ways = self.branch_at(path, event);
        self.act_on(fields, ways)
    }

    fn schedule(&mut self, fields: Fields, path: Path) -> Option<Path> {
        let repeats =
            self.model.behaviour.schedule_jumps_repeat && fields.instruction.jump(fields.words).is_some();
        let (event, days) = match moment(fields) {
            Ok(None) => return self.act_on(fields, [None, Some(path)]),
            Ok(Some((event, days))) if !repeats => (Ok(event), days),
            _ => (Err(fields.unsupported()), Condition::Fixed(true)),
        };
        let [then, otherwise] = self.branch_at(path, event);
        let on_the_day = then.and_then(|then| {
            let ways = self.branch(then, Ok(days));
            self.act_on(fields, ways)
        });
        self.join(on_the_day.into_iter().chain(otherwise).collect())
    }

    fn computation(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        let is_real = matches!(fields.instruction.operation(fields.words), Some(Operation::Real(_)));
        if let Some(target) = fields.register("out").filter(|_| !is_real || self.model.behaviour.float_works)
        {
            let value = self.result(fields, path);
            self.assign(path, target, value);
        }
        Ok(())
    }

    fn result(&mut self, fields: Fields, path: &Path) -> Told<Value> {
        use Operation::*;
        let behaviour = self.model.behaviour;
        let mut get = |name| self.field(path, fields, name);
        let one = Value::Number(1);
        let Some(operation) = fields.instruction.operation(fields.words) else {
            let (index, Runs::Select) = (get("index"), fields.instruction.runs) else {
                return Err(fields.unsupported());
            };
            let Value::Flag(condition) = index? else { return Err(fields.unsupported()) };
            return Ok(Value::choose(*condition, get("if1")?, get("if0")?));
        };
        Ok(match operation {
            Copy => get("a")?,
            Not | Abs => Value::compute(operation, get("a")?, Value::Number(0)),
            Increment => Value::compute(Add, get("out")?, one),
            Decrement => Value::compute(Subtract, get("out")?, one),
            AddTo => Value::compute(Add, get("out")?, get("a")?),
            SubtractFrom => Value::compute(Subtract, get("out")?, get("a")?),
            Invert => Value::compute(
                Subtract,
                one,
                get(if behaviour.invert_reads == Side::First { "a" } else { "b" })?,
            ),
            Limit => Value::compute(Max, Value::compute(Min, get("out")?, get("a")?), get("b")?),
            Power | Root | Unknown | Real(_) => return Err(GapReason::Formula),
            _ => Value::compute(operation, get("a")?, get("b")?),
        })
    }

    /// With a coil beside its output it writes only at a change, which no rule here says.
    fn follower(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        let ([target], Some(_)) = (&fields.outputs()[..], fields.register("out")) else {
            return Err(fields.unsupported());
        };
        let (target, input) = (*target, self.field(path, fields, "input")?);
        let is_inverted = fields.number("invert") != 0;
        let value =
            if is_inverted { Value::compute(Operation::Subtract, Value::Number(1), input) } else { input };
        self.assign(path, target, Ok(value));
        Ok(())
    }

    fn threshold(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        let (rule, band) = (self.model.behaviour.threshold, fields.number("band"));
        let (input, level) = (self.field(path, fields, "input")?, self.field(path, fields, "at")?);
        let (comparison, above) = match rule {
            Threshold::Centred => (Comparison::Greater, band / 2),
            Threshold::AtLevel => (Comparison::GreaterOrEqual, 0),
            Threshold::AboveLevel => (Comparison::Greater, 0),
        };
        // The firmware's bounds do not wrap round.
        let fits = |level: i16| level.checked_add(above).and(level.checked_sub(band - above)).is_some();
        if band < 0 || !level.constant().is_none_or(fits) {
            return Err(fields.unsupported());
        }
        let bound = |operation, by| Value::compute(operation, level.clone(), Value::Number(by));
        let rises = Condition::compare(comparison, input.clone(), bound(Operation::Add, above));
        let falls = Condition::compare(Comparison::Less, input, bound(Operation::Subtract, band - above));
        if [&rises, &falls].iter().any(|it| matches!(it, Condition::Fixed(_))) {
            return Err(fields.unsupported());
        }
        let mut watched = Leaves::new();
        rises.leaves(&mut watched);
        self.can_watch(path, &watched)?;
        let invert =
            if rule == Threshold::AtLevel { fields.number("invert") & 0xFF } else { fields.number("invert") };
        let on = invert == 0 && fields.instruction.runs == Runs::Threshold;
        for target in fields.outputs() {
            self.claim(
                path,
                target,
                Ok(Effect::Threshold { rises: rises.clone(), falls: falls.clone(), on }),
            );
        }
        Ok(())
    }

    fn toggle(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        let event = Event::Becomes(self.reaches(path, fields)?.negated());
        let delay = Some(fields.milliseconds("delay")).filter(|&delay| delay > 0);
        if delay.is_some() {
            self.can_time(path)?;
        }
        self.assign_at(path, Ok(event), &|walker, path| {
            path.waited = delay.map(|delay| Ok(Value::Time(delay)));
            fields.outputs().into_iter().for_each(|target| walker.claim(path, target, Ok(Effect::Alternate)));
            path.waited = None;
        });
        Ok(())
    }

    fn key(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        let (mut input, out) = (fields.operand("input").unwrap_or_default(), fields.operand("out"));
        if self.model.behaviour.key_number_is_type && out.is_some() {
            input.number = input.code;
        }
        let pressed =
            Condition::compare(Comparison::NotEqual, self.operand(path, Some(input))?, Value::Number(1));
        let hold = fields.milliseconds("hold");
        if hold < SHORTEST_HOLD_MS || matches!(pressed, Condition::Fixed(_)) {
            return Err(fields.unsupported());
        }
        self.can_time(path)?;
        let flip = |walker: &mut Self, path: &mut Path, name| {
            let value = walker.field(path, fields, name).map(|value| value.truth().negated().flag());
            fields.register(name).into_iter().for_each(|coil| walker.assign(path, coil, value.clone()));
        };
        let brief = Event::Brief(pressed.clone(), Value::Time(hold));
        self.assign_at(path, Ok(brief), &|walker, path| flip(walker, path, "short"));
        let held = Condition::Is(Fact::Held(Box::new(pressed), Box::new(Value::Time(hold))), true);
        let bits = fields.number("value");
        let change_bits = |walker: &mut Self, path: &mut Path, operation, bits| {
            let value = walker
                .field(path, fields, "mask")
                .map(|mask| Value::compute(operation, mask, Value::Number(bits)));
            fields.register("mask").into_iter().for_each(|mask| walker.assign(path, mask, value.clone()));
        };
        self.assign_at(path, Ok(Event::Becomes(held)), &|walker, path| match out.map(|out| out.code) {
            None => flip(walker, path, "long"),
            Some(Operand::CLEAR_BITS) => change_bits(walker, path, Operation::And, !bits),
            Some(Operand::SET_BITS) => change_bits(walker, path, Operation::Or, bits),
            Some(_) => walker.write(path, fields.register("out"), Some(Operand::constant(bits))),
        });
        Ok(())
    }

    fn blind(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        let (opens, run) = (self.reaches(path, fields)?, fields.milliseconds("run"));
        let (open, close) =
            fields.register("open").zip(fields.register("close")).ok_or(GapReason::Invalid)?;
        if run < SHORTEST_HOLD_MS || open == close || fields.number("at") < 0 {
            return Err(fields.unsupported());
        }
        self.can_time(path)?;
        for (condition, on, off) in [(opens.clone(), open, close), (opens.negated(), close, open)] {
            self.assign_at(path, Ok(Event::Becomes(condition)), &|walker, path| {
                walker.claim(path, on, Ok(Effect::Pulse(Value::Time(run))));
                walker.claim(path, off, Ok(Effect::Switch(false)));
            });
        }
        Ok(())
    }

    fn dimmer(&mut self, fields: Fields, path: &mut Path) -> Told<()> {
        self.can_time(path)?;
        let contact = |name| fields.register(name).filter(|&it| role(self.model, it) == Some(Role::Contact));
        let target = fields.register("out").ok_or(fields.unsupported())?;
        let is_level = role(self.model, target) == Some(Role::Level);
        let effect = match (contact("up"), contact("down"), contact("input")) {
            (Some(up), Some(down), _) if up != down && (is_level || self.analysis.is_switch(target)) => {
                Effect::Dimmer { up, down }
            }
            (.., Some(button))
                if is_level
                    && fields.number("at") == 1
                    && fields.milliseconds("hold") >= SHORTEST_HOLD_MS =>
            {
                Effect::OneButtonDimmer(button)
            }
            _ => return Err(fields.unsupported()),
        };
        self.claim(path, target, Ok(effect));
        Ok(())
    }
}

/// When a schedule acts, and on which days. `None` for never.
fn moment(fields: Fields) -> Told<Option<(Event, Condition)>> {
    let [kind, day, hour, minute, second] =
        ["kind", "day", "hour", "minute", "second"].map(|name| fields.number(name));
    let always = Condition::Fixed(true);
    if fields.instruction.runs == Runs::ScheduleBySecond {
        let is_plain = kind == 3 && fields.number("r6") == 0 && fields.number("r7") == 0;
        let moment = is_time_of_day([0, 0, second]).then_some((Event::Minutely(second), always));
        return if is_plain { Ok(moment) } else { Err(fields.unsupported()) };
    }
    let (at, on) = ([hour, minute, second], |fact| Condition::Is(fact, true));
    let (time, event, days) = match (kind, day & ALL_WEEKDAYS) {
        (1, _) if (1..=31).contains(&day) => (at, Event::At(at), on(Fact::Days([day; 2]))),
        (2, ALL_WEEKDAYS) | (3, _) => (at, Event::At(at), always),
        (2, mask @ 1..) => (at, Event::At(at), on(Fact::Weekdays(mask))),
        (4, _) => ([0, minute, second], Event::Hourly([minute, second]), always),
        (5, _) => ([0, 0, second], Event::Minutely(second), always),
        _ => return Ok(None),
    };
    Ok(is_time_of_day(time).then_some((event, days)))
}
