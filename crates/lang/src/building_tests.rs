//! A project's own tests and `never` lines, in which each name starts with its module: `Lights.hall`.

use scenarist_catalog::script::{Invariant, Test};

use crate::{
    Analysis, Diagnostic, Lines, MAX_FILE_BYTES, Problem, Span,
    semantics::{
        encode::Context,
        scope::Scope,
        script::{self, Cast, NamedModule},
    },
    syntax::{
        diagnostic::in_source_order,
        fallback::named_or_fallback,
        lexer::{self, BUILDING_COMMANDS, Kind, Token},
        parser,
    },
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

/// Where a text names a module, and perhaps something in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    pub module: (String, Span),
    pub name: Option<(String, Span)>,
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

/// It goes by tokens alone, so that it also serves a text with errors.
pub fn mentions_in_tests(source: &str) -> Vec<Mention> {
    let tokens = lexer::tokens(source);
    let word = |token: &Token| (source[token.span.range()].to_owned(), token.span);
    let kind = |index: Option<usize>| index.and_then(|index| tokens.get(index)).map(|token| &token.kind);
    let mention = |(index, token): (usize, &Token)| {
        let [earlier, before, after] =
            [index.checked_sub(2), index.checked_sub(1), Some(index + 1)].map(kind);
        let follows_command = before == Some(&Kind::Word)
            && matches!(earlier, Some(Kind::Newline | Kind::Symbol(";" | "{")))
            && BUILDING_COMMANDS.iter().any(|it| it.eq_ignore_ascii_case(&word(&tokens[index - 1]).0));
        let starts_path = after == Some(&Kind::Symbol(".")) && before != Some(&Kind::Symbol("."));
        let name = tokens.get(index + 2).filter(|name| starts_path && name.kind == Kind::Word);
        (token.kind == Kind::Word && (follows_command || starts_path))
            .then(|| Mention { module: word(token), name: name.map(word) })
    };
    tokens.iter().enumerate().filter_map(mention).collect()
}
