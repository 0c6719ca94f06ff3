//! Insert, replace, delete, move and copy.

use super::{SlotError, SlotForm};
use crate::{
    Analysis, Diagnostic, Edit, Lines, Problem, Span, apply,
    rewrite::{
        renumber::{NEW, Placement, placements, renumber},
        statements::TopStatement,
    },
};

/// Each names the first slot of a statement, or for `Insert` an empty one too.
#[derive(Clone)]
pub enum SlotEdit {
    Insert(usize, SlotForm),
    Replace(usize, SlotForm),
    Delete(usize),
    MoveUp(usize),
    MoveDown(usize),
    Copy(usize),
}

pub struct Edited {
    pub analysis: Analysis,
    /// Where the statement now is, or what has taken its place.
    pub slot: usize,
}

impl Edited {
    /// Those on the line of that statement.
    pub fn warnings(&self) -> Vec<Problem> {
        let (compiled, lines) = (&self.analysis.compiled, Lines::new(&self.analysis.source));
        let is_here = |found: &&Diagnostic| Some(lines.line(found.span.start)) == compiled.line_of(self.slot);
        compiled.diagnostics.iter().filter(is_here).map(|found| found.problem.clone()).collect()
    }
}

impl SlotEdit {
    fn slot(&self) -> usize {
        use SlotEdit::*;
        let (Insert(slot, _) | Replace(slot, _) | Delete(slot) | MoveUp(slot) | MoveDown(slot) | Copy(slot)) =
            self;
        *slot
    }
}

impl Analysis {
    /// The source after the change, analysed. Jumps lead to the same statements as before.
    pub fn edit_slots(&self, edit: &SlotEdit) -> Result<Edited, SlotError> {
        sound(self)?;
        let touched = self.touched(edit);
        let apart = self.again(&apply(&self.source, &self.line_breaks(&touched))).kept();
        let (edits, placements) = apart.plan(edit, &touched)?;
        let newcomer = placements.iter().find(|placement| placement.inherits == NEW);
        let entry = newcomer
            .or(placements.iter().find(|placement| placement.inherits.contains(&edit.slot())))
            .and_then(|placement| placement.taken_by);
        let edited = renumber(&apply(&apart.source, &edits), &self.scope.neighbours, placements)
            .map_err(|slot| SlotError::SlotIsData { slot })?;
        let analysis = self.again(&edited).kept();
        let slot = entry
            .and_then(|entry| Some(analysis.top_statements().get(entry)?.slots.start))
            .unwrap_or(edit.slot());
        sound(&analysis).map(|()| Edited { analysis, slot })
    }

    /// Where a statement goes that is to run after all the others. Empty slots that keep data do not count.
    pub fn end_of_statements(&self) -> usize {
        let is_data =
            |entry: &TopStatement| entry.is_single_slot && self.draft.slot(entry.slots.start)[0] == 0;
        let ends =
            self.top_statements().into_iter().filter(|entry| !is_data(entry)).map(|entry| entry.slots.end);
        ends.chain(self.units.iter().filter(|unit| unit.item.is_none()).map(|unit| unit.slots.end))
            .max()
            .unwrap_or(0)
    }

    /// The entry that an edit is about, and for a move its neighbour. An insertion may have none.
    fn touched(&self, edit: &SlotEdit) -> Vec<usize> {
        let top_statements = self.top_statements();
        let mut order: Vec<_> =
            (0..top_statements.len()).filter(|&index| !top_statements[index].slots.is_empty()).collect();
        order.sort_by_key(|&index| top_statements[index].slots.start);
        let place = order.partition_point(|&index| top_statements[index].slots.start < edit.slot());
        let is_there =
            order.get(place).is_some_and(|&index| top_statements[index].slots.start == edit.slot());
        let places = match edit {
            SlotEdit::Insert(..) if !is_there => place.saturating_sub(1)..place,
            _ if !is_there => 0..0,
            SlotEdit::MoveUp(_) => place.saturating_sub(1)..place + 1,
            SlotEdit::MoveDown(_) => place..order.len().min(place + 2),
            _ => place..place + 1,
        };
        order[places].to_vec()
    }

    /// Gives each of these entries lines of its own.
    fn line_breaks(&self, touched: &[usize]) -> Vec<Edit> {
        let (top_statements, lines) = (self.top_statements(), Lines::new(&self.source));
        let is_filler = |c: char| c.is_whitespace() || c == ';';
        let mut breaks = Vec::new();
        for span in touched.iter().map(|&index| top_statements[index].span) {
            let before = self.source[lines.around(span.start).start..span.start].trim_end_matches(is_filler);
            if !before.is_empty() {
                breaks.push(Span { start: lines.around(span.start).start + before.len(), end: span.start });
            }
            let after = self.source[span.end..lines.around(span.end).end].trim_start_matches(is_filler);
            if !after.is_empty() && !after.starts_with('#') {
                breaks.push(Span { start: span.end, end: lines.around(span.end).end - after.len() });
            }
        }
        breaks.sort_unstable();
        breaks.dedup();
        breaks.into_iter().map(|span| Edit::new(span, "\n")).collect()
    }

