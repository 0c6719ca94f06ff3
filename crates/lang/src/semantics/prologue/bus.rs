//! The part of a master's pass that talks to the other modules.
//!
//! It drives the module's own request registers, one request at a time, because the manual does not say what
//! becomes of two bus instructions that fall due together. Each request has a cell, which is not 0 while the request
//! waits. The cells take turns, so a silent module slows the others down but shuts none out.

use std::collections::BTreeSet;

use scenarist_catalog::{Comparison, Operation, Register, Role, Space};

use super::{
    Prologue,
    requests::{self, CLOCK_PARTS, EARLIEST_YEAR, FUNCTION_BITS, Job, Request, YEAR, cell},
};
use crate::{
    Diagnostic, Problem, Span,
    semantics::{
        part::{Part, Purpose},
        remote::{Answer, BusUse, MOST_REQUESTS, Remote, Sent, Shape, WAITING_BIT},
        resolve::{MINUTE, converted},
        tree::{Step, StepKind, Trigger, Value},
    },
};

/// A result goes to the variable that is this far above the number in the request.
const RESULT_OFFSET: i16 = 20;
/// In ticks.
const POLL_PERIOD: i16 = 5;
const CLOCK_PERIOD_MINUTES: i16 = 10;
/// Well inside the minute, so that a clock which is a few seconds out neither skips nor repeats an `at`.
const CLOCK_SECOND: i16 = 15;
const CENTURY: i16 = 2000;
/// A loop takes three slots.
const FEWEST_IN_LOOP: usize = 4;
/// A round that takes longer is felt at a light switch.
const SLOW_ROUND_MS: u32 = 1000;

/// The master's own.
struct MasterRegisters {
    start: Register,
    unit: Register,
    function: Register,
    register: Register,
    value: Register,
    result: Register,
    error: Register,
    status: Register,
    first_of_clock: Register,
    /// What its clock leaves out of a year.
    century: i16,
}

struct Master<'a> {
    own: MasterRegisters,
    requests: &'a [Request],
    first_cell: Register,
    /// The address of each column's first row.
    columns: Vec<Register>,
    /// The number of the cell whose turn it is.
    turn: Register,
    /// What that cell held. It is not 0 while its request has a second try left.
    taken: Register,
    /// Where the `ok` of the last request goes.
    asked: Register,
    scratch: [Register; 2],
    counter: Register,
    /// Where the replies to writes go.
    unwanted: Answer,
    span: Span,
}

fn get(register: Register) -> Value {
    Value::Register(register)
}

fn element(space: Space, index: Register) -> Value {
    Value::Element(space, Box::new(get(index)))
}

impl Prologue<'_> {
    /// Nothing, if the program asks nothing of other modules.
    pub(super) fn bus(&mut self, reads: &BTreeSet<Register>) -> Result<Option<(Part, BusUse)>, Diagnostic> {
        let (scope, sent) = (self.scope, self.found.sent.clone());
        let polled = requests::polled(scope, &sent, reads);
        let requests = requests::requests(scope, &sent, &polled);
        let mentions = scope.remotes().map(|(symbol, _)| symbol.name.span);
        let first_mention = scope.clocks.iter().map(|clock| clock.span).chain(mentions).next();
        let (Some(own), Some(span), false) = (self.master_registers(), first_mention, requests.is_empty())
        else {
            return Ok(None);
        };
        if requests.len() > MOST_REQUESTS {
            return Err(Problem::TooManyRequests { most: MOST_REQUESTS }.at(span));
        }
        let master = self.master(own, &requests, span)?;
        let mut between_rounds = Vec::new();
        if !polled.is_empty() {
            let timer = self.places.timer().ok_or(Problem::NoFreeTimer.at(span))?;
            between_rounds.extend(polled.iter().flat_map(|remote| master.sensor(remote)));
            between_rounds.push(master.next_round(timer, &sent));
        }
        let steps = master.clock_request().into_iter().chain([master.exchange(between_rounds)]).collect();
        let summary = requests::summary(&requests, &sent, scope);
        if summary.round_ms > SLOW_ROUND_MS {
            self.found.diagnostics.push(Problem::SlowRound { milliseconds: summary.round_ms }.at(span));
        }
        Ok(Some((Part::own(Purpose::Prologue, steps, span), summary)))
    }

    fn master_registers(&self) -> Option<MasterRegisters> {
        let registers = &self.model.registers;
        let request = |index| registers.nth(Role::BusRequest, index);
        Some(MasterRegisters {
            start: registers.first(Role::BusStart)?,
            unit: request(0)?,
            function: request(1)?,
            register: request(2)?,
            value: request(3)?,
            result: request(4)?,
            error: registers.first(Role::BusError)?,
            status: registers.first(Role::BusStatus)?,
            first_of_clock: registers.first(Role::Clock)?,
            century: if self.model.behaviour.year_has_two_digits { CENTURY } else { 0 },
        })
    }

    fn master<'a>(
        &mut self,
        own: MasterRegisters,
        requests: &'a [Request],
        span: Span,
    ) -> Result<Master<'a>, Diagnostic> {
        let no_room = || Problem::NoFreeRegister.at(span);
        let unwanted = Answer(self.places.run(Answer::VARIABLES).ok_or_else(no_room)?);
        let columns = requests::columns(requests, self.scope, unwanted);
        let stored = columns.iter().map(|column| requests::store(column, self.empty_slots, self.storage));
        Ok(Master {
            own,
            requests,
            columns: stored.collect::<Option<_>>().ok_or_else(no_room)?,
            first_cell: self.places.bus_cells().ok_or_else(no_room)?,
            turn: self.hidden(span)?,
            taken: self.hidden(span)?,
            asked: self.hidden(span)?,
            scratch: [self.hidden(span)?, self.hidden(span)?],
            counter: self.hidden(span)?,
            unwanted,
            span,
        })
    }
}

