//! How a program names the other modules of its project.

use std::collections::BTreeSet;

use super::ast::{Expr, ExprKind, Item, Name, TestLineKind, plain};

/// `Living room` is `Living_room`.
pub fn module_word(name: &str) -> String {
    let words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let word = words.join("_");
    if word.starts_with(char::is_alphabetic) { word } else { format!("_{word}") }
}

/// `Lights.hall`, one name in a `clocks` line, or that of `unplug Lights`. The project need not have such a module.
#[derive(Clone, Debug)]
pub struct Mention {
    pub module: Name,
    pub member: Option<Name>,
    /// It is not in a test or a `never` line.
    pub is_of_program: bool,
}

/// A name that the file declares is never a module's.
pub fn mentions(items: &[Item]) -> Vec<Mention> {
    let declared: BTreeSet<_> = items.iter().filter_map(Item::name).map(|name| &name.text).collect();
    let mut found = Vec::new();
    for item in items {
        let is_of_program = !matches!(item, Item::Test { .. } | Item::Never(_));
        let own_names = if let Item::Block(block) = item { block.every_own_name() } else { Vec::new() };
        let mut look = |expr: &Expr| {
            if let ExprKind::Member(owner, member) = &expr.kind
                && let ExprKind::Name(word) = &owner.kind
                && plain(word) == word
                && !declared.contains(word)
                && own_names.iter().all(|own| own.text != *word)
            {
                let module = Name { text: word.clone(), span: owner.span };
                found.push(Mention { module, member: Some(member.clone()), is_of_program });
            }
        };
        match item {
            Item::Block(block) => block.visit_expressions(&mut look),
            Item::Clocks { modules, .. } => found.extend(modules.iter().map(|it| Mention {
                module: it.clone(),
                member: None,
                is_of_program,
            })),
            _ => item.visit_expressions(&mut look),
        }
        if let Item::Test { commands, .. } = item {
            for command in commands {
                if let TestLineKind::Plug { module, .. } | TestLineKind::Power { module, .. } = &command.kind
                {
                    found.push(Mention { module: module.clone(), member: None, is_of_program });
                }
            }
        }
    }
    found
}
