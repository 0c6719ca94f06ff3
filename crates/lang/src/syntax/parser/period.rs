//! What follows `during`, and the time of `at`: `07:00..09:00 Mon..Fri May..Sep day 1`.

use super::{Parsed, Parser};
use crate::syntax::{
    ast::{Expr, ExprKind},
    lexer::Kind,
};

fn joined(operator: &'static str, left: Expr, right: Expr) -> Expr {
    Expr { span: left.span.to(right.span), kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)) }
}

impl Parser<'_> {
    pub(super) fn periods(&mut self) -> Parsed<Vec<Expr>> {
        let mut periods = vec![self.period()?];
        while self.starts_value(0) {
            self.deepen()?;
            periods.push(self.period()?);
        }
        Ok(periods)
    }

    /// One period stands as it is, and several as a `During`.
    pub(super) fn days(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        let mut periods = self.nested(Self::periods)?;
        Ok(match periods.len() {
            1 => periods.remove(0),
            _ => Expr { kind: ExprKind::During(periods), span: start.to(self.previous()) },
        })
    }

    /// `Mon..Wed | Sat`
    fn period(&mut self) -> Parsed<Expr> {
        let mut period = self.run()?;
        while self.at("|") {
            self.deepen()?;
            self.advance();
            period = joined("|", period, self.run()?);
        }
        Ok(period)
    }

    fn run(&mut self) -> Parsed<Expr> {
        if self.at_word("day") && matches!(self.ahead(1).kind, Kind::Number(_)) {
            let (start, days) = (self.advance(), self.run()?);
            return Ok(Expr { span: start.to(days.span), kind: ExprKind::Unary("day", Box::new(days)) });
        }
        let first = self.sum()?;
        if self.eat("..") { Ok(joined("..", first, self.sum()?)) } else { Ok(first) }
    }
}
