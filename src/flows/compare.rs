//! Holding the open program against another.

use leptos::prelude::*;
use scenarist_catalog::Program;
use scenarist_link::LinkError;
use scenarist_text::{Explain, Message, MessageId, ids};

use super::{install::review::Comparison, read::read_snapshot};
use crate::{
    state::{bus::Bus, document::Document},
    ui::dialog::Choices,
};

pub async fn compare_with_module(bus: Bus) {
    if let Some(snapshot) = read_snapshot(bus).await {
        compare_with(bus.document, snapshot.program, ids::REVIEW_BEFORE).await;
    }
}

pub async fn compare_with(document: Document, other: Program, heading: MessageId) {
    let title = Message::of(ids::COMPARE_TITLE);
    let Some(open) = document.compiled.with_untracked(|compiled| compiled.program.clone()) else {
        return document.dialogs.tell(title, vec![Message::of(ids::COMPARE_HAS_ERRORS)]).await;
    };
    if open.model_ref() != other.model_ref() {
        let mismatch = LinkError::OtherModel { program: &open.model.id, module: &other.model.id };
        return document.dialogs.tell(title, vec![mismatch.message()]).await;
    }
    let open = open.with_stored_values_of(&other);
    let changes = scenarist_lang::changes(&other, &open, &document.names_for(&open));
    if changes.is_empty() {
        return document.dialogs.announce(vec![Message::of(ids::NO_DIFFERENCES)]);
    }
    let body = move |answer| {
        view! {
            <Comparison changes=changes.clone() headings=[heading, ids::IN_EDITOR] />
            <Choices choices=Vec::new() answer />
        }
    };
    document.dialogs.open(title, body).await;
}
