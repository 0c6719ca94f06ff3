//! Compiles the modules that a source names, each by itself, to learn their names and registers.

use std::sync::Arc;

use scenarist_catalog::Role;

use crate::{
    Lines, MAX_FILE_BYTES,
    compile::{Safeguards, run},
    semantics::scope::{Declared, Neighbour, Neighbours, ProjectModule},
    syntax::{
        ast::{Item, Parameter, Variable},
        lexer,
        module_names::{mentions, module_word},
        parser,
    },
};

pub fn of(
    source: &str,
    modules: &[Arc<ProjectModule>],
    own: usize,
    earlier: Option<&Neighbours>,
) -> Neighbours {
    let words: Vec<_> = modules.iter().map(|module| module_word(&module.name)).collect();
    let may_name = source.len() <= MAX_FILE_BYTES && words.iter().any(|word| source.contains(word));
    let mut mentioned = if may_name { mentions(&parser::parse(source).0) } else { Vec::new() };
    mentioned.retain(|mention| words.contains(&mention.module.text));
    let is_master = mentioned.iter().any(|mention| mention.is_of_program);
    let neighbour = |(index, (module, word)): (usize, (&Arc<ProjectModule>, String))| {
        let is_mentioned = mentioned.iter().any(|mention| mention.module.text == word);
        let is_needed = index != own && (is_mentioned || (is_master && can_be_master(&module.source)));
        let mut known = earlier.into_iter().flat_map(|it| it.all.iter());
        let known = known.find(|it| it.declared.is_some() && it.module.source == module.source);
        let declared = known.and_then(|it| it.declared.clone());
        let declared = declared.or_else(|| is_needed.then(|| Arc::new(self::declared(&module.source))));
        Neighbour { word, module: module.clone(), declared: declared.filter(|_| index != own) }
    };
    Neighbours { all: modules.iter().zip(words.clone()).enumerate().map(neighbour).collect(), own }
}

fn can_be_master(source: &str) -> bool {
    let model = lexer::first_model_id(source).and_then(scenarist_catalog::model);
    model.is_some_and(|model| model.registers.first(Role::BusMaster).is_some())
}

fn declared(source: &str) -> Declared {
    let alone = run(source, &Neighbours::default(), Safeguards::Added);
    let (mentioned, lines) = (mentions(&alone.items), Lines::new(source));
    // By itself it cannot know the modules that its tests name.
    let is_excused = |offset| {
        mentioned.iter().any(|it| !it.is_of_program && lines.line(it.module.span.start) == lines.line(offset))
    };
    let unpinned = alone.items.iter().filter_map(|item| match item {
        Item::Parameter(Parameter { name, pin: None, .. })
        | Item::Variable(Variable { name, stored: true, pin: None, .. }) => Some(name.text.clone()),
        _ => None,
    });
    let is_of_bus = |slot| alone.draft.instruction(slot).is_some_and(|it| it.runs.is_of_bus());
    let named = mentioned.iter().filter(|it| it.is_of_program && can_be_master(source));
    Declared {
        has_errors: alone.compiled.diagnostics.iter().any(|it| it.is_error() && !is_excused(it.span.start)),
        unpinned: unpinned.collect(),
        held: alone.held_registers(),
        named: named.map(|it| it.module.text.clone()).collect(),
        has_bus_instructions: alone.draft.used().any(|(slot, _)| is_of_bus(slot)),
        model: alone.model,
        scope: alone.scope,
    }
}
