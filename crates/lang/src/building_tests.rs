//! A project's own tests and `never` lines, in which each name starts with its module: `Lights.hall`.

use scenarist_catalog::script::{Invariant, Test};

use crate::{
    Analysis, Diagnostic, Lines, MAX_FILE_BYTES, Problem, Span,
    semantics::{
        encode::Context,
        scope::Scope,
        script::{self, Cast, NamedModule},
    },
    syntax::{diagnostic::in_source_order, fallback::named_or_fallback, module_names::mentions, parser},
};

/// A module as a project's tests see it.
#[derive(Clone, Copy)]
pub struct TestedModule<'a> {
    pub name: &'a str,
    /// On the simulated bus.
    pub unit: u8,
    pub analysis: &'a Analysis,
}

/// Every place in them has its unit. A text with errors has neither tests nor invariants.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BuildingTests {
    /// Each watches the invariants.
    pub tests: Vec<Test>,
    pub invariants: Vec<Invariant>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl TestedModule<'_> {
    pub(crate) fn named(&self) -> NamedModule<'_> {
        NamedModule { word: crate::module_word(self.name), unit: self.unit, context: self.analysis.context() }
    }
}

impl BuildingTests {
    pub fn compile(source: &str, modules: &[TestedModule]) -> Self {
        if source.len() > MAX_FILE_BYTES {
            return Self {
                diagnostics: vec![Problem::SourceTooLarge.at(Span::default())],
                ..Self::default()
            };
        }
        let (lines, (items, mut diagnostics)) = (Lines::new(source), parser::parse_tests(source));
        let (model, modules) =
            (named_or_fallback(None), Vec::from_iter(modules.iter().map(TestedModule::named)));
        let own = Context { model, registers: &model.registers, scope: &Scope::default(), source };
        let cast = Cast { own, is_of_project: true, modules: &modules };
        let invariants = script::invariants(&items, cast, &lines, &mut diagnostics);
        let blank = Test {
            name: String::new(),
            line: 0,
            settings: Default::default(),
            peers: Vec::new(),
            peer_programs: Vec::new(),
            things: Vec::new(),
            invariants,
            checks: Vec::new(),
            commands: Vec::new(),
        };
        let tests = script::tests(&items, cast, &blank, &lines, &mut diagnostics);
        let found = Self { diagnostics: in_source_order(diagnostics), ..Self::default() };
        if found.has_errors() { found } else { Self { tests, invariants: blank.invariants, ..found } }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Analysis {
    /// Its program, its tests or its `never` lines name a module of its project.
    pub fn names_modules(&self) -> bool {
        let neighbours = &self.scope.neighbours;
        mentions(&self.items)
            .iter()
            .any(|mention| neighbours.with_word(&mention.module.text).next().is_some())
    }
}
