//! A whole file to a program and its tests.

use std::collections::BTreeMap;

use scenarist_catalog::{
    Contents, Model, Program, Register,
    script::{Peer, Test},
};

use crate::{
    Diagnostic, Lines, MAX_FILE_BYTES, Problem, Span,
    assemble::{Unit, assemble},
    ast::Item,
    encode::Context,
    fix,
    generate::Label,
    layout::Origin,
    lint::lint,
    meaning, model, parser,
    scope::Scope,
    script,
};

/// More than anyone reads. Stopping here keeps a file of junk quick.
pub const MAX_DIAGNOSTICS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Compiled {
    /// The model that the source names, or the fallback.
    pub model: &'static Model,
    /// Absent if the source has errors, so that a broken program cannot be run or uploaded.
    pub program: Option<Program>,
    /// What its `setting` lines ask of the module.
    pub settings: BTreeMap<Register, i16>,
    /// The source line of each slot that has one.
    pub slot_lines: Vec<Option<usize>>,
    pub peers: Vec<Peer>,
    pub tests: Vec<Test>,
    /// The names given to registers.
    pub names: Vec<(String, Register)>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compiled {
    pub fn line_of(&self, slot: usize) -> Option<usize> {
        *self.slot_lines.get(slot)?
    }

    pub fn name_of(&self, register: Register) -> Option<&str> {
        self.names.iter().find(|(_, named)| *named == register).map(|(name, _)| name.as_str())
    }

    /// What an upload writes.
    pub fn contents(&self) -> Option<Contents> {
        Some(Contents { program: self.program.clone()?, settings: self.settings.clone() })
    }
}

/// A source and all that compiling found out about it. The editor's services answer from this.
pub struct Analysis {
    pub compiled: Compiled,
    pub(crate) source: String,
    pub(crate) items: Vec<Item>,
    pub(crate) is_well_formed: bool,
    pub(crate) scope: Scope,
    /// The slots that had no error.
    pub(crate) draft: Program,
    pub(crate) origins: Vec<Option<Origin>>,
    pub(crate) labels: BTreeMap<Label, usize>,
    pub(crate) units: Vec<Unit>,
}

impl PartialEq for Analysis {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

pub fn compile(source: &str) -> Compiled {
    analyse(source).compiled
}

pub fn analyse(source: &str) -> Analysis {
    if source.len() > MAX_FILE_BYTES {
        let mut nothing = analyse("");
        nothing.compiled.diagnostics = vec![Problem::SourceTooLarge.at(Span::default())];
        return nothing;
    }
    let lines = Lines::new(source);
    let (items, mut diagnostics) = parser::parse(source);
    let is_well_formed = diagnostics.is_empty();
    let model = model::choose(&items, &lines, &mut diagnostics);
    let mut meaning = meaning::of(source, &items, model, &lines);
    diagnostics.append(&mut meaning.diagnostics);
    let context = Context { model, scope: &meaning.scope, source };
    let peers = model::peers(&items, &meaning.scope, &mut diagnostics);
    let tests = script::tests(&items, context, &peers, &meaning.settings, &lines, &mut diagnostics);
    let assembly = assemble(&meaning, &items, &lines, &mut diagnostics);
    let is_whole = !diagnostics.iter().any(Diagnostic::is_error);
    diagnostics.extend(lint(&meaning, &assembly, &items, context, &lines, is_whole));

    let line = |origin: &Option<Origin>| Some(lines.line(origin.and_then(Origin::span)?.start));
    let compiled = Compiled {
        model,
        program: is_whole.then(|| assembly.program.clone()),
        settings: meaning.settings,
        slot_lines: assembly.origins.iter().map(line).collect(),
        peers,
        tests,
        names: meaning.scope.registers(),
        diagnostics: tidy(diagnostics)
            .into_iter()
            .map(|found| fix::offer(found, source, &items, &lines))
            .collect(),
    };
    Analysis {
        compiled,
        source: source.to_owned(),
        items,
        is_well_formed,
        scope: meaning.scope,
        draft: assembly.program,
        origins: assembly.origins,
        labels: assembly.labels,
        units: assembly.units,
    }
}

/// In source order and without repeats. Warnings never crowd an error out.
fn tidy(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    let (mut kept, mut warnings) = (Vec::<Diagnostic>::new(), 0);
    for diagnostic in diagnostics {
        let mut here = kept.iter().rev().take_while(|earlier| earlier.span.start == diagnostic.span.start);
        if here.any(|earlier| earlier.span == diagnostic.span && earlier.problem == diagnostic.problem) {
            continue;
        } else if !diagnostic.is_error() {
            warnings += 1;
            kept.extend((warnings <= MAX_DIAGNOSTICS).then_some(diagnostic));
        } else if kept.len() - warnings.min(MAX_DIAGNOSTICS) < MAX_DIAGNOSTICS {
            kept.push(diagnostic);
        } else {
            kept.push(Problem::TooManyProblems.at(diagnostic.span));
            break;
        }
    }
    kept
}

impl Analysis {
    pub fn source(&self) -> &str {
        &self.source
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context { model: self.compiled.model, scope: &self.scope, source: &self.source }
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        self.source.get(span.range()).unwrap_or_default()
    }
}
