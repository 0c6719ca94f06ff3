//! The editor of the project's own tests.

use leptos::{html, prelude::*, task::spawn_local};
use scenarist_lang::{Lines, Position, completions_in_tests};
use scenarist_text::{Message, ids};
use serde_json::{Value, json};

use super::services;
use crate::{
    browser::monaco::{Monaco, Purpose, Request},
    state::building_tests::ProjectTests,
    ui::{
        help_link::show_help,
        words::{language, t},
    },
};

/// A plain text box stands in until Monaco has loaded, and stays if it never does.
#[component]
pub fn TestsEditor(tests: ProjectTests) -> impl IntoView {
    let (host, monaco) = (NodeRef::<html::Div>::new(), tests.editor);
    host.on_load(move |host| {
        if std::mem::replace(&mut *tests.has_asked_for_editor.write_value(), true) {
            return;
        }
        spawn_local(async move {
            let (text, edit) = (|| untrack(|| tests.text()), move |text| tests.typed(text));
            let (answer, language) = (move |request| untrack(|| answer(tests, request)), untrack(language));
            monaco.set(
                Monaco::load(&host, Purpose::Tests, language, text, services::tokens, edit, answer).await,
            );
        });
    });
    Effect::new(move || {
        if let Some((editor, host)) = monaco.read().as_ref().zip(host.get()) {
            editor.move_to(&host);
        }
    });
    Effect::new(move || {
        let (text, compiled) = (tests.text(), tests.compiled.read());
        if let Some(editor) = monaco.read().as_ref() {
            editor.set_label(&t(ids::BUILDING_TESTS_EDITOR)());
            editor.edit(&text);
            editor.set_markers(&services::markers(&compiled.diagnostics, &Lines::new(&text)));
        }
    });
    view! {
        <div class="tests-editor">
            <div node_ref=host />
            <Show when=move || monaco.read().is_none()>
                <textarea
                    spellcheck="false"
                    aria-label=t(ids::BUILDING_TESTS_EDITOR)
                    prop:value=move || tests.text()
                    on:input=move |event| tests.typed(event_target_value(&event))
                />
            </Show>
        </div>
    }
}

fn answer(tests: ProjectTests, request: Request) -> Value {
    let text = tests.text();
    let lines = &Lines::new(&text);
    match request {
        Request::Complete(at) => {
            let offset = lines.offset(Position { line: at.line_number, column: at.column });
            let building = tests.document.store.building.get();
            services::completions(
                completions_in_tests(&text, offset, &building.tested_modules()),
                lines,
                offset,
            )
        }
        Request::Fixes => services::fixes(&tests.compiled.read().diagnostics, Vec::new(), lines),
        Request::Format => {
            let formatted = scenarist_lang::format(&text);
            if formatted.is_none() {
                tests.document.dialogs.announce(vec![Message::of(ids::CANNOT_FORMAT)]);
            }
            json!(formatted)
        }
        Request::Renamable(_) => json!({ "Err": t(ids::BUILDING_TESTS_NO_RENAMING)() }),
        Request::References(_) | Request::Rename(..) => json!([]),
        Request::ShowHelp { topic } => {
            show_help(&topic);
            Value::Null
        }
        _ => Value::Null,
    }
}
