//! Adding a module to the project by hand: an empty one, or a room from a template.

use leptos::prelude::*;
use scenarist_catalog::{Model, catalog};
use scenarist_link::Settings;
use scenarist_project::ModuleEntry;
use scenarist_text::{Message, ids};

use super::{
    model_form::ModelForm,
    port_fields::{PortFields, PortSignals},
};
use crate::{
    state::{document::Document, templates::Template},
    ui::{
        fields::paragraph,
        words::{Explained, language, t, text},
    },
};

/// With `start_otherwise`, the form has a link that closes it and calls that.
pub async fn add_module(document: Document, start_otherwise: Option<Callback<()>>) {
    let current = document.compiled.read_untracked().model;
    let (name, free) = (RwSignal::new(String::new()), document.store.project.read_untracked().free_address());
    let (port, template) = (PortSignals::new(free), RwSignal::new(Template::EMPTY));
    let form = move |answer: Callback<Option<&'static Model>>| {
        let chosen = RwSignal::new(Some(current).filter(|model| !model.is_listed()));
        // A device has port settings of its own from the factory.
        Effect::new(move || {
            let own = chosen.get().filter(|model| model.is_device()).and_then(Settings::of_factory);
            if let Some(own) = own {
                port.show_line(own);
            }
        });
        let misfit = Memo::new(move |_| {
            let model = chosen.get().filter(|model| !template.get().suits(model, language()))?;
            Some(Message::of(ids::TEMPLATE_DOES_NOT_FIT).with("model", model.title()))
        });
        let other_ways = start_otherwise.map(|start| {
            let leave = move |_| {
                answer.run(None);
                start.run(());
            };
            view! { <button type="button" class="link" on:click=leave>{t(ids::OTHER_WAYS_TO_START)}</button> }
        });
        let lead = view! {
            <div class="row spread"><span id="template-title">{t(ids::TEMPLATE)}</span> {other_ways}</div>
            <div class="templates" role="radiogroup" aria-labelledby="template-title">{Template::ALL.map(|it| template_choice(it, template))}</div>
        };
        let models = catalog().filter(|model| !model.is_listed()).collect();
        let is_unready = Signal::derive(move || misfit.read().is_some());
        view! {
            <ModelForm lead=lead.into_any() likely=Vec::new() others=models chosen confirm=ids::CREATE answer is_unready>
                {move || misfit.get().map(|why| view! { <div role="alert">{paragraph("banner", why)}</div> })}
                <label class="field">{t(ids::MODULE_NAME)} <input type="text" placeholder=t(ids::MODULE_NAME_HINT) bind:value=name /></label>
                <PortFields port />
            </ModelForm>
        }
    };
    let Some(model) = document.dialogs.open(Message::of(ids::NEW_TITLE), form).await else { return };
    let (template, bus) = (template.get_untracked(), port.get());
    let name = match name.get_untracked().trim() {
        "" if template == Template::EMPTY => format!("{} {}", model.name, bus.unit),
        "" => untrack(|| text(&template.title())),
        typed => typed.to_owned(),
    };
    let source = template.source(model, untrack(language));
    document.add(ModuleEntry { bus: Some(bus), ..ModuleEntry::new(name, source) });
}

fn template_choice(template: Template, chosen: RwSignal<Template>) -> AnyView {
    view! {
        <label class="route">
            <input type="radio" name="template" checked=chosen.get_untracked() == template on:change=move |_| chosen.set(template) />
            <span class="explained"><Explained message=template.title() /></span>
        </label>
    }
    .into_any()
}
