//! Adding a module to the project by hand.

use leptos::prelude::*;
use scenarist_catalog::catalog;
use scenarist_link::Settings;
use scenarist_project::ModuleEntry;
use scenarist_text::{Message, ids};

use super::{
    model_form::ModelForm,
    port_fields::{PortFields, PortSignals},
};
use crate::{state::document::Document, ui::words::t};

pub async fn add_module(document: Document) {
    let current = document.compiled.read_untracked().model;
    let (name, free) = (RwSignal::new(String::new()), document.store.project.read_untracked().free_address());
    let port = PortSignals::new(free);
    let form = move |answer| {
        let chosen = RwSignal::new(Some(current).filter(|model| !model.is_listed()));
        // A device has port settings of its own from the factory.
        Effect::new(move || {
            let own = chosen.get().filter(|model| model.is_device()).and_then(Settings::of_factory);
            if let Some(own) = own {
                port.show_line(own);
            }
        });
        view! {
            <ModelForm likely=Vec::new() others=catalog().filter(|model| !model.is_listed()).collect() chosen confirm=ids::CREATE answer>
                <label class="field">{t(ids::MODULE_NAME)} <input type="text" placeholder=t(ids::MODULE_NAME_HINT) bind:value=name /></label>
                <PortFields port />
            </ModelForm>
        }
    };
    if let Some(model) = document.dialogs.open(Message::of(ids::NEW_TITLE), form).await {
        let (typed, bus) = (name.get_untracked().trim().to_owned(), port.get());
        let name = if typed.is_empty() { format!("{} {}", model.name, bus.unit) } else { typed };
        document
            .add(ModuleEntry { bus: Some(bus), ..ModuleEntry::new(name, format!("model {}\n\n", model.id)) });
    }
}
