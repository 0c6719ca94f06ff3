//! What callers ask about a source.

use std::sync::Arc;

use scenarist_catalog::{Model, ModelRef, Program};

use crate::{
    Analysis, Compiled,
    compile::{Safeguards, run},
    neighbours,
    semantics::scope::{Neighbours, ProjectModule},
    syntax::lexer,
};

pub fn compile(source: &str) -> Compiled {
    analyse(source).compiled
}

/// A device's register list is kept for good, so that `compiled.model` can be whole.
pub fn analyse(source: &str) -> Analysis {
    analyse_draft(source).kept()
}

/// For a text that is being edited. Nothing of it outlasts the result, so a device's register list is only in
/// [`Analysis::model`] and in the program's `model_ref`.
pub fn analyse_draft(source: &str) -> Analysis {
    draft(source, &Neighbours::default())
}

/// A draft of `source` as the program of `modules[own]`, in which it can name the others. An `earlier` analysis
/// saves compiling those again.
pub fn analyse_among(
    source: &str,
    modules: &[Arc<ProjectModule>],
    own: usize,
    earlier: Option<&Analysis>,
) -> Analysis {
    draft(source, &neighbours::of(source, modules, own, earlier.map(|it| &it.scope.neighbours)))
}

impl Analysis {
    /// A draft of another text in the same module.
    pub fn again(&self, source: &str) -> Self {
        let neighbours = &self.scope.neighbours;
        analyse_among(source, &neighbours.modules(), neighbours.own, Some(self))
    }

    /// Whether compiling the same source among these modules would give the same.
    pub fn holds_among(&self, modules: &[Arc<ProjectModule>], own: usize) -> bool {
        !self.names_modules || self.scope.neighbours.are(modules, own)
    }

    pub(crate) fn kept(mut self) -> Self {
        self.compiled.model = self.model.keep();
        self.compiled.program = self.compiled.program.map(Program::kept);
        self
    }
}

fn draft(source: &str, neighbours: &Neighbours) -> Analysis {
    let mut analysis = run(source, neighbours, Safeguards::Added);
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
    let model = scenarist_catalog::model(lexer::first_model_id(source)?)?;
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
