//! Follows a pass from slot to slot: forward jumps become conditions, and calls are written out.

use std::collections::BTreeMap;

use scenarist_catalog::{Operand, Register, Runs, Words, behaviour::Returns};

use super::{
    claims::{Event, GapReason, Value},
    path::{Path, Turn, Way},
    registers::slot_writes,
    walker::{Exit, FindingKind, Walker},
};
use crate::{codegen::layout::Unit, lint::jumps_taken};

const DEEPEST_CALL: usize = 4;

/// One run through the slots: a pass, what comes before the first pass, or a call.
#[derive(Clone, Copy)]
struct Sweep {
    /// Where each pass starts.
    start: usize,
    /// The first slot that is not its business.
    end: usize,
    caller: Option<usize>,
    depth: usize,
}

impl<'a> Walker<'a> {
    /// `known` is what the pass before has left in variables.
    pub fn walk(&mut self, known: Vec<(Register, Value)>) {
        let backward = jumps_taken(self.program).into_iter().filter(|(from, to)| to <= from);
        let start = backward.map(|(_, to)| to).min().unwrap_or(0);
        let pass = Sweep { start, end: self.model.slots, caller: None, depth: 0 };
        if start > 0 {
            // The inputs would be read only once.
            self.is_lost |= self.analysis.is_house && (0..start).any(|slot| self.analysis.is_prepared(slot));
            self.sweep(
                0,
                Path::default().under(Turn::default(), Way::Event(Event::PowerOn)),
                Sweep { end: start, ..pass },
            );
        }
        self.initial_values();
        self.sweep(start, Path { known, ..Path::default() }, pass);
    }

    /// Gives the path on which a call comes back.
    fn sweep(&mut self, from: usize, entry: Path, sweep: Sweep) -> Option<Path> {
        let outer_guards = entry.guards.clone();
        let mut pending = BTreeMap::from([(from, vec![entry])]);
        let (mut returned, mut has_left) = (Vec::new(), false);
        while let Some((slot, paths)) = pending.pop_first().filter(|_| self.take_step()) {
            let mut path = self.join(paths)?;
            // All ways have met again, however tangled they were.
            if pending.is_empty() && !has_left && sweep.caller.is_none() {
                path.guards.clone_from(&outer_guards);
            }
            let next = self.visit(slot, path);
            for (exit, path) in std::mem::take(&mut self.exits) {
                let (to, path) = match exit {
                    Exit::Jump(to) => (to, path),
                    Exit::Call(to) if self.never_returns(to) => (to, path),
                    Exit::Call(to) => {
                        let guards = path.guards.len();
                        let back = self.call(slot, to, path, sweep);
                        has_left |= back.as_ref().is_none_or(|back| back.guards.len() != guards);
                        let Some(back) = back else { continue };
                        (next, back)
                    }
                    Exit::Return => match sweep.caller {
                        Some(caller) if caller == 0 || self.model.behaviour.returns == Returns::ToCaller => {
                            returned.push(path);
                            continue;
                        }
                        Some(_) => (1, path),
                        None => {
                            self.is_lost |= !self.model.behaviour.stray_return_starts_over;
                            (0, path)
                        }
                    },
                };
                let is_return = matches!(exit, Exit::Return);
                if to > slot && to < sweep.end && !is_return {
                    pending.entry(to).or_default().push(path);
                } else {
                    has_left = true;
                    let leaks =
                        sweep.caller.is_some() && !is_return && !self.model.behaviour.call_stack_forgets;
                    self.is_lost |= leaks || !(to >= sweep.end || self.starts_pass(to, &path, sweep.start));
                }
            }
        }
        self.join(returned)
    }

    /// Where RETURN always goes to slot 1, an event may keep slot 0 from one pass, unless that guards others.
    fn starts_pass(&self, slot: usize, path: &Path, start: usize) -> bool {
        slot >= start
            && ((start..slot).all(|slot| self.program.slot(slot)[0] == 0)
                || (slot == 1
                    && path.has_event()
                    && self.program.instruction(0).is_none_or(|it| it.jump(&self.program.slot(0)).is_none())))
    }

    fn runs(&self, slot: usize) -> Option<Runs> {
        self.program.instruction(slot).map(|instruction| instruction.runs)
    }

    /// The classic set has no other conditional jump than a call.
    fn never_returns(&self, from: usize) -> bool {
        self.model.behaviour.call_stack_forgets
            && (from..self.model.slots).all(|slot| self.runs(slot) != Some(Runs::Return))
    }

    fn call(&mut self, caller: usize, to: usize, path: Path, sweep: Sweep) -> Option<Path> {
        self.is_lost |= sweep.depth == DEEPEST_CALL;
        let calls =
            self.program.used().filter_map(|(slot, words)| self.program.instruction(slot)?.jump(words));
        let callers = calls.filter(|jump| jump.returns && self.model.landing(jump.slot) == to).count();
        let was_shared = self.place.is_shared;
        self.place.is_shared |= callers > 1;
        let inner = Sweep { end: self.model.slots, caller: Some(caller), depth: sweep.depth + 1, ..sweep };
        let back = self.sweep(to, path, inner);
        self.place.is_shared = was_shared;
        back
    }

