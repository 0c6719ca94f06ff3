//! The pane below the editor: problems, tests and the bus.

mod bus;
mod problems;
mod runs;
mod tests;

use leptos::prelude::*;
use scenarist_text::Message;

use crate::{
    document::Document,
    shell::{Edge, Splitter, Tab},
    waveforms::{Scope, Waveforms},
    words::{say, t},
    workbench::Debug,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Problems,
    Tests,
    Waveforms,
    Debug,
    Bus,
}

impl Shown {
    pub const ALL: [Self; 5] = [Self::Problems, Self::Tests, Self::Waveforms, Self::Debug, Self::Bus];

    pub fn title(self) -> &'static str {
        ["problems", "tests", "waveforms", "debug", "bus"][self as usize]
    }
}

#[component]
pub fn Results(scope: Scope, shown: RwSignal<Shown>) -> impl IntoView {
    let (simulator, document, connection) =
        (scope.simulator, scope.simulator.document, scope.live.connection);
    let runs = runs::Runs::start(document);
    let has_errors = Memo::new(move |_| document.compiled.read().program.is_none());
    let problem_count = move || Some(document.compiled.read().diagnostics.len()).filter(|&count| count > 0);
    // Tests cannot run until errors are mended, so errors come forward by themselves.
    Effect::new(move || {
        if has_errors.get() {
            shown.set(Shown::Problems);
        }
    });
    view! {
        <section class="results" class:tall=move || !matches!(shown.get(), Shown::Problems | Shown::Tests)>
            <Splitter name="results-size" edge=Edge::Top />
            <div class="tabs" role="tablist">
                <Tab shown tab=Shown::Problems>
                    {t("problems")}
                    {move || problem_count().map(|count| view! { <span class="count warn" class:bad=has_errors>{count}</span> })}
                </Tab>
                <Tab shown tab=Shown::Tests>{t("tests")} <tests::Count document /></Tab>
                <Tab shown tab=Shown::Waveforms>{t("waveforms")}</Tab>
                <Tab shown tab=Shown::Debug>{t("debug")}</Tab>
                <Tab shown tab=Shown::Bus>{t("bus")}</Tab>
            </div>
            <div class="rows" role="tabpanel" tabindex="0">
                {move || match shown.get() {
                    Shown::Problems => view! { <problems::Problems document /> }.into_any(),
                    Shown::Bus => view! { <bus::Bus connection /> }.into_any(),
                    Shown::Tests => view! { <tests::Tests runs scope on_replay=move || shown.set(Shown::Waveforms) /> }.into_any(),
                    Shown::Waveforms => view! { <Waveforms scope /> }.into_any(),
                    Shown::Debug => view! { <Debug simulator /> }.into_any(),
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
