//! The other modules of a program's project.

use std::{collections::BTreeSet, sync::Arc};

use scenarist_catalog::{ModelRef, Register};

use super::{Meaning, Scope, Symbol};
use crate::{
    Diagnostic, Fix, Problem,
    semantics::remote::Remote,
    syntax::{
        ast::{Expr, ExprKind, Name, plain},
        diagnostic::nearest,
    },
};

/// What the compiler has to know of one module of a project.
#[derive(Clone, Debug, PartialEq)]
pub struct ProjectModule {
    pub name: String,
    pub source: String,
    /// Where it is on the simulated bus.
    pub unit: u8,
    pub port: Option<ModulePort>,
}

/// Where a module is on RS-485.
#[derive(Clone, Debug, PartialEq)]
pub struct ModulePort {
    pub unit: u8,
    /// The same text for all that are on one pair of wires. Not known for a module that is reached by its own Ethernet.
    pub line: Option<String>,
    /// The baud rate and the format, where they are known.
    pub speed: Option<(u32, String)>,
}

/// Every module of the project, with the program's own among them. It is empty for a program by itself.
#[derive(Clone, Default)]
pub struct Neighbours {
    pub all: Arc<[Neighbour]>,
    pub own: usize,
}

pub struct Neighbour {
    pub word: String,
    pub module: Arc<ProjectModule>,
    /// Only for those that the source mentions, and those that may be masters beside it.
    pub declared: Option<Arc<Declared>>,
}

/// What compiling a neighbour by itself has found.
pub struct Declared {
    pub scope: Scope,
    pub model: ModelRef,
    pub has_errors: bool,
    /// The stored values that an edit may move.
    pub unpinned: BTreeSet<String>,
    /// The outputs that its program sets on every pass, or keeps in an interlock.
    pub held: Vec<Register>,
    /// The words by which its program names modules.
    pub named: BTreeSet<String>,
    pub has_bus_instructions: bool,
}

impl Neighbours {
    pub fn with_word<'a>(&'a self, word: &'a str) -> impl Iterator<Item = usize> + 'a {
        (0..self.all.len()).filter(move |&index| self.all[index].word == word)
    }

    /// Without the program's own module.
    pub fn others(&self) -> impl Iterator<Item = (usize, &Neighbour)> {
        self.all.iter().enumerate().filter(|(index, _)| *index != self.own)
    }

    pub fn port(&self, index: usize) -> Option<&ModulePort> {
        self.all.get(index)?.module.port.as_ref()
    }

    /// The program's own source does not count, since an edited text stands in for it.
    pub fn are(&self, modules: &[Arc<ProjectModule>], own: usize) -> bool {
        let is_same =
            |(index, (known, module)): (usize, (&Neighbour, &Arc<ProjectModule>))| match index == own {
                true => {
                    (&known.module.name, known.module.unit, &known.module.port)
                        == (&module.name, module.unit, &module.port)
                }
                false => known.module == *module,
            };
        self.own == own
            && self.all.len() == modules.len()
            && self.all.iter().zip(modules).enumerate().all(is_same)
    }

    pub fn modules(&self) -> Vec<Arc<ProjectModule>> {
        self.all.iter().map(|neighbour| neighbour.module.clone()).collect()
    }
}

impl Symbol {
    pub fn remote(&self) -> Option<&Remote> {
        if let Meaning::Remote(remote) = &self.meaning { Some(remote) } else { None }
    }
}

impl Scope {
    /// The module that a word stands for, as the `Lights` of `Lights.hall` does.
    pub fn module(&self, expr: &Expr) -> Option<&Neighbour> {
        let ExprKind::Name(word) = &expr.kind else { return None };
        self.neighbours.all.iter().find(|it| it.word == *word).filter(|_| !self.is_declared(word))
    }

    /// An undeclared word before a full stop is taken for a module, unless it is more like one of the program's names.
    pub fn may_be_module(&self, word: &str) -> bool {
        if plain(word) != word || self.is_declared(word) {
            return false;
        }
        let is_like_own = nearest(word, self.declared.iter().map(String::as_str)).is_some();
        let differs_in_case =
            self.neighbours.all.iter().any(|it| it.word.to_lowercase() == word.to_lowercase());
        differs_in_case || (word.starts_with(char::is_uppercase) && !is_like_own)
    }

    /// `Lights.hall`, if one of the modules that the program names has a `hall`.
    pub(super) fn in_other_module(&self, name: &str) -> Option<String> {
        let has_it = |it: &&Neighbour| it.declared.as_ref().is_some_and(|declared| declared.scope.has(name));
        let neighbour = self.neighbours.others().map(|(_, neighbour)| neighbour).find(has_it)?;
        Some(format!("{}.{name}", neighbour.word))
    }

    pub fn unknown_module(&self, word: &Name) -> Diagnostic {
        let nearest = nearest(&word.text, self.neighbours.others().map(|(_, it)| it.word.as_str()));
        let fix = nearest.as_deref().map(|it| Fix::replace(word.span, it));
        Problem::UnknownModule { module: word.text.clone(), nearest }.at(word.span).fixed_by(fix)
    }

    pub fn remotes(&self) -> impl Iterator<Item = (&Symbol, &Remote)> {
        self.symbols.iter().filter_map(|symbol| Some((symbol, symbol.remote()?)))
    }
}
