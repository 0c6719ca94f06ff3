//! Writes out each use of a block.
//!
//! A use gets a copy of the block's statements in which every name of the block's own carries the use's number,
//! as in `level#3`. Its declarations go to the end of the file. So the later phases see only plain statements.

mod copy;
mod cycles;
mod holes;

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
};

use crate::{
    Diagnostic, Problem, Span,
    syntax::{
        ast::{Block, Call, Content, Item, Name, Slot, Statement, StatementKind, USE_MARK, plain},
        library::library_block,
        parser::MAX_DEPTH,
    },
};
use copy::Copier;

/// How many statements and values all the uses may come to. It is many times what any module holds.
pub const MOST_PARTS: usize = 20_000;
/// How deep blocks may use each other.
pub const DEEPEST_USE: usize = 16;

struct Expander<'a> {
    /// The file's own. `None` for one that has an error.
    blocks: BTreeMap<&'a str, Option<&'a Block>>,
    items: &'a [Item],
    declared: BTreeSet<&'a str>,
    used: BTreeSet<&'a str>,
    added: Vec<Item>,
    uses: usize,
    parts: usize,
    /// How many uses so far keep their stored values under each key.
    keys: BTreeMap<String, usize>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// What is round a statement.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    depth: usize,
    is_in_loop: bool,
    /// The use that the source itself has.
    outermost: Option<Span>,
}

/// The items keep their places, so that each can still be found in the source.
pub fn expand<'a>(items: &'a [Item], diagnostics: &mut Vec<Diagnostic>) -> Cow<'a, [Item]> {
    let mut expander = Expander {
        blocks: cycles::usable_blocks(items, diagnostics),
        items,
        declared: items.iter().filter_map(Item::name).map(|name| name.text.as_str()).collect(),
        used: BTreeSet::new(),
        added: Vec::new(),
        uses: 0,
        parts: 0,
        keys: BTreeMap::new(),
        diagnostics,
    };
    let mut has_uses = !expander.blocks.is_empty();
    for statement in items.iter().flat_map(Item::statements) {
        statement.visit(&mut |inner| {
            has_uses |= used_name(inner).is_some_and(|name| library_block(name).is_some())
        });
    }
    if !has_uses {
        return Cow::Borrowed(items);
    }
    let mut expanded = items.to_vec();
    for item in &mut expanded {
        match item {
            Item::Subroutine { body, .. } => {
                body.iter_mut().for_each(|it| expander.statement(it, Surroundings::default()))
            }
            Item::Slot(Slot { content: Some(Content::Statement { statement, spare }), .. })
                if spare.is_empty() =>
            {
                expander.statement(statement, Surroundings::default());
            }
            _ => {}
        }
    }
    expander.warn_of_unused();
    expanded.append(&mut expander.added);
    Cow::Owned(expanded)
}

/// The name that a statement calls, if it may be that of a block.
pub fn used_name(statement: &Statement) -> Option<&str> {
    if let StatementKind::Call { call, block: None } = &statement.kind { Some(&call.name.text) } else { None }
}

impl<'a> Expander<'a> {
    fn statement(&mut self, statement: &mut Statement, around: Surroundings) {
        if let StatementKind::Call { call, block: None } = &statement.kind
            && let Some((block, is_of_library)) = self.block_named(&call.name.text)
        {
            let name = Name { text: plain(&call.name.text).to_owned(), span: call.name.span };
            let empty = StatementKind::Use { block: name, fillings: Vec::new(), body: Vec::new() };
            let written_out =
                block.map(|block| self.block_use(block, is_of_library, call, statement.span, around));
            statement.kind = match written_out {
                Some(Ok(kind)) => kind,
                Some(Err(failure)) => {
                    self.diagnostics.extend(failure);
                    empty
                }
                None => empty,
            };
            return;
        }
        let is_in_loop = around.is_in_loop || matches!(statement.kind, StatementKind::For { .. });
        let around = Surroundings { depth: around.depth + 1, is_in_loop, ..around };
        statement.blocks_mut().into_iter().flatten().for_each(|inner| self.statement(inner, around));
    }

    /// The file's own names win, except in a block of the library, whose names are all marked.
    fn block_named(&mut self, name: &str) -> Option<(Option<&'a Block>, bool)> {
        if let Some((&name, &block)) = self.blocks.get_key_value(name) {
            self.used.insert(name);
            return Some((block, false));
        }
        let is_subroutine =
            |item: &Item| matches!(item, Item::Subroutine { name: own, .. } if own.text == name);
        let block = library_block(plain(name))
            .filter(|_| !self.declared.contains(name) || !self.items.iter().any(is_subroutine))?;
        Some((block.definition(), true))
    }

    fn block_use(
        &mut self,
        block: &Block,
        is_of_library: bool,
        call: &Call,
        span: Span,
        around: Surroundings,
    ) -> Result<StatementKind, Option<Diagnostic>> {
        let outermost = around.outermost.unwrap_or(span);
        if self.parts > MOST_PARTS {
            return Err(None);
        } else if around.is_in_loop {
            return Err(Some(Problem::BlockInLoop.at(span)));
        } else if around.depth > MAX_DEPTH / 2 {
            return Err(Some(Problem::TooDeep.at(outermost)));
        }
        self.uses += 1;
        let mut copier = Copier::new(block, self.uses, is_of_library.then_some(span));
        let mut fillings = holes::fill(block, call, &mut copier, &mut self.added)?;
        let key = self.key_of(block, call);
        let mut body = Vec::new();
        for item in block.items.iter().flatten() {
            match item {
                Item::Slot(_) => body.extend(item.statements().iter().map(|it| copier.statement(it))),
                _ => self.added.extend(copier.declaration(item, &key, outermost)),
            }
        }
        fillings.iter_mut().for_each(|filling| filling.mentions = copier.mentions_of(&filling.hole));
        self.parts += copier.parts + 1;
        if self.parts > MOST_PARTS {
            return Err(Some(Problem::BlocksTooLarge { most: MOST_PARTS }.at(outermost)));
        }
        let around = Surroundings { depth: around.depth + 1, is_in_loop: false, outermost: Some(outermost) };
        body.iter_mut().for_each(|inner| self.statement(inner, around));
        Ok(StatementKind::Use {
            block: Name { text: block.name.text.clone(), span: call.name.span },
            fillings,
            body,
        })
    }

    /// What a module knows a use's stored variables by: the block, and the wiring of its first argument. So they
    /// last while uses come and go, and while terminals are renamed.
    fn key_of(&mut self, block: &Block, call: &Call) -> String {
        let first =
            block.holes.first().and_then(|hole| call.labelled(&hole.name.text)).or(call.arguments.first());
        let first = first.map_or(String::new(), |argument| argument.value.show());
        let wiring = self.items.iter().find_map(|item| match item {
            Item::Terminal(terminal) if terminal.name.text == first => Some(format!(
                "{} {}",
                terminal.heading.text.to_lowercase(),
                terminal.wiring.as_ref()?.arguments.first()?.value.show()
            )),
            _ => None,
        });
        let key = format!("{}({})", block.name.text, wiring.unwrap_or(first));
        let count = self.keys.entry(key.clone()).or_default();
        *count += 1;
        format!("{key}{USE_MARK}{count}")
    }

    fn warn_of_unused(&mut self) {
        let unused =
            self.blocks.iter().filter(|(name, _)| !self.used.contains(*name)).filter_map(|(_, block)| *block);
        let warnings =
            unused.map(|block| Problem::BlockUnused { name: block.name.text.clone() }.at(block.name.span));
        let warnings: Vec<_> = warnings.collect();
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics.extend(warnings);
        }
    }
}
