//! After statements have come, gone or changed their length, mends every slot number in the text.

use std::ops::Range;

use scenarist_catalog::{FieldKind, Register, Role, SLOT_STRIDE, Words, slot_address, slot_at};

use super::statements::TopStatement;
use crate::{
    Analysis, Edit, Span, apply,
    compile::{Safeguards, run},
    decode_slot,
    semantics::encode,
    semantics::scope::Neighbours,
    syntax::{
        ast::{Content, Expr, ExprKind, Statement, StatementKind},
        lexer,
    },
};

/// What a statement that is new inherits.
pub const NEW: Range<usize> = usize::MAX..usize::MAX;

/// A place in the old program, and who takes it in the new one.
#[derive(Clone)]
pub struct Placement {
    pub slots: Range<usize>,
    /// An entry of the new source.
    pub taken_by: Option<usize>,
    /// The old slots whose jumps follow that entry.
    pub inherits: Range<usize>,
    /// It keeps data, so it does not close up after what is removed before it.
    pub stays: bool,
}

/// Each entry in its own place, in source order.
pub fn placements(analysis: &Analysis) -> Vec<Placement> {
    let placement = |(index, entry): (usize, TopStatement)| {
        let has_spare =
            matches!(&entry.item.content, Some(Content::Statement { spare, .. }) if !spare.is_empty());
        let stays = has_spare || (entry.is_single_slot && analysis.draft.slot(entry.slots.start)[0] == 0);
        Placement { slots: entry.slots.clone(), taken_by: Some(index), inherits: entry.slots, stays }
    };
    analysis.top_statements().into_iter().enumerate().map(placement).collect()
}

struct Moves {
    /// Each placement with its new slots, in slot order.
    placements: Vec<(Placement, Range<usize>)>,
}

/// Gives the slot whose words the program uses as registers, if code would run over it.
pub fn renumber(
    edited: &str,
    neighbours: &Neighbours,
    mut placements: Vec<Placement>,
) -> Result<String, usize> {
    // Without pins nothing can collide, so every statement's length comes out.
    let pinned = run(edited, neighbours, Safeguards::LeftOut);
    let pins: Vec<_> = pinned.top_statements().into_iter().map(|entry| entry.pins).collect();
    let unpinned = apply(edited, &pins.iter().flatten().map(|&pin| Edit::new(pin, "")).collect::<Vec<_>>());
    // A slot's number means what it does before the compiler adds slots of its own.
    let safeguards = if pinned.numbered.is_empty() { Safeguards::Added } else { Safeguards::LeftOut };
    let loose = run(&unpinned, neighbours, safeguards);
    let top_statements = loose.top_statements();

    placements.sort_by_key(|placement| placement.slots.start);
    let first = loose.units.iter().filter(|unit| unit.item.is_none()).map(|unit| unit.slots.len()).sum();
    let moves = Moves::new(placements, first, |entry| match top_statements.get(entry) {
        Some(entry) if loose.compiled.program.is_some() => entry.slots.len(),
        // A statement with an error has no slots yet.
        entry => entry.map_or(0, |entry| entry.slots.len().max(1)),
    });

    let (mut edits, mut next) = (Vec::new(), first);
    for (index, entry) in top_statements.iter().enumerate() {
        let Some((_, slots)) =
            moves.placements.iter().find(|(placement, _)| placement.taken_by == Some(index))
        else {
            continue;
        };
        if slots.start != next || pins.get(index).is_some_and(|pins| !pins.is_empty()) {
            edits.push(Edit::new(Span::empty_at(entry.statement.start), format!("{}: ", slots.start)));
        }
        next = slots.end;
        edits.extend(moves.raw_slot(&loose, entry)?);
    }
    for item in &loose.items {
        let mut registers = Vec::new();
        item.visit_expressions(&mut |expr| {
            if let ExprKind::Register(register) = expr.kind {
                registers.push((expr.span, register));
            }
        });
        edits.extend(moves.registers(&loose, registers)?);
        for statement in item.statements() {
            statement.visit(&mut |statement| edits.extend(moves.numbered_jump(&loose, statement)));
        }
    }
    Ok(apply(&loose.source, &edits))
}

