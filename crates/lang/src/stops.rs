//! The slots at which a breakpoint on a line stops.

use crate::{
    Analysis, Lines, Span,
    codegen::layout::Origin,
    syntax::ast::{Statement, StatementKind, all_statements, block_at},
};

/// Before a slot. With `acts` it stops only if the slot is about to do its action, or only if it is not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineStop {
    pub slot: usize,
    pub acts: Option<bool>,
}

impl Analysis {
    fn span_of(&self, slot: usize) -> Option<Span> {
        self.origins[slot]?.span()
    }

    /// The statement at the top of the file that a slot is part of.
    fn item_of(&self, slot: usize) -> Option<usize> {
        self.units.iter().find(|unit| unit.slots.contains(&slot))?.item
    }

    /// The slot before which a breakpoint on a line stops: its first, or that of the statement round it.
    pub fn slot_of_line(&self, line: usize) -> Option<usize> {
        let lines = Lines::new(&self.source);
        let spans = (0..self.origins.len()).filter_map(|slot| Some((slot, self.span_of(slot)?)));
        let covering =
            spans.filter(|(_, span)| (lines.line(span.start)..=lines.line(span.end)).contains(&line));
        // What a line needs worked out before the pass is not the line itself.
        covering
            .min_by_key(|&(slot, span)| (self.is_prepared(slot), line - lines.line(span.start), slot))
            .map(|(slot, _)| slot)
    }

    /// For a line that is the action of a slot which also has the condition: that slot, and false if it is the `else`.
    pub fn action_of_line(&self, line: usize) -> Option<(usize, bool)> {
        self.stops_of_line(line).first().and_then(|stop| Some((stop.slot, stop.acts?)))
    }

    /// A line of a block has one for each use.
    pub fn stops_of_line(&self, line: usize) -> Vec<LineStop> {
        let Some((first, span)) = self.slot_of_line(line).and_then(|slot| Some((slot, self.span_of(slot)?)))
        else {
            return Vec::new();
        };
        let all: Vec<_> = (first..self.origins.len()).collect();
        let is_inside = |slot| self.span_of(slot).is_some_and(|it| span.contains(it));
        let runs: Vec<_> = match block_at(&self.items, span.start) {
            Some(_) => all
                .chunk_by(|&a, &b| is_inside(a) && is_inside(b) && self.item_of(a) == self.item_of(b))
                .collect(),
            None => vec![&all],
        };
        let own_slots = |run: &[usize]| {
            run.iter().copied().filter(|&slot| self.span_of(slot) == Some(span)).collect::<Vec<_>>()
        };
        let of_uses = runs
            .into_iter()
            .map(own_slots)
            .filter(|slots| slots.first().is_some_and(|&it| it == first || self.item_of(it).is_some()));
        of_uses.map(|slots| self.stop_among(&slots, span, line)).collect()
    }

    /// `slots` are those of the innermost statement that the line is in, and `span` is that statement.
    fn stop_among(&self, slots: &[usize], span: Span, line: usize) -> LineStop {
        let lines = Lines::new(&self.source);
        if matches!(self.origins[slots[0]], Some(Origin::Action(_))) {
            return LineStop { slot: slots[0], acts: Some(true) };
        }
        let (mut is_action, mut is_else) = (false, false);
        for statement in all_statements(&self.items) {
            statement.visit(&mut |inner| {
                let is_here = |it: &Statement| lines.line(it.span.start) == line;
                is_action |= is_here(inner);
                is_else |= matches!(&inner.kind, StatementKind::Branch { otherwise: Some(block), .. } if block.iter().any(is_here));
            });
        }
        let has_action =
            |&&slot: &&usize| self.draft.instruction(slot).is_some_and(|it| it.fields.contains_key("action"));
        match slots.iter().rfind(has_action).filter(|_| is_action && lines.line(span.start) < line) {
            Some(&slot) => LineStop { slot, acts: Some(!is_else) },
            None => LineStop { slot: slots[0], acts: None },
        }
    }
}
