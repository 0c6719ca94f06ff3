//! A program in a link. It travels in the fragment, which browsers never send to a server.

use std::time::Duration;

use leptos::{ev, prelude::*, task::spawn_local};
use scenarist_text::Message;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use crate::{
    browser::{glue, time},
    dialog::Dialogs,
    document::Document,
    words::{say, t},
    workbench::Simulator,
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
            .tell(Message::new("share-title"), vec![Message::new("link-too-large")])
            .await;
    };
    let link = format!("{}{MARK}{packed}", page_address());
    document
        .dialogs
        .open(Message::new("share-title"), move |answer| view! { <Share link=link.clone() answer /> })
        .await;
}

fn page_address() -> String {
    location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

#[component]
fn Share(link: String, answer: Callback<Option<()>>) -> impl IntoView {
    let (label, text) = (RwSignal::new("copy-link"), StoredValue::new(link.clone()));
    let select = |event: ev::FocusEvent| event_target::<web_sys::HtmlTextAreaElement>(&event).select();
    let copy = move |_| {
        spawn_local(async move {
            let clipboard =
                Some(window().navigator().clipboard()).filter(|clipboard| !clipboard.is_undefined());
            let is_copied = match clipboard {
                Some(clipboard) => JsFuture::from(clipboard.write_text(&text.get_value())).await.is_ok(),
                None => false,
            };
            label.set(if is_copied { "link-copied" } else { "link-not-copied" });
        });
    };
    view! {
        <p>{t("share-note")}</p>
        <textarea class="long-link" readonly rows="3" aria-label=t("share-title") on:focus=select>{link}</textarea>
        <footer>
            <button on:click=move |_| answer.run(None)>{t("close")}</button>
            <button class="primary" autofocus on:click=copy>{move || say(Message::new(label.get()))()}</button>
        </footer>
    }
}

/// Opens the link that the page came with, and any that is pasted into its address later.
pub fn follow(simulator: Simulator) {
    spawn_local(open(simulator));
    window_event_listener(ev::hashchange, move |_| spawn_local(open(simulator)));
}

async fn open(simulator: Simulator) {
    let (document, fragment) = (simulator.document, location().hash().unwrap_or_default());
    if !fragment.starts_with("#program") {
        return;
    }
    // Otherwise a reload would show the link again, and not the work that followed it.
    let _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&page_address())));
    let unpacked = match fragment.strip_prefix(MARK) {
        Some(packed) => glue::unpack(packed, MOST_BYTES)
            .await
            .map_err(|why| if why == "RangeError" { "link-too-large" } else { "link-damaged" }),
        None => Err("link-newer"),
    };
    until_closed(document.dialogs).await;
    match unpacked {
        Ok(text) => {
            let (name, source) = text.split_once('\n').unwrap_or(("", &text));
            // The live panel would start polling the registers that the program names.
            simulator.is_hidden.set(false);
            document.visit(
                name.chars().take(LONGEST_NAME).collect(),
                source.replace("\r\n", "\n").replace('\r', "\n"),
            );
            document.dialogs.announce(vec![Message::new("link-opened")]);
        }
        Err(why) => document.dialogs.tell(Message::new("link-refused"), vec![Message::new(why)]).await,
    }
}

/// An upload may be under review, or under way.
async fn until_closed(dialogs: Dialogs) {
    while untrack(|| dialogs.is_open()) {
        time::sleep(Duration::from_millis(200)).await;
    }
}
