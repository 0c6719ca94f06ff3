//! Runs a source as `docs/reference/language.md` describes it, with no slots at all.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::DateTime;

use crate::source::{Expr, INITIAL_VALUES, Source, Statement, TABLE};

/// In ticks. A single one could be over at once.
const SHORTEST_DELAY: u64 = 2;

pub type Values = BTreeMap<&'static str, i16>;

/// Something that happens in the middle of a pass.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Input(&'static str, i16),
    /// The next tick, and the clock after it.
    Tick(DateTime),
}

/// One way in which the statements of a pass may meet a change.
#[derive(Clone, Default)]
struct Race {
    change: Option<Change>,
    /// The answer to each "has it happened yet?" that is open. Those beyond the end are no.
    answers: Vec<bool>,
    asked: usize,
    was_seen: bool,
    statement: Sight,
    /// The events whose timer or clock has ticked.
    ticked: BTreeSet<usize>,
}

/// What the statement in hand knows of the change.
#[derive(Clone, Copy, Default)]
struct Sight {
    began_after: bool,
    sees_input: Option<bool>,
}

impl Race {
    fn begin_statement(&mut self) {
        self.statement = Sight { began_after: self.was_seen, sees_input: None };
    }

    fn has_happened(&mut self) -> bool {
        let answer = self.statement.began_after || {
            self.asked += 1;
            self.answers.get(self.asked - 1) == Some(&true)
        };
        self.was_seen |= answer;
        answer
    }
}

#[derive(Clone)]
pub struct Evaluator<'a> {
    source: &'a Source,
    pub values: Values,
    /// The values after each write of the present pass.
    history: Vec<Values>,
    counters: BTreeMap<usize, i16>,
    /// Whether each event's condition held when it was last looked at.
    held: BTreeMap<usize, bool>,
    /// The tick at which each period or delay last began.
    began: BTreeMap<usize, u64>,
    tick: u64,
    clock: DateTime,
    race: Race,
}

enum Exit {
    Return,
    Goto(usize),
}

impl<'a> Evaluator<'a> {
    pub fn new(source: &'a Source, values: Values) -> Self {
        let (counters, held, began) = Default::default();
        Self {
            source,
            values,
            history: Vec::new(),
            counters,
            held,
            began,
            tick: 0,
            clock: DateTime::default(),
            race: Race::default(),
        }
    }

    pub fn power_on(&mut self) {
        INITIAL_VALUES.into_iter().for_each(|(name, value)| self.write(name, value));
    }

    pub fn set_time(&mut self, tick: u64, clock: DateTime) {
        let timer = self.values.get_mut("Tim15").expect("a timer");
        *timer = (*timer as u16).saturating_sub((tick - self.tick) as u16) as i16;
        (self.tick, self.clock) = (tick, clock);
    }

    /// Every state that the pass goes through.
    pub fn pass(&mut self) -> Vec<Values> {
        assert!(self.statements(&self.source.main, true).is_ok());
        std::mem::take(&mut self.history)
    }

    /// Every way through a pass with a change in it, and the evaluator after each. A statement sees one value
    /// of an input. Each event has a timer of its own, and so may be the first to see a tick.
    pub fn passes_with(&self, change: Change) -> Vec<(Vec<Values>, Self)> {
        let (mut ways, mut open) = (Vec::new(), vec![Vec::new()]);
        while let Some(answers) = open.pop() {
            let mut way = self.clone();
            way.race = Race { change: Some(change), answers: answers.clone(), ..Race::default() };
            let history = way.pass();
            for later in answers.len()..std::mem::take(&mut way.race).asked {
                open.push([&answers[..], &vec![false; later - answers.len()], &[true]].concat());
            }
            match change {
                Change::Input(name, value) => way.values.extend([(name, value)]),
                Change::Tick(clock) => way.set_time(self.tick + 1, clock),
            }
            ways.push((history, way));
        }
        ways
    }

    pub fn is_in_state_of(&self, other: &Self) -> bool {
        (&self.values, &self.held, &self.began) == (&other.values, &other.held, &other.began)
    }

    fn read(&mut self, name: &'static str) -> i16 {
        let Some(Change::Input(changed, value)) = self.race.change else { return self.values[name] };
        if name == changed && self.race.statement.sees_input.is_none() {
            self.race.statement.sees_input = Some(self.race.has_happened());
        }
        if name == changed && self.race.statement.sees_input == Some(true) {
            value
        } else {
            self.values[name]
        }
    }

    /// The tick and the clock, as an event sees them.
    fn time_for(&mut self, id: usize) -> (u64, DateTime) {
        if let Some(Change::Tick(clock)) = self.race.change
            && (self.race.ticked.contains(&id) || self.race.has_happened())
        {
            self.race.ticked.insert(id);
            return (self.tick + 1, clock);
        }
        (self.tick, self.clock)
    }

    fn write(&mut self, name: &'static str, value: i16) {
        self.values.insert(name, if name.starts_with("Co") { (value != 0).into() } else { value });
        self.history.push(self.values.clone());
    }

    fn block(&mut self, block: &[Statement]) -> Result<(), Exit> {
        self.statements(block, false)
    }

