//! The code pane.

use leptos::{html, prelude::*, task::spawn_local};
use scenarist_lang::{Diagnostic, Lines};
use scenarist_sim::BenchState;
use scenarist_text::Explain;

use crate::{
    browser::monaco::{Marker, Monaco},
    document::Document,
    panel::Simulator,
    words::{language, t, text},
};

/// A plain text box stands in until Monaco has loaded, and stays if it never does.
#[component]
pub fn Editor(document: Document, simulator: Simulator) -> impl IntoView {
    let host = NodeRef::<html::Div>::new();
    let monaco = RwSignal::new_local(None);
    host.on_load(move |host| {
        spawn_local(async move {
            let (text, edit) = (|| document.text.get_untracked(), move |text| document.text.set(text));
            monaco.set(Monaco::load(&host, untrack(language), text, edit).await);
        });
    });
    let keep =
        move |update: Box<dyn Fn(&Monaco)>| Effect::new(move || monaco.read().iter().for_each(&update));
    let state = simulator.watch(|bench| Some(bench.state()));

    keep(Box::new(|monaco| monaco.set_label(&t("editor")())));
    keep(Box::new(move |monaco| {
        let source = document.text.get();
        monaco.set_text(&source);
        let lines = Lines::new(&source);
        let compiled = document.compiled.get();
        monaco
            .set_markers(&compiled.diagnostics.iter().map(|found| marker(found, &lines)).collect::<Vec<_>>());
    }));
    keep(Box::new(move |monaco| {
        let (slot, class) = match state.get() {
            Some(BenchState::Paused { next_slot }) => (Some(next_slot), "next-line"),
            Some(BenchState::Faulted(fault)) => (Some(fault.slot), "fault-line"),
            _ => (None, ""),
        };
        monaco.mark_line(slot.and_then(|slot| simulator.line_of(slot)), class);
    }));
    keep(Box::new(move |monaco| {
        document.wanted_line.get().into_iter().for_each(|line| monaco.go_to_line(line))
    }));

    view! {
        <div class="editor">
            <div class="editor-host" node_ref=host />
            <Show when=move || monaco.read().is_none()>
                <textarea spellcheck="false" aria-label=t("editor") bind:value=document.text />
            </Show>
        </div>
    }
}

fn marker(diagnostic: &Diagnostic, lines: &Lines) -> Marker {
    let (start, end) = (lines.position(diagnostic.span.start), lines.position(diagnostic.span.end));
    let message = diagnostic.problem.message();
    Marker {
        start_line_number: start.line,
        start_column: start.column,
        end_line_number: end.line,
        end_column: end.column,
        message: format!("{}\n{}", text(&message), message.hint(language()).unwrap_or_default()),
        is_error: diagnostic.is_error(),
    }
}
