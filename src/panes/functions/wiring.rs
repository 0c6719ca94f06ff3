//! A row for each terminal.

use leptos::prelude::*;
use scenarist_lang::{TerminalId, WiringRow};
use scenarist_text::{Message, ids};

use super::{
    editor::CardEditor,
    field::{self, Refusal},
};
use crate::ui::{
    subscriptions::short_lived_memo,
    words::{language, t, text},
};

#[component]
pub fn Wiring(editor: CardEditor) -> impl IntoView {
    let rows = short_lived_memo(move || editor.document.analysis.read().wiring(language()));
    let (shows_free, detailed) = (RwSignal::new(false), RwSignal::new(None));
    let free = move || rows.read().iter().filter(|row| row.is_free).count();
    let toggle = move || match shows_free.get() {
        true => t(ids::WIRING_HIDE_FREE)(),
        false => text(&Message::of(ids::WIRING_SHOW_FREE).with("count", free())),
    };
    let list = move || {
        let row = |it: WiringRow| row(editor, it, shows_free.get(), detailed);
        rows.get().into_iter().map(row).collect::<Vec<_>>()
    };
    view! {
        <section aria-label=t(ids::WIRING_TITLE)>
            <header>
                <h2>{t(ids::WIRING_TITLE)}</h2>
                <button class="link" hidden=move || free() == 0 on:click=move |_| shows_free.update(|it| *it = !*it)>{toggle}</button>
            </header>
            <p class="empty" hidden=move || shows_free.get() || rows.read().iter().any(|row| !row.is_free)>{t(ids::WIRING_NONE)}</p>
            <ul class="terminals">{list}</ul>
        </section>
    }
}

fn row(
    editor: CardEditor,
    row: WiringRow,
    shows_free: bool,
    detailed: RwSignal<Option<TerminalId>>,
) -> AnyView {
    let WiringRow { terminal, title, is_free, place, kind, name, details, shown_in } = row;
    if is_free && !shows_free {
        return ().into_any();
    }
    let (why, is_detailed) = (Refusal::default(), detailed.get() == Some(terminal));
    let control = move |it| field::control(editor, it, why);
    let place = place.map_or_else(|| view! { <span class="number">{title}</span> }.into_any(), control);
    let toggle = move |_| detailed.set((!is_detailed).then_some(terminal));
    let figures = (!details.is_empty())
        .then(|| view! { <button class="link" aria-expanded=is_detailed.to_string() on:click=toggle>{t(ids::WIRING_FIGURES)}</button> });
    let details: Vec<_> =
        details.into_iter().filter(|_| is_detailed).map(|it| field::labelled(editor, it)).collect();
    view! {
        <li>
            <div>{place}</div>
            <div>{control(kind)}</div>
            <div>{name.map(control)}</div>
            <div class="row spread">{shown_in.map(|register| field::live_value(editor, String::new(), register))} {figures}</div>
            <div class="form-fields">{details}</div>
            {field::refusal(why)}
        </li>
    }
    .into_any()
}