impl Moves {
    /// Neighbours stay neighbours, and a gap takes up what grows before it.
    fn new(placements: Vec<Placement>, first: usize, length: impl Fn(usize) -> usize) -> Self {
        let (mut old_end, mut next) = (first, first);
        let placed = placements.into_iter().map(|placement| {
            let start = if placement.slots.start <= old_end && !placement.stays {
                next
            } else {
                placement.slots.start.max(next)
            };
            (old_end, next) = (placement.slots.end, start + placement.taken_by.map_or(0, &length));
            (placement, start..next)
        });
        Self { placements: placed.collect() }
    }

    fn new_slot_of(&self, slot: usize) -> Option<usize> {
        let (placement, slots) =
            self.placements.iter().find(|(placement, _)| placement.inherits.contains(&slot))?;
        Some(slots.start + (slot - placement.inherits.start).min(slots.len().saturating_sub(1)))
    }

    /// A jump to 0 ends the pass, whatever stands there. A jump into a gap stays in that gap.
    fn target(&self, slot: i16, slots: usize) -> i16 {
        let Some(slot) = usize::try_from(slot).ok().filter(|slot| (1..slots).contains(slot)) else {
            return slot;
        };
        let in_gap = || {
            let before = self.placements.iter().rfind(|(placement, _)| placement.slots.start < slot);
            let after = self.placements.iter().find(|(placement, _)| placement.slots.start >= slot);
            slot.max(before.map_or(0, |(_, slots)| slots.end))
                .min(after.map_or(usize::MAX, |(_, slots)| slots.start))
        };
        Some(self.new_slot_of(slot).unwrap_or_else(in_gap)).filter(|&target| target < slots).unwrap_or(0)
            as i16
    }

    fn numbered_jump(&self, analysis: &Analysis, statement: &Statement) -> Option<Edit> {
        let given: &Expr = match &statement.kind {
            StatementKind::Jump { slot, .. } => slot,
            StatementKind::Call { call, .. } => {
                let fields = encode::fit(statement, analysis.context())?.fields;
                let &(_, span) = fields.iter().find(|(field, _)| field.kind == FieldKind::Slot)?;
                &call.arguments.iter().find(|argument| argument.value.span == span)?.value
            }
            _ => return None,
        };
        let old = analysis.scope.constant(given, None).ok()?;
        let new = self.target(old, analysis.draft.model.slots);
        (new != old).then(|| Edit::new(given.span, new.to_string()))
    }

    /// The registers that are words of a slot move with that slot.
    fn registers(&self, analysis: &Analysis, named: Vec<(Span, Register)>) -> Result<Vec<Edit>, usize> {
        let model = analysis.draft.model;
        let mut edits = Vec::new();
        for (span, register) in named {
            let is_word =
                model.registers.locate(register).is_some_and(|location| location.role == Role::Program);
            let Some(slot) = slot_at(register).filter(|_| is_word) else { continue };
            let is_removed = self
                .placements
                .iter()
                .any(|(placement, _)| placement.taken_by.is_none() && placement.inherits.contains(&slot));
            let word = (register.number - slot_address(0).number) % SLOT_STRIDE as u16;
            match self.new_slot_of(slot) {
                Some(_) if is_removed => return Err(slot),
                Some(new) if new != slot => edits.push(Edit::new(span, slot_address(new).plus(word))),
                None if self.placements.iter().any(|(_, slots)| slots.contains(&slot)) => return Err(slot),
                _ => {}
            }
        }
        Ok(edits)
    }

    /// Raw words and the manual's notation are spelled anew if a number in them has to change.
    fn raw_slot(&self, analysis: &Analysis, entry: &TopStatement) -> Result<Option<Edit>, usize> {
        let (program, slot) = (&analysis.draft, entry.slots.start);
        let is_raw = matches!(entry.item.content, Some(Content::Words(_) | Content::Notation(_)));
        let Some(instruction) = program.instruction(slot).filter(|_| is_raw) else { return Ok(None) };
        let mut words: Words = program.slot(slot);
        if let Some(jump) = instruction.jump(&words) {
            instruction.set_jump(&mut words, self.target(jump.slot, program.model.slots));
        }
        let line = decode_slot(program.model, &words);
        let named = lexer::tokens(&line).into_iter().filter_map(|token| match token.kind {
            lexer::Kind::Register(register) => Some((token.span, register)),
            _ => None,
        });
        let edits = self.registers(analysis, named.collect())?;
        let is_changed = words != program.slot(slot) || !edits.is_empty();
        Ok(is_changed.then(|| Edit::new(entry.statement, apply(&line, &edits))))
    }
}
