//! `block NAME(hole: kind = default) { }`

use strum::VariantArray;

use super::{Parsed, Parser, Reported};
use crate::{
    Problem,
    syntax::ast::{Block, Content, Hole, HoleKind, Item, Slot},
};

impl Parser<'_> {
    pub(super) fn block_item(&mut self) -> Option<Block> {
        let (start, errors) = (self.advance(), self.diagnostics.len());
        let (mut name, mut holes) = (None, Vec::new());
        let items = self.recovering(|parser| {
            name = Some(parser.new_name()?);
            if parser.at("(") {
                holes = parser.holes()?;
            }
            parser.block_body()
        });
        let items = items.filter(|_| self.diagnostics.len() == errors);
        Some(Block { name: name?, holes, items, span: start.to(self.previous()) })
    }

    fn holes(&mut self) -> Parsed<Vec<Hole>> {
        self.open("(")?;
        let mut holes = Vec::new();
        loop {
            self.skip_newlines();
            if self.eat(")") {
                return Ok(holes);
            }
            let (name, kind) = (self.new_name()?, self.hole_kind()?);
            holes.push(Hole { name, kind, default: self.eat("=").then(|| self.expression()).transpose()? });
            self.skip_newlines();
            if !self.at(")") {
                self.expect(",")?;
            }
        }
    }

    fn hole_kind(&mut self) -> Parsed<HoleKind> {
        let has_colon = self.eat(":");
        match HoleKind::VARIANTS.iter().find(|&kind| has_colon && self.eat_word(kind.into())) {
            Some(&kind) => Ok(kind),
            None => self
                .fail(Problem::ExpectedKind { kinds: HoleKind::VARIANTS.iter().map(Into::into).collect() }),
        }
    }

    fn block_body(&mut self) -> Parsed<Vec<Item>> {
        self.skip_newlines();
        self.open("{")?;
        let mut items = Vec::new();
        self.skip_separators();
        while !self.at_statement_end() {
            if self.eat_word("let") {
                items.extend(self.binding());
            } else if self.at_word("var") || self.at_word("stored") {
                items.extend(self.variables().into_iter().map(Item::Variable));
            } else if self.eat_word("never") {
                items.extend(self.recovering(Self::condition).map(Item::Never));
            } else if let Some(statement) = self.recovering(Self::statement) {
                let span = statement.span;
                let content = Some(Content::Statement { statement, spare: Vec::new() });
                items.push(Item::Slot(Slot { pin: None, content, span }));
            }
            self.skip_separators();
        }
        if self.eat("}") { Ok(items) } else { Err(Reported) }
    }
}
