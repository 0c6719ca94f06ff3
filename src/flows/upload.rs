//! The Upload button.

use leptos::prelude::*;
use scenarist_lang::{Lines, module_mentions, module_word};
use scenarist_link::LinkError;
use scenarist_project::{BuiltModule, Origin};
use scenarist_text::{Explain, Message, ids};

use super::{connect::reach_open_module, convert::convert, install::write_to_module};
use crate::state::{bus::Bus, document::Document};

pub async fn upload_open_program(bus: Bus) {
    let (document, dialogs) = (bus.document, bus.dialogs);
    let Some(contents) = document.compiled.with_untracked(|compiled| compiled.contents()) else {
        return dialogs
            .tell(Message::of(ids::UPLOAD_REFUSED), vec![Message::of(ids::UPLOAD_HAS_ERRORS)])
            .await;
    };
    let word = module_word(&document.name.read_untracked());
    let names_it =
        |master: &BuiltModule| module_mentions(&master.entry.source).iter().any(|it| it.module.0 == word);
    if document.module.get_untracked().is_some() && is_refused_for_building(document, names_it).await {
        return;
    }
    if !reach_open_module(bus).await {
        return;
    }
    let Some(model) = bus.connection.model() else { return };
    if contents.program.model == model {
        document.pin_parameters();
        return write_to_module(bus, contents, Origin::Program(document.module.get_untracked())).await;
    }
    if model.is_listed() && contents.program.model.is_listed() {
        return dialogs
            .tell(Message::of(ids::UPLOAD_REFUSED), vec![Message::of(ids::REGISTER_LIST_DIFFERS)])
            .await;
    }
    let mismatch = LinkError::OtherModel { program: &contents.program.model.id, module: &model.id };
    let is_convertible = !model.is_device() && !contents.program.model.is_device();
    let choices = Vec::from_iter(is_convertible.then(|| Message::of(ids::CONVERT_PROGRAM)));
    if dialogs.ask(Message::of(ids::UPLOAD_REFUSED), vec![mismatch.message()], choices).await.is_some() {
        convert(document, dialogs, Some(model)).await;
    }
}

/// While a master's names do not fit the other modules, an upload could leave it writing to the wrong places.
pub async fn is_refused_for_building(document: Document, matters: impl Fn(&BuiltModule) -> bool) -> bool {
    if document.store.project.read_untracked().modules.len() < 2 {
        return false;
    }
    let building = document.store.building.get_untracked();
    let Some((module, fault)) = building.misfits().find(|(module, _)| matters(module)) else { return false };
    let line = Lines::new(&module.entry.source).line(fault.span.start);
    let place = Message::of(ids::MODULES_DO_NOT_FIT).with("name", module.name()).with("line", line);
    let paragraphs = vec![place, fault.problem.message()];
    let choices = vec![Message::of(ids::SHOW_THAT_LINE)];
    if document.dialogs.ask(Message::of(ids::UPLOAD_REFUSED), paragraphs, choices).await.is_some() {
        document.open_module(module.id);
        document.wanted_line.set(Some(line));
    }
    true
}
