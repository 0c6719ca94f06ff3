//! A module's tabs, and the pane that is chosen.

use leptos::prelude::*;
use scenarist_text::ids;

use super::{
    commands::{Command, CommandButton},
    pane::Pane,
    studio::{Studio, StudioState},
};
use crate::{
    panes::{
        card::Card,
        editor::Editor,
        explain::Explanation,
        functions::Functions,
        reference::{Instructions, LiveRegisters, Registers},
        settings::Settings,
        slots::Slots,
    },
    ui::{icons, tabs::Tab, words::t},
};

/// The editor is hidden, not removed, so that it keeps its history.
#[component]
pub fn Workspace(studio: Studio) -> impl IntoView {
    let StudioState { document, bus, pane: shown, .. } = *studio;
    let (simulator, live, module) = (studio.scope.simulator, studio.scope.live, bus.connection.module());
    let (model, pane) = (document.model, Memo::new(move |_| shown.get()));
    let sheet = move || match pane.get() {
        Pane::Code => None,
        Pane::Functions => Some(view! { <Functions document simulator /> }.into_any()),
        Pane::Explain => Some(view! { <Explanation document /> }.into_any()),
        Pane::Slots | Pane::Instructions if model.get().is_device() => Some(
            view! { <div class="sheet"><p class="empty">{t(ids::DEVICE_HAS_NO_PROGRAM)}</p></div> }
                .into_any(),
        ),
        Pane::Slots => Some(view! { <Slots document /> }.into_any()),
        Pane::Card => Some(view! { <Card bus /> }.into_any()),
        Pane::Instructions => Some(view! { <Instructions model=model.get().as_static() /> }.into_any()),
        Pane::Registers => Some(match module.get() {
            Some(module) => view! { <LiveRegisters live model=module.model /> }.into_any(),
            None => view! { <Registers model=model.get() /> }.into_any(),
        }),
        Pane::Settings => Some(view! { <Settings live /> }.into_any()),
    };
    let tab = move |tab: Pane| {
        let is_current = Signal::derive(move || pane.get() == tab);
        let class = if tab.is_reference() { "minor" } else { "" };
        view! { <Tab is_current class choose=Callback::new(move |()| studio.show(tab))>{t(tab.title())}</Tab> }
    };
    view! {
        <div class="tab-bar">
            <div class="tabs" role="tablist" aria-label=t(ids::MODULE_VIEWS)>{Pane::ALL.map(tab)}</div>
            <span class="tab-tool">
                <Show when=move || pane.get() == Pane::Code>
                    <CommandButton studio command=Command::Format shape=icons::TIDY class="square quiet" attr:title=t(ids::FORMAT_HINT) />
                </Show>
            </span>
        </div>
        <div class="workspace" role="tabpanel">
            <Editor document simulator attr:inert=move || pane.get() != Pane::Code />
            // The tab stays when another module is opened, but what was chosen or half typed in it must not.
            <For each=move || [document.openings.get()] key=|&opening| opening children=move |_| sheet />
        </div>
    }
}
