//! Dialogs that ask for one thing.

use leptos::{ev, prelude::*};
use scenarist_text::{Message, ids};

use super::{
    dialog::Dialogs,
    words::{Explained, language, say, t},
};

/// The title's hint says what to type. The dialog stays until `read` accepts it.
pub async fn ask_text<T: Send + Sync + 'static>(
    dialogs: Dialogs,
    title: Message,
    (kind, initial): (&'static str, String),
    read: impl Fn(&str) -> Result<T, Message> + Copy + Send + Sync + 'static,
) -> Option<T> {
    let heading = title.clone();
    let body = move |answer: Callback<Option<T>>| {
        let (typed, problem) = (RwSignal::new(initial.clone()), RwSignal::new(None));
        let submit = move |event: ev::SubmitEvent| {
            event.prevent_default();
            match read(&typed.read_untracked()) {
                Ok(value) => answer.run(Some(value)),
                Err(why) => problem.set(Some(why)),
            }
        };
        let title = title.clone();
        view! {
            <form on:submit=submit>
                <p class="hint">{title.hint(untrack(language))}</p>
                <input type=kind step="1" autofocus required spellcheck="false" aria-label=say(title.clone()) bind:value=typed />
                {move || problem.get().map(|message| view! { <p class="banner bad explained" role="alert"><Explained message /></p> })}
                <footer>
                    <button type="button" on:click=move |_| answer.run(None)>{t(ids::CANCEL)}</button>
                    <button class="primary">{t(ids::OK)}</button>
                </footer>
            </form>
        }
    };
    dialogs.open(heading, body).await
}