    fn unit_at(&self, slot: usize) -> Option<&'a Unit> {
        self.analysis.units.iter().find(|unit| unit.slots.contains(&slot))
    }

    /// Reads the statement that starts at a slot, leaves its ways out in `exits`, and gives the slot after it.
    fn visit(&mut self, slot: usize, mut path: Path) -> usize {
        let wait = self.program.wait().map(|(_, slots)| slots).filter(|slots| slots.contains(&slot));
        let unit = self.unit_at(slot);
        let mut next = unit.map_or(slot + 1, |unit| unit.slots.end);
        self.is_lost |= unit.is_some_and(|unit| unit.slots.start != slot);
        let onward = match unit.and_then(|unit| Some((unit.item?, unit.is_single_slot))) {
            _ if wait.is_some() => {
                next = wait.map_or(next, |slots| slots.end);
                self.skip(slot..next);
                Some(path)
            }
            Some((item, true)) => {
                self.enter(item, slot);
                match self.loop_end(slot) {
                    // An empty loop only takes time.
                    Some(end) if end == slot + 2 && self.runs(slot + 1) == Some(Runs::Goto) => {
                        next = end;
                        self.skip(slot..end);
                        slot_writes(self.model, &self.program.slot(slot))
                            .0
                            .into_iter()
                            .for_each(|it| path.note_write(self.model, it));
                        Some(path)
                    }
                    Some(end) => {
                        next = end;
                        Some(self.give_up(slot..end, path, GapReason::Jumps))
                    }
                    None => self.slot(&self.program.slot(slot), Some(slot), path),
                }
            }
            Some((item, false)) => {
                self.enter(item, slot);
                self.statements(self.items[item].statements(), path)
            }
            // The compiler's own slots end a pass, or do nothing that a sentence has to mention.
            None if unit.is_none() && self.runs(slot) == Some(Runs::Goto) => {
                self.slot_jump(&self.program.slot(slot), path);
                None
            }
            None => Some(path),
        };
        self.exits.extend(onward.map(|path| (Exit::Jump(next % self.model.slots), path)));
        next % self.model.slots
    }

    fn enter(&mut self, item: usize, slot: usize) {
        self.place.item = item;
        self.place.line = self.analysis.compiled.line_of(slot).unwrap_or_default();
    }

    /// These slots only wait.
    fn skip(&mut self, slots: std::ops::Range<usize>) {
        for slot in slots {
            if let Some(item) = self.unit_at(slot).and_then(|unit| unit.item) {
                self.enter(item, slot);
                self.find(FindingKind::Helper);
            }
        }
    }

    /// Tells slots as not explained.
    pub fn give_up(
        &mut self,
        slots: impl IntoIterator<Item = usize>,
        mut path: Path,
        why: GapReason,
    ) -> Path {
        for slot in slots {
            if let Some(item) = self.item_at(slot) {
                self.enter(item, slot);
                self.gap(&mut path, why, slot_writes(self.model, &self.program.slot(slot)));
            }
        }
        path
    }

    /// The statement or the subroutine that a slot belongs to. The compiler's own slots have none.
    pub fn item_at(&self, slot: usize) -> Option<usize> {
        if let Some(unit) = self.unit_at(slot) {
            return unit.item;
        }
        let span = (*self.analysis.origins.get(slot)?)?.span()?;
        self.analysis.items.iter().position(|item| {
            item.name().is_some_and(|name| name.span == span) && !item.statements().is_empty()
                || item.statements().iter().any(|statement| statement.span.contains(span))
        })
    }

    /// The slot after a FOR loop that is sure to end there.
    fn loop_end(&self, slot: usize) -> Option<usize> {
        let (instruction, words) = (self.program.instruction(slot)?, self.program.slot(slot));
        let bound = |name| {
            Some(instruction.fields.get(name)?.operand(&words)).filter(|it| it.code == Operand::CONSTANT)
        };
        if instruction.runs != Runs::Loop || bound("from")?.number > bound("to")?.number {
            return None;
        }
        let lands = |slot| {
            Some(self.model.landing(self.program.instruction(slot)?.jump(&self.program.slot(slot))?.slot))
        };
        let end = lands(slot).filter(|&end| end > slot + 1)?;
        let counter = slot_writes(self.model, &words).0;
        let is_inside = |inner| {
            lands(inner).is_none_or(|to| (inner + 1..=end).contains(&to) || to == slot)
                && self.runs(inner) != Some(Runs::Return)
                && slot_writes(self.model, &self.program.slot(inner)).0.iter().all(|it| !counter.contains(it))
        };
        (slot + 1..end).all(is_inside).then_some(end)
    }

    /// Leaves by the jump or the call in a slot's words.
    pub fn slot_jump(&mut self, words: &Words, path: Path) {
        if let Some(jump) = self.model.instructions.get(&words[0]).and_then(|it| it.jump(words)) {
            let to = self.model.landing(jump.slot);
            self.exits.push((if jump.returns { Exit::Call(to) } else { Exit::Jump(to) }, path));
        }
    }
}
