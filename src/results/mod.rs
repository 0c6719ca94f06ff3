//! The pane below the editor: problems, tests and the bus.

mod bus;
mod problems;
mod tests;

use leptos::prelude::*;
use scenarist_text::Message;

use crate::{
    document::Document,
    module::Connection,
    shell::Tab,
    words::{say, t},
};

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Problems,
    Tests,
    Bus,
}

#[component]
pub fn Results(document: Document, connection: Connection) -> impl IntoView {
    let runs = tests::Runs::start(document);
    let has_errors = Memo::new(move |_| document.compiled.read().program.is_none());
    let problem_count = move || Some(document.compiled.read().diagnostics.len()).filter(|&count| count > 0);
    let shown = RwSignal::new(Shown::Tests);
    // Tests cannot run until errors are mended, so errors come forward by themselves.
    Effect::new(move || {
        if has_errors.get() {
            shown.set(Shown::Problems);
        }
    });
    view! {
        <section class="results" class:tall=move || shown.get() == Shown::Bus>
            <div class="tabs" role="tablist">
                <Tab shown tab=Shown::Problems>
                    {t("problems")}
                    {move || problem_count().map(|count| view! { <span class="count warn" class:bad=has_errors>{count}</span> })}
                </Tab>
                <Tab shown tab=Shown::Tests>{t("tests")} <tests::Score runs /></Tab>
                <Tab shown tab=Shown::Bus>{t("bus")}</Tab>
            </div>
            <div class="rows" role="tabpanel" tabindex="0">
                {move || match shown.get() {
                    Shown::Problems => view! { <problems::Problems document /> }.into_any(),
                    Shown::Bus => view! { <bus::Bus connection /> }.into_any(),
                    Shown::Tests => view! { <tests::Tests runs /> }.into_any(),
                }}
            </div>
        </section>
    }
}

#[component]
pub fn LineLink(document: Document, line: usize) -> impl IntoView {
    view! {
        <button class="link" on:click=move |_| document.wanted_line.set(Some(line))>
            {say(Message::new("line").with("line", line))}
        </button>
    }
}
