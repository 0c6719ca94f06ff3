//! The declarations of a house: terminals, parameters, the location and the clocks.

use super::{Parsed, Parser};
use crate::{
    Problem,
    syntax::{
        ast::{Call, Expr, Item, Location, Parameter, Terminal},
        lexer::Kind,
    },
};

impl Parser<'_> {
    pub(super) fn at_house_item(&self) -> bool {
        let is_number_next =
            matches!(self.ahead(1).kind, Kind::Number(_) | Kind::Invalid(_) | Kind::Symbol("-" | "+"));
        ["input", "output", "parameter", "block", "clocks"].iter().any(|word| self.at_heading(word))
            || (self.at_word("location") && (is_number_next || self.starts_value(1) && !self.is_call_next()))
    }

    fn is_call_next(&self) -> bool {
        self.ahead(1).kind == Kind::Symbol("(")
    }

    pub(super) fn house_item(&mut self) -> Option<Item> {
        if self.at_word("location") {
            self.recovering(Self::location).map(Item::Location)
        } else if self.at_word("parameter") {
            self.parameter().map(Item::Parameter)
        } else if self.at_word("clocks") {
            self.recovering(Self::clocks)
        } else if self.at_word("block") {
            self.block_item().map(Item::Block)
        } else {
            self.terminal().map(Item::Terminal)
        }
    }

    fn clocks(&mut self) -> Parsed<Item> {
        let start = self.advance();
        let mut modules = vec![self.new_name()?];
        while self.eat(",") {
            modules.push(self.new_name()?);
        }
        Ok(Item::Clocks { modules, span: start.to(self.previous()) })
    }

    fn terminal(&mut self) -> Option<Terminal> {
        let (heading, mut name) = (self.name(), None);
        let wiring = self.recovering(|parser| {
            name = Some(parser.new_name()?);
            parser.expect("=")?;
            if parser.peek().kind != Kind::Word || !parser.is_call_next() {
                return parser.fail(Problem::ExpectedWiring);
            }
            Ok(Call { name: parser.name(), arguments: parser.arguments()? })
        });
        Some(Terminal { name: name?, heading, wiring })
    }

    fn parameter(&mut self) -> Option<Parameter> {
        self.advance();
        let mut name = None;
        let whole = self.recovering(|parser| {
            let name = name.insert(parser.new_name()?).clone();
            let was = parser.eat_word("was").then(|| parser.new_name()).transpose()?;
            parser.expect("=")?;
            let initial = Some(parser.expression()?);
            let range = parser.eat_word("in").then(|| parser.range()).transpose()?;
            Ok(Parameter { name, was, initial, range, end: parser.previous().end, pin: parser.pin()? })
        });
        whole.or(name.map(|name| Parameter {
            name,
            was: None,
            initial: None,
            range: None,
            pin: None,
            end: 0,
        }))
    }

    fn range(&mut self) -> Parsed<Box<[Expr; 2]>> {
        let low = self.sum()?;
        self.expect("..")?;
        Ok(Box::new([low, self.sum()?]))
    }

    /// `at HR2363`
    pub(super) fn pin(&mut self) -> Parsed<Option<Expr>> {
        match self.eat_word("at") {
            true if matches!(self.peek().kind, Kind::Register(_)) => self.primary().map(Some),
            true => self.fail(Problem::NeedsRegister),
            false => Ok(None),
        }
    }

    fn location(&mut self) -> Parsed<Location> {
        let start = self.advance();
        match self.coordinates() {
            Some([latitude, longitude, utc_hours]) => {
                Ok(Location { latitude, longitude, utc_hours, span: start.to(self.previous()) })
            }
            None => self.report(Problem::BadLocation, start.to(self.previous())),
        }
    }

    fn coordinates(&mut self) -> Option<[f64; 3]> {
        let latitude = self.decimal(90.0).filter(|_| self.eat(","))?;
        let longitude =
            self.decimal(180.0).filter(|_| self.eat(",") && self.eat_word("utc") && self.eat(":"))?;
        Some([latitude, longitude, self.decimal(14.0)?])
    }

    /// To the lexer a fraction is an error, since a program has none. Hours may be written as `5:30`.
    fn decimal(&mut self, largest: f64) -> Option<f64> {
        let sign = if self.eat("-") { -1.0 } else { 1.0 };
        self.eat("+");
        let size = match self.peek().kind {
            Kind::TimeOfDay([hours, minutes @ 0..60, 0]) => f64::from(hours) + f64::from(minutes) / 60.0,
            Kind::Number(_) | Kind::Invalid(_) => self.text(self.peek().span).parse().ok()?,
            _ => return None,
        };
        self.advance();
        (size <= largest).then_some(sign * size)
    }
}
