//! The Upload button.

use leptos::prelude::*;
use scenarist_link::LinkError;
use scenarist_project::Origin;
use scenarist_text::{Explain, Message, ids};

use super::{connect::reach_open_module, convert::convert, install::write_to_module};
use crate::state::bus::Bus;

pub async fn upload_open_program(bus: Bus) {
    let (document, dialogs) = (bus.document, bus.dialogs);
    let Some(contents) = document.compiled.with_untracked(|compiled| compiled.contents()) else {
        return dialogs
            .tell(Message::of(ids::UPLOAD_REFUSED), vec![Message::of(ids::UPLOAD_HAS_ERRORS)])
            .await;
    };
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
