//! The list of cards.

use leptos::{html, prelude::*};
use scenarist_lang::{Card, CardBody, CardEdit, CardNote, CardView};
use scenarist_text::{Message, ids};

use super::{editor::CardEditor, field, gallery::picture};
use crate::{
    browser::dom,
    ui::{
        help_link::HelpLink,
        icons::{self, Icon, IconButton},
        subscriptions::short_lived_memo,
        words::{Explained, language, t, text},
    },
};

/// More lines of code than this are left to the editor.
const MOST_CODE_LINES: usize = 6;

/// Each card has a memo of its own, so that an edit redraws only those that it has changed.
#[component]
pub fn Cards(editor: CardEditor, views: Memo<Option<(Vec<CardView>, Vec<CardNote>)>>) -> impl IntoView {
    let shown = short_lived_memo(move || {
        let views = views.read().as_ref().map(|(views, _)| views.clone()).unwrap_or_default();
        (views.len(), with_unfinished(editor, views))
    });
    let one = move |index: usize| {
        let own = short_lived_memo(move || {
            let (count, views) = &*shown.read();
            Some((views.get(index)?.clone(), *count, editor.open.get() == Some(index)))
        });
        move || own.get().map(|(view, count, is_open)| card(editor, view, index, count, is_open))
    };
    view! {
        {move || views.read().as_ref().map(|(_, others)| notes(others.clone()))}
        <p class="empty" hidden=move || !shown.read().1.is_empty()>{t(ids::FUNCTIONS_NONE)}</p>
        <div class="function-list"><For each=move || 0..shown.read().1.len() key=|index| *index children=one /></div>
    }
}

fn with_unfinished(editor: CardEditor, mut views: Vec<CardView>) -> Vec<CardView> {
    if let Some((index, card)) = editor.open.get().zip(editor.unfinished.get()) {
        let (mut view, count) = (editor.document.analysis.read().card_view(&card, language()), views.len());
        let note = if index < count { ids::CARD_IS_WAITING } else { ids::CARD_IS_NEW };
        view.notes.insert(0, CardNote::Warning(Message::of(note)));
        views.splice(index.min(count)..(index + 1).min(count), [view]);
    }
    views
}

fn notes(notes: Vec<CardNote>) -> Vec<AnyView> {
    let note = |note| {
        let (class, message) = match note {
            CardNote::Error(message) => ("explained banner bad", message),
            CardNote::Warning(message) => ("explained banner", message),
            CardNote::Remark(message) => ("explained note remark", message),
        };
        view! { <p class=class><Explained message /></p> }.into_any()
    };
    notes.into_iter().map(note).collect()
}

fn card(editor: CardEditor, view: CardView, index: usize, count: usize, is_open: bool) -> AnyView {
    let CardView { card, title, sentence, remark, line, slots, outputs, notes: own_notes } = view;
    let is_unfinished = line.is_none();
    let cost = slots.filter(|_| card.is_on).map(|slots| {
        view! { <span class="note" title=t(ids::CARD_SLOTS_HINT)>{text(&Message::of(ids::CARD_SLOTS).with("count", slots))}</span> }
    });
    let outputs: Vec<_> =
        outputs.into_iter().map(|(name, it)| field::live_value(editor, format!("{name}: "), it)).collect();
    let rows =
        if is_open { editor.document.analysis.read().card_fields(&card, language()) } else { Vec::new() };
    let rows: Vec<_> = rows.into_iter().map(|row| field::row(editor, row)).collect();
    let reach = (is_open && matches!(card.body, CardBody::Rule(_))).then(|| why_no_other_modules(editor));
    let toggle = match (is_open, is_unfinished) {
        (true, true) => ids::CARD_DISCARD,
        (true, false) => ids::CARD_DONE,
        _ => ids::CARD_EDIT,
    };
    let element = NodeRef::<html::Article>::new();
    if is_open && index == count {
        element.on_load(|element| request_animation_frame(move || dom::scroll_into_view(&element)));
    }
    let (label, heading, is_off) = (title.clone(), title.clone(), !card.is_on);
    view! {
        <article class="function" class:open=is_open class:off=is_off aria-label=label node_ref=element>
            <header>
                <span class="picture"><Icon shape=picture(&card.body) /></span>
                <h3>{heading}</h3>
                {help(&card)}
                {cost}
                <button aria-expanded=is_open.to_string() on:click=move |_| editor.show((!is_open).then_some(index))>{t(toggle)}</button>
            </header>
            <p class="sentence">{sentence}</p>
            <p class="note">{remark}</p>
            {code(editor, &card, line)}
            {notes(own_notes)}
            <div class="form">{rows}</div>
            {reach}
            <footer hidden=is_unfinished><div class="row">{outputs}</div> {tools(editor, card, title, index, count)}</footer>
        </article>
    }
    .into_any()
}