impl Master<'_> {
    fn set(&self, register: Register, value: Value) -> Step {
        Step::assign(register, value, self.span)
    }

    fn set_variable(&self, number: Register, value: Value) -> Step {
        Step { kind: StepKind::Assign { target: element(Space::Input, number), value }, span: self.span }
    }

    fn only_if(&self, condition: Value, steps: Vec<Step>) -> Step {
        Step::guarded(Trigger::While(condition), steps, self.span)
    }

    fn cells(&self, is_wanted: impl Fn(Job) -> bool) -> Vec<Register> {
        let rows = self.requests.iter().enumerate().filter(|(_, request)| is_wanted(request.job));
        rows.map(|(row, _)| cell(self.first_cell, row)).collect()
    }

    /// Asks for one register at each of these cells.
    fn reads(&self, is_wanted: impl Fn(Job) -> bool) -> Vec<Step> {
        self.cells(is_wanted)
            .into_iter()
            .map(|cell| self.set(cell, Value::Constant(1 ^ WAITING_BIT)))
            .collect()
    }

    fn has_polls(&self) -> bool {
        self.columns.len() > 2
    }

    /// Once the line is free, it repeats a request that has failed, or else sends the next one that waits.
    fn exchange(&self, between_rounds: Vec<Step>) -> Step {
        let own = &self.own;
        let mut next = Vec::new();
        if self.has_polls() {
            let note = self.set_variable(self.asked, get(own.error).negated());
            next.push(self.only_if(get(self.asked), vec![note]));
        }
        let cells = [self.first_cell, cell(self.first_cell, self.requests.len() - 1)];
        let trigger = Trigger::NextWaiting { turn: self.turn, cells, taken: self.taken };
        next.push(Step {
            kind: StepKind::Guarded { trigger, then: self.send(), otherwise: between_rounds },
            span: self.span,
        });
        // The module may take the start back before the next slot, so whether it is busy is asked anew.
        let if_free = |steps| {
            let trigger = Trigger::While(get(own.start).or(get(own.status)));
            Step { kind: StepKind::Guarded { trigger, then: Vec::new(), otherwise: steps }, span: self.span }
        };
        let steps = vec![
            self.set(own.start, get(own.error).and(get(self.taken))),
            self.set(self.taken, Value::Constant(0)),
            if_free(next),
        ];
        if_free(steps)
    }

    fn send(&self) -> Vec<Step> {
        let (own, [address, word]) = (&self.own, self.scratch);
        let look_up = |column: usize, out| {
            let distance = (self.columns[column].number - self.first_cell.number) as i16;
            [
                self.set(address, get(self.turn).with(Operation::Add, distance)),
                self.set(out, element(Space::Holding, address)),
            ]
        };
        let mut steps = Vec::from(look_up(0, word));
        steps.push(self.set(own.unit, get(word).with(Operation::ShiftRight, FUNCTION_BITS)));
        steps.push(self.set(own.function, get(word).with(Operation::And, (1 << FUNCTION_BITS) - 1)));
        steps.extend(look_up(1, own.register));
        steps.push(self.set(own.value, get(self.taken).with(Operation::Xor, WAITING_BIT)));
        steps.push(self.set_variable(self.turn, Value::Constant(0)));
        steps.extend(self.clock_part());
        let ok = if self.has_polls() {
            steps.extend(look_up(2, self.asked));
            get(self.asked)
        } else {
            Value::Constant(self.unwanted.ok().number as i16)
        };
        // The answer's word is just below its `ok`.
        steps.push(self.set(own.result, ok.with(Operation::Subtract, RESULT_OFFSET + 1)));
        steps.push(self.set(own.start, Value::Constant(1)));
        steps
    }

    /// A clock is set one part in each round, from the day to the second, each as it is at that moment.
    fn clock_part(&self) -> Option<Step> {
        let first = *self.cells(|job| matches!(job, Job::SetClock { .. })).first()?;
        let (own, left) = (&self.own, || get(self.taken));
        let is_from = |cell: Register| get(self.turn).is(Comparison::GreaterOrEqual, cell.number as i16);
        let back_from = |end| Value::compute(Operation::Subtract, end, left());
        let source = back_from(Value::Constant(own.first_of_clock.number as i16 + CLOCK_PARTS));
        let mut steps = vec![
            self.set(own.register, back_from(get(own.register))),
            self.set(own.value, Value::Element(Space::Input, Box::new(source))),
            self.set_variable(self.turn, left().with(Operation::Subtract, 1)),
        ];
        if let Some(&with_century) = self.cells(|job| job == Job::SetClock { takes_century: true }).first() {
            let is_year = left().is(Comparison::Equal, CLOCK_PARTS - YEAR as i16);
            let wants_it = if with_century == first { is_year } else { is_year.and(is_from(with_century)) };
            steps.push(self.only_if(
                wants_it,
                vec![self.set(own.value, get(own.value).with(Operation::Add, own.century))],
            ));
        }
        Some(self.only_if(is_from(first), steps))
    }

    fn clock_request(&self) -> Option<Step> {
        let clocks = self.cells(|job| matches!(job, Job::SetClock { .. }));
        let [first, last] = [clocks.first()?, clocks.last()?].map(|cell| cell.number);
        let (mut steps, all_parts) =
            (self.reads(|job| job == Job::RefreshClock), Value::Constant(CLOCK_PARTS));
        if clocks.len() >= FEWEST_IN_LOOP && usize::from(last - first) + 1 == clocks.len() {
            let [from, to] = [first, last].map(|number| Value::Constant(number as i16));
            let (counter, most_rounds) = (self.counter, clocks.len() as u64);
            let body = vec![self.set_variable(counter, all_parts)];
            steps
                .push(Step { kind: StepKind::For { counter, from, to, most_rounds, body }, span: self.span });
        } else {
            steps.extend(clocks.into_iter().map(|cell| self.set(cell, all_parts.clone())));
        }
        let [year, minute, second] =
            [YEAR, MINUTE as u16, MINUTE as u16 + 1].map(|part| get(self.own.first_of_clock.plus(part)));
        let conditions = [
            year.is(Comparison::GreaterOrEqual, EARLIEST_YEAR - self.own.century),
            second.is(Comparison::Equal, CLOCK_SECOND),
            minute.with(Operation::Remainder, CLOCK_PERIOD_MINUTES).negated(),
        ];
        conditions.into_iter().fold(steps, |steps, condition| vec![self.only_if(condition, steps)]).pop()
    }

    /// Between two rounds both of a sensor's answers are of the same one.
    fn sensor(&self, remote: &Remote) -> Vec<Step> {
        let Shape::Sensor { curve, answers: [reading, scaled], .. } = &remote.shape else {
            return Vec::new();
        };
        let is_within = |answer: &Answer, [low, high]: [i16; 2]| {
            let word = || get(answer.word());
            word().is(Comparison::GreaterOrEqual, low).and(word().is(Comparison::LessOrEqual, high))
        };
        // A wire may break between the two answers, so each has to be that of a whole sensor.
        let [first, last] = curve.sound.map(|reading| curve.scaled(reading));
        let is_sound = (get(reading.ok()).and(get(scaled.ok())))
            .and(is_within(reading, curve.sound))
            .and(is_within(scaled, [first.min(last), first.max(last)]));
        let value = self.set(remote.answer.word(), converted(curve, reading.word(), scaled.word()));
        vec![self.set(remote.answer.ok(), is_sound), self.only_if(get(remote.answer.ok()), vec![value])]
    }

    fn next_round(&self, timer: Register, sent: &[Sent]) -> Step {
        let mut steps = vec![self.set(timer, Value::Constant(POLL_PERIOD))];
        for Sent { remote, cell, wish, .. } in sent {
            let Some(wish) = *wish else { continue };
            let held = get(remote.answer.word()).with(Operation::Xor, WAITING_BIT);
            let differs =
                Value::compare(Comparison::NotEqual, get(wish), held).or(get(remote.answer.ok()).negated());
            steps.push(self.only_if(get(wish).and(differs), vec![self.set(*cell, get(wish))]));
            steps.push(self.set(wish, Value::Constant(0)));
        }
        steps.extend(self.reads(|job| matches!(job, Job::Poll(_))));
        self.only_if(get(timer).negated(), steps)
    }
}
