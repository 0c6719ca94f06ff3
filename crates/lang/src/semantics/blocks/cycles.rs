//! Refuses blocks that use each other in a circle, or too deeply, before any is written out.

use std::collections::BTreeMap;

use super::{DEEPEST_USE, used_name};
use crate::{
    Diagnostic, Problem, Span,
    syntax::ast::{Block, Item},
};

struct Search<'a> {
    blocks: BTreeMap<&'a str, &'a Block>,
    /// How deep the uses in each block go. `None` for one that cannot be used.
    heights: BTreeMap<&'a str, Option<usize>>,
    path: Vec<&'a str>,
    found: Vec<Diagnostic>,
}

/// The file's own blocks by name. One that has an error is `None`.
pub fn usable_blocks<'a>(
    items: &'a [Item],
    diagnostics: &mut Vec<Diagnostic>,
) -> BTreeMap<&'a str, Option<&'a Block>> {
    let blocks =
        items.iter().rev().filter_map(|item| if let Item::Block(block) = item { Some(block) } else { None });
    let blocks: BTreeMap<_, _> = blocks.map(|block| (block.name.text.as_str(), block)).collect();
    let mut search =
        Search { blocks: blocks.clone(), heights: BTreeMap::new(), path: Vec::new(), found: Vec::new() };
    let usable =
        blocks.into_iter().map(|(name, block)| (name, search.height(block, block.name.span).map(|_| block)));
    let usable = usable.collect();
    diagnostics.append(&mut search.found);
    usable
}

impl<'a> Search<'a> {
    fn height(&mut self, block: &'a Block, used_at: Span) -> Option<usize> {
        let name = block.name.text.as_str();
        let known = self.heights.get(name).copied();
        if self.path.contains(&name) {
            self.found.push(Problem::BlockCycle { name: name.to_owned() }.at(used_at));
            return None;
        } else if self.path.len() + known.flatten().unwrap_or(1) > DEEPEST_USE {
            self.found.push(Problem::BlocksTooDeep { most: DEEPEST_USE }.at(used_at));
            return None;
        } else if let Some(height) = known {
            return height;
        }
        let mut inner = Vec::new();
        for statement in block.items.iter().flatten().flat_map(Item::statements) {
            statement.visit(&mut |it| {
                inner.extend(used_name(it).and_then(|name| Some((*self.blocks.get(name)?, it.span))))
            });
        }
        self.path.push(name);
        let deepest = inner
            .into_iter()
            .try_fold(0, |deepest: usize, (block, span)| Some(deepest.max(self.height(block, span)?)));
        self.path.pop();
        let height = deepest
            .filter(|_| block.items.is_some() && self.has_distinct_names(block))
            .map(|deepest| deepest + 1);
        self.heights.insert(name, height);
        height
    }

    fn has_distinct_names(&mut self, block: &Block) -> bool {
        let mut seen = std::collections::BTreeSet::new();
        let repeat = block.own_names().into_iter().find(|name| !seen.insert(&name.text));
        self.found
            .extend(repeat.map(|name| Problem::NameTakenInBlock { name: name.text.clone() }.at(name.span)));
        repeat.is_none()
    }
}
