//! The dialogs in which a model is chosen.

mod convert;

use leptos::prelude::*;
use scenarist_catalog::{Model, models};
use scenarist_link::Identity;
use scenarist_text::Message;

pub use convert::convert;

use crate::{
    dialog::{Dialogs, Paragraphs},
    document::Document,
    words::{t, text},
};

type Chosen = RwSignal<Option<&'static Model>>;

pub async fn new_program(document: Document, dialogs: Dialogs) {
    let current = document.compiled.read_untracked().model;
    let form = move |answer| {
        let chosen = RwSignal::new(Some(current));
        view! { <ModelForm likely=Vec::new() others=models().iter().collect() chosen confirm="create" answer /> }
    };
    if let Some(model) = dialogs.open(Message::new("new-title"), form).await
        && document.may_replace().await
    {
        document.replace(
            format!("{}.scn", model.name.to_lowercase()),
            format!("model {}\n\n", model.id),
            true,
        );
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
fn ModelForm(
    likely: Vec<&'static Model>,
    others: Vec<&'static Model>,
    chosen: Chosen,
    confirm: &'static str,
    answer: Callback<Option<&'static Model>>,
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
    view! {
        <label class="field">
            {t("model")}
            <select autofocus on:change=move |event| chosen.set(scenarist_catalog::model(&event_target_value(&event)))>
                {prompt} {list}
            </select>
        </label>
        <p class="note">{move || chosen.get().map(|model| text(&model.basis_note()))}</p>
        {children.map(|children| children())}
        <footer>
            <button on:click=move |_| answer.run(None)>{t("cancel")}</button>
            <button class="primary" disabled=move || chosen.get().is_none() on:click=move |_| answer.run(chosen.get_untracked())>
                {t(confirm)}
            </button>
        </footer>
    }
}
