use leptos::prelude::*;
use scenarist_link::Plan;
use scenarist_text::{Explain, Message};

use crate::{
    dialog::{Choices, Paragraphs},
    words::{say, t},
};

/// What an upload will change, for the user to accept.
#[component]
pub fn Review(plan: Plan, answer: Callback<Option<usize>>) -> impl IntoView {
    let changes = scenarist_lang::changes(&plan.before.program, &plan.program);
    let count = changes.len();
    let cell = |line: Option<String>, class: &'static str| match line {
        Some(line) => view! { <td class=class><code>{line}</code></td> }.into_any(),
        None => view! { <td class="note">{t("empty-slot")}</td> }.into_any(),
    };
    let rows = changes.into_iter().map(|change| {
        view! { <tr><th scope="row">{change.slot}</th> {cell(change.before, "removed")} {cell(change.after, "added")}</tr> }
    });
    view! {
        <p>{say(Message::new("review-count").with("count", count))}</p>
        <div class="changes" tabindex="0" hidden=count == 0>
            <table>
                <thead>
                    <tr><th>{t("review-slot")}</th> <th>{t("review-before")}</th> <th>{t("review-after")}</th></tr>
                </thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
        </div>
        <div class="banner"><Paragraphs messages=plan.notices().iter().map(Explain::message).collect() /></div>
        <Choices choices=vec![Message::new("review-confirm")] answer />
    }
}
