//! Breakpoints that stay with their statements, however the text round them changes.

use scenarist_catalog::Formula;
use serde::{Deserialize, Serialize};

use crate::{Analysis, Problem};

/// Enough for an undo, or for a cut and paste.
const MOST_LOST: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Breakpoint {
    pub line: usize,
    /// Empty for one that always stops.
    pub condition: String,
    /// Its line without the comment and the spacing, by which it is found again.
    code: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Breakpoints {
    /// In line order.
    placed: Vec<Breakpoint>,
    /// Their statements have been deleted, and may come back.
    lost: Vec<Breakpoint>,
}

impl Breakpoint {
    pub fn only_if(&self, analysis: &Analysis) -> Result<Option<Formula>, Problem> {
        (!self.condition.trim().is_empty())
            .then(|| analysis.condition(&self.condition, Some(self.line)))
            .transpose()
    }
}

/// Each line without what tidying up may change.
fn code_lines(source: &str) -> Vec<String> {
    let code = |line: &str| {
        let code = line.split('#').next().unwrap_or_default();
        code.chars().filter(|c| !c.is_whitespace() && *c != ';').flat_map(char::to_lowercase).collect()
    };
    source.split('\n').map(code).collect()
}

impl Breakpoints {
    /// The source may have changed since they were kept. Each goes to the nearest line that has its code.
    pub fn restored(kept: Vec<Breakpoint>, source: &str) -> Self {
        let (lines, mut breakpoints) = (code_lines(source), Self::default());
        for breakpoint in kept {
            let same = (0..lines.len()).filter(|&index| lines[index] == breakpoint.code);
            let nearest = same.min_by_key(|index| (index + 1).abs_diff(breakpoint.line));
            breakpoints.place(breakpoint, nearest, &lines);
        }
        breakpoints
    }

    pub fn all(&self) -> &[Breakpoint] {
        &self.placed
    }

    pub fn toggle(&mut self, line: usize, source: &str) {
        match self.placed.iter().position(|it| it.line == line) {
            Some(index) => drop(self.placed.remove(index)),
            None => {
                let new = Breakpoint { line, condition: String::new(), code: String::new() };
                self.place(new, line.checked_sub(1), &code_lines(source));
            }
        }
    }

    pub fn set_condition(&mut self, line: usize, condition: &str) {
        for breakpoint in self.placed.iter_mut().filter(|it| it.line == line) {
            condition.clone_into(&mut breakpoint.condition);
        }
    }

    pub fn follow_edit(&mut self, old: &str, new: &str) {
        if self.placed.is_empty() && self.lost.is_empty() {
            return;
        }
        let (old, new) = (code_lines(old), code_lines(new));
        let (change, Self { placed, lost }) = (Change::between(&old, &new), std::mem::take(self));
        for breakpoint in lost {
            let back =
                change.new_lines().find(|&index| new[index] == breakpoint.code && change.is_fresh(index));
            self.place(breakpoint, back, &new);
        }
        for breakpoint in placed {
            let index = change.follow(breakpoint.line - 1);
            self.place(breakpoint, index, &new);
        }
    }

    fn place(&mut self, breakpoint: Breakpoint, index: Option<usize>, lines: &[String]) {
        let Some((line, code)) = index.and_then(|index| Some((index + 1, lines.get(index)?.clone()))) else {
            self.lost.drain(..self.lost.len().saturating_sub(MOST_LOST));
            return self.lost.extend((!breakpoint.code.is_empty()).then_some(breakpoint));
        };
        if let Err(at) = self.placed.binary_search_by_key(&line, |it| it.line) {
            self.placed.insert(at, Breakpoint { line, code, ..breakpoint });
        }
    }
}

/// Two texts that have their first `head` lines and their last `tail` lines in common.
struct Change<'a> {
    old: &'a [String],
    new: &'a [String],
    head: usize,
    tail: usize,
}

impl<'a> Change<'a> {
    fn between(old: &'a [String], new: &'a [String]) -> Self {
        let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
        Self { old, new, head, tail }
    }

    fn new_lines(&self) -> std::ops::Range<usize> {
        self.head..self.new.len() - self.tail
    }

    /// A changed line of the new text that has not just moved there.
    fn is_fresh(&self, index: usize) -> bool {
        !self.old[self.head..self.old.len() - self.tail].contains(&self.new[index])
    }

    /// Where an old line is now. Lines count from 0 here.
    fn follow(&self, index: usize) -> Option<usize> {
        let old_lines = self.head..self.old.len() - self.tail;
        if index < old_lines.start {
            return Some(index);
        } else if index >= old_lines.end {
            return (index + self.new.len()).checked_sub(self.old.len());
        }
        let (code, before) = (&self.old[index], &self.old[self.head..index]);
        let is_fresh = |&new: &usize| self.is_fresh(new);
        let without_numbers = |code: &str| code.replace(|c: char| c.is_ascii_digit() || c == ':', "");
        let shared =
            |&new: &usize| self.new[new].chars().zip(code.chars()).take_while(|(a, b)| a == b).count();

        if self.old[old_lines.clone()].concat() == self.new[self.new_lines()].concat() && !code.is_empty() {
            return self.line_with_byte(before.concat().len());
        }
        let twins_before = before.iter().filter(|it| *it == code).count();
        let moved = self.new_lines().filter(|&new| self.new[new] == *code).nth(twins_before);
        let edited_in_place = Some(index).filter(|_| self.old.len() == self.new.len()).filter(is_fresh);
        // Moving a slot renumbers the jumps and the pins in it.
        let renumbered = || {
            self.new_lines()
                .filter(|&new| without_numbers(&self.new[new]) == without_numbers(code))
                .find(is_fresh)
        };
        let most_alike =
            || self.new_lines().filter(|new| shared(new) > 0).filter(is_fresh).rev().max_by_key(shared);
        moved.or(edited_in_place).or_else(renumbered).or_else(most_alike)
    }

    /// Where lines have only been joined or broken.
    fn line_with_byte(&self, byte: usize) -> Option<usize> {
        let mut end = 0;
        self.new_lines().find(|&index| {
            end += self.new[index].len();
            end > byte
        })
    }
}
