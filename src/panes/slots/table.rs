use leptos::{ev, html, prelude::*};
use scenarist_lang::{RowKind, SlotRow};
use scenarist_text::ids;

use super::SlotEditor;
use crate::{
    browser::dom,
    panes::shared::line_link::LineLink,
    ui::{code::Code, subscriptions::short_lived_memo, words::t},
};

#[component]
pub fn Table(editor: SlotEditor) -> impl IntoView {
    let rows = move || {
        editor.rows.get().into_iter().flatten().map(|row| view! { <Row editor row /> }).collect_view()
    };
    let headings = [ids::REVIEW_SLOT, ids::SLOTS_MEANING, ids::SLOTS_WORDS, ids::SLOTS_COMMENT];
    let press =
        move |event: ev::KeyboardEvent| editor.press(&event, event.target() == event.current_target());
    view! {
        <div class="slot-rows">
            <table
                role="grid"
                tabindex="0"
                aria-label=t(ids::SLOTS)
                aria-activedescendant=move || editor.row().map(|row| format!("slot-{}", row.slots.start))
                on:keydown=press
            >
                <thead><tr>{headings.map(|heading| view! { <th>{t(heading)}</th> })}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
}

#[component]
fn Row(editor: SlotEditor, row: SlotRow) -> impl IntoView {
    let SlotRow { slots, kind, meaning, words, comment, line } = row;
    let (first, last) = (slots.start, slots.end - 1);
    let is_chosen = short_lived_memo(move || slots.contains(&editor.chosen.get()));
    let element = NodeRef::<html::Tr>::new();
    Effect::new(move || {
        if let Some(row) = element.get().filter(|_| is_chosen.get()) {
            dom::scroll_into_view(&row);
        }
    });
    let is_generated = matches!(kind, RowKind::Generated { .. });
    let link = line.filter(|_| is_generated).map(|line| view! { <LineLink document=editor.document line /> });
    let note = match &kind {
        RowKind::Empty => Some(t(ids::SLOTS_EMPTY)),
        RowKind::EndOfPass => Some(t(ids::SLOTS_END_OF_PASS)),
        RowKind::Wait => Some(t(ids::SLOTS_WAIT)),
        RowKind::Storage => Some(t(ids::SLOTS_STORAGE)),
        RowKind::Spelled | RowKind::Generated { .. } => None,
    };
    let heading = match kind {
        RowKind::Generated { heading: Some(heading) } => Some(heading),
        _ => None,
    };
    let words: Vec<_> = words.iter().map(i16::to_string).collect();
    let (choose, open) = (move |_| editor.chosen.set(first), move |_| editor.open());
    view! {
        {heading.map(|heading| view! {
            <tr class="heading" class:chosen=is_chosen on:click=choose on:dblclick=open>
                <td />
                <td colspan="2"><Code line=heading /></td>
                <td class="comment">{comment.clone()}</td>
            </tr>
        })}
        <tr
            id=format!("slot-{first}")
            node_ref=element
            class:generated=is_generated
            class:chosen=is_chosen
            aria-selected=move || is_chosen.get().to_string()
            on:click=choose
            on:dblclick=open
        >
            <th scope="row">{if first == last { first.to_string() } else { format!("{first}–{last}") }}</th>
            <td><Code line=meaning /></td>
            <td class="words">{words.join(" ")}</td>
            <td class="comment">{(!is_generated).then_some(comment)} {note} {link}</td>
        </tr>
    }
}
