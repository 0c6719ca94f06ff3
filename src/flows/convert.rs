//! Converting the open program to another model.

use leptos::prelude::*;
use scenarist_catalog::{Model, models};
use scenarist_lang::{Converted, Finding};
use scenarist_text::{Explain, Message, ids};

use super::model_form::ModelForm;
use crate::{
    state::document::Document,
    ui::{
        dialog::Dialogs,
        fields::paragraph,
        words::{say, t},
    },
};

/// Every test may have such lines, and the first show the kind.
const MOST_CHANGES: usize = 50;

/// Shows what converting would change, and then does it. `target` is the model to offer first.
pub async fn convert(document: Document, dialogs: Dialogs, target: Option<&'static Model>) {
    let compiled = document.compiled.get_untracked();
    if compiled.program.is_none() {
        return dialogs
            .tell(Message::of(ids::CONVERT_REFUSED), vec![Message::of(ids::CONVERT_HAS_ERRORS)])
            .await;
    }
    let current = compiled.model;
    let converted = move |model| scenarist_lang::convert_analysed(&document.analysis.read_untracked(), model);
    let form = move |answer| {
        let chosen = RwSignal::new(target);
        let others: Vec<_> = models().filter(|model| *model != current).collect();
        view! {
            <ModelForm likely=Vec::new() others chosen confirm=ids::CONVERT answer>
                <div class="findings" tabindex="0">
                    {move || chosen.get().and_then(converted).map(|converted| view! { <Differences converted source=document.text.get_untracked() /> })}
                </div>
            </ModelForm>
        }
    };
    if let Some(model) =
        dialogs.open(Message::of(ids::CONVERT_TITLE).with("model", current.title()), form).await
        && let Some(converted) = converted(model)
    {
        document.rewrite(converted.source);
    }
}

#[component]
fn Differences(converted: Converted, source: String) -> impl IntoView {
    let summary = match &converted.findings[..] {
        [] => t(ids::CONVERT_CLEAN),
        findings if findings.iter().any(Finding::is_error) => t(ids::CONVERT_ERRORS),
        _ => t(ids::CONVERT_DIFFERENCES),
    };
    let mut changed = converted.changed_lines(&source);
    // That is no text for anyone to read. The finding says it better.
    changed.retain(|(_, _, new)| !new.contains("no_equal("));
    let changes = changed.iter().take(MOST_CHANGES).map(|&(line, old, new)| {
        view! {
            <li>
                <span class="mark">{say(Message::of(ids::LINE).with("line", line))}</span>
                <span class="explained"><del><code>{old.to_owned()}</code></del> <code>{new.to_owned()}</code></span>
            </li>
        }
    });
    let lines = converted.findings.chunk_by(|a, b| a.line == b.line).map(|findings| {
        let differences = findings.iter().map(|finding| view! { <span class="hint">{say(finding.difference.message())}</span> });
        let is_error = findings.iter().any(Finding::is_error);
        view! {
            <li>
                <span class="mark warn" class:bad=is_error>{say(Message::of(ids::LINE).with("line", findings[0].line))}</span>
                <span class="explained"><code>{findings[0].text.clone()}</code> {differences.collect_view()}</span>
            </li>
        }
    });
    view! {
        <p>{summary}</p>
        <ul class="marked">{lines.collect_view()}</ul>
        {paragraph("rewritten", Message::of(ids::CONVERT_CHANGES))}
        <ul class="marked">{changes.collect_view()}</ul>
        {(changed.len() > MOST_CHANGES).then_some("…")}
    }
}