    fn plan(&self, edit: &SlotEdit, touched: &[usize]) -> Result<(Vec<Edit>, Vec<Placement>), SlotError> {
        let (top_statements, mut placements) = (self.top_statements(), placements(self));
        let newcomer = |placements: &mut Vec<Placement>, index: usize, slot: usize| {
            placements
                .iter_mut()
                .flat_map(|placement| &mut placement.taken_by)
                .filter(|it| **it >= index)
                .for_each(|it| *it += 1);
            placements.insert(
                index,
                Placement { slots: slot..slot, taken_by: Some(index), inherits: NEW, stays: false },
            );
        };
        let edits = match (edit, touched) {
            (SlotEdit::Insert(slot, form), &[index]) if top_statements[index].slots.start == *slot => {
                newcomer(&mut placements, index, *slot);
                vec![Edit::new(
                    Span::empty_at(self.with_comments(&top_statements[index]).start),
                    form.line()? + "\n",
                )]
            }
            (SlotEdit::Insert(slot, form), &[index]) => {
                newcomer(&mut placements, index + 1, *slot);
                vec![Edit::new(
                    Span::empty_at(self.with_comments(&top_statements[index]).end),
                    format!("\n{}", form.line()?),
                )]
            }
            (SlotEdit::Insert(slot, form), _) => {
                newcomer(&mut placements, 0, *slot);
                vec![self.first_statement(top_statements.first(), &form.line()?)]
            }
            (SlotEdit::Replace(_, form), &[index]) => {
                let statement = top_statements[index].statement;
                vec![Edit::new(
                    statement.to(self.comment_after(statement).unwrap_or(statement)),
                    form.line()?,
                )]
            }
            (SlotEdit::Copy(_), &[index]) => {
                let TopStatement { statement, slots, .. } = &top_statements[index];
                newcomer(&mut placements, index + 1, slots.end);
                let end = self.with_comments(&top_statements[index]).end;
                vec![Edit::new(Span::empty_at(end), format!("\n{}", self.text(Span { end, ..*statement })))]
            }
            (SlotEdit::Delete(_), &[index]) => {
                placements[index].taken_by = None;
                placements[index + 1..]
                    .iter_mut()
                    .flat_map(|placement| &mut placement.taken_by)
                    .for_each(|it| *it -= 1);
                self.removal(&top_statements[index])
            }
            (SlotEdit::MoveUp(_) | SlotEdit::MoveDown(_), &[a, b]) => {
                (placements[a].inherits, placements[b].inherits) =
                    (placements[b].inherits.clone(), placements[a].inherits.clone());
                let [a, b] = [a, b].map(|index| self.with_comments(&top_statements[index]));
                vec![Edit::new(a, self.text(b)), Edit::new(b, self.text(a))]
            }
            _ => return Err(SlotError::NoStatementThere),
        };
        Ok((edits, placements))
    }

    /// An entry's whole lines, and the comment lines straight above them.
    fn with_comments(&self, entry: &TopStatement) -> Span {
        let lines = Lines::new(&self.source);
        let mut start = lines.around(entry.span.start).start;
        while let Some(above) = start.checked_sub(1).map(|end| lines.around(end))
            && self.text(above).trim_start().starts_with('#')
        {
            start = above.start;
        }
        Span { start, end: lines.around(entry.span.end).end }
    }

    /// Labels stay, and so come to stand for the next statement.
    fn removal(&self, entry: &TopStatement) -> Vec<Edit> {
        let lines = Lines::new(&self.source);
        let (start, end) = (lines.around(entry.item.span.start).start, lines.around(entry.span.end).end);
        let own = match self.source[start..entry.item.span.start].trim().is_empty() {
            true => Span { start, end: self.source.len().min(end + 1) },
            false => Span { start: entry.item.span.start, end },
        };
        let pins = entry.pins.iter().filter(|pin| pin.end <= own.start);
        pins.chain([&own]).map(|&span| Edit::new(span, "")).collect()
    }

    /// It goes above any other statement, or else below the declarations.
    fn first_statement(&self, first: Option<&TopStatement>, line: &str) -> Edit {
        if let Some(first) = first {
            return Edit::new(Span::empty_at(self.with_comments(first).start), format!("{line}\n"));
        }
        self.addition(line)
    }
}

fn sound(analysis: &Analysis) -> Result<(), SlotError> {
    let error = analysis.compiled.diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    error
        .map_or(Ok(()), |Diagnostic { problem, .. }| Err(SlotError::WouldNotBuild { cause: problem.clone() }))
}
