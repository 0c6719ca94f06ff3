//! Puts code into slots, and gives every label its number.

use std::{collections::BTreeMap, ops::Range};

use scenarist_catalog::{Program, Runs, Words, models};

use super::generate::{self, Line};
use crate::{
    Diagnostic, Lines, Problem, Span,
    semantics::slot::{Label, Slot},
};

/// What a slot is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// The statement is this very instruction.
    SingleSlot(Span),
    /// One of the slots that carry out a statement.
    Generated(Span),
    /// A write that is made only if the condition of the statement round it holds.
    Action(Span),
    /// The jump that keeps a pass from running on into the subroutines.
    EndOfPass,
    /// It holds stored variables, or a table.
    Storage,
    /// Part of the wait for the inputs at power-on.
    Wait,
}

impl Origin {
    pub fn span(self) -> Option<Span> {
        match self {
            Self::SingleSlot(span) | Self::Generated(span) | Self::Action(span) => Some(span),
            Self::EndOfPass | Self::Storage | Self::Wait => None,
        }
    }
}

/// A statement at the top of the file, and the run of slots that it takes.
#[derive(Clone, Debug)]
pub struct Unit {
    /// Its place among the items. What the compiler puts before the statements has none.
    pub item: Option<usize>,
    pub slots: Range<usize>,
    /// With the routines that it alone calls.
    pub cost: usize,
    /// It is one slot as it stands.
    pub is_single_slot: bool,
}

pub struct Layout<'a> {
    lines: &'a Lines<'a>,
    pub program: Program,
    pub origins: Vec<Option<Origin>>,
    pub labels: BTreeMap<Label, usize>,
    /// Labels that will belong to whatever comes next, wherever that is pinned.
    waiting: Vec<Label>,
    pub jumps: Vec<(usize, Label)>,
    next_slot: usize,
    /// Code runs on through a slot of stored values, which a pin may have put in its way.
    pub skips_storage: bool,
    /// The slots that found no room.
    overflow: Vec<Span>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Layout<'a> {
    pub fn new(storage: Program, lines: &'a Lines<'a>) -> Self {
        let mut origins = vec![None; storage.model.slots];
        storage.used().for_each(|(slot, _)| origins[slot] = Some(Origin::Storage));
        Self {
            lines,
            program: storage,
            origins,
            labels: BTreeMap::new(),
            waiting: Vec::new(),
            jumps: Vec::new(),
            next_slot: 0,
            skips_storage: false,
            overflow: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// It goes before anything else.
    pub fn add_wait(&mut self, slots: &[Words]) -> Range<usize> {
        for (slot, words) in slots.iter().enumerate() {
            self.overflow.extend(self.origins[slot].replace(Origin::Wait).map(|_| Span::default()));
            self.program.set(slot, words);
        }
        self.next_slot = slots.len();
        0..slots.len()
    }

    /// A statement goes to its pin, or else straight after the one before it. Gives its slots.
    pub fn add(&mut self, pin: Option<(i64, Span)>, span: Span, code: &[Line]) -> Range<usize> {
        let slots = self.origins.len();
        if let Some((pin, span)) = pin {
            let Some(slot) = usize::try_from(pin).ok().filter(|&pin| pin < slots) else {
                let larger = models().filter(|model| pin < model.slots as i64);
                let others = larger.map(|model| model.id.as_str()).collect();
                self.diagnostics.push(Problem::NoSuchSlot { slot: pin, last: slots - 1, others }.at(span));
                return slots..slots + generate::slots(code).count();
            };
            self.next_slot = slot;
        }
        let first = self.next_slot;
        let mut clash = None;
        for line in code {
            match line {
                Line::Label(label) => self.waiting.push(*label),
                Line::Slot(slot) => clash = clash.or(self.add_slot(slot, span).err()),
            }
        }
        // A statement's own end is straight after it, whatever is pinned next.
        if self.next_slot > first {
            self.bind_labels();
        }
        self.diagnostics.extend(clash.map(|problem| problem.at(span)));
        first..self.next_slot
    }

    fn bind_labels(&mut self) {
        self.labels.extend(self.waiting.drain(..).map(|label| (label, self.next_slot)));
    }

    fn add_slot(&mut self, slot: &Slot, statement: Span) -> Result<(), Problem> {
        self.bind_labels();
        let rest = self.origins.get(self.next_slot..).unwrap_or_default();
        let stored =
            rest.iter().position(|&origin| origin != Some(Origin::Storage)).filter(|_| self.skips_storage);
        self.next_slot += stored.unwrap_or(0);
        let place = self.next_slot;
        self.next_slot += 1;
        match self.origins.get(place).map(|origin| origin.map(Origin::span)) {
            Some(None) => {
                let origin = if slot.is_single_slot {
                    Origin::SingleSlot(slot.span)
                } else if slot.is_only_action {
                    Origin::Action(slot.span)
                } else {
                    Origin::Generated(slot.span)
                };
                self.origins[place] = Some(origin);
                self.program.set(place, &slot.words);
                self.jumps.extend(slot.label.map(|label| (place, label)));
            }
            Some(Some(Some(other))) => {
                return Err(Problem::SlotTaken { slot: place, line: self.lines.line(other.start) });
            }
            Some(Some(None)) | None => self.overflow.push(statement),
        }
        Ok(())
    }

    /// Routines follow the last statement, or else take a gap that pins have left.
    pub fn add_routines(&mut self, code: &[Line]) {
        self.bind_labels();
        let Some(first) = generate::slots(code).next() else { return };
        let length = generate::slots(code).count() + 1;
        let end = self
            .origins
            .iter()
            .rposition(|origin| origin.and_then(Origin::span).is_some())
            .map_or(0, |last| last + 1);
        let is_free = |start: usize| {
            self.origins.get(start..start + length).is_some_and(|run| run.iter().all(Option::is_none))
        };
        let gap =
            (0..end).find(|&start| is_free(start)).filter(|_| !is_free(end) && self.overflow.is_empty());
        let start = gap.unwrap_or(end.max(self.next_slot));

        let mut guard = Slot { words: Words::default(), label: None, ..first.clone() };
        if let Some(goto) = self.program.model.instructions.values().find(|it| it.runs == Runs::Goto) {
            guard.words[0] = goto.opcode;
            goto.set_jump(&mut guard.words, gap.map_or(0, |start| start + length) as i16);
        }
        let is_room = self.origins.get(start) == Some(&None);
        self.next_slot = start;
        self.add(None, first.span, &[&[Line::Slot(guard)], code].concat());
        if is_room {
            self.origins[start] = Some(Origin::EndOfPass);
        }
    }

    /// Fills the jumps in. True if everything found room.
    pub fn finish(&mut self) -> bool {
        self.bind_labels();
        for (slot, label) in &self.jumps {
            let (mut words, target) =
                (self.program.slot(*slot), self.labels.get(label).copied().unwrap_or_default());
            if let Some(instruction) = self.program.instruction(*slot) {
                instruction.set_jump(&mut words, if target < self.origins.len() { target as i16 } else { 0 });
            }
            self.program.set(*slot, &words);
        }
        let problem = Problem::ProgramTooLong { over: self.overflow.len(), slots: self.origins.len() };
        self.diagnostics.extend(self.overflow.first().map(|&first| problem.at(first)));
        self.overflow.is_empty()
    }
}