    /// The lines of a program or a subroutine are statements of their own. A jump may land on a label from
    /// anywhere, so a statement starts afresh there, and after any block that has one.
    fn statements(&mut self, block: &[Statement], are_separate: bool) -> Result<(), Exit> {
        let mut next = 0;
        while let Some(statement) = block.get(next) {
            if are_separate {
                self.race.begin_statement();
            }
            next = match self.statement(statement) {
                Err(Exit::Goto(label)) => {
                    let is_here = |it: &Statement| matches!(it, Statement::Label(id) if *id == label);
                    block.iter().position(is_here).ok_or(Exit::Goto(label))?
                }
                other => other.map(|()| next + 1)?,
            };
            if statement.has_label() || block.get(next).is_some_and(|it| matches!(it, Statement::Label(_))) {
                self.race.begin_statement();
            }
        }
        Ok(())
    }

    fn becomes(&mut self, id: usize, holds: bool) -> bool {
        !self.held.insert(id, holds).unwrap_or(false) && holds
    }

    /// How many ticks ago a condition last held.
    fn since(&mut self, id: usize, condition: &Expr) -> Option<u64> {
        let (holds, (tick, _)) = (self.value(condition) != 0, self.time_for(id));
        if holds {
            self.began.insert(id, tick);
        }
        self.began.get(&id).map(|began| tick - began)
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Exit> {
        let (acts, body) = match statement {
            Statement::Assign { target, operator, value } => {
                let (name, value) = (self.place(target), self.value(value));
                self.write(
                    name,
                    if operator.is_empty() { value } else { binary(operator, self.values[name], value) },
                );
                return Ok(());
            }
            Statement::If(condition, then, otherwise) => {
                (true, if self.value(condition) != 0 { then } else { otherwise })
            }
            Statement::When(id, condition, then, otherwise) => {
                let holds = self.value(condition) != 0;
                (self.becomes(*id, holds) || !holds, if holds { then } else { otherwise })
            }
            Statement::Every { id, ticks, body } => {
                let (tick, _) = self.time_for(*id);
                let is_due = self.began.get(id).is_none_or(|began| tick - began >= *ticks);
                self.began.extend(is_due.then_some((*id, tick)));
                (is_due, body)
            }
            Statement::After { id, ticks, condition, body } => {
                let is_over =
                    self.since(*id, condition).is_some_and(|since| since >= SHORTEST_DELAY.max(*ticks));
                (self.becomes(*id, is_over), body)
            }
            Statement::At { id, time, days, body } => {
                let (_, clock) = self.time_for(*id);
                let is_day = days.is_none_or(|days| days >> clock.weekday().to_monday_zero_offset() & 1 == 1);
                (self.becomes(*id, is_day && *time == [clock.hour(), clock.minute(), clock.second()]), body)
            }
            Statement::For { id, from, to, body } => {
                return (self.value(from)..=self.value(to)).try_for_each(|round| {
                    self.counters.insert(*id, round);
                    if statement.has_label() {
                        self.race.begin_statement();
                    }
                    self.block(body)
                });
            }
            Statement::Call(index) => {
                let caller = self.race.statement;
                let exit = self.statements(&self.source.subroutines[*index], true);
                assert!(!matches!(exit, Err(Exit::Goto(_))));
                self.race.statement = caller;
                return Ok(());
            }
            Statement::Return => return Err(Exit::Return),
            Statement::Goto(label) => return Err(Exit::Goto(*label)),
            Statement::Label(_) => return Ok(()),
        };
        if acts { self.block(body) } else { Ok(()) }
    }

    fn place(&mut self, expr: &Expr) -> &'static str {
        match expr {
            Expr::Element(index) => TABLE[(self.value(index) & 3) as usize],
            Expr::Name(name) => name,
            _ => unreachable!("only these are assigned to"),
        }
    }

    fn value(&mut self, expr: &Expr) -> i16 {
        match expr {
            Expr::Number(number) => *number,
            Expr::Name(_) | Expr::Element(_) => {
                let name = self.place(expr);
                self.read(name)
            }
            Expr::Counter(id) => self.counters[id],
            Expr::Formula(formula) => self.value(formula),
            Expr::Unary("-", operand) => self.value(operand).wrapping_neg(),
            Expr::Unary("~", operand) => !self.value(operand),
            Expr::Unary(_, operand) => (self.value(operand) == 0).into(),
            Expr::Binary(operator, a, b) => binary(operator, self.value(a), self.value(b)),
            Expr::Recently { id, condition, ticks } => {
                self.since(*id, condition).is_some_and(|it| it < SHORTEST_DELAY.max(*ticks)).into()
            }
            Expr::Function(name, parts) => {
                match (*name, &parts.iter().map(|it| self.value(it)).collect::<Vec<_>>()[..]) {
                    ("min", &[a, b]) => a.min(b),
                    ("max", &[a, b]) => a.max(b),
                    ("average", &[a, b]) => ((i32::from(a) + i32::from(b)) / 2) as i16,
                    ("limit", &[value, low, high]) => value.min(high).max(low),
                    (_, parts) => parts[0].wrapping_abs(),
                }
            }
        }
    }
}

fn binary(operator: &str, a: i16, b: i16) -> i16 {
    let places = u32::from(b as u8);
    match operator {
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        "/" if b == 0 => 0,
        "/" => a.wrapping_div(b),
        "%" if b == 0 => a,
        "%" => a.wrapping_rem(b),
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        "<<" => a.unbounded_shl(places),
        ">>" => a.unbounded_shr(places),
        "==" => (a == b).into(),
        "!=" => (a != b).into(),
        "<" => (a < b).into(),
        ">" => (a > b).into(),
        "<=" => (a <= b).into(),
        ">=" => (a >= b).into(),
        "&&" => (a != 0 && b != 0).into(),
        _ => (a != 0 || b != 0).into(),
    }
}
