//! What the program does, in sentences.

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::explain::{NamedTerminal, Section, Sentence};
use scenarist_text::{Explain, Message, ids};

use crate::{
    panes::shared::line_link::LineLink,
    state::document::Document,
    ui::{
        help_link::HelpLink,
        questions::ask_text,
        words::{language, text},
    },
};

#[component]
pub fn Explanation(document: Document) -> impl IntoView {
    let body = move || {
        let description = document.analysis.read().describe(language());
        let summary: Vec<_> = description.summary.into_iter().map(|it| sentence(document, it)).collect();
        let sections: Vec<_> = description.sections.into_iter().map(|it| section(document, it)).collect();
        let terminals: Vec<_> = description.terminals.into_iter().map(|it| terminal(document, it)).collect();
        let heading = text(&Message::of(ids::EXPLAIN_HEADING).with("part", "names"));
        let has_no_terminals = terminals.is_empty();
        view! {
            <div class="summary"><ul>{summary}</ul> <HelpLink topic="guide/explain" /></div>
            <div>{sections}</div>
            <section hidden=has_no_terminals>
                <h3>{heading}</h3>
                <ul class="terminal-names">{terminals}</ul>
            </section>
        }
    };
    view! { <div class="sheet explanation" tabindex="0">{body}</div> }
}

fn section(document: Document, Section { kind, title, subtitle, sentences }: Section) -> AnyView {
    let sentences: Vec<_> = sentences.into_iter().map(|it| sentence(document, it)).collect();
    let kind: &str = kind.into();
    view! {
        <section data-kind=kind>
            <h3>{title} " " <small>{subtitle}</small></h3>
            <ul>{sentences}</ul>
        </section>
    }
    .into_any()
}

fn sentence(document: Document, Sentence { text, line, details, cautions }: Sentence) -> AnyView {
    let notes =
        details.into_iter().map(|it| ("detail", it)).chain(cautions.into_iter().map(|it| ("caution", it)));
    let notes: Vec<_> = notes.map(|(class, note)| view! { <p class=class>{note}</p> }.into_any()).collect();
    let link = line.map(|line| view! { <LineLink document line /> }.into_any());
    view! { <li><p>{text} " " {link}</p> {notes}</li> }.into_any()
}

fn terminal(document: Document, terminal: NamedTerminal) -> AnyView {
    let NamedTerminal { register, title, name } = terminal.clone();
    let action =
        text(&Message::of(if name.is_some() { ids::EXPLAIN_RENAME_IT } else { ids::EXPLAIN_NAME_IT }));
    let label = format!("{action} {title}");
    view! {
        <li>
            <span>{title} " " <small>{register.to_string()}</small></span>
            <b>{name}</b>
            <button class="link" aria-label=label on:click=move |_| spawn_local(ask_name(document, terminal.clone()))>{action}</button>
        </li>
    }
    .into_any()
}

async fn ask_name(document: Document, NamedTerminal { register, title, name }: NamedTerminal) {
    let title = Message::of(ids::EXPLAIN_NAME_TITLE).with("terminal", title);
    let named = move |typed: &str| {
        document.analysis.get_untracked().name_register(register, typed).map_err(|why| why.message())
    };
    if let Some(source) = ask_text(document.dialogs, title, ("text", name.unwrap_or_default()), named).await {
        document.edit(source);
    }
}
