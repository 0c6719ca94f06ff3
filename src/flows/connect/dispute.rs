//! Asking which entry a module is, when its serial number and its address disagree.

use leptos::prelude::*;
use scenarist_link::Found;
use scenarist_project::{Answering, ModuleEntry};
use scenarist_text::{Message, ids};

use crate::state::document::Document;

/// With no answer the project stays as it is, and the module is nobody's.
pub async fn ask_which_entry(document: Document, found: &Found) {
    let (store, project) = (document.store, document.store.project.get_untracked());
    let Some(dispute) = Answering::of_found(found).and_then(|module| project.dispute(&module)) else {
        return;
    };
    let (paragraphs, choices) = dispute.question(&project);
    let (verdicts, labels): (Vec<_>, Vec<_>) = choices.into_iter().unzip();
    if let Some(choice) = document.dialogs.ask(Message::of(ids::DISPUTE_TITLE), paragraphs, labels).await {
        store.change(|project| {
            project.settle(&dispute, verdicts[choice], |project| {
                project.add(store.new_id(), ModuleEntry::of_found(found))
            })
        });
    }
}
