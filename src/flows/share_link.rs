//! A program in a link. It travels in the fragment, which browsers never send to a server.

use std::time::Duration;

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_text::{Message, ids};

use crate::{
    browser::{dom, glue, page, time},
    state::{document::Document, simulator::Simulator},
    ui::{
        dialog::Dialogs,
        words::{say, t},
    },
};

/// The digit is the format's version.
const MARK: &str = "#program1=";
const MOST_BYTES: usize = 200_000;
const LONGEST_NAME: usize = 100;

pub async fn share(document: Document) {
    let name = document.name.get_untracked().replace('\n', " ");
    let text = format!("{name}\n{}", scenarist_lang::with_full_model_id(&document.text.read_untracked()));
    let Some(packed) = glue::pack(&text).await.filter(|_| text.len() <= MOST_BYTES) else {
        return document
            .dialogs
            .tell(Message::of(ids::SHARE_TITLE), vec![Message::of(ids::LINK_TOO_LARGE)])
            .await;
    };
    let link = format!("{}{MARK}{packed}", page::address());
    document
        .dialogs
        .open(Message::of(ids::SHARE_TITLE), move |answer| view! { <Share link=link.clone() answer /> })
        .await;
}

#[component]
fn Share(link: String, answer: Callback<Option<()>>) -> impl IntoView {
    let (label, text) = (RwSignal::new(ids::COPY_LINK), StoredValue::new(link.clone()));
    let select = |event: ev::FocusEvent| dom::select_target_text(&event);
    let copy = move |_| {
        let text = text.get_value();
        spawn_local(async move {
            let is_copied = page::copy_to_clipboard(&text).await;
            label.try_set(if is_copied { ids::LINK_COPIED } else { ids::LINK_NOT_COPIED });
        });
    };
    view! {
        <p>{t(ids::SHARE_NOTE)}</p>
        <textarea class="long-link" readonly rows="3" aria-label=t(ids::SHARE_TITLE) on:focus=select>{link}</textarea>
        <footer>
            <button on:click=move |_| answer.run(None)>{t(ids::CLOSE)}</button>
            <button class="primary" autofocus on:click=copy>{move || say(Message::of(label.get()))()}</button>
        </footer>
    }
}

/// The page's address carries a program.
pub fn has_link() -> bool {
    page::fragment().starts_with("#program")
}

/// Opens the link that the page came with, and any that is pasted into its address later.
pub fn follow_links(simulator: Simulator) {
    spawn_local(open(simulator));
    page::on_fragment_change(move || spawn_local(open(simulator)));
}

async fn open(simulator: Simulator) {
    let (document, fragment) = (simulator.document, page::fragment());
    if !has_link() {
        return;
    }
    // Otherwise a reload would show the link again, and not the work that followed it.
    page::clear_fragment();
    let unpacked = match fragment.strip_prefix(MARK) {
        Some(packed) => glue::unpack(packed, MOST_BYTES)
            .await
            .map_err(|why| if why == "RangeError" { ids::LINK_TOO_LARGE } else { ids::LINK_DAMAGED }),
        None => Err(ids::LINK_NEWER),
    };
    until_closed(document.dialogs).await;
    match unpacked {
        Ok(text) => {
            let (name, source) = text.split_once('\n').unwrap_or(("", &text));
            // The live panel would start polling the registers that the program names.
            simulator.is_hidden.set(false);
            document.open_outside_project(
                name.chars().take(LONGEST_NAME).collect(),
                source.replace("\r\n", "\n").replace('\r', "\n"),
            );
            document.dialogs.announce(vec![Message::of(ids::LINK_OPENED)]);
        }
        Err(why) => document.dialogs.tell(Message::of(ids::LINK_REFUSED), vec![Message::of(why)]).await,
    }
}

/// An upload may be under review, or under way.
async fn until_closed(dialogs: Dialogs) {
    while untrack(|| dialogs.is_open()) {
        time::sleep(Duration::from_millis(200)).await;
    }
}
