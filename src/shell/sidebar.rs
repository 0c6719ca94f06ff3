use leptos::{prelude::*, task::spawn_local};

use crate::{
    document::Document,
    examples::Example,
    words::{say, t},
};

#[component]
pub fn Sidebar(document: Document) -> impl IntoView {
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
        <nav class="sidebar" aria-labelledby="examples-title">
            <h2 id="examples-title">{t("examples")}</h2>
            <ul>{entries}</ul>
        </nav>
    }
}
