//! Random programs that end each pass, and use every statement and operator.

use fastrand::Rng;

use crate::source::{Expr, Source, Statement};

pub const WRITTEN: [&str; 7] = ["a", "b", "kept", "Co1", "Co2", "IR979", "Tim15"];
/// Those that a tick leaves as they are.
pub const UNTIMED: &[&str] = WRITTEN.split_at(6).0;
pub const INPUTS: [&str; 3] = ["DI1", "DI2", "IR11"];

const ARITHMETIC: [&str; 10] = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];
const COMPARISONS: [&str; 6] = ["==", "!=", "<", ">", "<=", ">="];
/// Runs start a few seconds before midnight.
const TIMES: [[i8; 3]; 5] = [[23, 59, 57], [23, 59, 59], [0, 0, 0], [0, 0, 2], [1, 0, 2]];

struct Maker<'a> {
    random: &'a mut Rng,
    written: &'a [&'static str],
    ids: usize,
    counters: Vec<usize>,
    /// Labels that are still to come in the enclosing blocks.
    labels: Vec<usize>,
    formula: Option<Expr>,
    subroutines: usize,
    in_subroutine: bool,
}

pub fn program(random: &mut Rng, model: &'static str, written: &[&'static str]) -> Source {
    let mut maker = Maker {
        random,
        written,
        ids: 0,
        counters: Vec::new(),
        labels: Vec::new(),
        formula: None,
        subroutines: 0,
        in_subroutine: true,
    };
    let formula = maker.expr(1);
    maker.formula = Some(formula.clone());
    let mut subroutines = Vec::new();
    for _ in 0..maker.random.usize(0..3) {
        subroutines.push(maker.block(1, 3));
        maker.subroutines += 1;
    }
    maker.in_subroutine = false;
    Source { model, formula, subroutines, main: maker.block(2, 5) }
}

impl Maker<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }

    fn leaf(&mut self) -> Expr {
        match (self.random.u8(..20), self.counters.last(), &self.formula) {
            (0, ..) => Expr::Number(self.pick(&[i16::MIN, i16::MAX, -1, 16, 255, 1000])),
            (1..=5, ..) => Expr::Number(self.random.i16(-1..4)),
            (6..=8, Some(&counter), _) => Expr::Counter(counter),
            (9, _, Some(formula)) => Expr::Formula(Box::new(formula.clone())),
            (10..=14, ..) => Expr::Name(self.pick(&INPUTS)),
            _ => Expr::Name(self.pick(self.written)),
        }
    }

    fn binary(&mut self, operators: &[&'static str], side: impl Fn(&mut Self) -> Expr) -> Expr {
        Expr::Binary(self.pick(operators), Box::new(side(self)), Box::new(side(self)))
    }

    fn expr(&mut self, depth: usize) -> Expr {
        let Some(inner) = depth.checked_sub(1) else { return self.leaf() };
        match self.random.u8(..20) {
            0..=5 => self.leaf(),
            6..=12 => self.binary(&ARITHMETIC, |this| this.expr(inner)),
            13 => Expr::Unary(self.pick(&["-", "~", "!"]), Box::new(self.expr(inner))),
            14 => Expr::Element(Box::new(self.expr(inner))),
            15 | 16 => {
                let (name, count) =
                    self.pick(&[("min", 2), ("max", 2), ("average", 2), ("abs", 1), ("limit", 3)]);
                Expr::Function(name, (0..count).map(|_| self.expr(inner)).collect())
            }
            _ => self.condition(inner),
        }
    }

    fn condition(&mut self, depth: usize) -> Expr {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..20) {
            0..=5 if depth > 0 => self.binary(&["&&", "||"], |this| this.condition(inner)),
            6 if depth > 0 => Expr::Unary("!", Box::new(self.condition(inner))),
            7 if self.formula.is_some() => Expr::Recently {
                id: self.id(),
                condition: Box::new(self.condition(0)),
                ticks: self.random.u64(1..9),
            },
            8..=10 => self.leaf(),
            11..=15 => {
                let input = Expr::Name(self.pick(&INPUTS));
                Expr::Binary(
                    self.pick(&COMPARISONS),
                    Box::new(input),
                    Box::new(Expr::Number(self.random.i16(0..2))),
                )
            }
            _ => self.binary(&COMPARISONS, |this| this.expr(inner)),
        }
    }

    fn block(&mut self, depth: usize, longest: usize) -> Vec<Statement> {
        let label = (self.random.u8(..6) == 0).then(|| self.id());
        self.labels.extend(label);
        let mut block: Vec<_> = (0..self.random.usize(1..=longest)).map(|_| self.statement(depth)).collect();
        if let Some(label) = label {
            self.labels.pop();
            block.extend([Statement::Label(label), self.assignment(None)]);
        }
        block
    }

    fn assignment(&mut self, target: Option<Expr>) -> Statement {
        let target = target.unwrap_or_else(|| match self.random.u8(..8) {
            0 => Expr::Element(Box::new(self.leaf())),
            _ => Expr::Name(self.pick(self.written)),
        });
        let operator = if self.random.u8(..4) == 0 { self.pick(&ARITHMETIC) } else { "" };
        let depth = self.random.usize(0..3);
        Statement::Assign { target, operator, value: self.expr(depth) }
    }

    /// Branches that all write one register have a shorter way of their own.
    fn choice(&mut self, target: &Expr) -> Statement {
        let otherwise =
            if self.random.bool() { self.choice(target) } else { self.assignment(Some(target.clone())) };
        Statement::If(self.condition(1), vec![self.assignment(Some(target.clone()))], vec![otherwise])
    }

    fn statement(&mut self, depth: usize) -> Statement {
        let Some(inner) = depth.checked_sub(1) else { return self.simple_statement() };
        let (id, ticks) = (self.id(), self.random.u64(1..9));
        let otherwise = |this: &mut Self, odds| {
            if this.random.u8(..odds) == 0 { this.block(inner, 2) } else { Vec::new() }
        };
        match self.random.u8(..16) {
            0..=3 => Statement::If(self.condition(2), self.block(inner, 2), otherwise(self, 2)),
            4..=6 => Statement::When(id, self.condition(2), self.block(inner, 2), otherwise(self, 4)),
            7 => Statement::Every { id, ticks, body: self.block(inner, 2) },
            8 => Statement::After { id, ticks, condition: self.condition(1), body: self.block(inner, 2) },
            9 => {
                let days = self.random.bool().then(|| self.random.u8(1..128));
                let days = days.map(|any| self.pick(&[any, 0b001_1111, 0b110_0000, 0b001_0000]));
                Statement::At { id, time: self.pick(&TIMES), days, body: self.block(inner, 2) }
            }
            10 => {
                let [from, to] = [-1, 1].map(|lowest| match self.random.u8(..3) {
                    0 => Expr::Binary("&", Box::new(self.leaf()), Box::new(Expr::Number(3))),
                    _ => Expr::Number(self.random.i16(lowest..4)),
                });
                self.counters.push(id);
                let body = self.block(inner, 2);
                self.counters.pop();
                Statement::For { id, from, to, body }
            }
            11 => {
                let target = Expr::Name(self.pick(self.written));
                self.choice(&target)
            }
            _ => self.simple_statement(),
        }
    }

    fn simple_statement(&mut self) -> Statement {
        match self.random.u8(..12) {
            0..=3 if self.subroutines > 0 => Statement::Call(self.random.usize(..self.subroutines)),
            4 if self.in_subroutine => Statement::Return,
            5 | 6 if !self.labels.is_empty() => Statement::Goto(self.pick(&self.labels.clone())),
            _ => self.assignment(None),
        }
    }
}
