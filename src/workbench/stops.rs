//! Breakpoints, and registers whose change stops the program.

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::Formula;
use scenarist_lang::{Analysis, Problem};
use scenarist_sim::Stops;
use scenarist_text::{Explain, Message};

use super::{Simulator, ask_register};
use crate::{
    results::LineLink,
    shell::icons::{self, IconButton},
    words::{say, t},
};

#[derive(Clone, PartialEq)]
pub struct Breakpoint {
    pub line: usize,
    /// Empty for one that always stops.
    pub condition: String,
}

impl Breakpoint {
    fn only_if(&self, analysis: &Analysis) -> Result<Option<Formula>, Problem> {
        (!self.condition.trim().is_empty())
            .then(|| analysis.condition(&self.condition, Some(self.line)))
            .transpose()
    }
}

impl Simulator {
    /// A breakpoint whose condition has an error stops every time, which is the safer mistake.
    pub(super) fn keep_stops(self) {
        Effect::new(move || {
            self.document.opened.track();
            self.breakpoints.set(Vec::new());
            self.watched.set(Vec::new());
        });
        Effect::new(move || {
            let (analysis, source) = (self.document.analysis.get(), self.source.get());
            let placed = |it: &Breakpoint| {
                Some((analysis.slot_of_line(it.line)?, it.only_if(&analysis).unwrap_or_default()))
            };
            let breakpoints = self
                .breakpoints
                .read()
                .iter()
                .filter(|_| analysis.compiled.program.is_some())
                .filter_map(placed)
                .collect();
            let stops =
                Stops { breakpoints, changes: self.watched.get(), invariants: source.invariants.clone() };
            self.act(|bench| bench.stops = stops);
        });
    }

    pub fn toggle_breakpoint(self, line: usize) {
        self.breakpoints.update(|all| match all.iter().position(|it| it.line == line) {
            Some(index) => drop(all.remove(index)),
            None => all.insert(
                all.partition_point(|it| it.line < line),
                Breakpoint { line, condition: String::new() },
            ),
        });
    }
}

#[component]
pub fn StopList(simulator: Simulator) -> impl IntoView {
    let lines = Memo::new(move |_| simulator.breakpoints.read().iter().map(|it| it.line).collect::<Vec<_>>());
    let watch = move |_| {
        spawn_local(async move {
            if let Some(register) = ask_register(simulator.document, "watch-title").await {
                simulator.watched.update(|all| all.extend((!all.contains(&register)).then_some(register)));
            }
        });
    };
    let watched = move |register| {
        view! {
            <li>
                <span class="grows">{simulator.label(register)} " " <span class="note">{t("watch-changes")}</span></span>
                <IconButton shape=icons::CLOSE label="remove" press=move || simulator.watched.update(|all| all.retain(|it| *it != register)) />
            </li>
        }
    };
    view! {
        <section>
            <h3>{t("stops")}</h3>
            <ul class="entries">
                {move || lines.get().into_iter().map(|line| view! { <BreakpointRow simulator line /> }).collect_view()}
                {move || simulator.watched.get().into_iter().map(watched).collect_view()}
            </ul>
            <Show when=move || lines.read().is_empty()><p class="note">{t("breakpoint-hint")}</p></Show>
            <button class="link" on:click=watch>{t("watch-add")}</button>
        </section>
    }
}

#[component]
fn BreakpointRow(simulator: Simulator, line: usize) -> impl IntoView {
    let own = move || simulator.breakpoints.read().iter().find(|it| it.line == line).cloned();
    let problem = move || {
        let analysis = simulator.document.analysis.read();
        let message = match analysis.slot_of_line(line) {
            Some(_) => own()?.only_if(&analysis).err()?.message(),
            None => Message::new("breakpoint-has-no-slot"),
        };
        Some(view! { <li class="note trouble">{say(message)}</li> })
    };
    let type_in = move |event| {
        let typed = event_target_value(&event);
        simulator.breakpoints.update(|all| {
            all.iter_mut().filter(|it| it.line == line).for_each(|it| it.condition.clone_from(&typed))
        });
    };
    view! {
        <li>
            <LineLink document=simulator.document line />
            <input
                type="text"
                class="grows"
                spellcheck="false"
                placeholder=t("breakpoint-condition")
                aria-label=t("breakpoint-condition")
                value=untrack(own).map(|it| it.condition)
                on:input=type_in
            />
            <IconButton shape=icons::CLOSE label="remove" press=move || simulator.toggle_breakpoint(line) />
        </li>
        {problem}
    }
}
