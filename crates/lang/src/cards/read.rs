//! Finds the cards in a text.

use std::{cell::OnceCell, ops::Range};

use super::{Card, CardBody, Function, Rule, clause::Reader};
use crate::{
    Analysis, Lines, Span,
    syntax::{
        ast::{Content, Item, Name, Slot, Statement, StatementKind},
        lexer::{self, Kind, Token},
        library::library_block,
    },
};

/// What a card's name stands after.
pub const NAME_MARK: &str = "##";

/// A text, and where its lines and tokens are.
pub struct Text<'a> {
    pub analysis: &'a Analysis,
    pub source: &'a str,
    pub lines: Lines<'a>,
    /// Without the comments.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// The other modules, once a list has asked for their names.
    pub reachable: OnceCell<Vec<(usize, Analysis)>>,
}

/// A card, and where the text has it.
pub struct Entry<'a> {
    pub card: Card,
    /// Its whole lines, from the comments just above it.
    pub extent: Span,
    /// Its statements, with the `if off` of a card that is off.
    pub outer: Span,
    /// That of a function or a rule.
    pub statement: Option<&'a Statement>,
    pub clauses: Vec<Span>,
    pub name_line: Option<Span>,
    pub items: Range<usize>,
}

impl<'a> Text<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let source = analysis.source();
        let (comments, tokens): (Vec<_>, _) =
            lexer::tokens(source).into_iter().partition(|it| it.kind == Kind::Comment);
        let comments = comments.into_iter().map(|token| token.span).collect();
        Self { analysis, source, lines: Lines::new(source), tokens, comments, reachable: OnceCell::new() }
    }

    pub fn at(&self, span: Span) -> &'a str {
        &self.source[span.range()]
    }

    pub fn tokens_in(&self, span: Span) -> &[Token] {
        let index = |offset| self.tokens.partition_point(|token| token.span.start < offset);
        &self.tokens[index(span.start)..index(span.end)]
    }

    pub fn whole_lines(&self, span: Span) -> Span {
        self.lines.around(span.start).to(self.lines.around(span.end))
    }

    pub fn line_above(&self, lines: Span) -> Option<Span> {
        lines.start.checked_sub(1).map(|offset| self.lines.around(offset))
    }

    pub fn line_below(&self, lines: Span) -> Option<Span> {
        (lines.end < self.source.len()).then(|| self.lines.around(lines.end + 1))
    }

    pub fn has_text(&self, line: Option<Span>) -> bool {
        line.is_some_and(|line| !self.at(line).trim().is_empty())
    }

    /// What to take out with some whole lines, so that they leave no gap. The end of the line above stays in place.
    pub fn to_remove(&self, lines: Span) -> Span {
        let above = self.line_above(lines);
        match above.filter(|_| !self.has_text(above) && !self.has_text(self.line_below(lines))) {
            Some(blank) => Span { start: blank.start.saturating_sub(1), end: lines.end },
            None if above.is_some() => Span { start: lines.start - 1, end: lines.end },
            None => Span { start: lines.start, end: (lines.end + 1).min(self.source.len()) },
        }
    }

    pub fn with_comments_above(&self, mut lines: Span) -> Span {
        while let Some(above) = self.line_above(lines).filter(|&it| self.at(it).trim_start().starts_with('#'))
        {
            lines.start = above.start;
        }
        lines
    }

    /// The declaration whose name this is, from the word before that.
    pub fn declaration(&self, name: Span) -> Span {
        let first = self.tokens.partition_point(|token| token.span.start < name.start).saturating_sub(1);
        let (mut span, mut depth) = (self.tokens[first].span, 0);
        for (index, token) in self.tokens.iter().enumerate().skip(first) {
            let opens_next = self.tokens.get(index + 1).is_some_and(|next| next.kind == Kind::Symbol("{"));
            match token.kind {
                Kind::Symbol("(" | "{") => depth += 1,
                Kind::Symbol(")" | "}") => depth -= 1,
                Kind::Newline | Kind::Symbol(";") if depth <= 0 && !opens_next => break,
                _ => {}
            }
            span.end = token.span.end;
        }
        span
    }

    /// Where else the text has a declared name.
    pub fn mentions(&self, name: Span) -> Vec<Span> {
        self.analysis.references(name.start).into_iter().filter(|&span| span != name).collect()
    }

    /// The declarations that nothing will use once a new statement has replaced an old one.
    pub fn released(&self, old: Span, new: &str) -> Vec<&'a Item> {
        let has = |source: &str, name: &str| {
            lexer::tokens(source).iter().any(|it| source[it.span.range()] == *name)
        };
        let is_released = |name: &Name| {
            has(self.at(old), &name.text)
                && !has(new, &name.text)
                && self.mentions(name.span).into_iter().all(|span| old.contains(span))
        };
        self.analysis.items.iter().filter(|item| item.name().is_some_and(is_released)).collect()
    }

    pub fn is_alone_on_its_lines(&self, span: Span) -> bool {
        self.tokens_in(self.whole_lines(span))
            .iter()
            .all(|it| span.contains(it.span) || it.kind == Kind::Symbol(";"))
    }

    /// Statements that no card can show make one card as long as no blank line or name comes between them.
    pub fn entries(&self) -> Vec<Entry<'a>> {
        let mut entries: Vec<Entry> = Vec::new();
        for (index, item) in self.analysis.items.iter().enumerate() {
            let Some(entry) = self.entry(index, item) else { continue };
            match entries.last_mut() {
                Some(last) if last.card.is_code() && entry.card.is_code() && goes_on(last, &entry) => {
                    last.extent = last.extent.to(entry.extent);
                    last.outer = last.outer.to(entry.outer);
                    last.items.end = entry.items.end;
                }
                _ => entries.push(entry),
            }
        }
        for entry in entries.iter_mut().filter(|entry| entry.card.is_code()) {
            entry.card.body = CardBody::Code(self.at(self.whole_lines(entry.outer)).trim_end().to_owned());
        }
        entries
    }

    fn entry(&self, index: usize, item: &'a Item) -> Option<Entry<'a>> {
        let outer = match item {
            Item::Slot(slot) => slot.span,
            Item::Block(block) => block.span,
            Item::Subroutine { name, .. } => self.declaration(name.span),
            _ => return None,
        };
        let extent = self.with_comments_above(self.whole_lines(outer));
        let above = &self.comments[self.comments.partition_point(|it| it.start < extent.start)..];
        let name_line =
            above.iter().take_while(|it| it.end < outer.start).find(|&&it| name_in(self.at(it)).is_some());
        let name = name_line.and_then(|&line| name_in(self.at(line))).unwrap_or_default().to_owned();
        let mut entry = Entry {
            card: Card { name, is_on: true, body: CardBody::Code(String::new()) },
            extent,
            outer,
            statement: None,
            clauses: Vec::new(),
            name_line: name_line.map(|line| self.lines.around(line.start)),
            items: index..index + 1,
        };
        if let Item::Slot(Slot { pin: None, content: Some(Content::Statement { statement, spare }), .. }) =
            item
            && spare.is_empty()
            && self.is_alone_on_its_lines(outer)
        {
            let switched_off = self.switched_off(statement);
            let statement = switched_off.unwrap_or(statement);
            if let Some((body, clauses)) = self.body(statement) {
                entry.card = Card { body, is_on: switched_off.is_none(), ..entry.card };
                entry = Entry { statement: Some(statement), clauses, ..entry };
            }
        }
        Some(entry)
    }

    fn switched_off(&self, statement: &'a Statement) -> Option<&'a Statement> {
        match self.analysis.scope.switched_off(statement)? {
            [only] => Some(only),
            _ => None,
        }
    }

    fn body(&self, statement: &Statement) -> Option<(CardBody, Vec<Span>)> {
        let scope = &self.analysis.scope;
        if let StatementKind::Call { call, block: None } = &statement.kind {
            let is_own = |item: &Item| {
                matches!(item, Item::Block(_) | Item::Subroutine { .. })
                    && item.name().is_some_and(|name| name.text == call.name.text)
            };
            let block = library_block(&call.name.text).filter(|_| !self.analysis.items.iter().any(is_own))?;
            return Some((CardBody::Function(Function::read(block, call, self.source)?), Vec::new()));
        }
        let (rule, spans) =
            Rule::read(Reader { source: self.source, scope, tokens: self.tokens_in(statement.span) })?;
        Some((CardBody::Rule(rule), spans))
    }
}

fn goes_on(last: &Entry, next: &Entry) -> bool {
    next.outer.start <= last.extent.end
        || (next.extent.start == last.extent.end + 1 && next.name_line.is_none())
}

/// A line of `#` signs is an ornament, and no name.
fn name_in(comment: &str) -> Option<&str> {
    comment.strip_prefix(NAME_MARK)?.strip_prefix(' ').map(str::trim).filter(|name| !name.is_empty())
}

impl Analysis {
    /// `None` while the text has a line that cannot be read.
    pub fn cards(&self) -> Option<Vec<Card>> {
        self.is_well_formed.then(|| Text::new(self).entries().into_iter().map(|entry| entry.card).collect())
    }
}
