//! A text box that shows a value, and takes a new one at Enter.

use leptos::{ev, prelude::*};
use scenarist_text::{Message, ids};

use crate::ui::{
    live_field::live_field,
    words::{Explained, say, t},
};

/// What has been typed stays, marked, until it is taken or Escape drops it.
#[component]
pub fn ValueBox(
    name: String,
    shown: Signal<String>,
    #[prop(into)] is_locked: Signal<bool>,
    /// Gives the reason if it refuses the text.
    take: Callback<String, Option<Message>>,
) -> impl IntoView {
    let (typed, refusal) = (RwSignal::new(None::<String>), RwSignal::new(None::<Message>));
    let edit = move |text| {
        typed.set(text);
        refusal.set(None);
    };
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let Some(text) = typed.get_untracked().filter(|_| !is_locked.get_untracked()) else { return };
        match take.run(text) {
            None => edit(None),
            why => refusal.set(why),
        }
    };
    let drop_on_escape = move |event: ev::KeyboardEvent| {
        if event.key() == "Escape" {
            edit(None);
        }
    };
    let following = live_field(move || typed.read().is_none().then(|| shown.get()));
    let set = say(Message::of(ids::PANEL_PARAMETER_SET).with("name", name.as_str()));
    view! {
        <form class="value-box" on:submit=submit>
            <input
                type="text"
                autocomplete="off"
                enterkeyhint="done"
                aria-label=name
                aria-invalid=move || refusal.read().is_some().to_string()
                readonly=is_locked
                class:edited=move || typed.read().is_some()
                {..following}
                on:input=move |event| edit(Some(event_target_value(&event)))
                on:keydown=drop_on_escape
            />
            <button class="primary" aria-label=set hidden=move || typed.read().is_none()>{t(ids::SEND_VALUE)}</button>
        </form>
        {refusal_note(refusal)}
    }
}

pub fn refusal_note(refusal: RwSignal<Option<Message>>) -> AnyView {
    let note = |message| view! { <p class="banner bad explained" role="alert"><Explained message /></p> };
    (move || refusal.get().map(note)).into_any()
}
