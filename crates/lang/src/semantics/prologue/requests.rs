//! The list of a master's requests, and the tables in which its program looks them up.

use std::collections::BTreeSet;

use scenarist_catalog::{Program, Register, Role, Words, slot_address, stored::TABLE_MARK};

use crate::semantics::{
    remote::{Answer, BusUse, ROWS_IN_A_SLOT, Remote, Sent, row_offset, write_function},
    scope::Scope,
};

/// Day, weekday, month, year, hour, minute and second.
pub const CLOCK_PARTS: i16 = 7;
/// Its place among those.
pub const YEAR: u16 = 3;
/// A clock that shows an earlier year has lost its time, which must not be passed on.
pub const EARLIEST_YEAR: i16 = 2025;
/// A table's word has the unit, and below it the function.
pub const FUNCTION_BITS: i16 = 3;
const FIRST_ROW: usize = 2;

/// A request of 8 bytes, a reply of up to 8 and a gap of 3.5 after each, at 11 bits a byte.
const BITS_IN_AN_EXCHANGE: u32 = 23 * 11;
/// What is allowed for a module to begin its reply. No manual gives a figure.
const TURN_MS: u32 = 10;
const FACTORY_BAUD: u32 = 9600;

#[derive(Clone, Copy, PartialEq)]
pub enum Job {
    Write,
    Poll(Answer),
    /// Some firmware sets its clock from a copy, which only a read brings up to date.
    RefreshClock,
    /// Its register is the one after the last part, and its cell counts the parts that are left.
    SetClock {
        takes_century: bool,
    },
}

pub struct Request {
    pub module: usize,
    pub register: Register,
    pub job: Job,
}

impl Request {
    fn function(&self) -> i16 {
        match self.job {
            Job::Write | Job::SetClock { .. } => write_function(self.register).unwrap_or_default(),
            Job::Poll(_) | Job::RefreshClock => self.register.space.code(),
        }
    }
}

/// The values that the program looks at, or compares a wish with.
pub fn polled<'a>(scope: &'a Scope, sent: &[Sent], reads: &BTreeSet<Register>) -> Vec<&'a Remote> {
    let is_needed = |remote: &&Remote| {
        reads.contains(&remote.answer.word())
            || reads.contains(&remote.answer.ok())
            || sent.iter().any(|it| it.remote == **remote && it.wish.is_some())
    };
    scope.remotes().map(|(_, remote)| remote).filter(is_needed).collect()
}

/// The writes come first, since their cells have been given out, and the clocks last. Of those, the ones that take a year
/// with its century come after the others.
pub fn requests(scope: &Scope, sent: &[Sent], polled: &[&Remote]) -> Vec<Request> {
    let write = |Sent { remote, .. }: &Sent| {
        Some(Request { module: remote.module, register: remote.written_at?, job: Job::Write })
    };
    let mut requests: Vec<_> = sent.iter().filter_map(write).collect();
    for remote in polled {
        let poll = |(register, answer)| Request { module: remote.module, register, job: Job::Poll(answer) };
        requests.extend(remote.polls().into_iter().map(poll));
    }
    let mut settings = [Vec::new(), Vec::new()];
    for module in scope.clocks.iter().map(|clock| clock.module) {
        let Some(model) = scope.neighbours.all[module].declared.as_ref().map(|it| &it.model) else {
            continue;
        };
        let Some(register) = model.registers.first(Role::SetClock) else { continue };
        if model.behaviour.clock_edits_a_copy {
            requests.push(Request { module, register, job: Job::RefreshClock });
        }
        let year = register.plus(YEAR);
        let takes_century = model.registers.info(year).is_some_and(|it| it.allows(year, EARLIEST_YEAR));
        let request = Request {
            module,
            register: register.plus(CLOCK_PARTS as u16),
            job: Job::SetClock { takes_century },
        };
        settings[usize::from(takes_century)].push(request);
    }
    requests.extend(settings.into_iter().flatten());
    requests
}

/// Each request's unit and function, its register, and if anything is polled the `ok` of its answer.
pub fn columns(requests: &[Request], scope: &Scope, unwanted: Answer) -> Vec<Vec<i16>> {
    let unit = |it: &Request| scope.neighbours.port(it.module).map_or(0, |port| i16::from(port.unit));
    let answer = |it: &Request| if let Job::Poll(answer) = it.job { answer } else { unwanted };
    let mut columns = vec![
        requests.iter().map(|it| unit(it) << FUNCTION_BITS | it.function()).collect(),
        requests.iter().map(|it| it.register.number as i16).collect(),
    ];
    if requests.iter().any(|it| matches!(it.job, Job::Poll(_))) {
        columns.push(requests.iter().map(|it| answer(it).ok().number as i16).collect());
    }
    columns
}

/// Puts a column into slots that follow one another, and gives the address of its first row.
pub fn store(column: &[i16], empty_slots: &mut Vec<usize>, storage: &mut Program) -> Option<Register> {
    let count = column.len().div_ceil(ROWS_IN_A_SLOT);
    let start = empty_slots.windows(count).rposition(|run| run[count - 1] - run[0] == count - 1)?;
    let first = empty_slots[start];
    for (slot, rows) in empty_slots.drain(start..start + count).zip(column.chunks(ROWS_IN_A_SLOT)) {
        let mut words = Words::default();
        words[1] = TABLE_MARK;
        words[FIRST_ROW..FIRST_ROW + rows.len()].copy_from_slice(rows);
        storage.set(slot, &words);
    }
    Some(slot_address(first).plus(FIRST_ROW as u16))
}

pub fn cell(first: Register, row: usize) -> Register {
    first.plus(row_offset(row))
}

pub fn summary(requests: &[Request], sent: &[Sent], scope: &Scope) -> BusUse {
    let neighbours = &scope.neighbours;
    let modules: BTreeSet<_> = requests.iter().map(|it| it.module).collect();
    let mut speeds =
        modules.iter().chain([&neighbours.own]).filter_map(|&it| neighbours.port(it)?.speed.as_ref());
    let baud = speeds.next().map_or(FACTORY_BAUD, |&(baud, _)| baud.max(1));
    let each_ms = (BITS_IN_AN_EXCHANGE * 1000).div_ceil(baud) + TURN_MS;
    let kept = sent.iter().filter(|it| it.is_kept).map(|it| &it.remote);
    BusUse {
        kept: kept.map(|it| (neighbours.all[it.module].module.name.clone(), it.register)).collect(),
        modules: modules.iter().map(|&it| neighbours.all[it].module.name.clone()).collect(),
        reads: requests.iter().filter(|it| matches!(it.job, Job::Poll(_))).count(),
        round_ms: each_ms * requests.len() as u32,
    }
}
