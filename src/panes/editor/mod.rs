//! The code pane.

pub mod building_tests;
mod debugging;
mod services;

use leptos::{html, prelude::*, task::spawn_local};
use scenarist_lang::Lines;
use scenarist_text::ids;

use crate::{
    browser::monaco::{Monaco, Purpose},
    state::{document::Document, simulator::Simulator},
    ui::words::{language, t},
};

/// A plain text box stands in until Monaco has loaded, and stays if it never does.
#[component]
pub fn Editor(document: Document, simulator: Simulator) -> impl IntoView {
    let host = NodeRef::<html::Div>::new();
    let monaco = document.editor;
    host.on_load(move |host| {
        spawn_local(async move {
            let (text, edit) = (|| document.text.get_untracked(), move |text| document.typed(text));
            let answer = move |request| untrack(|| services::answer(simulator, request));
            if let Some(editor) =
                Monaco::load(&host, Purpose::Program, untrack(language), text, services::tokens, edit, answer)
                    .await
            {
                document.attach_editor(editor);
            }
        });
    });
    let keep =
        move |update: Box<dyn Fn(&Monaco)>| Effect::new(move || monaco.read().iter().for_each(&update));

    keep(Box::new(|monaco| monaco.set_label(&t(ids::EDITOR)())));
    keep(Box::new(move |monaco| {
        let analysis = document.analysis.get();
        document.openings.track();
        monaco
            .set_markers(&services::markers(&analysis.compiled.diagnostics, &Lines::new(analysis.source())));
        monaco.set_slot_numbers(&analysis.slot_numbers());
    }));
    debugging::follow(simulator);
    keep(Box::new(move |monaco| {
        document.wanted_line.get().into_iter().for_each(|line| monaco.go_to_line(line))
    }));

    view! {
        <div class="editor">
            <div class="editor-host" node_ref=host />
            <Show when=move || monaco.read().is_none()>
                <textarea spellcheck="false" aria-label=t(ids::EDITOR) prop:value=document.text on:input=move |event| document.typed(event_target_value(&event)) />
            </Show>
        </div>
    }
}
