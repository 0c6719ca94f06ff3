//! The form in which a model is chosen.

use leptos::{ev, prelude::*};
use scenarist_catalog::Model;
use scenarist_text::{MessageId, ids};

use crate::ui::words::{t, text};

type Chosen = RwSignal<Option<&'static Model>>;

#[component]
pub fn ModelForm(
    likely: Vec<&'static Model>,
    others: Vec<&'static Model>,
    chosen: Chosen,
    confirm: MessageId,
    answer: Callback<Option<&'static Model>>,
    #[prop(optional, into)] is_unready: Signal<bool>,
    /// What comes before the model.
    #[prop(optional)]
    lead: Option<AnyView>,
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
            <optgroup label=t(ids::LIKELY_MODELS)>{options(likely)}</optgroup>
            <optgroup label=t(ids::OTHER_MODELS)>{options(others)}</optgroup>
        }
        .into_any()
    };
    let prompt =
        chosen.get_untracked().is_none().then(|| view! { <option value="">{t(ids::CHOOSE_MODEL)}</option> });
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        answer.run(chosen.get_untracked());
    };
    view! {
        <form on:submit=submit>
            {lead}
            <label class="field">
                {t(ids::MODEL)}
                <select autofocus on:change=move |event| chosen.set(scenarist_catalog::model(&event_target_value(&event)))>
                    {prompt} {list}
                </select>
            </label>
            <p class="note">{move || chosen.get().map(|model| text(&model.basis_note()))}</p>
            {children.map(|children| children())}
            <footer>
                <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                <button class="primary" disabled=move || chosen.get().is_none() || is_unready.get()>{t(confirm)}</button>
            </footer>
        </form>
    }
}
