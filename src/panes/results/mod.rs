//! The pane below the editor: problems, tests, waveforms, the debugger and the bus.

mod bus_console;
mod debug;
mod problems;
mod tests;
mod waveforms;

use leptos::prelude::*;
use scenarist_text::{MessageId, ids};

use waveforms::Waveforms;

use crate::{
    state::{scope::Scope, test_runs::TestRuns},
    ui::{
        splitter::{Edge, Splitter},
        tabs::Tab,
        words::t,
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum ResultsTab {
    Problems,
    Tests,
    Waveforms,
    Debug,
    Bus,
}

impl ResultsTab {
    pub const ALL: [Self; 5] = [Self::Problems, Self::Tests, Self::Waveforms, Self::Debug, Self::Bus];

    pub fn title(self) -> MessageId {
        [ids::PROBLEMS, ids::TESTS, ids::WAVEFORMS, ids::DEBUG, ids::BUS][self as usize]
    }
}

#[component]
pub fn Results(scope: Scope, shown: RwSignal<ResultsTab>) -> impl IntoView {
    let (simulator, document, bus) = (scope.simulator, scope.simulator.document, scope.live.bus);
    let runs = TestRuns::start(document);
    let has_errors = Memo::new(move |_| document.compiled.read().program.is_none());
    let problem_count = move || Some(document.compiled.read().diagnostics.len()).filter(|&count| count > 0);
    // Tests cannot run until errors are mended, so errors come forward by themselves.
    Effect::new(move || {
        if has_errors.get() {
            shown.set(ResultsTab::Problems);
        }
    });
    view! {
        <section class="results" class:tall=move || !matches!(shown.get(), ResultsTab::Problems | ResultsTab::Tests)>
            <Splitter label=ids::RESULTS_SIZE edge=Edge::Top />
            <div class="tabs" role="tablist">
                <Tab shown tab=ResultsTab::Problems>
                    {t(ids::PROBLEMS)}
                    {move || problem_count().map(|count| view! { <span class="count warn" class:bad=has_errors>{count}</span> })}
                </Tab>
                <Tab shown tab=ResultsTab::Tests>{t(ids::TESTS)} <tests::Count document /></Tab>
                <Tab shown tab=ResultsTab::Waveforms>{t(ids::WAVEFORMS)}</Tab>
                <Tab shown tab=ResultsTab::Debug>{t(ids::DEBUG)}</Tab>
                <Tab shown tab=ResultsTab::Bus>{t(ids::BUS)}</Tab>
            </div>
            <div class="rows" role="tabpanel" tabindex="0">
                {move || match shown.get() {
                    ResultsTab::Problems => view! { <problems::Problems document /> }.into_any(),
                    ResultsTab::Bus => view! { <bus_console::BusConsole bus /> }.into_any(),
                    ResultsTab::Tests => view! { <tests::Tests runs scope on_replay=move || shown.set(ResultsTab::Waveforms) /> }.into_any(),
                    ResultsTab::Waveforms => view! { <Waveforms scope /> }.into_any(),
                    ResultsTab::Debug => view! { <debug::Debug simulator /> }.into_any(),
                }}
            </div>
        </section>
    }
}
