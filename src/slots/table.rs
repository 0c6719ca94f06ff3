use leptos::{html, prelude::*};
use scenarist_lang::{RowKind, SlotRow};
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use super::Sheet;
use crate::{
    results::LineLink,
    words::{Code, t},
};

#[component]
pub fn Table(sheet: Sheet) -> impl IntoView {
    let rows =
        move || sheet.rows.get().into_iter().flatten().map(|row| view! { <Row sheet row /> }).collect_view();
    let headings = ["review-slot", "slots-meaning", "slots-words", "slots-comment"];
    let press =
        move |event: leptos::ev::KeyboardEvent| sheet.press(&event, event.target() == event.current_target());
    view! {
        <div class="slot-rows">
            <table
                role="grid"
                tabindex="0"
                aria-label=t("slots")
                aria-activedescendant=move || sheet.row().map(|row| format!("slot-{}", row.slots.start))
                on:keydown=press
            >
                <thead><tr>{headings.map(|heading| view! { <th>{t(heading)}</th> })}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
}

#[component]
fn Row(sheet: Sheet, row: SlotRow) -> impl IntoView {
    let SlotRow { slots, kind, meaning, words, comment, line } = row;
    let (first, last) = (slots.start, slots.end - 1);
    let is_chosen = Memo::new(move |_| slots.contains(&sheet.chosen.get()));
    let element = NodeRef::<html::Tr>::new();
    Effect::new(move || {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        element
            .get()
            .filter(|_| is_chosen.get())
            .inspect(|row| row.scroll_into_view_with_scroll_into_view_options(&options));
    });
    let is_generated = matches!(kind, RowKind::Generated { .. });
    let link = line.filter(|_| is_generated).map(|line| view! { <LineLink document=sheet.document line /> });
    let note = match &kind {
        RowKind::Empty => Some(t("slots-empty")),
        RowKind::EndOfPass => Some(t("slots-end-of-pass")),
        RowKind::Wait => Some(t("slots-wait")),
        RowKind::Storage => Some(t("slots-storage")),
        RowKind::Spelled | RowKind::Generated { .. } => None,
    };
    let heading = match kind {
        RowKind::Generated { heading: Some(heading) } => Some(heading),
        _ => None,
    };
    let words: Vec<_> = words.iter().map(i16::to_string).collect();
    let (choose, open) = (move |_| sheet.chosen.set(first), move |_| sheet.open());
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
