use leptos::{prelude::*, task::spawn_local};

use crate::{
    dialog::Dialogs,
    document::Document,
    examples::Example,
    models,
    words::{say, t},
};

#[component]
pub fn Sidebar(document: Document, dialogs: Dialogs) -> impl IntoView {
    let open = Memo::new(move |_| Example::matching(&document.text.read()));
    let entries = Example::ALL.map(|example| {
        view! {
            <li>
                <button
                    aria-current=move || (open.get() == Some(example)).then_some("true")
                    on:click=move |_| spawn_local(document.open_example(example))
                >
                    {say(example.title())}
                </button>
            </li>
        }
    });
    view! {
        <nav class="sidebar">
            <h2>{t("program")}</h2>
            <ul>
                <li><button on:click=move |_| spawn_local(models::new_program(document, dialogs))>{t("new-program")}</button></li>
                <li><button on:click=move |_| spawn_local(models::convert(document, dialogs, None))>{t("convert-program")}</button></li>
            </ul>
            <h2>{t("examples")}</h2>
            <ul>{entries}</ul>
        </nav>
    }
}
