use super::{Parsed, Parser, Reported};
use crate::{
    Problem,
    syntax::{
        ast::{Call, Expr, ExprKind, Name, Statement, StatementKind},
        lexer::{Kind, is_test_command},
    },
};

const ASSIGNMENTS: [&str; 11] = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

/// Words that start something that cannot stand in a block.
const DECLARATIONS: [&str; 8] = ["model", "peer", "let", "var", "stored", "sub", "test", "never"];

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        let start = self.peek().span;
        let kind = self.nested(Self::statement_kind)?;
        Ok(Statement { kind, span: start.to(self.previous()) })
    }

    fn statement_kind(&mut self) -> Parsed<StatementKind> {
        let word = self.text(self.peek().span).to_owned();
        let is_operand_next = !matches!(self.ahead(1).kind, Kind::Symbol(_) | Kind::Newline | Kind::End)
            && !self.text(self.ahead(1).span).eq_ignore_ascii_case("spare");
        if self.peek().kind == Kind::Word && self.ahead(1).kind == Kind::Symbol(":") {
            let name = self.new_name()?;
            self.advance();
            Ok(StatementKind::Label(name))
        } else if self.at_word("if") || self.at_word("when") {
            self.branch()
        } else if self.eat_word("every") {
            Ok(StatementKind::Every { period: self.expression()?, body: self.block()? })
        } else if self.eat_word("at") {
            self.schedule()
        } else if self.at_soft_word("after") {
            self.delay()
        } else if self.at_wait() {
            self.advance();
            Ok(StatementKind::Wait(self.expression()?))
        } else if self.eat_word("for") {
            self.counted_loop()
        } else if self.eat_word("goto") || self.eat_word("call") {
            Ok(StatementKind::Jump { returns: word.eq_ignore_ascii_case("call"), slot: self.expression()? })
        } else if DECLARATIONS.iter().any(|keyword| self.at_word(keyword))
            || self.at_soft_word("setting")
            || self.at_house_item()
        {
            self.fail(Problem::OnlyAtTop { word })
        } else if is_operand_next && self.at_test_command() {
            self.fail(Problem::OnlyInTest { word })
        } else if matches!(self.peek().kind, Kind::Word | Kind::Register(_)) && !self.at_word("else") {
            self.assignment_or_call()
        } else {
            self.fail(Problem::ExpectedStatement)
        }
    }

    /// `wait()` calls a subroutine of that name.
    fn at_wait(&self) -> bool {
        self.at_word("wait") && self.starts_value(1) && self.ahead(2).kind != Kind::Symbol(")")
    }

    pub(super) fn at_test_command(&self) -> bool {
        self.peek().kind == Kind::Word && is_test_command(self.text(self.peek().span))
    }

    fn branch(&mut self) -> Parsed<StatementKind> {
        let once = self.name().is("when");
        let condition = self.condition()?;
        let then = self.block();
        let before_else = self.next;
        self.skip_newlines();
        let otherwise = if !self.eat_word("else") {
            self.next = before_else;
            None
        } else if self.at_word("if") || self.at_word("when") {
            Some(vec![self.statement()?])
        } else {
            Some(self.block()?)
        };
        Ok(StatementKind::Branch { once, condition, then: then?, otherwise })
    }

    pub(super) fn condition(&mut self) -> Parsed<Expr> {
        let condition = self.expression()?;
        if self.at("=") { self.fail(Problem::AssignmentInCondition) } else { Ok(condition) }
    }

    /// `at 07:00 Mon..Fri { }`
    fn schedule(&mut self) -> Parsed<StatementKind> {
        let time = self.sum()?;
        let has_days = self.peek().kind == Kind::Word || self.at("(");
        let days = has_days.then(|| self.days().map(Box::new)).transpose()?;
        Ok(StatementKind::At { time, days, body: self.block()? })
    }

    /// `after 5min since motion { }`
    fn delay(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let delay = Box::new(self.expression()?);
        self.expect_word("since")?;
        Ok(StatementKind::After { delay, condition: self.condition()?, body: self.block()? })
    }

    /// `for i in 1..8 { }`
    fn counted_loop(&mut self) -> Parsed<StatementKind> {
        let counter = self.new_name()?;
        self.expect_word("in")?;
        let from = self.with_range(true, Self::expression)?;
        self.expect("..")?;
        Ok(StatementKind::For {
            counter,
            from: Box::new(from),
            to: Box::new(self.expression()?),
            body: self.block()?,
        })
    }

    fn assignment_or_call(&mut self) -> Parsed<StatementKind> {
        let target = self.primary()?;
        match (&self.peek().kind, target.kind.clone()) {
            (&Kind::Symbol(operator @ ("++" | "--")), _) => {
                self.advance();
                Ok(StatementKind::Assign { target, operator, value: None })
            }
            (&Kind::Symbol(operator), _) if ASSIGNMENTS.contains(&operator) => {
                self.advance();
                Ok(StatementKind::Assign { target, operator, value: Some(self.expression()?) })
            }
            (_, ExprKind::Call(call)) => {
                let block = if self.at("{") { Some(self.block()?) } else { None };
                Ok(StatementKind::Call { call, block })
            }
            (_, ExprKind::Name(text)) if self.at_statement_end() || self.at_word("spare") => {
                let call = Call { name: Name { text, span: target.span }, arguments: Vec::new() };
                Ok(StatementKind::Call { call, block: None })
            }
            _ => self.fail(Problem::ExpectedAssignment { text: self.text(target.span).to_owned() }),
        }
    }

    pub(super) fn block(&mut self) -> Parsed<Vec<Statement>> {
        if self.peek().kind == Kind::Newline && self.ahead(1).kind == Kind::Symbol("{") {
            self.advance();
        }
        self.open("{")?;
        let mut statements = Vec::new();
        self.skip_separators();
        while !self.at_statement_end() {
            statements.push(self.recovering(Self::statement));
            self.skip_separators();
        }
        self.eat("}");
        statements.into_iter().collect::<Option<_>>().ok_or(Reported)
    }
}
