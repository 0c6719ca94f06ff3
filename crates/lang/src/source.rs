//! What callers ask about a source.

use scenarist_catalog::{Model, ModelRef, Program};

use crate::{
    Analysis, Compiled,
    compile::{Safeguards, run},
    syntax::lexer,
};

pub fn compile(source: &str) -> Compiled {
    analyse(source).compiled
}

/// A device's register list is kept for good, so that `compiled.model` can be whole.
pub fn analyse(source: &str) -> Analysis {
    let mut analysis = analyse_draft(source);
    analysis.compiled.model = analysis.model.keep();
    analysis.compiled.program = analysis.compiled.program.map(Program::kept);
    analysis
}

/// For a text that is being edited. Nothing of it outlasts the result, so a device's register list is only in
/// [`Analysis::model`] and in the program's `model_ref`.
pub fn analyse_draft(source: &str) -> Analysis {
    let mut analysis = run(source, Safeguards::Added);
    // This quick fix has to be tried on the source first.
    if let Some(wait) = analysis.wanted_wait {
        analysis.offer_wait(wait);
    }
    analysis
}

/// The model that a source names, with no need to compile it unless it lists its registers.
pub fn model_of(source: &str) -> Option<&'static Model> {
    Some(draft_model_of(source)?.keep())
}

/// The same, for a text that is being edited.
pub fn draft_model_of(source: &str) -> Option<ModelRef> {
    let mut lines = source.lines().map(|line| (line, lexer::tokens(line)));
    let id = lines.find_map(|(line, tokens)| {
        Some(&line[tokens.iter().find(|it| it.kind == lexer::Kind::ModelId)?.span.range()])
    });
    let model = scenarist_catalog::model(id?)?;
    Some(if model.is_listed() { analyse_draft(source).model } else { model.into() })
}

/// The source with a bare model name written out in full, as saved files carry it.
pub fn with_full_model_id(source: &str) -> String {
    let mut full = source.to_owned();
    for token in lexer::tokens(source).iter().rev().filter(|token| token.kind == lexer::Kind::ModelId) {
        if let Some(model) = scenarist_catalog::model(&source[token.span.range()]) {
            full.replace_range(token.span.range(), &model.id);
        }
    }
    full
}
