use leptos::prelude::*;
use scenarist_lang::{Fix, Lines, apply};
use scenarist_text::{Explain, ids};

use crate::{
    panes::shared::{line_link::LineLink, problem_topic::problem_topic},
    state::document::Document,
    ui::{
        help_link::HelpLink,
        words::{Explained, say, t},
    },
};

#[component]
pub fn Problems(document: Document) -> impl IntoView {
    move || {
        let (text, compiled) = (document.text.get(), document.compiled.get());
        if compiled.diagnostics.is_empty() {
            return view! { <p class="empty">{t(ids::NO_PROBLEMS)}</p> }.into_any();
        }
        let lines = Lines::new(&text);
        let rows = compiled.diagnostics.iter().map(|diagnostic| {
            let (class, label) =
                if diagnostic.is_error() { ("mark bad", t(ids::ERROR)) } else { ("mark warn", t(ids::WARNING)) };
            let (message, line) = (diagnostic.problem.message(), lines.line(diagnostic.span.start));
            let fixes = diagnostic.fixes.iter().cloned().map(|Fix { title, edits }| {
                let fix = move |_| {
                    let fixed = apply(&document.text.read_untracked(), &edits);
                    document.edit(fixed);
                    // This gives the editor the keys, so that the fix can be undone at once.
                    document.wanted_line.set(Some(line));
                };
                view! { <button class="link" on:click=fix>{say(title)}</button> }
            });
            view! {
                <li>
                    <span class=class>{label}</span>
                    <span class="explained"><Explained message /> <span class="row fixes">{fixes.collect_view()}</span></span>
                    <span class="row"><LineLink document line /> <HelpLink topic=problem_topic(&diagnostic.problem) /></span>
                </li>
            }
        });
        view! { <ul class="marked">{rows.collect_view()}</ul> }.into_any()
    }
}
