use jiff::civil::DateTime;

use super::{Parsed, Parser};
use crate::{
    Problem,
    syntax::{
        ast::{Item, Name, TestLine, TestLineKind},
        lexer::Kind,
    },
};

impl Parser<'_> {
    pub(super) fn only_tests(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        loop {
            self.skip_separators();
            if self.peek().kind == Kind::End {
                return items;
            } else if self.eat_word("never") {
                items.extend(self.recovering(Self::condition).map(Item::Never));
            } else if self.eat_word("test") {
                items.extend(self.recovering(Self::test));
            } else {
                self.recovering(|parser| {
                    let first = parser.advance();
                    parser.report::<()>(Problem::OnlyTestsHere, first)
                });
            }
        }
    }

    pub(super) fn test(&mut self) -> Parsed<Item> {
        let Kind::Text(text) = self.peek().kind.clone() else { return self.fail(Problem::ExpectedTestName) };
        let name = Name { text, span: self.advance() };
        self.skip_newlines();
        let closed = self.open("{").is_ok();
        let mut commands = Vec::new();
        loop {
            let end_of_line = self.next;
            self.skip_separators();
            // With a brace missing, the test ends where its commands do.
            if !closed && !self.at_test_command() {
                self.next = end_of_line;
                break;
            } else if self.at_statement_end() {
                self.eat("}");
                break;
            }
            commands.extend(self.recovering(Self::command));
        }
        Ok(Item::Test { name, commands })
    }

    fn command(&mut self) -> Parsed<TestLine> {
        let start = self.peek().span;
        let kind = if self.eat_word("set") {
            let register = self.expression()?;
            self.expect("=")?;
            TestLineKind::Set { register, value: self.expression()? }
        } else if self.eat_word("step") {
            TestLineKind::Step(self.expression()?)
        } else if self.eat_word("wait") {
            TestLineKind::Wait(self.expression()?)
        } else if self.eat_word("clock") {
            let moment = self.moment();
            TestLineKind::Clock(
                moment.map_or_else(|| self.report(Problem::BadDate, start.to(self.previous())), Ok)?,
            )
        } else if self.eat_word("never") {
            TestLineKind::Never(self.condition()?)
        } else if self.eat_word("release") {
            TestLineKind::Release(self.expression()?)
        } else if self.eat_word("press") {
            let button = self.expression()?;
            TestLineKind::Press { button, time: self.eat_word("for").then(|| self.expression()).transpose()? }
        } else if self.eat_word("outage") {
            TestLineKind::Outage { has_battery: !self.eat_word("flat") }
        } else if self.at_word("plug") || self.at_word("unplug") {
            let is_plugged = self.name().is("plug");
            TestLineKind::Plug { module: self.module("")?, is_plugged }
        } else if self.eat_word("power") {
            let (module, is_on) = (self.module(" off")?, self.eat_word("on"));
            if !is_on && !self.eat_word("off") {
                return self.fail(Problem::ExpectedOnOrOff { module: module.text });
            }
            TestLineKind::Power { module, is_on }
        } else if self.eat_word("expect") {
            TestLineKind::Expect(self.condition()?)
        } else {
            return self.fail(Problem::ExpectedCommand);
        };
        Ok(TestLine { kind, span: start.to(self.previous()) })
    }

    /// After its command. `rest` is what else that takes.
    fn module(&mut self, rest: &str) -> Parsed<Name> {
        if self.peek().kind == Kind::Word {
            return Ok(self.name());
        }
        let command = self.text(self.previous()).to_lowercase();
        self.fail(Problem::ExpectedModule { command, rest: rest.to_owned() })
    }

    /// `2026-01-05 06:59:58`
    fn moment(&mut self) -> Option<DateTime> {
        let year = self.date_part("-")?;
        let month = self.date_part("-")?;
        let day = self.date_part("")?;
        let Kind::TimeOfDay(time) = self.peek().kind else { return None };
        self.advance();
        let [month, day, hour, minute, second] =
            [month, day, time[0], time[1], time[2]].map(|part| part.try_into().ok());
        DateTime::new(year, month?, day?, hour?, minute?, second?, 0).ok()
    }

    fn date_part(&mut self, then: &'static str) -> Option<i16> {
        let Kind::Number(number) = self.peek().kind else { return None };
        self.advance();
        number.try_into().ok().filter(|_| then.is_empty() || self.eat(then))
    }
}
