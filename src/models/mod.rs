//! The dialogs in which a model is chosen.

mod convert;

use leptos::prelude::*;
use scenarist_catalog::{Model, catalog};
use scenarist_link::{Identity, Settings};
use scenarist_project::Entry;
use scenarist_text::Message;

pub use convert::convert;

use crate::{
    dialog::{Dialogs, Paragraphs},
    document::Document,
    module::{PortFields, PortSignals},
    words::{t, text},
};

type Chosen = RwSignal<Option<&'static Model>>;

pub async fn add_module(document: Document) {
    let current = document.compiled.read_untracked().model;
    let (name, free) =
        (RwSignal::new(String::new()), document.keeper.project.read_untracked().free_address());
    let port = RwSignal::new(PortSignals::new(free));
    let form = move |answer| {
        let chosen = RwSignal::new(Some(current).filter(|model| !model.is_listed()));
        // A device has port settings of its own from the factory.
        Effect::new(move || {
            let own = chosen.get().filter(|model| model.is_device()).and_then(Settings::of_factory);
            own.into_iter().for_each(|own| {
                port.set(PortSignals::new(Settings { unit: port.get_untracked().get().unit, ..own }))
            });
        });
        view! {
            <ModelForm likely=Vec::new() others=catalog().filter(|model| !model.is_listed()).collect() chosen confirm="create" answer>
                <label class="field">{t("module-name")} <input type="text" placeholder=t("module-name-hint") bind:value=name /></label>
                {move || view! { <PortFields port=port.get() /> }}
            </ModelForm>
        }
    };
    if let Some(model) = document.dialogs.open(Message::new("new-title"), form).await {
        let (typed, bus) = (name.get_untracked().trim().to_owned(), port.get_untracked().get());
        let name = if typed.is_empty() { format!("{} {}", model.name, bus.unit) } else { typed };
        document.add(Entry { bus: Some(bus), ..Entry::new(name, format!("model {}\n\n", model.id)) });
    }
}

/// Nothing is chosen beforehand, so that a guess cannot be accepted by habit.
pub async fn ask_which(dialogs: Dialogs, identity: &Identity) -> Option<&'static Model> {
    let [major, minor] = identity.revision;
    let question = Message::new("model-question")
        .with("type", identity.type_id)
        .with("revision", format!("{major}.{minor}"));
    let (likely, others): (Vec<_>, Vec<_>) =
        identity.choices().into_iter().partition(|model| identity.candidates.contains(model));
    let form = move |answer| {
        view! {
            <Paragraphs messages=vec![question.clone()] />
            <ModelForm likely=likely.clone() others=others.clone() chosen=RwSignal::new(None) confirm="connect" answer />
        }
    };
    dialogs.open(Message::new("model-question-title"), form).await
}

#[component]
pub fn ModelForm(
    likely: Vec<&'static Model>,
    others: Vec<&'static Model>,
    chosen: Chosen,
    confirm: &'static str,
    answer: Callback<Option<&'static Model>>,
    #[prop(optional, into)] is_unready: Signal<bool>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let options = move |models: Vec<&'static Model>| {
        let options = models.into_iter().map(|model| {
            let selected = chosen.get_untracked() == Some(model);
            view! { <option value=model.id.as_str() selected=selected>{model.title()}</option> }
        });
        options.collect_view()
    };
    let list = if likely.is_empty() || others.is_empty() {
        options([likely, others].concat()).into_any()
    } else {
        view! {
            <optgroup label=t("likely-models")>{options(likely)}</optgroup>
            <optgroup label=t("other-models")>{options(others)}</optgroup>
        }
        .into_any()
    };
    let prompt =
        chosen.get_untracked().is_none().then(|| view! { <option value="">{t("choose-model")}</option> });
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        answer.run(chosen.get_untracked());
    };
    view! {
        <form on:submit=submit>
            <label class="field">
                {t("model")}
                <select autofocus on:change=move |event| chosen.set(scenarist_catalog::model(&event_target_value(&event)))>
                    {prompt} {list}
                </select>
            </label>
            <p class="note">{move || chosen.get().map(|model| text(&model.basis_note()))}</p>
            {children.map(|children| children())}
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t("cancel")}</button>
                <button class="primary" disabled=move || chosen.get().is_none() || is_unready.get()>{t(confirm)}</button>
            </footer>
        </form>
    }
}
