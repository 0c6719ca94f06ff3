//! The things that the simulated module is wired to. Each is a `thing` line of the document.

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_catalog::{Takes, ThingKind};
use scenarist_lang::Choice;
use scenarist_sim::ThingState;
use scenarist_text::{Explain, Message, ids};

use crate::{
    panes::shared::line_link::module_line,
    state::{document::Document, simulator::Simulator},
    ui::{
        code::Code,
        words::{Explained, say, t, text},
    },
};

/// `is_hidden` says which kinds have a better place on the panel.
#[component]
pub fn Things(simulator: Simulator, module: usize, is_hidden: Callback<ThingKind, bool>) -> impl IntoView {
    let states = simulator.watch(move |bench| bench.things_of(module));
    let kinds = Memo::new(move |_| states.read().iter().map(|state| state.kind).collect::<Vec<_>>());
    let card = move |(index, kind): (usize, ThingKind)| {
        let state = Memo::new(move |_| states.read().get(index).copied());
        let line = move || {
            let analysis = match simulator.focus.get() == Some(module) {
                true => simulator.document.analysis.get(),
                false => simulator.module(module)?.analysis,
            };
            Some(module_line(simulator, module, *analysis.thing_lines().get(index)?))
        };
        let has_bar = matches!(kind, ThingKind::Blind | ThingKind::Tank | ThingKind::Daylight);
        view! {
            <li class="thing" hidden=move || is_hidden.run(kind) class:trouble=move || state.get().is_some_and(|state| state.is_in_trouble)>
                <span>{say(kind.title())}</span>
                {line}
                <strong>{move || state.get().map(|state| text(&reading(state)))}</strong>
                {has_bar.then(|| view! { <progress max=100 aria-label=say(kind.title()) value=move || state.get().map(|it| it.value) /> })}
            </li>
        }
    };
    view! { <ul class="things">{move || kinds.get().into_iter().enumerate().map(card).collect_view()}</ul> }
}

fn reading(ThingState { kind, value, is_in_trouble }: ThingState) -> Message {
    let digits = usize::from(matches!(kind, ThingKind::Room | ThingKind::Floor));
    let message = Message::of(if is_in_trouble { ids::THING_TROUBLE } else { ids::THING_READING });
    message.with("kind", kind.name()).with("value", format!("{value:.digits$}"))
}

#[component]
pub fn AddThing(document: Document) -> impl IntoView {
    let add = move |_| {
        spawn_local(async move {
            let form = move |answer| view! { <ThingForm document answer /> };
            document
                .dialogs
                .open(Message::of(ids::THING_TITLE), form)
                .await
                .into_iter()
                .for_each(|source| document.edit(source));
        });
    };
    view! { <button class="link add-thing" on:click=add>{t(ids::THING_ADD)}</button> }
}

/// Answers with the whole new source.
#[component]
fn ThingForm(document: Document, answer: Callback<Option<String>>) -> impl IntoView {
    let analysis = move || document.analysis.get_untracked();
    let kind = RwSignal::new(ThingKind::Room);
    let texts = RwSignal::new(analysis().thing_texts(ThingKind::Room));
    let line = move || analysis().thing_line(kind.get(), &texts.read());
    let source = Memo::new(move |_| document.analysis.get().with_line(&line()));
    let problem = Memo::new(move |_| {
        // With its project, whose other modules it may name.
        let analysis = document.store.project.read().analyse(document.module.get(), &source.read(), None);
        analysis.compiled.diagnostics.iter().find(|it| it.is_error()).map(|it| it.problem.message())
    });
    let choose = move |event| {
        if let Some(&chosen) = ThingKind::ALL.iter().find(|kind| kind.name() == event_target_value(&event)) {
            texts.set(analysis().thing_texts(chosen));
            kind.set(chosen);
        }
    };
    let fields = move || {
        let fields = kind.get().parameters().iter().enumerate().map(|(index, parameter)| {
            let value = texts.read_untracked().get(index).cloned().unwrap_or_default();
            let set = move |event| texts.write().get_mut(index).into_iter().for_each(|text| *text = event_target_value(&event));
            let control = match parameter.takes {
                Takes::Wire { is_needed, .. } => {
                    let option = |Choice { text, .. }| view! { <option selected={text == value}>{text.clone()}</option> };
                    let options = analysis().wire_choices(parameter).into_iter().map(option).collect_view();
                    view! { <select on:change=set>{(!is_needed).then(|| view! { <option value="">"—"</option> })} {options}</select> }.into_any()
                }
                _ => view! { <input type="text" value=value on:input=set /> }.into_any(),
            };
            view! { <label class="field">{say(parameter.label())} {control}</label> }
        });
        fields.collect_view()
    };
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        answer.run(Some(source.get_untracked()));
    };
    view! {
        <form class="slot-form" on:submit=submit>
            <label class="field">
                {t(ids::THING_KIND)}
                <select on:change=choose>{ThingKind::ALL.iter().map(|it| view! { <option value=it.name()>{say(it.title())}</option> }).collect_view()}</select>
            </label>
            <p class="note">{move || text(&Message::of(ids::THING_ABOUT).with("kind", kind.get().name()))}</p>
            <div class="fields">{fields}</div>
            <p class="example">{move || view! { <Code line=line() /> }}</p>
            {move || problem.get().map(|message| view! { <p class="banner bad explained"><Explained message /></p> })}
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                <button class="primary" disabled=move || problem.read().is_some()>{t(ids::SLOT_ADD)}</button>
            </footer>
        </form>
    }
}