/// Says why a rule's lists have nothing of the project's other modules.
fn why_no_other_modules(editor: CardEditor) -> AnyView {
    let document = editor.document;
    let line = move || {
        let is_cut_off = document.store.project.read().modules.len() > 1
            && document.entry.read().as_ref().is_some_and(|entry| !entry.can_be_master());
        is_cut_off.then(|| view! { <p class="note">{t(ids::CARD_NEEDS_MASTER)} " " <HelpLink topic="guide/together" /></p> })
    };
    line.into_any()
}

fn help(card: &Card) -> AnyView {
    let topic = match &card.body {
        CardBody::Function(function) => format!("reference/library#{}", function.block.name),
        CardBody::Rule(_) => "guide/functions#add-a-rule".to_owned(),
        CardBody::Code(_) => "guide/functions#cards-and-code".to_owned(),
    };
    view! { <HelpLink topic /> }.into_any()
}

fn code(editor: CardEditor, card: &Card, line: Option<usize>) -> Option<AnyView> {
    let CardBody::Code(code) = &card.body else { return None };
    let more = (code.lines().count() > MOST_CODE_LINES).then_some("…");
    let start = code.lines().take(MOST_CODE_LINES).chain(more).collect::<Vec<_>>().join("\n");
    let open = move |_| editor.document.wanted_line.set(line);
    Some(view! { <pre class="listing">{start}</pre> <p><button class="link" on:click=open>{t(ids::CARD_OPEN_CODE)}</button></p> }.into_any())
}

fn tools(editor: CardEditor, card: Card, title: String, index: usize, count: usize) -> AnyView {
    let (is_code, is_on) = (matches!(card.body, CardBody::Code(_)), card.is_on);
    let apply = move |edit: CardEdit| _ = editor.apply(&edit);
    let switch = move |event| {
        // It is ticked from the text, and so stays as it was if the change is refused.
        dom::set_target_checked(&event, is_on);
        apply(CardEdit::Replace(index, Card { is_on: !is_on, ..card.clone() }));
    };
    let (is_first, is_last) = (index == 0, index + 1 >= count);
    view! {
        <div class="row">
            <label class="note" hidden=is_code><input type="checkbox" role="switch" prop:checked=is_on on:change=switch />{t(ids::CARD_IN_USE)}</label>
            <IconButton shape=icons::COPY label=ids::CARD_COPY disabled=is_code press=move || apply(CardEdit::Copy(index)) />
            <IconButton shape=icons::UP label=ids::CARD_UP disabled=is_first press=move || apply(CardEdit::MoveDown(index.saturating_sub(1))) />
            <IconButton shape=icons::DOWN label=ids::CARD_DOWN disabled=is_last press=move || apply(CardEdit::MoveDown(index)) />
            <IconButton shape=icons::DELETE label=ids::CARD_DELETE press=move || editor.delete(index, &title) />
        </div>
    }
    .into_any()
}
