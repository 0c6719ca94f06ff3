//! What the editor knows of blocks: their holes, their own names, and what each use costs.

use scenarist_text::{Language, Message, ids};

use super::{Paragraph, cursor::token_at};
use crate::{
    Analysis, Edit, Fix, LibraryBlock, Lines, Span,
    semantics::blocks::used_name,
    syntax::{
        ast::{Block, Call, ExprKind, Item, all_statements, block_at},
        lexer::Kind,
        library::library_block,
    },
};

/// A text of the library, in each language.
pub fn library_text(block: &LibraryBlock, key: &str) -> Message {
    let texts = Language::ALL.map(|language| (language.code(), block.text(key, language)));
    texts.into_iter().fold(Message::of(ids::LIBRARY_TEXT), |message, (code, text)| message.with(code, text))
}

impl Analysis {
    /// The file's own block of that name, or else the library's.
    pub(super) fn block_named(&self, name: &str) -> Option<(&Block, Option<&'static LibraryBlock>)> {
        let own = self.items.iter().find_map(|item| match item {
            Item::Block(block) if block.name.text == name => Some((block, None)),
            _ => None,
        });
        let of_library = library_block(name).filter(|_| self.scope.subroutine(name).is_none());
        own.or_else(|| Some((of_library?.definition()?, of_library)))
    }

    pub(super) fn about_block(&self, name: &str) -> Vec<Paragraph> {
        let Some((block, of_library)) = self.block_named(name) else { return Vec::new() };
        let texts = of_library
            .into_iter()
            .flat_map(|it| ["title", "about", "power-on", "broken-sensor"].map(|key| library_text(it, key)));
        [Paragraph::Code(block.signature())].into_iter().chain(texts.map(Paragraph::Text)).collect()
    }

    /// The calls of a name, anywhere in the file.
    pub(super) fn uses_of(&self, name: &str) -> Vec<&Call> {
        let mut calls = Vec::new();
        for statement in all_statements(&self.items) {
            statement
                .visit(&mut |inner| calls.extend(inner.call().filter(|_| used_name(inner) == Some(name))));
        }
        calls
    }

    /// The word under an offset, if it is a hole, a variable, a label or a counter of the block that it is in.
    pub(super) fn own_name_at(&self, offset: usize) -> Option<(&Block, &str)> {
        let token = token_at(&self.source, offset).filter(|token| token.kind == Kind::Word)?;
        let (block, name) = (block_at(&self.items, offset)?, self.text(token.span));
        self.places_of_own_name(block, name).contains(&token.span).then_some((block, name))
    }

    /// Its declaration first. The labels of a hole at the uses are among them.
    pub(super) fn places_of_own_name(&self, block: &Block, name: &str) -> Vec<Span> {
        let mut spans: Vec<_> =
            block.every_own_name().into_iter().filter(|own| own.text == name).map(|own| own.span).collect();
        if spans.is_empty() {
            return spans;
        }
        block.visit_expressions(&mut |expr| {
            let is_it = matches!(&expr.kind, ExprKind::Name(own) if own == name);
            spans.extend(is_it.then(|| self.without_brackets(expr.span)));
        });
        let labels = self
            .uses_of(&block.name.text)
            .into_iter()
            .flat_map(|call| &call.arguments)
            .filter_map(|it| it.label.as_ref());
        let is_hole = block.holes.iter().any(|hole| hole.name.text == name);
        spans.extend(labels.filter(|label| is_hole && label.text == name).map(|label| label.span));
        spans
    }

    /// The slots that each use of a block at the top of the file takes, by its line. Its inputs are not among them.
    pub fn costs_of_uses(&self) -> Vec<(usize, usize)> {
        let lines = Lines::new(&self.source);
        let costs = self.units.iter().filter_map(|unit| {
            let statement = self.items.get(unit.item?)?.statements().first()?;
            self.block_named(used_name(statement)?).map(|_| (lines.line(statement.span.start), unit.cost))
        });
        costs.collect()
    }

    /// For each use of a library block: puts its text into the program, to be changed or stepped through.
    pub fn copies_of_library_blocks(&self) -> Vec<(Span, Fix)> {
        let (mut copies, lines) = (Vec::new(), Lines::new(&self.source));
        for item in &self.items {
            let Item::Slot(slot) = item else { continue };
            let above = Span::empty_at(lines.around(slot.span.start).start);
            item.statements().iter().for_each(|statement| {
                statement.visit(&mut |inner| {
                    let Some((_, Some(block))) = used_name(inner).and_then(|name| self.block_named(name))
                    else {
                        return;
                    };
                    let title = Message::of(ids::FIX_COPY_BLOCK).with("name", block.name);
                    copies.push((
                        inner.span,
                        Fix { title, edits: vec![Edit::new(above, format!("{}\n\n", block.code()))] },
                    ));
                });
            });
        }
        copies
    }
}
