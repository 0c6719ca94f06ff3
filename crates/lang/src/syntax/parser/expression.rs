use super::{Parsed, Parser};
use crate::{
    Problem,
    syntax::{
        ast::{Argument, Call, Expr, ExprKind},
        lexer::Kind,
        literal,
    },
};

/// C's binary operators, loosest first, then `..` for a run of weekdays and `@` for a peer's register.
const PRECEDENCE: [&[&str]; 11] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
    &["..", "@"],
];

/// Where `==` and `+` are in that list.
const COMPARISONS: usize = 5;
const SUMS: usize = 8;

/// As in `Garden.Heating.floor.ok`.
const MOST_MEMBERS: usize = 3;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.binary(0))
    }

    /// One end of a range, or the time of `at`.
    pub(super) fn sum(&mut self) -> Parsed<Expr> {
        self.with_range(true, |parser| parser.nested(|parser| parser.binary(SUMS)))
    }

    fn operator(&self) -> Option<&'static str> {
        match self.peek().kind {
            Kind::Symbol(operator) => Some(operator),
            _ if self.at_word("and") => Some("&&"),
            _ if self.at_word("or") => Some("||"),
            _ => None,
        }
    }

    /// `not` and `during` are names unless a value follows them.
    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let kind = if self.at_word("not") && self.starts_value(1) {
            self.advance();
            ExprKind::Unary("!", Box::new(self.nested(|parser| parser.binary(COMPARISONS))?))
        } else if self.at_word("during") && self.starts_value(1) {
            self.advance();
            ExprKind::During(self.nested(Self::periods)?)
        } else {
            return self.unary();
        };
        Ok(Expr { kind, span: start.to(self.previous()) })
    }

    fn binary(&mut self, loosest: usize) -> Parsed<Expr> {
        let mut left = self.operand()?;
        while let Some(operator) = self.operator()
            && let Some(level) = PRECEDENCE.iter().position(|level| level.contains(&operator))
            && level >= loosest
            && !(self.in_range && operator == "..")
        {
            // A long chain makes as deep a tree as brackets do.
            self.deepen()?;
            self.advance();
            let right = self.binary(level + 1)?;
            let span = left.span.to(right.span);
            left = Expr { kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)), span };
        }
        Ok(left)
    }

    pub(super) fn unary(&mut self) -> Parsed<Expr> {
        let Kind::Symbol(operator @ ("-" | "+" | "!" | "~")) = self.peek().kind else {
            return self.primary();
        };
        let start = self.advance();
        let operand = self.nested(Self::unary)?;
        let span = start.to(operand.span);
        let kind = match (operator, &operand.kind) {
            ("-", ExprKind::Number(number)) => ExprKind::Number(-number),
            ("-", &ExprKind::Quantity(word, unit)) => ExprKind::Quantity(-word, unit),
            ("+", _) => operand.kind,
            _ => ExprKind::Unary(operator, Box::new(operand)),
        };
        Ok(Expr { kind, span })
    }

    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let kind = match self.peek().kind {
            Kind::Number(number) => self.literal(ExprKind::Number(number)),
            Kind::Duration(milliseconds) => self.literal(ExprKind::Duration(milliseconds)),
            Kind::TimeOfDay(time) => self.literal(ExprKind::TimeOfDay(time)),
            Kind::Quantity(word, unit) => self.literal(ExprKind::Quantity(word, unit)),
            Kind::Register(register) => self.literal(ExprKind::Register(register)),
            Kind::Word => self.word()?,
            Kind::Symbol("(") => self.enclosed("(", ")")?.kind,
            _ => return self.fail(Problem::ExpectedValue),
        };
        let mut value = Expr { kind, span: start.to(self.previous()) };
        for _ in 0..MOST_MEMBERS {
            if !self.at(".") || !matches!(self.ahead(1).kind, Kind::Word | Kind::Register(_)) {
                break;
            }
            self.advance();
            let member = self.name();
            value = Expr { span: start.to(member.span), kind: ExprKind::Member(Box::new(value), member) };
        }
        Ok(value)
    }

    fn literal(&mut self, kind: ExprKind) -> ExprKind {
        self.advance();
        kind
    }

    fn word(&mut self) -> Parsed<ExprKind> {
        let name = self.name();
        Ok(match literal::space(&name.text) {
            Some(space) if self.at("[") => ExprKind::Indexed(space, Box::new(self.enclosed("[", "]")?)),
            _ if self.at("(") => ExprKind::Call(Call { name, arguments: self.arguments()? }),
            _ => ExprKind::Name(name.text),
        })
    }

    fn enclosed(&mut self, open: &'static str, close: &'static str) -> Parsed<Expr> {
        self.open(open)?;
        let inner = self.with_range(false, Self::expression)?;
        self.expect(close).map(|()| inner)
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Argument>> {
        self.open("(")?;
        let mut arguments = Vec::new();
        loop {
            self.skip_newlines();
            if self.eat(")") {
                return Ok(arguments);
            }
            let labelled = self.peek().kind == Kind::Word && self.ahead(1).kind == Kind::Symbol(":");
            let label = labelled.then(|| self.name());
            self.advance_if(labelled);
            arguments.push(Argument { label, value: self.with_range(false, Self::expression)? });
            self.skip_newlines();
            if !self.at(")") {
                self.expect(",")?;
            }
        }
    }
}
