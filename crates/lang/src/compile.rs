//! A whole file to a program and its tests.

use std::collections::BTreeMap;

use scenarist_catalog::{
    Contents, Model, Program, Register, Thing, Trait, Wait,
    script::{Invariant, Peer, Test},
};

use crate::{
    Diagnostic, Lines, MAX_FILE_BYTES, Problem, Span,
    assemble::{NoWait, Unit, assemble},
    ast::Item,
    device,
    encode::Context,
    fix,
    generate::Label,
    layout::Origin,
    lint::{lint, pass_start},
    meaning, model, parser,
    pass::{self, Pass},
    places::Places,
    scope::Scope,
    script, things,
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
    /// Its longest pass, if it has a program.
    pub pass: Option<Pass>,
    pub peers: Vec<Peer>,
    /// By unit, for the peers that run one.
    pub peer_programs: Vec<(u8, Program)>,
    pub things: Vec<Thing>,
    pub invariants: Vec<Invariant>,
    /// The behaviours in which its `behaviour` lines depart from the catalog.
    pub adopted: Vec<(&'static str, &'static str)>,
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

    /// A terminal has several registers, and goes by the first of them that has a name.
    pub fn name_among(&self, registers: &[Register]) -> Option<String> {
        registers.iter().find_map(|&register| self.name_of(register)).map(str::to_owned)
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
    pub(crate) places: Places,
    /// The slots that the source refers to by number.
    pub(crate) numbered: Vec<usize>,
    wanted_wait: Option<Wait>,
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
    let mut analysis = analyse_as(source, true);
    if let Some(wait) = analysis.wanted_wait {
        analysis.offer_wait(wait);
    }
    analysis
}

/// It leaves out the quick fixes that have to be tried on the source first.
pub(crate) fn analyse_as(source: &str, with_safeguards: bool) -> Analysis {
    if source.len() > MAX_FILE_BYTES {
        let mut nothing = analyse("");
        nothing.compiled.diagnostics = vec![Problem::SourceTooLarge.at(Span::default())];
        return nothing;
    }
    let lines = Lines::new(source);
    let (mut items, mut diagnostics) = parser::parse(source);
    let is_well_formed = diagnostics.is_empty();
    let model = model::choose(&items, &lines, &mut diagnostics);
    device::drop_program(model, &mut items, &mut diagnostics);
    let mut meaning = meaning::of(source, &items, model, &lines);
    diagnostics.append(&mut meaning.diagnostics);
    let context = Context { model, scope: &meaning.scope, source };
    let (peers, programs) = model::peers(&items, &meaning.scope, &mut diagnostics);
    let peer_program = |(peer, items): (&Peer, Option<_>)| {
        Some((peer.unit, build_peer(source, items?, peer.model, &lines, &mut diagnostics)))
    };
    let peer_programs = peers.iter().zip(programs).filter_map(peer_program).collect();
    let assembly = assemble(&meaning, &items, &lines, with_safeguards, &mut diagnostics);
    let line = |origin: &Option<Origin>| Some(lines.line(origin.and_then(Origin::span)?.start));
    let mut compiled = Compiled {
        model,
        program: None,
        settings: meaning.settings.clone(),
        slot_lines: assembly.origins.iter().map(line).collect(),
        pass: None,
        peers,
        peer_programs,
        things: things::things(&items, context, &mut diagnostics),
        invariants: script::invariants(&items, context, &lines, &mut diagnostics),
        adopted: model
            .adopted()
            .into_iter()
            .filter_map(|name| Some((name, Trait::named(name)?.of(&model.behaviour))))
            .collect(),
        tests: Vec::new(),
        names: meaning.scope.registers(),
        diagnostics: Vec::new(),
    };
    compiled.tests = script::tests(&items, context, &compiled, &lines, &mut diagnostics);
    let is_whole = !diagnostics.iter().any(Diagnostic::is_error);
    if !model.is_device() {
        let program = Some(&assembly.program).filter(|_| is_whole);
        let measured =
            program.map(|program| pass::measure(program, &assembly.jump_kinds, pass_start(program)));
        diagnostics.extend(lint(&meaning, &assembly, &items, context, &lines, measured.as_ref()));
        compiled.pass = measured.map(|measured| measured.pass);
    }
    compiled.program = is_whole.then(|| assembly.program.clone());
    let offer = |found: Diagnostic| match is_in_peer(&items, found.span.start) {
        true => Diagnostic { fixes: Vec::new(), ..found },
        false => fix::offer(found, source, &items, &lines),
    };
    compiled.diagnostics = tidy(diagnostics).into_iter().map(offer).collect();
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
        places: assembly.places,
        numbered: assembly.numbered,
        wanted_wait: assembly.wanted_wait.filter(|_| assembly.no_wait_because != NoWait::NoRoom),
    }
}

/// A peer's program has names and registers of its own. It is only simulated, so only its errors count.
fn build_peer(
    source: &str,
    items: &[Item],
    model: &'static Model,
    lines: &Lines,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let mut meaning = meaning::of(source, items, model, lines);
    let mut found = std::mem::take(&mut meaning.diagnostics);
    let program = assemble(&meaning, items, lines, true, &mut found).program;
    diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
    program
}

pub fn is_in_peer(items: &[Item], offset: usize) -> bool {
    items
        .iter()
        .any(|item| matches!(item, Item::Peer { program: Some((_, span)), .. } if span.touches(offset)))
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
