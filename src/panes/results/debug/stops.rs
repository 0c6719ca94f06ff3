//! The list of breakpoints and watched registers.

use leptos::{prelude::*, task::spawn_local};
use scenarist_lang::Breakpoint;
use scenarist_text::{Explain, Message, ids};

use crate::{
    flows::debugging::ask_register,
    panes::shared::line_link::{LineLink, module_line},
    state::simulator::Simulator,
    ui::{
        icons::{self, IconButton},
        words::{say, t},
    },
};

#[component]
pub fn StopList(simulator: Simulator) -> impl IntoView {
    let lines =
        Memo::new(move |_| simulator.breakpoints.read().all().iter().map(|it| it.line).collect::<Vec<_>>());
    let watch = move |_| {
        spawn_local(async move {
            if let Some(new) = ask_register(simulator, ids::WATCH_TITLE).await {
                simulator.watched.update(|all| all.extend((!all.contains(&new)).then_some(new)));
            }
        });
    };
    let watched = move |(id, register)| {
        let module = simulator.module_with(id)?;
        Some(view! {
            <li>
                <span class="grows">{simulator.label_in(module, register)} " " <span class="note">{t(ids::WATCH_CHANGES)}</span></span>
                <IconButton shape=icons::CLOSE label=ids::REMOVE press=move || simulator.watched.update(|all| all.retain(|it| *it != (id, register))) />
            </li>
        })
    };
    let others = move || {
        let mut rows = Vec::new();
        for (module, breakpoints) in simulator.other_breakpoints.get() {
            for &Breakpoint { line, ref condition, .. } in breakpoints.all() {
                rows.push(view! {
                    <li>
                        {module_line(simulator, module, line)}
                        <span class="grows note">{condition.clone()}</span>
                        <IconButton shape=icons::CLOSE label=ids::REMOVE press=move || simulator.remove_other_breakpoint(module, line) />
                    </li>
                });
            }
        }
        rows
    };
    view! {
        <section>
            <h3>{t(ids::STOPS)}</h3>
            <ul class="entries">
                {move || lines.get().into_iter().map(|line| view! { <BreakpointRow simulator line /> }).collect_view()}
                {others}
                {move || simulator.watched.get().into_iter().map(watched).collect_view()}
            </ul>
            <Show when=move || lines.read().is_empty()><p class="note">{t(ids::BREAKPOINT_HINT)}</p></Show>
            <button class="link" on:click=watch>{t(ids::WATCH_ADD)}</button>
        </section>
    }
}

#[component]
fn BreakpointRow(simulator: Simulator, line: usize) -> impl IntoView {
    let own = move || simulator.breakpoints.read().all().iter().find(|it| it.line == line).cloned();
    let problem = move || {
        let analysis = simulator.document.analysis.read();
        let message = match analysis.slot_of_line(line) {
            Some(_) => own()?.only_if(&analysis).err()?.message(),
            None => Message::of(ids::BREAKPOINT_HAS_NO_SLOT),
        };
        Some(view! { <li class="note trouble">{say(message)}</li> })
    };
    let type_in = move |event| simulator.breakpoints.write().set_condition(line, &event_target_value(&event));
    view! {
        <li>
            <LineLink document=simulator.document line />
            <input
                type="text"
                class="grows"
                spellcheck="false"
                placeholder=t(ids::BREAKPOINT_CONDITION)
                aria-label=t(ids::BREAKPOINT_CONDITION)
                prop:value=move || own().map(|it| it.condition)
                on:input=type_in
            />
            <IconButton shape=icons::CLOSE label=ids::REMOVE press=move || simulator.toggle_breakpoint(line) />
        </li>
        {problem}
    }
}
