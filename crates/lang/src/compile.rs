//! The pipeline: syntax, semantics, code generation and lint, in that order.

use scenarist_catalog::{
    Model, ModelRef, Program, Trait,
    script::{Peer, Test},
};

pub use crate::codegen::assemble::Safeguards;
use crate::{
    Analysis, Compiled, Diagnostic, Lines, MAX_FILE_BYTES, NoWait, Problem, Span,
    codegen::{
        assemble::{Assembly, assemble},
        generate::plan_calls,
        layout::Origin,
        pass,
    },
    lint::{lint, pass_start, with_fixes, with_guess},
    semantics::{
        blocks, device,
        encode::Context,
        meaning::{self, Meaning, Timers},
        model,
        scope::{Neighbours, Scope},
        script::{self, Cast, NamedModule},
        terminal::Wiring,
        things,
    },
    syntax::{
        ast::{Item, is_in_peer},
        diagnostic::in_source_order,
        module_names::mentions,
        parser,
    },
};

/// It gives a draft.
pub fn run(source: &str, neighbours: &Neighbours, safeguards: Safeguards) -> Analysis {
    if source.len() > MAX_FILE_BYTES {
        let mut nothing = run("", neighbours, safeguards);
        nothing.compiled.diagnostics = vec![Problem::SourceTooLarge.at(Span::default())];
        return nothing;
    }
    let lines = Lines::new(source);
    let (mut items, mut diagnostics) = parser::parse(source);
    let is_well_formed = diagnostics.is_empty();

    let model_ref = model::choose(&items, &lines, &mut diagnostics);
    let model = model_ref.as_static();
    device::drop_program(model, &mut items, &mut diagnostics);
    let expanded = blocks::expand(&items, &mut diagnostics);
    let (meaning, assembly) = build(&expanded, &model_ref, neighbours, &lines, safeguards, &mut diagnostics);
    let context = Context { model, registers: &model_ref.registers, scope: &meaning.scope, source };
    let (peers, peer_programs) = build_peers(&items, &meaning.scope, &lines, &mut diagnostics);

    let cast = Cast { own: context, is_of_project: false, modules: &NamedModule::around(context) };
    let blank_test = Test {
        name: String::new(),
        line: 0,
        settings: meaning.settings.clone(),
        peers,
        peer_programs,
        things: things::things(&items, context, &mut diagnostics),
        invariants: script::invariants(&expanded, cast, &lines, &mut diagnostics),
        checks: Vec::new(),
        commands: Vec::new(),
    };
    let tests = script::tests(&items, cast, &blank_test, &lines, &mut diagnostics);

    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    let program = (!has_errors).then(|| assembly.program.clone());
    let (mut measured, mut held) = (None, Default::default());
    if !model.is_device() {
        measured = program.as_ref().map(|it| pass::measure(it, &assembly.jump_kinds, pass_start(it)));
        let warnings;
        (warnings, held) = lint(&meaning, &assembly, [&items, &expanded], context, &lines, measured.as_ref());
        diagnostics.extend(warnings);
    }

    let line_of = |origin: &Option<Origin>| Some(lines.line(origin.and_then(Origin::span)?.start));
    let compiled = Compiled {
        model,
        program,
        settings: blank_test.settings,
        slot_lines: assembly.origins.iter().map(line_of).collect(),
        pass: measured.map(|measured| measured.pass),
        peers: blank_test.peers,
        peer_programs: blank_test.peer_programs,
        things: blank_test.things,
        invariants: blank_test.invariants,
        adopted: adopted_behaviours(model),
        tests,
        names: meaning.scope.registers(),
        gauges: meaning.scope.gauges(model),
        parameters: meaning.scope.parameters(),
        bus: meaning.bus.clone(),
        diagnostics: ready_to_show(diagnostics, context, &items, &lines),
    };
    Analysis {
        compiled,
        model: model_ref,
        source: source.to_owned(),
        names_modules: !mentions(&items).is_empty(),
        items,
        is_well_formed,
        held,
        is_house: meaning.is_house,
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

/// Variables stand in for timers only where the module's own do not suffice.
fn build(
    items: &[Item],
    model: &ModelRef,
    neighbours: &Neighbours,
    lines: &Lines,
    safeguards: Safeguards,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Meaning, Assembly) {
    let attempt = |timers| {
        let mut meaning = meaning::of(items, model, neighbours, lines, timers);
        let mut found = [diagnostics.as_slice(), &std::mem::take(&mut meaning.diagnostics)].concat();
        plan_calls(&mut meaning.subroutines, model.as_static());
        let assembly = assemble(&meaning, items, lines, safeguards, &mut found);
        (meaning, assembly, found)
    };
    let mut built = attempt(Timers::OnlyTheModules);
    if built.2.iter().any(|found| found.problem == Problem::NoFreeTimer) {
        built = attempt(Timers::WithSoftOnes);
    }
    *diagnostics = built.2;
    (built.0, built.1)
}

/// A peer's program has names and registers of its own. It is only simulated, so only its errors count.
fn build_peers(
    items: &[Item],
    scope: &Scope,
    lines: &Lines,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Peer>, Vec<(u8, Program)>) {
    let (peers, bodies) = model::peers(items, scope, diagnostics);
    let mut programs = Vec::new();
    for (peer, body) in peers.iter().zip(bodies) {
        let Some(items) = body else { continue };
        let mut found = Vec::new();
        let items = blocks::expand(items, &mut found);
        let (meaning, assembly) =
            build(&items, &peer.model.into(), &Neighbours::default(), lines, Safeguards::Added, &mut found);
        let analogue =
            meaning.scope.terminals().filter(|(_, it)| matches!(it.wiring, Wiring::Analogue { .. }));
        found.extend(analogue.map(|(symbol, _)| Problem::SensorInPeer.at(symbol.name.span)));
        programs.push((peer.unit, assembly.program));
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
    }
    (peers, programs)
}

fn adopted_behaviours(model: &Model) -> Vec<(&'static str, &'static str)> {
    let with_value = |name| Some((name, Trait::named(name)?.of(&model.behaviour)));
    model.adopted().into_iter().filter_map(with_value).collect()
}

/// A fix would edit the main program's declarations, so a problem in a peer's program gets none.
fn ready_to_show(
    diagnostics: Vec<Diagnostic>,
    context: Context,
    items: &[Item],
    lines: &Lines,
) -> Vec<Diagnostic> {
    let fixed = |found: Diagnostic| match is_in_peer(items, found.span.start) {
        true => Diagnostic { fixes: Vec::new(), ..found },
        false => with_fixes(found, context, items, lines),
    };
    in_source_order(diagnostics)
        .into_iter()
        .map(|found| with_guess(found, context, lines))
        .map(fixed)
        .collect()
}
